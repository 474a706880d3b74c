"""Tides and deviations through the Python package and the command, against LAL."""

import io
import json

import lal
import numpy as np
import phenomxhm
import pytest
from lal_calls import call
from support import COMMAND, TIDES, error, run

KEYS = {"lambda1": 400.0, "lambda2": 700.0, "dQuadMon2": 2.5, "dchi3": 0.1, "tgr_parameterization": 1}
AT = np.geomspace(100, 3000, 40)
OF_LAL = dict(
    m1=1.3, m2=1.5, f_min=100.0, f_max=2048.0, frequencies=AT, approximant="IMRPhenomXAS_NRTidalv3",
    keys=KEYS | {"ThresholdMband": 1e-2},
)  # fmt: skip
BINARY = dict(
    m1=1.3, m2=1.5, chi1=0.4, chi2=-0.3, distance=500, inclination=1.0, phi_ref=0.7, f_ref=25, lambda1=400, lambda2=700,
    dquad_mon2=2.5, deviations={"dchi3": 0.1}, tgr_parameterization=1, approximant="IMRPhenomXAS_NRTidalv3",
    threshold=1e-2,
)  # fmt: skip
GRID = dict(f_min=100, f_max=2048, delta_f=0.25)
FLAGS = """--approximant IMRPhenomXAS_NRTidalv3 --m1 1.3 --m2 1.5 --spin1z 0.4 --spin2z -0.3 --distance 500
    --inclination 1 --phiRef 0.7 --fRef 25 --f-min 100 --f-max 2048 --deltaF 0.25 --domain FD --tidal-lambda1 400
    --tidal-lambda2 700 --quad-mon2 3.5 --deviations dchi3=0.1 --tgr-parameterization 1 --phenomXHMMband 1e-2""".split()


def of_lal(name, **changes):
    return [samples for _, samples in call(name, **OF_LAL | changes)]


def test_each_function_of_the_package():
    results = {
        "ChooseFDWaveform": phenomxhm.polarizations(**BINARY, **GRID),
        "ChooseFDWaveformSequence": phenomxhm.polarizations(**BINARY | dict(approximant=115), frequencies=AT),
        "FD": phenomxhm.conditioned_spectrum(**BINARY, **GRID),
        "ChooseTDWaveform": phenomxhm.strain(**BINARY, f_min=100, delta_t=1 / 2048),
    }
    for name, h in results.items():
        assert error(h[:2], of_lal(name)) < TIDES
    (mode,) = of_lal("XASFrequencySequence", keys=KEYS | {"PhenXTidal": 3})
    assert error(phenomxhm.mode((2, -2), **BINARY, frequencies=AT), mode) < TIDES
    assert error(phenomxhm.modes(**BINARY, frequencies=AT)[2, -2], mode) < TIDES


def test_each_binary_of_a_batch_has_its_own_deformability():
    rows = phenomxhm.batch(**BINARY | dict(lambda1=[400, 1500, -1]), **GRID, strict=False)
    assert error(rows.plus[0], of_lal("ChooseFDWaveform")[0]) < TIDES
    assert error(rows.plus[1], of_lal("ChooseFDWaveform", keys=OF_LAL["keys"] | {"lambda1": 1500.0})[0]) < TIDES
    assert rows.errors == {2: "lambda1 = -1.0: must be from 0 to 1e10"}


def test_the_modes_of_precessing_stars_sum_to_their_strain():
    arguments = BINARY | dict(approximant="IMRPhenomXP_NRTidalv3", chi1x=0.4, f_min=100, delta_t=1 / 4096)
    arguments |= dict(prec_threshold=0, threshold=0)
    h, modes = phenomxhm.strain(**arguments), phenomxhm.time_modes(**arguments)
    terms = (lal.SpinWeightedSphericalHarmonic(modes.theta_jn, 0, -2, *mode) * modes[mode] for mode in modes)
    assert error(np.exp(2j * modes.zeta) * sum(terms), h.plus - 1j * h.cross) < 1e-9
    with pytest.raises(ValueError, match="f_ref"):
        phenomxhm.time_modes(**arguments | dict(f_ref=0))


def test_tides_are_never_dropped():
    holes = BINARY | dict(approximant="IMRPhenomXHM", frequencies=AT)
    for function in phenomxhm.polarizations, phenomxhm.modes, phenomxhm.batch:
        with pytest.raises(ValueError, match="lambda1"):
            function(**holes)
    for function in phenomxhm.mode, phenomxhm.amplitude_phase:
        with pytest.raises(ValueError, match="lambda1"):
            function((2, 2), **holes)
    with pytest.raises(ValueError, match="approximant"):
        phenomxhm.amplitude_phase((2, 2), **BINARY, frequencies=AT)


@pytest.mark.parametrize(
    "change, name",
    [
        (dict(lambda2=np.nan), "lambda2"),
        (dict(dquad_mon1=-2), "dquad_mon1"),
        (dict(deviations={"dchi8": 1}), "deviations"),
        (dict(deviations=0.1), "deviations"),
        (dict(deviations={"dchi2": np.inf}), "dchi2"),
        (dict(deviations={"dchiMinus2": 1e30}), "dchiMinus2"),
        (dict(tgr_parameterization=2), "tgr_parameterization"),
    ],
)
def test_bad_input_is_named(change, name):
    with pytest.raises(ValueError, match=f"^{name}"):
        phenomxhm.polarizations(**BINARY | change, **GRID)


def test_the_command(tmp_path):
    done = run(COMMAND, "generate", *FLAGS, "--outname", "-", "--plot", tmp_path / "modes.svg")
    table = np.loadtxt(io.StringIO(done.stdout))
    assert error((table[:, 1::2] + 1j * table[:, 2::2]).T, of_lal("ChooseFDWaveform")) < TIDES
    found = json.loads(run(COMMAND, "inspect", "--json", *FLAGS).stdout)["tides"]
    assert (found["lambda1"], found["quadrupole1"]) == (700, 3.5) and 1000 < found["f_merger_hz"] < 2048
    bad = "--tidal-lambda1 -1", "--quad-mon1 -1", "--deviations dchi3", "--deviations x=1", "--deviations dchi3=nan"
    for words in (each.split() for each in (*bad, "--tgr-parameterization 0.5")):
        done = run(COMMAND, "generate", *FLAGS, *words, "--outname", "", check=False)
        assert done.returncode != 0 and words[0] in done.stderr
