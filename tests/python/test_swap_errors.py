"""Bad input: LAL's own error where it has a clean one, and a clean one where it has none."""

from math import inf, nan

import lal
import numpy as np
from lal_calls import ARGUMENTS, ENTRY_POINTS, assert_agreement, call, call_each, cases_for
from support import ALL_MODES, elsewhere, error

DIRECT = [*ENTRY_POINTS, "ChooseFDWaveform", "ChooseFDWaveformSequence", "ChooseFDModes"]
GRIDS = [name for name in DIRECT if "delta_f" in ARGUMENTS[name]]
TIME = ["FD", "ChooseTDWaveform", "TD"]
XAS = dict(approximant="IMRPhenomXAS")
DOMAIN, INVALID, MEMORY = "Input domain error", "Invalid argument", "Memory allocation error"


def test_errors_are_lals_to_the_letter():
    changes = [
        dict(m1=0.0), dict(m2=-1.0), dict(chi1=1.0001), dict(chi2=-1.5), dict(distance=-1.0), dict(f_ref=-1.0),
        dict(f_min=0.0), dict(f_min=-5.0), dict(f_max=-1.0), dict(delta_f=0.0), dict(delta_f=-1.0),
    ]  # fmt: skip
    cases = cases_for(changes, DIRECT) + cases_for([XAS | change for change in changes], DIRECT)
    cases += cases_for([dict(m2=0.03, distance=1.0)], DIRECT)
    cases += cases_for([dict(f_min=1030.0), dict(f_min=1500.0, f_max=0.0)], GRIDS)
    cases += cases_for(each("distance", 0.0, nan), ["XHM", "XHMFrequencySequence", "ChooseFDWaveform"])
    cases += cases_for([dict(keys={"ThresholdMband": -1.0})], ["XHM", "XHMModes", "XHMMultiBandOneMode"])
    cases += cases_for([dict(modes=[(2, 2), (5, 5)])], ["XHM", "XHM2", "XHMModes", "ChooseFDWaveform"])
    cases += cases_for([dict(modes=[(3, 3)]), dict(l=3, m=1)], ["XHMGenerateFDOneMode", "XHMAmplitude"])
    unsupported = [
        dict(s1x=0.1),
        *(dict(keys={k: v}) for k, v in [("lambda1", 5.0), ("spinO", 4), ("axis", 1)]),
    ]
    cases += cases_for(unsupported, DIRECT[-3:])
    theirs = call_each(cases)
    assert all(isinstance(result, str) for result in theirs)
    assert_agreement(cases, elsewhere(call_each, cases).value, theirs)


def each(name, *values):
    return [{name: value} for value in values]


# On these LAL crashes, hangs, or returns NaN or nothing without a word.
NUMBERS = [
    *each("m1", nan, inf), *each("chi1", nan), *each("chi2", inf), *each("phi_ref", nan, inf),
    *each("f_ref", nan, inf), *each("distance", inf), *each("f_min", nan, inf),
    *each("f_max", nan, inf), *each("delta_f", nan, inf, 5000.0), *each("node", nan),
    dict(f_min=1024.3, f_max=1024.2 - 0.25),
    *each("frequencies", (), (20.0, -1.0, 30.0), (20.0, nan), (20.0, inf)),
]  # fmt: skip
SUMS = ["XHM", "XHM2", "XHMFrequencySequence", "ChooseFDWaveform", "ChooseFDWaveformSequence"]
MULTIBANDED = ["XHM", "XHMModes", "XHMMultiBandOneMode", "ChooseFDWaveform"]
DEFECTS = {
    DOMAIN: cases_for(NUMBERS + [XAS | change for change in NUMBERS], DIRECT[:-1])
    + cases_for(each("distance", 0.0, nan), [*GRIDS, "XASFrequencySequence", "XHMPhase"])
    + cases_for([dict(frequencies=(0.0, 20.0), f_ref=0.0)], DIRECT)
    + cases_for([dict(inclination=nan), XAS | dict(inclination=inf)], SUMS)
    + cases_for([dict(l=3, m=1), dict(l=5, m=5), dict(l=4, m=3, modes=[(4, 3)])], ENTRY_POINTS)
    + cases_for([dict(l=2, m=m, chi1=2.0) for m in (2, -2)], ENTRY_POINTS),
    MEMORY: cases_for([*each("delta_f", 1e-7, 1e-12), dict(f_max=1e12)], GRIDS),
    INVALID: cases_for([dict(modes=[])], [*SUMS, "XHMModes", *TIME])
    + cases_for(each("modes", [(2, 2), (3, 1)], [(2, 2), (5, 5)], [(2, 0)]), SUMS[2::2])
    + cases_for(
        each("keys", {"ThresholdMband": inf}, {"AmpInterpol": -1}, {"AmpInterpol": 1.0}),
        MULTIBANDED,
    )
    + cases_for(each("keys", *({"PhenomXHMReleaseVersion": v} for v in (7, 122022.0))), SUMS + MULTIBANDED),
}


def test_what_breaks_lal_is_a_clean_error():
    for expected, cases in DEFECTS.items():
        results = elsewhere(call_each, cases).value
        faults = [
            (case, result if isinstance(result, str) else "success")
            for case, result in zip(cases, results, strict=True)
            if not (isinstance(result, str) and result.endswith(expected))
        ]
        assert not faults, "\n".join(map(str, faults[:40]))


def test_the_message_names_the_argument():
    assert "chi2 = -1.5: must be" in elsewhere(call_each, [("ChooseFDWaveform", dict(chi2=-1.5))]).stderr


def samples(result):
    return np.array([part[1] for part in result])


def test_what_lal_gets_wrong_has_the_sensible_result():
    exact, shuffled = {"ThresholdMband": 0.0}, (300.0, 25.0, 900.0, 60.0)
    one_sign = dict(modes=[(2, 2), (3, 3)], keys=exact)
    cases = [
        ("ChooseFDWaveform", dict(f_min=0.1)),
        ("XHMFrequencySequence", dict(frequencies=shuffled)),
        ("XASFrequencySequence", dict(frequencies=shuffled)),
        ("XHM", one_sign),
        ("XHM", dict(keys={"ThresholdMband": 1e-20})),
        ("XHMMultiBandOneMode", dict(l=3, m=-2)),
        ("XHM", dict(f_min=100.0, f_max=101.0, keys={"AmpInterpol": 3})),
    ]
    low, unsorted, dominant, signed, tiny, mixed, narrow = map(samples, elsewhere(call_each, cases).value)
    assert not low[:, 0].any() and error(low[:, 1:], samples(call(*cases[0][:1], f_min=0.1))[:, 1:]) < ALL_MODES
    for ours, name in (unsorted, "XHMFrequencySequence"), (dominant, "XASFrequencySequence"):
        assert error(ours[:, np.argsort(shuffled)], samples(call(name, frequencies=sorted(shuffled)))) < ALL_MODES
    assert error(signed, samples(call("XHM2", **one_sign))) < ALL_MODES
    assert error(tiny, samples(call("XHM2"))) < ALL_MODES
    assert error(mixed, samples(call("XHMMultiBandOneModeMixing"))) < ALL_MODES
    assert error(narrow[:, :403], samples(call("XHM2", f_min=100.0, f_max=101.0))[:, :403]) < ALL_MODES


def wrong_modes():
    import lalsimulation as sim

    bodies, sequence = (40 * lal.MSUN_SI, 15 * lal.MSUN_SI, 0.4, -0.3), lal.CreateREAL8Sequence(1)
    sequence.data[0] = 100.0
    on_grid = 1e25, 20.0, 512.0, 0.25, 0.0, 20.0, None
    h = sim.SimIMRPhenomXHMMultiBandOneModeMixing(None, *bodies, 3, -3, *on_grid)
    same = np.array_equal(h.data.data, sim.SimIMRPhenomXHMMultiBandOneMode(*bodies, 3, -3, *on_grid).data.data)
    try:
        sim.SimIMRPhenomXHM_SpheroidalPhase(sequence, 2, 2, *bodies, 1e25, 0.0, 20.0, None)
    except RuntimeError as failure:
        return same, str(failure)


def test_functions_for_the_mixed_mode_with_another():
    same, message = elsewhere(wrong_modes).value
    assert same and message.endswith(DOMAIN)
