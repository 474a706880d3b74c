"""Checks the native walk: a P-P test, and one precessing posterior beside those of bilby's own walk.

python examples/walk_check.py [injections]    writes pp.svg
"""

import contextlib
import io
import multiprocessing
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import bilby
import numpy as np
import phenomxhm.bilby
from bilby.core.prior import Sine, Uniform
from scipy.spatial.distance import jensenshannon
from scipy.stats import gaussian_kde

TIME, DURATION, RATE = 1126259600.0, 2, 512
FIXED = dict(a_2=0.2, tilt_2=1.0, phi_12=1.0, ra=1.4, dec=-0.6, psi=0.5, phase=1.0, geocent_time=TIME)
PRIORS = dict(
    chirp_mass=Uniform(28, 36),
    mass_ratio=bilby.gw.prior.UniformInComponentsMassRatio(0.3, 1),
    luminosity_distance=bilby.core.prior.PowerLaw(2, 1000, 3000),
    a_1=Uniform(0, 0.9, boundary="reflective"),
    tilt_1=Sine(),
    theta_jn=Sine(),
    phi_jl=Uniform(0, 2 * np.pi, boundary="periodic"),
)


def reduced(seed: int, sampled: Sequence[str] = (*PRIORS,)) -> tuple[Any, Any, dict[str, float]]:
    """The likelihood, the priors and the injection of a short precessing signal, drawn from those priors."""
    bilby.core.utils.logger.setLevel("ERROR")
    bilby.core.utils.random.seed(seed)
    injection = FIXED | {name: float(prior.sample()) for name, prior in PRIORS.items()}
    generator = bilby.gw.WaveformGenerator(
        DURATION,
        RATE,
        frequency_domain_source_model=bilby.gw.source.lal_binary_black_hole,
        waveform_arguments=dict(waveform_approximant="IMRPhenomXP", reference_frequency=20.0),
    )
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
    detectors.set_strain_data_from_power_spectral_densities(RATE, DURATION, TIME - 1.5)
    detectors.inject_signal(parameters=injection, waveform_generator=generator, raise_error=False)
    priors = bilby.gw.prior.BBHPriorDict(injection | {name: PRIORS[name] for name in sampled})
    return phenomxhm.bilby.GravitationalWaveTransient(detectors, generator), priors, injection


def run(likelihood: Any, priors: Any, sampler: str, folder: Path | str, seed: int = 1, **settings: Any) -> Any:
    usual = dict(sample="acceptance-walk", check_point=False, check_point_plot=False, print_progress=False, save=False)
    bilby.core.utils.random.seed(seed)
    with contextlib.redirect_stdout(io.StringIO()):
        return bilby.run_sampler(likelihood, priors, sampler=sampler, outdir=str(folder), seed=seed, **usual | settings)


def divergences(first: Any, second: Any) -> Any:
    """The Jensen-Shannon divergence of each parameter's marginal posterior, in nat."""

    def of(name: str) -> float:
        both = [result.posterior[name] for result in (first, second)]
        axis = np.linspace(min(map(min, both)), max(map(max, both)), 200)
        return float(jensenshannon(*(gaussian_kde(samples)(axis) for samples in both)) ** 2)

    return np.array([of(name) for name in first.search_parameter_keys])


def job(injection: int, sampler: str, seed: int, nlive: int, naccept: int) -> Any:
    likelihood, priors, truth = reduced(injection)
    with tempfile.TemporaryDirectory() as folder:
        return run(likelihood, priors, sampler, folder, seed, nlive=nlive, naccept=naccept, injection_parameters=truth)


def pp_test(results: Sequence[Any]) -> bool:
    _, pvalues = bilby.core.result.make_pp_plot(results, filename="pp.svg", keys=[*PRIORS])
    print(f"P-P test of {len(results)} injections: combined p = {pvalues.combined_pvalue:.3f}")
    return bool(pvalues.combined_pvalue > 0.01)


def comparison(pool: Any) -> bool:
    runs = [(0, "dynesty", seed, 125, 10) for seed in (1, 2)] + [
        (0, "phenomxhm.dynesty", seed, 125, 10) for seed in (1, 2, 3)
    ]
    results = pool.starmap(job, runs, 1)
    for (_, sampler, *_), result in zip(runs, results, strict=True):
        print(f"{sampler}: ln B = {result.log_bayes_factor:.2f} +- {result.log_evidence_err:.2f}")
    within = divergences(*results[:2])
    between = np.array([divergences(ours, stock) for ours in results[2:] for stock in results[:2]])
    for name, values in ("two seeds of bilby's walk", within), ("ours and bilby's", between):
        print(f"divergence between {name}: mean {values.mean():.4f}, largest {values.max(axis=-1).mean():.4f}")
    # The divergences are random too, so their mean may exceed bilby's own by the scatter between pairs.
    return bool(between.mean() <= within.mean() + 2 * between.mean(axis=1).std())


if __name__ == "__main__":
    injections = range(1, 1 + (int(sys.argv[1]) if sys.argv[1:] else 100))
    with multiprocessing.Pool() as workers:
        passed = [
            pp_test(workers.starmap(job, [(n, "phenomxhm.dynesty", n, 150, 15) for n in injections], 1)),
            comparison(workers),
        ]
    sys.exit(None if all(passed) else "the native walk fails the check")
