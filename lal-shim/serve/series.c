#include "serve/series.h"

#include "serve/faults.h"
#include "serve/limits_of_lal.h"
#include "dict/options.h"

#include <sys/mman.h>

int request_sequence(const struct call *call, struct request *request, const REAL8Sequence *frequencies) {
    if (frequencies && frequencies->length == 0) return call_fail(call, XLAL_EDOM, "frequencies: must not be empty");
    if (!frequencies || !frequencies->data) return call_fail(call, XLAL_EFAULT, "frequencies: must not be NULL");
    request->frequencies.sequence = frequencies->data;
    request->frequencies.count = frequencies->length;
    return 0;
}

int request_length(struct call *call, const struct request *request, size_t *length) {
    int status = phenomxhm_length(length, &request->source, &request->frequencies);
    if (status != PHENOMXHM_OK) return call_reject(call, status, &request->source, &request->frequencies);
    if (!request->frequencies.sequence && 1 / request->frequencies.delta_f > INT32_MAX)
        return call_fail(call, XLAL_EFUNC | XLAL_EDOM, "delta_f: the epoch, -1/delta_f, must fit 2^31 s");
    if (approximant_of(call->family) == IMRPhenomXPHM && starts_at_its_end(&request->source, &request->frequencies))
        return call_fail(call, XLAL_EFUNC | XLAL_EDOM,
            "f_min, or the first frequency, must be below f_max, or the "
            "last frequency, and below the model's cut-off");
    return 0;
}

phenomxhm_system request_system(const struct call *call, const struct request *request) {
    const double *chi = request->in_plane,
                 *stars = call->settings.tidal_version ? call->settings.stars : (double[4]){0};
    return (phenomxhm_system){sizeof(phenomxhm_system), request->source, chi[0], chi[1], chi[2], chi[3], stars[0],
        stars[1], stars[2], stars[3]};
}

void ask_for_huge_pages(void *samples, size_t bytes) {
    const uintptr_t huge = 1 << 21, start = ((uintptr_t)samples + huge - 1) & -huge;
    const uintptr_t end = ((uintptr_t)samples + bytes) & -huge;
    if (start < end) madvise((void *)start, end - start, MADV_HUGEPAGE);
}

COMPLEX16FrequencySeries *series_with(const struct call *call, const char *name, phenomxhm_layout layout, double f0) {
    static const LALUnit strain_seconds = {.unitNumerator = {0, 0, 1, 0, 0, 1, 0}};
    LIGOTimeGPS epoch = {0, 0};
    call->lal->GPSAdd(&epoch, layout.epoch);
    COMPLEX16FrequencySeries *series =
        call->lal->CreateCOMPLEX16FrequencySeries(name, &epoch, f0, layout.spacing, &strain_seconds, layout.length);
    if (!series)
        call_fail(call, XLAL_EFUNC | XLAL_ENOMEM, "out of memory for %zu samples", layout.length);
    else
        ask_for_huge_pages(series->data->data, layout.length * sizeof(COMPLEX16));
    return series;
}

COMPLEX16FrequencySeries *series_new(
    const struct call *call, const struct request *request, const char *name, size_t length) {
    const phenomxhm_frequencies *at = &request->frequencies;
    phenomxhm_layout layout = {length, at->delta_f, at->sequence ? 0 : -1 / at->delta_f};
    return series_with(call, name, layout, at->sequence && call->family != DIRECT_SEQUENCE ? at->sequence[0] : 0);
}

const char *dominant_name(const struct request *request) {
    return request->frequencies.sequence ? "htilde22: FD waveform, 22 mode" : "htilde22: FD waveform";
}

const char *polarization_name(const struct call *call, const struct request *request, int which) {
    if (call->family == DOMINANT_MODE) return which == 0 ? dominant_name(request) : "FD hcross";
    if (which == 0 && approximant_of(call->family) == IMRPhenomXPHM)
        return request->frequencies.sequence ? "htildelm: FD waveform, 22 mode" : "htildelm: FD waveform";
    return which == 0 ? "hptilde: FD waveform" : "hctilde: FD waveform";
}

int pair_new(struct call *call, const struct request *request, const char *names[2], COMPLEX16FrequencySeries **first,
    COMPLEX16FrequencySeries **second, COMPLEX16FrequencySeries *pair[2]) {
    if (!first || !second || first == second) return call_fail(call, XLAL_EFAULT, "the outputs must be two pointers");
    size_t length;
    if (request_length(call, request, &length) != 0) return -1;
    phenomxhm_keep_pages(2 * length * sizeof(COMPLEX16));
    if (!(pair[0] = series_new(call, request, names[0], length))) return -1;
    if ((pair[1] = series_new(call, request, names[1], length))) return 0;
    call->lal->DestroyCOMPLEX16FrequencySeries(pair[0]);
    return -1;
}

/* LAL's precessing models take the last entry of a sequence as f_max, and give 0 at any that is higher.
 * With tides LAL's result for an unsorted sequence is wrong throughout, so there we give the sorted one's. */
static void clear_above_last(const phenomxhm_frequencies *at, COMPLEX16FrequencySeries *pair[2]) {
    for (size_t i = 0; i < at->count; i++)
        if (at->sequence[i] > at->sequence[at->count - 1])
            pair[0]->data->data[i] = pair[1]->data->data[i] = (COMPLEX16){0, 0};
}

int pair_finish(struct call *call, const struct request *request, int status, COMPLEX16FrequencySeries *pair[2],
    COMPLEX16FrequencySeries **first, COMPLEX16FrequencySeries **second) {
    if (status != PHENOMXHM_OK) {
        call->lal->DestroyCOMPLEX16FrequencySeries(pair[0]);
        call->lal->DestroyCOMPLEX16FrequencySeries(pair[1]);
        return call_reject(call, status, &request->source, &request->frequencies);
    }
    if (precesses(call->family) && !call->settings.tidal_version) clear_above_last(&request->frequencies, pair);
    *first = pair[0];
    *second = pair[1];
    return 0;
}

int fill_modes(const struct call *call, const struct request *request, const phenomxhm_mode_output *outputs,
    size_t count, size_t length) {
    phenomxhm_system system = request_system(call, request);
    if (!options_ask_for_spin_taylor(call) || call->settings.mode_array)
        return phenomxhm_modes(outputs, count, length, &system, &request->frequencies, call->options);
    /* Without a mode array, LAL integrates for each degree only as far down as that needs. So one
     * degree can fall back to the MSA where another does not. */
    int status = PHENOMXHM_OK;
    for (size_t first = 0, end = 0; first < count && status == PHENOMXHM_OK; first = end) {
        int l = outputs[first].l;
        while (end < count && outputs[end].l == l) end++;
        if (is_modelled(l, l) && is_tuned(&call->settings))
            phenomxhm_options_set_precession(call->options, PHENOMXHM_HIGHEST_ORDER, l);
        else if (is_modelled(l, l))
            phenomxhm_options_set_modes(call->options, (int[]){l, l, l, l - 1}, is_modelled(l, l - 1) ? 2 : 1);
        status = phenomxhm_modes(outputs + first, end - first, length, &system, &request->frequencies, call->options);
    }
    return status;
}

int serve_polarizations(struct call *call, const struct request *request, LAL_POLARIZATIONS) {
    /* No approximant asks IMRPhenomXP's own entry point for tides on a grid, whose rules are not those of
     * IMRPhenomXPHM's. */
    if (call->settings.tidal_version && call->family == TWISTED_DOMINANT && !request->frequencies.sequence) {
        call->objection = "PhenXTidal";
        return -1;
    }
    const char *names[2] = {polarization_name(call, request, 0), polarization_name(call, request, 1)};
    COMPLEX16FrequencySeries *h[2];
    if (pair_new(call, request, names, plus, cross, h) != 0) return -1;
    phenomxhm_system system = request_system(call, request);
    int status = phenomxhm_system_polarizations((phenomxhm_complex *)h[0]->data->data,
        (phenomxhm_complex *)h[1]->data->data, h[0]->data->length, &system, &request->frequencies, call->options);
    return pair_finish(call, request, status, h, plus, cross);
}
