#include "dispatch.h"

#include "options.h"
#include "trust.h"

bool is_ours(const struct call *call, int approximant) {
    return (approximant == IMRPhenomXHM || approximant == IMRPhenomXAS) && !is_left_to_lal()
        && !reason_to_distrust(call->lal, approximant);
}

bool prepare_dispatch(struct call *call, int approximant, enum family family, LALDict *dict) {
    call->family = approximant == IMRPhenomXAS ? DOMINANT_MODE : family;
    call->settings = dict_read(call->lal, dict);
    if (call->settings.unsupported || call->settings.needs_dispatcher) return false;
    call->tentative = true;
    bool ready = options_check(call) == 0 && options_translate(call) == 0
        && phenomxhm_options_set_mode_by_mode(call->options, 0) == PHENOMXHM_OK;
    call->tentative = false;
    return ready;
}
