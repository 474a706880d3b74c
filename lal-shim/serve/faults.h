/* The error codes that LAL gives for bad input. Clients such as bilby tell a rejected sample from
 * a real failure by them. */
#ifndef FAULTS_H
#define FAULTS_H

#include "decide/call.h"

/* LAL's code for arguments that libphenomxhm has just refused with PHENOMXHM_EDOM. `is_nested` says
 * that the call's entry point is reached through a dispatcher. */
int domain_error_of_lal(
    const struct call *call, bool is_nested, const phenomxhm_source *source, const phenomxhm_frequencies *frequencies);

/* Fails `call` for the `status` that libphenomxhm has just returned for these arguments. If
 * LAL has a result for them, it sets `objection` instead. Returns -1. */
int call_reject(
    struct call *call, int status, const phenomxhm_source *source, const phenomxhm_frequencies *frequencies);

/* Returns 0, or fails a call for one mode that the model lacks or the mode array leaves out. */
int check_selected(const struct call *call, uint32_t l, int32_t m);

#endif
