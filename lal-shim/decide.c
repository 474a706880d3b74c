#include "decide.h"

#include "log.h"
#include "options.h"
#include "trust.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static enum verdict hand_over(struct call *call) {
    if (!(call->original = call_original(call))) return REFUSE;
    leave_to_lal();
    return HAND_OVER;
}

/* Hands the call over, if PHENOMXHM_FALLBACK allows that. */
static enum verdict fall_back(struct call *call, const char *cause) {
    char reason[REASON_SIZE];
    log_printable(reason, cause);
    const char *policy = getenv("PHENOMXHM_FALLBACK");
    if (!policy || !*policy) policy = "allow";
    bool warn = strcmp(policy, "warn") == 0;
    if (!warn && strcmp(policy, "allow") != 0) {
        call_fail(call, XLAL_ENOSYS, "phenomxhm does not implement %s, and PHENOMXHM_FALLBACK is %s", reason,
            strcmp(policy, "deny") == 0 ? "deny" : "none of allow, warn and deny");
        return REFUSE;
    }
    if (log_handed_over(reason) && warn)
        fprintf(stderr, "phenomxhm: %s is handed over to LAL because of %s\n", call->function, reason);
    return hand_over(call);
}

enum verdict decide(struct call *call, LALDict *dict, const char *beyond) {
    if (is_left_to_lal()) return hand_over(call);
    const char *distrust = reason_to_distrust(call->lal, approximant_of(call->family));
    if (distrust) return fall_back(call, distrust);
    call->settings = dict_read(call->lal, dict);
    if (options_check(call) != 0) return REFUSE;
    if (options_unsupported(call)) return fall_back(call, options_unsupported(call));
    if (beyond) return fall_back(call, beyond);
    if (options_translate(call) == 0) return SERVE;
    return reconsider(call) == HAND_OVER ? HAND_OVER : REFUSE;
}

enum verdict reconsider(struct call *call) {
    if (call->beyond_limits) return fall_back(call, call->beyond_limits);
    log_served();
    return SERVE;
}
