/* The entry points that return h+ and hx. */
#include "decide/decide.h"
#include "serve/series.h"

static int serve_into_empty(struct call *call, const struct request *request, LAL_POLARIZATIONS) {
    if ((plus && *plus) || (cross && *cross)) return call_fail(call, XLAL_EFAULT, "*hptilde and *hctilde must be NULL");
    return serve_polarizations(call, request, plus, cross);
}

int XLALSimIMRPhenomXHM(LAL_POLARIZATIONS, LAL_BODIES, double f_min, double f_max, double delta_f, double distance,
    double inclination, double phi_ref, double f_ref, LALDict *dict) {
    struct request request = {SOURCE(.inclination = inclination), GRID};
    ANSWER(XLALSimIMRPhenomXHM, SUMMED_MODES, dict, NULL, serve_into_empty(&call, &request, plus, cross), plus, cross,
        m1, m2, chi1, chi2, f_min, f_max, delta_f, distance, inclination, phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXHM2(LAL_POLARIZATIONS, LAL_BODIES, double f_min, double f_max, double delta_f, double distance,
    double inclination, double phi_ref, double f_ref, LALDict *dict) {
    struct request request = {SOURCE(.inclination = inclination), GRID};
    ANSWER(XLALSimIMRPhenomXHM2, DIRECT_GRID, dict, NULL, serve_polarizations(&call, &request, plus, cross), plus,
        cross, m1, m2, chi1, chi2, f_min, f_max, delta_f, distance, inclination, phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXHMFrequencySequence(LAL_POLARIZATIONS, const REAL8Sequence *frequencies, LAL_BODIES,
    double distance, double inclination, double phi_ref, double f_ref, LALDict *dict) {
    struct request request = {.source = SOURCE(.inclination = inclination)};
    ANSWER(XLALSimIMRPhenomXHMFrequencySequence, DIRECT_SEQUENCE, dict, NULL,
        request_sequence(&call, &request, frequencies) ?: serve_polarizations(&call, &request, plus, cross), plus,
        cross, frequencies, m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, dict);
}
