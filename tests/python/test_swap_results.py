"""Served calls give LAL's results, metadata included."""

import gc

import lal
import lalsimulation as sim
import numpy as np
import pytest
from lal_calls import (
    ARGUMENTS,
    DISPATCHERS,
    ENTRY_POINTS,
    assert_agreement,
    call,
    call_each,
    cases_for,
    describe,
    make_dict,
)
from support import ALL_MODES, ROOT, SWAPPED, UNMIXED, elsewhere

XAS = dict(approximant="IMRPhenomXAS")
NO_MULTIBANDING = {"ThresholdMband": 0.0}
SUMS = ["XHM", "XHM2", "XHMFrequencySequence", "XHMModes", "ChooseFDWaveform", "ChooseFDModes"]
CUTOFF = 0.3 / (55 * lal.MTSUN_SI)

EVERY_FUNCTION = cases_for(
    [
        {},
        XAS,
        dict(f_ref=0.0),
        dict(m1=15.0, m2=40.0),
        dict(m1=450.0, m2=150.0, f_min=8.0, f_ref=10.0),
        dict(node=0.4),
        dict(node=0.4, **XAS),
        dict(h22=True),
        dict(keys={"PhenomXHMReleaseVersion": 122019}),
        dict(keys={"AmpInterpol": 3}),
        dict(keys={"ThresholdMband": 0.01}),
        dict(keys=NO_MULTIBANDING),
        *(dict(l=ell, m=m) for ell, m in [(2, 2), (2, -2), (2, 1), (3, 3), (4, -4)]),
    ]
) + cases_for([dict(modes=[(2, 2), (3, -2), (3, 2)]), dict(modes=[(3, 2), (1, 0)])], SUMS)

REAL_INPUTS = {
    "massive black holes": [
        dict(m1=0.8 * mass, m2=0.2 * mass, f_min=1e-4, f_ref=1e-4, f_max=0.0, delta_f=5 / mass)
        for mass in (1e6, 1e7, 5e7)
    ]
    + [dict(m1=8e7, m2=2e7, f_min=1e-4, f_ref=1e-4, f_max=1e-2, delta_f=1e-6)],
    "fine grid": [dict(delta_f=1 / 4096, f_min=5.0, f_max=40.0)],
    "band edges": [dict(f_max=f) for f in (0.0, 500.0, 512.1, 512.25, 3000.0)]
    + [dict(f_min=20.7, delta_f=0.1), dict(f_min=CUTOFF + 5, f_max=2048.0)]
    + [dict(f_min=CUTOFF - 5, f_max=2048.0, keys=NO_MULTIBANDING)],
    "angles": [dict(inclination=-40.0, phi_ref=100.0), dict(phi_ref=-31.0), dict(node=1000.0)],
    "equal masses": [dict(m1=15.0), dict(m1=15.0 - 1e-13), dict(m1=15.0 * (1 - 1e-6))],
    "extreme spins": [dict(chi1=a, chi2=b) for a in (1.0, -1.0) for b in (1.0, -1.0)],
    "negative zero": [dict(keys={"lambda1": -0.0, "lambda2": -0.0, "dchi0": -0.0})],
    "short sequences": [dict(frequencies=(30.0,)), dict(frequencies=(30.0, 30.0, 90.0))],
}


def check(cases, mark=ALL_MODES, extra=None):
    theirs = elsewhere(call_each, cases, env=extra).value if extra else call_each(cases)
    ours = elsewhere(call_each, cases, env=SWAPPED | (extra or {}))
    assert_agreement(cases, ours.value, theirs, mark)
    assert ours.handed_over == 0
    assert ours.served >= sum(not isinstance(result, str) for result in theirs) > 0.8 * len(cases)


def test_every_function():
    check(EVERY_FUNCTION)


def test_every_function_of_an_older_lalsuite():
    older = {"PYTHONPATH": ROOT / "build/older-lalsuite"}
    assert elsewhere(simulation_version, env=older).value != simulation_version()
    check(cases_for([{}, XAS, dict(keys={"PhenomXHMReleaseVersion": 122019})]), extra=older)


def simulation_version():
    return sim.__version__


def test_without_the_mixed_mode_to_the_tight_mark():
    unmixed = [dict(modes=[(2, 2), (2, -1), (3, 3), (3, -3), (4, -4)]), XAS]
    single = [name for name in ENTRY_POINTS if name not in SUMS and "Mixing" not in name]
    check(cases_for(unmixed, [*SUMS, "FD", "TD"]) + cases_for([{}], single), UNMIXED)


@pytest.mark.parametrize("kind", REAL_INPUTS)
def test_inputs_that_users_bring(kind):
    names = ["XHM", "XHM2", "XASGenerateFD", "ChooseFDWaveform", "ChooseFDWaveformSequence"]
    check(cases_for(REAL_INPUTS[kind], names))


def test_a_reference_frequency_far_above_the_signal():
    """A forecasting package's default f_ref, with the black holes of pulsar timing."""
    giants = dict(m1=5e9, m2=2.5e9, f_ref=50.0, frequencies=tuple(np.geomspace(1e-9, 1e-6, 40)))
    check(cases_for([giants | dict(modes=[(2, 2), (2, -2), (3, -3), (4, 4)]), giants | XAS], DISPATCHERS))


def test_zero_hertz_in_a_sequence():
    cases = cases_for([dict(frequencies=tuple(np.fft.rfftfreq(64, 1 / 1024)))])
    theirs = call_each(cases)
    for _, samples in (part for result in theirs for part in result):
        samples[0] = 0
    assert_agreement(cases, elsewhere(call_each, cases).value, theirs)


def test_exactly_symmetric_binary():
    symmetric = dict(m1=15.0, chi1=-0.3)
    check(cases_for([symmetric], set(ARGUMENTS) - {"XHMModes", "ChooseFDModes", "XHMMultiBandOneMode"}))
    # LAL gives a vanishing multibanded mode an epoch of 0.
    ((metadata, samples),) = elsewhere(call_each, [("XHMMultiBandOneMode", symmetric)]).value[0]
    assert metadata == call("XHMMultiBandOneMode")[0][0] and not samples.any()


def through_generators():
    results = []
    for approximant in sim.IMRPhenomXHM, sim.IMRPhenomXAS:
        for condition in 0, 1:
            keys = dict(
                total_mass=50 * lal.MSUN_SI, mass_ratio=0.4, spin1z=0.3, distance=1e25, inclination=1.0,
                deltaF=0.25, deltaT=1 / 2048, f22_start=20.0, f22_ref=20.0, f_max=1024.0, condition=condition,
            )  # fmt: skip
            generator = sim.SimInspiralChooseGenerator(approximant, None)
            sim.SimInspiralGeneratorAddStandardConditioning(generator)
            for generate in sim.SimInspiralGenerateFDWaveform, sim.SimInspiralGenerateTDWaveform:
                results.append(describe(generate(make_dict(keys), generator)))
    return results


def test_the_generator_interface():
    ours = elsewhere(through_generators)
    assert_agreement(range(8), ours.value, through_generators())
    assert ours.served == 8


def reuse_one_dict():
    keys = {"ThresholdMband": 0.01, "lambda1": 0.0, "PhenomXHMReleaseVersion": 122019}
    shared = make_dict(keys, [(2, 2), (2, -2), (3, -3), (3, 2), (3, -2)])
    rounds = [[call(name, dict=shared) for name in ARGUMENTS] for _ in range(5)]
    unchanged = lal.DictSize(shared) == 4 and lal.DictLookupREAL8Value(shared, "ThresholdMband") == 0.01
    return rounds, unchanged


def test_one_dict_over_many_calls():
    rounds, unchanged = elsewhere(reuse_one_dict).value
    assert unchanged
    assert_agreement(ARGUMENTS, rounds[0], reuse_one_dict()[0][0])
    assert_agreement(ARGUMENTS, rounds[-1], rounds[0], mark=0)


def leak_check():
    bad = [dict(chi1=2.0), dict(f_min=5000.0), dict(phi_ref=np.nan), dict(frequencies=(20.0, -1.0))]
    results = call_each(cases_for([{}]) + cases_for(bad, ENTRY_POINTS))
    gc.collect()
    lal.CheckMemoryLeaks()
    return len(results), lal.GetDebugLevel()


def test_clean_under_lals_memory_debugging():
    count, level = elsewhere(leak_check, env=SWAPPED | {"LAL_DEBUG_LEVEL": "memdbg"}).value
    assert count > 50 and level & lal.LALMEMDBGBIT
