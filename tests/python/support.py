"""Runs clients with the swap in place. pytest's own process has none: it is the oracle."""

import os
import pickle
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
SWAP = ROOT / "build/lib/libphenomxhm_lal.so"
COMMAND = ROOT / "build/bin/phenomxhm"
LALSIMULATION = Path(os.environ["LALSIMULATION"])
(LIBLAL,) = LALSIMULATION.parent.glob("liblal-*")
# Under "deny" LAL cannot answer for us.
SWAPPED = {"LD_PRELOAD": SWAP, "PHENOMXHM_FALLBACK": "deny", "PHENOMXHM_LOG": "1"}
# For programs that get the swap in another way.
WATCHED = SWAPPED | {"LD_PRELOAD": ""}


def _mark(name, quantile="Worst"):
    """From the one file that holds the marks."""
    text = (ROOT / "oracle/src/marks.rs").read_text()
    return float(re.search(rf"const {name}: .*?\(Quantile::{quantile}, ([\d.e-]+)\)", text, re.S)[1])


ALL_MODES, UNMIXED, MSA_UNMIXED_99 = _mark("ALL_MODES"), _mark("UNMIXED"), _mark("MSA_UNMIXED", "Percent99")
SPIN_TAYLOR_99, TIDES = _mark("SPIN_TAYLOR_UNMIXED", "Percent99"), _mark("TIDES")


def run(*command, env=None, check=True, **keywords):
    environment = {**os.environ, **{name: str(value) for name, value in (env or {}).items()}}
    done = subprocess.run(
        [str(word) for word in command],
        env=environment,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=120,
        **keywords,
    )
    assert not check or done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]
    return done


def counts(stderr):
    """The calls served and handed over, over all lines of PHENOMXHM_LOG."""
    lines = re.findall(r"(\d+) calls served, (\d+) handed over", stderr)
    return tuple(sum(int(line[i]) for line in lines) for i in (0, 1))


class Outcome(NamedTuple):
    value: object
    served: int
    handed_over: int
    stderr: str


def elsewhere(function, *arguments, env=SWAPPED):
    """Calls a test module's function in a new Python with these variables."""
    program = (
        "import pickle, sys; sys.path[:0] = sys.argv[2:];"
        "function, arguments = pickle.load(open(sys.argv[1], 'rb'));"
        "pickle.dump(function(*arguments), open(sys.argv[1], 'wb'))"
    )
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "call")
        file.write_bytes(pickle.dumps((function, arguments)))
        paths = Path(__file__).parent, ROOT / "examples"
        done = run(sys.executable, "-c", program, file, *paths, env=env, cwd=folder)
        return Outcome(pickle.loads(file.read_bytes()), *counts(done.stderr), done.stderr)


def error(ours, theirs):
    """The relative L2 norm of the difference."""
    assert np.shape(ours) == np.shape(theirs)
    difference = np.linalg.norm(np.subtract(ours, theirs))
    return difference and difference / np.linalg.norm(theirs)
