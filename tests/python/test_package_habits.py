"""The Python package with what users bring: units, other programs' keywords, loose types, Ctrl-C."""

import pickle
import pydoc
import sys

import numpy as np
import phenomxhm
import pytest
from astropy import units as u
from astropy.table import Column
from support import error, run

BINARY = dict(m1=34.0, m2=9.5, distance=740.0, inclination=np.pi / 6, phi_ref=np.pi / 2, f_ref=30.0, chi1=0.3)
WITH_UNITS = dict(
    m1=(34 * u.Msun).to("kg"), m2=9.5 * u.Msun, distance=0.74 * u.Gpc, inclination=30 * u.deg, phi_ref=90 * u.deg,
    f_ref=0.03 * u.kHz, chi1=30 * u.percent,
)  # fmt: skip
GRID = dict(f_min=20.0, f_max=500.0, delta_f=0.25)
GRID_WITH_UNITS = dict(f_min=20 / u.s, f_max=0.5 * u.kHz, delta_f=250 * u.mHz)


def test_quantities_in_every_function():
    """A conversion moves the last bit of a mass, so they agree as vector levels do."""
    at, at_with_units = dict(frequencies=[100, 200]), dict(frequencies=[0.1, 0.2] * u.kHz)
    calls = [
        (phenomxhm.polarizations, GRID, GRID_WITH_UNITS),
        (phenomxhm.polarizations, at, at_with_units),
        (phenomxhm.batch, GRID, GRID_WITH_UNITS),
        (phenomxhm.conditioned_spectrum, GRID, GRID_WITH_UNITS),
        (phenomxhm.strain, dict(f_min=20, delta_t=1e-3), dict(f_min=20 * u.Hz, delta_t=1 * u.ms)),
        (lambda **given: phenomxhm.amplitude_phase((3, 3), **given), at, at_with_units),
    ]
    for function, plain, with_units in calls:
        assert error(function(**WITH_UNITS, **with_units)[:2], function(**BINARY, **plain)[:2]) < 1e-8
    seconds = phenomxhm.duration(f_start=0.02 * u.kHz, m1=WITH_UNITS["m1"], m2=9.5)
    assert seconds == pytest.approx(phenomxhm.duration(f_start=20, m1=34, m2=9.5))


def test_quantities_in_any_container():
    expected = phenomxhm.batch(**BINARY | dict(distance=[740, 2000]), **GRID).plus
    forms = [0.74, 2] * u.Gpc, [0.74 * u.Gpc, 2000], Column([0.74, 2], unit="Gpc"), [0.74, 2] * u.Gpc / u.Mpc
    for distance in forms:
        assert error(phenomxhm.batch(**BINARY | dict(distance=distance), **GRID).plus, expected) < 1e-14


@pytest.mark.parametrize("name", [*BINARY, *GRID, "threshold"])
def test_a_unit_of_the_wrong_kind(name):
    for function in phenomxhm.polarizations, phenomxhm.batch:
        with pytest.raises(ValueError, match=f"^{name}: its unit, K,"):
            function(**BINARY | GRID | {name: 1 * u.K})


def test_ranges_are_in_the_callers_units():
    with pytest.raises(ValueError, match=r"m1 = 6.76e31: .* solar masses; this looks like kg$"):
        phenomxhm.polarizations(**BINARY | dict(m1=6.76e31), **GRID)
    with pytest.raises(ValueError, match=r"distance = -1.0: .* Mpc$"):
        phenomxhm.batch(**BINARY | dict(distance=-1), **GRID)
    with pytest.raises(ValueError, match=r"f_min = 2000.0: .* to 1.400e3 Hz$"):
        phenomxhm.polarizations(**BINARY, f_min=2000, delta_f=1)
    with pytest.warns(UserWarning, match="looks like metres") as caught:
        phenomxhm.polarizations(**BINARY | dict(distance=2.3e25), **GRID)
    assert caught[0].filename == __file__


def test_settings_in_any_clear_form():
    def waveform(**settings):
        return phenomxhm.batch(**BINARY, **GRID, **settings).plus

    expected = waveform(modes=[(2, 2)], release=122019)
    for modes in (2, 2), [(2.0, 2.0)], {(2, 2)}, np.array([[2, 2]]), iter([[2, 2]]):
        assert np.array_equal(waveform(modes=modes, release="122019", threads=None, approximant=97), expected)
    unclear = dict(
        modes=[[22, 33], [22], 22, "22", [(2.5, 2)], {2, -2}], release=["new", 1.5], threads=[-1, "all", 0.5],
        approximant=[5, [1]], threshold=["x"], interpolation=["cubic"],
    )  # fmt: skip
    for name, values in unclear.items():
        for value in values:
            with pytest.raises(ValueError, match=f"^{name}"):
                waveform(**{name: value})
    with pytest.raises(ValueError, match="^mode: 22 is not a pair"):
        phenomxhm.mode(22, **BINARY, **GRID)


def test_other_programs_keywords_point_to_ours():
    ours = dict(
        mass_1="m1", mass1="m1", spin1z="chi1", chi_1="chi1", luminosity_distance="distance", f_lower="f_min",
        mode_array="modes", phiRef="phi_ref", inclinaton="inclination",
    )  # fmt: skip
    for theirs, name in ours.items():
        for function in phenomxhm.polarizations, phenomxhm.strain:
            with pytest.raises(TypeError, match=f"'{theirs}' .did you mean '{name}'"):
                function(**{theirs: 1})


def test_the_frequency_axis():
    axis = 0.25 * np.arange(2049)
    h, many = phenomxhm.polarizations(**BINARY, **GRID), phenomxhm.batch(**BINARY, **GRID)
    assert (len(h), len(many)) == (2, 3)
    for each in h, many, pickle.loads(pickle.dumps(h)), h._replace(plus=h.cross):
        assert np.array_equal(each.frequencies, axis)
    assert np.array_equal(phenomxhm.conditioned_spectrum(**BINARY, **GRID).frequencies, axis)
    assert np.array_equal(phenomxhm.frequencies(**BINARY, **GRID), axis)
    assert list(phenomxhm.polarizations(**BINARY, frequencies=[0, 40, 30]).frequencies) == [0, 40, 30]


def test_a_notebook_can_count_calls():
    program = """if True:
        import phenomxhm
        assert phenomxhm.swap_counts() == (0, 0)
        phenomxhm.activate()
        from lal_calls import invoke
        invoke("XHM"), invoke("XHM"), invoke("XHM", keys={"InsPhaseVersion": 105})
        print(phenomxhm.swap_counts())"""
    done = run(sys.executable, "-c", program, cwd=__file__.rpartition("/")[0])
    assert done.stdout == "Counts(served=2, handed_over=1)\n"


INTERRUPTED = """
import signal, numpy, phenomxhm
signal.signal(signal.SIGALRM, signal.default_int_handler)
at = numpy.geomspace(20, 1000, 2000)
try:
    signal.setitimer(signal.ITIMER_REAL, {delay})
    phenomxhm.{call}
except KeyboardInterrupt:
    print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


def test_ctrl_c_ends_a_batch_early():
    """The whole batch would write 3.2 GB."""
    call = "batch(m1=numpy.full(50_000, 30.0), m2=10, distance=1, frequencies=at)"
    kilobytes = run(sys.executable, "-c", INTERRUPTED.format(delay=0.1, call=call)).stdout
    assert int(kilobytes) < 1.6e6


def test_ctrl_c_in_the_first_strain():
    call = "strain(m1=1.4, m2=1.4, distance=1, f_min=15, delta_t=1 / 8192)"
    done = run(sys.executable, "-c", INTERRUPTED.format(delay=0.005, call=call))
    assert done.stdout and not done.stderr


def test_help_soon_reaches_the_functions():
    lines = pydoc.render_doc(phenomxhm, renderer=pydoc.plaintext).splitlines()
    assert lines.index("FUNCTIONS") < 70 and any(line.startswith("    polarizations(*") for line in lines)
