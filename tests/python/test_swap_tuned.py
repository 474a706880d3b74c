"""IMRPhenomXO4a and IMRPhenomXPNR through the swap and in the likelihood, in each LALSuite that has them."""

from math import nan

import numpy as np
import phenomxhm
import pytest
from lal_calls import DISPATCHERS, assert_agreement, call, call_each
from support import ROOT, SPIN_TAYLOR_99, SWAPPED, elsewhere, error
from test_swap_hand_over import ALLOWED
from test_swap_precession import assert_served, tilted

MODELS = "IMRPhenomXO4a", "IMRPhenomXPNR"
ENTRY_POINTS = "XPHM", "XPHMFrequencySequence", "XPHMOneMode", "XPHMFrequencySequenceOneMode", "XPHMModes"
SWITCHES = dict(PNRUseTunedAngles=1, PNRUseTunedCoprec=1, AntisymmetricWaveform=1, PhenomXHMReleaseVersion=122019)
XPNR = SWITCHES | dict(PrecVersion=330, FinalSpinMod=7)
# 7.26.15 has the older asymmetry, and 7.24 an older model.
OLDER, OLDEST = ({"PYTHONPATH": ROOT / "build" / name} for name in ("older-lalsuite", "lalsuite-7.24"))


def for_both(changes, names=DISPATCHERS):
    return [(name, change | dict(approximant=model)) for model in MODELS for name, change in tilted(changes, names)]


def test_every_route():
    keys = [{"AntisymmetricWaveform": 0}, {"PhenomXHMReleaseVersion": 122022, "FinalSpinMod": 6}, {"PrecVersion": 223}]
    changes = [{}, dict(f_ref=0.0), dict(m1=15.0, m2=40.0), dict(s1x=0.0, s1y=0.0, s2x=0.0, s2y=0.0)]
    lost_bin = dict(delta_f=0.3, f_max=138.4, keys={"ThresholdMband": 0.0})
    cases = for_both(changes + [dict(keys=each) for each in keys]) + for_both([lost_bin], ["ChooseFDWaveform"])
    below_cut_off = dict(frequencies=tuple(np.geomspace(20, 1000, 40).tolist()))
    cases += tilted([dict(keys=SWITCHES), dict(keys=XPNR)], ENTRY_POINTS)
    cases += tilted([dict(keys=each | dict(dchi3=0.1, nongr_dc2=0.05)) for each in (SWITCHES, XPNR)], ["XPHM"])
    assert_served(
        [(name, change | below_cut_off if "Sequence" in name else change) for name, change in cases], SPIN_TAYLOR_99
    )


def test_without_a_mode_array_each_degree_has_its_own_integration():
    assert_served(for_both([dict(modes=None)], ["ChooseFDModes", "ChooseFDWaveform"]), 1e-4)
    assert_served(tilted([dict(modes=None, keys=XPNR, l=2, m=1)], ["XPHMOneMode"]), SPIN_TAYLOR_99)


def test_bad_input_gets_lals_error():
    changes = [dict(f_ref=15.0), dict(f_ref=1050.0), dict(m1=0.0), dict(s1x=0.95), dict(distance=-1.0), dict(f_ref=nan)]
    cases = for_both(changes, ["ChooseFDWaveform"]) + for_both(changes[:1], ["ChooseFDWaveformSequence", "FD"])
    cases += for_both([dict(keys=dict(dchi3=0.1))], ["ChooseFDWaveform", "FD"])
    ours, theirs = elsewhere(call_each, cases), call_each(cases)
    assert all(isinstance(result, str) for result in theirs)
    assert_agreement(cases, ours.value, theirs)


def test_where_lal_crashes_or_diverges():
    heavy = dict(m1=125.0, m2=125.0, modes=[(2, 2), (2, -2)], f_min=20.0, f_ref=20.0, delta_f=1.0)
    unsorted = for_both([dict(frequencies=(20.0, 90.0, 30.0, 100.0))], ["ChooseFDWaveformSequence"])
    ours = elsewhere(call_each, for_both([heavy], ["ChooseFDWaveform"]) + unsorted, env=ALLOWED)
    assert all(np.isfinite(samples).all() and samples.any() for result in ours.value[:2] for _, samples in result)
    assert all(text.endswith("Invalid argument") for text in ours.value[2:]) and ours.handed_over == 0


def test_what_we_lack_is_lals_bit_for_bit():
    keys = [{"PNRUseTunedCoprec": 0}, {"PrecVersion": 102}, {"Convention": 0}, {"PNRInterpTolerance": 0.001}]
    keys += [{"MU1l3m3": 0.1}, {"AntisymmetricWaveform": 2}, {"PrecVersion": 330, "FinalSpinMod": 4}]
    cases = for_both([dict(keys=each) for each in keys], ["ChooseFDWaveform"])
    cases += tilted([dict(keys=SWITCHES | {"PhenomXHMReleaseVersion": 122022})], ["XPHM"])
    cases += tilted([dict(keys=SWITCHES)], ["XPGenerateFD"])
    ours = elsewhere(call_each, cases, env=ALLOWED)
    assert_agreement(cases, ours.value, call_each(cases), mark=0)
    assert (ours.served, ours.handed_over) == (0, len(cases))


def test_the_older_asymmetry_is_served_where_lal_has_it():
    changes = [
        {},
        dict(f_ref=0.0),
        dict(f_ref=150.0),
        dict(m1=170.0, m2=120.0, f_ref=20.1),
        dict(s1x=5e-7, s1y=0.0, s2x=0.0, s2y=0.0),
    ]
    cases = for_both(changes[:2]) + for_both(changes[2:], ["ChooseFDWaveform"])
    ours, theirs = (elsewhere(call_each, cases, env=env) for env in (SWAPPED | OLDER, OLDER))
    assert_agreement(cases, ours.value, theirs.value, SPIN_TAYLOR_99)
    assert ours.served >= len(cases) and ours.handed_over == 0

    binary = dict(m1=40, m2=15, chi1=0.4, chi2=-0.3, chi1x=0.3, chi1y=-0.2, chi2x=-0.1, chi2y=0.5, distance=500)
    binary |= dict(inclination=1, phi_ref=0.7, f_ref=25, f_min=20.1, f_max=1024, delta_f=0.5, approximant=MODELS[0])
    binary |= dict(modes=cases[0][1]["modes"])
    older, newest = (phenomxhm.polarizations(**binary, **form).plus for form in (dict(asymmetry_phase=7), {}))
    assert error(older, theirs.value[0][0][1]) < 1e-5 < 1e-2 < error(older, newest)
    assert error(newest, call(cases[0][0], **cases[0][1])[0][1]) < 1e-5


def test_a_still_older_model_is_handed_over():
    cases = for_both([{}], ["ChooseFDWaveform", "ChooseFDWaveformSequence"])[:2]
    ours, theirs = (elsewhere(call_each, cases, env=env) for env in (ALLOWED | OLDEST, OLDEST))
    assert_agreement(cases, ours.value, theirs.value, mark=0)
    assert (ours.served, ours.handed_over) == (0, 2) and ours.stderr.count("IMRPhenomXO4a is left to") == 1


def likelihood_beside_bilbys(approximant):
    from analyses import Analysis
    from test_likelihood import Ours, Stock

    analysis = Analysis(approximant)
    ours, stock = analysis.likelihood(Ours), analysis.likelihood(Stock)
    points = analysis.points(5, 3e-3)
    return max(abs(ours.log_likelihood(dict(p)) - stock.log_likelihood(dict(p))) for p in points), ours.notices


@pytest.mark.parametrize(("env", "approximant", "is_ours"), [(OLDER, MODELS[1], True), (OLDEST, MODELS[0], False)])
def test_the_likelihood_follows_its_lal(env, approximant, is_ours):
    difference, notices = elsewhere(likelihood_beside_bilbys, approximant, env=env).value
    assert difference < 0.01 and (notices == []) == is_ours
