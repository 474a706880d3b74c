/* The entry points that return a list of modes, over negative and positive frequencies. */
#include "decide/decide.h"
#include "serve/faults.h"
#include "serve/series.h"

#include <stdlib.h>

enum { MOST_MODES = 21 };

/* Whether to take the samples from calloc, and leave each mode's empty side alone. glibc keeps at most
 * 64 MiB, so a longer list comes from the kernel, which zeroes a page when it is first used. LAL can
 * free such samples unless it is debugging its memory. */
static bool wants_calloc(const struct call *call, size_t bytes) {
    return !precesses(call->family) && bytes > 60 << 20 && !(call->lal->GetDebugLevel() & LAL_MEMORY_DEBUGGING);
}

/* Gives `output` a series of `length` samples, or returns NULL if the call has failed. */
static COMPLEX16FrequencySeries *new_mode(
    const struct call *call, const struct request *request, size_t length, bool zeroed, phenomxhm_mode_output *output) {
    const char *name =
        precesses(call->family) ? "hlmall: precessing FD mode" : "hlmall: mode with positive and negative freqs";
    COMPLEX16FrequencySeries *series = series_new(call, request, name, zeroed ? 0 : length);
    if (!series) return NULL;
    if (zeroed) {
        COMPLEX16 *samples = calloc(length, sizeof *samples);
        if (!samples) {
            call->lal->DestroyCOMPLEX16FrequencySeries(series);
            call_fail(call, XLAL_EFUNC | XLAL_ENOMEM, "out of memory for %zu samples", length);
            return NULL;
        }
        free(series->data->data);
        *series->data = (COMPLEX16Sequence){(uint32_t)length, samples};
        ask_for_huge_pages(samples, length * sizeof *samples);
        output->side = output->m < 0 ? PHENOMXHM_POSITIVE : PHENOMXHM_NEGATIVE_REVERSED;
    }
    output->samples = (phenomxhm_complex *)series->data->data + (output->side == PHENOMXHM_POSITIVE ? length / 2 : 0);
    return series;
}

/* Puts a node for each selected mode at the head of `list`, which so ends up in descending order,
 * and fills them all from one set-up. `half` is the number of bins from 0 Hz up. */
static int push_modes(struct call *call, const struct request *request, size_t half, REAL8Sequence *hertz,
    SphHarmFrequencySeries **list) {
    phenomxhm_mode_output outputs[MOST_MODES];
    size_t count = 0;
    for (int l = 2; l <= MAX_DEGREE; l++) {
        for (int m = -l; m <= l; m++) {
            if (!(precesses(call->family) ? is_selected_in_j_frame : is_selected)(&call->settings, l, m)) continue;
            if (l > 4)
                return call_fail(
                    call, m < 0 ? XLAL_EFUNC | XLAL_EDOM : XLAL_EFAULT, "ModeArrayJframe: l must be at most 4");
            outputs[count++] = (phenomxhm_mode_output){l, m, PHENOMXHM_BOTH, NULL};
        }
    }
    if (count == 0) return call_fail(call, XLAL_EINVAL, "ModeArrayJframe must hold at least one mode");
    size_t bytes = (count + 1) * hertz->length * sizeof(COMPLEX16);
    phenomxhm_keep_pages(bytes);
    for (size_t i = 0; i < count; i++) {
        SphHarmFrequencySeries *node = call->lal->Malloc(sizeof *node);
        if (!node) return call_fail(call, XLAL_EFUNC | XLAL_ENOMEM, "out of memory");
        *node = (SphHarmFrequencySeries){.l = (uint32_t)outputs[i].l, .m = outputs[i].m, .fdata = hertz, .next = *list};
        *list = node;
        if (!(node->mode = new_mode(call, request, hertz->length, wants_calloc(call, bytes), &outputs[i]))) return -1;
    }
    int status = fill_modes(call, request, outputs, count, half);
    return status == PHENOMXHM_OK ? 0 : call_reject(call, status, &request->source, &request->frequencies);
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
    ask_for_huge_pages(hertz->data, hertz->length * sizeof *hertz->data);

    /* LAL keeps the dominant mode for (3,2) to mix with only if it has made (2, -2). */
    phenomxhm_options_set_mix_with(
        call->options, is_selected(&call->settings, 2, -2) ? PHENOMXHM_MIX_WITH_MULTIBANDED : PHENOMXHM_MIX_WITH_EXACT);
    SphHarmFrequencySeries *list = NULL;
    if (push_modes(call, request, half, hertz, &list) == 0) {
        double delta_f = request->frequencies.delta_f, *zero = hertz->data + half - 1;
        for (int k = 1 - (int)half; k < (int)half; k++) zero[k] = k * delta_f;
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

int XLALSimIMRPhenomXHMModes(SphHarmFrequencySeries **out, LAL_BODIES, double delta_f, double f_min, double f_max,
    double f_ref, double phi_ref, double distance, LALDict *dict) {
    struct request request = {SOURCE(), GRID};
    ANSWER(XLALSimIMRPhenomXHMModes, MODE_LIST, dict, NULL, serve_modes(&call, &request, out), out, m1, m2, chi1, chi2,
        delta_f, f_min, f_max, f_ref, phi_ref, distance, dict);
}

int XLALSimIMRPhenomXPHMModes(SphHarmFrequencySeries **out, LAL_SPINNING_BODIES, double delta_f, double f_min,
    double f_max, double f_ref, double phi_ref, double distance, double inclination, LALDict *dict) {
    struct request request = {SOURCE(.inclination = inclination), GRID, IN_PLANE_SPINS};
    ANSWER(XLALSimIMRPhenomXPHMModes, TWISTED_LIST, dict, NULL, serve_modes(&call, &request, out), out, SPINNING_BODIES,
        delta_f, f_min, f_max, f_ref, phi_ref, distance, inclination, dict);
}
