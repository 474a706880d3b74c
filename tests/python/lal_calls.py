"""Each way into the model through Python's lalsimulation, with one set of named arguments."""

import lal
import lalsimulation as sim
import numpy as np
from support import ALL_MODES, error

ORDINARY = dict(
    m1=40.0, m2=15.0, chi1=0.4, chi2=-0.3, s1x=0.0, distance=500.0, inclination=1.0, phi_ref=0.7,
    f_ref=25.0, node=0.0, f_min=20.1, f_max=1024.0, delta_f=0.25, delta_t=1 / 2048,
    frequencies=tuple(np.geomspace(20, 1500, 40)), l=3, m=-3, h22=None, keys={}, modes=None,
    approximant="IMRPhenomXHM", s1y=0.0, s2x=0.0, s2y=0.0, frame=None,
)  # fmt: skip
TILTED = dict(s1x=0.3, s1y=-0.2, s2x=-0.1, s2y=0.5)

BODIES = "m1 m2 chi1 chi2"
SPINNING = "m1 m2 s1x s1y chi1 s2x s2y chi2"
ON_GRID = "distance f_min f_max delta_f phi_ref f_ref dict"
AT_SEQUENCE = "distance phi_ref f_ref dict"
ORBIT = f"{SPINNING} distance inclination phi_ref node 0 0"
POLARIZATIONS = f"{BODIES} f_min f_max delta_f distance inclination phi_ref f_ref dict"

ENTRY_POINTS = {
    "XHM": POLARIZATIONS,
    "XHM2": POLARIZATIONS,
    "XHMFrequencySequence": f"frequencies {BODIES} distance inclination phi_ref f_ref dict",
    "XHMGenerateFDOneMode": f"{BODIES} l m {ON_GRID}",
    "XHMMultiBandOneMode": f"{BODIES} l m {ON_GRID}",
    "XHMMultiBandOneModeMixing": f"h22 {BODIES} 3 -2 {ON_GRID}",
    "XHMFrequencySequenceOneMode": f"frequencies {BODIES} l m {AT_SEQUENCE}",
    "XHMModes": f"{BODIES} delta_f f_min f_max f_ref phi_ref distance dict",
    "XHMAmplitude": f"frequencies l m {SPINNING} {AT_SEQUENCE}",
    "XHMPhase": f"frequencies l m {SPINNING} {AT_SEQUENCE}",
    "XHM_SpheroidalAmplitude": f"frequencies 3 2 {BODIES} {AT_SEQUENCE}",
    "XHM_SpheroidalPhase": f"frequencies 3 2 {BODIES} {AT_SEQUENCE}",
    "XASGenerateFD": f"{BODIES} {ON_GRID}",
    "XASFrequencySequence": f"frequencies {BODIES} {AT_SEQUENCE}",
    "XASDuration": f"{BODIES} f_min",
}
SEEN = f"{SPINNING} distance inclination phi_ref"
PRECESSING = {
    "XPHM": f"{SEEN} f_min f_max delta_f f_ref dict",
    "XPGenerateFD": f"{SEEN} f_min f_max delta_f f_ref dict",
    "XPHMFrequencySequence": f"frequencies {SEEN} f_ref dict",
    "XPFrequencySequence": f"frequencies {SEEN} f_ref dict",
    "XPHMOneMode": f"l m {SEEN} delta_f f_min f_max f_ref dict",
    "XPHMFrequencySequenceOneMode": f"frequencies l m {SEEN} f_ref dict",
    "XPHMModes": f"{SPINNING} delta_f f_min f_max f_ref phi_ref distance inclination dict",
}
DISPATCHERS = {
    "ChooseFDWaveform": f"{ORBIT} delta_f f_min f_max f_ref dict approximant",
    "ChooseFDWaveformSequence": f"phi_ref {SPINNING} f_ref distance inclination dict approximant frequencies",
    "ChooseFDModes": f"{SPINNING} delta_f f_min f_max f_ref phi_ref distance inclination dict approximant",
    "FD": f"{ORBIT} delta_f f_min f_max f_ref dict approximant",
    "ChooseTDWaveform": f"{ORBIT} delta_t f_min f_ref dict approximant",
    "TD": f"{ORBIT} delta_t f_min f_ref dict approximant",
}
ARGUMENTS = {name: words.split() for name, words in (ENTRY_POINTS | DISPATCHERS).items()}
ALL_ARGUMENTS = ARGUMENTS | {name: words.split() for name, words in PRECESSING.items()}


def make_dict(keys=None, modes=None, frame=None):
    """Python's type of each value chooses LAL's."""
    made = lal.CreateDict()
    for key, value in (keys or {}).items():
        kind = "String" if isinstance(value, str) else "INT4" if isinstance(value, int) else "REAL8"
        getattr(lal, f"DictInsert{kind}Value")(made, key, value)
    for key, pairs in ("ModeArray", modes), ("ModeArrayJframe", frame):
        if pairs is not None:
            array = sim.SimInspiralCreateModeArray()
            for mode in pairs:
                sim.SimInspiralModeArrayActivateMode(array, *mode)
            getattr(sim, f"SimInspiralWaveformParamsInsert{key}")(made, array)
    return made


def describe(result):
    """A list of (metadata, samples)."""
    if isinstance(result, float):
        return [((), np.array([result]))]
    if isinstance(result, list | tuple):
        return [part for each in result for part in describe(each)]
    if isinstance(result, lal.REAL8Vector):
        return [((), result.data.copy())]
    if isinstance(result, sim.SphHarmFrequencySeries):
        ((metadata, samples),) = describe(result.mode)
        first = ((result.l, result.m, result.fdata.data.tobytes(), *metadata), samples)
        return [first, *(describe(result.next) if result.next else [])]
    spacing = result.deltaT if isinstance(result, lal.REAL8TimeSeries) else result.deltaF
    metadata = result.name, str(result.epoch), result.f0, spacing, str(result.sampleUnits)
    return [(metadata, result.data.data.copy())]


def invoke(name, **changes):
    values = ORDINARY | changes
    values["m1"] *= lal.MSUN_SI
    values["m2"] *= lal.MSUN_SI
    values["distance"] *= 1e6 * lal.PC_SI
    values["approximant"] = getattr(sim, values["approximant"])
    values.setdefault("dict", make_dict(values["keys"], values["modes"], values["frame"]))
    sequence = lal.CreateREAL8Sequence(len(values["frequencies"]))
    if sequence.length:
        sequence.data = np.array(values["frequencies"], float)
    values["frequencies"] = sequence
    if values["h22"]:
        values["h22"] = invoke("XHMMultiBandOneMode", **changes | dict(l=2, m=-2, h22=None))
    function = getattr(sim, ("SimInspiral" if name in DISPATCHERS else "SimIMRPhenom") + name)
    return function(*(values[word] if word in values else int(word) for word in ALL_ARGUMENTS[name]))


def call(name, **changes):
    """The description of the result, or the text of the error, which bilby matches."""
    try:
        return describe(invoke(name, **changes))
    except RuntimeError as failure:
        return str(failure)


def call_each(cases):
    return [call(name, **changes) for name, changes in cases]


def cases_for(changes, names=ARGUMENTS):
    """Each change with each function that has all of its arguments."""
    general = {"keys": "dict", "modes": "dict"}
    return [
        (name, change)
        for change in changes
        for name in names
        if all(general.get(word, word) in ALL_ARGUMENTS[name] for word in change)
    ]


def disagreement(ours, theirs, mark=ALL_MODES):
    """How two results differ beyond the mark, or None."""
    if isinstance(ours, str) or isinstance(theirs, str):
        texts = [result if isinstance(result, str) else "success" for result in (ours, theirs)]
        return None if texts[0] == texts[1] else f"{texts[0]}, where LAL has {texts[1]}"
    if [part[0] for part in ours] != [part[0] for part in theirs]:
        return f"metadata {ours[0][0][-5:]}, where LAL has {theirs[0][0][-5:]}"
    for (_, a), (_, b) in zip(ours, theirs, strict=True):
        if a.shape != b.shape or not np.array_equal(a == 0, b == 0):
            return "other bins are zero"
    worst = error(*(np.concatenate([part[1] for part in result]) for result in (ours, theirs)))
    return None if worst <= mark else f"error {worst:.1e}"


def assert_agreement(cases, ours, theirs, mark=ALL_MODES):
    found = ((case, disagreement(a, b, mark)) for case, a, b in zip(cases, ours, theirs, strict=True))
    faults = [f"{case}: {fault}" for case, fault in found if fault]
    assert cases and not faults, "\n".join(faults[:40])
