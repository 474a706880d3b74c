/* A short cut past LAL's two busiest dispatchers, which take as long as a short waveform does.
 * A call that fails here is left to LAL's dispatcher, to report in its own way. */
#include "decide/dispatch.h"
#include "decide/log.h"
#include "serve/series.h"

#include <math.h>

/* Returns as prepare_dispatch does. `family` is where LAL would send IMRPhenomXHM. */
static int serve(struct call *call, int approximant, enum family family, LALDict *dict, const struct request *request,
    LAL_POLARIZATIONS) {
    const struct settings *settings = &call->settings;
    int result = !plus || !cross || *plus || *cross ? PASS_ON : prepare_dispatch(call, approximant, family, dict);
    if (result != 0) return result;
    if (settings->has_arguments || settings->condition != 0 || settings->redshift != 0) return PASS_ON;

    call->tentative = true;
    int *error = call->lal->GetErrnoPtr(), earlier = *error;
    bool done = serve_polarizations(call, request, plus, cross) == 0;
    call->tentative = false;
    *error = earlier;
    if (done) log_served();
    return done ? 0 : PASS_ON;
}

int XLALSimInspiralChooseFDWaveform(LAL_POLARIZATIONS, LAL_SPINNING_BODIES, LAL_ORBIT, double delta_f, double f_min,
    double f_max, double f_ref, LALDict *dict, int approximant) {
    CALL(XLALSimInspiralChooseFDWaveform, SUMMED_MODES);
    if (is_ours(&call, approximant, ALIGNED)) {
        /* LAL's dispatcher applies these itself, and would give NaN without a word. */
        if (!isfinite(long_asc_nodes) || !isfinite(inclination))
            return call_fail(&call, XLAL_EFUNC | XLAL_EDOM, "inclination and longAscNodes must be finite");
        struct request request = {
            SOURCE(.inclination = inclination, .long_asc_nodes = long_asc_nodes), GRID, IN_PLANE_SPINS};
        int result = serve(&call, approximant, SUMMED_MODES, dict, &request, plus, cross);
        if (result != PASS_ON) return result;
    }
    __typeof__(&XLALSimInspiralChooseFDWaveform) original = call_original(&call);
    if (!original) return -1;
    return original(plus, cross, m1, m2, s1x, s1y, chi1, s2x, s2y, chi2, distance, inclination, phi_ref, long_asc_nodes,
        eccentricity, mean_per_ano, delta_f, f_min, f_max, f_ref, dict, approximant);
}

int XLALSimInspiralChooseFDWaveformSequence(LAL_POLARIZATIONS, double phi_ref, LAL_SPINNING_BODIES, double f_ref,
    double distance, double inclination, LALDict *dict, int approximant, REAL8Sequence *frequencies) {
    CALL(XLALSimInspiralChooseFDWaveformSequence, DIRECT_SEQUENCE);
    if (is_ours(&call, approximant, ALIGNED)) {
        if (!isfinite(inclination)) return call_fail(&call, XLAL_EFUNC | XLAL_EDOM, "inclination must be finite");
        struct request request = {.source = SOURCE(.inclination = inclination), IN_PLANE_SPINS};
        if (request_sequence(&call, &request, frequencies) != 0) return -1;
        int result = serve(&call, approximant, DIRECT_SEQUENCE, dict, &request, plus, cross);
        if (result != PASS_ON) return result;
    }
    __typeof__(&XLALSimInspiralChooseFDWaveformSequence) original = call_original(&call);
    if (!original) return -1;
    /* With tides, this dispatcher writes into the dict, which spoils the next call, and drops them if it has none. */
    LALDict *copy = NULL;
    if (call.settings.tidal_version && !(copy = dict ? call.lal->DictDuplicate(dict) : call.lal->CreateDict()))
        return call_fail(&call, XLAL_EFUNC | XLAL_ENOMEM, "out of memory");
    int result = original(plus, cross, phi_ref, m1, m2, s1x, s1y, chi1, s2x, s2y, chi2, f_ref, distance, inclination,
        copy ? copy : dict, approximant, frequencies);
    if (copy) call.lal->DestroyDict(copy);
    return result;
}

/* LAL's dispatcher reaches our list of modes by itself. The name stays, for programs that were linked against it. */
SphHarmFrequencySeries *XLALSimInspiralChooseFDModes(LAL_SPINNING_BODIES, double delta_f, double f_min, double f_max,
    double f_ref, double phi_ref, double distance, double inclination, LALDict *dict, int approximant) {
    __attribute__((cleanup(call_end))) struct call call = {.function = __func__};
    __typeof__(&XLALSimInspiralChooseFDModes) original =
        call_link(&call, __builtin_return_address(0)) ? call_original(&call) : NULL;
    if (!original) return NULL;
    return original(SPINNING_BODIES, delta_f, f_min, f_max, f_ref, phi_ref, distance, inclination, dict, approximant);
}
