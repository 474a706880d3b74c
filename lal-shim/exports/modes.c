/* The entry points that return one complex mode. */
#include "decide/decide.h"
#include "serve/faults.h"
#include "serve/series.h"

#include <string.h>

#define MODE_NAME "htildelm: FD waveform"

static bool is_dominant(uint32_t l, int32_t m) {
    return l == 2 && (m == 2 || m == -2);
}

static int fill_mode(struct call *call, const struct request *request, int l, int m, const COMPLEX16 *dominant,
    COMPLEX16 *out, size_t length) {
    /* Only XAS comes here with tides, and asks for (2, -2). */
    phenomxhm_mode_output tidal = {l, m, PHENOMXHM_POSITIVE, (phenomxhm_complex *)out};
    int status = call->settings.tidal_version
        ? fill_modes(call, request, &tidal, 1, length)
        : phenomxhm_mode((phenomxhm_complex *)out, length, l, m, &request->source, &request->frequencies, call->options,
            (const phenomxhm_complex *)dominant);
    return status == PHENOMXHM_OK ? 0 : call_reject(call, status, &request->source, &request->frequencies);
}

static int serve_mode(struct call *call, const struct request *request, uint32_t l, int32_t m, const char *name,
    const COMPLEX16Sequence *dominant, COMPLEX16FrequencySeries **out) {
    if (!out) return call_fail(call, XLAL_EFAULT, "the output must not be NULL");
    size_t length;
    if (request_length(call, request, &length) != 0) return -1;
    phenomxhm_keep_pages(length * sizeof(COMPLEX16));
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

static int serve_direct_mode(struct call *call, const struct request *request, uint32_t l, int32_t m, const char *name,
    COMPLEX16FrequencySeries **out) {
    if (is_dominant(l, m))
        name = dominant_name(request);
    else if (check_selected(call, l, m) != 0)
        return -1;
    return serve_mode(call, request, l, m, name, NULL, out);
}

int XLALSimIMRPhenomXASGenerateFD(COMPLEX16FrequencySeries **out, LAL_BODIES, LAL_ON_GRID) {
    struct request request = {SOURCE(), GRID};
    ANSWER(XLALSimIMRPhenomXASGenerateFD, DOMINANT_MODE, dict, NULL,
        serve_direct_mode(&call, &request, 2, -2, NULL, out), out, m1, m2, chi1, chi2, distance, f_min, f_max, delta_f,
        phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXASFrequencySequence(
    COMPLEX16FrequencySeries **out, const REAL8Sequence *frequencies, LAL_BODIES, LAL_AT_SEQUENCE) {
    struct request request = {.source = SOURCE()};
    ANSWER(XLALSimIMRPhenomXASFrequencySequence, DOMINANT_MODE, dict, NULL,
        request_sequence(&call, &request, frequencies) ?: serve_direct_mode(&call, &request, 2, -2, NULL, out), out,
        frequencies, m1, m2, chi1, chi2, distance, phi_ref, f_ref, dict);
}

/* On success LAL returns the first bin here, not 0. */
int XLALSimIMRPhenomXHMGenerateFDOneMode(
    COMPLEX16FrequencySeries **out, LAL_BODIES, uint32_t l, int32_t m, LAL_ON_GRID) {
    struct request request = {SOURCE(), GRID};
    ANSWER(XLALSimIMRPhenomXHMGenerateFDOneMode, DIRECT_MODE, dict, NULL,
        serve_direct_mode(&call, &request, l, m, MODE_NAME, out) ?: (int)(f_min / delta_f), out, m1, m2, chi1, chi2, l,
        m, distance, f_min, f_max, delta_f, phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXHMFrequencySequenceOneMode(COMPLEX16FrequencySeries **out, const REAL8Sequence *frequencies,
    LAL_BODIES, uint32_t l, int32_t m, LAL_AT_SEQUENCE) {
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

int XLALSimIMRPhenomXHMMultiBandOneMode(
    COMPLEX16FrequencySeries **out, LAL_BODIES, uint32_t l, int32_t m, LAL_ON_GRID) {
    struct request request = {SOURCE(), GRID};
    ANSWER(XLALSimIMRPhenomXHMMultiBandOneMode, MULTIBANDED_MODE, dict, NULL,
        serve_multibanded_mode(&call, &request, l, m, NULL, out), out, m1, m2, chi1, chi2, l, m, distance, f_min, f_max,
        delta_f, phi_ref, f_ref, dict);
}

int XLALSimIMRPhenomXHMMultiBandOneModeMixing(COMPLEX16FrequencySeries **out, COMPLEX16FrequencySeries *dominant,
    LAL_BODIES, uint32_t l, int32_t m, LAL_ON_GRID) {
    struct request request = {SOURCE(), GRID};
    ANSWER(XLALSimIMRPhenomXHMMultiBandOneModeMixing, MULTIBANDED_MODE, dict, NULL,
        serve_multibanded_mode(&call, &request, l, m, dominant, out), out, dominant, m1, m2, chi1, chi2, l, m, distance,
        f_min, f_max, delta_f, phi_ref, f_ref, dict);
}
