"""A small bilby run on the zero-noise injection of arXiv:2001.10914: with LAL, with the swap, and with our likelihood.

It prints each posterior and its wall time, and draws bilby_injection.svg. Five parameters are
sampled and the rest are fixed, so that it takes minutes.
"""

import functools
import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
import phenomxhm
from matplotlib.figure import Figure

INJECTION = dict(
    chirp_mass=18.96,
    mass_ratio=0.2,
    chi_1=0.5,
    chi_2=0.0,
    luminosity_distance=600.0,
    theta_jn=np.pi / 3,
    phase=0.0,
    psi=0.0,
    ra=1.4,
    dec=-0.6,
    geocent_time=1126259600.0,
)
RANGES = dict(
    chirp_mass=(18.0, 20.0),
    mass_ratio=(0.1, 0.4),
    chi_1=(0.3, 0.7),
    luminosity_distance=(300.0, 1200.0),
    theta_jn=(0.3, 1.5),
)


def time_calls(owner: Any, name: str, seconds: dict[str, float]) -> None:
    function, seconds[name] = getattr(owner, name), 0.0

    @functools.wraps(function)
    def timed(*arguments: Any, **keywords: Any) -> Any:
        start = time.perf_counter()
        try:
            return function(*arguments, **keywords)
        finally:
            seconds[name] += time.perf_counter() - start

    setattr(owner, name, timed)


def sample(way: str) -> tuple[Any, dict[str, float]]:
    """The posterior, and the seconds spent in the run and in its parts."""
    if way == "swap":
        phenomxhm.activate()
    import bilby
    import lalsimulation

    bilby.core.utils.logger.setLevel("ERROR")
    bilby.core.utils.random.seed(1)
    generator = bilby.gw.WaveformGenerator(
        duration=4,
        sampling_frequency=2048,
        frequency_domain_source_model=bilby.gw.source.lal_binary_black_hole,
        waveform_arguments=dict(waveform_approximant="IMRPhenomXHM", reference_frequency=20.0),
    )
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1", "V1"])
    for ligo in detectors[:2]:
        ligo.power_spectral_density = bilby.gw.detector.PowerSpectralDensity(psd_file="aLIGO_ZERO_DET_high_P_psd.txt")
    detectors.set_strain_data_from_zero_noise(2048, 4, INJECTION["geocent_time"] - 2)
    detectors.inject_signal(parameters=INJECTION, waveform_generator=generator, raise_error=False)
    priors = INJECTION | {name: bilby.prior.Uniform(*ends, name) for name, ends in RANGES.items()}
    likelihood = (phenomxhm.bilby if way == "our likelihood" else bilby.gw).GravitationalWaveTransient(
        detectors, generator
    )

    seconds: dict[str, float] = {}
    time_calls(bilby, "run_sampler", seconds)
    time_calls(type(likelihood), "log_likelihood_ratio", seconds)
    time_calls(lalsimulation, "SimInspiralChooseFDWaveform", seconds)
    with tempfile.TemporaryDirectory() as folder:
        result = bilby.run_sampler(
            likelihood,
            priors,
            outdir=folder,
            sampler="dynesty",
            nlive=200,
            sample="unif",
            bound="multi",
            save=False,
            check_point=False,
            print_progress=False,
        )
    if notices := getattr(likelihood, "notices", []):
        raise RuntimeError(f"the likelihood left its fast path: {notices}")
    return result.posterior, seconds


if __name__ == "__main__":
    figure = Figure(figsize=(13, 3), layout="constrained")
    panels = figure.subplots(1, len(RANGES))
    for label in "LAL", "swap", "our likelihood":
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            posterior, seconds = process.submit(sample, label).result()
        print(f"\n{label}:", ", ".join(f"{name} {value:.1f} s" for name, value in seconds.items()))
        for axes, name in zip(panels, RANGES, strict=True):
            low, median, high = np.percentile(posterior[name], [5, 50, 95])
            print(f"  {name}: {median:.4g} (90%: {low:.4g} to {high:.4g})")
            axes.hist(posterior[name], bins=25, density=True, histtype="step", label=label)
            axes.axvline(INJECTION[name], color="k", linestyle=":")
            axes.set(xlabel=name, yticks=[])
    panels[0].legend()
    figure.savefig("bilby_injection.svg")
