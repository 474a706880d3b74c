#include "decide/decide.h"

#include "decide/log.h"
#include "dict/options.h"
#include "lal/trust.h"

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

enum verdict judge(struct call *call, const char *beyond) {
    if (options_check(call) != 0) return REFUSE;
    if ((call->objection = options_unsupported(call) ?: beyond)) return HAND_OVER;
    if (options_translate(call) == 0) return SERVE;
    return call->objection ? HAND_OVER : REFUSE;
}

enum verdict decide(struct call *call, LALDict *dict, const char *beyond) {
    if (is_left_to_lal()) return hand_over(call);
    const char *distrust = reason_to_distrust(call->lal, approximant_of(call->family));
    if (distrust) return fall_back(call, distrust);
    call->settings = dict_read(call->lal, dict, 0);
    enum verdict verdict = judge(call, beyond);
    if (verdict == REFUSE && call->options) log_served();
    return verdict == HAND_OVER ? fall_back(call, call->objection) : verdict;
}

enum verdict reconsider(struct call *call) {
    if (call->objection) return fall_back(call, call->objection);
    log_served();
    return SERVE;
}
