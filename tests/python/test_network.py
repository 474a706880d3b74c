"""phenomxhm.Network, against sums in numpy."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import phenomxhm
import pytest
from scipy.interpolate import CubicSpline

GRID = dict(f_min=20.0, f_max=512.0, delta_f=0.25)
BINARY = dict(m1=30.0, m2=10.0, distance=400.0, inclination=1.0, chi1x=0.4, approximant="IMRPhenomXPHM")
F, RANDOM = np.arange(2049) / 4, np.random.default_rng(1)
DATA, PSD = 1e-23 * RANDOM.normal(size=(2, 2049, 2)) @ [1, 1j], 1e-46 * (1 + F / 50)
NODES = RANDOM.normal(0, 0.1, (2, 9))
SEEN = dict(f_plus=[0.3, -0.5], f_cross=[0.6, 0.2], time=[2.0, 2.01], calibration=[None, NODES])
NETWORK = phenomxhm.Network(
    [phenomxhm.Detector(DATA[0], PSD, 25), phenomxhm.Detector(DATA[1], PSD, 20, 300, spline=(30, 250, 9))], **GRID
)


def test_products_are_the_plain_sums():
    h, f = phenomxhm.polarizations(**GRID, **BINARY), np.maximum(F, 1)
    amplitude, phase = CubicSpline(np.linspace(np.log(30), np.log(250), 9), NODES, axis=1)(np.log(f))
    factors = [f >= 25, ((f >= 20) & (f <= 300)) * (1 + amplitude) * (2 + 1j * phase) / (2 - 1j * phase)]
    seen = (np.outer(SEEN["f_plus"], h.plus) + np.outer(SEEN["f_cross"], h.cross)) * factors
    seen *= np.exp(-2j * np.pi * np.outer(SEEN["time"], f))
    terms, power = DATA.conj() * seen / PSD, np.sum(abs(seen) ** 2 / PSD, axis=1)
    delayed = np.exp(-2j * np.pi * np.outer(np.arange(40) / 512 - 0.04, f)) @ terms.sum(axis=0)
    window = pickle.loads(pickle.dumps(NETWORK.window(1 / 512, 40)))
    times = dict(window=window, first_delay=-0.04)
    for found in NETWORK.products(**SEEN, **times, **BINARY), NETWORK.products_of(*h, **SEEN, **times):
        for ours, expected in zip(found[:3], [terms.sum(axis=1), power, delayed], strict=True):
            assert np.allclose(ours, expected, rtol=0, atol=1e-11 * power.sum())
        assert found.log_likelihood_ratio == pytest.approx(terms.real.sum() - power.sum() / 2, rel=1e-11)


def test_a_batch_and_threads_give_the_single_calls():
    masses, times, window = [30.0, -1.0, 25.0], np.array([[2, 2.01], [1, 1], [0.5, 0.49]]), NETWORK.window(1 / 512, 8)
    many = SEEN | BINARY | dict(m1=masses, time=times, window=window)
    found = NETWORK.batch(**many, strict=False)
    with ThreadPoolExecutor(2) as pool:
        singles = list(pool.map(lambda row: NETWORK.products(**many | dict(m1=masses[row], time=times[row])), [0, 2]))
    for part in range(3):
        assert np.array_equal(found[part][[0, 2]], [single[part] for single in singles]) and not found[part][1].any()
    assert list(found.errors) == [1] and NETWORK.batch(**many | dict(m1=30)).signal_signal.shape == (3, 2)
    with pytest.raises(ValueError, match="binary 1: m1"):
        NETWORK.batch(**many)


@pytest.mark.parametrize(
    "bad",
    [dict(time=[1, 2, 3]), dict(time=1.2e9), dict(f_plus="x"), dict(calibration=[NODES, None]), dict(window=3)]
    + [dict(calibration=[None, NODES[:, 1:]]), dict(calibration=[None]), dict(chi1=2)],
)
def test_bad_input_is_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))}"):
        NETWORK.products(**SEEN | BINARY | bad)
