"""IMRPhenomXPHM and IMRPhenomXP through the swap: results, errors, and what stays LAL's."""

from math import inf, nan

from lal_calls import DISPATCHERS, PRECESSING, TILTED, assert_agreement, call_each, cases_for
from support import MSA_UNMIXED_99, SPIN_TAYLOR_99, SWAPPED, elsewhere
from test_swap_hand_over import ALLOWED, KEYS, keys_of_the_setters

ROUTES = [*PRECESSING, *DISPATCHERS]
UNMIXED_MODES = [(2, 2), (2, -2), (2, 1), (3, 3), (4, 4)]
PRODUCTION = {"PrecVersion": 320, "FinalSpinMod": 2, "PhenomXHMReleaseVersion": 122022}


def tilted(changes, names=ROUTES):
    """For IMRPhenomXPHM without (3,2), unless a change says otherwise."""
    base = TILTED | dict(approximant="IMRPhenomXPHM", modes=UNMIXED_MODES, delta_f=0.5)
    return [(name, base | change) for name, change in cases_for(changes, names)]


def assert_served(cases, mark=MSA_UNMIXED_99):
    ours = elsewhere(call_each, cases)
    assert_agreement(cases, ours.value, call_each(cases), mark)
    assert ours.handed_over == 0 and ours.served > 0


def test_every_route_and_setting():
    settings = [
        {}, {"PrecVersion": 102}, {"PrecVersion": 104, "ExpansionOrder": 9}, {"PrecVersion": 224}, {"Convention": 0},
        {"Convention": 7}, {"FinalSpinMod": 2}, {"ExpansionOrder": -1}, {"ThresholdMband": 0.0},
        {"PrecThresholdMband": 0.0}, {"PrecThresholdMband": 1e-2, "AmpInterpol": 3},
        {"PhenomXHMReleaseVersion": 122019, "MBandPrecVersion": 2, "TransPrecessionMethod": 0},
    ]  # fmt: skip
    changes = [dict(keys=keys) for keys in settings]
    changes += [dict(approximant="IMRPhenomXP"), dict(f_ref=0.0), dict(node=0.4), dict(m1=15.0, m2=40.0)]
    changes += [dict(m1=15.0), dict(m1=450.0, m2=90.0, f_min=5.0), dict(f_max=0.0, delta_f=0.3, f_min=20.1)]
    changes += [dict(l=2, m=0), dict(l=4, m=1), dict(frequencies=(20.0, 400.0, 30.0, 100.0))]
    cases = [case for case in tilted(changes) if not (case[0] == "FD" and case[1].get("f_max") == 0)]
    assert_served(cases)


def test_all_modes():
    assert_served(tilted([dict(modes=None)]), mark=1e-4)


def test_spin_taylor_angles_on_every_route():
    settings = [PRODUCTION, {"PrecVersion": 310}, {"PrecVersion": 321, "SpinTaylorCoarseFactor": 5}]
    changes = [dict(keys=keys) for keys in settings] + [dict(keys=PRODUCTION, modes=None, l=2, m=m) for m in (0, -2)]
    cases = tilted([*changes, dict(keys=PRODUCTION, modes=None, approximant="IMRPhenomXP")])
    # With a mode array, IMRPhenomXP is handed over.
    cases = [
        (name, change | dict(modes=None) if "XP" in name and "XPHM" not in name else change) for name, change in cases
    ]
    assert_served(cases, SPIN_TAYLOR_99)


def test_spin_taylor_modes_fall_back_as_lals_do():
    """Without a mode array, LAL decides for each degree."""
    heavy = dict(keys=PRODUCTION, modes=None, f_min=20.0, f_ref=20.0, delta_f=0.25, f_max=256.0)
    changes = [heavy | dict(m1=0.7 * total, m2=0.3 * total, l=2, m=2) for total in (160.0, 200.0, 250.0)]
    assert_served(
        [(name, TILTED | change) for change in changes for name in ("XPHMOneMode", "XPHMModes")], SPIN_TAYLOR_99
    )


def assert_refused_as_in_lal(cases):
    ours, theirs = elsewhere(call_each, cases, env=ALLOWED), call_each(cases)
    assert all(isinstance(result, str) for result in theirs) and ours.handed_over == 0
    assert_agreement(cases, ours.value, theirs)


def test_spin_taylor_refusals():
    heavy = dict(m1=300.0, m2=200.0)
    changes = [dict(f_ref=5.0), heavy | dict(f_min=1.0, f_ref=1.0, delta_f=0.25)]
    changes += [dict(delta_f=8.0), heavy | dict(frequencies=(0.9, 20.0, 30.0)), dict(frequencies=(20.0, -5.0, 30.0))]
    changes = [change | dict(keys=PRODUCTION) for change in changes]
    cases = tilted([*changes, dict(keys=PRODUCTION | {"SpinTaylorCoarseFactor": 0})])
    cases = [(name, change | dict(modes=None)) for name, change in cases]
    assert_refused_as_in_lal([case for case in cases if case[0] != "XPFrequencySequence" or "m1" in case[1]])


def test_the_spin_taylor_defaults_may_be_spelled_out():
    keys = [{"phaseO": 7}, {"SpinTaylorVersion": "SpinTaylorT4"}, {"spinO": 6, "tideO": 12}]
    cases = tilted([dict(keys=PRODUCTION | each) for each in keys], ["XPHM", "XPHMFrequencySequence"])
    assert_served(cases + tilted([dict(keys=PRODUCTION | keys[0] | keys[1])], DISPATCHERS), SPIN_TAYLOR_99)


def test_negative_frequencies_and_conditioned_calls_get_lals_error():
    negative = [dict(frequencies=each) for each in [(20.0, -5.0, 30.0), (20.0, 30.0, -5.0)]]
    cases = cases_for(negative, ["XHMFrequencySequence", "XASFrequencySequence", "ChooseFDWaveformSequence"])
    cases += cases_for(negative[1:], ["XHMFrequencySequenceOneMode"])
    cases += tilted([*negative, dict(frequencies=(-5.0, 20.0, 30.0))], ["XPHMFrequencySequenceOneMode"])
    changes = [dict(m1=0.0), dict(m2=-1.0), dict(distance=0.0), dict(f_ref=-1.0), dict(delta_f=-1.0), dict(f_max=-1.0)]
    assert_refused_as_in_lal(cases + tilted(changes, ["FD", "ChooseTDWaveform", "TD"]))


def test_the_dominant_mode_alone_has_no_release():
    keys = {"PhenomXHMReleaseVersion": 5}
    stars = dict(m1=4.0, m2=3.0, f_min=60.0, keys=keys | {"lambda1": 50.0})
    cases = [("ChooseFDWaveform", stars | dict(approximant=f"IMRPhenom{name}_NRTidalv3")) for name in ("XAS", "XP")]
    assert_served(cases + [(name, dict(keys=keys, modes=[(2, 2), (2, -2)])) for name in ("XHM", "XPHM")])


def test_the_lost_top_bin():
    changes = [
        dict(f_max=461 * 0.3 + 0.01, delta_f=0.3, keys={"ThresholdMband": 0.0, "PrecThresholdMband": each})
        for each in (0.0, 1e-3)
    ]
    assert_served(tilted(changes, PRECESSING))


def test_the_two_mode_arrays():
    changes = [dict(modes=modes) for modes in ([], [(2, -2)], [(2, 2)], [(3, 3), (2, -1), (4, 4)], [(5, 5)], [(3, 1)])]
    cases = tilted(changes, [*PRECESSING, "ChooseFDWaveform"])
    for frame in [(2, 0), (2, -1)], [(3, 1)], [(5, 1)], [(5, -1)]:
        cases += [(name, change | dict(frame=frame)) for name, change in tilted([dict(modes=[(2, 2)])], ["XPHMModes"])]
    assert_served(cases)


def test_bad_input_gets_lals_error():
    changes = [dict(m1=0.0), dict(m2=-1.0), dict(m1=1e5), dict(m1=inf), dict(s1x=0.95), dict(s1x=nan), dict(chi1=1.5)]
    changes += [dict(distance=-1.0), dict(f_ref=-1.0), dict(f_min=0.0), dict(f_max=-1.0), dict(delta_f=-1.0)]
    changes += [dict(f_min=500.0, f_max=100.0), dict(f_min=5000.0, f_max=9000.0), dict(l=5), dict(l=1, m=1)]
    changes += [dict(keys={name: value}) for name, value in [("Convention", 2), ("ExpansionOrder", 7)]]
    failing = dict(m1=36.0, m2=24.0, s1x=0.1, s1y=0.2, chi1=-0.4, s2x=-0.3, s2y=0.4, chi2=0.1, f_ref=20.0)
    cases = tilted(
        [*changes, failing | dict(keys={"PrecVersion": 222})], [*PRECESSING, "ChooseFDWaveform", "ChooseFDModes"]
    )
    changes = [dict(distance=0.0), dict(m1=nan), dict(f_ref=nan), dict(f_min=100.0, f_max=100.0)]
    changes += [dict(frequencies=each) for each in [(20.0,), (30.0, 20.0), (3000.0, 4000.0)]]
    cases += tilted(changes, [name for name in PRECESSING if "XPHM" in name])
    cases += tilted([dict(frequencies=(20.0, -5.0, 30.0))], PRECESSING)
    theirs = call_each(cases)
    assert all(isinstance(result, str) for result in theirs)
    assert_agreement(cases, elsewhere(call_each, cases).value, theirs)


def test_lals_hangs_and_silent_nans_are_errors():
    keys = [{"PrecThresholdMband": each} for each in (-1.0, nan, 0)] + [{"FinalSpinMod": 9}, {"ExpansionOrder": 0}]
    changes = [dict(keys=each) for each in keys] + [dict(inclination=nan), dict(phi_ref=inf), dict(f_ref=inf)]
    cases = tilted(changes, ["XPHM", "ChooseFDWaveform"]) + tilted([dict(m1=nan), dict(delta_f=nan)], ["XPGenerateFD"])
    invalid, domain = (f"Internal function call failed: {text}" for text in ("Invalid argument", "Input domain error"))
    expected = [invalid.partition(": ")[2], invalid] * 3 + [domain.partition(": ")[2], *[domain] * 9]
    assert elsewhere(call_each, cases, env=ALLOWED).value == expected + [domain] * 2


def test_keys_that_we_ignore_change_nothing_in_lal():
    values = keys_of_the_setters()
    ignored = [
        name
        for name, role, _ in KEYS
        if role in ("INERT", "ARGUMENT", "DISPATCHER", "DISPATCHER_AND_SPIN_TAYLOR", "SPIN_TAYLOR_MODEL", "STAR")
        and name in values
    ]
    for name in "XPHM", "XPHMFrequencySequence", "XPGenerateFD":
        cases = [(name, TILTED | dict(keys={key: values[key]}, delta_f=4.0)) for key in ignored]
        assert_agreement(cases, call_each(cases), call_each([(name, TILTED | dict(delta_f=4.0))]) * len(cases), mark=0)


def test_keys_that_we_ignore_change_nothing_in_lals_spin_taylor_angles():
    values, base = keys_of_the_setters(), TILTED | dict(m1=90.0, delta_f=2.0, keys=PRODUCTION)
    ignored = [name for name, role, _ in KEYS if role in ("INERT", "ARGUMENT", "DISPATCHER") and name in values]
    cases = [("XPHM", base | dict(keys=PRODUCTION | {key: values[key]})) for key in ignored]
    assert_agreement(cases, call_each(cases), call_each([("XPHM", base)]) * len(cases), mark=0)


def test_what_we_lack_is_lals_bit_for_bit():
    values = keys_of_the_setters()
    keys = [{name: values[name]} for name, role, _ in KEYS if role == "PRECESSING_MODEL"]
    keys += [
        {"PrecVersion": 320, "phaseO": 6},
        {"PrecVersion": 320, "lscorr": 1},
        {"PrecVersion": 999},
        {"InsPhaseVersion": 105},
        {"FinalSpinMod": 5},
    ]
    cases = tilted([dict(keys=each, modes=None) for each in keys], ["XPHM", "ChooseFDWaveform"])
    ours = elsewhere(call_each, cases, env=ALLOWED)
    assert_agreement(cases, ours.value, call_each(cases), mark=0)
    # With UseModes, the dispatcher calls a function that we do not replace.
    assert (ours.served, ours.handed_over) == (0, len(cases) - 1)


def test_exact_turns_both_thresholds_off():
    ours = elsewhere(call_each, tilted([{}]), env=SWAPPED | {"PHENOMXHM_EXACT": 1})
    off = {"ThresholdMband": 0.0, "PrecThresholdMband": 0.0}
    cases = [(name, change | dict(keys=off)) for name, change in tilted([{}])]
    assert_agreement(cases, ours.value, elsewhere(call_each, cases).value, mark=0)
