/* Compares LAL's waveforms with ours, for a few small fixed binaries. */
#ifndef SPOT_CHECK_H
#define SPOT_CHECK_H

#include "locate.h"

/* Whether they agree. It leaves LAL's error state as it was. */
bool passes_spot_check(const struct lal *lal, int approximant);

/* The same for conditioned spectra and for the time domain, which all our models share. */
bool conditioning_passes_spot_check(const struct lal *lal);

/* The same for IMRPhenomXPHM with the SpinTaylor angles. */
bool spin_taylor_passes_spot_check(const struct lal *lal);

#endif
