/* Our limits on masses, distances and frequencies are narrower than those of a double, and LAL
 * has none. Beyond ours, a call that LAL can answer is LAL's. */
#ifndef LIMITS_OF_LAL_H
#define LIMITS_OF_LAL_H

#include "phenomxhm.h"

#include <stdbool.h>

/* The largest multibanding threshold with which LAL was seen to work. It crashes at 1e30. */
#define LARGEST_THRESHOLD_OF_LAL 1e12

/* For arguments that libphenomxhm has just refused: the limit that they exceed, if LAL has a result
 * for them. Otherwise NULL. */
const char *limit_that_lal_lacks(const phenomxhm_source *source, const phenomxhm_frequencies *frequencies);

/* The same, if it is not a frequency of the samples that is at fault. */
const char *limit_of_source_that_lal_lacks(const phenomxhm_source *source, const phenomxhm_frequencies *frequencies);

/* The same for a duration, which also has no limit on the mass ratio. */
const char *limit_that_lals_duration_lacks(double m1, double m2, double chi1, double chi2, double f_start);

/* One limit is LAL's alone: its IMRPhenomXPHM refuses a band that starts at or above its end. */
bool starts_at_its_end(const phenomxhm_source *source, const phenomxhm_frequencies *frequencies);

#endif
