"""The checks of arXiv:2001.10914, as the examples make them."""

import sys

import extreme_modes
import geometric
import multibanding_mismatch
import numpy as np
import pytest
import recoil
import tetrad
from lal_calls import invoke
from support import ROOT, run


def lals_spectrum(mode, q, chi1, chi2, f):
    second = geometric.SOLAR_TIME
    h = invoke(
        "XHMFrequencySequenceOneMode", l=mode[0], m=mode[1], m1=q / (1 + q), m2=1 / (1 + q), chi1=chi1,
        chi2=chi2, distance=geometric.SOLAR_LENGTH, phi_ref=0.0, f_ref=0.01 / second, frequencies=f / second,
    )  # fmt: skip
    return h.data.data / second


@pytest.mark.parametrize("binary", [(1.5, 0, 0), (3, 0.2, -0.1), (8, 0.5, 0.5), (2, 0.9, -0.9)])
def test_tetrad_convention(binary, monkeypatch):
    """Other conventions differ by pi. The model aligns its modes late in the inspiral, so earlier
    they drift by some tenths of a radian, as LAL's do."""
    t, ours = tetrad.phase_differences(*binary)
    monkeypatch.setattr(geometric, "spectrum", lals_spectrum)
    _, theirs = tetrad.phase_differences(*binary)
    for (ell, m), difference in ours.items():
        assert np.abs(difference[t < -5000] - np.pi * (m % 2)).max() < np.pi / 3
        assert np.abs(difference - theirs[ell, m])[t < -5000].max() < 1e-2


def test_recoil():
    ratios = np.arange(2.0, 4.0, 0.1)
    speeds = [recoil.recoil(q) for q in ratios]
    assert recoil.recoil(1.0) == 0
    assert abs(ratios[np.argmax(speeds)] - 2.8) < 0.25 and abs(max(speeds) / 175 - 1) < 0.15


@pytest.mark.parametrize("binary", extreme_modes.BINARIES)
def test_extreme_modes_chirp_peak_once_and_ring_down(binary):
    t, modes = geometric.time_modes(*binary, extreme_modes.F_START)
    for mode, h in modes.items():
        amplitude, peak = np.abs(h), np.argmax(np.abs(h))
        rising = slice(np.searchsorted(t, -500), peak)
        assert np.isfinite(h).all() and abs(t[peak]) < 50, mode
        assert (amplitude[rising] > 0.75 * np.maximum.accumulate(amplitude[rising])).all(), mode
        assert (np.diff(np.unwrap(np.angle(h[rising]))) < 0).all(), mode
        assert amplitude[t > 150].max() < 0.01 * amplitude[peak], mode


def test_mismatch_of_multibanding():
    found = multibanding_mismatch.mismatches(60)
    medians = [np.median(values) for values in found.values()]
    assert all(np.diff(np.log10(medians)) < -1)
    assert all(np.median(values) < threshold**2 for threshold, values in found.items())
    assert found[1e-3].max() < 1e-6


@pytest.mark.parametrize("name", ["tetrad", "recoil", "extreme_modes", "multibanding_mismatch"])
def test_the_example_draws_its_plot(name, tmp_path):
    run(sys.executable, ROOT / f"examples/{name}.py", cwd=tmp_path)
    assert (tmp_path / f"{name}.svg").read_text().rstrip().endswith("</svg>")
