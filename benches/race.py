"""Times contestants side by side: each in its own process, taking turns."""

import contextlib
import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from c_batch import LIBRARIES
from workloads import Workload

# What most clusters have. The variable chooses another.
LEVEL = os.environ.get("PHENOMXHM_SIMD", "avx2")
ROUNDS = 15
# A race that has taken this many seconds ends early, but after no fewer than these rounds.
PATIENCE, FEWEST_ROUNDS = 5.0, 3


class Contestant(NamedTuple):
    # One of LAL's functions, without SimInspiral; or "peer", "batch", "memory", or a kind of "likelihood".
    task: str
    # The multibanding threshold, or a batch's threads.
    setting: float = 1e-3
    # The swap's vector level, "" for the best; None for LAL itself.
    swap: str | None = None
    # Whether PHENOMXHM_EXACT is set.
    exact: bool = False
    # How many processes run it at once.
    copies: int = 1


def _start(contestant: Contestant, work: Workload) -> subprocess.Popen[str]:
    """In a plain process: no variable tunes malloc."""
    unwanted = "MALLOC_", "GLIBC_TUNABLES", "PHENOMXHM_", "LD_PRELOAD"
    environment = {name: value for name, value in os.environ.items() if not name.startswith(unwanted)}
    environment |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PHENOMXHM_SIMD": LEVEL}
    if contestant.swap is not None:
        environment["LD_PRELOAD"] = str(LIBRARIES / "libphenomxhm_lal.so")
        environment["PHENOMXHM_FALLBACK"] = "deny"
        environment["PHENOMXHM_SIMD"] = contestant.swap
        environment["PHENOMXHM_EXACT"] = str(int(contestant.exact))
    task = json.dumps([contestant.task, work, contestant.setting])
    command = [sys.executable, str(Path(__file__).with_name("worker.py")), task]
    return subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def _ask(copies: list[subprocess.Popen[str]]) -> float:
    """The seconds a call takes, counting the calls of all copies."""
    for worker in copies:
        print(file=worker.stdin, flush=True)
    answers = [float(worker.stdout.readline()) for worker in copies if worker.stdout]
    return statistics.harmonic_mean(answers) / len(answers)


def _medians(rounds: list[list[float]]) -> list[float]:
    """A shared host slows whole rounds, so each round is first scaled to the pace of the median one."""
    paces = [statistics.geometric_mean(times) for times in rounds]
    usual = statistics.median(paces)
    scaled = ([each * usual / pace for each in times] for times, pace in zip(rounds, paces, strict=True))
    return [statistics.median(times) for times in zip(*scaled, strict=True)]


def race(
    work: Workload, contestants: Mapping[str, Contestant], rounds: int = ROUNDS, patience: float = PATIENCE
) -> dict[str, float]:
    """Each one's median. With more than one round, an extra first one warms up."""
    with contextlib.ExitStack() as stack:
        field = [[stack.enter_context(_start(each, work)) for _ in range(each.copies)] for each in contestants.values()]
        for copies in field if rounds > 1 else []:
            _ask(copies)
        runs: list[list[float]] = []
        end = time.monotonic() + patience
        while len(runs) < rounds and (len(runs) < FEWEST_ROUNDS or time.monotonic() < end):
            runs.append([_ask(copies) for copies in field])
    return dict(zip(contestants, _medians(runs), strict=True))
