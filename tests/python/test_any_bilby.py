"""What `make bilbys` runs with each version of bilby."""

import pickle

import bilby
import numpy as np
import phenomxhm
import pytest
from analyses import DURATION, RATE, TIME, Analysis, ratio
from walk_check import reduced, run

QUIET = dict(mode_array=[[2, 2], [2, -2], [3, 3], [3, -3]], pn_amplitude_order=1)
# Here the rounding of LAL's own MSA angles moves ln L by 1e-3.
NNLO = QUIET | dict(PhenomXPrecVersion=102)
SETTINGS = [
    {},
    dict(approximant="IMRPhenomXPHM", calibrated=True, reference_frame="H1L1", time_reference="H1"),
    dict(time_marginalization=True, phase_marginalization=True, distance_marginalization=True),
    dict(approximant="IMRPhenomXP_NRTidalv2", distance_marginalization=True, arguments=NNLO),
]


def assert_fast_and_equal(analysis):
    ours, stock = (analysis.likelihood(each.GravitationalWaveTransient) for each in (phenomxhm.bilby, bilby.gw))
    for point in analysis.points(5, 0.01):
        assert ratio(ours, point) == pytest.approx(ratio(stock, point), abs=1e-4)
    assert ours.notices == [] and ours.waveform_generator._cache["waveform"] is None
    assert ratio(pickle.loads(pickle.dumps(ours)), point) == ratio(ours, point)
    assert ours.meta_data["phenomxhm"]["path"] == "our waveform and inner products"
    # The generator knows the last binary.
    assert np.array_equal(*(each.waveform_generator.frequency_domain_strain()["plus"] for each in (ours, stock)))


@pytest.mark.parametrize("settings", SETTINGS)
def test_it_is_fast_and_bilbys(settings):
    assert_fast_and_equal(Analysis(**dict(arguments=QUIET) | settings))


def test_data_that_were_given_in_time():
    analysis = Analysis(arguments=QUIET)
    for each in analysis.detectors:
        strain, each.strain_data = each.time_domain_strain, type(each.strain_data)(minimum_frequency=20)
        each.strain_data.set_from_time_domain_strain(strain, RATE, DURATION, TIME - 3)
    assert_fast_and_equal(analysis)


@pytest.mark.parametrize("compression", ["multiband", "binning"])
def test_the_likelihoods_of_long_signals(compression):
    analysis = Analysis(arguments=QUIET, calibrated=True)
    ours, stock = analysis.pair(compression)
    for point in analysis.points(3, 0.01):
        assert ratio(ours, point) == pytest.approx(ratio(stock, point), abs=1e-4)
    assert ours.notices == []


@pytest.mark.parametrize(
    "settings", [{}, dict(sample="act-walk"), dict(proposals=["diff", "volumetric"], bound="live-multi", npool=2)]
)
def test_a_run(settings, tmp_path):
    likelihood, priors, injection = reduced(0, ["chirp_mass", "phi_jl"])
    result = run(likelihood, priors, "phenomxhm.dynesty", tmp_path, nlive=50, naccept=5, **settings)
    masses = result.posterior["chirp_mass"]
    assert abs(masses.mean() - injection["chirp_mass"]) < 4 * masses.std() < 4
    assert result.meta_data["phenomxhm"]["in_python"] == {}
