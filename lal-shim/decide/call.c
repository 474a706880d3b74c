#include "decide/call.h"

#include <stdarg.h>
#include <stdio.h>

static _Thread_local unsigned depth_in_lal;
static _Thread_local int unnested_error;

void leave_to_lal(void) {
    depth_in_lal++;
}

void take_back_from_lal(void) {
    depth_in_lal--;
}

bool is_left_to_lal(void) {
    return depth_in_lal > 0;
}

int without_nesting(int code) {
    return unnested_error = code;
}

bool call_link(struct call *call, const void *caller) {
    unnested_error = 0;
    if ((call->lal = lal_of(caller))) return true;
    fprintf(stderr,
        "phenomxhm: %s was called, but LAL is not loaded in this process. "
        "Without LAL, use libphenomxhm instead.\n",
        call->function);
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
        call_fail(call, XLAL_ENOSYS,
            "phenomxhm must leave this call to LALSimulation, but cannot find "
            "it there: link with -Wl,--no-as-needed -llalsimulation");
    return original;
}

void call_end(struct call *call) {
    if (unnested_error && !call->tentative) *call->lal->GetErrnoPtr() = unnested_error;
    if (call->original) take_back_from_lal();
    phenomxhm_options_free(call->options);
}
