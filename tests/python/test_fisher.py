"""Fisher matrices and gradients, of a network and in bilby's parameters."""

import bilby
import numpy as np
import phenomxhm
import pytest
from analyses import TIME, Analysis, ratio
from test_derivatives import BINARY, TILTED, TILTS

EXACT = dict(PhenomXHMThresholdMband=0.0, PhenomXPHMThresholdMband=0.0)
# Without LAL's noise, which bilby's differences could not bear.
QUIET = EXACT | dict(mode_array=[[2, 2], [2, -2], [3, 3], [3, -3]], PhenomXPrecVersion=102)
RESPONSE = dict(f_plus=np.array([0.6, -0.3]), f_cross=np.array([0.2, 0.7]), time=np.array([3.0, 3.01]))
HERTZ = np.arange(8193) / 8
PSD = np.where(HERTZ >= 20, 1e-47 * (1 + (40 / np.maximum(HERTZ, 1)) ** 8 + (HERTZ / 200) ** 2), np.inf)


def network(data=(0 * HERTZ, 0 * HERTZ)):
    return phenomxhm.Network([phenomxhm.Detector(each + 0j, PSD) for each in data], 1 / 8, 20, 1024)


def assert_close(found, expected, tolerance):
    scale = np.sqrt(expected.diagonal())
    assert np.abs((np.asarray(found) - expected) / np.outer(scale, scale)).max() < tolerance


def test_a_network_sums_the_derivatives():
    names, grid = (
        ["chirp_mass", "eta", "chi1", *TILTS, "distance", "long_asc_nodes"],
        dict(f_min=20, f_max=1024, delta_f=1 / 8),
    )
    slopes, h = (
        phenomxhm.derivatives(names, **TILTED, **grid),
        phenomxhm.polarizations(**TILTED, **grid, threshold=0, prec_threshold=0),
    )
    turn, expected = ([0.1, 0.2], [-0.3, 0.0], [0.002, -0.01]), 0
    for f_plus, f_cross, (a, b, delay) in zip(RESPONSE["f_plus"], RESPONSE["f_cross"], np.transpose(turn), strict=True):
        later = -2j * np.pi * HERTZ * (f_plus * h.plus + f_cross * h.cross)
        rows = np.vstack(
            [f_plus * slopes.plus + f_cross * slopes.cross, later, a * h.plus + b * h.cross + delay * later]
        )
        expected += ((rows / PSD) @ rows.conj().T).real / 2
    found = network().fisher([*names, "time", "ra"], rates={"ra": turn}, **RESPONSE, **TILTED)
    assert_close(found, expected, 1e-7)
    assert found["eta", "time"] == found.matrix[1, -2] and found.snr == pytest.approx(
        740 * found["distance", "distance"] ** 0.5
    )
    assert np.allclose(found.covariance().matrix, np.linalg.inv(found.matrix), rtol=1e-4)


def test_a_singular_matrix_warns():
    face_on = BINARY | dict(inclination=0.0, approximant="IMRPhenomXAS")
    found = network().fisher(["m1", "phi_ref", "long_asc_nodes", "dchi5"], **RESPONSE, **face_on)
    with pytest.warns(RuntimeWarning, match="cannot tell dchi5, phi_ref, long_asc_nodes apart"):
        errors = found.errors()
    assert errors["m1"] < 1 < 100 < errors["phi_ref"] < errors["dchi5"] == np.inf


@pytest.mark.parametrize(
    ("model", "floor"),
    [
        (dict(), 1e-10),
        (dict(prec_version=102), 1e-10),
        (dict(prec_version=320), 1e-6),
        (dict(approximant="IMRPhenomXO4a"), 1e-6),
    ],
)
def test_only_rough_angles_raise_the_floor_of_the_eigenvalues(model, floor):
    """The time and a sky angle that only delays cannot be told apart."""
    found = network().fisher(["time", "ra"], rates={"ra": (0, 0, 1)}, **RESPONSE, **TILTED | model)
    with pytest.warns(RuntimeWarning, match="cannot tell time, ra apart"):
        variance = found.covariance()["time", "time"]
    assert variance * found["time", "time"] == pytest.approx(0.5 / floor, rel=1e-5)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (dict(rates={"m1": (0, 0, 1)}), "rates"),
        (dict(rates={"ra": (0, [1, 2, 3], 0)}), r"rates\['ra'\]"),
        (dict(time=np.nan), "time"),
    ],
)
def test_bad_responses_are_named(change, message):
    with pytest.raises(ValueError, match=message):
        network().fisher(["time", *change.get("rates", {})], **RESPONSE | BINARY | change)


def test_the_covariance_is_that_of_a_loud_posterior():
    """Metropolis's walk on the plain likelihood, without noise. The matrix only shapes its proposals."""
    names, loud = (
        ["m1", "m2", "chi1", "chi2", "distance", "inclination", "phi_ref"],
        BINARY | dict(distance=8.0, threshold=0),
    )
    h = phenomxhm.polarizations(**loud, f_min=20, f_max=1024, delta_f=1 / 8)
    data = [
        (a * h.plus + b * h.cross) * np.exp(-2j * np.pi * HERTZ * t) for a, b, t in zip(*RESPONSE.values(), strict=True)
    ]
    detectors, random = network(data), np.random.default_rng(3)
    root = np.linalg.cholesky(detectors.fisher(names, **RESPONSE, **loud).covariance())

    def ln_l(whitened):
        values = {name: loud[name] + shift for name, shift in zip(names, root @ whitened.T, strict=True)}
        return detectors.batch(**RESPONSE, **loud | values).log_likelihood_ratio

    here, chain = np.zeros((100, 7)), []
    level = ln_l(here)
    for _ in range(300):
        new = ln_l(there := here + 0.9 * random.normal(size=here.shape))
        takes = np.log(random.random(100)) < new - level
        here, level = np.where(takes[:, None], there, here), np.where(takes, new, level)
        chain.append(here)
    assert np.abs(np.cov(np.concatenate(chain[60:]).T) - np.eye(7)).max() < 0.2


def differences(function, point, names):
    """Of fourth order. A GPS time takes only steps that are multiples of 2⁻²² s."""
    for name in names:
        step = 2**-15 if "time" in name else 1e-5 * max(point[name], 1) * (1000 if "lambda" in name else 1) ** 0.5
        a, b, c, d = (function(point | {name: point[name] + k * step}) for k in (-2, -1, 1, 2))
        yield (a - d + 8 * (c - b)) / (12 * step)


@pytest.mark.parametrize("compression", [None, "multiband", "binning"])
@pytest.mark.parametrize("approximant", ["IMRPhenomXHM", "IMRPhenomXPHM", "IMRPhenomXP_NRTidalv3"])
def test_in_bilbys_parameters(compression, approximant):
    analysis = Analysis(approximant, QUIET, calibrated=True)
    (ours, stock), (point,) = analysis.pair(compression), analysis.points(1, 0)
    names = [*analysis.injection, "recalib_L1_amplitude_1", "recalib_V1_phase_3"]
    generator, detectors = analysis.generator(), analysis.detectors

    def whitened(at):
        h = generator.frequency_domain_strain(at)
        return np.concatenate(
            [each.get_detector_response(h, at) / each.amplitude_spectral_density_array for each in detectors]
        )

    rows = np.array(list(differences(whitened, point, names)))
    # The bins are good to a few per cent for a derivative.
    assert_close(
        ours.fisher_matrix(point, names),
        (rows @ rows.conj().T).real,
        {None: 1e-4, "multiband": 1e-2, "binning": 0.05}[compression],
    )
    assert_gradient(ours, stock, analysis.points(1, 0.002)[0], names)


def assert_gradient(ours, stock, point, names):
    found, scale = ours.log_likelihood_gradient(point, names), ours.fisher_matrix(point, names).matrix.diagonal() ** 0.5
    expected = list(differences(lambda at: ratio(stock, at), point, names))
    assert np.abs((np.array([found[name] for name in names]) - expected) / scale).max() < 1e-3


def test_the_gradient_with_distance_and_phase_marginalised():
    analysis = Analysis("IMRPhenomXAS", QUIET, distance_marginalization=True, phase_marginalization=True)
    assert_gradient(*analysis.pair(), analysis.points(1, 0.002)[0], list(analysis.injection))


def test_a_detectors_frame_and_time():
    analysis = Analysis(arguments=QUIET, reference_frame="H1L1", time_reference="H1")
    (ours, _), (point,) = analysis.pair(), analysis.points(1)
    found = ours.fisher_matrix(point, ["zenith", "azimuth", "H1_time"])
    sky = point | ours.get_sky_frame_parameters(point)
    plain = Analysis(arguments=QUIET).pair()[0].fisher_matrix(sky, ["ra", "dec", "geocent_time"])

    def place(at):
        ra, dec = bilby.gw.utils.zenith_azimuth_to_ra_dec(
            at["zenith"], at["azimuth"], at["H1_time"], ours.reference_frame
        )
        return np.array(
            [ra, dec, at["H1_time"] - TIME - ours.reference_ifo.time_delay_from_geocenter(ra, dec, at["H1_time"])]
        )

    jacobian = np.array(list(differences(place, point, found.names)))
    assert_close(found, jacobian @ plain.matrix @ jacobian.T, 1e-4)


def test_bilbys_edges_and_refusals():
    analysis = Analysis("IMRPhenomXPHM")
    (ours, _), point = analysis.pair(), analysis.injection
    usual = ours.fisher_matrix(point, point).matrix.diagonal()
    for edge in dict(mass_ratio=1.0), dict(a_1=0.0), dict(a_2=1.0), dict(tilt_1=0.0), dict(theta_jn=0.0):
        assert np.all(ours.fisher_matrix(point | edge, point).matrix.diagonal() < 1e3 * usual)
    with pytest.raises(ValueError, match="names: there is no parameter 'mass_1'"):
        ours.fisher_matrix(point, ["mass_1"])
    with pytest.raises(ValueError, match="has no derivatives, because"):
        Analysis("IMRPhenomD").pair()[0].fisher_matrix(point, ["ra"])
    with pytest.raises(ValueError, match="marginalises over time"):
        Analysis(time_marginalization=True).pair()[0].log_likelihood_gradient(point, ["ra"])
