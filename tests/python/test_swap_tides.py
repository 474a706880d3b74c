"""The NRTidal models and the deviations from general relativity through the swap."""

from math import inf, nan

import lal
import lalsimulation as sim
import numpy as np
from lal_calls import ALL_ARGUMENTS, TILTED, assert_agreement, call, call_each, cases_for, make_dict
from support import ALL_MODES, MSA_UNMIXED_99, ROOT, SPIN_TAYLOR_99, TIDES, elsewhere, error
from test_swap_hand_over import ALLOWED, FREQUENCY_DOMAIN, KEYS
from test_swap_precession import UNMIXED_MODES, assert_served

ROUTES = [*FREQUENCY_DOMAIN, "FD", "ChooseTDWaveform", "TD"]
LAMBDAS = {"lambda1": 400.0, "lambda2": 700.0}
STARS = dict(
    m1=1.5, m2=1.3, f_min=100.0, f_ref=120.0, f_max=2048.0, delta_t=1 / 4096, keys=LAMBDAS,
    frequencies=tuple(np.geomspace(100, 30000, 200)),
)  # fmt: skip
ALIGNED = [STARS | dict(approximant=f"IMRPhenomXAS_NRTidalv{version}") for version in (2, 3)]
PRECESSING = [STARS | TILTED | dict(approximant=f"IMRPhenomXP_NRTidalv{version}") for version in (2, 3)]
DOMINANT = [(2, 2), (2, -2)]


def varied(models, changes, names=ROUTES):
    return [
        (name, model | change | dict(keys=LAMBDAS | change.get("keys", {})))
        for model in models
        for name, change in cases_for(changes, names)
    ]


def test_every_route_and_setting():
    settings = [
        {}, {"dQuadMon1": 3.0, "dQuadMon2": -1.0}, {"lambda1": 0.0}, {"ThresholdMband": 0.0}, {"PhenXTidal": 0},
        {"dchi2": 0.1, "nongr_db1": 0.2}, {"redshift": 0.1},
    ]  # fmt: skip
    changes = [dict(keys=keys) for keys in settings]
    changes += [dict(m1=1.2), dict(m1=1.3), dict(f_ref=0.0), dict(f_max=512.0), dict(modes=[(3, 3)]), dict(node=0.4)]
    assert_served(varied(ALIGNED, changes), TIDES)
    assert_served(varied(PRECESSING, [*changes, dict(keys={"PrecVersion": 102, "PrecThresholdMband": 0.0})]))
    assert_served(varied(PRECESSING, [dict(keys={"PrecVersion": version}) for version in (310, 321)]), SPIN_TAYLOR_99)


def test_the_entry_points_to_which_lal_sends_tides():
    tidal = dict(keys={"PhenXTidal": 3})
    cases = varied(ALIGNED[1:], [tidal], ["XASGenerateFD", "XASFrequencySequence"])
    cases += varied(ALIGNED[1:], [tidal | dict(modes=DOMINANT)], ["XHM"])
    cases += varied(PRECESSING[1:], [tidal], ["XPFrequencySequence"])
    cases += varied(PRECESSING[1:], [tidal | dict(modes=DOMINANT)], ["XPHM"])
    # These keys take a call through LAL's own dispatcher.
    assert_served(cases + varied(ALIGNED + PRECESSING, [dict(keys={"nonGR_alpha": 1.0})], FREQUENCY_DOMAIN))


def test_other_calls_with_tides_are_lals_bit_for_bit():
    cases = varied(ALIGNED[:1], [dict(keys={"PhenXTidal": 2})], ["XHM", "XHM2", "XHMMultiBandOneMode", "XPGenerateFD"])
    cases += varied(PRECESSING, [dict(keys={"PrecVersion": 320, "tideO": 10})], FREQUENCY_DOMAIN)
    cases += varied(ALIGNED[:1], [dict(keys={"lambda1": 2e10}), dict(keys={"dchi7": 1e12})], FREQUENCY_DOMAIN)
    cases += varied(ALIGNED[:1], [dict(keys={"tgr_parameterization": 2})], FREQUENCY_DOMAIN)
    ours = elsewhere(call_each, cases, env=ALLOWED)
    assert_agreement(cases, ours.value, call_each(cases), mark=0)
    assert (ours.served, ours.handed_over) == (0, len(cases))


def test_bad_input_gets_lals_error():
    changes = [dict(keys={"lambda2": -1.0}), dict(chi1=1.1), dict(distance=-1.0), dict(f_ref=-1.0)]
    cases = varied(ALIGNED + PRECESSING, changes, FREQUENCY_DOMAIN) + varied(ALIGNED, [dict(s1x=0.1)], FREQUENCY_DOMAIN)
    cases += varied(ALIGNED + PRECESSING, [{}], ["ChooseFDModes"])
    ours, theirs = elsewhere(call_each, cases), call_each(cases)
    assert all(isinstance(result, str) for result in theirs) and "lambda2 = -1: must be" in ours.stderr
    assert_agreement(cases, ours.value, theirs)


def test_what_gives_nan_in_lal_is_an_error():
    bad = {"lambda1": nan, "lambda2": inf, "dQuadMon1": -1.5, "dchi5": nan, "nongr_dcl": inf}
    cases = varied(ALIGNED + PRECESSING, [dict(keys={name: value}) for name, value in bad.items()])
    ours = elsewhere(call_each, cases, env=ALLOWED)
    assert set(ours.value) == {"Internal function call failed: Input domain error"}
    assert all(name in ours.stderr for name in bad)


def with_one_dict(model, other_keys):
    """At a sequence: a call, one that fails, and one with a new deformability. Also what the dict then holds."""
    made = make_dict(LAMBDAS | other_keys)
    call("ChooseFDWaveformSequence", **model, dict=made)
    call("ChooseFDWaveformSequence", **model | dict(chi1=1.1), dict=made)
    sim.SimInspiralWaveformParamsInsertTidalLambda1(made, 2500.0)
    return call("ChooseFDWaveformSequence", **model, dict=made), lal.DictSize(made)


def test_a_dict_can_be_used_again():
    model = ALIGNED[1]
    for keys in {}, {"nonGR_alpha": 1.0}:
        fresh = call("ChooseFDWaveformSequence", **model | dict(keys=LAMBDAS | {"lambda1": 2500.0}))[0][1]
        (ours, size), (theirs, _) = elsewhere(with_one_dict, model, keys).value, with_one_dict(model, keys)
        assert error(ours[0][1], fresh) < TIDES < 0.1 < error(theirs[0][1], fresh) and size == 2 + len(keys)


def test_a_null_dict_is_an_empty_one():
    cases = [("ChooseFDWaveformSequence", model | dict(dict=None)) for model in ALIGNED + PRECESSING]
    empty = [(name, change | dict(dict=lal.CreateDict())) for name, change in cases]
    assert_agreement(cases, elsewhere(call_each, cases).value, call_each(empty), MSA_UNMIXED_99)


def test_a_band_may_start_near_the_merger():
    """LAL's version 3 crashes on it. The signal is the end of one that starts earlier."""
    model = ALIGNED[1] | dict(keys=LAMBDAS | {"ThresholdMband": 0.0})
    ((late, _),) = elsewhere(call_each, [("ChooseFDWaveform", model | dict(f_min=1750.0))]).value
    whole = call("ChooseFDWaveform", **model)[0][1]
    assert whole[7000] != 0 and error(late[1][7000:], whole[7000:]) < TIDES


def test_an_unsorted_sequence_has_the_values_of_the_sorted_one():
    order = np.random.default_rng(1).permutation(200)
    for model in ALIGNED[1], PRECESSING[1]:
        model = model | dict(keys={"lambda1": 100.0, "lambda2": 3500.0})
        shuffled = model | dict(frequencies=np.array(STARS["frequencies"])[order])
        ((ours, _),) = elsewhere(call_each, [("ChooseFDWaveformSequence", shuffled)]).value
        assert error(ours[1], call("ChooseFDWaveformSequence", **model)[0][1][order]) < MSA_UNMIXED_99


def test_an_older_lalsuite_keeps_what_it_does_otherwise():
    """Its dchiMinus2 and dchiMinus1 are not those of 8.0.2."""
    older = {"PYTHONPATH": ROOT / "build/older-lalsuite"}
    cases = [("ChooseFDWaveform", dict(keys={name: 0.01})) for name in ("dchiMinus2", "dchiMinus1", "dchi2")]
    cases += varied(ALIGNED + PRECESSING, [dict(f_ref=0.0)], ["ChooseFDWaveform", "TD"])
    ours = elsewhere(call_each, cases, env=ALLOWED | older)
    assert_agreement(cases, ours.value, elsewhere(call_each, cases, env=older).value)
    assert (ours.served, ours.handed_over) == (9, 2) and ours.stderr.count("dchiMinus1 is left to") == 1


def test_deviations_on_every_route():
    names = [name for name, role, _ in KEYS if role == "DEVIATION"]
    assert len(names) == 20 and all(f'"{name}"' in (ROOT / "src/request/interface.rs").read_text() for name in names)
    keys = {name: 1e-3 * (i + 1) for i, name in enumerate(names)}
    changes = [dict(keys=keys), dict(keys=keys | {"tgr_parameterization": 1})]
    aligned = [name for name in ALL_ARGUMENTS if "XP" not in name]
    assert_served(cases_for(changes, aligned), ALL_MODES)
    tilted = TILTED | dict(approximant="IMRPhenomXPHM", modes=UNMIXED_MODES, delta_f=0.5)
    routes = [name for name in ALL_ARGUMENTS if "XP" in name or not name.startswith("X")]
    assert_served([(name, tilted | change) for name, change in cases_for(changes, routes)])
