/* One call of an exported function: the LAL that it belongs to, and how it fails. */
#ifndef CALL_H
#define CALL_H

#include "dict/dict.h"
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
    TWISTED_GRID,     /* XPHM */
    TWISTED_SEQUENCE, /* XPHMFrequencySequence, ...OneMode */
    TWISTED_MODE,     /* XPHMOneMode */
    TWISTED_LIST,     /* XPHMModes */
    TWISTED_DOMINANT, /* XP */
    FAMILIES
};

static inline bool precesses(enum family family) {
    return family >= TWISTED_GRID;
}

static inline int approximant_of(enum family family) {
    if (precesses(family)) return family == TWISTED_DOMINANT ? IMRPhenomXP : IMRPhenomXPHM;
    return family == DOMINANT_MODE ? IMRPhenomXAS : IMRPhenomXHM;
}

/* The twin of XAS or XP with this version of NRTidal. */
static inline int tidal_approximant(bool is_precessing, int32_t version) {
    if (is_precessing) return version == 2 ? IMRPhenomXP_NRTidalv2 : IMRPhenomXP_NRTidalv3;
    return version == 2 ? IMRPhenomXAS_NRTidalv2 : IMRPhenomXAS_NRTidalv3;
}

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
    /* Why it is for LAL: a setting that we lack, or one of our limits that LAL does not have. */
    const char *objection;
};

/* Finds LAL. Without it, says so on stderr and returns false. */
bool call_link(struct call *call, const void *caller);
/* LAL's function of the call's name; if there is none, the call has failed. */
void *call_original(const struct call *call);
void call_end(struct call *call);

/* Fails as LAL does, with this error code, and returns -1. */
int call_fail(const struct call *call, int code, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Returns `code`, which then stays the error number even if a dispatcher is waiting for this call.
 * LAL's SpinTaylor angles set it and go on, so that there no caller adds XLAL_EFUNC. */
int without_nesting(int code);

/* LAL's entry points call one another through our symbols. Between these two calls, all that this
 * thread asks of us is left to LAL. */
void leave_to_lal(void);
void take_back_from_lal(void);
bool is_left_to_lal(void);

/* Declares `call` for the entry point `name`. */
#define CALL(name, kind)                                                                       \
    __attribute__((cleanup(call_end))) struct call call = {.function = #name, .family = kind}; \
    if (!call_link(&call, __builtin_return_address(0))) return -1

#endif
