#include "dict/dict.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum role {
    /* It has no effect on our approximants. */
    INERT,
    /* A copy of an argument. The model ignores it, but a dispatcher may not. */
    ARGUMENT,
    /* Away from its default, it makes a dispatcher do more. */
    DISPATCHER,
    /* Away from its default, it asks the model for what we do not implement. */
    MODEL,
    /* The same, but only the precessing models read it. */
    PRECESSING_MODEL,
    /* The same, but only the SpinTaylor angles read it. */
    SPIN_TAYLOR_MODEL,
    DISPATCHER_AND_SPIN_TAYLOR,
    /* The same, but only the tuned angles read it. And the switches for those, and for the tuned modes. */
    TUNED_MODEL,
    TUNED_ANGLES,
    TUNED_MODES,
    /* One of the whole-number settings of precession. Which one stands in the place of the default. */
    PRECESSION,
    /* One of the four numbers of the stars. Again, which one stands there. */
    STAR,
    TIDAL_VERSION,
    DEVIATION,
    PARAMETERIZATION,
    ANGLE_THRESHOLD,
    INERTIAL_MODE_ARRAY,
    CONDITION,
    REDSHIFT,
    MODE_ARRAY,
    THRESHOLD,
    INTERPOLATION,
    RELEASE
};

struct key {
    const char *name;
    enum role role;
    int type;
    double usual;
};

static const struct key keys[] = {
#include "keys.def"
};

static int compare_key(const void *name, const void *key) {
    return strcmp(name, ((const struct key *)key)->name);
}

struct value {
    int type;
    size_t size;
    const uint8_t *bytes;
};

/* LAL never converts, so a number is read only as the type that it was stored with. */
static bool read_number(struct value value, int type, double *number) {
    int32_t integer;
    float single;
    if (value.type != type) return false;
    if (type == LAL_TYPE_REAL8 && value.size == sizeof *number) {
        memcpy(number, value.bytes, sizeof *number);
    } else if (type == LAL_TYPE_INT4 && value.size == sizeof integer) {
        memcpy(&integer, value.bytes, sizeof integer);
        *number = integer;
    } else if (type == LAL_TYPE_REAL4 && value.size == sizeof single) {
        memcpy(&single, value.bytes, sizeof single);
        *number = single;
    } else {
        return false;
    }
    return true;
}

static bool is_zero(struct value value) {
    double number;
    if (read_number(value, value.type, &number)) return number == 0;
    for (size_t i = 0; i < value.size; i++)
        if (value.bytes[i]) return false;
    return true;
}

/* The SpinTaylor equations are T4 by default, and an order of -1 stands for the highest. */
static bool spells_out_default(const char *name, struct value value) {
    static const char version[] = "SpinTaylorT4";
    if (strcmp(name, "SpinTaylorVersion") == 0)
        return value.size == sizeof version && memcmp(value.bytes, version, sizeof version) == 0;
    double order, highest = strcmp(name, "phaseO") == 0 ? 7 : strcmp(name, "spinO") == 0 ? 6 : 12;
    return strcmp(name, "lscorr") != 0 && read_number(value, LAL_TYPE_INT4, &order) && order == highest;
}

/* Takes one entry into `settings`, and returns whether we implement it. */
static bool read_entry(struct settings *settings, const char *name, struct value value) {
    const struct key *key = bsearch(name, keys, sizeof keys / sizeof *keys, sizeof *keys, compare_key);
    /* It may come from a later LAL, where 0 is the usual way to turn something off. */
    if (!key) return is_zero(value);

    double number = -1;
    bool typed = read_number(value, key->type, &number), usual = typed && number == key->usual;
    switch (key->role) {
    /* LAL reads many keys that it does not use, and fails if one has the wrong type. */
    case INERT: return value.type == key->type;
    case ARGUMENT: settings->has_arguments = true; return typed;
    case DISPATCHER: settings->needs_dispatcher |= !usual; return typed;
    case DISPATCHER_AND_SPIN_TAYLOR: settings->needs_dispatcher |= !usual; __attribute__((fallthrough));
    case SPIN_TAYLOR_MODEL:
        if (!usual && !spells_out_default(name, value)) settings->unsupported_with_spin_taylor = name;
        return value.type == key->type;
    case CONDITION: settings->condition = (int32_t)number; return true;
    case REDSHIFT: settings->redshift = number; return typed;
    case MODEL: return usual;
    case PRECESSING_MODEL:
        if (!usual) settings->unsupported_with_precession = name;
        return typed;
    case TUNED_MODEL:
        if (!usual) settings->unsupported_with_tuning = name;
        return typed;
    case TUNED_ANGLES: settings->tuned_angles = (int32_t)number; return typed;
    case TUNED_MODES: settings->tuned_modes = (int32_t)number; return typed;
    case PRECESSION:
        if (typed) settings->precession[(int)key->usual] = (int32_t)number;
        return typed;
    case STAR:
        if (typed) settings->stars[(int)key->usual] = number;
        return typed;
    case TIDAL_VERSION:
        if (number == 2 || number == 3) settings->tidal_version = (int32_t)number;
        return usual || settings->tidal_version != 0;
    case DEVIATION:
        if (typed && !usual && settings->deviation_count < MOST_DEVIATIONS)
            settings->deviations[settings->deviation_count++] = (struct deviation){key->name, number};
        return typed;
    case PARAMETERIZATION: settings->parameterization = number == 1; return usual || number == 1;
    case ANGLE_THRESHOLD: settings->angle_threshold = typed ? number : NAN; return typed;
    case MODE_ARRAY:
    case INERTIAL_MODE_ARRAY:
        if (value.type != LAL_TYPE_BYTES || value.size != MODE_ARRAY_BYTES) return false;
        *(key->role == MODE_ARRAY ? &settings->mode_array : &settings->inertial_mode_array) = value.bytes;
        return true;
    case THRESHOLD:
        if (typed) settings->threshold = number;
        return typed;
    case INTERPOLATION: settings->interpolation = (int32_t)number; return typed;
    case RELEASE: settings->release = (int32_t)number; return typed;
    }
    return false;
}

struct settings dict_read(const struct lal *lal, LALDict *dict, int approximant) {
    struct settings settings = {.threshold = DEFAULT_THRESHOLD,
        .interpolation = DEFAULT_INTERPOLATION,
        .release = DEFAULT_RELEASE,
        .angle_threshold = DEFAULT_PREC_THRESHOLD};
    const struct approximant *model = approximant_with(approximant);
    memcpy(settings.precession, model->settings, sizeof settings.precession);
    if (model->is_tuned) {
        settings.tuned_angles = settings.tuned_modes = 1;
        settings.tuned_approximant = approximant;
    }
    LALDictIter cursor;
    if (dict) lal->DictIterInit(&cursor, dict);
    for (const LALDictEntry *entry; dict && (entry = lal->DictIterNext(&cursor));) {
        const char *name = lal->DictEntryGetKey(entry);
        const LALValue *stored = lal->DictEntryGetValue(entry);
        struct value value = {lal->ValueGetType(stored), lal->ValueGetSize(stored), lal->ValueGetDataPtr(stored)};
        if (!read_entry(&settings, name, value) && !settings.unsupported) settings.unsupported = name;
    }
    if (settings.tuned_approximant) settings.release = 122019;
    return settings;
}

bool is_modelled(int l, int m) {
    if (l < 2 || l > 4) return false;
    return m == l || m == -l || (l < 4 && (m == l - 1 || m == 1 - l));
}

const char *const star_keys[4] = STAR_KEYS;

const uint8_t dominant_modes[MODE_ARRAY_BYTES] = {1 << 4, 1 << 0};

static bool has_mode(const uint8_t *mode_array, int l, int m) {
    if (l < 0 || l > MAX_DEGREE || m < -l || m > l) return false;
    int bit = l * l + l + m;
    return mode_array[bit / 8] >> (bit % 8) & 1;
}

bool is_selected(const struct settings *settings, int l, int m) {
    return settings->mode_array ? has_mode(settings->mode_array, l, m) : is_modelled(l, m);
}

bool is_selected_in_j_frame(const struct settings *settings, int l, int m) {
    return settings->inertial_mode_array ? has_mode(settings->inertial_mode_array, l, m) : l <= 4;
}
