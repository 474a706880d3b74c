/* One call of an exported function: whether we serve it, hand it to LAL, or refuse it. */
#ifndef CALL_H
#define CALL_H

#include "dict.h"
#include "phenomxhm.h"

/* Entry points that treat a dict and bad input alike. */
enum family {
    SUMMED_MODES,     /* XHM */
    DIRECT_GRID,      /* XHM2 */
    DIRECT_SEQUENCE,  /* XHMFrequencySequence */
    MODE_LIST,        /* XHMModes */
    MULTIBANDED_MODE, /* XHMMultiBandOneMode, ...Mixing */
    DIRECT_MODE,      /* the other calls for one mode, its amplitude or its phase */
    DOMINANT_MODE,    /* XAS */
    FAMILIES
};

enum verdict { SERVE, HAND_OVER, REFUSE };

struct call {
    const char *function;
    enum family family;
    const struct lal *lal;
    struct settings settings;
    /* If we serve it: the settings, translated. */
    phenomxhm_options *options;
    /* If we hand it over: LAL's function. */
    void *original;
    /* Set where we try in a dispatcher's place: a failure is then left to LAL to report. */
    bool tentative;
};

/* Finds LAL. Without it, says so on stderr and returns false. */
bool call_link(struct call *call, const void *caller);
/* Reads the dict and decides. `beyond` names an argument that we cannot serve, or is NULL. */
enum verdict call_decide(struct call *call, LALDict *dict, const char *beyond);
/* Whether this thread is inside a call that was handed over, all of which must stay LAL's. */
bool call_is_nested(void);
/* LAL's function of the call's name; if there is none, the call has failed. */
void *call_original(const struct call *call);
void call_end(struct call *call);

/* Fails as LAL does, with this error code, and returns -1. */
int call_fail(const struct call *call, int code, const char *format, ...) __attribute__((format(printf, 3, 4)));

#define CALL(name, kind) \
    __attribute__((cleanup(call_end))) struct call call = {.function = #name, .family = kind}; \
    if (!call_link(&call, __builtin_return_address(0))) return -1

/* Opens the entry point `name`, whose arguments follow. Past it, `call` is ours to serve. */
#define ENTER(name, kind, dict, beyond, ...)                                   \
    CALL(name, kind);                                                          \
    switch (call_decide(&call, dict, beyond)) {                                \
    case REFUSE: return -1;                                                    \
    case HAND_OVER: return ((__typeof__(&name))call.original)(__VA_ARGS__);    \
    case SERVE: break;                                                         \
    }

#endif
