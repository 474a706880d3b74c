"""The snippets of the README and of the manual run as they stand."""

import re
import sys

import numpy as np
import pytest
from support import ROOT, WATCHED, counts, run

PAGES = "README.md", "docs/python.md", "docs/precession.md", "docs/tides.md", "docs/likelihood.md"


def snippets(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)
    assert found
    return found


def test_shell_snippets(tmp_path):
    build, test, swap = snippets("README.md", "sh")
    assert test == "make test\n"
    (tmp_path / "build").symlink_to(ROOT / "build")
    (tmp_path / "Makefile").write_text(f'all:\n\t$(MAKE) -C "{ROOT}"\n')
    done = run("sh", "-ec", build + swap, cwd=tmp_path, env=WATCHED)
    assert counts(done.stderr) == (1, 0)
    for name, columns in ("gw190412.dat", 5), ("gw190412.txt", 3):
        table = np.loadtxt(tmp_path / name)
        assert table.shape[1] == columns and table[:, 1].any()


@pytest.mark.parametrize(
    "snippet",
    [each for page in PAGES for each in snippets(page, "python")],
)
def test_python_snippets(snippet, tmp_path):
    assert run(sys.executable, "-c", snippet, cwd=tmp_path).stderr == ""
