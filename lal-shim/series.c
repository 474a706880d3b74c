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

/* As numpy does for its arrays: fresh memory then takes a fault for each 2 MiB, not each 4 KiB. */
static void ask_for_huge_pages(const COMPLEX16Sequence *samples) {
    const uintptr_t huge = 1 << 21, start = ((uintptr_t)samples->data + huge - 1) & -huge;
    const uintptr_t end = (uintptr_t)(samples->data + samples->length) & -huge;
    if (start < end) madvise((void *)start, end - start, MADV_HUGEPAGE);
}

COMPLEX16FrequencySeries *series_new(const struct call *call, const struct request *request,
    const char *name, size_t length) {
    static const LALUnit strain_seconds = {.unitNumerator = {0, 0, 1, 0, 0, 1, 0}};
    const phenomxhm_frequencies *frequencies = &request->frequencies;
    LIGOTimeGPS epoch = {0, 0};
    double f0 = 0;
    if (!frequencies->sequence) call->lal->GPSAdd(&epoch, -1 / frequencies->delta_f);
    else if (call->family != DIRECT_SEQUENCE) f0 = frequencies->sequence[0];
    COMPLEX16FrequencySeries *series =
        call->lal->CreateCOMPLEX16FrequencySeries(name, &epoch, f0, frequencies->delta_f, &strain_seconds, length);
    if (!series) call_fail(call, XLAL_EFUNC | XLAL_ENOMEM, "out of memory for %zu samples", length);
    else ask_for_huge_pages(series->data);
    return series;
}

const char *dominant_name(const struct request *request) {
    return request->frequencies.sequence ? "htilde22: FD waveform, 22 mode" : "htilde22: FD waveform";
}

int serve_polarizations(struct call *call, const struct request *request, LAL_POLARIZATIONS) {
    if (!plus || !cross || plus == cross)
        return call_fail(call, XLAL_EFAULT, "hptilde and hctilde must be two pointers");
    size_t length;
    if (request_length(call, request, &length) != 0) return -1;
    bool dominant = call->family == DOMINANT_MODE;
    const char *name = dominant ? dominant_name(request) : "hptilde: FD waveform";
    COMPLEX16FrequencySeries *first, *second;
    if (!(first = series_new(call, request, name, length))) return -1;
    if (!(second = series_new(call, request, dominant ? "FD hcross" : "hctilde: FD waveform", length))) {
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
