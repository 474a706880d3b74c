/* Whether we serve a call, hand it to LAL, or refuse it. */
#ifndef DECIDE_H
#define DECIDE_H

#include "call.h"

enum verdict { SERVE, HAND_OVER, REFUSE };

/* Reads the dict and decides. `beyond` names an argument that we cannot serve, or is NULL. */
enum verdict decide(struct call *call, LALDict *dict, const char *beyond);

/* After trying to serve a call: SERVE if its result stands, be that an error. */
enum verdict reconsider(struct call *call);

/* The body of the entry point `name`, whose arguments come last. `serving` is the expression that
 * serves `call`. */
#define ANSWER(name, kind, dict, beyond, serving, ...)                                     \
    CALL(name, kind);                                                                      \
    enum verdict verdict = decide(&call, dict, beyond);                                    \
    if (verdict == SERVE) {                                                                \
        __auto_type result = serving;                                                      \
        if ((verdict = reconsider(&call)) == SERVE) return result;                         \
    }                                                                                      \
    return verdict == HAND_OVER ? ((__typeof__(&name))call.original)(__VA_ARGS__) : -1

#endif
