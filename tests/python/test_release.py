"""Programs written against release 0.1.0 keep working. `tests/release` holds them, with the numbers
that this release gave, its header and its symbols. None of those files may change."""

import re
import sys

import numpy as np
from c_programs import build, flags
from support import ROOT, run

RELEASE = ROOT / "tests/release"


def assert_same_numbers(printed, name):
    """Vector levels differ by rounding."""
    np.testing.assert_allclose(np.array(printed.split(), float), np.loadtxt(RELEASE / name), rtol=1e-8)


def test_the_c_program(prefix, tmp_path):
    program = build(tmp_path, RELEASE / "client.c", *flags(prefix, "phenomxhm"))
    assert_same_numbers(run(program).stdout, "client.c.txt")


def test_the_python_program():
    assert_same_numbers(run(sys.executable, RELEASE / "client.py").stdout, "client.py.txt")


def test_no_declaration_has_changed(prefix):
    def declarations(header):
        text = run("cc", "-E", "-P", "-dD", header).stdout
        macros = re.findall(r"^#define PHENOMXHM.*", text, re.M)
        code = " ".join(re.sub(r"^#.*", "", text, flags=re.M).split())
        return {*macros, *(found.strip() for found in re.findall(r"(?:\{[^}]*\}|[^;{])+;", code))}

    released = declarations(RELEASE / "phenomxhm.h")
    assert sum("phenomxhm_" in each for each in released) > 30
    assert released - declarations(prefix / "include/phenomxhm.h") == set()


def test_no_symbol_has_gone(prefix):
    libraries = (prefix / "lib" / name for name in ("libphenomxhm.so.0", "libphenomxhm_lal.so.0"))
    exported = run("nm", "-Dj", "--defined-only", *libraries).stdout.split()
    assert set((RELEASE / "symbols.txt").read_text().split()) <= set(exported)
