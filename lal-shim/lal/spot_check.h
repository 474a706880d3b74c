/* Compares LAL's waveforms with ours, for a few small fixed binaries. */
#ifndef SPOT_CHECK_H
#define SPOT_CHECK_H

#include "lal/locate.h"

/* In place of an approximant, the parts that have changed between releases on their own: the recipes of
 * XLALSimInspiralFD, ...ChooseTDWaveform and ...TD; the SpinTaylor angles, without and with tides; and the deviations
 * from general relativity, with the two of negative order apart. A tidal twin of IMRPhenomXAS stands for that of
 * IMRPhenomXP too. */
enum { CONDITIONING = -1, SPIN_TAYLOR = -2, TIDAL_SPIN_TAYLOR = -3, DEVIATIONS = -4, NEGATIVE_ORDERS = -5 };

/* Whether they agree; for a tuned model, with the newest phase of its asymmetry or the older one.
 * It leaves LAL's error state as it was. */
bool passes_spot_check(const struct lal *lal, int approximant, bool older_asymmetry);

#endif
