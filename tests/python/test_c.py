"""The installed libraries, used from C outside the checkout."""

import io
import re

import numpy as np
import phenomxhm
import pytest
from c_programs import LAL, STRICT, VALGRIND, build, flags
from lal_calls import DISPATCHERS, ENTRY_POINTS, PRECESSING, invoke
from support import ALL_MODES, ROOT, SWAPPED, WATCHED, counts, error, run


@pytest.mark.parametrize("static", [False, True])
def test_the_example_does_the_main_job(prefix, tmp_path, static):
    options = ["-static", *flags(prefix, "--static", "phenomxhm")] if static else flags(prefix, "phenomxhm")
    program = build(tmp_path, "examples/waveform.c", "-std=c99", "-pedantic", *options)
    table = np.loadtxt(io.StringIO(run(program, cwd=tmp_path).stdout))
    theirs = invoke(
        "ChooseFDWaveform", m1=34.0, m2=9.5, chi1=0.3, chi2=0.0, distance=740.0, inclination=0.8, phi_ref=0.0,
        delta_f=0.125, f_min=20.0, f_max=2048.0, f_ref=20.0,
    )  # fmt: skip
    assert error((table[:, 1::2] + 1j * table[:, 2::2]).T, [h.data.data for h in theirs]) < ALL_MODES
    assert ("libphenomxhm.so.0" in run("readelf", "-d", program).stdout) != static


def test_the_wheel_has_the_library_too(tmp_path):
    program = build(tmp_path, "examples/waveform.c", *flags(phenomxhm.swap_library().parents[1], "phenomxhm"))
    assert np.loadtxt(io.StringIO(run(program).stdout))[:, 1].any()


def test_the_header_is_cpp_too(prefix, tmp_path):
    run(
        "c++",
        *STRICT,
        "-x",
        "c++",
        ROOT / "examples/waveform.c",
        *flags(prefix, "phenomxhm"),
        cwd=tmp_path,
    )
    assert run(tmp_path / "a.out").stdout.count("\n") == 16385


def test_destdir(tmp_path):
    run("make", "-C", ROOT, "install", "PREFIX=/opt/x", f"DESTDIR={tmp_path}")
    assert (tmp_path / "opt/x/lib/pkgconfig/phenomxhm_lal.pc").read_text().startswith("prefix=/opt/x\n")
    assert (tmp_path / "opt/x/bin/GenerateSimulation").is_file()


def test_exports_and_dependencies(prefix):
    def exported(name):
        return set(run("nm", "-Dj", "--defined-only", prefix / "lib" / name).stdout.split())

    header = (prefix / "include/phenomxhm.h").read_text()
    assert exported("libphenomxhm.so") == set(re.findall(r"^\w.*?(phenomxhm_\w+)\(", header, re.M))
    ours = {f"XLALSimIMRPhenom{name}" for name in ENTRY_POINTS | PRECESSING}
    ours |= {f"XLALSimInspiral{name}" for name in DISPATCHERS}
    assert exported("libphenomxhm_lal.so") == ours | {
        "phenomxhm_swap_asymmetry_phase",
        "phenomxhm_swap_counts",
        "phenomxhm_swap_objection",
    }
    dynamic = run("readelf", "-d", prefix / "lib/libphenomxhm_lal.so").stdout
    assert "[libphenomxhm_lal.so.0]" in dynamic and "[liblal" not in dynamic


def test_the_kernel_calls_no_vector_instruction_as_a_function(prefix):
    """That happens, at many times the cost, when a piece of it is not inlined. The FFT's calls are its own affair."""
    listing = run("objdump", "-dC", "--no-show-raw-insn", prefix / "lib/libphenomxhm.so").stdout
    functions = [text.partition("\n") for text in listing.split("\n\n")]
    assert any("vectorize" in name for name, _, _ in functions)
    callers = [name for name, _, code in functions if re.search(r"<core::core_arch::.*::_mm", code)]
    assert [name for name in callers if "rustfft" not in name and "core_arch" not in name] == []


def test_our_interface_also_under_valgrind_and_a_memory_cap(prefix, tmp_path):
    program = build(tmp_path, "tests/c/interface.c", *flags(prefix, "phenomxhm"))
    assert run(program, env={"PHENOMXHM_SIMD": "scalar"}).stdout.endswith(" scalar\n")
    assert run(program, "capped").stderr == ""
    assert run(*VALGRIND, program).stderr == ""


def test_our_interface_beside_lal(prefix, tmp_path):
    program = build(tmp_path, "tests/c/beside_lal.c", *flags(prefix, "phenomxhm"), *LAL)
    errors = np.array(run(*VALGRIND, program).stdout.split(), float)
    assert errors.size == 24 and errors.max() < ALL_MODES


def assert_same_report(ours, theirs):
    for our_line, their_line in zip(ours.splitlines(), theirs.splitlines(), strict=True):
        (our_facts, our_samples), (facts, samples) = our_line.split("|"), their_line.split("|")
        assert our_facts == facts
        assert error(np.array(our_samples.split(), float), np.array(samples.split(), float)) < ALL_MODES


def test_a_lal_program_plain_preloaded_and_linked(prefix, tmp_path):
    program = build(tmp_path, "tests/c/lal_client.c", *LAL)
    theirs, preloaded = run(program).stdout, run(program, env=SWAPPED)
    assert_same_report(preloaded.stdout, theirs)
    assert counts(preloaded.stderr) == (theirs.count("\n"), 0)
    assert run(prefix / "bin/phenomxhm", "run", "--", program).stdout == preloaded.stdout

    for checker, variables in (VALGRIND, {}), ([], {"LAL_DEBUG_LEVEL": "memdbg"}):
        failing = run(*checker, program, "and worse", env=SWAPPED | variables).stdout.splitlines()
        assert len(failing) == theirs.count("\n") + 44
        assert all(re.search(r"returns -1, errno \d\d+ \|$", line) for line in failing[-44:])

    program = build(tmp_path, "tests/c/lal_client.c", *flags(prefix, "phenomxhm_lal"), *LAL)
    linked = run(program, env=WATCHED)
    assert (linked.stdout, counts(linked.stderr)) == (preloaded.stdout, counts(preloaded.stderr))


@pytest.mark.parametrize("linker", ["--as-needed", "--no-as-needed"])
def test_threads_and_fork_with_the_swap_linked_first(prefix, tmp_path, linker):
    """This program needs nothing of LALSimulation but what we export, so a linker may drop it."""
    options = *flags(prefix, "phenomxhm_lal"), f"-Wl,{linker}", *LAL, "-pthread"
    done = run(build(tmp_path, "tests/c/soak.c", *options), 10000, env=WATCHED)
    assert counts(done.stderr) == (10501, 0)
