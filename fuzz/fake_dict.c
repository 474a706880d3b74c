/* Feeds the shim a LALDict that is made of the fuzzer's entries, in place of LAL's. */
#include "decide/decide.h"
#include "lal/trust.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

struct LALValue {
    const char *key;
    int type;
    size_t size;
    const void *bytes;
};

struct LALDict {
    const LALValue *next, *end;
};

static int error;

static void start(LALDictIter *cursor, LALDict *dict) {
    cursor->words[0] = dict;
}
static const LALValue *value_of(const LALDictEntry *entry) {
    return (const LALValue *)entry;
}
static const char *key_of(const LALDictEntry *entry) {
    return value_of(entry)->key;
}
static int type_of(const LALValue *value) {
    return value->type;
}
static size_t size_of(const LALValue *value) {
    return value->size;
}
static const void *bytes_of(const LALValue *value) {
    return value->bytes;
}
static int *error_number(void) {
    return &error;
}

static LALDictEntry *next(LALDictIter *cursor) {
    LALDict *dict = cursor->words[0];
    return dict->next < dict->end ? (LALDictEntry *)dict->next++ : NULL;
}

static void fail(const char *function, const char *file, int line, int code) {
    (void)function, (void)file, (void)line;
    error = code;
}

static void print(const char *function, const char *file, int line, const char *format, ...) {
    (void)function, (void)file, (void)line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
}

/* There is no LAL here to compare with. */
const char *reason_to_distrust(const struct lal *lal, int approximant) {
    (void)lal, (void)approximant;
    return NULL;
}

/* Whether the call was refused with an error, or served with finite samples. */
bool translate(const LALValue *entries, size_t count, unsigned family) {
    static const struct lal lal = {.DictIterInit = start,
        .DictIterNext = next,
        .DictEntryGetKey = key_of,
        .DictEntryGetValue = value_of,
        .ValueGetType = type_of,
        .ValueGetSize = size_of,
        .ValueGetDataPtr = bytes_of,
        .Error = fail,
        .GetErrnoPtr = error_number,
        .PrintErrorMessage = print};
    __attribute__((cleanup(call_end))) struct call call = {
        .function = "fuzzed", .family = family % FAMILIES, .lal = &lal};
    setenv("PHENOMXHM_FALLBACK", "deny", 1);
    error = 0;
    if (decide(&call, &(LALDict){entries, entries + count}, NULL) != SERVE) return error != 0;

    phenomxhm_complex h[2][129];
    phenomxhm_source source = {.m1 = 8e31, .m2 = 3e31, .chi1 = 0.4, .distance = 1e25, .inclination = 1};
    phenomxhm_frequencies grid = {.f_min = 20, .f_max = 512, .delta_f = 4};
    double tilt = precesses(call.family) ? 0.3 : 0;
    const double *stars = call.settings.tidal_version ? call.settings.stars : (double[4]){0};
    phenomxhm_system system = {sizeof system, source, tilt, 0, tilt, tilt, stars[0], stars[1], stars[2], stars[3]};
    int status = phenomxhm_system_polarizations(h[0], h[1], 129, &system, &grid, call.options);
    /* Whether these are too large shows only with the binary. */
    if (status == PHENOMXHM_EDOM && (call.settings.tidal_version || call.settings.deviation_count)) return error == 0;
    bool sound = error == 0 && status == PHENOMXHM_OK;
    for (int k = 0; k < 129; k++) sound = sound && isfinite(h[0][k].re + h[0][k].im + h[1][k].re + h[1][k].im);
    return sound;
}
