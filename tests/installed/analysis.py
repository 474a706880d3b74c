"""What a user does first with an installed package: a swapped call of LAL, and a short analysis with bilby."""

import numpy as np
import phenomxhm


def swapped_call():
    phenomxhm.activate()
    import lal
    import lalsimulation as sim

    masses, spins = (34 * lal.MSUN_SI, 9.5 * lal.MSUN_SI), (0, 0, 0.3, 0, 0, 0)
    plus, _ = sim.SimInspiralChooseFDWaveform(
        *masses, *spins, 740e6 * lal.PC_SI, 0.8, 0, 0, 0, 0, 0.25, 20, 512, 20, None, sim.IMRPhenomXHM
    )
    ours = phenomxhm.polarizations(
        m1=34, m2=9.5, chi1=0.3, distance=740, inclination=0.8, f_min=20, f_max=512, delta_f=0.25
    )
    assert phenomxhm.swap_counts() == (1, 0) and np.allclose(plus.data.data, ours.plus, rtol=1e-9, atol=0)


def analysis():
    import bilby

    bilby.core.utils.logger.setLevel("WARNING")
    bilby.core.utils.random.seed(1)
    truth = dict(chirp_mass=25.0, mass_ratio=0.5, chi_1=0.3, chi_2=0.0, luminosity_distance=600.0, theta_jn=0.8)
    truth |= dict(phase=1.0, psi=0.5, ra=1.4, dec=-0.6, geocent_time=1126259600.0)
    generator = bilby.gw.WaveformGenerator(
        4, 1024, frequency_domain_source_model=bilby.gw.source.lal_binary_black_hole,
        waveform_arguments=dict(waveform_approximant="IMRPhenomXHM"),
    )  # fmt: skip
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
    detectors.set_strain_data_from_zero_noise(1024, 4, truth["geocent_time"] - 2)
    detectors.inject_signal(parameters=truth, waveform_generator=generator)
    free = dict(chirp_mass=bilby.core.prior.Uniform(20, 30), mass_ratio=bilby.core.prior.Uniform(0.2, 1))
    likelihood = phenomxhm.bilby.GravitationalWaveTransient(detectors, generator)
    result = bilby.run_sampler(
        likelihood, bilby.core.prior.PriorDict(truth | free), sampler="phenomxhm.dynesty", sample="acceptance-walk",
        naccept=5, nlive=100, check_point_plot=False, print_progress=False, save=False, resume=False,
    )  # fmt: skip
    assert likelihood.notices == [] and result.meta_data["phenomxhm"]["in_python"] == {}
    assert abs(result.posterior["chirp_mass"].median() - 25) < 0.1


if __name__ == "__main__":
    swapped_call()
    analysis()
    print("A swapped call and an analysis are right.")
