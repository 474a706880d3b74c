/* The entry points that return real numbers: amplitudes, phases and the duration. */
#include "decide/decide.h"
#include "serve/faults.h"
#include "serve/limits_of_lal.h"
#include "serve/series.h"
#include "lal/trust.h"

#include <math.h>

enum part { AMPLITUDE, PHASE };
enum basis { SPHERICAL, SPHEROIDAL };

static int serve_part(struct call *call, phenomxhm_source source, const REAL8Sequence *frequencies, uint32_t l,
    int32_t m, enum basis basis, enum part part, REAL8Sequence **out) {
    struct request request = {.source = source};
    if (!out) return call_fail(call, XLAL_EFAULT, "the output must not be NULL");
    if (request_sequence(call, &request, frequencies) != 0 || check_selected(call, l, m) != 0) return -1;
    if (basis == SPHEROIDAL && !(l == 3 && (m == 2 || m == -2)))
        return call_fail(call, XLAL_EDOM, "mode: only (3, +-2) has a spheroidal ringdown");
    size_t count;
    if (request_length(call, &request, &count) != 0) return -1;
    REAL8Sequence *values = call->lal->CreateREAL8Sequence(count);
    if (!values) return call_fail(call, XLAL_EFUNC | XLAL_ENOMEM, "out of memory");

    double *amplitude = part == AMPLITUDE ? values->data : NULL, *phase = part == PHASE ? values->data : NULL;
    int status = basis == SPHEROIDAL
        ? phenomxhm_spheroidal(amplitude, phase, &source, frequencies->data, count, call->options)
        : phenomxhm_amplitude_phase(amplitude, phase, (int)l, m, &source, frequencies->data, count, call->options);
    if (status != PHENOMXHM_OK) {
        call->lal->DestroyREAL8Sequence(values);
        return call_reject(call, status, &source, &request.frequencies);
    }
    *out = values;
    return 0;
}

/* Spins in the orbital plane bring in the precessing model. */
#define IN_PLANE (fabs(s1x) + fabs(s1y) + fabs(s2x) + fabs(s2y))
#define PRECESSION (IN_PLANE > 0 && isfinite(IN_PLANE) ? "in-plane spin" : NULL)

#define SERVE_SPHERICAL(part)                                                     \
    (IN_PLANE != 0 ? call_fail(&call, XLAL_EDOM, "in-plane spins must be finite") \
                   : serve_part(&call, (phenomxhm_source)SOURCE(), frequencies, l, m, SPHERICAL, part, out))

/* A caller of the old prototypes has put its arguments elsewhere, so we can neither read them nor
 * pass them on. */
static bool refuses_old_prototype(const char *function, const void *caller) {
    struct call call = {.function = function, .lal = lal_of(caller)};
    return call.lal && has_old_prototypes(call.lal)
        && call_fail(&call, XLAL_ENOSYS,
            "phenomxhm cannot take this call from LALSuite 7.5 or earlier, "
            "where it has other arguments: upgrade LALSuite, or run without the swap");
}

int XLALSimIMRPhenomXHMAmplitude(REAL8Sequence **out, const REAL8Sequence *frequencies, uint32_t l, int32_t m,
    LAL_SPINNING_BODIES, LAL_AT_SEQUENCE) {
    if (refuses_old_prototype(__func__, __builtin_return_address(0))) return -1;
    ANSWER(XLALSimIMRPhenomXHMAmplitude, DIRECT_MODE, dict, PRECESSION, SERVE_SPHERICAL(AMPLITUDE), out, frequencies, l,
        m, m1, m2, s1x, s1y, chi1, s2x, s2y, chi2, distance, phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXHMPhase(REAL8Sequence **out, const REAL8Sequence *frequencies, uint32_t l, int32_t m,
    LAL_SPINNING_BODIES, LAL_AT_SEQUENCE) {
    if (refuses_old_prototype(__func__, __builtin_return_address(0))) return -1;
    ANSWER(XLALSimIMRPhenomXHMPhase, DIRECT_MODE, dict, PRECESSION, SERVE_SPHERICAL(PHASE), out, frequencies, l, m, m1,
        m2, s1x, s1y, chi1, s2x, s2y, chi2, distance, phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXHM_SpheroidalAmplitude(
    REAL8Sequence **out, const REAL8Sequence *frequencies, uint32_t l, int32_t m, LAL_BODIES, LAL_AT_SEQUENCE) {
    ANSWER(XLALSimIMRPhenomXHM_SpheroidalAmplitude, DIRECT_MODE, dict, NULL,
        serve_part(&call, (phenomxhm_source)SOURCE(), frequencies, l, m, SPHEROIDAL, AMPLITUDE, out), out, frequencies,
        l, m, m1, m2, chi1, chi2, distance, phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXHM_SpheroidalPhase(
    REAL8Sequence **out, const REAL8Sequence *frequencies, uint32_t l, int32_t m, LAL_BODIES, LAL_AT_SEQUENCE) {
    ANSWER(XLALSimIMRPhenomXHM_SpheroidalPhase, DIRECT_MODE, dict, NULL,
        serve_part(&call, (phenomxhm_source)SOURCE(), frequencies, l, m, SPHEROIDAL, PHASE, out), out, frequencies, l,
        m, m1, m2, chi1, chi2, distance, phi_ref, f_ref, dict);
}

static double serve_duration(struct call *call, LAL_BODIES, double f_start) {
    double seconds;
    int status = phenomxhm_duration(&seconds, m1, m2, chi1, chi2, f_start);
    if (status == PHENOMXHM_OK) return seconds;
    if ((call->objection = limit_that_lals_duration_lacks(m1, m2, chi1, chi2, f_start))) return -1;
    return call_fail(call, -status, "%s", phenomxhm_error_message());
}

double XLALSimIMRPhenomXASDuration(LAL_BODIES, double f_start) {
    ANSWER(XLALSimIMRPhenomXASDuration, DOMINANT_MODE, NULL, NULL, serve_duration(&call, m1, m2, chi1, chi2, f_start),
        m1, m2, chi1, chi2, f_start);
}
