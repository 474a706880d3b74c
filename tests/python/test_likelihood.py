"""phenomxhm.bilby's likelihood against bilby's own, in each setting that it covers."""

import copy
import inspect
import multiprocessing
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import bilby
import numpy as np
import phenomxhm
import pytest
from analyses import Analysis
from support import SWAPPED, elsewhere, run

Ours, Stock = phenomxhm.bilby.GravitationalWaveTransient, bilby.gw.GravitationalWaveTransient
TIME, PHASE, DISTANCE = ({f"{name}_marginalization": True} for name in ("time", "phase", "distance"))
SPIN_TAYLOR = dict(PhenomXPrecVersion=320, PhenomXPFinalSpinMod=2, PhenomXHMReleaseVersion=122022)
UNMIXED = [[2, 2], [2, -2], [2, 1], [2, -1], ["3", "3"], [3, -3], [4, 4], [4, -4]]
SETTINGS = {
    "plain": {},
    "distance": DISTANCE,
    "phase": PHASE | dict(approximant="IMRPhenomXAS"),
    "time": TIME,
    "time without jitter": TIME | dict(jitter_time=False),
    "time and phase": TIME | PHASE,
    "all three": TIME | PHASE | DISTANCE,
    "calibration": dict(calibrated=True),
    "bands and notches": TIME | dict(uneven=True, calibrated=True),
    "a narrow waveform": dict(arguments=dict(minimum_frequency=30.1, maximum_frequency=200.2, reference_frequency=40)),
    "detector frames": DISTANCE | dict(reference_frame="H1L1", time_reference="H1"),
    "modes": dict(arguments=dict(mode_array=[[2, 2], [3, -3], [3, 2]], catch_waveform_errors=True)),
    "aligned options": dict(
        arguments=dict(PhenomXHMReleaseVersion=122019, PhenomXHMThresholdMband=0.01, PhenomXHMAmpInterpolMB=3)
    ),
    "no multibanding": TIME | dict(arguments=dict(PhenomXHMThresholdMband=0)),
    "XP": dict(approximant="IMRPhenomXP", arguments=dict(PhenomXPrecVersion=102, PhenomXPConvention=0)),
    "XPHM": dict(approximant="IMRPhenomXPHM", calibrated=True),
    "precessing options": dict(
        approximant="IMRPhenomXPHM",
        arguments=dict(
            PhenomXPHMThresholdMband=0.05,
            PhenomXPExpansionOrder=3,
            PhenomXPFinalSpinMod=1,
            PhenomXPTransPrecessionMethod=0,
            PhenomXPHMMBandVersion=2,
        ),
    ),
    "XO4a": dict(approximant="IMRPhenomXO4a", arguments=dict(PhenomXAntisymmetricWaveform=0)),
    # LAL's noise in mode (3,2) exceeds the limit here, so that mode has a test of its own.
    "XPNR": TIME | dict(approximant="IMRPhenomXPNR", arguments=dict(mode_array=[[2, 2], [2, 1], [3, 3], [4, 4]])),
    "tides": PHASE | dict(approximant="IMRPhenomXAS_NRTidalv2"),
    "precessing tides": TIME | dict(approximant="IMRPhenomXP_NRTidalv3", arguments=dict(dQuadMon1=2.0)),
    "deviations": dict(
        arguments=dict(NonGRDChiMinus2=1e-3, NonGRDChi5L=0.1, NonGRDB2=0.1, NonGRDCL=0.3, NonGRParameterization=1)
    ),
    "a catalogue's orders": dict(
        approximant="IMRPhenomXPHM",
        arguments=SPIN_TAYLOR | dict(pn_amplitude_order=1, pn_phase_order=7, PhenomXPSpinTaylorVersion="SpinTaylorT4"),
    ),
    "XP with modes": dict(approximant="IMRPhenomXP", arguments=dict(mode_array=[[2, 2]], pn_amplitude_order=12)),
    "inert arguments": dict(arguments=dict(PhenomXPrecVersion=999, NonGRDAlpha1=0.3, PhenomXInspiralPhaseVersion=104)),
    "production": TIME
    | DISTANCE
    | dict(
        approximant="IMRPhenomXPHM", calibrated=True, arguments=SPIN_TAYLOR | dict(PhenomXPSpinTaylorCoarseFactor=8)
    ),
}


def differences(analysis, points):
    """In ln L; and <h|h>."""
    ours, stock = analysis.likelihood(Ours), analysis.likelihood(Stock)
    rows = []
    for point in points:
        given = dict(point)
        difference = ours.log_likelihood(given) - stock.log_likelihood(dict(point))
        h, placed = (
            stock.waveform_generator.frequency_domain_strain(point),
            point | stock.get_sky_frame_parameters(point),
        )
        power = sum(stock.calculate_snrs(h, each, False, placed).optimal_snr_squared for each in analysis.detectors)
        rows.append((abs(difference), power))
        assert given == point
    assert ours.notices == [] and ours.waveform_generator._cache["waveform"] is None
    return np.transpose(rows)


def worst_with_one_waveform(settings):
    worst = {}
    for name, setting in settings.items():
        analysis = Analysis(**setting)
        difference, power = differences(analysis, analysis.points(20) + analysis.points(5, 1e-3))
        worst[name] = np.max(difference / power)
    return worst


def test_with_the_same_waveform_it_is_bilbys():
    """Under the swap, bilby has our waveform."""
    outcome = elsewhere(worst_with_one_waveform, SETTINGS)
    assert outcome.served > 25 * len(SETTINGS) and all(worst < 1e-9 for worst in outcome.value.values()), outcome.value


def test_it_follows_the_swap_without_multibanding():
    outcome = elsewhere(worst_with_one_waveform, {"XPHM": SETTINGS["XPHM"]}, env=SWAPPED | {"PHENOMXHM_EXACT": "1"})
    assert outcome.value["XPHM"] < 1e-9


def test_xpnr_with_all_modes_differs_only_by_lals_noise():
    """For one loud draw, the last digits of the spins move LAL's ln L by 0.08."""
    analysis = Analysis("IMRPhenomXPNR", **TIME)
    ours, stock = analysis.likelihood(Ours), analysis.likelihood(Stock)
    for point in analysis.points(40):
        expected = stock.log_likelihood(dict(point))
        if (difference := abs(ours.log_likelihood(dict(point)) - expected)) > 0.01:
            twins = (point | {name: point[name] * (1 + n * 2e-16) for name in ("a_1", "a_2")} for n in range(1, 9))
            assert difference < 10 * max(abs(stock.log_likelihood(twin) - expected) for twin in twins)


@pytest.mark.parametrize("name", SETTINGS)
def test_against_lal(name):
    analysis = Analysis(**SETTINGS[name])
    near, wide = (differences(analysis, analysis.points(20, shrunk))[0] for shrunk in (3e-3, 1.0))
    assert 42 < analysis.snr < 58 and near.max() < 0.01 and wide.max() < 0.01


def test_the_constructor_is_bilbys():
    ours, stock = (inspect.getfullargspec(kind.__init__) for kind in (Ours, Stock))
    assert issubclass(Ours, Stock) and ours[:6] == stock[:6]


def test_reconstruction_and_detector_snrs_are_bilbys():
    analysis, samples = (
        Analysis(
            **SETTINGS["all three"], calibrated=True, arguments=dict(mode_array=[[2, 2], [2, -2], [3, 3], [3, -3]])
        ),
        [],
    )
    for kind in Ours, Stock:
        likelihood, (point,) = analysis.likelihood(kind), analysis.points(1, 1e-3)
        likelihood.log_likelihood_ratio(point)
        bilby.core.utils.random.seed(3)
        sample = likelihood.generate_posterior_sample_from_marginalized_likelihood(point)
        bilby.gw.conversion.compute_snrs(sample, likelihood)
        samples.append(likelihood.compute_per_detector_log_likelihood(sample | dict(time_jitter=0.0)))
    assert samples[0] == pytest.approx(samples[1], rel=0, abs=1e-6)
    assert abs(samples[0]["geocent_time"] - analysis.injection["geocent_time"]) < 0.01


def test_parameters_kept_as_state():
    analysis = Analysis(**TIME)
    ours, (point,) = analysis.likelihood(Ours), analysis.points(1)
    ours.parameters.update(point)
    assert ours.log_likelihood_ratio() == ours.log_likelihood_ratio(point) and ours.parameters == point


def test_pickles_copies_and_pools():
    analysis = Analysis(**SETTINGS["production"])
    ours, points = analysis.likelihood(Ours), analysis.points(4)
    expected = [ours.log_likelihood_ratio(point) for point in points]
    for twin in pickle.loads(pickle.dumps(ours)), copy.deepcopy(ours):
        assert [twin.log_likelihood_ratio(point) for point in points] == expected and twin.notices == []
    for method in "fork", "spawn":
        with multiprocessing.get_context(method).Pool(1) as pool:
            assert pool.map(ours.log_likelihood_ratio, points) == expected


def test_a_sampler_with_a_pool_resumes_from_its_checkpoint(tmp_path, monkeypatch):
    analysis = Analysis(**DISTANCE)
    analysis.ranges = dict(chirp_mass=(21.5, 22.5))
    monkeypatch.setattr(bilby.core.utils.logger, "info", (said := []).append)
    for _ in range(2):
        likelihood = analysis.likelihood(Ours)
        priors = analysis.injection | dict(analysis.priors(), luminosity_distance=likelihood._ref_dist)
        result = bilby.run_sampler(
            likelihood, dict(priors), outdir=tmp_path, nlive=30, sample="unif", npool=2, save=False,
            check_point_plot=False, print_progress=False, use_ratio=True,
        )  # fmt: skip
        assert likelihood.notices == []
    result.save_to_file(extension="hdf5")
    saved = bilby.read_in_result(outdir=tmp_path, label="label", extension="hdf5").meta_data["likelihood"]["phenomxhm"]
    assert saved == dict(version=phenomxhm.__version__, path="our waveform and inner products")
    best = result.nested_samples.iloc[-1]
    expected = analysis.likelihood(Stock).log_likelihood_ratio(priors | dict(chirp_mass=best["chirp_mass"]))
    assert said.count("Resume file successfully loaded.") == 1 and abs(best["log_likelihood"] - expected) < 0.01


def test_threads_may_share_it():
    analysis, interval = Analysis(calibrated=True), sys.getswitchinterval()
    ours, points = analysis.likelihood(Ours), analysis.points(3000)
    expected = [ours.log_likelihood_ratio(point) for point in points]
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as threads:
            assert list(threads.map(ours.log_likelihood_ratio, points)) == expected
    finally:
        sys.setswitchinterval(interval)


def test_bilby_is_optional():
    run(sys.executable, "-c", "import sys; sys.modules['bilby'] = None; import phenomxhm; phenomxhm.Network")
