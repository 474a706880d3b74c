#include "options.h"

#include "limits_of_lal.h"
#include "log.h"

static bool reads_threshold(enum family family) {
    return family == SUMMED_MODES || family == MODE_LIST || family == MULTIBANDED_MODE;
}

static bool sums_modes(enum family family) {
    return family == SUMMED_MODES || family == DIRECT_GRID || family == DIRECT_SEQUENCE || family == MODE_LIST;
}

int options_check(const struct call *call) {
    const struct settings *settings = &call->settings;
    if (call->family != DOMINANT_MODE && settings->release != 122019 && settings->release != 122022)
        return call_fail(call, XLAL_EINVAL, "PhenomXHMReleaseVersion must be the INT4 122019 or 122022");
    if (reads_threshold(call->family) && settings->threshold > 0 && settings->interpolation < 0)
        return call_fail(call, XLAL_EINVAL, "AmpInterpol must be the INT4 1 (linear) or 3 (cubic)");
    return 0;
}

static int translate_modes(const struct call *call) {
    int pairs[2 * 10];
    size_t count = 0;
    for (int l = 2; l <= MAX_DEGREE; l++) {
        for (int m = -l; m <= l; m++) {
            if (!is_selected(&call->settings, l, m)) continue;
            if (!is_modelled(l, m))
                return call_fail(call, call->family == DIRECT_SEQUENCE ? XLAL_EINVAL : XLAL_EFAULT,
                    "ModeArray has (%d, %d): the modes are (2, +-2), (2, +-1), (3, +-3), (3, +-2) and (4, +-4)", l, m);
            pairs[2 * count] = l;
            pairs[2 * count++ + 1] = m;
        }
    }
    if (phenomxhm_options_set_modes(call->options, pairs, count) != PHENOMXHM_OK)
        return call_fail(call, XLAL_EINVAL, "ModeArray: %s", phenomxhm_error_message());
    return 0;
}

int options_translate(struct call *call) {
    const struct settings *settings = &call->settings;
    phenomxhm_options *options = call->options = phenomxhm_options_new();
    if (!options) return call_fail(call, XLAL_ENOMEM, "out of memory");
    if (call->family == DOMINANT_MODE) return phenomxhm_options_set_approximant(options, PHENOMXHM_IMRPHENOMXAS);

    double threshold = reads_threshold(call->family) ? settings->threshold : 0;
    if (call->family == MULTIBANDED_MODE && threshold == 0)
        return call_fail(call, XLAL_EFUNC | XLAL_EDOM, "ThresholdMband must be above 0 for this function");
    if (phenomxhm_options_set_threshold(options, threshold) != PHENOMXHM_OK) {
        if (0 < threshold && threshold <= LARGEST_THRESHOLD_OF_LAL) {
            call->beyond_limits = "so large a ThresholdMband";
            return -1;
        }
        return call_fail(call, threshold > 0 ? XLAL_EINVAL : XLAL_EFUNC | XLAL_EDOM, "ThresholdMband: %s",
            phenomxhm_error_message());
    }
    if (is_switched_on("PHENOMXHM_EXACT")) phenomxhm_options_set_threshold(options, 0);
    phenomxhm_options_set_release(options, settings->release);
    phenomxhm_options_set_interpolation(options, settings->interpolation == 1 ? 1 : 3);
    phenomxhm_options_set_mode_by_mode(options, call->family == SUMMED_MODES);
    return settings->mode_array && sums_modes(call->family) ? translate_modes(call) : 0;
}
