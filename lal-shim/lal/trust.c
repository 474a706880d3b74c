#include "lal/trust.h"

#include "lal/approximants.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The builds that the tests run against: LALSimulation's version, and its commit. */
static const char *const tested[][2] = {
    {"7.0.1.1", "50d5e070c8ba5fa649121580df53e734cb6223c4"}, /* lalsuite 8.0.2 */
    {"6.2.1", "2c00d8c200308422036d0a23b7c0394f7c73faad"},   /* lalsuite 7.26.15 */
    {"6.2.0", "1338470a6165fb4b4c98bccdd0efe961f05bc8e0"},   /* conda-forge */
};

/* It came with LALSuite 7.14, as did today's calibration of the higher modes. */
#define SINCE_7_14 "XLALSimInspiralWaveformParamsLookupPhenomXHMReleaseVersion"

static const struct {
    int approximant;
    const char *name, *difference;
    /* Whether the tests run it against each of those builds. If not, it is spot-checked in all. */
    bool is_swept;
} models[] = {
    {IMRPhenomXHM, "IMRPhenomXHM", "this LAL's IMRPhenomXHM", true},
    {IMRPhenomXAS, "IMRPhenomXAS", "this LAL's IMRPhenomXAS", true},
    {IMRPhenomXPHM, "IMRPhenomXPHM", "this LAL's IMRPhenomXPHM", true},
    {IMRPhenomXP, "IMRPhenomXP", "this LAL's IMRPhenomXP", true},
    {CONDITIONING, "conditioning", "this LAL's conditioning", true},
    {SPIN_TAYLOR, "IMRPhenomXPHM-SpinTaylor", "this LAL's SpinTaylor angles", true},
    {IMRPhenomXAS_NRTidalv2, "NRTidalv2", "this LAL's NRTidalv2", false},
    {IMRPhenomXAS_NRTidalv3, "NRTidalv3", "this LAL's NRTidalv3", false},
    {TIDAL_SPIN_TAYLOR, "NRTidal with SpinTaylor angles", "this LAL's SpinTaylor angles with tides", false},
    {DEVIATIONS, "any deviation from general relativity", "this LAL's deviations from general relativity", false},
    {NEGATIVE_ORDERS, "dchiMinus2 or dchiMinus1", "this LAL's dchiMinus2 and dchiMinus1", false},
    {IMRPhenomXO4a, "IMRPhenomXO4a", "this LAL's IMRPhenomXO4a", false},
    {IMRPhenomXPNR, "IMRPhenomXPNR", "this LAL's IMRPhenomXPNR", false},
};
enum { MODELS = sizeof models / sizeof *models };

/* A tuned model can be the same but for the older phase of its asymmetry, which we have too. */
enum finding { UNKNOWN, SAME, OLDER_ASYMMETRY, TOO_OLD, DIFFERENT, NO_MEMORY, UNCHECKED };

/* What is known of one copy of LALSimulation. There is no lock, which a fork could leave held:
 * threads that meet an unknown model all check it, and the first to finish reports. */
struct record {
    const void *simulation;
    _Atomic enum finding findings[MODELS];
    struct record *next;
};

static struct record *record_of(const void *simulation) {
    static _Atomic(struct record *) records;
    struct record *head = records, *fresh = NULL;
    do {
        for (struct record *known = head; known; known = known->next) {
            if (known->simulation != simulation) continue;
            free(fresh);
            return known;
        }
        if (!fresh && !(fresh = calloc(1, sizeof *fresh))) return NULL;
        fresh->simulation = simulation;
        fresh->next = head;
    } while (!atomic_compare_exchange_strong(&records, &head, fresh));
    return fresh;
}

static const LALVCSInfo *sources_of(const struct lal *lal) {
    static const LALVCSInfo unknown = {.version = "of unknown version", .vcsId = "", .vcsClean = ""};
    const LALVCSInfo *sources = lal_original(lal, "lalSimulationVCSInfo");
    return sources ? sources : &unknown;
}

static bool is_tested(const LALVCSInfo *sources) {
    for (size_t i = 0; i < sizeof tested / sizeof *tested; i++)
        if (strcmp(sources->version, tested[i][0]) == 0 && strcmp(sources->vcsId, tested[i][1]) == 0)
            return strcmp(sources->vcsClean, "CLEAN") == 0;
    return false;
}

static enum finding examine(const struct lal *lal, size_t model) {
    if (!lal_original(lal, SINCE_7_14)) return TOO_OLD;
    if (models[model].is_swept && is_tested(sources_of(lal))) return SAME;
    int approximant = models[model].approximant;
    if (passes_spot_check(lal, approximant, false)) return SAME;
    bool is_tuned = approximant_with(approximant)->is_tuned;
    return is_tuned && passes_spot_check(lal, approximant, true) ? OLDER_ASYMMETRY : DIFFERENT;
}

static void warn(const struct lal *lal, const char *model, enum finding finding) {
    fprintf(stderr, "phenomxhm: %s is left to LALSimulation %s, and is not sped up: %s\n", model,
        sources_of(lal)->version,
        finding == TOO_OLD ? "LALSuite before 7.14 has older models" : "its waveforms differ from ours");
}

static size_t place_of(int approximant) {
    size_t model = 0;
    while (model < MODELS && models[model].approximant != approximant) model++;
    return model;
}

static enum finding finding_on(const struct lal *lal, size_t model) {
    const void *simulation = lal_simulation(lal);
    /* With liblal alone, there is no other model to differ from. */
    if (!simulation) return SAME;
    struct record *record = record_of(simulation);
    if (!record) return NO_MEMORY;
    if (model == MODELS) return UNCHECKED;

    enum finding finding = record->findings[model];
    if (finding == UNKNOWN) {
        enum finding found = examine(lal, model);
        if (atomic_compare_exchange_strong(&record->findings[model], &finding, found) && (finding = found) >= TOO_OLD)
            warn(lal, models[model].name, finding);
    }
    return finding;
}

const char *reason_to_distrust(const struct lal *lal, int approximant) {
    size_t model = place_of(approximant);
    switch (finding_on(lal, model)) {
    case TOO_OLD: return "LALSuite before 7.14";
    case DIFFERENT: return models[model].difference;
    case NO_MEMORY: return "a lack of memory";
    case UNCHECKED: return "an approximant that has not been checked";
    default: return NULL;
    }
}

int asymmetry_phase_of(const struct lal *lal, int approximant) {
    return finding_on(lal, place_of(approximant)) == OLDER_ASYMMETRY ? 7 : 8;
}

bool has_old_prototypes(const struct lal *lal) {
    /* LALSuite 7.6 has LALSimulation 4.0. */
    return reason_to_distrust(lal, IMRPhenomXHM) && !lal_original(lal, SINCE_7_14)
        && atoi(sources_of(lal)->version) < 4;
}
