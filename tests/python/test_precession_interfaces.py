"""The precessing models through the Python package and the command, against LAL."""

import io
import json

import lal
import numpy as np
import phenomxhm
import pytest
from lal_calls import TILTED, call
from support import COMMAND, MSA_UNMIXED_99, error, run

MODES = [(2, 2), (2, 1), (3, 3), (4, 4)]
KEYS = {"PrecVersion": 224, "FinalSpinMod": 2, "Convention": 6, "ExpansionOrder": 4, "PrecThresholdMband": 1e-2}
OF_LAL = TILTED | dict(approximant="IMRPhenomXPHM", modes=MODES, keys=KEYS)
BINARY = dict(
    m1=40, m2=15, chi1=0.4, chi2=-0.3, chi1x=0.3, chi1y=-0.2, chi2x=-0.1, chi2y=0.5, distance=500, inclination=1.0,
    phi_ref=0.7, f_ref=25, approximant="IMRPhenomXPHM", modes=MODES, prec_version=224, final_spin_mod=2, convention=6,
    expansion_order=4, prec_threshold=1e-2,
)  # fmt: skip
GRID = dict(f_min=20.1, f_max=1024, delta_f=0.25)
FLAGS = """--approximant IMRPhenomXPHM --m1 40 --m2 15 --distance 500 --inclination 1 --phiRef 0.7 --fRef 25
    --f-min 20.1 --f-max 1024 --deltaF 0.25 --domain FD --modesList 2,2,2,1,3,3,4,4 --phenomXPrecVersion 224
    --phenomXPFinalSpinMod 2 --phenomXPConvention 6 --phenomXPExpansionOrder 4 --phenomXPHMMband 1e-2
    --spin1x 0.3 --spin1y -0.2 --spin1z 0.4""".split()
SECOND_SPIN = "--spin2x -0.1 --spin2y 0.5 --spin2z -0.3".split()


def of_lal(name):
    return [samples for _, samples in call(name, **OF_LAL)]


def test_each_function_of_the_package():
    results = {
        "ChooseFDWaveform": phenomxhm.polarizations(**BINARY, **GRID),
        "ChooseFDWaveformSequence": phenomxhm.polarizations(**BINARY, frequencies=np.geomspace(20, 1500, 40)),
        "FD": phenomxhm.conditioned_spectrum(**BINARY, **GRID),
        "ChooseTDWaveform": phenomxhm.strain(**BINARY, f_min=20.1, delta_t=1 / 2048),
    }
    for name, h in results.items():
        assert error(h[:2], of_lal(name)) < MSA_UNMIXED_99
    modes = phenomxhm.modes(**BINARY, **GRID)
    assert error([modes[mode] for mode in sorted(modes, reverse=True)], of_lal("ChooseFDModes")) < MSA_UNMIXED_99
    rows = phenomxhm.batch(**BINARY | dict(chi1x=[0.3, 0.0, 2.0]), **GRID, strict=False)
    assert np.array_equal(rows.plus[0], results["ChooseFDWaveform"].plus) and error(*rows.plus[:2]) > 0.1
    assert rows.errors == {2: "chi1x = 2.0: must be from -1 to 1"}


def test_the_modes_in_time_know_their_observer():
    arguments = BINARY | dict(f_min=20.1, delta_t=1 / 2048, prec_threshold=0, threshold=0)
    h, modes = phenomxhm.strain(**arguments), phenomxhm.time_modes(**arguments)
    terms = (lal.SpinWeightedSphericalHarmonic(modes.theta_jn, 0, -2, *mode) * modes[mode] for mode in modes)
    assert error(np.exp(2j * modes.zeta) * sum(terms), h.plus - 1j * h.cross) < 1e-9 and modes.epoch == h.epoch


def test_in_plane_spins_are_never_dropped():
    aligned = BINARY | dict(approximant="IMRPhenomXHM", frequencies=[30.0])
    for function in phenomxhm.mode, phenomxhm.amplitude_phase:
        with pytest.raises(ValueError, match="chi1x"):
            function((2, 2), **aligned)
        with pytest.raises(ValueError, match="approximant"):
            function((2, 2), **BINARY, frequencies=[30.0])
    for function in phenomxhm.polarizations, phenomxhm.modes, phenomxhm.batch:
        with pytest.raises(ValueError, match="chi1x"):
            function(**aligned)
    with pytest.raises(ValueError, match="two_sided"):
        phenomxhm.modes(**BINARY, **GRID, two_sided=False)
    with pytest.raises(TypeError, match="did you mean 'chi1x'"):
        phenomxhm.polarizations(**BINARY, **GRID, spin1x=0.1)


def test_generate_with_either_form_of_a_spin(tmp_path):
    length = np.linalg.norm([-0.1, 0.5, -0.3])
    polar = "--newinterface", "--spin2_norm", length, "--spin2_tilt", np.arccos(-0.3 / length)
    for spin in SECOND_SPIN, [*polar, "--spin2_phi", np.arctan2(0.5, -0.1)]:
        done = run(COMMAND, "generate", *FLAGS, *spin, "--outname", "-", "--plot", tmp_path / "modes.svg")
        table = np.loadtxt(io.StringIO(done.stdout))
        assert error((table[:, 1::2] + 1j * table[:, 2::2]).T, of_lal("ChooseFDWaveform")) < MSA_UNMIXED_99


def test_inspect_and_refusals():
    found = json.loads(run(COMMAND, "inspect", "--json", *FLAGS, *SECOND_SPIN, "--m1", 600, "--f-min", 5).stdout)
    assert found["precession"]["prec_version"] == 224 and found["precession"]["multibanding_switch"] == "Heavy"
    for flag, value in ("--phenomXPrecVersion", 105), ("--phenomXPConvention", 1.5), ("--spin1x", 0.99):
        done = run(COMMAND, "generate", *FLAGS, flag, value, "--outname", "", check=False)
        assert done.returncode != 0 and flag in done.stderr
