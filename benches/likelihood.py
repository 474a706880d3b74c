"""A bilby likelihood on a workload: three detectors, in noise, sampled in chirp mass and mass ratio."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from workloads import CHI1, CHI2, F_REF, INCLINATION, LAMBDAS, MEGAPARSECS, SPIN_TAYLOR, TIDAL, Workload

TIME, SPLINE_NODES = 1126259600.0, 10
TILTS = dict(a_1=0.51, a_2=0.31, tilt_1=0.94, tilt_2=2.27, phi_12=2.32, phi_jl=0.7)


def likelihood_call(work: Workload, kind: str) -> Callable[[float], float]:
    """`kind` is "stock", "multiband" or "ours". A precessing model has calibration; with SpinTaylor angles, time and
    distance are marginalised too."""
    import bilby
    import bilby_pipe
    import phenomxhm.bilby

    bilby.core.utils.logger.setLevel("ERROR")
    bilby.core.utils.random.seed(1)
    duration, rate, precesses = 1 / work.delta_f, 2 * work.f_max, "XP" in work.model
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1", "V1"])
    point = dict(
        luminosity_distance=MEGAPARSECS, theta_jn=INCLINATION, phase=0.3, psi=0.2, ra=1.4, dec=-0.6, geocent_time=TIME
    )
    point |= dict(mass_ratio=work.m2 / work.m1) | (TILTS if precesses else dict(chi_1=CHI1, chi_2=CHI2))
    for each in detectors:
        each.minimum_frequency, each.maximum_frequency = work.f_min, work.f_max
        # Einstein Telescope's noise curve is the one that reaches 5 Hz.
        if work.f_min < 20:
            each.power_spectral_density = bilby.gw.detector.PowerSpectralDensity(psd_file="ET_D_psd.txt")
        if precesses:
            prefix = f"recalib_{each.name}_"
            each.calibration_model = bilby.gw.calibration.CubicSpline(prefix, work.f_min, work.f_max, SPLINE_NODES)
            point |= {
                f"{prefix}{part}_{i}": 0.02 * np.sin(i) for part in ("amplitude", "phase") for i in range(SPLINE_NODES)
            }
    detectors.set_strain_data_from_power_spectral_densities(rate, duration, TIME + 2 - duration)

    chirp_mass = (work.m1 * work.m2) ** 0.6 / (work.m1 + work.m2) ** 0.2
    arguments = dict(waveform_approximant=work.model.partition("-")[0], reference_frequency=F_REF)
    settings: dict[str, Any] = dict(priors={"geocent_time": bilby.prior.Uniform(TIME - 0.1, TIME + 0.1)})
    if work.model == SPIN_TAYLOR:
        arguments |= dict(PhenomXPrecVersion=320, PhenomXPFinalSpinMod=2)
        files = Path(bilby_pipe.__file__).parent / "data_files"
        settings["priors"]["luminosity_distance"] = bilby.gw.prior.BBHPriorDict(str(files / "8s.prior"))[
            "luminosity_distance"
        ]
        table = dict(np.load(files / "8s_distance_marginalization_lookup.npz"))
        settings |= dict(
            time_marginalization=True, distance_marginalization=True, distance_marginalization_lookup_table=table
        )
        point |= dict(geocent_time=detectors.start_time, time_jitter=1e-5)
    bodies = "neutron_star" if work.model in TIDAL else "black_hole"
    if work.model in TIDAL:
        point |= dict(lambda_1=LAMBDAS[0], lambda_2=LAMBDAS[1])
    if kind == "multiband":
        source, likelihood = f"binary_{bodies}_frequency_sequence", bilby.gw.likelihood.MBGravitationalWaveTransient
        settings |= dict(reference_chirp_mass=chirp_mass, highest_mode=2 if work.model in TIDAL else 4)
    else:
        source, arguments["minimum_frequency"] = f"lal_binary_{bodies}", work.f_min
        likelihood = (phenomxhm.bilby if kind == "ours" else bilby.gw).GravitationalWaveTransient
    generator = bilby.gw.WaveformGenerator(
        duration,
        rate,
        frequency_domain_source_model=getattr(bilby.gw.source, source),
        parameter_conversion=getattr(bilby.gw.conversion, f"convert_to_lal_binary_{bodies}_parameters"),
        waveform_arguments=arguments,
    )
    prepared = likelihood(detectors, generator, **settings)
    # A sampler gives numpy's numbers.
    sample = {name: np.float64(value) for name, value in point.items()}

    def call(m1: float) -> float:
        return float(prepared.log_likelihood_ratio(sample | {"chirp_mass": np.float64(chirp_mass * m1 / work.m1)}))

    if not np.isfinite(call(work.m1)) or getattr(prepared, "notices", []):
        raise RuntimeError(f"the {kind} likelihood does not take its usual path")
    return call
