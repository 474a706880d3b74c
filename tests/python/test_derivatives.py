"""Derivatives against high-order differences of the plain call, and at the edges and jumps of the models."""

import os

import numpy as np
import phenomxhm
import pytest
from support import error

EXACT = dict(threshold=0, prec_threshold=0)
SPIN_TAYLOR = dict(approximant="IMRPhenomXPHM", prec_version=320, final_spin_mod=2)
ALIGNED, TILTS = ["chi1", "chi2", "distance", "inclination", "phi_ref"], ["chi1x", "chi1y", "chi2x", "chi2y"]
BINARY = dict(m1=34.0, m2=9.5, chi1=0.3, chi2=-0.2, distance=740.0, inclination=0.9, phi_ref=0.4, f_ref=25.0)
TILTED = BINARY | dict(chi1x=0.4, chi1y=0.1, chi2x=-0.2, chi2y=0.3, approximant="IMRPhenomXPHM")
STARS = BINARY | dict(m1=1.6, m2=1.3, lambda1=300.0, lambda2=700.0, approximant="IMRPhenomXAS_NRTidalv3")
LIST = dict(frequencies=np.geomspace(20, 600, 300))
# The marks for the median and for 99% of the rows.
SMOOTH, FORMULA, INTEGRATED = (1e-7, 1e-5), (1e-6, 1e-4), (1e-4, 1e-2)
MODELS = {
    "XHM": ({}, SMOOTH),
    "XAS": (dict(approximant="IMRPhenomXAS"), SMOOTH),
    "XAS_NRTidalv2": (dict(approximant="IMRPhenomXAS_NRTidalv2"), SMOOTH),
    "XAS_NRTidalv3": (dict(approximant="IMRPhenomXAS_NRTidalv3"), SMOOTH),
    "NNLO": (dict(approximant="IMRPhenomXPHM", prec_version=102), FORMULA),
    "MSA": (dict(approximant="IMRPhenomXPHM"), FORMULA),
    "XP_NRTidalv3": (dict(approximant="IMRPhenomXP_NRTidalv3"), FORMULA),
    "SpinTaylor": (SPIN_TAYLOR, INTEGRATED),
    "XO4a": (dict(approximant="IMRPhenomXO4a"), INTEGRATED),
    "XPNR": (dict(approximant="IMRPhenomXPNR"), INTEGRATED),
}


def moved(binary, name, step):
    if name.startswith(("dchi", "nongr")):
        return binary | dict(deviations=binary.get("deviations", {}) | {name: step})
    if name not in ("chirp_mass", "mass_ratio", "eta"):
        return binary | {name: binary.get(name, 0) + step}
    m1, m2 = binary["m1"], binary["m2"]
    chirp_mass, q = (m1 * m2) ** 0.6 / (m1 + m2) ** 0.2 + step * (name == "chirp_mass"), m2 / m1
    if name == "eta":
        delta = np.sqrt(max(((1 - q) / (1 + q)) ** 2 - 4 * step, 0))
        q = (1 - delta) / (1 + delta)
    q += step * (name == "mass_ratio")
    m1 = chirp_mass * (1 + q) ** 0.2 / q**0.6
    return binary | dict(m1=m1, m2=q * m1)


def waveform(binary, name, step):
    return np.array(phenomxhm.polarizations(**moved(binary, name, step) | EXACT))


def reference(binary, name, sides=(1, -1), first=1e-2):
    """Richardson's extrapolation to sixth order (one-sided: third), at the step where it changes least.

    Integrated angles are a sawtooth, whose mean slope long steps would give.
    """
    is_integrated = binary.get("prec_version", 0) > 300 or binary.get("approximant", "")[9:] in ("XO4a", "XPNR")
    largest = np.linalg.norm(waveform(binary, name, 0)) * (3e-4 if is_integrated else np.inf)
    scale, table, best = max(abs(binary.get(name, 0)), 1000 if "lambda" in name else 1), [], (np.inf, None)
    for step in first * scale * 0.5 ** np.arange(30 if is_integrated else 26):
        try:
            row = [(waveform(binary, name, sides[0] * step) - waveform(binary, name, sides[1] * step)) / step]
        except ValueError:
            continue
        if np.linalg.norm(row[0]) * step > largest:
            table = []
            continue
        row[0] /= sides[0] - sides[1]
        for factor, before in zip((4, 16) if sum(sides) == 0 else (2, 4), table, strict=False):
            row.append((factor * row[-1] - before) / (factor - 1))
        if len(table) == 3 and (change := error(row[2], table[2])) < best[0]:
            best = change, row[2]
        table = row
    return best[1]


def row_errors(binary, names, **how):
    found = np.stack(phenomxhm.derivatives(names, **binary), axis=1)
    return [error(row, reference(binary, name, **how)) for name, row in zip(names, found, strict=True)]


def draw(random, settings, index):
    """Black holes of the ordinary prior, on grids and lists in turn; neutron stars in the band of a 128 s signal."""
    model = settings.get("approximant", "")
    precesses, has_tides = "XP" in model or "XO" in model, "Tidal" in model
    q, total = np.exp(random.uniform(0, np.log(20))), np.exp(random.uniform(np.log(15), np.log(200)))
    binary = dict(m1=total * q / (1 + q), m2=total / (1 + q), distance=500.0, f_ref=20.0, **settings)
    binary |= dict(inclination=np.arccos(random.uniform(-1, 1)), phi_ref=random.uniform(0, 2 * np.pi))
    for body in "12":
        spin = random.normal(size=3) * [precesses, precesses, 1]
        spin *= random.uniform(0, 0.4 if has_tides else 0.9) / np.linalg.norm(spin)
        binary |= dict(zip((f"chi{body}x", f"chi{body}y", f"chi{body}"), spin, strict=True))
    names = [["m1", "m2"], ["chirp_mass", "mass_ratio"], ["chirp_mass", "eta"]][index % 3] + ALIGNED + TILTS * precesses
    if has_tides:
        m2, m1 = np.sort(random.uniform(1.1, 2, 2))
        binary |= dict(m1=m1, m2=m2, lambda1=random.uniform(10, 2000), lambda2=random.uniform(10, 3000))
        return binary | dict(frequencies=np.arange(20 * 128, 2048 * 128, 97) / 128), [*names, "lambda1", "lambda2"]
    top = min(1024, 5e4 / total)
    samples = dict(f_min=20, f_max=top, delta_f=0.25) if index % 2 else dict(frequencies=np.geomspace(20, top, 500))
    return binary | samples, names


@pytest.mark.parametrize("model", MODELS)
def test_each_row_meets_its_mark(model):
    (settings, marks), random = MODELS[model], np.random.default_rng(1)
    count = 6 * int(os.environ.get("LENGTHEN_SWEEPS", 1))
    errors = np.concatenate([row_errors(*draw(random, settings, index)) for index in range(count)])
    found = np.quantile(errors, [0.5, 0.99, 1])
    print(f"{model}, {errors.size} rows: median {found[0]:.0e}, 99% {found[1]:.0e}, worst {found[2]:.0e}")
    assert np.all(found[:2] <= marks)


@pytest.mark.parametrize(
    ("binary", "names"),
    [
        (
            BINARY | dict(deviations={"dchi2": 0.1}),
            ["dchiMinus2", "dchi0", "dchi3", "dchi6l", "nongr_db2", "nongr_dc1"],
        ),
        (TILTED, ["f_ref", "long_asc_nodes", "dchi4"]),
        (
            STARS | dict(dquad_mon1=2.0, dquad_mon2=3.0, long_asc_nodes=0.3),
            ["dquad_mon1", "dquad_mon2", "long_asc_nodes"],
        ),
    ],
)
def test_the_other_keywords(binary, names):
    assert max(row_errors(binary | LIST, names)) < 1e-5


@pytest.mark.parametrize("model", MODELS)
def test_a_long_grid_is_whole(model):
    """Its parts join, it is zero where the waveform is, and the cut-off that moves over its bins leaves no spike."""
    settings = MODELS[model][0]
    binary = STARS if "Tidal" in model else BINARY
    binary = (TILTED if model in list(MODELS)[4:] else {}) | binary | dict(approximant="IMRPhenomXHM") | settings
    binary |= dict(f_min=20, delta_f=0.07)
    found, h = phenomxhm.derivatives(["distance", "mass_ratio"], **binary), phenomxhm.polarizations(**binary, **EXACT)
    assert np.array_equal(found.frequencies, h.frequencies)
    assert error(-binary["distance"] * np.stack(found, axis=1)[0], np.array(h)) < 1e-7
    assert np.array_equal(found.plus[1] != 0, h.plus != 0) or "Tidal" in model
    size = np.hypot(abs(found.plus[1]), abs(found.cross[1]))[1000:]
    assert np.all(size[1:-1] <= 3 * np.maximum(size[:-2], size[2:]) + 1e-6 * size.max())


@pytest.mark.parametrize(
    ("binary", "name", "sides"),
    [
        (BINARY | dict(m1=20.0, m2=20.0), "m1", (2, 1)),
        (BINARY | dict(m1=20.0, m2=20.0, chi2=0.3), "chi1", (2, 1)),
        (BINARY | dict(m1=20.0, m2=20.0, chi2=0.3, approximant="IMRPhenomXAS"), "eta", (-1, 0)),
        (BINARY | dict(m1=20.0, m2=20.0), "chirp_mass", (1, -1)),
        (BINARY | dict(chi1=1.0), "chi1", (-1, 0)),
        (BINARY | dict(chi2=-1.0), "chi2", (1, 0)),
        (BINARY | dict(chi1=0.0, chi2=0.0), "chi1", (2, 1)),
        (BINARY | dict(inclination=0.0), "inclination", (1, -1)),
        (BINARY | dict(approximant="IMRPhenomXPHM", prec_version=102), "chi1x", (2, 1)),
        (STARS | dict(lambda1=0.0), "lambda1", (1e-2, 0)),
    ],
)
def test_at_an_edge(binary, name, sides):
    (found,), (sign, base) = np.stack(phenomxhm.derivatives([name], **binary, **LIST), axis=1), sides
    # An isolated point has a limit from each side.
    either = [sides, (-sign, -base)] if sides == (2, 1) else [sides]
    assert min(error(found, reference(binary | LIST, name, each)) for each in either) < 1e-4


@pytest.mark.parametrize("model", list(MODELS)[4:])
@pytest.mark.parametrize(
    "edge",
    [
        dict(m2=34.0),
        dict.fromkeys([*TILTS, "chi1", "chi2"], 0.0),
        dict(chi1=0.6, chi1x=0.8, chi1y=0.0),
        dict(inclination=0.0),
    ],
)
def test_precessing_edges_give_no_spike(model, edge):
    binary, names = TILTED | MODELS[model][0] | LIST, ["chirp_mass", "mass_ratio", *ALIGNED, *TILTS]
    usual, found = (np.linalg.norm(phenomxhm.derivatives(names, **binary | each), axis=(0, 2)) for each in ({}, edge))
    assert np.all(found < 100 * usual)


def test_a_quadrupole_of_zero_stands_for_the_universal_one():
    ln = np.log(STARS["lambda1"])
    universal = np.exp(np.polyval([0.000123, -0.00421, 0.0474, 0.0936, 0.194], ln)) - 1
    rows = (phenomxhm.derivatives(["dquad_mon1"], **STARS, **LIST, dquad_mon1=each).plus for each in (0, universal))
    assert error(*rows) < 1e-6


@pytest.mark.parametrize(
    ("binary", "name", "span"),
    [
        (STARS | dict(lambda1=0.4), "lambda1", 0.2),
        (BINARY | dict(m1=95.0, m2=5.2), "m2", 0.2),
        (TILTED | SPIN_TAYLOR, "m1", 0.01),
        (TILTED | dict(approximant="IMRPhenomXPNR"), "m1", 0.01),
    ],
)
def test_beside_a_jump(binary, name, span):
    """The quadrupole's, a veto's at eta = 0.05, and that of the SpinTaylor angles' last knot."""
    binary, low, high = binary | LIST, 0.0, span
    for _ in range(22):
        a, b, c, d, e = (waveform(binary, name, step) for step in np.linspace(low, high, 5))
        is_below = np.linalg.norm(a - 2 * b + c) > np.linalg.norm(c - 2 * d + e)
        low, high = (low, (low + high) / 2) if is_below else ((low + high) / 2, high)
    assert error(waveform(binary, name, low), waveform(binary, name, high)) > 1e-6
    for step, sides in (low, (-1, 0)), (high, (1, 0)):
        assert row_errors(moved(binary, name, step), [name], sides=sides, first=1e-4)[0] < 1e-3


@pytest.mark.parametrize(("index", "name"), [(74, "chi2y"), (164, "eta")])
def test_noise_is_not_taken_for_a_slope(index, name):
    """These two draws have rounding noise of 1e-8, which can look smooth at some short step."""
    random = np.random.default_rng(1)
    binary, _ = [draw(random, SPIN_TAYLOR, each) for each in range(index + 1)][-1]
    assert row_errors(binary, [name])[0] < 0.03


def test_a_batch_is_its_binaries():
    names, masses = ["chirp_mass", "eta", "chi1x"], np.array([34.0, -1.0, 50.0])
    found = phenomxhm.derivatives_batch(names, **TILTED | LIST | dict(m1=masses), threads=2, strict=False)
    assert list(found.errors) == [1] and "m1" in found.errors[1] and not found.plus[1].any()
    for row in 0, 2:
        assert np.array_equal(
            found.cross[row], phenomxhm.derivatives(names, **TILTED | LIST | dict(m1=masses[row])).cross
        )


@pytest.mark.parametrize(
    ("names", "change", "message"),
    [
        (["eta"], dict(m2=34.0), "eta: the waveform has no derivative"),
        (["chi1x"], {}, "chi1x: the model has no binary"),
        (["lambda1"], {}, "lambda1: the model has no binary"),
        (["m1", "chirp_mass"], {}, "wrt: takes m1 and m2"),
        (["eta", "mass_ratio"], {}, "wrt: takes m1 and m2"),
        (["mass_1"], {}, "did you mean 'm1'"),
        ([], {}, "wrt: must be"),
        (["m1", "m1"], {}, "wrt: must be"),
        (7, {}, "wrt: must be"),
        (["m1"], dict(chi1=1.5), "chi1 = 1.5"),
    ],
)
def test_what_has_no_derivative_is_named(names, change, message):
    with pytest.raises(ValueError, match=message):
        phenomxhm.derivatives(names, **BINARY | LIST | change)
