"""How well the Einstein Telescope would measure a population of black-hole binaries.

    python fisher_forecast.py [COUNT] [PICTURE]

The population is a toy: it shows the method. The detector and its noise are bilby's. The integrals are sums over
2000 frequencies, and the Earth's rotation is left out, which suits signals of a few minutes.
"""

import sys
import time
import warnings

import bilby
import matplotlib.pyplot as plt
import numpy as np
import phenomxhm
from numpy.typing import NDArray
from tqdm import tqdm

NAMES = "chirp_mass eta chi1 chi2 distance inclination phi_ref long_asc_nodes time ra dec".split()
GPS_TIME, HERTZ = 1.5e9, np.geomspace(5, 1024, 2000)
TELESCOPE = bilby.gw.detector.InterferometerList(["ET"])


def network() -> phenomxhm.Network:
    """Without data, so only the weights of <h|h> count: 4 df / S."""
    noises = (each.power_spectral_density.get_power_spectral_density_array(HERTZ) for each in TELESCOPE)
    weights = [phenomxhm.Weighted(0 * HERTZ, 4 * np.gradient(HERTZ) / noise) for noise in noises]
    return phenomxhm.Network.with_weights(weights, HERTZ)


def responses(ra: float, dec: float) -> NDArray[np.float64]:
    """F+, Fx and the delay, each for the three arms."""
    factors = [[each.antenna_response(ra, dec, GPS_TIME, 0, mode) for each in TELESCOPE] for mode in ("plus", "cross")]
    return np.array([*factors, [each.time_delay_from_geocenter(ra, dec, GPS_TIME) for each in TELESCOPE]])


def forecast(detectors: phenomxhm.Network, random: np.random.Generator) -> tuple[float, float, float]:
    """One binary's signal-to-noise ratio, and the relative errors of its chirp mass and its distance."""
    m1, q, distance = random.uniform(15, 120), random.uniform(0.3, 1), 2e4 * random.random() ** (1 / 3)
    ra, dec, step = random.uniform(0, 2 * np.pi), np.arcsin(random.uniform(-1, 1)), 1e-5
    f_plus, f_cross, delay = responses(ra, dec)
    rates = {
        "ra": list((responses(ra + step, dec) - responses(ra - step, dec)) / (2 * step)),
        "dec": list((responses(ra, dec + step) - responses(ra, dec - step)) / (2 * step)),
    }
    fisher = detectors.fisher(
        NAMES, f_plus=f_plus, f_cross=f_cross, time=delay, rates=rates,
        m1=m1, m2=q * m1, chi1=random.uniform(-0.5, 0.5), chi2=random.uniform(-0.5, 0.5), distance=distance,
        inclination=np.arccos(random.uniform(-1, 1)), phi_ref=random.uniform(0, 2 * np.pi),
        long_asc_nodes=random.uniform(0, np.pi),
    )  # fmt: skip
    errors = fisher.errors()
    return fisher.snr, errors["chirp_mass"] / (m1 * q**0.6 / (1 + q) ** 0.2), errors["distance"] / distance


def main(count: str = "2000", picture: str = "forecast.png") -> None:
    detectors, random, start = network(), np.random.default_rng(0), time.perf_counter()
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", RuntimeWarning)
        snr, *errors = np.transpose([forecast(detectors, random) for _ in tqdm(range(int(count)), unit="binary")])
    print(f"{snr.size / (time.perf_counter() - start):.0f} binaries a second; {len(doubts)} ill-conditioned")
    figure, panels = plt.subplots(1, 2, figsize=(8, 3.2), layout="constrained")
    for panel, error, name in zip(panels, errors, ("chirp mass", "distance"), strict=True):
        panel.loglog(snr, error, ".", markersize=2)
        panel.set(xlabel="signal-to-noise ratio", ylabel=f"relative error of the {name}")
    figure.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
