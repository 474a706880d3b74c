#include "lal/spot_check.h"

#include "decide/call.h"
#include "lal/approximants.h"

#include <math.h>
#include <string.h>

#define SUN 1.988409870698051e30

/* Both mass orders, both signs of spin, and ratios from 1.2 to 14. With f_ref near the merger, the
 * rounding noise of LAL's (3,2) mode stays below 2e-6 of the waveform. */
static const phenomxhm_source binaries[] = {
    {60 * SUN, 10 * SUN, 0.7, -0.2, .distance = 1e25, .inclination = 1.1, .phi_ref = 0.4, .f_ref = 60},
    {30 * SUN, 36 * SUN, 0.3, -0.6, .distance = 1e25, .inclination = 2.2, .phi_ref = 1.3, .f_ref = 60},
    {70 * SUN, 5 * SUN, -0.4, 0.8, .distance = 1e25, .inclination = 0.7, .phi_ref = 2.0, .f_ref = 50},
};
/* So heavy that their merger and taper lie on the grid. */
static const phenomxhm_source stars = {
    5 * SUN, 6 * SUN, 0.3, -0.2, .distance = 1e24, .inclination = 1.1, .phi_ref = 0.4, .f_ref = 60};
#define DEFORMABILITIES .deformabilities = {900, 300}
#define TOLERANCE 2e-5
/* Precession can tilt that mode towards the observer, and its noise then reaches 3e-5. */
#define PRECESSING_TOLERANCE 1e-4

/* The grid is fine enough for multibanding to skip bins. */
enum { LENGTH = 1025 };
static const phenomxhm_frequencies grid = {.f_min = 30, .f_max = 512, .delta_f = 0.5};
static const double points[] = {15, 25, 40, 60, 90, 130, 170, 210, 250, 300, 400, 550};
static const phenomxhm_frequencies sequence = {.sequence = points, .count = sizeof points / sizeof *points};

static int ask_lal(const struct lal *lal, int approximant, LALDict *dict, const phenomxhm_system *p,
    const phenomxhm_frequencies *at, COMPLEX16FrequencySeries *h[2]) {
    const phenomxhm_source *s = &p->source;
    if (at->sequence) {
        __typeof__(&XLALSimInspiralChooseFDWaveformSequence) choose =
            lal_original(lal, "XLALSimInspiralChooseFDWaveformSequence");
        REAL8Sequence hertz = {(uint32_t)at->count, (double *)at->sequence};
        return choose ? choose(h, h + 1, s->phi_ref, s->m1, s->m2, p->chi1x, p->chi1y, s->chi1, p->chi2x, p->chi2y,
                   s->chi2, s->f_ref, s->distance, s->inclination, dict, approximant, &hertz)
                      : -1;
    }
    __typeof__(&XLALSimInspiralChooseFDWaveform) choose = lal_original(lal, "XLALSimInspiralChooseFDWaveform");
    return choose
        ? choose(h, h + 1, s->m1, s->m2, p->chi1x, p->chi1y, s->chi1, p->chi2x, p->chi2y, s->chi2, s->distance,
            s->inclination, s->phi_ref, 0, 0, 0, at->delta_f, at->f_min, at->f_max, s->f_ref, dict, approximant)
        : -1;
}

static bool are_close(const double *ours, const double *theirs, size_t count, double tolerance) {
    double difference = 0, norm = 0;
    for (size_t k = 0; k < count; k++) {
        difference += pow(ours[k] - theirs[k], 2);
        norm += pow(ours[k], 2);
    }
    return difference <= tolerance * tolerance * norm;
}

static bool is_close(
    const phenomxhm_complex *ours, size_t length, const COMPLEX16FrequencySeries *theirs, double tolerance) {
    return theirs && theirs->data->length == length
        && are_close((const double *)ours, (const double *)theirs->data->data, 2 * length, tolerance);
}

/* What a comparison asks for beyond the defaults. */
struct extras {
    /* 0 for the default angles. */
    int32_t angles;
    double deformabilities[2];
    /* The keys of deviations, up to a NULL, and their tgr_parameterization. */
    const char *const *deviations;
    int32_t parameterization;
    bool older_asymmetry;
};

/* Puts them into both the dict and the options. */
static bool ask_for(const struct lal *lal, struct extras extras, LALDict *dict, phenomxhm_options *options) {
    bool done = !extras.angles
        || (lal->DictInsertINT4Value(dict, "PrecVersion", extras.angles) == 0
            && phenomxhm_options_set_precession(options, PHENOMXHM_PREC_VERSION, extras.angles) == PHENOMXHM_OK);
    for (int i = 0; i < 2; i++)
        done = done && lal->DictInsertREAL8Value(dict, star_keys[i], extras.deformabilities[i]) == 0;
    for (const char *const *key = extras.deviations; key && *key; key++)
        done = done && lal->DictInsertREAL8Value(dict, *key, 0.03) == 0
            && phenomxhm_options_set_deviation(options, *key, 0.03) == PHENOMXHM_OK;
    if (extras.older_asymmetry) phenomxhm_options_set_precession(options, PHENOMXHM_ASYMMETRY_PHASE, 7);
    if (extras.parameterization)
        done = done && lal->DictInsertINT4Value(dict, "tgr_parameterization", 1) == 0
            && phenomxhm_options_set_tgr_parameterization(options, 1) == PHENOMXHM_OK;
    return done;
}

static bool agree(const struct lal *lal, int approximant, struct extras extras, const phenomxhm_source *source,
    const phenomxhm_frequencies *at) {
    size_t length = at->sequence ? at->count : LENGTH;
    const struct approximant *model = approximant_with(approximant);
    bool twists_all_modes = model->precesses && model->has_higher_modes;
    double tilt = model->precesses;
    double tolerance = twists_all_modes || extras.angles ? PRECESSING_TOLERANCE : TOLERANCE;
    phenomxhm_system system = {sizeof system, *source, 0.4 * tilt, -0.3 * tilt, 0.2 * tilt, 0.35 * tilt,
        extras.deformabilities[0], extras.deformabilities[1], 0, 0};
    phenomxhm_complex ours[2][LENGTH];
    COMPLEX16FrequencySeries *theirs[2] = {NULL, NULL};
    phenomxhm_options *options = phenomxhm_options_new();
    LALDict *dict = lal->CreateDict();
    bool same = dict && phenomxhm_options_set_approximant(options, approximant) == PHENOMXHM_OK
        && ask_for(lal, extras, dict, options)
        && phenomxhm_system_polarizations(ours[0], ours[1], length, &system, at, options) == PHENOMXHM_OK
        && ask_lal(lal, approximant, dict, &system, at, theirs) == 0 && is_close(ours[0], length, theirs[0], tolerance)
        && is_close(ours[1], length, theirs[1], tolerance);
    for (int i = 0; i < 2; i++)
        if (theirs[i]) lal->DestroyCOMPLEX16FrequencySeries(theirs[i]);
    if (dict) lal->DestroyDict(dict);
    phenomxhm_options_free(options);
    return same;
}

static bool model_agrees(const struct lal *lal, int approximant, struct extras extras) {
    bool same = true;
    for (size_t i = 0; same && i < sizeof binaries / sizeof *binaries; i++)
        same = agree(lal, approximant, extras, &binaries[i], &grid)
            && agree(lal, approximant, extras, &binaries[i], &sequence);
    return same;
}

static bool spin_taylor_agrees(const struct lal *lal) {
    struct extras extras = {.angles = 320};
    return agree(lal, IMRPhenomXPHM, extras, &binaries[1], &grid)
        && agree(lal, IMRPhenomXPHM, extras, &binaries[2], &grid);
}

#define BINARY 60 * SUN, 10 * SUN, 0, 0, 0.7, 0, 0, -0.2, 1e25, 1.1, 0.4, 0.2, 0, 0
#define SAME_AXIS(ours, theirs) \
    (ours->data->length == theirs->data->length && memcmp(&ours->epoch, &theirs->epoch, sizeof ours->epoch) == 0)

static bool strain_agrees(const struct lal *lal, int approximant, double f_ref, const char *name,
    __typeof__(&phenomxhm_sim_inspiral_td) make) {
    __typeof__(&XLALSimInspiralTD) original = lal_original(lal, name);
    phenomxhm_time_series *ours[2] = {NULL, NULL};
    REAL8TimeSeries *theirs[2] = {NULL, NULL};
    bool same = original && make(ours, ours + 1, BINARY, 1.0 / 1024, 25, f_ref, NULL, approximant) == PHENOMXHM_OK
        && original(theirs, theirs + 1, BINARY, 1.0 / 1024, 25, f_ref, NULL, approximant) == 0;
    for (int i = 0; i < 2; i++) {
        same = same && SAME_AXIS(ours[i], theirs[i])
            && are_close(ours[i]->data->data, theirs[i]->data->data, ours[i]->data->length, TOLERANCE);
        phenomxhm_time_series_free(ours[i]);
        if (theirs[i]) lal->DestroyREAL8TimeSeries(theirs[i]);
    }
    return same;
}

static bool conditioning_agrees(const struct lal *lal, int approximant, double f_ref) {
    __typeof__(&XLALSimInspiralFD) original = lal_original(lal, "XLALSimInspiralFD");
    phenomxhm_frequency_series *ours[2] = {NULL, NULL};
    COMPLEX16FrequencySeries *theirs[2] = {NULL, NULL};
    bool same = original
        && phenomxhm_sim_inspiral_fd(ours, ours + 1, BINARY, 0, 25, 512, f_ref, NULL, approximant) == PHENOMXHM_OK
        && original(theirs, theirs + 1, BINARY, 0, 25, 512, f_ref, NULL, approximant) == 0;
    for (int i = 0; i < 2; i++) {
        same = same && SAME_AXIS(ours[i], theirs[i])
            && is_close(ours[i]->data->data, ours[i]->data->length, theirs[i], TOLERANCE);
        phenomxhm_frequency_series_free(ours[i]);
        if (theirs[i]) lal->DestroyCOMPLEX16FrequencySeries(theirs[i]);
    }
    return same
        && strain_agrees(lal, approximant, f_ref, "XLALSimInspiralChooseTDWaveform", phenomxhm_choose_td_waveform)
        && strain_agrees(lal, approximant, f_ref, "XLALSimInspiralTD", phenomxhm_sim_inspiral_td);
}

/* The tidal approximants differ in what a reference frequency of 0 means to the conditioning. */
static bool tides_agree(const struct lal *lal, int32_t version) {
    struct extras extras = {DEFORMABILITIES};
    bool same = true;
    for (int precesses = 0; precesses < 2; precesses++)
        same = same && agree(lal, tidal_approximant(precesses, version), extras, &stars, &grid)
            && agree(lal, tidal_approximant(precesses, version), extras, &stars, &sequence)
            && conditioning_agrees(lal, tidal_approximant(precesses, version), 0);
    return same;
}

static bool part_agrees(const struct lal *lal, int approximant, bool older_asymmetry) {
    static const char *const negative[] = {"dchiMinus2", "dchiMinus1", NULL};
    static const char *const most[] = {"dchi0", "dchi1", "dchi2", "dchi3", "dchi4", "dchi5", "dchi6", "dchi7", "dchi5l",
        "dchi6l", "nongr_db1", "nongr_db2", "nongr_db3", "nongr_db4", "nongr_dc1", "nongr_dc2", "nongr_dc4",
        "nongr_dcl", NULL};
    switch (approximant) {
    case CONDITIONING: return conditioning_agrees(lal, IMRPhenomXAS, 60);
    case SPIN_TAYLOR: return spin_taylor_agrees(lal);
    case TIDAL_SPIN_TAYLOR:
        return agree(lal, IMRPhenomXP_NRTidalv2, (struct extras){.angles = 320, DEFORMABILITIES}, &stars, &grid);
    case DEVIATIONS:
        return model_agrees(lal, IMRPhenomXHM, (struct extras){.deviations = most})
            && agree(lal, IMRPhenomXPHM, (struct extras){.deviations = most, .parameterization = 1}, binaries, &grid);
    case NEGATIVE_ORDERS: return model_agrees(lal, IMRPhenomXHM, (struct extras){.deviations = negative});
    case IMRPhenomXAS_NRTidalv2: return tides_agree(lal, 2);
    case IMRPhenomXAS_NRTidalv3: return tides_agree(lal, 3);
    default: return model_agrees(lal, approximant, (struct extras){.older_asymmetry = older_asymmetry});
    }
}

/* All calls are left to LAL meanwhile, and it leaves no trace if LAL fails. */
bool passes_spot_check(const struct lal *lal, int approximant, bool older_asymmetry) {
    /* The host's handler may abort. Both it and the error number belong to this thread. */
    XLALErrorHandlerType *handler = lal->SetSilentErrorHandler();
    int *error = lal->GetErrnoPtr(), earlier = *error;
    *error = 0;
    leave_to_lal();
    bool same = part_agrees(lal, approximant, older_asymmetry);
    take_back_from_lal();
    *error = earlier;
    lal->SetErrorHandler(handler);
    return same;
}
