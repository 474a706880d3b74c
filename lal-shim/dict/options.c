#include "dict/options.h"

#include "serve/limits_of_lal.h"
#include "decide/log.h"
#include "lal/trust.h"

#include <math.h>
#include <string.h>

static bool reads_threshold(enum family family) {
    return family == SUMMED_MODES || family == MODE_LIST || family == MULTIBANDED_MODE || family == TWISTED_GRID
        || family == TWISTED_MODE || family == TWISTED_LIST;
}

static bool sums_modes(enum family family) {
    return family == SUMMED_MODES || family == DIRECT_GRID || family == DIRECT_SEQUENCE || family == MODE_LIST
        || approximant_of(family) == IMRPhenomXPHM;
}

static bool has_dominant_modes_alone(const struct settings *settings) {
    return settings->mode_array && memcmp(settings->mode_array, dominant_modes, MODE_ARRAY_BYTES) == 0;
}

static bool is_nnlo(int32_t version) {
    return 101 <= version && version <= 104;
}

static bool is_msa(int32_t version) {
    return (220 <= version && version <= 224) || version == 300;
}

bool options_ask_for_spin_taylor(const struct call *call) {
    int32_t version = call->settings.precession[PHENOMXHM_PREC_VERSION];
    if (!precesses(call->family)) return false;
    return is_tuned(&call->settings) ? version == 330
                                     : version == 310 || version == 311 || version == 320 || version == 321;
}

/* The tuned model whose angles the call asks for. */
static int tuned_model(const struct call *call) {
    return options_ask_for_spin_taylor(call) ? IMRPhenomXPNR : IMRPhenomXO4a;
}

/* LAL hangs on the first of these, and returns samples with an error number set on the others. */
static int check_precession(const struct call *call) {
    const int32_t *given = call->settings.precession, version = given[PHENOMXHM_PREC_VERSION];
    if (call->family == TWISTED_GRID && !(call->settings.angle_threshold >= 0))
        return call_fail(call, XLAL_EINVAL, "PrecThresholdMband must be a REAL8, and not negative");
    if (version == 301) return call_fail(call, XLAL_EFUNC | XLAL_EINVAL, "PrecVersion 301 does not exist");
    if (given[PHENOMXHM_FINAL_SPIN_MOD] < 0 || given[PHENOMXHM_FINAL_SPIN_MOD] > 7)
        return call_fail(call, XLAL_EDOM, "FinalSpinMod must be from 0 to 7");
    if (options_ask_for_spin_taylor(call) && given[PHENOMXHM_COARSE_FACTOR] < 1)
        return call_fail(call, without_nesting(XLAL_EDOM), "SpinTaylorCoarseFactor must be at least 1");
    if (is_msa(version) && given[PHENOMXHM_EXPANSION_ORDER] == 0)
        return call_fail(call, XLAL_EFUNC | XLAL_EDOM, "ExpansionOrder must be from 1 to 5, or -1");
    return 0;
}

/* LAL gives tides to the dominant mode alone. We serve them where its tidal approximants send a call. */
static const char *unsupported_tides(const struct call *call) {
    bool is_served = call->family == DOMINANT_MODE || call->family == TWISTED_DOMINANT
        || ((call->family == SUMMED_MODES || call->family == TWISTED_GRID)
            && has_dominant_modes_alone(&call->settings));
    return is_served ? reason_to_distrust(call->lal, tidal_approximant(false, call->settings.tidal_version))
                     : "PhenXTidal";
}

/* The switches also give other models, in other combinations, and in IMRPhenomXP. */
static const char *unsupported_tuning(const struct call *call) {
    const struct settings *settings = &call->settings;
    const int32_t *given = settings->precession, version = given[PHENOMXHM_PREC_VERSION];
    if (!is_tuned(settings) || approximant_of(call->family) != IMRPhenomXPHM || settings->tidal_version) {
        if (settings->tuned_modes) return "PNRUseTunedCoprec";
        if (!precesses(call->family)) return NULL;
        return settings->tuned_angles        ? "PNRUseTunedAngles"
            : given[PHENOMXHM_ANTISYMMETRIC] ? "AntisymmetricWaveform"
                                             : NULL;
    }
    if (settings->unsupported_with_tuning) return settings->unsupported_with_tuning;
    if (settings->release != 122019) return "PhenomXHMReleaseVersion";
    if (given[PHENOMXHM_ANTISYMMETRIC] & ~1) return "AntisymmetricWaveform";
    if (given[PHENOMXHM_CONVENTION] != 1) return "Convention";
    if (version != 330 && version != 300 && version != 223) return "PrecVersion";
    if (version == 330 && given[PHENOMXHM_FINAL_SPIN_MOD] == 4) return "FinalSpinMod";
    return reason_to_distrust(call->lal, tuned_model(call));
}

static const char *unsupported_precession(const struct call *call) {
    const struct settings *settings = &call->settings;
    int32_t version = settings->precession[PHENOMXHM_PREC_VERSION];
    if (settings->unsupported_with_precession) return settings->unsupported_with_precession;
    if (options_ask_for_spin_taylor(call)) {
        int32_t order = settings->precession[PHENOMXHM_EXPANSION_ORDER];
        const char *distrust = reason_to_distrust(call->lal, settings->tidal_version ? TIDAL_SPIN_TAYLOR : SPIN_TAYLOR);
        if (settings->unsupported_with_spin_taylor) return settings->unsupported_with_spin_taylor;
        /* These angles read the stars even where the waveform has no tides. */
        for (int i = 0; i < 4; i++)
            if (settings->stars[i] != 0 && !settings->tidal_version) return star_keys[i];
        if (distrust) return distrust;
        /* XP takes the range of its angles from it; and a bad order matters only after a fall-back. */
        if (call->family == TWISTED_DOMINANT && settings->mode_array) return "ModeArray";
        if (order == 0 || order < -1 || order > 5) return "ExpansionOrder";
    } else if (!is_nnlo(version) && !is_msa(version)) {
        return "PrecVersion";
    }
    return settings->precession[PHENOMXHM_FINAL_SPIN_MOD] > 4 && !is_tuned(settings) ? "FinalSpinMod" : NULL;
}

const char *options_unsupported(const struct call *call) {
    const struct settings *settings = &call->settings;
    const char *reason = settings->unsupported ?: unsupported_tuning(call);
    if (!reason && settings->tidal_version) reason = unsupported_tides(call);
    for (int i = 0; !reason && i < settings->deviation_count; i++)
        reason =
            reason_to_distrust(call->lal, strstr(settings->deviations[i].key, "Minus") ? NEGATIVE_ORDERS : DEVIATIONS);
    return reason || !precesses(call->family) ? reason : unsupported_precession(call);
}

/* LAL refuses a negative deformability with this code, and gives NaN without a word for the rest. */
int options_check_numbers(const struct call *call) {
    const struct settings *settings = &call->settings;
    for (int i = 0; settings->tidal_version && i < 4; i++) {
        double value = settings->stars[i], lowest = i < 2 ? 0 : -1;
        if (!isfinite(value) || value < lowest)
            return call_fail(call, i < 2 && value < 0 ? XLAL_EFUNC : XLAL_EFUNC | XLAL_EDOM,
                "%s = %g: must be finite, and at least %g", star_keys[i], value, lowest);
    }
    for (int i = 0; i < settings->deviation_count; i++)
        if (!isfinite(settings->deviations[i].value))
            return call_fail(call, XLAL_EFUNC | XLAL_EDOM, "%s must be finite", settings->deviations[i].key);
    return 0;
}

int options_check(const struct call *call) {
    const struct settings *settings = &call->settings;
    if (options_check_numbers(call) != 0) return -1;
    bool has_higher_modes = call->family != DOMINANT_MODE && call->family != TWISTED_DOMINANT
        && !(sums_modes(call->family) && has_dominant_modes_alone(settings));
    if (has_higher_modes && settings->release != 122019 && settings->release != 122022)
        return call_fail(call, XLAL_EINVAL, "PhenomXHMReleaseVersion must be the INT4 122019 or 122022");
    if (reads_threshold(call->family) && settings->threshold > 0 && settings->interpolation < 0)
        return call_fail(call, XLAL_EINVAL, "AmpInterpol must be the INT4 1 (linear) or 3 (cubic)");
    return precesses(call->family) ? check_precession(call) : 0;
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
    /* With no mode, LAL's precessing waveform is zero. So is ours with only one of negative order. */
    if (count == 0 && precesses(call->family)) return phenomxhm_options_set_modes(call->options, (int[]){2, -2}, 1);
    if (phenomxhm_options_set_modes(call->options, pairs, count) != PHENOMXHM_OK)
        return call_fail(call, XLAL_EINVAL, "ModeArray: %s", phenomxhm_error_message());
    return 0;
}

static int translate_precession(struct call *call) {
    const int32_t *given = call->settings.precession;
    for (int setting = 0; setting < PRECESSION_SETTINGS; setting++) {
        if (setting == PHENOMXHM_EXPANSION_ORDER && is_nnlo(given[PHENOMXHM_PREC_VERSION])) continue;
        if (setting == PHENOMXHM_COARSE_FACTOR && !options_ask_for_spin_taylor(call)) continue;
        if (phenomxhm_options_set_precession(call->options, setting, given[setting]) != PHENOMXHM_OK)
            return call_fail(call, XLAL_EFUNC | XLAL_EINVAL, "%s", phenomxhm_error_message());
    }
    if (is_tuned(&call->settings)) {
        phenomxhm_options_set_approximant(call->options, call->settings.tuned_approximant ?: tuned_model(call));
        phenomxhm_options_set_precession(
            call->options, PHENOMXHM_ASYMMETRY_PHASE, asymmetry_phase_of(call->lal, tuned_model(call)));
    }
    /* Only the polarizations on a grid multiband their angles. The modes just ask whether it is 0. */
    double threshold =
        call->family == TWISTED_GRID ? call->settings.angle_threshold : call->settings.angle_threshold != 0;
    if (phenomxhm_options_set_prec_threshold(call->options, is_switched_on("PHENOMXHM_EXACT") ? 0 : threshold)
        == PHENOMXHM_OK)
        return 0;
    if (threshold > LARGEST_THRESHOLD_OF_LAL)
        return call_fail(call, XLAL_EINVAL, "PrecThresholdMband: %s", phenomxhm_error_message());
    call->objection = "so large a PrecThresholdMband";
    return -1;
}

int options_translate(struct call *call) {
    const struct settings *settings = &call->settings;
    phenomxhm_options *options = call->options = phenomxhm_options_new();
    if (!options) return call_fail(call, XLAL_ENOMEM, "out of memory");
    phenomxhm_options_set_approximant(options,
        settings->tidal_version ? tidal_approximant(precesses(call->family), settings->tidal_version)
                                : approximant_of(call->family));
    for (int i = 0; i < settings->deviation_count; i++)
        phenomxhm_options_set_deviation(options, settings->deviations[i].key, settings->deviations[i].value);
    if (settings->parameterization) phenomxhm_options_set_tgr_parameterization(options, settings->parameterization);
    if (precesses(call->family) && translate_precession(call) != 0) return -1;
    if (call->family == DOMINANT_MODE || call->family == TWISTED_DOMINANT)
        return phenomxhm_options_set_threshold(options, 0);

    double threshold = reads_threshold(call->family) ? settings->threshold : 0;
    if (call->family == MULTIBANDED_MODE && threshold == 0)
        return call_fail(call, XLAL_EFUNC | XLAL_EDOM, "ThresholdMband must be above 0 for this function");
    if (phenomxhm_options_set_threshold(options, threshold) != PHENOMXHM_OK) {
        if (0 < threshold && threshold <= LARGEST_THRESHOLD_OF_LAL) {
            call->objection = "so large a ThresholdMband";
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
