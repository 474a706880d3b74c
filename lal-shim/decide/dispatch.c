#include "decide/dispatch.h"

#include "decide/decide.h"
#include "dict/options.h"
#include "lal/trust.h"

/* The approximant of black holes, and not tuned, through whose entry point LAL sends this one. */
static int without_tides(int approximant, bool on_grid) {
    const struct approximant *model = approximant_with(approximant);
    if (!model->is_tuned && !model->tides) return approximant;
    if (model->has_higher_modes || on_grid) return model->precesses ? IMRPhenomXPHM : IMRPhenomXHM;
    return model->precesses ? IMRPhenomXP : IMRPhenomXAS;
}

bool is_ours(const struct call *call, int approximant, bool is_aligned) {
    int model = without_tides(approximant, false);
    bool takes_spins = model == IMRPhenomXPHM || model == IMRPhenomXP
        || (is_aligned && (model == IMRPhenomXHM || model == IMRPhenomXAS));
    return takes_spins && !is_left_to_lal() && !reason_to_distrust(call->lal, model);
}

int prepare_dispatch(struct call *call, int approximant, enum family family, LALDict *dict) {
    struct settings *settings = &call->settings;
    bool on_grid = family != DIRECT_SEQUENCE;
    int model = without_tides(approximant, on_grid);
    if (model == IMRPhenomXAS) family = DOMINANT_MODE;
    if (model == IMRPhenomXP) family = TWISTED_DOMINANT;
    if (model == IMRPhenomXPHM) family = on_grid ? TWISTED_GRID : TWISTED_SEQUENCE;
    call->family = family;
    *settings = dict_read(call->lal, dict, approximant);
    const struct approximant *named = approximant_with(approximant);
    if (is_tuned(settings) != named->is_tuned) return PASS_ON;
    /* LAL's dispatchers refuse these. */
    if (named->is_tuned && settings->deviation_count) return PASS_ON;
    if (named->tides) {
        /* LAL's dispatchers overwrite these two. */
        settings->tidal_version = named->tides;
        if (on_grid) settings->mode_array = dominant_modes;
    } else if (settings->tidal_version || settings->stars[0] != 0 || settings->stars[1] != 0) {
        return PASS_ON;
    }
    if (options_check_numbers(call) != 0) return -1;
    bool was_tentative = call->tentative;
    call->tentative = true;
    bool ready = judge(call, settings->needs_dispatcher ? "a setting that LAL applies itself" : NULL) == SERVE
        && phenomxhm_options_set_mode_by_mode(call->options, 0) == PHENOMXHM_OK;
    call->tentative = was_tentative;
    return ready ? 0 : PASS_ON;
}

const char *phenomxhm_swap_objection(LALDict *dict, int approximant, bool on_grid) {
    __attribute__((cleanup(call_end))) struct call call = {.function = __func__, .tentative = true};
    if (!(call.lal = lal_of(__builtin_return_address(0)))) return "a LAL that cannot be found";
    const char *distrust = reason_to_distrust(call.lal, without_tides(approximant, false));
    if (distrust) return distrust;
    const struct settings *settings = &call.settings;
    bool is_served = prepare_dispatch(&call, approximant, on_grid ? SUMMED_MODES : DIRECT_SEQUENCE, dict) == 0
        && !settings->has_arguments && settings->condition == 0 && settings->redshift == 0;
    return is_served ? NULL : call.objection ?: "a setting that LAL refuses, or applies itself";
}

int phenomxhm_swap_asymmetry_phase(void) {
    const struct lal *lal = lal_of(__builtin_return_address(0));
    return lal ? asymmetry_phase_of(lal, IMRPhenomXO4a) : 0;
}
