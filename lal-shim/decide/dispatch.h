/* What our stand-ins for LAL's dispatchers share. Each answers only a plain call of our approximants.
 * Any other goes to LAL's dispatcher, which makes its own checks and may then reach our entry points. */
#ifndef DISPATCH_H
#define DISPATCH_H

#include "decide/call.h"

#define ALIGNED (s1x == 0 && s1y == 0 && s2x == 0 && s2y == 0)

/* Whether we may answer for this approximant and these spins. */
bool is_ours(const struct call *call, int approximant, bool is_aligned);

/* What a function returns for a call that is LAL's to answer. */
enum { PASS_ON = 1 };

/* Reads the dict into the call's settings and options. Returns 0; PASS_ON, without a word, if LAL must
 * see the dict; or -1 if the call has failed. `family` is where LAL would send IMRPhenomXHM. */
int prepare_dispatch(struct call *call, int approximant, enum family family, LALDict *dict);

/* For the Python package: NULL if we would answer XLALSimInspiralChooseFDWaveform, or else its twin for
 * a sequence, with this dict. Otherwise why not; the text may be borrowed from the dict. */
const char *phenomxhm_swap_objection(LALDict *dict, int approximant, bool on_grid);

/* For the same: the asymmetry_phase of this LAL's tuned models, if we serve them; 0 if there is no LAL. */
int phenomxhm_swap_asymmetry_phase(void);

#endif
