/* Serves a call into series that LAL's constructors made, so that the caller frees them as usual.
 * Each function returns 0, or fails the call and leaves its outputs untouched. So `a ?: b` does b
 * if a has succeeded. */
#ifndef SERIES_H
#define SERIES_H

#include "decide/call.h"

struct request {
    phenomxhm_source source;
    phenomxhm_frequencies frequencies;
    /* s1x, s1y, s2x and s2y. */
    double in_plane[4];
};

/* These read the arguments of the function that they stand in, which all have the same names. */
#define SOURCE(...)                                                                                               \
    {                                                                                                             \
        .m1 = m1, .m2 = m2, .chi1 = chi1, .chi2 = chi2, .distance = distance, .phi_ref = phi_ref, .f_ref = f_ref, \
        __VA_ARGS__                                                                                               \
    }
#define IN_PLANE_SPINS .in_plane = {s1x, s1y, s2x, s2y}
#define SPINNING_BODIES m1, m2, s1x, s1y, chi1, s2x, s2y, chi2
#define GRID .frequencies = {.f_min = f_min, .f_max = f_max, .delta_f = delta_f}

/* Takes LAL's sequence of frequencies into `request`. */
int request_sequence(const struct call *call, struct request *request, const REAL8Sequence *frequencies);

/* Checks the request, and gives LAL's length for it. */
int request_length(struct call *call, const struct request *request, size_t *length);

/* With the stars of the call's dict, if it asks for tides. */
phenomxhm_system request_system(const struct call *call, const struct request *request);

/* Has the kernel give a fresh output 2 MiB at a time, as numpy does for its arrays. */
void ask_for_huge_pages(void *samples, size_t bytes);

/* A series with this axis and no samples yet, or NULL if the call has failed. */
COMPLEX16FrequencySeries *series_with(const struct call *call, const char *name, phenomxhm_layout layout, double f0);

/* The names of h+ and hx, which XAS has from its one mode. */
const char *polarization_name(const struct call *call, const struct request *request, int which);

/* A series with LAL's metadata and no samples yet, or NULL if the call has failed. */
COMPLEX16FrequencySeries *series_new(
    const struct call *call, const struct request *request, const char *name, size_t length);

/* The name of the series that XAS returns. */
const char *dominant_name(const struct request *request);

/* Makes two series for the request, for the outputs `first` and `second`. */
int pair_new(struct call *call, const struct request *request, const char *names[2], COMPLEX16FrequencySeries **first,
    COMPLEX16FrequencySeries **second, COMPLEX16FrequencySeries *pair[2]);

/* Hands them out if `status`, that of filling them, is a success. Otherwise it frees them. */
int pair_finish(struct call *call, const struct request *request, int status, COMPLEX16FrequencySeries *pair[2],
    COMPLEX16FrequencySeries **first, COMPLEX16FrequencySeries **second);

/* phenomxhm_modes for outputs in order of l, as LAL makes them. It returns that function's status. */
int fill_modes(const struct call *call, const struct request *request, const phenomxhm_mode_output *outputs,
    size_t count, size_t length);

int serve_polarizations(struct call *call, const struct request *request, LAL_POLARIZATIONS);

#endif
