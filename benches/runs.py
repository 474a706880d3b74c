"""The catalogue set-ups beside stock bilby with stock LAL, in CPU time on one thread: a call of the likelihood, a step
of a real run, and the completion of a posterior sample. Arguments such as `16:multiband` pick rows."""

import contextlib
import io
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest import mock

import bilby
import numpy as np
import pandas
import phenomxhm.bilby
from bilby.core.sampler.dynesty import Dynesty
from bilby.gw import conversion
from catalogue import analysis

ROWS = ["4:grid", "4:grid:IMRPhenomXPNR", "16:grid", "16:multiband", "128:grid", "128:multiband", "128:binning"]
# Each side of a comparison runs for about this many seconds.
BUDGET = 4.0


def seconds(function: Callable[[], Any]) -> float:
    start = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()):
        function()
    return time.process_time() - start


def call(likelihood: Any, samples: list[dict[str, float]]) -> float:
    return min(seconds(lambda: [likelihood.log_likelihood_ratio(each) for each in samples]) for _ in range(3)) / len(
        samples
    )


def completion(likelihood: Any, priors: Any, samples: list[dict[str, float]], module: Any) -> float:
    bodies = "bns" if "lambda_1" in priors else "bbh"
    complete = getattr(module, f"generate_all_{bodies}_parameters")
    return seconds(lambda: complete(pandas.DataFrame(samples), likelihood, priors.copy())) / len(samples)


def live_points(likelihood: Any, priors: Any, folder: Path) -> Callable[[], tuple[Any, ...]]:
    """Makes copies of 1000 draws from the prior, in dynesty's form."""
    sampler = Dynesty(likelihood, priors, outdir=str(folder), use_ratio=True)
    points = sampler.get_initial_points_from_prior(1000)
    return lambda: (*(np.array(part) for part in points), None)


def step(likelihood: Any, priors: Any, sampler: str, calls: int, folder: Path, start: Any) -> float:
    """Within `run_sampler`, from the first walk to the last. It starts from draws of the prior."""
    spent: list[float] = []

    def timed(self: Any) -> None:
        before = self.sampler.ncall
        run = seconds(lambda: self.sampler.run_nested(maxcall=calls, print_progress=False, add_live=False))
        spent.append(run / (self.sampler.ncall - before))
        raise InterruptedError

    # The first update, after which dynesty walks, would otherwise come only after thousands of calls.
    settings = dict(sample="acceptance-walk", nlive=1000, naccept=60, first_update=dict(min_ncall=0, min_eff=101))
    bilby.core.utils.random.seed(1)
    # Drawing the first live points would take LAL minutes. Any likelihood gives the same ones.
    settings |= dict(live_points=start)
    timing = mock.patch.object(Dynesty, "_run_external_sampler_without_checkpointing", timed)
    with timing, contextlib.suppress(InterruptedError), contextlib.redirect_stdout(io.StringIO()):
        bilby.run_sampler(
            likelihood, priors, sampler=sampler, outdir=str(folder), check_point=False, seed=1, **settings
        )
    return spent[0]


def compare(what: str, ours: float, stock: float) -> None:
    print(f"{what:44} {1e3 * stock:9.3f} ms {1e3 * ours:8.3f} ms {stock / ours:7.1f}x", flush=True)


def main(rows: list[str], folder: Path) -> None:
    for length, kind, model, *_ in (f"{row}:".split(":") for row in rows):
        duration, sides_are_ours = int(length), (True, False)
        (ours, priors, injection), (stock, *_) = (analysis(duration, kind, folder, s, model) for s in sides_are_ours)
        bilby.core.utils.random.seed(2)
        samples = [priors.sample() for _ in range(400)]
        ours.log_likelihood_ratio(samples[0])
        stock_call, name = call(stock, samples[:5]), f"{duration} s, {kind} {model.removeprefix('IMRPhenom')}".strip()
        few = samples[: max(5, int(BUDGET / 4 / stock_call))]
        compare(f"{name}: a call", call(ours, few), call(stock, few))
        # As close together as a posterior's.
        near = [
            {k: v if priors[k].is_fixed else injection[k] + 1e-3 * (v - injection[k]) for k, v in s.items()}
            for s in few
        ]
        slow = completion(stock, priors, near, conversion)
        compare(f"{name}: completing a sample", completion(ours, priors, near, conversion), slow)
        compare(f"{name}: the same with our function", completion(ours, priors, near, phenomxhm.bilby), slow)
        if kind != "grid" or duration == 4:
            sides = (ours, "phenomxhm.dynesty", 20), (stock, "dynesty", 1)
            start = live_points(ours, priors, folder)
            steps = [
                step(each, priors, sampler, int(more * BUDGET / stock_call), folder, start())
                for each, sampler, more in sides
            ]
            compare(f"{name}: a step", *steps)
        if ours.notices:
            raise RuntimeError(f"our likelihood did not take its usual path: {ours.notices}")


def set_ups(folder: Path) -> None:
    """Calibration marginalised over 1000 curves; and the distance table, of which bilby makes every 20th row."""
    with contextlib.chdir(folder):
        (ours, priors, _), (stock, *_) = (
            analysis(4, "grid", folder, s, calibration_marginalization=True) for s in (True, False)
        )
        samples = [priors.sample() for _ in range(30)]
        ours.log_likelihood_ratio(samples[0])
        compare("4 s, 1000 calibration curves: a call", call(ours, samples), call(stock, samples))
        powers = dict(_optimal_snr_squared_ref_array=np.logspace(-5, 10, 400)[::20], cache_lookup_table=lambda _: None)
        stock.__class__ = type("Thinned", (type(stock),), powers)
        with contextlib.redirect_stderr(io.StringIO()):
            compare("the distance table", seconds(ours._create_lookup_table), 20 * seconds(stock._create_lookup_table))


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "The sampling was stopped short")
    with tempfile.TemporaryDirectory() as scratch:
        print(f"{'':44} {'bilby':>12} {'ours':>11}")
        main([row for row in sys.argv[1:] or ROWS if ":" in row], Path(scratch))
        if "set-ups" in sys.argv or not sys.argv[1:]:
            set_ups(Path(scratch))
