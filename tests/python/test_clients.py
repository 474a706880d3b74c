"""Real clients from PyPI, each with and without the swap."""

import io
import sys

import numpy as np
import pytest
from support import ALL_MODES, COMMAND, ROOT, SWAPPED, WATCHED, counts, elsewhere, error, run


@pytest.mark.parametrize("domain", [[], ["-c"], ["-F"], ["-F", "-c"]])
@pytest.mark.parametrize("approximant", ["IMRPhenomXHM", "IMRPhenomXAS", "IMRPhenomXPHM", "IMRPhenomXP"])
def test_lalsim_inspiral(approximant, domain):
    command = [
        "lalsim-inspiral",
        "-a",
        approximant,
        *"-M 40 -m 12 -Z 0.4 -i 50 -f 25 -r 25 -R 2048".split(),
        *domain,
        *("-X 0.5 -y 0.3".split() if "XP" in approximant else []),
    ]
    swapped = run(*command, env=SWAPPED)
    ours, theirs = (np.loadtxt(io.StringIO(done.stdout)) for done in (swapped, run(*command)))
    assert counts(swapped.stderr) == (1, 0)
    assert np.array_equal(ours[:, 0], theirs[:, 0]) and error(ours[:, 1:], theirs[:, 1:]) < ALL_MODES


INJECTION = dict(
    chirp_mass=15.0, mass_ratio=0.28, chi_1=0.4, chi_2=0.1, luminosity_distance=215.0, theta_jn=0.9,
    phase=1.0, psi=0.5, ra=1.4, dec=-0.6, geocent_time=1126259600.0,
)  # fmt: skip
TILTS = dict(a_1=0.6, a_2=0.4, tilt_1=0.9, tilt_2=1.3, phi_12=2.0, phi_jl=0.7, luminosity_distance=195.0)
INJECTIONS = {
    "IMRPhenomXHM": INJECTION,
    "IMRPhenomXPHM": {name: value for name, value in INJECTION.items() if not name.startswith("chi_")} | TILTS,
}
INJECTIONS["IMRPhenomXPHM-SpinTaylor"] = INJECTIONS["IMRPhenomXPHM-unmixed"] = INJECTIONS["IMRPhenomXPHM"]
PRODUCTION = dict(PhenomXPrecVersion=320, PhenomXPFinalSpinMod=2, PhenomXHMReleaseVersion=122022)


def bilby_likelihoods(approximant, data):
    """The data, its SNR, and both likelihoods at points around the injection and at a refused one."""
    import bilby
    from bilby.gw import likelihood, source

    bilby.core.utils.logger.setLevel("ERROR")
    injection = INJECTIONS[approximant]

    def generator(model):
        name, _, variant = approximant.partition("-")
        modes = [[2, 2], [2, -2], [3, 3], [3, -3], [3, 2], [3, -2], [2, 1], [2, -1]]
        if variant == "unmixed":
            modes = [[2, 2], [2, 1], [3, 3], [4, 4]]
        arguments = dict(
            waveform_approximant=name,
            reference_frequency=20.0,
            minimum_frequency=20.0,
            catch_waveform_errors=True,
            **PRODUCTION if variant == "SpinTaylor" else dict(mode_array=modes),
        )
        return bilby.gw.WaveformGenerator(8, 2048, frequency_domain_source_model=model, waveform_arguments=arguments)

    detectors, start = (
        bilby.gw.detector.InterferometerList(["H1", "L1"]),
        injection["geocent_time"] - 6,
    )
    if data is None:
        bilby.core.utils.random.seed(1)
        detectors.set_strain_data_from_power_spectral_densities(2048, 8, start)
        detectors.inject_signal(parameters=injection, waveform_generator=generator(source.lal_binary_black_hole))
        snr = np.linalg.norm([detector.meta_data["optimal_SNR"] for detector in detectors])
        data = snr, [detector.frequency_domain_strain for detector in detectors]
    for detector, strain in zip(detectors, data[1], strict=True):
        detector.set_strain_data_from_frequency_domain_strain(strain, 2048, 8, start)
    standard = likelihood.GravitationalWaveTransient(detectors, generator(source.lal_binary_black_hole))
    binned = likelihood.RelativeBinningGravitationalWaveTransient(
        detectors,
        generator(source.lal_binary_black_hole_relative_binning),
        fiducial_parameters=dict(injection),
    )
    likelihoods = [standard, binned]
    if approximant.endswith("SpinTaylor"):
        limits = dict(reference_chirp_mass=14.0, time_offset=2.12, delta_f_end=53.0)
        at_sequence = generator(source.binary_black_hole_frequency_sequence)
        del at_sequence.waveform_arguments["minimum_frequency"]
        likelihoods[1] = likelihood.MBGravitationalWaveTransient(detectors, at_sequence, **limits)
    random = np.random.default_rng(2)
    widths = dict(chirp_mass=0.01, mass_ratio=0.002, chi_1=0.002, a_1=0.002, theta_jn=0.1, phase=0.03)
    widths = {name: width for name, width in widths.items() if name in injection}
    points = [
        injection | {name: random.normal(injection[name], width) for name, width in widths.items()} for _ in range(30)
    ]
    if "a_1" in injection:
        prior = bilby.gw.prior.BBHPriorDict()
        bilby.core.utils.random.seed(2)
        spins = [name for name in TILTS if name != "luminosity_distance"]
        points += [injection | prior.sample_subset([*spins, "mass_ratio", "theta_jn", "phase"]) for _ in range(40)]
    values = [[each.log_likelihood_ratio(dict(point)) for point in points] for each in likelihoods]
    return (
        data,
        np.array(values),
        standard.log_likelihood_ratio(injection | dict(mass_ratio=1e-4, chirp_mass=0.3)),
    )


@pytest.mark.parametrize("approximant", INJECTIONS)
def test_bilby(approximant):
    data, theirs, their_refusal = elsewhere(bilby_likelihoods, approximant, None, env={}).value
    ours = elsewhere(bilby_likelihoods, approximant, data)
    _, values, refusal = ours.value
    assert 50 < data[0] < 55 and theirs.max() > 1000
    errors = np.abs(values - theirs)
    assert errors[:, :30].max() < 0.01
    # Far from the peak the residual is as loud as the signal, and ln L shows LAL's own noise in (3,2) in full.
    assert (errors.max() if approximant.endswith("unmixed") else np.median(errors[:, -30:])) < 0.01
    assert errors.max() < 1e-4 * data[0] ** 2
    assert refusal == their_refusal < -1e300
    assert ours.served > 60 and ours.handed_over == 0


def pycbc_waveforms():
    from pycbc import waveform

    binary = dict(mass1=40, mass2=12, spin1z=0.4, inclination=0.9, coa_phase=0.3, f_lower=20.0, f_ref=20.0)
    series = []
    for name in "IMRPhenomXHM", "IMRPhenomXAS", "IMRPhenomXPHM", "IMRPhenomXP":
        tilts = dict(spin1x=0.5, spin2y=0.3) if "XP" in name else {}
        series += waveform.get_fd_waveform(approximant=name, delta_f=0.25, **binary, **tilts)
        series += waveform.get_td_waveform(approximant=name, delta_t=1 / 2048, **binary, **tilts)
    modes = waveform.get_fd_waveform_modes(approximant="IMRPhenomXHM", delta_f=0.25, f_final=512.0, **binary)
    series += [h for mode in sorted(modes) for h in modes[mode]]
    return [(float(h._epoch), h.numpy()) for h in series]


def test_pycbc():
    ours, theirs = elsewhere(pycbc_waveforms), elsewhere(pycbc_waveforms, env={}).value
    assert len(theirs) == 16 + 20 and ours.served >= 18 and ours.handed_over == 0
    for (our_epoch, a), (epoch, b) in zip(ours.value, theirs, strict=True):
        assert our_epoch == pytest.approx(epoch, abs=1e-6) and error(a, b) < ALL_MODES


def test_a_short_lalinference_run(tmp_path):
    import h5py

    arguments = """--ifo H1 --H1-cache LALSimAdLIGO --H1-channel LALSimAdLIGO --H1-flow 20 --dataseed 1
        --randomseed 1 --psdstart 1 --psdlength 64 --seglen 4 --srate 1024 --trigtime 100
        --approx IMRPhenomXHMpseudoFourPN --aligned-spin --comp-min 20 --comp-max 60
        --distance-min 3000 --distance-max 6000 --Nlive 32 --Nmcmc 4 --tolerance 100""".split()
    likelihoods = []
    for name, variables in ("plain.hdf5", {}), ("swapped.hdf5", SWAPPED):
        done = run("lalinference_nest", *arguments, "--outfile", name, env=variables, cwd=tmp_path)
        with h5py.File(tmp_path / name) as file:
            likelihoods.append(file["lalinference/lalinference_nest/nested_samples"]["logL"])
    served, handed_over = counts(done.stderr)
    assert served > 32 and handed_over == 0
    assert np.abs(likelihoods[1] - likelihoods[0]).max() < 0.01


def test_a_fisher_forecast_does_not_depend_on_its_step():
    script = sys.executable, ROOT / "examples/fisher_step_size.py"
    ours, theirs = (np.loadtxt(run(*script, env=env).stdout.splitlines()[1:])[:, 1] for env in (SWAPPED, {}))
    assert np.allclose(ours, theirs[-1], rtol=0.03) and theirs[0] < theirs[-1] / 3


def test_a_bank_under_mpi():
    script = [sys.executable, ROOT / "examples/mpi_bank.py"]
    local = "--allow-run-as-root --oversubscribe --mca btl self,vader --mca pml ob1".split()
    swapped = run("mpirun", *local, "-np", 2, COMMAND, "run", "--", *script, env=WATCHED)
    plain = run("mpirun", *local, "-np", 1, *script)
    ours, theirs = (np.loadtxt(io.StringIO(done.stdout)) for done in (swapped, plain))
    assert swapped.stderr.count(": 12 calls served, 0 handed over") == 2
    assert theirs.shape == (24, 3) and np.allclose(ours, theirs, rtol=1e-5)
