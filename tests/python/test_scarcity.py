"""With little memory or stack, a call answers or raises MemoryError. It never ends the process."""

import re
import resource
import threading

import numpy as np
import phenomxhm
import pytest
from support import elsewhere

BINARY = dict(m2=20.0, distance=500.0)
SEEN = dict(f_plus=[1.0], f_cross=[0.0], time=[0.0])
TILTED = dict(chi1x=0.4, chi2y=0.3, approximant="IMRPhenomXPHM", prec_version=320)


def network(seconds):
    bins = 64 * seconds + 1
    return phenomxhm.Network([phenomxhm.Detector(np.ones(bins), np.ones(bins), 30, 32)], 1 / seconds, 30, 32)


def in_use(field):
    with open("/proc/self/status") as status:
        return 1024 * int(re.search(rf"{field}:\s*(\d+)", status.read())[1])


def with_less_and_less_memory(name):
    short, long, refused = network(4), network(1024), np.full(1_000_000, -1.0)
    window = short.window(1 / 4096, 4096)
    call = {
        "many binaries": lambda: short.batch(m1=refused, **BINARY, **SEEN, strict=False, threads=2),
        "many delays": lambda: short.batch(m1=np.full(2000, 30.0), **BINARY, **SEEN, window=window),
        "a prime length": lambda: long.window(1024 / 4194301, 800),
        "many waveforms": lambda: phenomxhm.batch(m1=refused, **BINARY, frequencies=[30.0], strict=False),
        "many turns": lambda: phenomxhm.polarizations(m1=0.01, m2=0.01, distance=1, **TILTED, frequencies=[20, 30]),
    }[name]
    outcomes = []
    for megabytes in 2, 10, 40, 100, 150, 250, 2000:
        resource.setrlimit(resource.RLIMIT_AS, (in_use("VmSize") + (megabytes << 20), resource.RLIM_INFINITY))
        try:
            outcomes.append(call() is not None)
        except MemoryError:
            outcomes.append(False)
        resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
    return outcomes


@pytest.mark.parametrize("name", ["many binaries", "many delays", "a prime length", "many waveforms", "many turns"])
def test_a_lack_of_memory_is_a_memory_error(name):
    outcomes = elsewhere(with_less_and_less_memory, name, env={}).value
    assert not outcomes[0] and outcomes[-1]


def on_a_small_stack():
    grid, found = dict(m1=40.0, **BINARY, f_min=20.0), []

    def calls():
        tuned = [TILTED | dict(approximant=f"IMRPhenom{name}", prec_version=None) for name in ("XO4a", "XPNR")]
        for model in (
            {},
            TILTED,
            TILTED | dict(prec_version=223),
            TILTED | dict(approximant="IMRPhenomXP_NRTidalv3"),
            *tuned,
        ):
            found.append(phenomxhm.polarizations(**grid, **model, delta_f=0.25))
            found.append(phenomxhm.polarizations(**grid, **model, delta_f=0.25, threshold=0, prec_threshold=0))
            found.append(phenomxhm.modes(**grid, **model, delta_f=0.25))
            found.append(phenomxhm.strain(**grid, **model, delta_t=1 / 1024))
            found.append(network(4).products(m1=40.0, **BINARY, **model, **SEEN))
            found.append(network(4).fisher(["m1"], m1=40.0, **BINARY, **model, **SEEN))
        # Its held angles make a spike, so that it is prepared twice.
        flipping = TILTED | dict(
            m1=69.0, m2=7.9, distance=500.0, chi1=-0.79, chi2=0.4, chi1x=0.009, chi2x=-0.29, chi2y=0
        )
        held, plain = (phenomxhm.polarizations(**flipping, f_min=20, delta_f=0.5, prec_threshold=t) for t in (1e-3, 0))
        assert np.array_equal(held, plain)
        detector = phenomxhm.Detector(np.ones(2049), np.ones(2049), 20, 1024)
        found.append(phenomxhm.Network([detector], 0.5, 20, 1024).products(**flipping, **SEEN))
        for f_min in np.arange(20, 30, 0.5):
            found.append(phenomxhm.strain(**flipping, f_min=f_min, f_ref=20, delta_t=1 / 2048))

    threading.stack_size(128 << 10)
    (thread := threading.Thread(target=calls)).start()
    thread.join()
    return len(found)


def test_128_kb_of_stack_are_enough():
    assert elsewhere(on_a_small_stack, env={}).value == 57


def test_spin_taylor_errors_quote_the_callers_frequency():
    for function, sampling in (phenomxhm.polarizations, dict(delta_f=0.25)), (phenomxhm.strain, dict(delta_t=0.01)):
        with pytest.raises(ValueError, match="f_min = 1.0: is too low"):
            function(m1=300, **BINARY, **TILTED, f_min=1, **sampling)


def test_a_calibration_that_is_a_number():
    for calibration in 1.0, [1.0]:
        with pytest.raises(ValueError, match="calibration: must"):
            network(4).products(m1=40.0, **BINARY, **SEEN, calibration=calibration)


def test_the_axis_needs_no_distance():
    assert phenomxhm.frequencies(m1=30, m2=20, f_min=20, f_max=500, delta_f=0.5).size == 1025
