"""What the fast path does not cover gets bilby's own result, and one notice."""

import bilby
import numpy as np
import phenomxhm
import pytest
from analyses import Analysis
from bilby.gw import calibration, source

Ours, Stock = phenomxhm.bilby.GravitationalWaveTransient, bilby.gw.GravitationalWaveTransient
# Without (3,2), LAL's waveform is ours to about 1e-10.
QUIET = dict(mode_array=[[2, 2], [2, -2], [3, 3], [3, -3]])


def pair(analysis):
    return analysis.likelihood(Ours), analysis.likelihood(Stock)


def assert_same(analysis, ours, stock):
    for point in analysis.points(3, 0.01):
        stock.waveform_generator._cache["parameters"] = ours.waveform_generator._cache["parameters"] = None
        assert ours.log_likelihood_ratio(point) == pytest.approx(stock.log_likelihood_ratio(point), abs=1e-6)


def doubled(frequency_array, mass_1, mass_2, luminosity_distance, theta_jn, phase, **arguments):
    h = source.lal_binary_black_hole(
        frequency_array, mass_1, mass_2, luminosity_distance, *[0] * 6, theta_jn, phase, **arguments
    )
    return {name: 2 * samples for name, samples in h.items()}


def breathing(frequency_array, mass_1, mass_2, luminosity_distance, theta_jn, phase, **arguments):
    h = doubled(frequency_array, mass_1, mass_2, luminosity_distance, theta_jn, phase, **arguments)
    return h | {"breathing": h["plus"]}


class Tilt(calibration.Recalibrate):
    def get_calibration_factor(self, frequency_array, **_):
        return 1 + frequency_array / 1000


def with_arguments(**arguments):
    return lambda likelihood: likelihood.waveform_generator.waveform_arguments.update(arguments)


def with_source(model):
    def change(likelihood):
        generator = likelihood.waveform_generator
        generator.frequency_domain_source_model = model
        generator.source_parameter_keys = generator._parameters_from_source_model()

    return change


def with_conversion(likelihood):
    usual = bilby.gw.conversion.convert_to_lal_binary_black_hole_parameters
    likelihood.waveform_generator.parameter_conversion = lambda given: usual(given | dict(chi_2=0.3))


def with_own_response(likelihood):
    likelihood.interferometers[1].antenna_response = lambda *_: 0.3


def with_own_snrs(likelihood):
    likelihood._compute_full_waveform = lambda signal_polarizations, **_: signal_polarizations["plus"].copy()


def in_place(array_of, factor):
    def change(likelihood):
        array_of(likelihood.interferometers[0])[200:300] *= factor

    return change


def on_detector(name, value):
    return lambda likelihood: setattr(likelihood.interferometers[0], name, value)


def with_other_noise(likelihood):
    likelihood.interferometers[0].power_spectral_density.psd_array *= 2


AGAIN = "prepared again"
CHANGES = {
    "approximant": (with_arguments(waveform_approximant="IMRPhenomHM", mode_array=None), "inner products"),
    "unknown argument": (with_arguments(PhenomXInspiralPhaseVersion=105), "InsPhaseVersion"),
    "amplitude order": (with_arguments(pn_amplitude_order=2), AGAIN),
    "served argument": (with_arguments(reference_frequency=60.0), AGAIN),
    "source model": (with_source(doubled), "source model"),
    "polarizations": (with_source(breathing), "other polarizations"),
    "conversion": (with_conversion, None),
    "calibration model": (on_detector("calibration_model", Tilt()), "Tilt"),
    "response": (with_own_response, "antenna_response"),
    "method": (with_own_snrs, "_compute_full_waveform"),
    "new data": (on_detector("frequency_domain_strain", np.zeros(2049, complex)), AGAIN),
    "data in place": (in_place(lambda each: each.strain_data._frequency_domain_strain, -1), AGAIN),
    "mask in place": (in_place(lambda each: each.frequency_mask, False), AGAIN),
    "noise in place": (
        in_place(lambda each: each.power_spectral_density.get_power_spectral_density_array(each.frequency_array), 3),
        AGAIN,
    ),
    "new noise": (with_other_noise, AGAIN),
    "band": (on_detector("minimum_frequency", 45.0), AGAIN),
    "place": (on_detector("latitude", 10.0), AGAIN),
    "start": (lambda likelihood: setattr(likelihood.interferometers[0].strain_data, "start_time", 1126259597.01), None),
    "fewer detectors": (
        lambda likelihood: setattr(likelihood, "interferometers", likelihood.interferometers[:2]),
        AGAIN,
    ),
}


@pytest.mark.parametrize("time_marginalization", [False, True])
@pytest.mark.parametrize("name", CHANGES)
def test_a_change_after_the_first_call(name, time_marginalization):
    (change, notice), analyses = (
        CHANGES[name],
        [Analysis(arguments=QUIET, time_marginalization=time_marginalization) for _ in "ab"],
    )
    ours, stock = analyses[0].likelihood(Ours), analyses[1].likelihood(Stock)
    (point,) = analyses[0].points(1, 0.01)
    before = ours.log_likelihood_ratio(point)
    change(ours), change(stock)
    assert_same(analyses[0], ours, stock)
    assert name == "amplitude order" or abs(ours.log_likelihood_ratio(point) - before) > 1e-3
    assert sum(notice in each for each in ours.notices) == 1 if notice else ours.notices == []


def test_a_subclass_keeps_its_own_methods():
    class Louder:
        def calculate_snrs(self, waveform_polarizations, *arguments, **keywords):
            louder = {name: 3 * h for name, h in waveform_polarizations.items()}
            return super().calculate_snrs(louder, *arguments, **keywords)

    analysis = Analysis()
    ours, stock = (analysis.likelihood(type("Own", (Louder, kind), {})) for kind in (Ours, Stock))
    assert_same(analysis, ours, stock)
    assert len(ours.notices) == 1


def test_calibration_nodes_keep_their_last_values():
    analysis = Analysis(arguments=QUIET, calibrated=True)
    (ours, stock), (point,) = pair(analysis), analysis.points(1, 0.01)
    bare = {name: value for name, value in point.items() if not name.startswith("recalib")}
    with pytest.raises(KeyError):
        ours.log_likelihood_ratio(bare)
    assert [ours.log_likelihood_ratio(each) for each in (point, bare)] == [
        pytest.approx(stock.log_likelihood_ratio(bare), abs=1e-6)
    ] * 2


@pytest.mark.parametrize("bad", [dict(chi_1=1.2), dict(chirp_mass=3000.0), dict(mass_ratio=1e-4)])
def test_waveform_errors_are_caught_as_bilby_catches_them(bad):
    for catch in True, False:
        analysis, outcomes = Analysis(arguments=dict(catch_waveform_errors=catch)), []
        for likelihood in pair(analysis):
            try:
                outcomes.append(likelihood.log_likelihood_ratio(analysis.injection | bad))
            except RuntimeError as error:
                outcomes.append(str(error))
        assert outcomes[0] == outcomes[1] and (isinstance(outcomes[0], str) or catch and outcomes[0] < -1e300)


def test_it_is_said_once_in_bilbys_log(monkeypatch):
    analysis, said = Analysis("IMRPhenomD"), []
    monkeypatch.setattr(bilby.core.utils.logger, "warning", lambda text, *parts: said.append(text % parts))
    assert_same(analysis, *pair(analysis))
    assert len(said) == 1 and said[0].startswith("phenomxhm: only the inner products") and "approximant" in said[0]


def test_another_lal_is_not_trusted(monkeypatch):
    analysis, real = Analysis(), source.set_waveform_dictionary

    def with_the_old_release(arguments, *tides):
        arguments["PhenomXHMReleaseVersion"] = 122019
        return real(arguments, *tides)

    monkeypatch.setattr(source, "set_waveform_dictionary", with_the_old_release)
    ours, stock = pair(analysis)
    assert_same(analysis, ours, stock)
    assert "LALSuite" in ours.notices[0] and "LALSuite" in ours.meta_data["phenomxhm"]["path"]


@pytest.mark.parametrize("factor", [1.0, 1.0001])
def test_an_untested_bilby_is_compared_with_its_own_code(factor, monkeypatch):
    real = bilby.gw.utils.noise_weighted_inner_product
    monkeypatch.setattr(bilby.gw.utils, "noise_weighted_inner_product", lambda *a, **k: factor * real(*a, **k))
    monkeypatch.setattr(bilby, "__version__", "2.8.0.dev60")
    ours, stock = pair(analysis := Analysis(arguments=QUIET))
    assert_same(analysis, ours, stock)
    ours.waveform_generator._cache["waveform"] = None
    ours.log_likelihood_ratio(analysis.injection)
    is_fast = ours.waveform_generator._cache["waveform"] is None
    assert is_fast == (ours.notices == []) == (factor == 1) and all("2.8.0.dev60" in each for each in ours.notices)
