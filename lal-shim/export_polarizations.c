/* The entry points that return h+ and hx. */
#include "series.h"

int XLALSimIMRPhenomXHM(LAL_POLARIZATIONS, LAL_BODIES, double f_min, double f_max, double delta_f,
    double distance, double inclination, double phi_ref, double f_ref, LALDict *dict) {
    ENTER(XLALSimIMRPhenomXHM, SUMMED_MODES, dict, NULL,
        plus, cross, m1, m2, chi1, chi2, f_min, f_max, delta_f, distance, inclination, phi_ref, f_ref, dict);
    if ((plus && *plus) || (cross && *cross))
        return call_fail(&call, XLAL_EFAULT, "*hptilde and *hctilde must be NULL");
    return serve_polarizations(&call, &(struct request){SOURCE(.inclination = inclination), GRID}, plus, cross);
}

int XLALSimIMRPhenomXHM2(LAL_POLARIZATIONS, LAL_BODIES, double f_min, double f_max, double delta_f,
    double distance, double inclination, double phi_ref, double f_ref, LALDict *dict) {
    ENTER(XLALSimIMRPhenomXHM2, DIRECT_GRID, dict, NULL,
        plus, cross, m1, m2, chi1, chi2, f_min, f_max, delta_f, distance, inclination, phi_ref, f_ref, dict);
    return serve_polarizations(&call, &(struct request){SOURCE(.inclination = inclination), GRID}, plus, cross);
}

int XLALSimIMRPhenomXHMFrequencySequence(LAL_POLARIZATIONS, const REAL8Sequence *frequencies,
    LAL_BODIES, double distance, double inclination, double phi_ref, double f_ref, LALDict *dict) {
    ENTER(XLALSimIMRPhenomXHMFrequencySequence, DIRECT_SEQUENCE, dict, NULL,
        plus, cross, frequencies, m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, dict);
    struct request request = {.source = SOURCE(.inclination = inclination)};
    if (request_sequence(&call, &request, frequencies) != 0) return -1;
    return serve_polarizations(&call, &request, plus, cross);
}
