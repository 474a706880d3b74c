"""A program written against the second release. A "~" marks a number from SpinTaylor angles."""

import pickle
from pathlib import Path

import numpy as np
import phenomxhm

phenomxhm.activate()
import bilby  # noqa: E402

aligned = dict(m1=40, m2=15, chi1=0.4, chi2=-0.3, distance=500, inclination=1, phi_ref=0.7, f_ref=25)
tilted = aligned | dict(chi1x=0.3, chi1y=-0.2, chi2x=-0.1, chi2y=0.5, approximant="IMRPhenomXPHM")
stars = dict(m1=4, m2=3, lambda1=30, lambda2=90, dquad_mon1=0.5, dquad_mon2=1)
grid = dict(f_min=20, f_max=512, delta_f=0.5)
settings = dict(
    prec_threshold=0.01, prec_version=224, convention=0, final_spin_mod=3, expansion_order=4,
    trans_precession_method=0, mband_prec_version=2, coarse_factor=5, deviations={"dchi3": 0.1}, tgr_parameterization=1,
)  # fmt: skip


def show(*values):
    for value in np.ravel(np.array(values, complex).view(float)):
        print(repr(float(value)))


h = phenomxhm.polarizations(**tilted, **grid, **settings)
show(h.plus[400], h.frequencies[400], phenomxhm.frequencies(**aligned, **grid).size)
print("~", abs(phenomxhm.polarizations(**tilted, **grid, prec_version=320, final_spin_mod=2).plus[200]), sep="")
for approximant in "IMRPhenomXAS_NRTidalv2", 115:
    show(phenomxhm.polarizations(**aligned | stars, **grid, approximant=approximant).plus[400])
for approximant in "IMRPhenomXP_NRTidalv2", "IMRPhenomXP_NRTidalv3":
    show(phenomxhm.polarizations(**tilted | stars | dict(approximant=approximant), frequencies=[30, 200]).cross[1])
for binary in aligned, tilted:
    found = phenomxhm.modes(**binary, **grid, two_sided=True)
    assert isinstance(found, phenomxhm.Modes)
    show(len(found), found[3, 3][624], found.frequencies[624], found.theta_jn or 0, found.zeta or 0)
    found = phenomxhm.time_modes(**binary, f_min=25, delta_t=1 / 1024, conditioned=True)
    assert isinstance(found, phenomxhm.TimeModes)
    show(found[2, 2][found.times.size // 2], found.epoch, found.delta_t, found.times[5])
show(phenomxhm.batch(**tilted | dict(chi1x=[0.1, 0.2]), **grid).frequencies[7])

psd = np.full(h.plus.size, 1e-46)
detectors = [phenomxhm.Detector(h.plus, psd, 20, 0, (20, 512, 4)), phenomxhm.Detector(data=h.cross, psd=psd, f_max=400)]
made = phenomxhm.Network(detectors, delta_f=0.5, f_min=20, f_max=512)
stored = pickle.loads(Path(__file__).with_name("checkpoint.pickle").read_bytes())
seen = dict(f_plus=[0.9, 0.2], f_cross=[0.1, 0.8], time=[1e-3, 0], calibration=[([0, 0.1, 0, 0], [0.1, 0, 0, 0]), None])
for network, window in (made, made.window(spacing=1 / 1024, count=8, f_max=0)), (stored["network"], stored["window"]):
    assert isinstance(window, phenomxhm.Window) and (window.spacing, window.count) == (1 / 1024, 8)
    found = network.products(**tilted, **seen, window=window, first_delay=-0.004)
    data_signal, signal_signal, over_time, errors = found
    assert isinstance(found, phenomxhm.Products) and errors == {}
    show(*data_signal, *signal_signal, over_time[3], found.log_likelihood_ratio)
    show(*network.products_of(*h, **seen).data_signal)
    found = network.batch(**tilted | dict(m1=[40, -1]), **seen, threads=2, strict=False)
    show(found.data_signal[0, 0], *found.errors)

kept, point = stored["likelihood"], stored["point"]
fresh = phenomxhm.bilby.GravitationalWaveTransient(
    kept.interferometers, kept.waveform_generator, time_marginalization=True, priors=kept.priors.copy() | stored["priors"]
)
for likelihood in kept, fresh:
    assert isinstance(likelihood, bilby.gw.GravitationalWaveTransient)
    show(likelihood.log_likelihood_ratio(point), likelihood.log_likelihood(point), len(likelihood.notices))
served, handed_over = counts = phenomxhm.swap_counts()
assert isinstance(counts, phenomxhm.Counts) and served > 0 and counts.handed_over == 0
