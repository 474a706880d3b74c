/* The entry points that return complex modes. */
#include "decide.h"
#include "faults.h"
#include "series.h"

#include <string.h>

#define MODE_NAME "htildelm: FD waveform"

static bool is_dominant(uint32_t l, int32_t m) {
    return l == 2 && (m == 2 || m == -2);
}

static int fill_mode(struct call *call, const struct request *request, int l, int m,
    const COMPLEX16 *dominant, COMPLEX16 *out, size_t length) {
    int status = phenomxhm_mode((phenomxhm_complex *)out, length, l, m, &request->source,
        &request->frequencies, call->options, (const phenomxhm_complex *)dominant);
    return status == PHENOMXHM_OK ? 0 : call_reject(call, status, &request->source, &request->frequencies);
}

static int serve_mode(struct call *call, const struct request *request, uint32_t l, int32_t m,
    const char *name, const COMPLEX16Sequence *dominant, COMPLEX16FrequencySeries **out) {
    if (!out) return call_fail(call, XLAL_EFAULT, "the output must not be NULL");
    size_t length;
    if (request_length(call, request, &length) != 0) return -1;
    COMPLEX16FrequencySeries *series = series_new(call, request, name, length);
    if (!series) return -1;
    COMPLEX16 *samples = series->data->data;
    size_t filled = dominant && dominant->length < length ? dominant->length : length;
    memset(samples + filled, 0, (length - filled) * sizeof *samples);
    if (fill_mode(call, request, (int)l, m, dominant ? dominant->data : NULL, samples, filled) != 0) {
        call->lal->DestroyCOMPLEX16FrequencySeries(series);
        return -1;
    }
    *out = series;
    return 0;
}

static int serve_direct_mode(struct call *call, const struct request *request, uint32_t l,
    int32_t m, const char *name, COMPLEX16FrequencySeries **out) {
    if (is_dominant(l, m)) name = dominant_name(request);
    else if (check_selected(call, l, m) != 0) return -1;
    return serve_mode(call, request, l, m, name, NULL, out);
}

int XLALSimIMRPhenomXASGenerateFD(COMPLEX16FrequencySeries **out, LAL_BODIES, LAL_ON_GRID) {
    struct request request = {SOURCE(), GRID};
    ANSWER(XLALSimIMRPhenomXASGenerateFD, DOMINANT_MODE, dict, NULL, serve_direct_mode(&call, &request, 2, -2, NULL, out),
        out, m1, m2, chi1, chi2, distance, f_min, f_max, delta_f, phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXASFrequencySequence(COMPLEX16FrequencySeries **out,
    const REAL8Sequence *frequencies, LAL_BODIES, LAL_AT_SEQUENCE) {
    struct request request = {.source = SOURCE()};
    ANSWER(XLALSimIMRPhenomXASFrequencySequence, DOMINANT_MODE, dict, NULL,
        request_sequence(&call, &request, frequencies) ?: serve_direct_mode(&call, &request, 2, -2, NULL, out),
        out, frequencies, m1, m2, chi1, chi2, distance, phi_ref, f_ref, dict);
}

/* On success LAL returns the first bin here, not 0. */
int XLALSimIMRPhenomXHMGenerateFDOneMode(COMPLEX16FrequencySeries **out, LAL_BODIES, uint32_t l,
    int32_t m, LAL_ON_GRID) {
    struct request request = {SOURCE(), GRID};
    ANSWER(XLALSimIMRPhenomXHMGenerateFDOneMode, DIRECT_MODE, dict, NULL,
        serve_direct_mode(&call, &request, l, m, MODE_NAME, out) ?: (int)(f_min / delta_f),
        out, m1, m2, chi1, chi2, l, m, distance, f_min, f_max, delta_f, phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXHMFrequencySequenceOneMode(COMPLEX16FrequencySeries **out,
    const REAL8Sequence *frequencies, LAL_BODIES, uint32_t l, int32_t m, LAL_AT_SEQUENCE) {
    struct request request = {.source = SOURCE()};
    ANSWER(XLALSimIMRPhenomXHMFrequencySequenceOneMode, DIRECT_MODE, dict, NULL,
        request_sequence(&call, &request, frequencies)
            ?: serve_direct_mode(&call, &request, l, m, MODE_NAME ", 22 mode", out),
        out, frequencies, m1, m2, chi1, chi2, l, m, distance, phi_ref, f_ref, dict);
}

static int serve_multibanded_mode(struct call *call, const struct request *request, uint32_t l, int32_t m,
    const COMPLEX16FrequencySeries *dominant, COMPLEX16FrequencySeries **out) {
    double delta_f = request->frequencies.delta_f;
    if (dominant && (!dominant->data || !dominant->data->data || (delta_f > 0 && dominant->deltaF != delta_f)))
        return call_fail(call, XLAL_EDOM, "htilde22: must be the mode (2, -2) on the same grid, or NULL");
    phenomxhm_options_set_mix_with(call->options, PHENOMXHM_MIX_WITH_EXACT);
    return serve_mode(call, request, l, m, MODE_NAME, dominant ? dominant->data : NULL, out);
}

int XLALSimIMRPhenomXHMMultiBandOneMode(COMPLEX16FrequencySeries **out, LAL_BODIES, uint32_t l,
    int32_t m, LAL_ON_GRID) {
    struct request request = {SOURCE(), GRID};
    ANSWER(XLALSimIMRPhenomXHMMultiBandOneMode, MULTIBANDED_MODE, dict, NULL,
        serve_multibanded_mode(&call, &request, l, m, NULL, out),
        out, m1, m2, chi1, chi2, l, m, distance, f_min, f_max, delta_f, phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXHMMultiBandOneModeMixing(COMPLEX16FrequencySeries **out,
    COMPLEX16FrequencySeries *dominant, LAL_BODIES, uint32_t l, int32_t m, LAL_ON_GRID) {
    struct request request = {SOURCE(), GRID};
    ANSWER(XLALSimIMRPhenomXHMMultiBandOneModeMixing, MULTIBANDED_MODE, dict, NULL,
        serve_multibanded_mode(&call, &request, l, m, dominant, out),
        out, dominant, m1, m2, chi1, chi2, l, m, distance, f_min, f_max, delta_f, phi_ref, f_ref, dict);
}

/* A mode over negative and positive frequencies, `half` bins each, which share the bin of 0 Hz. */
static int fill_two_sided(struct call *call, const struct request *request, int l, int m,
    COMPLEX16 *samples, size_t half) {
    memset(samples + (m < 0 ? 0 : half), 0, (half - 1) * sizeof *samples);
    if (fill_mode(call, request, l, m, NULL, samples + (m < 0 ? half - 1 : 0), half) != 0) return -1;
    for (size_t i = 0; m > 0 && i < half / 2; i++) {
        COMPLEX16 sample = samples[i];
        samples[i] = samples[half - 1 - i];
        samples[half - 1 - i] = sample;
    }
    return 0;
}

/* Puts each selected mode at the head of `list`, which so ends up in descending order. */
static int push_modes(struct call *call, const struct request *request, size_t half,
    REAL8Sequence *hertz, SphHarmFrequencySeries **list) {
    for (int l = 2; l <= MAX_DEGREE; l++) {
        for (int m = -l; m <= l; m++) {
            if (!is_selected(&call->settings, l, m)) continue;
            SphHarmFrequencySeries *node = call->lal->Malloc(sizeof *node);
            if (!node) return call_fail(call, XLAL_EFUNC | XLAL_ENOMEM, "out of memory");
            *node = (SphHarmFrequencySeries){.l = (uint32_t)l, .m = m, .fdata = hertz, .next = *list};
            *list = node;
            node->mode = series_new(call, request, "hlmall: mode with positive and negative freqs", hertz->length);
            if (!node->mode || fill_two_sided(call, request, l, m, node->mode->data->data, half) != 0) return -1;
        }
    }
    return 0;
}

/* Adds `list` to the caller's modes as LAL does: a mode that is there already is replaced where it
 * stands, and the others go in front. The nodes of a list share one axis, which is now the new one. */
static void merge(const struct call *call, SphHarmFrequencySeries *list, SphHarmFrequencySeries **out) {
    SphHarmFrequencySeries *earlier = *out, **end = out;
    if (earlier && earlier->fdata) call->lal->DestroyREAL8Sequence(earlier->fdata);
    for (SphHarmFrequencySeries *node = earlier; node; node = node->next) node->fdata = list->fdata;
    for (SphHarmFrequencySeries *next; list; list = next) {
        next = list->next;
        SphHarmFrequencySeries *same = earlier;
        while (same && (same->l != list->l || same->m != list->m)) same = same->next;
        if (same) {
            if (same->mode) call->lal->DestroyCOMPLEX16FrequencySeries(same->mode);
            same->mode = list->mode;
            call->lal->Free(list);
        } else {
            *end = list;
            end = &list->next;
        }
    }
    *end = earlier;
}

static int serve_modes(struct call *call, const struct request *request, SphHarmFrequencySeries **out) {
    if (!out) return call_fail(call, XLAL_EFAULT, "the output must not be NULL");
    size_t half;
    if (request_length(call, request, &half) != 0) return -1;
    REAL8Sequence *hertz = call->lal->CreateREAL8Sequence(2 * half - 1);
    if (!hertz) return call_fail(call, XLAL_EFUNC | XLAL_ENOMEM, "out of memory");

    /* LAL keeps the dominant mode for (3,2) to mix with only if it has made (2, -2). */
    phenomxhm_options_set_mix_with(call->options,
        is_selected(&call->settings, 2, -2) ? PHENOMXHM_MIX_WITH_MULTIBANDED : PHENOMXHM_MIX_WITH_EXACT);
    SphHarmFrequencySeries *list = NULL;
    if (push_modes(call, request, half, hertz, &list) == 0) {
        for (size_t j = 0; j < hertz->length; j++)
            hertz->data[j] = ((double)j - (double)(half - 1)) * request->frequencies.delta_f;
        merge(call, list, out);
        return 0;
    }
    for (SphHarmFrequencySeries *next; list; list = next) {
        next = list->next;
        if (list->mode) call->lal->DestroyCOMPLEX16FrequencySeries(list->mode);
        call->lal->Free(list);
    }
    call->lal->DestroyREAL8Sequence(hertz);
    return -1;
}

int XLALSimIMRPhenomXHMModes(SphHarmFrequencySeries **out, LAL_BODIES, double delta_f, double f_min,
    double f_max, double f_ref, double phi_ref, double distance, LALDict *dict) {
    struct request request = {SOURCE(), GRID};
    ANSWER(XLALSimIMRPhenomXHMModes, MODE_LIST, dict, NULL, serve_modes(&call, &request, out),
        out, m1, m2, chi1, chi2, delta_f, f_min, f_max, f_ref, phi_ref, distance, dict);
}
