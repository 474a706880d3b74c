"""The commands generate, inspect and verify."""

import io
import itertools
import json
import re
import shlex
import signal
import subprocess
import time
import xml.etree.ElementTree as ElementTree

import lal
import lalsimulation as sim
import numpy as np
import pytest
from lal_calls import invoke
from support import ALL_MODES, COMMAND, LALSIMULATION, LIBLAL, ROOT, SWAPPED, error, run

ORIGINAL = COMMAND.with_name("GenerateSimulation")
BINARY = "--approximant IMRPhenomXHM --m1 40 --m2 15 --spin1z .4 --spin2z -3e-1".split()
BINARY += "--distance 500 --inclination 1 --phiRef 0.7 --fRef 25 --f-min 20.1".split()
FD = [*BINARY, *"--domain FD --f-max 1024 --deltaF 0.25".split()]
TD = [*BINARY, "--sample-rate", "2048"]
CONDITIONED = ["--newinterface", "--condition", "1"]


def text(*flags):
    done = run(COMMAND, "generate", *flags, "--outname", "-")
    assert done.stderr == ""
    return done.stdout


def table(*flags):
    return np.loadtxt(io.StringIO(text(*flags)))


def assert_matches(flags, function, **changes):
    ours, theirs = table(*flags), invoke(function, **changes)
    steps = np.arange(theirs[0].data.length)
    if isinstance(theirs[0], lal.REAL8TimeSeries):
        axis, samples = float(theirs[0].epoch) + steps * theirs[0].deltaT, ours[:, 1:]
    else:
        axis, samples = steps * theirs[0].deltaF, ours[:, 1::2] + 1j * ours[:, 2::2]
    assert np.abs(ours[:, 0] - axis).max() < 1e-12
    assert error(samples.T, [h.data.data for h in theirs]) < ALL_MODES


@pytest.mark.parametrize(
    "flags, changes",
    [
        ([], {}),
        (
            ["--approximant", "imrphenomxas", "--modesList", "5,5", "--phenomXHMRelease", "3"],
            dict(approximant="IMRPhenomXAS"),
        ),
        (["--modesList", " 2, 2 ,3,-3, 1,0"], dict(modes=[(2, 2), (3, -3)])),
        (
            ["--phenomXHMMband", "0.1", "--phenomXHMRelease", "122019"],
            dict(keys={"ThresholdMband": 0.1, "PhenomXHMReleaseVersion": 122019}),
        ),
        (
            ["--phenomXHMMband", "0", "--long-asc-nodes", "-0.4"],
            dict(keys={"ThresholdMband": 0.0}, node=-0.4),
        ),
    ],
)
def test_both_domains_against_lal(flags, changes):
    assert_matches(FD + flags, "ChooseFDWaveform", **changes)
    assert_matches(TD + flags, "ChooseTDWaveform", **changes)
    assert_matches(FD + flags + CONDITIONED, "FD", **changes)
    assert_matches(TD + flags + CONDITIONED, "TD", **changes)


def test_the_originals_defaults(tmp_path):
    usual = dict(
        m1=10.0,
        m2=1.4,
        chi1=0.0,
        chi2=0.0,
        distance=100.0,
        inclination=0.0,
        phi_ref=0.0,
        f_ref=0.0,
        f_min=40.0,
    )
    assert_matches(BINARY[:2], "ChooseTDWaveform", delta_t=1 / 4096, **usual)
    assert_matches([*BINARY[:2], "--domain", "FD"], "ChooseFDWaveform", f_max=0.0, delta_f=0.125, **usual)
    assert run(ORIGINAL, *TD, "--outname", "", cwd=tmp_path).stdout == "" and not any(tmp_path.iterdir())
    assert run(ORIGINAL, *TD, cwd=tmp_path).stdout == ""
    assert [file.read_text() for file in tmp_path.iterdir()] == [text(*TD)]
    assert (tmp_path / "simulation.dat").exists() and "--phenomXHMMband" in run(ORIGINAL, "-h").stdout


@pytest.mark.parametrize(
    "flags, header, width",
    [
        (FD, "# f hptilde.re hptilde.im hctilde.re hctilde.im", ""),
        ([*FD, "--amp-phase"], "# f amp_+ phase_+ amp_x phase_x", 25),
        (TD, "# t hplus hcross", 25),
        ([*TD, "--amp-phase"], "# t amp phase", 25),
    ],
)
def test_header_and_number_format(flags, header, width):
    first, *lines = text(*flags).splitlines()
    assert first == header
    assert lines == [" ".join(f"{float(word):{width}.16e}" for word in line.split()) for line in lines]


def test_amplitude_and_phase():
    plain, polar = table(*FD), table(*FD, "--amp-phase")
    assert error(polar[:, 1::2] * np.exp(1j * polar[:, 2::2]), plain[:, 1::2] + 1j * plain[:, 2::2]) < 1e-12
    plain, polar = table(*TD), table(*TD, "--amp-phase")
    assert error(polar[:, 1] * np.exp(1j * polar[:, 2]), plain[:, 1] - 1j * plain[:, 2]) < 1e-12
    assert np.ptp(polar[:, 2]) > 100


def test_flags_without_effect():
    numbers = """phase-order amp-order ecc_order eccentricity mean-per-ano f_ecc tidal-lambda-octu1
        tidal-lambda-octu2 tidal-quadfmode1 tidal-quadfmode2 tidal-octufmode1 tidal-octufmode2 quad-mon1
        quad-mon2 nr-file phenomXPHMMband phenomXPHMUseModes phenomXPrecVersion phenomXPFinalSpinMod"""
    flags = [word for name in numbers.split() for word in (f"--{name}", "2")]
    flags += "--nonGRpar Phi1 2 --axis OrbitalL --spin-order -1 --spin1x 1 --spin1x 0 --tidal-lambda1 -0.0".split()
    assert text(*FD, *flags, "--newinterface") == text(*FD)
    ignored = run(ORIGINAL, *FD, "--total_mass", 90, "--outname", "-")
    assert ignored.stdout == text(*FD) and "--total_mass: ignored" in ignored.stderr


def test_any_two_masses_and_polar_spins():
    masses = dict(
        m1=40,
        m2=15,
        total_mass=55,
        mass_difference=25,
        reduced_mass=600 / 55,
        chirp_mass=600**0.6 / 55**0.2,
    )
    rest = [*FD[:2], *FD[10:], "--newinterface", "--deltaF", 2]
    spins = f"--spin1_norm 0.4 --spin1_tilt 0 --spin1_phi 1 --spin2_norm 0.3 --spin2_tilt {np.pi}".split()
    for pair in itertools.combinations(masses, 2):
        flags = [word for name in pair for word in (f"--{name}", masses[name])]
        assert error(table(*rest, *spins, *flags)[:, 1:], table(*FD, "--deltaF", 2)[:, 1:]) < 1e-9, pair


REFUSALS = [
    "--m1 abc", "--m1 1,5", "--m1 30kg", "--m1 nan", "--m1 -3", "--m2 0.001", "--spin1z 1.1", "--spin2z inf",
    "--spin1x 0.1", "--tidal-lambda2 5", "--spin-order 3", "--axis View", "--modes ALL", "--distance 0",
    "--fRef -1", "--f-min 0", "--f-min 5000", "--f-max -1", "--f-max 1e12", "--deltaF 0", "--deltaF 1e-12",
    "--domain xd", "--modesList 2,2,3", "--modesList 3,1", "--modesList 2;2", "--modesList " + "2,2," * 25 + "2,2",
    "--phenomXHMMband -1", "--phenomXHMRelease 2022", "--approximant TaylorF2", "--mass_ratio 2", "--plot p.png",
    "--nonGRpar Phi2 1", "--quad-mon1 x", "--inclination", "--sample-rate 0 --domain TD",
    "--f-min 200 --sample-rate 256 --domain TD", "--total_mass 50 --newinterface",
    "--spin1_tilt 1 --spin1_norm 1 --newinterface", "--f-max 0 --newinterface --condition 1",
    "--plot no/such/folder.svg", "--outname no/such/folder.dat",
]  # fmt: skip


@pytest.mark.parametrize("flags", REFUSALS)
def test_a_refusal_is_one_line_and_keeps_the_file(flags, tmp_path):
    (tmp_path / "simulation.dat").write_text("earlier")
    done = run(ORIGINAL, *FD, *flags.split(), cwd=tmp_path, check=False)
    assert done.returncode == 1 and done.stderr.count("\n") == 1 and flags.split()[0] in done.stderr
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_messages():
    def refusal(*flags):
        return run(ORIGINAL, *flags, "--outname", "", check=False).stderr

    assert all(
        "IMRPhenomXHM, IMRPhenomXAS, IMRPhenomXPHM, IMRPhenomXP" in refusal(*flags)
        for flags in ([], ["--approximant", "X"])
    )
    assert "decimal point" in refusal(*FD, "--m1", "1,5")
    for switch in ("-h", "--verbose"):
        assert refusal(*FD, f"{switch}=") == f"phenomxhm: {switch}: takes no value\n"
    assert refusal(*FD, "--m1", "3\n\x1b[2J%n") == 'phenomxhm: --m1 "3\\n\\u{1b}[2J%n": must be a finite number\n'


def test_habits_from_other_programs():
    assert text(*FD, "--m1=40", "--domain", "fd", "--approximant=IMRPhenomXHMthreePointFivePN") == text(*FD)
    near = {"--f_min": "--f-min", "--f-ref": "--fRef", "--delta-f=1": "--deltaF", "--mass_1": "--m1"}
    for flag, meant in (near | {"--inclinaton": "--inclination"}).items():
        assert run(ORIGINAL, *FD, flag, 1, check=False).stderr.endswith(f"did you mean {meant}?\n")
    assert "solar masses; this looks like kg" in run(ORIGINAL, *FD, "--m1", 6.76e31, check=False).stderr
    assert "looks like metres" in run(ORIGINAL, *FD, "--distance", 2e25, "--outname", "").stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_no_file(number, tmp_path):
    def restore():
        signal.signal(number, signal.SIG_DFL)

    with subprocess.Popen([ORIGINAL, *FD, "--deltaF", "5e-4"], cwd=tmp_path, preexec_fn=restore) as child:
        while not any(tmp_path.iterdir()) and child.poll() is None:
            time.sleep(0.002)
        child.send_signal(number)
    assert child.returncode == -number and not any(tmp_path.iterdir())


def test_a_closed_pipe_ends_quietly_and_a_full_disk_does_not():
    with subprocess.Popen([ORIGINAL, *FD, "--outname", "-"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)
    full = run(ORIGINAL, *FD, "--outname", "/dev/full", check=False)
    assert full.returncode == 1 and "No space left" in full.stderr


@pytest.mark.parametrize(
    "flags, labels",
    [
        (FD, ["frequency (Hz)", "log10 of the mode amplitude (1/Hz)", "(2,2)", "(3,2)", "(4,4)"]),
        ([*FD, "--m2", 40, "--spin2z", 0.4], ["(2,1): zero"]),
        (TD, ["time from the peak (s)", "strain / 1e-22", "h+", "h×"]),
    ],
)
def test_plots(flags, labels, tmp_path):
    run(ORIGINAL, *flags, "--plot", "a.svg", cwd=tmp_path)
    picture = ElementTree.parse(tmp_path / "a.svg")
    assert set(labels) <= {node.text.strip() for node in picture.iterfind(".//{*}text")}
    assert max(len(node.get("points")) for node in picture.iterfind(".//{*}polyline")) > 1000


def test_inspect():
    found = json.loads(run(COMMAND, "inspect", *FD, "--json").stdout)
    assert found["remnant"]["final_spin"] == pytest.approx(sim.SimIMRPhenomXFinalSpin2017(600 / 55**2, 0.4, -0.3))
    assert [(mode["l"], mode["m"]) for mode in found["modes"]] == [
        (2, 2),
        (2, 1),
        (3, 3),
        (3, 2),
        (4, 4),
    ]
    assert all(mode["multibanding_bands"][0]["f_start_hz"] == 20 and len(mode["phase"]) > 1 for mode in found["modes"])
    printed = run(COMMAND, "inspect", *FD).stdout
    assert f"f_ring: {found['modes'][2]['f_ring']}\n" in printed and "PhaseWithoutNode5: " in printed


def test_verify(tmp_path):
    found, given = (run(COMMAND, "verify", "--count", 200, *path) for path in ([], [LALSIMULATION]))
    assert found.stdout.splitlines()[1:9] == given.stdout.splitlines()[1:9]
    assert found.stdout.count("\nok ") == 18 and "speed-up" in found.stdout and "####]" in found.stderr
    assert "left out" not in found.stdout
    swapped = run(COMMAND, "verify", "--count", 200, env=SWAPPED)
    assert swapped.stdout.splitlines()[1:9] == given.stdout.splitlines()[1:9] and "served" not in swapped.stderr
    for path in LIBLAL, tmp_path / "none":
        refused = run(COMMAND, "verify", path, check=False)
        assert refused.returncode == 1 and "cannot use" in refused.stderr


def test_verify_fails_on_a_lal_that_differs(tmp_path):
    """This one never multibands, and its phase is a little off."""
    library = tmp_path / "libwrong.so"
    run(
        "cc",
        "-shared",
        "-fPIC",
        f"-I{ROOT}/lal-shim",
        ROOT / "tests/c/wrong_lal.c",
        "-Wl,--no-as-needed",
        LALSIMULATION,
        f"-Wl,-rpath,{LIBLAL.parent}",
        "-o",
        library,
    )
    done = run(COMMAND, "verify", library, "--count", 50, check=False)
    assert done.returncode == 1 and done.stdout.count("MISSED") >= 3
    # The command that it prints shows the same error again, with its binary.
    again = run(COMMAND, "verify", *shlex.split(done.stderr.partition("phenomxhm verify")[2]), check=False)
    worst = re.search(r"MISSED (.*?): .*(worst \S+)", done.stdout)
    assert again.returncode == 1 and re.search(f"{re.escape(worst[1])}: .*{worst[2]}.*\\n +approximant=", again.stdout)


@pytest.mark.parametrize("count", [1, 7, 40])
def test_verify_has_every_row_at_any_count(count):
    for seed in range(4):
        assert run(COMMAND, "verify", "--count", count, "--seed", seed).stdout.count("\nok ") == 18


def test_verify_does_not_pass_a_row_that_it_cannot_check():
    (library,) = ROOT.glob("build/lalsuite-7.13/*/liblalsimulation*")
    done = run(COMMAND, "verify", library, "--count", 4, check=False)
    assert done.returncode == 1 and "MISSED tides with MSA angles: not checked" in done.stdout


def test_status_says_what_would_be_served(tmp_path):
    def status(*arguments, **env):
        lines = run(COMMAND, "status", *arguments, env=env).stdout.splitlines()
        return [(line[:14].strip(), line[14:]) for line in lines]

    found = dict(status(**SWAPPED))
    assert found["bilby"] == "2.8.2" and str(LALSIMULATION) in found["LAL"] and found["served"].count("IMRPhenom") == 10
    assert dict(status(PHENOMXHM_SIMD="scalar"))["vector level"] == "scalar" and "left to LAL" not in found
    older = status(*ROOT.glob("build/lalsuite-7.24/*/liblalsimulation*"))
    assert ("left to LAL", "IMRPhenomXO4a, because of this LAL's IMRPhenomXO4a") in older
    assert "IMRPhenomXHM" in dict(older)["served"]
    bare = dict(status(PATH=tmp_path, CONDA_PREFIX=tmp_path))
    assert bare["bilby"] == "not found" and "has no LALSuite" in bare["LAL"]
    assert "is not liblalsimulation" in run(COMMAND, "status", LIBLAL, check=False).stderr
