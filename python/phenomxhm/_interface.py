# Generated from data/interface.toml by `make interface`. Do not edit.
"""The keywords that the functions share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Required, TypedDict

from numpy.typing import ArrayLike


class Settings(TypedDict, total=False):
    approximant: str
    modes: Iterable[Sequence[int]] | Sequence[int] | None
    deviations: Mapping[str, float] | None
    release: int
    threshold: float
    interpolation: int
    prec_threshold: float
    tgr_parameterization: int
    prec_version: int
    convention: int
    final_spin_mod: int
    expansion_order: int
    trans_precession_method: int
    mband_prec_version: int
    coarse_factor: int
    antisymmetric: int
    asymmetry_phase: int
    highest_order: int


class _AllButDistance(Settings, total=False):
    m1: Required[float]
    m2: Required[float]
    chi1: float
    chi2: float
    inclination: float
    phi_ref: float
    f_ref: float
    long_asc_nodes: float
    chi1x: float
    chi1y: float
    chi2x: float
    chi2y: float
    lambda1: float
    lambda2: float
    dquad_mon1: float
    dquad_mon2: float


class Bodies(_AllButDistance, total=False):
    distance: float


class Binary(_AllButDistance):
    distance: float


class Binaries(Settings, total=False):
    m1: Required[ArrayLike]
    m2: Required[ArrayLike]
    chi1: ArrayLike
    chi2: ArrayLike
    distance: Required[ArrayLike]
    inclination: ArrayLike
    phi_ref: ArrayLike
    f_ref: ArrayLike
    long_asc_nodes: ArrayLike
    chi1x: ArrayLike
    chi1y: ArrayLike
    chi2x: ArrayLike
    chi2y: ArrayLike
    lambda1: ArrayLike
    lambda2: ArrayLike
    dquad_mon1: ArrayLike
    dquad_mon2: ArrayLike


PARAMETERS = [
    "m1",
    "m2",
    "chi1",
    "chi2",
    "distance",
    "inclination",
    "phi_ref",
    "f_ref",
    "long_asc_nodes",
    "chi1x",
    "chi1y",
    "chi2x",
    "chi2y",
    "lambda1",
    "lambda2",
    "dquad_mon1",
    "dquad_mon2",
]
# By LAL's numbers.
APPROXIMANTS = {
    97: "IMRPhenomXHM",
    96: "IMRPhenomXAS",
    101: "IMRPhenomXPHM",
    100: "IMRPhenomXP",
    110: "IMRPhenomXAS_NRTidalv2",
    115: "IMRPhenomXAS_NRTidalv3",
    111: "IMRPhenomXP_NRTidalv2",
    116: "IMRPhenomXP_NRTidalv3",
    112: "IMRPhenomXO4a",
    118: "IMRPhenomXPNR",
}
# By the keys of LAL's dict.
INTEGER_OPTIONS = {
    "PhenomXHMReleaseVersion": "release",
    "AmpInterpol": "interpolation",
    "tgr_parameterization": "tgr_parameterization",
    "PrecVersion": "prec_version",
    "Convention": "convention",
    "FinalSpinMod": "final_spin_mod",
    "ExpansionOrder": "expansion_order",
    "TransPrecessionMethod": "trans_precession_method",
    "MBandPrecVersion": "mband_prec_version",
    "SpinTaylorCoarseFactor": "coarse_factor",
    "AntisymmetricWaveform": "antisymmetric",
}
REAL_OPTIONS = {"ThresholdMband": "threshold", "PrecThresholdMband": "prec_threshold"}
DEVIATIONS = [
    "dchiMinus2",
    "dchiMinus1",
    "dchi0",
    "dchi1",
    "dchi2",
    "dchi3",
    "dchi4",
    "dchi5",
    "dchi6",
    "dchi7",
    "dchi5l",
    "dchi6l",
    "nongr_db1",
    "nongr_db2",
    "nongr_db3",
    "nongr_db4",
    "nongr_dc1",
    "nongr_dc2",
    "nongr_dc4",
    "nongr_dcl",
]
SYNONYMS = {
    "m1": "mass1 m1si",
    "m2": "mass2 m2si",
    "chi1": "spin1z s1z a1",
    "chi2": "spin2z s2z a2",
    "distance": "luminositydistance dl",
    "inclination": "iota thetajn",
    "phi_ref": "phase coaphase",
    "f_ref": "referencefrequency f22ref",
    "chi1x": "spin1x s1x",
    "chi1y": "spin1y s1y",
    "chi2x": "spin2x s2x",
    "chi2y": "spin2y s2y",
    "lambda1": "tidallambda1 lambda1",
    "lambda2": "tidallambda2 lambda2",
    "dquad_mon1": "dquadmon1",
    "dquad_mon2": "dquadmon2",
    "release": "phenomxhmrelease phenomxhmreleaseversion",
    "threshold": "phenomxhmmband phenomxhmthresholdmband thresholdmband",
    "interpolation": "ampinterpol",
    "prec_threshold": "phenomxphmmband phenomxphmthresholdmband precthresholdmband",
    "tgr_parameterization": "tgr_parameterization",
    "prec_version": "phenomxprecversion precversion",
    "convention": "phenomxpconvention convention",
    "final_spin_mod": "phenomxpfinalspinmod finalspinmod",
    "expansion_order": "phenomxpexpansionorder expansionorder",
    "trans_precession_method": "transprecessionmethod",
    "mband_prec_version": "mbandprecversion",
    "coarse_factor": "spintaylorcoarsefactor",
    "antisymmetric": "antisymmetricwaveform",
}
