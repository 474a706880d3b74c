"""The swap finds the caller's LAL wherever it is, and is harmless where there is none."""

import ctypes
import multiprocessing
import resource
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from lal_calls import assert_agreement, call, call_each
from support import COMMAND, LALSIMULATION, SWAP, SWAPPED, counts, elsewhere, run

# Without Python's lalsimulation, whose copy of LAL would otherwise be found.
DURATION = """
import ctypes as c, sys
if sys.argv[1]:
    c.CDLL(sys.argv[1])
function = c.CDLL(None).XLALSimIMRPhenomXASDuration
function.restype, function.argtypes = c.c_double, [c.c_double] * 5
print(round(function(40 * 1.988409870698051e30, 15 * 1.988409870698051e30, 0.4, -0.3, 20.1), 9))
"""


def test_harmless_without_lal():
    done = run("sh", "-c", "ls /proc/self/task | wc -l", env=SWAPPED)
    assert (done.stdout, done.stderr) == ("1\n", "")


def test_a_call_without_lal_fails_with_a_message():
    done = run(sys.executable, "-c", DURATION, "", env=SWAPPED)
    assert done.stdout == "-1.0\n" and "LAL is not loaded" in done.stderr


def test_called_from_ctypes():
    done = run(sys.executable, "-c", DURATION, LALSIMULATION, env=SWAPPED)
    assert done.stdout == "1.306517332\n" and counts(done.stderr) == (1, 0)


def in_the_second_copy(key):
    """ChooseFDWaveform of the shared library, while Python's module has its own."""
    library, pointer = ctypes.CDLL(str(LALSIMULATION)), ctypes.c_void_p
    library.XLALCreateDict.restype = pointer
    settings, outputs = pointer(library.XLALCreateDict()), (pointer(), pointer())
    library.XLALDictInsertREAL8Value(settings, key, ctypes.c_double(0.1))
    numbers = map(ctypes.c_double, [8e31, 3e31, 0, 0, 0.4, 0, 0, 0, 1e25, 1, 0, 0, 0, 0, 1, 20, 512, 20])
    assert library.XLALSimInspiralChooseFDWaveform(*map(ctypes.byref, outputs), *numbers, settings, 97) == 0
    sequence = pointer.from_address(outputs[0].value + 120).value
    samples = (ctypes.c_double * 1026).from_address(pointer.from_address(sequence + 8).value)
    return [((), np.array(samples))]


def in_both_copies(key):
    return [call("ChooseFDWaveform", keys={key: 0.1}), in_the_second_copy(key.encode())] * 2


def test_two_copies_of_lalsimulation_in_one_process():
    served = elsewhere(in_both_copies, "f_ecc")
    assert_agreement(range(4), served.value, in_both_copies("f_ecc"))
    handed = elsewhere(in_both_copies, "MU1l3m3", env=SWAPPED | {"PHENOMXHM_FALLBACK": "allow"})
    assert_agreement(range(4), handed.value, in_both_copies("MU1l3m3"), mark=0)
    assert (served.served, handed.served, handed.handed_over) == (2, 0, 2)


MIXED = [("ChooseFDWaveform", dict(keys={"MU1l3m3": 0.1 * (i % 2)})) for i in range(20)]


def in_threads_and_forks():
    with ThreadPoolExecutor(4) as threads:
        results = list(threads.map(call_each, [MIXED] * 4))
    with multiprocessing.get_context("fork").Pool(2) as processes:
        return results + processes.map(call_each, [MIXED] * 2)


def test_served_and_handed_over_calls_in_threads_and_forks():
    ours = elsewhere(in_threads_and_forks, env=SWAPPED | {"PHENOMXHM_FALLBACK": "allow"})
    assert (ours.served, ours.handed_over) == (40, 40)
    assert_agreement(MIXED, ours.value[0], call_each(MIXED))
    for results in ours.value[1:]:
        assert_agreement(MIXED, results, ours.value[0], mark=0)


def under_a_memory_cap():
    with open("/proc/self/statm") as file:
        cap = int(file.read().split()[0]) * resource.getpagesize() + (100 << 20)
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    names = "XHM", "XHM2", "XHMModes", "XASGenerateFD", "ChooseFDWaveform"
    return [call(name, delta_f=2.0**-k) for name in names for k in (13, 18)] + [call("XHM", delta_f=2.0**-12)]


def test_running_out_of_memory_is_an_error():
    assert all(text.endswith("Memory allocation error") for text in elsewhere(under_a_memory_cap).value)


def test_run_keeps_the_preload_the_status_and_the_signals():
    done = run(
        COMMAND,
        "run",
        "--",
        "sh",
        "-c",
        "echo $LD_PRELOAD $0; exit 7",
        "a 'b'",
        env={"LD_PRELOAD": "libm.so.6"},
        check=False,
    )
    assert (done.returncode, done.stdout) == (7, f"{SWAP}:libm.so.6 a 'b'\n")
    assert run(COMMAND, "run", "sh", "-c", "kill -TERM $$", check=False).returncode == -signal.SIGTERM
    for trap in "", "trap '' PIPE INT;":
        plain, ours = (
            run(
                "sh",
                "-c",
                f'{trap} exec "$@" grep -E "Sig(Ign|Blk)" /proc/self/status',
                "sh",
                *wrapper,
            ).stdout
            for wrapper in ([], [COMMAND, "run", "--"])
        )
        assert ours == plain
    missing = run(COMMAND, "run", "--", "no-such-program", check=False)
    assert missing.returncode == 127 and "no-such-program" in missing.stderr
