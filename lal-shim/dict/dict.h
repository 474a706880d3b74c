/* Reads a LALDict, without changing it. */
#ifndef DICT_H
#define DICT_H

#include "lal/approximants.h"
#include "lal/locate.h"
#include "phenomxhm.h"

/* LAL's mode array has a bit for each (l, m) up to this degree. */
enum { MAX_DEGREE = 8, MODE_ARRAY_BYTES = 12 };

/* The keys of the neutron stars, and the mode array that has (2, +-2) alone. */
extern const char *const star_keys[4];
extern const uint8_t dominant_modes[MODE_ARRAY_BYTES];

struct settings {
    /* A key that asks for what we do not implement, or NULL. It is borrowed from the dict. */
    const char *unsupported;
    /* The same, for a key that only the precessing models read. */
    const char *unsupported_with_precession;
    /* The same, for one that only the SpinTaylor angles read. */
    const char *unsupported_with_spin_taylor;
    /* The same, for one that only the tuned angles read. */
    const char *unsupported_with_tuning;
    /* The two switches that make IMRPhenomXPHM a tuned model; and that model, if a dispatcher has named it. */
    int32_t tuned_angles, tuned_modes, tuned_approximant;
    /* Whether a key asks LAL's dispatchers for what only they do. */
    bool needs_dispatcher;
    /* Whether it has copies of arguments, as the dicts of LAL's generators do. */
    bool has_arguments;
    /* These two concern the dispatchers too. The first is -1 if it has the wrong type. */
    int32_t condition;
    double redshift;
    /* NULL for all ten modes. Borrowed too. */
    const uint8_t *mode_array;
    double threshold;
    /* These two are -1 if they have the wrong type. */
    int32_t interpolation, release;
    /* The precessing models': by the constants from PHENOMXHM_PREC_VERSION on. */
    int32_t precession[PRECESSION_SETTINGS];
    /* NaN if it has the wrong type. */
    double angle_threshold;
    /* The modes of the J frame; NULL for all 21. Borrowed too. */
    const uint8_t *inertial_mode_array;
    /* Of NRTidal: 2 or 3, or 0 for black holes. */
    int32_t tidal_version;
    /* By star_keys. */
    double stars[4];
    /* The deviations from general relativity that are not 0, and their tgr_parameterization. */
    struct deviation {
        const char *key;
        double value;
    } deviations[MOST_DEVIATIONS];
    int32_t deviation_count, parameterization;
};

static inline bool is_tuned(const struct settings *settings) {
    return settings->tuned_angles == 1 && settings->tuned_modes == 1;
}

/* With what LAL's dispatchers add to the dict for a tuned `approximant`. */
struct settings dict_read(const struct lal *lal, LALDict *dict, int approximant);

/* Whether the model has the mode (l, m). */
bool is_modelled(int l, int m);
bool is_selected(const struct settings *settings, int l, int m);

bool is_selected_in_j_frame(const struct settings *settings, int l, int m);

#endif
