"""The multiband and relative-binning likelihoods, and all that comes before and after a run."""

import pickle
import sys

import bilby
import numpy as np
import pandas
import phenomxhm
import pytest
from analyses import DISTANCES, Analysis, ratio
from bilby.gw import conversion
from scipy.special import i0e, logsumexp

# Without LAL's noise, so that the two waveforms are the same.
QUIET = dict(mode_array=[[2, 2], [2, -2], [3, 3], [3, -3]], PhenomXPrecVersion=102)
FRAME = dict(reference_frame="H1L1", time_reference="H1")
ALL = dict(time_marginalization=True, phase_marginalization=True, distance_marginalization=True)
STARS = "IMRPhenomXP_NRTidalv3"


def assert_same(analysis, ours, stock, tolerance=None):
    for point in analysis.points(4, 0.002) + analysis.points(4):
        expected = ratio(stock, point)
        assert ratio(ours, point) == pytest.approx(expected, abs=tolerance or 1e-9 * analysis.snr**2, rel=1e-9)
    assert ratio(pickle.loads(pickle.dumps(ours)), point) == ratio(ours, point)


@pytest.mark.parametrize("compression", ["multiband", "binning"])
@pytest.mark.parametrize(
    "settings",
    [
        {},
        dict(approximant="IMRPhenomXPHM", calibrated=True, distance_marginalization=True, **FRAME),
        dict(approximant=STARS, phase_marginalization=True),
        dict(approximant="IMRPhenomXAS_NRTidalv2", calibrated=True, **ALL),
    ],
)
def test_it_is_bilbys(compression, settings):
    analysis = Analysis(arguments=QUIET, **settings)
    ours, stock = analysis.pair(compression)
    assert_same(analysis, ours, stock)
    is_slower = compression == "binning" and "time_marginalization" in settings
    assert ["only the waveform" in notice for notice in ours.notices] == [True] * is_slower


@pytest.mark.parametrize("compression", ["multiband", "binning"])
def test_all_modes_against_lal_at_snr_50(compression):
    analysis = Analysis("IMRPhenomXPHM", dict(PhenomXPrecVersion=320, PhenomXPFinalSpinMod=2))
    ours, stock = analysis.pair(compression)
    assert 40 < analysis.snr < 60
    for point in analysis.points(8, 0.01):
        assert ratio(ours, point) == pytest.approx(ratio(stock, point), abs=0.01)
    assert ours.notices == []


@pytest.mark.parametrize("compression", ["multiband", "binning"])
def test_another_model_gets_our_products(compression):
    analysis = Analysis("IMRPhenomD", calibrated=True)
    ours, stock = analysis.pair(compression)
    assert_same(analysis, ours, stock)
    assert len(ours.notices) == 1 and "only the inner products" in ours.notices[0]


def test_multibands_other_settings(tmp_path):
    analysis = Analysis(arguments=QUIET)
    ours, stock = analysis.pair("multiband", linear_interpolation=False)
    assert_same(analysis, ours, stock)
    assert len(ours.notices) == 1 and "linear_interpolation" in ours.notices[0]
    for i, writer in enumerate(analysis.pair("multiband", highest_mode=3)):
        writer.save_weights(path := str(tmp_path / f"{i}.hdf5"))
        ours, stock = analysis.pair("multiband", weights=path)
        assert_same(analysis, ours, stock)
    for each in ours, stock:
        each.linear_coeffs["L1"] *= 0.5
    assert_same(analysis, ours, stock)
    assert len(ours.notices) == 1 and "changed" in ours.notices[0]


def test_updated_fiducial_parameters():
    analysis = Analysis(arguments=QUIET)
    settings = dict(
        update_fiducial_parameters=True, maximization_kwargs=dict(maxiter=2, popsize=2, seed=1, polish=False)
    )
    ours, stock = analysis.pair("binning", **settings)
    assert ours.fiducial_parameters == stock.fiducial_parameters and ours.notices == []
    assert_same(analysis, ours, stock)
    for each in ours, stock:
        each.set_fiducial_waveforms(analysis.points(2, 0.01)[1])
        each.setup_bins()
        each.compute_summary_data()
    assert_same(analysis, ours, stock)


def test_networks_on_lists_are_their_formulas():
    random, f = np.random.default_rng(1), np.geomspace(20, 900, 2500)
    binary = dict(m1=9, m2=4, chi1x=0.3, distance=300, inclination=1, approximant="IMRPhenomXPHM")
    plus, cross = phenomxhm.polarizations(**binary, frequencies=f)
    seen, h = dict(f_plus=[0.3], f_cross=[-0.6], time=[7.7]), (0.3 * plus - 0.6 * cross) * np.exp(-2j * np.pi * f * 7.7)
    w, a0, a1, fiducial = 1e23 * (random.normal(size=(4, f.size)) + 1j * random.normal(size=(4, f.size)))
    fiducial, (b0, b1) = fiducial * 1e-46, random.uniform(size=(2, f.size - 1))
    r0, r1 = ((r := h / fiducial)[1:] + r[:-1]) / 2, np.diff(r) / np.diff(f)
    cases = [
        (phenomxhm.Network.with_weights([phenomxhm.Weighted(w, abs(w) ** 2)], f), w @ h, np.sum(abs(w * h) ** 2)),
        (
            phenomxhm.Network.with_bins([phenomxhm.Binned(fiducial, a0[1:], a1[1:], b0, b1)], f),
            a0[1:].conj() @ r0 + a1[1:].conj() @ r1,
            b0 @ abs(r0) ** 2 + 2 * b1 @ (r0 * r1.conj()).real,
        ),
    ]
    for network, overlap, power in cases:
        network = pickle.loads(pickle.dumps(network))
        for found in network.products(**binary, **seen), network.products_of(plus, cross, **seen):
            assert found.data_signal[0] == pytest.approx(overlap, rel=1e-9)
            assert found.signal_signal[0] == pytest.approx(power, rel=1e-9)
        with pytest.raises(ValueError, match="window: needs"):
            network.window(0.1, 2)
        with pytest.raises(ValueError, match="plus: must be as long"):
            network.products_of(plus[1:], cross[1:], **seen)
    for name, weights, at in [
        ("frequencies", (w, abs(w)), f[::-1]),
        ("linear", (w[1:], abs(w)), f),
        ("quadratic", (w, abs(w) * np.nan), f),
    ]:
        with pytest.raises(ValueError, match=name):
            phenomxhm.Network.with_weights([phenomxhm.Weighted(*weights)], at)
    with pytest.raises(ValueError, match="fiducial"):
        phenomxhm.Network.with_bins([phenomxhm.Binned(0 * w, a0[1:], a1[1:], b0, b1)], f)


@pytest.mark.parametrize(
    ("compression", "settings"),
    [
        (None, dict(calibrated=True, distance_marginalization=True, **FRAME)),
        (None, ALL),
        (None, dict(time_marginalization=True)),
        (None, dict(calibrated=True, calibration_marginalization=True, distance_marginalization=True)),
        ("multiband", ALL),
        ("multiband", dict(approximant=STARS, distance_marginalization=True, phase_marginalization=True)),
        ("binning", ALL),
        (
            "binning",
            dict(approximant=STARS, calibrated=True, distance_marginalization=True, phase_marginalization=True),
        ),
    ],
)
def test_completed_samples_are_bilbys_and_need_no_lal_waveform(compression, settings, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    analysis, results = Analysis(arguments=QUIET, **settings), []
    ours, stock = analysis.pair(compression)
    points = pandas.DataFrame(analysis.points(3, 0.002))
    if settings.get("distance_marginalization"):
        points["luminosity_distance"] = DISTANCES.rescale(0.5)
    ratio(ours, dict(points.iloc[0]))
    ours.waveform_generator._cache["waveform"] = None
    for each in ours, stock:
        bilby.core.utils.random.seed(1)
        np.random.seed(1)
        results.append(conversion.generate_all_bbh_parameters(points, each))
    assert ours.waveform_generator._cache["waveform"] is None and list(results[0]) == list(results[1])
    assert {"H1_log_likelihood", "V1_matched_filter_snr", "L1_optimal_snr"} <= set(results[0])
    for name in results[1].select_dtypes("number"):
        relative = 0 if "time" in name else 1e-6
        np.testing.assert_allclose(results[0][name], results[1][name], rtol=relative, atol=1e-6, err_msg=name)


@pytest.mark.parametrize("with_phase", [False, True])
def test_the_distance_table_is_bilbys_and_so_is_its_file(with_phase, tmp_path):
    analysis = Analysis(distance_marginalization=True, phase_marginalization=with_phase)
    settings = analysis.settings | dict(distance_marginalization_lookup_table=str(tmp_path / "table.npz"))
    ours = phenomxhm.bilby.GravitationalWaveTransient(
        analysis.detectors, analysis.generator(), priors=analysis.priors(), **settings
    )
    table, scales = ours._dist_margd_loglikelihood_array, ours._ref_dist / ours._distance_array
    weights = ours.distance_prior_array / ours.distance_prior_array.sum()
    for row, column in np.random.default_rng(1).integers((400, 800), size=(3000, 2)):
        terms = ours._d_inner_h_ref_array[column] * scales
        terms = (terms + np.log(i0e(terms)) if with_phase else terms) - ours._optimal_snr_squared_ref_array[
            row
        ] * scales**2 / 2
        assert table[row, column] == pytest.approx(logsumexp(terms, b=weights), abs=1e-9, rel=1e-13)

    class MustLoad(bilby.gw.GravitationalWaveTransient):
        _create_lookup_table = None

    stock = MustLoad(analysis.detectors, analysis.generator(), priors=analysis.priors(), **settings)
    assert np.array_equal(stock._dist_margd_loglikelihood_array, table)


@pytest.mark.parametrize(
    "more", [{}, dict(phase_marginalization=True), dict(time_marginalization=True, number_of_response_curves=5)]
)
def test_calibration_marginalisation(more, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    analysis = Analysis(arguments=QUIET, calibrated=True, calibration_marginalization=True, **more)
    ours, stock = analysis.pair()
    assert_same(analysis, ours, stock)
    assert len(ours.notices) == ("time_marginalization" in more)
    assert all(len(each._curves) == 2 for each in ours._prepared.curves)


@pytest.mark.parametrize("approximant", ["IMRPhenomXPHM", "IMRPhenomXP_NRTidalv2"])
def test_sampled_deviations_take_the_first_path(approximant):
    from bilby_tgr.tiger import source

    analysis = Analysis(approximant, QUIET)
    bodies = "neutron_star" if "Tidal" in approximant else "black_hole"
    analysis.source = getattr(source, f"lal_binary_{bodies}_TIGER_PhenomX")
    names = [name for name in analysis.generator().source_parameter_keys if name[:2] in ("dc", "db")]
    analysis.ranges |= {name: (-1e-5, 1e-5) if "minus" in name else (-0.003, 0.003) for name in names}
    ours, stock = analysis.pair()
    assert_same(analysis, ours, stock)
    point = analysis.points(1, 0.002)[0]
    assert ratio(ours, point | dict(unknown=1)) == pytest.approx(ratio(ours, point), abs=1e-6)
    assert len(names) in (11, 19) and ours.notices == [] and "bilby_tgr" in sys.modules


def test_our_completion_gives_bilbys_redshifts():
    points = pandas.DataFrame(Analysis("IMRPhenomXP_NRTidalv3").points(20))
    points["luminosity_distance"] = np.geomspace(1, 3e4, 20)
    for name in "generate_all_bbh_parameters", "generate_all_bns_parameters":
        ours, stock = (
            pickle.loads(pickle.dumps(getattr(each, name)))(points) for each in (phenomxhm.bilby, conversion)
        )
        pandas.testing.assert_frame_equal(ours, stock, rtol=1e-7, atol=1e-10)
        distances = conversion.redshift_to_luminosity_distance(ours["redshift"].to_numpy())
        np.testing.assert_allclose(distances, points["luminosity_distance"], rtol=1e-9)
    assert conversion.luminosity_distance_to_redshift.__module__ == "bilby.gw.conversion"
