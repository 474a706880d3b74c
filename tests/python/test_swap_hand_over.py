"""What we do not implement is LAL's, bit for bit, and no option is ignored."""

import ctypes
import re

import lal
import lalsimulation as sim
from lal_calls import ENTRY_POINTS, assert_agreement, call_each, cases_for
from support import LIBLAL, ROOT, SWAPPED, UNMIXED, elsewhere

ALLOWED = SWAPPED | {"PHENOMXHM_FALLBACK": ""}
KEYS = re.findall(r'^\{"(\w+)", (\w+), \w+, (\S+)\}', (ROOT / "lal-shim/dict/keys.def").read_text(), re.M)
FREQUENCY_DOMAIN = ["ChooseFDWaveform", "ChooseFDWaveformSequence"]
OF_DISPATCHERS = "DISPATCHER", "DISPATCHER_AND_SPIN_TAYLOR", "CONDITION", "REDSHIFT"
# By the aligned models.
IGNORED = "INERT", "PRECESSING_MODEL", "SPIN_TAYLOR_MODEL", "PRECESSION", "ANGLE_THRESHOLD", "STAR"
UNSERVED = dict(keys={"InsPhaseVersion": 105})


def keys_of_the_setters():
    """Each numeric key that Python can set, with a value of its type."""
    library, found = ctypes.CDLL(str(LIBLAL)), {}
    library.XLALDictIterNext.restype = library.XLALDictEntryGetValue.restype = ctypes.c_void_p
    library.XLALDictEntryGetKey.restype = ctypes.c_char_p
    for name in dir(sim):
        if name.startswith("SimInspiralWaveformParamsInsert"):
            made, cursor = lal.CreateDict(), (ctypes.c_void_p * 3)()
            try:
                getattr(sim, name)(made, 1)
            except TypeError:
                continue
            library.XLALDictIterInit(cursor, ctypes.c_void_p(int(made.this)))
            while (entry := ctypes.c_void_p(library.XLALDictIterNext(cursor))).value:
                kind = library.XLALValueGetType(ctypes.c_void_p(library.XLALDictEntryGetValue(entry)))
                found[library.XLALDictEntryGetKey(entry).decode()] = 0.3 if kind == 11 else 1
    return found


def test_the_table_is_sorted_and_has_every_key():
    names = [name for name, _, _ in KEYS]
    assert names == sorted(set(names))
    assert set(names) >= set(keys_of_the_setters()) and len(keys_of_the_setters()) > 200


def test_keys_that_we_ignore_change_nothing_in_lal():
    values = keys_of_the_setters()
    ignored = [name for name, role, _ in KEYS if role in (*IGNORED, "ARGUMENT", *OF_DISPATCHERS) and name in values]
    for release in 122019, 122022:
        base = dict(keys={"PhenomXHMReleaseVersion": release}, delta_f=2.0)
        changes = [base | dict(keys=base["keys"] | {name: values[name]}) for name in ignored]
        for name in "XHM", "XHMFrequencySequence":
            cases = [(name, change) for change in changes]
            assert_agreement(cases, call_each(cases), call_each([(name, base)]) * len(cases), mark=0)


def test_any_key_through_the_dispatchers():
    values = keys_of_the_setters() | {"condition": 1, "redshift": 0.3}
    names = [name for name, role, _ in KEYS if role in (*IGNORED, *OF_DISPATCHERS) and name in values]
    changes = [dict(keys={name: values[name]}, modes=[(2, 2), (3, -3)]) for name in names]
    changes += [dict(keys={"mass1": 3e31, "distance": 1e24}, modes=[(2, 2)])]
    cases = cases_for(changes, FREQUENCY_DOMAIN)
    assert_agreement(cases, elsewhere(call_each, cases).value, call_each(cases), UNMIXED)


def test_a_key_of_the_wrong_type_is_left_to_lal():
    values = keys_of_the_setters()
    names = [name for name, role, _ in KEYS if role in (*IGNORED, *OF_DISPATCHERS) and name in values]
    changes = [dict(keys={name: 0 if isinstance(values[name], float) else 0.0}, delta_f=2.0) for name in names]
    cases = cases_for(changes, ["ChooseFDWaveform", "XHM"])
    theirs = call_each(cases)
    assert sum(isinstance(result, str) for result in theirs) > 20
    assert_agreement(cases, elsewhere(call_each, cases, env=ALLOWED).value, theirs, mark=0)


def test_beyond_our_limits_lal_answers():
    def scaled(k):
        return dict(m1=40 * k, m2=15 * k, f_ref=25 / k, frequencies=(20 / k, 300 / k))

    changes = [scaled(1e-32), scaled(1e25), dict(distance=1e-100), dict(distance=1e100), dict(f_ref=1e-9)]
    changes += [dict(f_ref=1e20), dict(frequencies=(1e-20, 20.0)), dict(frequencies=(20.0, 1e30))]
    cases = cases_for(changes, ENTRY_POINTS) + cases_for(changes, FREQUENCY_DOMAIN)
    cases = [case for case in cases if "Spheroidal" not in case[0]]
    cases += [("XHM", dict(keys={"ThresholdMband": 1e7})), ("XASDuration", dict(m1=1e9, m2=1.0, f_min=1e-6))]
    ours, theirs = elsewhere(call_each, cases, env=ALLOWED), call_each(cases)
    assert not any(isinstance(result, str) for result in theirs)
    assert_agreement(cases, ours.value, theirs, mark=0)
    assert (ours.served, ours.handed_over) == (0, len(cases))


def test_keys_at_their_defaults_are_served():
    values = keys_of_the_setters()
    keys = {
        name: type(values[name])(usual)
        for name, role, usual in KEYS
        if role in ("MODEL", "DEVIATION", "TIDAL_VERSION", "PARAMETERIZATION")
    }
    cases = cases_for([dict(keys=keys | {"a_later_key": 0.0})])
    assert_agreement(cases, elsewhere(call_each, cases).value, call_each(cases))


def test_what_we_lack_is_lals_bit_for_bit():
    settings = [
        {"MU1l3m3": 0.1}, {"tgr_parameterization": 2}, {"InsPhaseVersion": 105}, {"IntAmpVersion": 105}, {"dchi2": 0},
        {"PhenomXHMReleaseVersion": 122019, "IntPhaseVersion": 104}, {"a_later_key": 1},
    ]  # fmt: skip
    cases = cases_for([dict(keys=keys) for keys in settings[:4]])
    cases += cases_for([dict(keys=keys) for keys in settings[4:]], ["XHM2", "XHMFrequencySequence"])
    cases += cases_for([dict(s1x=0.2)], ENTRY_POINTS)
    ours = elsewhere(call_each, cases, env=ALLOWED)
    assert_agreement(cases, ours.value, call_each(cases), mark=0)
    assert (ours.served, ours.handed_over) == (0, len(cases))


def test_each_key_of_the_model_is_handed_over():
    values = keys_of_the_setters()
    keys = [{name: type(values[name])(usual) + 1} for name, role, usual in KEYS if role == "MODEL"]
    cases = cases_for([dict(keys=each) for each in keys], ["XHM", "XASGenerateFD", *FREQUENCY_DOMAIN])
    assert {result.split(": ")[-1] for result in elsewhere(call_each, cases).value} == {"Function not implemented"}


def test_other_approximants_are_untouched():
    tidal = dict(m1=1.5, m2=1.3, chi1=0.03, chi2=0.0, keys={"lambda1": 300.0, "lambda2": 500.0})
    changes = [dict(approximant=f"IMRPhenom{name}_NRTidalv2", **tidal) for name in ("D", "Pv2")]
    changes += [dict(approximant="IMRPhenomPv2", s1x=0.3)]
    changes += [dict(approximant=name) for name in ("IMRPhenomD", "IMRPhenomHM", "TaylorF2")]
    cases = cases_for(changes, FREQUENCY_DOMAIN) + cases_for(changes[2:4], ["ChooseTDWaveform"])
    cases += cases_for([dict(approximant="IMRPhenomPv3HM", s1x=0.3)], ["ChooseFDWaveform", "ChooseTDWaveform"])
    ours, theirs = elsewhere(call_each, cases, env=ALLOWED), call_each(cases)
    assert not any(isinstance(result, str) for result in theirs)
    assert_agreement(cases, ours.value, theirs, mark=0)
    assert (ours.served, ours.handed_over) == (0, 0)


def test_warn_says_why_once():
    cases = [("XHM", UNSERVED)] * 3 + [("XHM", {}), ("XHM", dict(keys={"%s\nkey": 1}))]
    ours = elsewhere(call_each, cases, env=SWAPPED | {"PHENOMXHM_FALLBACK": "warn"})
    *warnings, log = ours.stderr.splitlines()
    assert [line.split("because of ")[1] for line in warnings] == ["InsPhaseVersion", "%s?key"]
    assert re.fullmatch(r"phenomxhm [\d.]+, \w+: 1 calls served, 4 handed over \(InsPhaseVersion: 3, %s\?key: 1\)", log)


def test_by_default_nothing_is_printed():
    quiet = ALLOWED | {"PHENOMXHM_LOG": ""}
    assert elsewhere(call_each, [("XHM", UNSERVED), ("XHM", {})], env=quiet).stderr == ""


def test_settings_that_are_misspelt_fail_the_call():
    for variable, change in ("PHENOMXHM_FALLBACK", UNSERVED), ("PHENOMXHM_SIMD", {}):
        ours = elsewhere(call_each, [("ChooseFDWaveform", change)], env=SWAPPED | {variable: "yes"})
        assert isinstance(ours.value[0], str) and variable in ours.stderr
