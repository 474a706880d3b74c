#include "series.h"

#include "faults.h"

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
    return 0;
}

phenomxhm_system request_system(const struct request *request) {
    return (phenomxhm_system){.size = sizeof(phenomxhm_system), .source = request->source};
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
    if (!series) call_fail(call, XLAL_EFUNC | XLAL_ENOMEM, "out of memory for %zu samples", layout.length);
    else ask_for_huge_pages(series->data->data, layout.length * sizeof(COMPLEX16));
    return series;
}

COMPLEX16FrequencySeries *series_new(const struct call *call, const struct request *request,
    const char *name, size_t length) {
    const phenomxhm_frequencies *at = &request->frequencies;
    phenomxhm_layout layout = {length, at->delta_f, at->sequence ? 0 : -1 / at->delta_f};
    return series_with(call, name, layout, at->sequence && call->family != DIRECT_SEQUENCE ? at->sequence[0] : 0);
}

const char *dominant_name(const struct request *request) {
    return request->frequencies.sequence ? "htilde22: FD waveform, 22 mode" : "htilde22: FD waveform";
}

const char *polarization_name(const struct call *call, const struct request *request, int which) {
    if (call->family == DOMINANT_MODE) return which == 0 ? dominant_name(request) : "FD hcross";
    return which == 0 ? "hptilde: FD waveform" : "hctilde: FD waveform";
}

int serve_polarizations(struct call *call, const struct request *request, LAL_POLARIZATIONS) {
    if (!plus || !cross || plus == cross)
        return call_fail(call, XLAL_EFAULT, "hptilde and hctilde must be two pointers");
    size_t length;
    if (request_length(call, request, &length) != 0) return -1;
    phenomxhm_keep_pages(2 * length * sizeof(COMPLEX16));
    COMPLEX16FrequencySeries *first, *second;
    if (!(first = series_new(call, request, polarization_name(call, request, 0), length))) return -1;
    if (!(second = series_new(call, request, polarization_name(call, request, 1), length))) {
        call->lal->DestroyCOMPLEX16FrequencySeries(first);
        return -1;
    }
    int status = phenomxhm_polarizations((phenomxhm_complex *)first->data->data,
        (phenomxhm_complex *)second->data->data, length, &request->source, &request->frequencies, call->options);
    if (status != PHENOMXHM_OK) {
        call->lal->DestroyCOMPLEX16FrequencySeries(first);
        call->lal->DestroyCOMPLEX16FrequencySeries(second);
        return call_reject(call, status, &request->source, &request->frequencies);
    }
    *plus = first;
    *cross = second;
    return 0;
}
