"""The swap inside a LAL that is not one of those that it was tested against."""

import pytest
from c_programs import LAL, build
from support import COMMAND, ROOT, SWAPPED, counts, run

ALLOWED = SWAPPED | {"PHENOMXHM_FALLBACK": ""}
XAS, XHM, XP, XPHM = 96, 97, 100, 101
OLDEST = ROOT / "build/lalsuite-7.13"


def beside_a_stand_in(folder, *defines):
    library = folder / "libother.so"
    source = ROOT / "tests/c/other_lal.c"
    run("cc", "-shared", "-fPIC", "-D_GNU_SOURCE", *defines, source, "-Wl,--no-as-needed", *LAL, "-o", library)
    return build(folder, "tests/c/first_calls.c", "-Wl,--no-as-needed", library, *LAL, "-pthread")


def test_an_untested_lal_that_agrees_is_served(tmp_path):
    program = beside_a_stand_in(tmp_path)
    for approximant in XAS, XHM, XP, XPHM:
        done = run(program, approximant, env=SWAPPED)
        assert counts(done.stderr) == (4, 0) and done.stderr.count("\n") == 1


def test_its_spin_taylor_angles_are_checked_apart(tmp_path):
    done = run(beside_a_stand_in(tmp_path), XPHM, env=SWAPPED | {"PREC_VERSION": 320})
    assert counts(done.stderr) == (4, 0) and done.stderr.count("\n") == 1
    program = beside_a_stand_in(tmp_path, "-DSPIN_TAYLOR_SHIFT=1e-3")
    assert counts(run(program, XPHM, env=SWAPPED).stderr) == (4, 0)
    assert "(this LAL's SpinTaylor angles: 4)" in run(program, XPHM, env=ALLOWED | {"PREC_VERSION": 320}).stderr


def test_only_the_model_that_differs_is_handed_over(tmp_path):
    program = beside_a_stand_in(tmp_path, "-DSHIFT=1e-4")
    done = run(program, XHM, env=ALLOWED)
    assert done.stdout == run(program, XHM).stdout and counts(done.stderr) == (0, 4)
    assert done.stderr.count("IMRPhenomXHM is left to LALSimulation 99.0") == 1
    assert counts(run(program, XAS, env=SWAPPED).stderr) == (4, 0)
    assert "PHENOMXHM_FALLBACK is deny" in run(program, XHM, env=SWAPPED, check=False).stderr


def test_a_precessing_model_that_differs_is_handed_over(tmp_path):
    program = beside_a_stand_in(tmp_path, "-DPRECESSING_SHIFT=1e-3")
    done = run(program, XPHM, env=ALLOWED)
    assert done.stdout == run(program, XPHM).stdout and counts(done.stderr) == (0, 4)
    assert counts(run(program, XHM, env=SWAPPED).stderr) == (4, 0)


def test_each_version_of_the_tides_is_checked_apart(tmp_path):
    program = beside_a_stand_in(tmp_path, "-DTIDAL_SHIFT=1e-4")
    assert counts(run(program, 110, env=SWAPPED).stderr) == (4, 0)
    done = run(program, 115, env=ALLOWED)
    # The stand-in's dispatcher gets the call, and passes its shift on.
    ours, theirs = (float(each.stdout.split()[0]) for each in (done, run(program, 115)))
    assert ours == pytest.approx(theirs, rel=1e-9, abs=0)
    assert done.stderr.count("NRTidalv3 is left to LALSimulation 99.0") == 1


@pytest.mark.parametrize("approximant", [XAS, XHM, XPHM])
def test_lalsuite_7_13_keeps_its_own_models(approximant, tmp_path):
    folder = OLDEST / "lalsuite.libs"
    libraries = *folder.glob("liblalsimulation-*"), *folder.glob("liblal-*"), f"-Wl,-rpath-link,{folder}"
    program = build(tmp_path, "tests/c/first_calls.c", LAL[0], *libraries, "-pthread")
    theirs, ours = (run(program, approximant, env=env | {"LD_LIBRARY_PATH": folder}) for env in ({}, ALLOWED))
    assert ours.stdout == theirs.stdout and ours.stderr.count("has older models") == 1
    assert "0 calls served, 4 handed over (LALSuite before 7.14: 4)" in ours.stderr


def test_old_prototypes_fail_cleanly(tmp_path):
    program = beside_a_stand_in(tmp_path, "-DOLD", '-DVERSION="3.1.2"')
    assert "LALSuite 7.5 or earlier" in run(program, XHM, "old", env=ALLOWED).stderr


def test_verify_loads_an_old_wheel():
    """Its libraries find one another by a relative path. Its higher modes are not today's."""
    done = run(COMMAND, "verify", "--count", 20, env={"PYTHONPATH": OLDEST}, check=False)
    assert str(OLDEST) in done.stdout and "MISSED polarizations" in done.stdout
