"""The Python package, as installed from its wheel."""

import multiprocessing
import sys
import threading
from math import inf, nan

import lal
import numpy as np
import phenomxhm
import pytest
from lal_calls import ORDINARY, describe, invoke
from support import ALL_MODES, ROOT, UNMIXED, counts, error, run

BINARY = {name: ORDINARY[name] for name in "m1 m2 chi1 chi2 distance inclination phi_ref f_ref".split()}
GRID = dict(f_min=20.1, f_max=1024.0, delta_f=0.25)
AT = dict(frequencies=ORDINARY["frequencies"])


def lals(name, **changes):
    return [h.data.data.copy() for h in invoke(name, **changes)]


def test_polarizations_and_modes():
    assert error(phenomxhm.polarizations(**BINARY, **GRID), lals("ChooseFDWaveform")) < ALL_MODES
    assert error(phenomxhm.polarizations(**BINARY, **AT), lals("ChooseFDWaveformSequence")) < ALL_MODES
    modes, keys = (
        [(2, 2), (3, -3)],
        {"ThresholdMband": 0.1, "PhenomXHMReleaseVersion": 122019, "AmpInterpol": 3},
    )
    ours = phenomxhm.polarizations(
        **BINARY,
        **GRID,
        long_asc_nodes=0.3,
        modes=modes,
        threshold=0.1,
        release=122019,
        interpolation=3,
    )
    assert error(ours, lals("ChooseFDWaveform", modes=modes, keys=keys, node=0.3)) < UNMIXED
    assert error(phenomxhm.mode((3, -3), **BINARY, **GRID), invoke("XHMMultiBandOneMode").data.data) < UNMIXED
    for ours, name in zip(
        phenomxhm.amplitude_phase((3, -3), **BINARY, **AT),
        ["XHMAmplitude", "XHMPhase"],
        strict=True,
    ):
        assert error(ours, invoke(name).data) < UNMIXED
    assert phenomxhm.duration(f_start=20.1, m1=40, m2=15, chi1=0.4, chi2=-0.3) == pytest.approx(invoke("XASDuration"))


@pytest.mark.parametrize("approximant", ["IMRPhenomXHM", "IMRPhenomXAS"])
def test_time_domain(approximant):
    for conditioned, name in enumerate(["ChooseTDWaveform", "TD"]):
        ours = phenomxhm.strain(
            **BINARY, f_min=20.1, delta_t=1 / 2048, conditioned=conditioned, approximant=approximant
        )
        theirs = invoke(name, approximant=approximant)
        assert error(ours[:2], [h.data.data for h in theirs]) < ALL_MODES
        assert ours.times[0] == pytest.approx(float(theirs[0].epoch), abs=1e-12) and ours.delta_t == theirs[0].deltaT
    ours = phenomxhm.conditioned_spectrum(**BINARY, **GRID, approximant=approximant)
    assert error(ours[:2], lals("FD", approximant=approximant)) < ALL_MODES


def test_all_modes_at_once():
    found, both = (phenomxhm.modes(**BINARY, **GRID, two_sided=two_sided) for two_sided in (False, True))
    theirs = {metadata[:2]: samples for metadata, samples in describe(invoke("ChooseFDModes"))}
    assert found.keys() == theirs.keys() and np.array_equal(both.frequencies, np.arange(-4096, 4097) / 4)
    for mode, h in found.items():
        assert error(h, phenomxhm.mode(mode, **BINARY, **GRID)) < 1e-12 and error(both[mode], theirs[mode]) < ALL_MODES
    at = phenomxhm.modes(**BINARY, frequencies=[30, 40], modes=[(2, 2)], two_sided=True)
    assert list(at.frequencies) == [-40, -30, 30, 40] and list(at[2, 2] != 0) == [True, True, False, False]


def test_modes_in_time_sum_to_lals_strain():
    modes = phenomxhm.time_modes(**BINARY, f_min=20.1, delta_t=1 / 2048)
    total = sum(h * lal.SpinWeightedSphericalHarmonic(1.0, np.pi / 2, -2, *mode) for mode, h in modes.items())
    assert error([total.real, -total.imag], lals("ChooseTDWaveform")) < ALL_MODES
    assert modes.times[np.argmax(sum(abs(h) ** 2 for h in modes.values()))] == pytest.approx(0, abs=1e-9)


def test_any_sort_of_array():
    expected = phenomxhm.polarizations(**BINARY, frequencies=[20.0, 22.0, 24.0])
    for frequencies in range(20, 26, 2), np.arange(20, 26)[::2], np.array([20, 22, 24], ">f4"):
        assert np.array_equal(phenomxhm.polarizations(**BINARY, frequencies=frequencies), expected)


def batch_of(masses, **keywords):
    return phenomxhm.batch(**BINARY | dict(m1=masses), f_min=20, delta_f=0.5, **keywords)


def test_batches_also_in_a_forked_child():
    masses = np.array([30, -1, 200, 45])
    plus, cross, errors = batch_of(masses, strict=False, threads=2)
    assert list(errors) == [1] and errors[1].startswith("m1 = -1.0: ") and not plus[1].any()
    for row in 0, 2, 3:
        single = phenomxhm.polarizations(**BINARY | dict(m1=masses[row]), f_min=20, delta_f=0.5)
        assert np.array_equal(np.trim_zeros(cross[row], "b"), np.trim_zeros(single.cross, "b"))
    with pytest.raises(ValueError, match="binary 1: m1 = -1"):
        batch_of(masses)
    with multiprocessing.get_context("fork").Pool(1) as child:
        assert np.array_equal(child.apply(batch_of, [masses], dict(strict=False, threads=2)).plus, plus)
    assert batch_of([]).plus.shape[0] == 0


@pytest.mark.parametrize(
    "name, values",
    dict(
        m1=[nan, -1, "40", [1, 2], None, 10**400], chi2=[1.5, nan], distance=[0, inf], inclination=[nan],
        phi_ref=[inf], f_ref=[-1], f_min=[0, 2000, None], f_max=[nan, 1e12], delta_f=[0, nan, 1e-12],
        approximant=["TaylorF2"], modes=[[], [(3, 1)], [(2, 2, 2)]], release=[2022, 2**70], threshold=[-1, inf],
        interpolation=[2], frequencies=[[20.0]],
    ).items(),
)  # fmt: skip
def test_bad_input_names_its_argument(name, values):
    for value in values:
        with pytest.raises(ValueError, match=name):
            phenomxhm.polarizations(**BINARY | GRID | {name: value})


def test_other_bad_input():
    for frequencies in [], [20, -1], [nan], [[20]], ["a"], [20j]:
        with pytest.raises(ValueError, match="frequencies"):
            phenomxhm.polarizations(**BINARY, frequencies=frequencies)
    for name, sampling in ("delta_t", (20, 0)), ("f_min", (-1, 1e-3)), ("f_min", (130, 1 / 256)):
        with pytest.raises(ValueError, match=name):
            phenomxhm.strain(**BINARY, f_min=sampling[0], delta_t=sampling[1])
    with pytest.raises(ValueError, match="f_max"):
        phenomxhm.conditioned_spectrum(**BINARY, f_min=20, f_max=0)
    with pytest.raises(ValueError, match="mode"):
        phenomxhm.mode((3, 1), **BINARY, **GRID)
    with pytest.raises(ValueError, match="chi1"):
        phenomxhm.batch(**BINARY | dict(m1=[30, 40, 50], chi1=[0, 0]), **GRID)
    with pytest.raises(TypeError, match="spin1z"):
        phenomxhm.polarizations(**BINARY, **GRID, spin1z=0.5)


def test_the_gil_is_released():
    """With switching off, this thread can run on only if the other lets go while it computes."""
    finished, interval = [], sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=lambda: finished.append(phenomxhm.strain(**BINARY, f_min=6, delta_t=1 / 8192)))
        worker.start()
        assert not finished
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert finished


WORKERS = """
import multiprocessing, phenomxhm

def job(_):
    import lalsimulation
    lalsimulation.SimIMRPhenomXASDuration(8e31, 3e31, 0, 0, 20)
    return phenomxhm.is_active()

if __name__ == "__main__":
    assert not phenomxhm.is_active()
    phenomxhm.activate()
    assert job(0)
    phenomxhm.activate()
    for method in "fork", "spawn", "forkserver":
        with multiprocessing.get_context(method).Pool(1) as pool:
            assert pool.apply(job, [0])
"""


def test_activate_reaches_workers(tmp_path):
    (tmp_path / "workers.py").write_text(WORKERS)
    done = run(sys.executable, tmp_path / "workers.py", env={"PHENOMXHM_LOG": 1})
    assert counts(done.stderr)[0] >= 1
    spawn = "import phenomxhm, subprocess, sys; phenomxhm.activate();"
    spawn += "subprocess.run([sys.executable, '-c', 'import workers; workers.job(0)'])"
    assert counts(run(sys.executable, "-c", spawn, env={"PHENOMXHM_LOG": 1}, cwd=tmp_path).stderr) == (1, 0)


def test_activate_too_late():
    with pytest.raises(RuntimeError, match="before importing lalsimulation"):
        phenomxhm.activate()
    assert not phenomxhm.is_active()


def test_the_wheel_in_a_fresh_environment(tmp_path):
    (wheel,) = (ROOT / "build/wheels").glob("*-abi3-*.whl")
    programs = tmp_path / "an environment/bin"
    run(sys.executable, "-m", "venv", "--without-pip", programs.parent)
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        programs / "python",
        "install",
        "--no-compile",
        wheel,
    )
    job = f"import numpy, phenomxhm; numpy.save('h', phenomxhm.polarizations(**{BINARY | GRID}))"
    run(programs / "python", "-c", job, cwd=tmp_path)
    assert error(np.load(tmp_path / "h.npy"), lals("ChooseFDWaveform")) < ALL_MODES
    run(programs / "GenerateSimulation", "--approximant", "IMRPhenomXAS", cwd=tmp_path)
    assert (tmp_path / "simulation.dat").read_text().startswith("# t hplus hcross\n")
    check = "import phenomxhm; assert phenomxhm.is_active()"
    assert run(programs / "phenomxhm", "run", "--", programs / "python", "-c", check).stderr == ""
    assert "no LALSuite" in run(programs / "phenomxhm", "verify", env={"PATH": programs}, check=False).stderr
