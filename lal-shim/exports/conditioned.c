/* The dispatchers that condition a waveform, or give it in time.
 *
 * LAL's TD calls its ChooseTDWaveform, which calls its FD, all through our symbols. So a call that we
 * pass on can come back, with the key `condition` set. */
#include "decide/dispatch.h"
#include "serve/faults.h"
#include "serve/limits_of_lal.h"
#include "decide/log.h"
#include "serve/series.h"
#include "lal/trust.h"

#include <math.h>

/* As prepare_dispatch. If we can answer, the request has been redshifted. */
static int prepare(struct call *call, int approximant, bool is_aligned, LALDict *dict, struct request *request) {
    if (!is_ours(call, approximant, is_aligned) || reason_to_distrust(call->lal, CONDITIONING)) return PASS_ON;
    int result = prepare_dispatch(call, approximant, SUMMED_MODES, dict);
    if (result != 0) return result;
    double stretch = 1 + call->settings.redshift;
    request->source.m1 *= stretch;
    request->source.m2 *= stretch;
    request->source.distance *= stretch;
    return 0;
}

/* LAL's conditioning crashes or hangs on much bad input, so that is not passed on. */
static int reject(const struct call *call, int status, const struct request *request) {
    phenomxhm_frequencies lowest = {.sequence = &request->frequencies.f_min, .count = 1};
    if (status == PHENOMXHM_EDOM && limit_of_source_that_lal_lacks(&request->source, &lowest)) return PASS_ON;
    /* Here a delta_f of 0 is no fault: LAL chooses one. */
    phenomxhm_frequencies grid = request->frequencies;
    if (grid.delta_f == 0) grid.delta_f = 1;
    int code =
        status == PHENOMXHM_EDOM ? domain_error_of_lal(call, true, &request->source, &grid) : XLAL_EFUNC | -status;
    return call_fail(call, code, "%s", phenomxhm_error_message());
}

static int refuse_epoch(const struct call *call) {
    return call_fail(call, XLAL_EFUNC | XLAL_EDOM, "f_min, delta_f: the series must span less than 2^31 s");
}

static int serve_spectrum(const struct call *call, const struct request *request, LAL_POLARIZATIONS) {
    const phenomxhm_frequencies *grid = &request->frequencies;
    phenomxhm_system system = request_system(call, request);
    phenomxhm_layout layout;
    int status = phenomxhm_conditioned_layout(&layout, &system, grid->f_min, grid->f_max, grid->delta_f);
    if (status != PHENOMXHM_OK) return reject(call, status, request);
    if (!(fabs(layout.epoch) < INT32_MAX)) return refuse_epoch(call);

    phenomxhm_keep_pages(2 * layout.length * sizeof(COMPLEX16));
    COMPLEX16FrequencySeries *h[2] = {NULL, NULL};
    int result = -1;
    if ((h[0] = series_with(call, polarization_name(call, request, 0), layout, 0))
        && (h[1] = series_with(call, polarization_name(call, request, 1), layout, 0))) {
        status =
            phenomxhm_conditioned_spectrum((phenomxhm_complex *)h[0]->data->data, (phenomxhm_complex *)h[1]->data->data,
                layout.length, &system, grid->f_min, grid->f_max, grid->delta_f, call->options);
        result = status == PHENOMXHM_OK ? 0 : reject(call, status, request);
    }
    for (int i = 0; i < 2; i++) {
        if (result == 0)
            *(i == 0 ? plus : cross) = h[i];
        else if (h[i])
            call->lal->DestroyCOMPLEX16FrequencySeries(h[i]);
    }
    return result;
}

static int serve_strain(const struct call *call, const struct request *request, double delta_t, bool tapered,
    REAL8TimeSeries **plus, REAL8TimeSeries **cross) {
    static const LALUnit strain = {.unitNumerator = {0, 0, 0, 0, 0, 1, 0}};
    phenomxhm_system system = request_system(call, request);
    double f_min = request->frequencies.f_min;
    size_t length;
    int status = phenomxhm_strain_length(&length, &system, delta_t, f_min, tapered);
    if (status != PHENOMXHM_OK) return reject(call, status, request);
    if ((double)length * delta_t > INT32_MAX) return refuse_epoch(call);

    /* The transform is up to twice as long, and takes two complex buffers. */
    phenomxhm_keep_pages(10 * length * sizeof(double));
    REAL8TimeSeries *h[2];
    phenomxhm_layout layout;
    for (int i = 0; i < 2; i++)
        h[i] = call->lal->CreateREAL8TimeSeries(
            i == 0 ? "H_PLUS" : "H_CROSS", &(LIGOTimeGPS){0, 0}, 0, delta_t, &strain, length);
    int result;
    if (h[0] && h[1]) {
        status = phenomxhm_strain(
            h[0]->data->data, h[1]->data->data, length, &layout, &system, delta_t, f_min, tapered, call->options);
        result = status == PHENOMXHM_OK ? 0 : reject(call, status, request);
    } else {
        result = call_fail(call, XLAL_EFUNC | XLAL_ENOMEM, "out of memory for %zu samples", length);
    }
    for (int i = 0; i < 2; i++) {
        if (result == 0) {
            call->lal->GPSAdd(&h[i]->epoch, layout.epoch);
            h[i]->deltaT = layout.spacing;
            h[i]->data->length = (uint32_t)layout.length;
            *(i == 0 ? plus : cross) = h[i];
        } else if (h[i]) {
            call->lal->DestroyREAL8TimeSeries(h[i]);
        }
    }
    return result;
}

#define ARE_EMPTY (plus && cross && plus != cross && !*plus && !*cross)

/* The body of the dispatcher `name`, whose arguments for sampling come last. */
#define DISPATCH(name, serving, ...)                                                                                \
    CALL(name, SUMMED_MODES);                                                                                       \
    struct request request = {                                                                                      \
        SOURCE(.inclination = inclination, .long_asc_nodes = long_asc_nodes), grid, IN_PLANE_SPINS};                \
    int result = ARE_EMPTY ? prepare(&call, approximant, ALIGNED, dict, &request) ?: (serving) : PASS_ON;           \
    if (result != PASS_ON) {                                                                                        \
        log_served();                                                                                               \
        return result;                                                                                              \
    }                                                                                                               \
    __typeof__(&name) original = call_original(&call);                                                              \
    return original ? original(plus, cross, m1, m2, s1x, s1y, chi1, s2x, s2y, chi2, distance, inclination, phi_ref, \
               long_asc_nodes, eccentricity, mean_per_ano, __VA_ARGS__, f_ref, dict, approximant)                   \
                    : -1

int XLALSimInspiralFD(LAL_POLARIZATIONS, LAL_SPINNING_BODIES, LAL_ORBIT, double delta_f, double f_min, double f_max,
    double f_ref, LALDict *dict, int approximant) {
    phenomxhm_frequencies grid = {.f_min = f_min, .f_max = f_max, .delta_f = delta_f};
    DISPATCH(XLALSimInspiralFD, serve_spectrum(&call, &request, plus, cross), delta_f, f_min, f_max);
}

/* With `condition` = 2 this is XLALSimInspiralTD. Other values mix the two, and are left to LAL. */
int XLALSimInspiralChooseTDWaveform(REAL8TimeSeries **plus, REAL8TimeSeries **cross, LAL_SPINNING_BODIES, LAL_ORBIT,
    double delta_t, double f_min, double f_ref, LALDict *dict, int approximant) {
    phenomxhm_frequencies grid = {.f_min = f_min};
    DISPATCH(XLALSimInspiralChooseTDWaveform,
        call.settings.condition == 0 || call.settings.condition == 2
            ? serve_strain(&call, &request, delta_t, call.settings.condition == 2, plus, cross)
            : PASS_ON,
        delta_t, f_min);
}

int XLALSimInspiralTD(REAL8TimeSeries **plus, REAL8TimeSeries **cross, LAL_SPINNING_BODIES, LAL_ORBIT, double delta_t,
    double f_min, double f_ref, LALDict *dict, int approximant) {
    phenomxhm_frequencies grid = {.f_min = f_min};
    DISPATCH(XLALSimInspiralTD, serve_strain(&call, &request, delta_t, true, plus, cross), delta_t, f_min);
}
