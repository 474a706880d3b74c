"""The snippets of the README and of the manual run as they stand."""

import re
import sys

import bilby
import numpy as np
import pytest
from support import ROOT, WATCHED, counts, run

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
TUTORIAL = ROOT / "docs/tutorial.md"


def snippets(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def test_shell_snippets(tmp_path):
    swap, build, test = snippets(PAGES[0], "sh")
    assert test == "make test\n"
    (tmp_path / "build").symlink_to(ROOT / "build")
    (tmp_path / "Makefile").write_text(f'all:\n\t$(MAKE) -C "{ROOT}"\n')
    done = run("sh", "-ec", build + swap, cwd=tmp_path, env=WATCHED)
    assert counts(done.stderr) == (1, 0)
    for name, columns in ("gw190412.dat", 5), ("gw190412.txt", 3):
        table = np.loadtxt(tmp_path / name)
        assert table.shape[1] == columns and table[:, 1].any()


@pytest.mark.parametrize("snippet", [each for page in PAGES if page != TUTORIAL for each in snippets(page, "python")])
def test_python_snippets(snippet, tmp_path):
    assert run(sys.executable, "-c", snippet, cwd=tmp_path).stderr == ""


def test_the_tutorial(tmp_path):
    run(sys.executable, "-c", "\n".join(snippets(TUTORIAL, "python")), cwd=tmp_path)
    assert {path.name for path in tmp_path.glob("*.png")} == set(re.findall(r"pictures/(.*)\)", TUTORIAL.read_text()))


def test_the_ini_file(tmp_path):
    (tmp_path / "quick.ini").write_text(*snippets(TUTORIAL, "ini"))
    run("sh", "-ec", *snippets(TUTORIAL, "sh"), cwd=tmp_path)
    result = bilby.read_in_result(str(next(tmp_path.glob("quick/result/*_result.hdf5"))))
    # An empty dict is not stored.
    assert (
        "in_python" not in result.meta_data["phenomxhm"] and abs(result.posterior["chirp_mass"].median() - 15.2) < 0.1
    )


def test_the_forecast(tmp_path):
    done = run(sys.executable, ROOT / "examples/fisher_forecast.py", 20, cwd=tmp_path)
    assert "0 ill-conditioned" in done.stdout and (tmp_path / "forecast.png").is_file()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.M) if anchor else []
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
