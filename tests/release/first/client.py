"""A program written against release 0.1.0."""

import numpy as np
import phenomxhm

binary = dict(m1=40, m2=15, chi1=0.4, chi2=-0.3, distance=500, inclination=1, phi_ref=0.7, f_ref=25, long_asc_nodes=0.2)
grid = dict(f_min=20, f_max=512, delta_f=0.5)
settings = dict(approximant="IMRPhenomXHM", modes=[(2, 2), (3, -2)], release=122019, threshold=0.01, interpolation=3)


def show(*values):
    for value in np.ravel(np.array(values, complex).view(float)):
        print(repr(float(value)))


plus, cross = h = phenomxhm.polarizations(**binary, **grid, **settings)
assert isinstance(h, phenomxhm.Polarizations) and h._fields == ("plus", "cross") and h._asdict()["plus"] is plus
assert phenomxhm.Polarizations(plus=plus, cross=cross).cross is cross
show(plus[400], cross[400], phenomxhm.polarizations(**binary, frequencies=[300]).plus[0])
show(
    phenomxhm.mode((3, 3), **binary, **grid)[400],
    *np.ravel(phenomxhm.amplitude_phase((2, 1), **binary, frequencies=90)),
)
show(phenomxhm.duration(f_start=20, m1=40, m2=15, chi1=0.4, chi2=-0.3))
plus, cross, errors = h = phenomxhm.batch(**binary | dict(m1=[40, -1]), **grid, threads=2, strict=False)
assert isinstance(h, phenomxhm.Batch)
show(plus[0, 400], cross[1, 400], *errors)
for conditioned in False, True:
    plus, cross, epoch, delta_t = h = phenomxhm.strain(**binary, f_min=20, delta_t=1 / 2048, conditioned=conditioned)
    assert isinstance(h, phenomxhm.TimeSeries)
    show(plus[plus.size // 2], cross.size, epoch, delta_t, h.times[5])
plus, cross, epoch, delta_f = h = phenomxhm.conditioned_spectrum(**binary, **grid)
assert isinstance(h, phenomxhm.FrequencySeries)
show(plus[400], cross.size, epoch, delta_f)
phenomxhm.activate()
assert phenomxhm.is_active() and phenomxhm.swap_library().is_file() and phenomxhm.simd_level() and phenomxhm.__version__
