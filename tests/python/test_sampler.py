"""`sampler="phenomxhm.dynesty"`: each part of a native step against bilby's, and whole runs."""

import contextlib
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import bilby
import bilby_pipe
import numpy as np
import pytest
from analyses import Analysis, ratio
from bilby.core import prior as core
from bilby.core.utils import solar_mass
from bilby.gw import conversion
from bilby.gw import prior as gw
from phenomxhm.bilby._problem import Problem
from walk_check import divergences, reduced, run

QUIET = dict(mode_array=[[2, 2], [2, -2]], PhenomXPrecVersion=102)
FILES = [
    *Path(bilby.__file__).parent.glob("gw/prior_files/*.prior"),
    *Path(bilby_pipe.__file__).parent.glob("data_files/*.prior"),
]


def problem_of(priors, likelihood=None):
    keys = [key for key, each in priors.items() if not each.is_fixed and not isinstance(each, core.Constraint)]
    fixed = {key: each.peak for key, each in priors.items() if isinstance(each, core.DeltaFunction)}
    return Problem(likelihood, priors, keys, True, fixed), keys


@pytest.mark.parametrize("file", FILES, ids=lambda path: path.name)
def test_the_default_priors_and_constraints_are_native_and_bilbys(file):
    priors = (gw.BNSPriorDict if "lambda" in file.read_text() else gw.BBHPriorDict)(filename=str(file))
    priors.update(a=core.Gaussian(0.1, 0.03), b=core.TruncatedGaussian(1, 2, 0, 9), c=core.LogUniform(1, 30))
    for name in "abc":
        priors[f"recalib_H1_phase_{ord(name)}"] = priors.pop(name)
    problem, keys = problem_of(priors)
    assert list(problem.in_python) == ["the likelihood"]
    allowed = type(problem.native)(problem._parts | dict(ln_likelihood=lambda _: 0.0))
    for u in np.random.default_rng(1).uniform(size=(60, len(keys))) ** 2:
        ours, theirs = problem.native.rescale(u), np.hstack(priors.rescale(keys, u))
        np.testing.assert_allclose(ours, theirs, rtol=1e-12, atol=1e-12)
        assert (allowed.ln_likelihood(ours) == 0) == priors.evaluate_constraints(dict(zip(keys, theirs, strict=True)))


# Each replaces the first of its two groups of parameters by the second.
SPELLINGS = [
    ("", {}),
    ("chirp_mass mass_ratio", dict(mass_1=(9, 12), mass_2=(5, 9))),
    (
        "chirp_mass theta_jn tilt_1 phase",
        dict(mass_2=(5, 9), cos_theta_jn=(-1, 1), cos_tilt_1=(-1, 1), delta_phase=(0, 6)),
    ),
    ("a_1 a_2 tilt_1 tilt_2 phi_12 phi_jl lambda_2", dict(chi_1=(-0.5, 0.5), chi_2=(-0.5, 0.5))),
    ("a_1 tilt_1 lambda_1 lambda_2", dict(chi_1=(-0.5, 0.5), chi_1_in_plane=(0, 0.5), lambda_tilde=(0, 900))),
    ("lambda_1 lambda_2", dict(lambda_tilde=(900, 1000), delta_lambda_tilde=(0, 50))),
]


@pytest.mark.parametrize(("without", "added"), SPELLINGS)
@pytest.mark.parametrize("frame", [{}, dict(reference_frame="H1L1", time_reference="H1")])
def test_conversions_and_sky_frames_are_bilbys(without, added, frame):
    analysis = Analysis("IMRPhenomXP_NRTidalv3", QUIET, **frame)
    ours, stock = analysis.pair()
    analysis.ranges = {name: ends for name, ends in analysis.ranges.items() if name not in without.split()} | added
    for point in analysis.points(40):
        chain = ours._prepare()[0].chain(ours, point)
        numbers, responses = chain.native.steps([point[name] for name in chain.names])
        p = conversion.convert_to_lal_binary_neutron_star_parameters(point)[0] | stock.get_sky_frame_parameters(point)
        masses, names = (
            np.array([p["mass_1"], p["mass_2"]]) * solar_mass,
            "theta_jn phi_jl tilt_1 tilt_2 phi_12 a_1 a_2",
        )
        iota, *spins = conversion.bilby_to_lalsimulation_spins(
            *(p[n] for n in names.split()), *masses, 20.0, p["phase"]
        )
        assert numbers[:2] == list(masses)
        np.testing.assert_allclose(numbers[2:10], [iota, p["phase"], *spins], rtol=0, atol=1e-12)
        np.testing.assert_allclose(
            numbers[10:], [p["lambda_1"], p["lambda_2"]], rtol=1e-12, atol=1e-12 * p["lambda_1"].__abs__()
        )
        for (f_plus, f_cross, arrival), each in zip(responses, analysis.detectors, strict=True):
            place = p["ra"], p["dec"], p["geocent_time"]
            # bilby's sidereal time is some 36,000 rad, whose last bit is 7e-12.
            expected = [each.antenna_response(*place, p["psi"], mode) for mode in ("plus", "cross")]
            assert [f_plus, f_cross] == pytest.approx(expected, abs=5e-11)
            assert arrival == pytest.approx(
                place[2] - each.start_time + each.time_delay_from_geocenter(*place), abs=1e-12
            )
    assert ratio(ours, point) == pytest.approx(ratio(stock, point), rel=1e-7)


def test_what_is_not_bilbys_own_is_not_bypassed():
    class Shifted(core.Uniform):
        def rescale(self, val):
            return super().rescale(val**2)

    analysis = Analysis(arguments=QUIET)
    likelihood, priors = analysis.pair()[0], gw.BBHPriorDict(dict(analysis.priors()))
    assert problem_of(priors, likelihood)[0].in_python == {}
    priors["phase"], priors["chi_eff"] = Shifted(0, 6), core.Constraint(0, 1)
    priors.conversion_function = lambda sample: sample | dict(chi_eff=sample["chi_1"])
    likelihood.log_likelihood_ratio = lambda parameters: parameters["phase"]
    problem, keys = problem_of(priors, likelihood)
    assert list(problem.in_python) == ["the prior of phase", "the constraints", "the likelihood"]
    for u, expected in (0.6, 6 * 0.36), (0.4, np.finfo(float).min):
        assert problem.native.ln_likelihood(problem.native.rescale(np.full(len(keys), u))) == pytest.approx(expected)


@pytest.mark.parametrize("sample", ["acceptance-walk", "act-walk"])
def test_a_known_evidence_with_a_likelihood_that_is_not_ours(sample, tmp_path):
    likelihood = bilby.core.likelihood.AnalyticalMultidimensionalCovariantGaussian([0.0, 0.0, 5.0], np.eye(3) / 4)
    priors = {f"x{i}": core.Uniform(-5, 5, boundary=each) for i, each in enumerate([None, "periodic", "reflective"])}
    result = run(
        likelihood,
        core.PriorDict(priors),
        "phenomxhm.dynesty",
        tmp_path,
        sample=sample,
        nlive=300,
        naccept=15,
        use_ratio=False,
    )
    assert result.log_evidence == pytest.approx(np.log(0.5 / 1000), abs=3 * result.log_evidence_err)
    assert result.posterior[["x0", "x1"]].std().to_numpy() == pytest.approx(0.5, rel=0.1)
    assert list(result.meta_data["phenomxhm"]["in_python"]) == ["the likelihood"]


def test_the_posterior_is_that_of_bilbys_walk(tmp_path):
    """The quick form of `make sampler`."""
    likelihood, priors, _ = reduced(0, ["chirp_mass", "a_1", "theta_jn", "phi_jl"])
    ours, again, stock, other = (
        run(likelihood, priors, sampler, tmp_path / f"{i}", seed=seed, nlive=150, naccept=8)
        for i, (sampler, seed) in enumerate(
            [("phenomxhm.dynesty", 1), ("phenomxhm.dynesty", 1), ("dynesty", 1), ("dynesty", 2)]
        )
    )
    assert ours.meta_data["phenomxhm"] | dict(version="") == dict(version="", walk="native", in_python={})
    assert ours.nested_samples.equals(again.nested_samples)
    assert ours.log_evidence == pytest.approx(stock.log_evidence, abs=3 * np.sqrt(2) * stock.log_evidence_err)
    # Two equal samplers give ratios of up to about 3 by chance.
    assert divergences(ours, stock).mean() <= 3 * divergences(other, stock).mean()


@pytest.mark.parametrize("kind", ["npool", "own", "rwalk"])
def test_pools_and_other_settings(kind, tmp_path):
    likelihood, priors, injection = reduced(0, ["chirp_mass", "phi_jl"])
    with multiprocessing.get_context("spawn").Pool(2) if kind == "own" else contextlib.nullcontext() as pool:
        settings = dict(
            npool=dict(npool=2),
            own=dict(pool=pool, npool=2),
            rwalk=dict(sample="rwalk", nact=1),
        )[kind]
        result = run(likelihood, priors, "phenomxhm.dynesty", tmp_path, nlive=50, naccept=5, **settings)
    masses = result.posterior["chirp_mass"]
    assert abs(masses.mean() - injection["chirp_mass"]) < 4 * masses.std() < 4
    assert result.meta_data["phenomxhm"]["walk"] == ("bilby's" if kind == "rwalk" else "native")


RUN = """
import sys
from walk_check import *
likelihood, priors, _ = reduced(0, ["chirp_mass", "phi_jl"])
settings = dict(naccept=int(sys.argv[2]), maxmcmc=10**7, walks=int(sys.argv[2]), npool=int(sys.argv[3]))
settings |= dict(check_point=True)
open("started", "w").close()
result = run(likelihood, priors, "phenomxhm.dynesty", "out", nlive=50, dlogz=float(sys.argv[1]), **settings)
"""


@pytest.mark.parametrize("workers", [1, 2])
def test_a_signal_ends_a_long_walk_at_once_and_leaves_a_checkpoint(workers, tmp_path):
    env = os.environ | dict(PYTHONPATH=os.pathsep.join(sys.path))
    child = subprocess.Popen([sys.executable, "-c", RUN, "0.1", "1000000", str(workers)], cwd=tmp_path, env=env)
    while not (tmp_path / "started").exists():
        assert child.poll() is None
        time.sleep(0.1)
    # By then it is in its first walk, which would take a minute and more.
    time.sleep(8)
    child.send_signal(signal.SIGTERM)
    assert child.wait(20) == 130 and (tmp_path / "out/label_resume.pickle").exists()


def test_an_interrupted_run_resumes(tmp_path):
    likelihood, priors, _ = reduced(0, ["chirp_mass", "phi_jl"])
    settings = dict(nlive=50, naccept=5, check_point=True, n_check_point=500)
    early = run(likelihood, priors, "phenomxhm.dynesty", tmp_path, dlogz=3, **settings).nested_samples[:100]
    whole = run(likelihood, priors, "phenomxhm.dynesty", tmp_path, seed=5, **settings).nested_samples
    assert np.array_equal(whole["log_likelihood"][:100], early["log_likelihood"])
