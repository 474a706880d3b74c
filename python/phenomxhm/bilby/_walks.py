"""bilby's two ways to find a new live point, `acceptance-walk` and `act-walk`, with native steps.

dynesty 2 and 3 pass the same things under different names, so both walks start from a `Start`.
"""

import math
from collections.abc import Callable, Mapping
from multiprocessing.sharedctypes import RawValue
from typing import Any, NamedTuple

import numpy as np
from bilby.core.sampler.base_sampler import _sampling_convenience_dump as run
from bilby.core.utils import logger
from dynesty.utils import get_random_generator

from .. import _core
from .._values import Real
from ._problem import Problem

PROPOSALS = {"diff", "volumetric"}
# An act-walk runs for this many autocorrelation times.
CHAIN_LENGTH = 50
# Set when a run is interrupted. Forked workers share it, and so end their walks at once.
IS_INTERRUPTED = RawValue("b", False)
# A point of the cube, its parameters, and its ln L.
Point = tuple[Real, Real, float]

_last: tuple[Any, Problem] | None = None


def problem() -> Problem:
    """That of the run which bilby has announced to this process. Each run has its own copy of the fixed parameters."""
    global _last
    # Up to bilby 2.6 they are the likelihood's.
    fixed = getattr(run, "parameters", None)
    case = run.search_parameter_keys, run.likelihood, run.priors, fixed
    if _last is None or any(a is not b for a, b in zip(_last[0], case, strict=True)):
        fixed = run.likelihood.parameters if fixed is None else fixed
        _last = case, Problem(run.likelihood, run.priors, run.search_parameter_keys, run.use_ratio, fixed)
    return _last[1]


class Start(NamedTuple):
    """dynesty's arguments, and from them the live points, the proposals and their ellipsoid."""

    given: Any
    live: Real | None
    proposals: Any
    clustered: int
    axes: Any


class Walk:
    def __init__(self, start: Start) -> None:
        given, self._problem, proposals = start.given, problem().native, start.proposals or ["diff"]
        self._random, self.accepted = get_random_generator(given.rseed), list[Any]()
        weights = list(proposals.items() if isinstance(proposals, Mapping) else ((name, 1) for name in proposals))
        share = sum(weight for name, weight in weights if name == "volumetric") / sum(w for _, w in weights)
        live = np.zeros((0, start.clustered))
        if share < 1 and start.live is not None:
            rows = np.ascontiguousarray(start.live)
            live = rows[np.unique(rows.view(f"V{rows[0].nbytes}"), return_index=True)[1], : start.clustered]
        boundaries = np.full(len(given.u), "h")
        for kind in "periodic", "reflective":
            if given.kwargs.get(kind) is not None:
                boundaries[np.asarray(given.kwargs[kind], int)] = kind[0]
        axes = np.ravel(start.axes).astype(float) if share else np.zeros(0)
        described = dict(clustered=start.clustered, live=live.ravel(), volumetric_share=share, axes=axes)
        seed = int(self._random.integers(2**63))
        self.native = _core.Walk(given.u, given.loglstar, "".join(boundaries), seed, described)

    def go_to(self, step: float) -> None:
        while self.native.steps < step:
            if IS_INTERRUPTED.value:
                raise InterruptedError("the run was interrupted")
            self.accepted += self.native.advance(self._problem, math.ceil(step))

    def at(self, u: Real) -> Point:
        values = self._problem.rescale(u)
        return u, np.array(values), self._problem.ln_likelihood(values)

    def end(self) -> Point:
        """If no step was accepted, a random point, which dynesty will nearly always reject."""
        if not self.accepted:
            return self.at(self._random.uniform(size=len(self.native.here)))
        _, u, values, ln_l = self.accepted[-1]
        return np.array(u), np.array(values), ln_l


def acceptance_walk(start: Start) -> tuple[Point, int, dict[str, Any]]:
    """A chain of the length that bilby has tuned. With the number of likelihood calls, and the counts to tune it by."""
    walk, steps = Walk(start), int(start.given.kwargs.get("walks", 100))
    walk.go_to(steps)
    return walk.end(), walk.native.calls, dict(accept=len(walk.accepted), reject=steps - len(walk.accepted))


def act_walk(
    start: Start, last_act: float, spacing: int, most_steps: int, estimate: Callable[..., float]
) -> tuple[list[tuple[Point, int, dict[str, Any]]], float]:
    """One long chain, thinned to a point in every `spacing` autocorrelation times; and that time in steps.

    `estimate` is bilby's estimator of it. The chain is first checked after `last_act` steps.
    """
    walk = Walk(start)
    first, accepted = walk.at(start.given.u), walk.accepted

    def measure() -> tuple[float, Any]:
        """With the number of the accepted point at which each step ends; 0 is the start."""
        stays = np.diff([1, *(each[0] for each in accepted), walk.native.steps + 1])
        numbers = np.repeat(np.arange(stays.size), stays)
        chain = np.array([first[0], *(each[1] for each in accepted)])[numbers]
        return estimate(len(accepted), walk.native.steps, chain, max(stays[0], stays[1:].max(initial=1) - 1)), numbers

    act, interval = math.inf, float(np.ceil(last_act))
    next_check = interval
    while walk.native.steps < (end := min(CHAIN_LENGTH * act, most_steps)):
        walk.go_to(min(max(next_check, walk.native.steps) + 1, end))
        if (steps := walk.native.steps) > next_check and len(accepted) > CHAIN_LENGTH:
            act = measure()[0]
            next_check += max((CHAIN_LENGTH * act - steps) // 2, steps // 100)
        elif steps > next_check:
            next_check += interval
    (measured, numbers), calls = measure(), walk.native.calls
    counts = dict(accept=len(accepted), reject=walk.native.steps - len(accepted))
    if not math.isfinite(act):
        logger.warning("phenomxhm: the walk found too few new points; try a larger maxmcmc")
    if not math.isfinite(act) or not 0 < (thin := spacing * math.ceil(measured)) < numbers.size:
        return [(walk.end(), calls, counts)], measured
    points = [
        (np.array(accepted[n - 1][1]), np.array(accepted[n - 1][2]), accepted[n - 1][3]) if n else first
        for n in numbers[thin::thin]
    ]
    counts = dict(accept=max(counts["accept"] // len(points), 1), reject=counts["reject"] // len(points))
    return [(point, calls // len(points), counts) for point in points], measured
