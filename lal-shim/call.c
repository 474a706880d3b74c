#include "call.h"

#include "log.h"
#include "options.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* LAL's entry points call one another through our symbols. */
static _Thread_local unsigned hand_over_depth;

bool call_is_nested(void) {
    return hand_over_depth > 0;
}

bool call_link(struct call *call, const void *caller) {
    if ((call->lal = lal_of(caller))) return true;
    fprintf(stderr, "phenomxhm: %s was called, but LAL is not loaded in this process. "
        "Without LAL, use libphenomxhm instead.\n", call->function);
    return false;
}

int call_fail(const struct call *call, int code, const char *format, ...) {
    if (call->tentative) return -1;
    char message[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    call->lal->PrintErrorMessage(call->function, "phenomxhm", 0, "%s", message);
    /* XLAL_EFUNC is added to the error number, which the nested failure would have replaced. */
    if (code & ~XLAL_EFUNC) *call->lal->GetErrnoPtr() = code & ~XLAL_EFUNC;
    call->lal->Error(call->function, "phenomxhm", 0, code);
    return -1;
}

void *call_original(const struct call *call) {
    void *original = lal_original(call->lal, call->function);
    if (!original)
        call_fail(call, XLAL_ENOSYS, "phenomxhm must leave this call to LALSimulation, but cannot find "
            "it there: link with -Wl,--no-as-needed -llalsimulation");
    return original;
}

static enum verdict hand_over(struct call *call) {
    if (!(call->original = call_original(call))) return REFUSE;
    hand_over_depth++;
    return HAND_OVER;
}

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

enum verdict call_decide(struct call *call, LALDict *dict, const char *beyond) {
    if (call_is_nested()) return hand_over(call);
    call->settings = dict_read(call->lal, dict);
    if (options_check(call) != 0) return REFUSE;
    if (call->settings.unsupported) return fall_back(call, call->settings.unsupported);
    if (beyond) return fall_back(call, beyond);
    log_served();
    return options_translate(call) == 0 ? SERVE : REFUSE;
}

void call_end(struct call *call) {
    if (call->original) hand_over_depth--;
    phenomxhm_options_free(call->options);
}
