#include "serve/faults.h"

#include "serve/limits_of_lal.h"
#include "dict/options.h"

#include <math.h>
#include <string.h>

enum fault {
    ZERO_MASS,
    NEGATIVE_MASS,
    MASS_RATIO,
    SPIN,
    NEGATIVE_DISTANCE,
    NO_DISTANCE,
    NEGATIVE_F_REF,
    GRID_SIGN,
    EMPTY_BAND,
    NEGATIVE_FREQUENCY,
    /* Input on which LAL crashes, or returns NaN without a word. */
    UNCHECKED
};

enum { DOM = XLAL_EDOM, NESTED = XLAL_EFUNC | XLAL_EDOM, BARE = XLAL_EFUNC };

/* Measured on LALSuite 8.0.2. The columns are those of enum family. */
static const int codes[][FAMILIES] = {
    /*                     XHM     XHM2    Seq.    Modes   MultiB. mode    XAS     XPHM    Seq.    OneMode Modes   XP */
    [ZERO_MASS] = {DOM, DOM, BARE, NESTED, DOM, DOM, DOM, BARE, BARE, BARE, BARE, DOM},
    [NEGATIVE_MASS] = {NESTED, DOM, BARE, NESTED, DOM, DOM, DOM, BARE, BARE, BARE, BARE, DOM},
    [MASS_RATIO] = {DOM, DOM, DOM, NESTED, DOM, DOM, DOM, DOM, DOM, DOM, NESTED, DOM},
    [SPIN] = {NESTED, NESTED, NESTED, NESTED, NESTED, NESTED, NESTED, NESTED, NESTED, NESTED, NESTED, NESTED},
    [NEGATIVE_DISTANCE] = {DOM, DOM, BARE, NESTED, DOM, DOM, DOM, BARE, BARE, BARE, BARE, DOM},
    [NO_DISTANCE] = {DOM, DOM, BARE, DOM, DOM, DOM, DOM, BARE, BARE, BARE, BARE, DOM},
    [NEGATIVE_F_REF] = {NESTED, DOM, BARE, NESTED, DOM, DOM, DOM, BARE, BARE, BARE, BARE, DOM},
    [GRID_SIGN] = {NESTED, DOM, DOM, NESTED, DOM, DOM, DOM, BARE, BARE, BARE, BARE, DOM},
    [EMPTY_BAND] = {NESTED, DOM, DOM, NESTED, NESTED, DOM, NESTED, NESTED, NESTED, NESTED, NESTED, NESTED},
    [NEGATIVE_FREQUENCY] = {DOM, DOM, NESTED, DOM, DOM, DOM, NESTED, NESTED, NESTED, NESTED, NESTED, NESTED},
    [UNCHECKED] = {DOM, DOM, DOM, DOM, DOM, DOM, DOM, NESTED, NESTED, NESTED, NESTED, NESTED},
};

static bool blames(const char *argument) {
    return strcmp(phenomxhm_error_argument(), argument) == 0;
}

static enum fault classify(enum family family, const phenomxhm_source *source, const phenomxhm_frequencies *grid) {
    /* IMRPhenomXPHM's checks of signs take NaN as negative. */
    bool checks_nan = approximant_of(family) == IMRPhenomXPHM;
    if (checks_nan && isnan(source->m1 + source->m2 + source->f_ref + grid->f_min + grid->f_max + grid->delta_f))
        return GRID_SIGN;
    if (blames("m1") || blames("m2")) {
        double mass = blames("m1") ? source->m1 : source->m2;
        return mass == 0 ? ZERO_MASS : mass < 0 ? NEGATIVE_MASS : isnan(mass) ? UNCHECKED : MASS_RATIO;
    }
    if (blames("mass ratio")) return MASS_RATIO;
    if (fabs(source->chi1) > 1 || fabs(source->chi2) > 1) return SPIN;
    if (blames("distance"))
        return source->distance < 0 ? NEGATIVE_DISTANCE : source->distance > 0 ? UNCHECKED : NO_DISTANCE;
    if (source->f_ref < 0) return NEGATIVE_F_REF;
    for (size_t i = 0; grid->sequence && i < grid->count; i++)
        if (grid->sequence[i] < 0) return NEGATIVE_FREQUENCY;
    if (grid->sequence) return UNCHECKED;
    if (grid->f_min <= 0 || grid->f_max < 0 || grid->delta_f <= 0) return GRID_SIGN;
    return blames("f_min") && !isinf(grid->f_min) ? EMPTY_BAND : UNCHECKED;
}

int domain_error_of_lal(
    const struct call *call, bool is_nested, const phenomxhm_source *source, const phenomxhm_frequencies *frequencies) {
    const char *message = phenomxhm_error_message();
    if (blames("f_ref") && strstr(message, "SpinTaylor")) return without_nesting(DOM);
    if (blames("f_ref") && strstr(message, "tuned angles")) return BARE;
    if (blames("f_min") && strstr(message, "must be above m/4 Hz")) return XLAL_EFUNC | XLAL_EINVAL;
    enum fault fault = classify(call->family, source, frequencies);
    /* The calls for one mode find a negative frequency themselves, unless it is the last. */
    if (fault == NEGATIVE_FREQUENCY && strstr(call->function, "OneMode"))
        return frequencies->sequence[frequencies->count - 1] < 0 || options_ask_for_spin_taylor(call) ? NESTED : DOM;
    int code = codes[fault][call->family];
    return !is_nested ? code : fault == ZERO_MASS ? NESTED : code | XLAL_EFUNC;
}

int call_reject(
    struct call *call, int status, const phenomxhm_source *source, const phenomxhm_frequencies *frequencies) {
    if (status == PHENOMXHM_EDOM && (call->objection = limit_that_lal_lacks(source, frequencies))) return -1;
    int code = status == PHENOMXHM_EDOM ? domain_error_of_lal(call, false, source, frequencies) : -status;
    if (status == PHENOMXHM_ENOMEM && (call->family == SUMMED_MODES || call->family == MODE_LIST)) code |= XLAL_EFUNC;
    return call_fail(call, code, "%s", phenomxhm_error_message());
}

int check_selected(const struct call *call, uint32_t l, int32_t m) {
    if (is_modelled((int)l, m) && is_selected(&call->settings, (int)l, m)) return 0;
    return call_fail(call, XLAL_EDOM,
        "mode (%u, %d): must be (2, +-2), (2, +-1), (3, +-3), (3, +-2) or "
        "(4, +-4), and in the mode array",
        l, m);
}
