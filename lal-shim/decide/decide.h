/* Whether we serve a call, hand it to LAL, or refuse it. */
#ifndef DECIDE_H
#define DECIDE_H

#include "decide/call.h"

enum verdict { SERVE, HAND_OVER, REFUSE };

/* Every route asks this whether we can serve the call's settings. It sets the call's options, or its
 * objection, or fails it. `beyond` names an argument that we cannot serve, or is NULL. */
enum verdict judge(struct call *call, const char *beyond);

/* For the entry point of a model: reads the dict, judges it, and carries out a hand-over. */
enum verdict decide(struct call *call, LALDict *dict, const char *beyond);

/* After trying to serve a call: SERVE if its result stands, be that an error. */
enum verdict reconsider(struct call *call);

/* The body of the entry point `name`, whose arguments come last. `serving` is the expression that
 * serves `call`. */
#define ANSWER(name, kind, dict, beyond, serving, ...)             \
    CALL(name, kind);                                              \
    enum verdict verdict = decide(&call, dict, beyond);            \
    if (verdict == SERVE) {                                        \
        __auto_type result = serving;                              \
        if ((verdict = reconsider(&call)) == SERVE) return result; \
    }                                                              \
    return verdict == HAND_OVER ? ((__typeof__(&name))call.original)(__VA_ARGS__) : -1

#endif
