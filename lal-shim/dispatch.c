#include "dispatch.h"

#include "options.h"
#include "trust.h"

static bool is_precessing(int approximant) {
    return approximant == IMRPhenomXPHM || approximant == IMRPhenomXP;
}

bool is_ours(const struct call *call, int approximant, bool is_aligned) {
    bool takes_spins = is_precessing(approximant) || (is_aligned && (approximant == IMRPhenomXHM || approximant == IMRPhenomXAS));
    return takes_spins && !is_left_to_lal() && !reason_to_distrust(call->lal, approximant);
}

void *dispatcher_of_lal(struct call *call, int approximant) {
    void *original = call_original(call);
    if (original && (approximant == IMRPhenomXO4a || approximant == IMRPhenomXPNR
            || approximant == IMRPhenomXP_NRTidalv2 || approximant == IMRPhenomXP_NRTidalv3)) {
        call->original = original;
        leave_to_lal();
    }
    return original;
}

bool prepare_dispatch(struct call *call, int approximant, enum family family, LALDict *dict) {
    if (approximant == IMRPhenomXAS) family = DOMINANT_MODE;
    if (approximant == IMRPhenomXP) family = TWISTED_DOMINANT;
    if (approximant == IMRPhenomXPHM) family = family == DIRECT_SEQUENCE ? TWISTED_SEQUENCE : TWISTED_GRID;
    call->family = family;
    call->settings = dict_read(call->lal, dict);
    if (options_unsupported(call) || call->settings.needs_dispatcher) return false;
    call->tentative = true;
    bool ready = options_check(call) == 0 && options_translate(call) == 0
        && phenomxhm_options_set_mode_by_mode(call->options, 0) == PHENOMXHM_OK;
    call->tentative = false;
    return ready;
}
