"""The set-ups of a catalogue analysis, after bilby_pipe's template for the collaborations' runs."""

from pathlib import Path
from typing import Any, NamedTuple

import bilby
import numpy as np
import phenomxhm.bilby
from bilby.core.prior import Constraint, Gaussian, Sine, Uniform
from bilby.gw import conversion, prior, source

TIME, NODES = 1126259600.0, 10
SPIN_TAYLOR = dict(
    waveform_approximant="IMRPhenomXPHM", PhenomXPrecVersion=320, PhenomXPFinalSpinMod=2, PhenomXHMReleaseVersion=122022
)
CLASSES = dict(
    grid="GravitationalWaveTransient",
    multiband="MBGravitationalWaveTransient",
    binning="RelativeBinningGravitationalWaveTransient",
)


class SetUp(NamedTuple):
    detectors: list[str]
    rate: int
    chirp_masses: tuple[float, float]
    least_ratio: float
    largest_spin: float
    # The injection's, in Mpc. The prior reaches from a tenth of it to five times.
    distance: float


# By their duration in s. The longest has neutron stars.
SET_UPS = {
    4: SetUp(["H1", "L1"], 2048, (20, 45), 0.05, 0.99, 1500),
    16: SetUp(["H1", "L1", "V1"], 4096, (7.5, 9), 0.05, 0.99, 600),
    128: SetUp(["H1", "L1", "V1"], 4096, (1.19, 1.21), 0.25, 0.05, 130),
}


def priors_of(duration: int) -> Any:
    detectors, _, chirp_masses, least_ratio, largest_spin, distance = SET_UPS[duration]
    turn = dict(minimum=0, maximum=2 * np.pi, boundary="periodic")
    priors = dict(
        chirp_mass=prior.UniformInComponentsChirpMass(*chirp_masses, name="chirp_mass"),
        mass_ratio=prior.UniformInComponentsMassRatio(least_ratio, 1, name="mass_ratio"),
        luminosity_distance=prior.UniformSourceFrame(distance / 10, 5 * distance, name="luminosity_distance"),
        psi=Uniform(0, np.pi, boundary="periodic"),
        H1_time=Uniform(TIME - 0.1, TIME + 0.1),
    )
    priors |= {name: Constraint(1, 1000) for name in ("mass_1", "mass_2")}
    priors |= {name: Uniform(0, largest_spin) for name in ("a_1", "a_2")}
    priors |= {name: Sine() for name in ("tilt_1", "tilt_2", "theta_jn", "zenith")}
    priors |= {name: Uniform(**turn) for name in ("phi_12", "phi_jl", "phase", "azimuth")}
    for name in detectors:
        for key in (f"recalib_{name}_{part}_{node}" for part in ("amplitude", "phase") for node in range(NODES)):
            priors[key] = Gaussian(0, 0.03, boundary="reflective")
    if duration < 128:
        return prior.BBHPriorDict(priors)
    return prior.BNSPriorDict(priors | {name: Uniform(0, 5000) for name in ("lambda_1", "lambda_2")})


def analysis(
    duration: int, kind: str, folder: Path, ours: bool, model: str = "", **more: Any
) -> tuple[Any, Any, dict[str, float]]:
    """The likelihood of one of the CLASSES, its priors, and the injection. The distance table is kept in `folder`."""
    bilby.core.utils.logger.setLevel("ERROR")
    bilby.core.utils.random.seed(1)
    set_up, priors, has_stars = SET_UPS[duration], priors_of(duration), duration == 128
    bodies = "neutron_star" if has_stars else "black_hole"
    arguments: dict[str, Any] = dict(waveform_approximant="IMRPhenomXP_NRTidalv3") if has_stars else SPIN_TAYLOR
    arguments = (dict(waveform_approximant=model) if model else arguments) | dict(
        reference_frequency=20.0, catch_waveform_errors=True
    )
    band = dict(minimum_frequency=20.0, maximum_frequency=0.4375 * set_up.rate)

    def generator(model: str, **band: float) -> Any:
        convert = getattr(conversion, f"convert_to_lal_binary_{bodies}_parameters")
        return bilby.gw.WaveformGenerator(
            duration, set_up.rate, 0, getattr(source, model), None, None, convert, arguments | band
        )

    detectors = bilby.gw.detector.InterferometerList(set_up.detectors)
    for each in detectors:
        each.minimum_frequency, each.maximum_frequency = band.values()
        each.calibration_model = bilby.gw.calibration.CubicSpline(f"recalib_{each.name}_", *band.values(), NODES)
    detectors.set_strain_data_from_power_spectral_densities(set_up.rate, duration, TIME + 2 - duration)
    injection = {name: float(priors[name].rescale(0.5)) for name in priors.non_fixed_keys if name in priors.sample()}
    injection |= dict(mass_ratio=0.8, theta_jn=0.6, tilt_1=1.0, luminosity_distance=set_up.distance)
    injection |= dict(lambda_1=300.0, lambda_2=600.0) if has_stars else {}
    ra, dec = bilby.gw.utils.zenith_azimuth_to_ra_dec(injection["zenith"], injection["azimuth"], TIME, detectors[:2])
    place = dict(ra=ra, dec=dec, geocent_time=TIME - detectors[0].time_delay_from_geocenter(ra, dec, TIME))
    detectors.inject_signal(injection | place, None, generator(f"lal_binary_{bodies}", **band), raise_error=False)

    settings = dict(priors=priors, reference_frame="H1L1", time_reference="H1", phase_marginalization=has_stars)
    settings |= dict(
        distance_marginalization=True, distance_marginalization_lookup_table=str(folder / f"{duration}.npz")
    )
    if kind == "multiband":
        settings |= dict(waveform_generator=generator(f"binary_{bodies}_frequency_sequence"))
        settings |= dict(highest_mode=2 if has_stars else 4)
    elif kind == "binning":
        settings |= dict(waveform_generator=generator(f"lal_binary_{bodies}_relative_binning", **band))
        settings |= dict(fiducial_parameters=injection, epsilon=0.025)
    else:
        settings |= dict(waveform_generator=generator(f"lal_binary_{bodies}", **band))
    made = getattr(phenomxhm.bilby if ours else bilby.gw.likelihood, CLASSES[kind])(detectors, **settings | more)
    return made, priors, injection
