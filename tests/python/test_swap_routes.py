"""The conditioned and time-domain routes, long lists of modes, PHENOMXHM_EXACT, and page faults."""

import resource
from math import nan

import phenomxhm
import pytest
from lal_calls import ARGUMENTS, assert_agreement, call_each, cases_for, invoke
from support import SWAPPED, UNMIXED, elsewhere

ROUTES = ["FD", "ChooseTDWaveform", "TD"]
UNMIXED_MODES = [(2, 2), (2, -2), (2, -1), (3, 3), (4, -4)]


def test_the_keys_of_the_conditioning():
    keys = [{"condition": value} for value in (0, 1, 2, 3, 2.0)] + [{"redshift": 0.3}, {"redshift": 9.0}]
    keys += [{"condition": value, "redshift": 0.3} for value in (1, 2)]
    keys += [{"mass1": 3e31, "deltaT": 0.5, "f_max": 99.0}, {"liv": 1, "log10lambda_eff": 16.0}]
    keys += [{"lambda1": 5.0}, {"spinO": 4}, {"axis": 1}]
    changes = [dict(keys=each, modes=UNMIXED_MODES, node=0.3) for each in keys]
    cases = cases_for([*changes, dict(s1x=0.1), dict(chi1=1.5), dict(distance=-1.0), dict(f_ref=-1.0)], ROUTES)
    cases += [("FD", dict(f_min=300.0, f_max=256.0, modes=UNMIXED_MODES))]
    assert_agreement(cases, elsewhere(call_each, cases).value, call_each(cases), UNMIXED)


def test_lals_faults_there_are_clean_errors():
    changes = [dict(f_min=-1.0), dict(chi1=nan), dict(m1=nan), dict(delta_t=0.0), dict(delta_t=nan), dict(f_max=0.0)]
    cases = cases_for([*changes, dict(f_min=130.0, delta_t=1 / 256)], ROUTES)
    assert all(text.endswith("Input domain error") for text in elsewhere(call_each, cases).value)


def test_other_approximants_there_are_untouched():
    cases = cases_for([dict(approximant=name) for name in ("IMRPhenomD", "IMRPhenomHM", "IMRPhenomPv2")], ROUTES)
    cases += cases_for([dict(approximant="IMRPhenomTHM")], ROUTES)
    assert_agreement(cases, elsewhere(call_each, cases).value, call_each(cases), mark=0)


@pytest.mark.parametrize("variables", [{}, {"LAL_DEBUG_LEVEL": "memdbg"}])
def test_a_list_of_modes_too_long_for_the_heap(variables):
    cases = [("ChooseFDModes", dict(delta_f=2.0**-9, f_max=1024.0, modes=UNMIXED_MODES[:4]))]
    assert_agreement(cases, elsewhere(call_each, cases, env=SWAPPED | variables).value, call_each(cases), UNMIXED)


def test_exact_is_threshold_zero():
    names = [name for name in ARGUMENTS if "MultiBand" not in name]
    ours = elsewhere(call_each, cases_for([{}], [*names, "XHMMultiBandOneMode"]), env=SWAPPED | {"PHENOMXHM_EXACT": 1})
    cases = [(name, dict(keys={"ThresholdMband": 0.0})) for name in [*names, "XHMGenerateFDOneMode"]]
    assert_agreement(cases, ours.value, elsewhere(call_each, cases).value, mark=0)
    assert ", exact (no multibanding): " in ours.stderr


def faults_in_a_loop(through):
    binary = dict(m1=24.0, m2=3.0, distance=500.0, f_min=20.0, f_max=2048.0, delta_f=1 / 16)
    counts = []
    for _ in range(30):
        invoke("ChooseFDWaveform", **binary) if through == "swap" else phenomxhm.polarizations(**binary)
        counts.append(resource.getrusage(resource.RUSAGE_SELF).ru_minflt)
    return (counts[-1] - counts[9]) / 20


@pytest.mark.parametrize("through", ["swap", "package"])
def test_pages_are_kept_unless_the_user_says_otherwise(through):
    """The two outputs have 256 pages."""
    assert elsewhere(faults_in_a_loop, through).value < 10
    for setting in {"PHENOMXHM_KEEP_PAGES": 0}, {"MALLOC_TRIM_THRESHOLD_": 0}:
        assert elsewhere(faults_in_a_loop, through, env=SWAPPED | setting).value > 100
