/* Whether the LAL in this process has the models that we have. Another release can have another
 * calibration under the same name. */
#ifndef TRUST_H
#define TRUST_H

#include "lal/spot_check.h"

/* NULL if we may stand in for this approximant, or part of one; otherwise why not, which is also said once on
 * stderr. The first call for an untested LAL takes a few ms. */
const char *reason_to_distrust(const struct lal *lal, int approximant);

/* The asymmetry_phase with which we give this LAL's version of a tuned approximant that we trust. */
int asymmetry_phase_of(const struct lal *lal, int approximant);

/* Up to LALSuite 7.5, XLALSimIMRPhenomXHMAmplitude and ...Phase take other arguments. */
bool has_old_prototypes(const struct lal *lal);

#endif
