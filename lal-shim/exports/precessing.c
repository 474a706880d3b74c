/* The entry points of IMRPhenomXPHM and IMRPhenomXP for polarizations, and for one mode of the J frame.
 * IMRPhenomXO4a, IMRPhenomXPNR and the tidal twins of IMRPhenomXP come here too: only their dicts differ. */
#include "decide/decide.h"
#include "serve/faults.h"
#include "serve/series.h"

int XLALSimIMRPhenomXPHM(LAL_POLARIZATIONS, LAL_SPINNING_BODIES, LAL_OBSERVER, double f_min, double f_max,
    double delta_f, double f_ref, LALDict *dict) {
    struct request request = {SOURCE(.inclination = inclination), GRID, IN_PLANE_SPINS};
    ANSWER(XLALSimIMRPhenomXPHM, TWISTED_GRID, dict, NULL, serve_polarizations(&call, &request, plus, cross), plus,
        cross, SPINNING_BODIES, distance, inclination, phi_ref, f_min, f_max, delta_f, f_ref, dict);
}

int XLALSimIMRPhenomXPGenerateFD(LAL_POLARIZATIONS, LAL_SPINNING_BODIES, LAL_OBSERVER, double f_min, double f_max,
    double delta_f, double f_ref, LALDict *dict) {
    struct request request = {SOURCE(.inclination = inclination), GRID, IN_PLANE_SPINS};
    ANSWER(XLALSimIMRPhenomXPGenerateFD, TWISTED_DOMINANT, dict, NULL,
        serve_polarizations(&call, &request, plus, cross), plus, cross, SPINNING_BODIES, distance, inclination, phi_ref,
        f_min, f_max, delta_f, f_ref, dict);
}

int XLALSimIMRPhenomXPHMFrequencySequence(LAL_POLARIZATIONS, const REAL8Sequence *frequencies, LAL_SPINNING_BODIES,
    LAL_OBSERVER, double f_ref, LALDict *dict) {
    struct request request = {.source = SOURCE(.inclination = inclination), IN_PLANE_SPINS};
    ANSWER(XLALSimIMRPhenomXPHMFrequencySequence, TWISTED_SEQUENCE, dict, NULL,
        request_sequence(&call, &request, frequencies) ?: serve_polarizations(&call, &request, plus, cross), plus,
        cross, frequencies, SPINNING_BODIES, distance, inclination, phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXPFrequencySequence(LAL_POLARIZATIONS, const REAL8Sequence *frequencies, LAL_SPINNING_BODIES,
    LAL_OBSERVER, double f_ref, LALDict *dict) {
    struct request request = {.source = SOURCE(.inclination = inclination), IN_PLANE_SPINS};
    ANSWER(XLALSimIMRPhenomXPFrequencySequence, TWISTED_DOMINANT, dict, NULL,
        request_sequence(&call, &request, frequencies) ?: serve_polarizations(&call, &request, plus, cross), plus,
        cross, frequencies, SPINNING_BODIES, distance, inclination, phi_ref, f_ref, dict);
}

/* The mode at f and at -f. */
static int serve_sides(struct call *call, const struct request *request, uint32_t l, int32_t m, LAL_SIDES) {
    const char *names[2] = {polarization_name(call, request, 0), "hlmneg: FD waveform"};
    COMPLEX16FrequencySeries *h[2];
    if (pair_new(call, request, names, positive, negative, h) != 0) return -1;
    phenomxhm_mode_output sides[2] = {
        {(int)l, m, PHENOMXHM_POSITIVE, (phenomxhm_complex *)h[0]->data->data},
        {(int)l, m, PHENOMXHM_NEGATIVE, (phenomxhm_complex *)h[1]->data->data},
    };
    int status = fill_modes(call, request, sides, 2, h[0]->data->length);
    return pair_finish(call, request, status, h, positive, negative);
}

int XLALSimIMRPhenomXPHMOneMode(LAL_SIDES, uint32_t l, int32_t m, LAL_SPINNING_BODIES, LAL_OBSERVER, double delta_f,
    double f_min, double f_max, double f_ref, LALDict *dict) {
    struct request request = {SOURCE(.inclination = inclination), GRID, IN_PLANE_SPINS};
    ANSWER(XLALSimIMRPhenomXPHMOneMode, TWISTED_MODE, dict, NULL,
        serve_sides(&call, &request, l, m, positive, negative), positive, negative, l, m, SPINNING_BODIES, distance,
        inclination, phi_ref, delta_f, f_min, f_max, f_ref, dict);
}

int XLALSimIMRPhenomXPHMFrequencySequenceOneMode(LAL_SIDES, const REAL8Sequence *frequencies, uint32_t l, int32_t m,
    LAL_SPINNING_BODIES, LAL_OBSERVER, double f_ref, LALDict *dict) {
    struct request request = {.source = SOURCE(.inclination = inclination), IN_PLANE_SPINS};
    ANSWER(XLALSimIMRPhenomXPHMFrequencySequenceOneMode, TWISTED_SEQUENCE, dict, NULL,
        request_sequence(&call, &request, frequencies) ?: serve_sides(&call, &request, l, m, positive, negative),
        positive, negative, frequencies, l, m, SPINNING_BODIES, distance, inclination, phi_ref, f_ref, dict);
}
