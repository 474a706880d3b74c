"""Programs written against each release keep working. `tests/release` holds them, with the numbers
that their release gave, its header, its symbols and a pickle. None of those files may change."""

import os
import re
import sys

import numpy as np
import pytest
from c_programs import build, flags
from support import ROOT, run

RELEASES = pytest.mark.parametrize("release", sorted((ROOT / "tests/release").iterdir()), ids=lambda path: path.name)


def assert_same_numbers(printed, path):
    """Vector levels differ by rounding. A "~" marks SpinTaylor angles, which have come closer to LAL's."""
    words = path.read_text().split()
    found, expected = (np.array([word.lstrip("~") for word in each], float) for each in (printed.split(), words))
    tolerances = np.array([1e-5 if word.startswith("~") else 1e-8 for word in words])
    assert found.shape == expected.shape and (abs(found - expected) <= tolerances * abs(expected)).all()


@RELEASES
def test_the_c_program(release, prefix, tmp_path):
    program = build(tmp_path, release / "client.c", *flags(prefix, "phenomxhm"))
    assert_same_numbers(run(program).stdout, release / "client.c.txt")


@RELEASES
def test_the_python_program(release):
    assert_same_numbers(run(sys.executable, release / "client.py").stdout, release / "client.py.txt")


def test_the_shell_script(prefix, tmp_path):
    script, path = ROOT / "tests/release/second/client.sh", f"{prefix}/bin:{os.environ['PATH']}"
    assert_same_numbers(run("bash", script, env={"PATH": path}, cwd=tmp_path).stdout, script.with_suffix(".sh.txt"))


@RELEASES
def test_no_declaration_has_changed(release, prefix):
    def declarations(header):
        text = run("cc", "-E", "-P", "-dD", header).stdout
        macros = re.findall(r"^#define PHENOMXHM.*", text, re.M)
        code = " ".join(re.sub(r"^#.*", "", text, flags=re.M).split())
        return {*macros, *(found.strip() for found in re.findall(r"(?:\{[^}]*\}|[^;{])+;", code))}

    released = declarations(release / "phenomxhm.h")
    assert sum("phenomxhm_" in each for each in released) > 30
    assert released - declarations(prefix / "include/phenomxhm.h") == set()


@RELEASES
def test_no_symbol_has_gone(release, prefix):
    libraries = (prefix / "lib" / name for name in ("libphenomxhm.so.0", "libphenomxhm_lal.so.0"))
    exported = run("nm", "-Dj", "--defined-only", *libraries).stdout.split()
    assert set((release / "symbols.txt").read_text().split()) <= set(exported)
