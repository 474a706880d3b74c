"""bilby analyses of a loud signal in noise, for each setting that the likelihood must honour."""

import functools
import inspect

import bilby
import numpy as np
import phenomxhm.bilby
from bilby.core.prior import PowerLaw, Uniform
from bilby.gw import source
from scipy.special import i0e, logsumexp

bilby.core.utils.logger.setLevel("ERROR")
TIME, DURATION, RATE = 1126259600.0, 4, 1024
BINARY = dict(
    chirp_mass=22.0, mass_ratio=0.4, luminosity_distance=320.0, theta_jn=0.9, phase=1.0, psi=0.5, ra=1.4, dec=-0.6,
    geocent_time=TIME,
)  # fmt: skip
ALIGNED = dict(chi_1=0.4, chi_2=-0.1)
TILTED = dict(a_1=0.6, a_2=0.4, tilt_1=0.9, tilt_2=1.3, phi_12=2.0, phi_jl=0.7)
# Light enough to merge in the band, and heavy enough to fit the data.
STARS = dict(chirp_mass=9.0, mass_ratio=0.8, luminosity_distance=135.0, lambda_1=400.0, lambda_2=700.0)
RANGES = dict(
    chirp_mass=(15, 40), mass_ratio=(0.125, 1), luminosity_distance=(300, 1500), theta_jn=(0, np.pi),
    phase=(0, 2 * np.pi), psi=(0, np.pi), ra=(0, 2 * np.pi), dec=(-1.5, 1.5), geocent_time=(TIME - 0.1, TIME + 0.1),
    chi_1=(-0.9, 0.9), chi_2=(-0.9, 0.9), a_1=(0, 0.9), a_2=(0, 0.9), tilt_1=(0, np.pi), tilt_2=(0, np.pi),
    phi_12=(0, 2 * np.pi), phi_jl=(0, 2 * np.pi), zenith=(0, np.pi), azimuth=(0, 2 * np.pi),
    H1_time=(TIME - 0.1, TIME + 0.1), time_jitter=(-1 / RATE, 1 / RATE), lambda_1=(0, 3000), lambda_2=(0, 3000),
)  # fmt: skip
DISTANCES = PowerLaw(2, 100, 2000, "luminosity_distance")


@functools.cache
def lookup_table(with_phase):
    """A coarse one: bilby takes minutes to make its own."""
    distances = np.linspace(100, 2000, 400)
    scale = DISTANCES.rescale(0.5) / distances
    overlaps = np.hstack([-np.logspace(3, -3, 100), np.logspace(-3, 10, 100)])
    terms = np.outer(np.logspace(-5, 10, 200) if with_phase else overlaps, scale)
    terms = np.log(i0e(terms)) + terms if with_phase else terms
    weights = distances**2 / np.sum(distances**2)
    rows = [logsumexp(terms - power * scale**2 / 2, b=weights, axis=1) for power in np.logspace(-5, 10, 100)]
    return dict(
        lookup_table=np.array(rows), distance_array=0, prior_array=0, reference_distance=0, phase_marginalization=0
    )


def ratio(likelihood, point):
    """Up to bilby 2.6 a likelihood takes its parameters from an attribute."""
    if "parameters" in inspect.signature(likelihood.log_likelihood_ratio).parameters:
        return likelihood.log_likelihood_ratio(point)
    likelihood.parameters.update(point)
    return likelihood.log_likelihood_ratio()


class Analysis:
    def __init__(self, approximant="IMRPhenomXHM", arguments=None, calibrated=False, uneven=False, **settings):
        self.injection = BINARY | (TILTED if "XP" in approximant or "XO4a" in approximant else ALIGNED)
        self.arguments = dict(waveform_approximant=approximant, reference_frequency=20.0) | (arguments or {})
        self.source, self.settings = source.lal_binary_black_hole, settings
        if "NRTidal" in approximant:
            self.source = source.lal_binary_neutron_star
            self.injection |= STARS
        bilby.core.utils.random.seed(1)
        self.detectors = bilby.gw.detector.InterferometerList(["H1", "L1", "V1"])
        self.detectors.set_strain_data_from_power_spectral_densities(RATE, DURATION, TIME - 3)
        if uneven:
            hanford, livingston, virgo = self.detectors
            hanford.minimum_frequency, livingston.maximum_frequency, virgo.minimum_frequency = 31.1, 300, 12
            hanford.strain_data.notch_list = [(59, 61), (119.5, 121)]
            virgo.reference_time = TIME + 3000
        self.detectors.inject_signal(parameters=self.injection, waveform_generator=self.generator(), raise_error=False)
        self.snr = np.linalg.norm([each.meta_data["optimal_SNR"] for each in self.detectors])
        self.ranges = {name: RANGES[name] for name in self.injection}
        if "NRTidal" in approximant:
            self.ranges |= dict(chirp_mass=(7, 11), mass_ratio=(0.5, 1), luminosity_distance=(130, 700))
        for each, nodes in zip(self.detectors, [10, 4, 7], strict=True) if calibrated else []:
            prefix = f"recalib_{each.name}_"
            each.calibration_model = bilby.gw.calibration.CubicSpline(prefix, 25, 400, nodes)
            names = [f"{prefix}{part}_{node}" for part in ("amplitude", "phase") for node in range(nodes)]
            self.ranges |= dict.fromkeys(names, (-0.1, 0.1))
        if settings.get("reference_frame"):
            self.ranges |= {name: RANGES[name] for name in ("zenith", "azimuth", "H1_time")}
            for name in "ra", "dec", "geocent_time":
                del self.ranges[name]

    def generator(self):
        conversion = bilby.gw.conversion.convert_to_lal_binary_neutron_star_parameters
        return bilby.gw.WaveformGenerator(
            DURATION,
            RATE,
            frequency_domain_source_model=self.source,
            waveform_arguments=dict(self.arguments),
            parameter_conversion=conversion if "lambda_1" in self.injection else None,
        )

    def priors(self):
        priors = bilby.core.prior.PriorDict({name: Uniform(*ends, name) for name, ends in self.ranges.items()})
        priors["luminosity_distance"] = DISTANCES
        return priors

    def likelihood(self, kind, **more):
        table = None
        if self.settings.get("distance_marginalization"):
            table = lookup_table(self.settings.get("phase_marginalization", False))
        return kind(
            self.detectors,
            self.generator(),
            priors=self.priors(),
            distance_marginalization_lookup_table=table,
            **self.settings | more,
        )

    def pair(self, compression=None, **more):
        """Ours and bilby's. `compression` is "multiband" or "binning"."""
        bodies, saved = "neutron_star" if "lambda_1" in self.injection else "black_hole", self.source
        name = {None: "", "multiband": "MB", "binning": "RelativeBinning"}[compression] + "GravitationalWaveTransient"
        if compression == "multiband":
            self.source = getattr(source, f"binary_{bodies}_frequency_sequence")
            more = dict(reference_chirp_mass=self.ranges["chirp_mass"][0]) | more
        elif compression == "binning":
            self.source = getattr(source, f"lal_binary_{bodies}_relative_binning")
            more = dict(fiducial_parameters=self.points(1, 0)[0], epsilon=0.05) | more
        made = [self.likelihood(getattr(each, name), **more) for each in (phenomxhm.bilby, bilby.gw.likelihood)]
        self.source = saved
        return made

    def points(self, count, shrunk=1.0):
        """Draws from the prior, with their distances from the injection `shrunk`."""
        random, points = np.random.default_rng(2), []
        for _ in range(count):
            point = {name: random.uniform(*ends) for name, ends in self.ranges.items()}
            point |= {name: at + shrunk * (point[name] - at) for name, at in self.injection.items() if name in point}
            if self.settings.get("time_marginalization"):
                point |= dict(geocent_time=TIME - 3, time_jitter=random.uniform(*RANGES["time_jitter"]))
            points.append(point)
        return points
