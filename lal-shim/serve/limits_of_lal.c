/* The ranges are those in which LALSuite 8.0.2 gives finite samples. NaN lies in none. */
#include "serve/limits_of_lal.h"

#include <math.h>
#include <string.h>

/* G/c^3, in s/kg. */
#define SECONDS_PER_KILOGRAM 2.477100431e-36

static bool within(double x, double low, double high) {
    return low <= x && x <= high;
}

static bool has_bodies(double m1, double m2, double chi1, double chi2) {
    return within(m1, 1e-30, 1e90) && within(m2, 1e-30, 1e90) && fabs(chi1) <= 1 && fabs(chi2) <= 1;
}

static bool has_frequency(double hertz, double total_mass) {
    return within(hertz * total_mass * SECONDS_PER_KILOGRAM, 1e-100, 1e300);
}

static bool has_sequence(const phenomxhm_frequencies *at, double total_mass) {
    for (size_t i = 0; i < at->count; i++)
        if (at->sequence[i] != 0 && !has_frequency(at->sequence[i], total_mass)) return false;
    return true;
}

/* The band must hold a bin, and the series fit the size limit and LAL's 32-bit epoch. */
static bool has_grid(const phenomxhm_frequencies *grid, double total_mass) {
    double cutoff = 0.3 / (total_mass * SECONDS_PER_KILOGRAM), end = grid->f_max == 0 ? cutoff : grid->f_max;
    return has_frequency(grid->f_min, total_mass) && grid->f_min < fmin(end, cutoff)
        && within(grid->delta_f, 0x1p-31, fmin(end, cutoff)) && end / grid->delta_f <= 0x1p30;
}

static const char *blamed_limit(void) {
    /* By the start of the argument's name. */
    static const char *const limits[][2] = {
        {"m1", "so extreme a mass"},
        {"m2", "so extreme a mass"},
        {"distance", "so extreme a distance"},
        {"mass ratio", "so extreme a mass ratio"},
        {"f_ref", "so extreme a frequency"},
        {"f_min", "so extreme a frequency"},
        {"frequencies", "so extreme a frequency"},
        {"f_start", "so extreme a frequency"},
        {"lambda", "so large a deformability"},
        {"dquad_mon", "so large a quadrupole"},
        {"dchi", "so large a deviation"},
        {"nongr_", "so large a deviation"},
    };
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++)
        if (strncmp(phenomxhm_error_argument(), limits[i][0], strlen(limits[i][0])) == 0) return limits[i][1];
    return NULL;
}

const char *limit_that_lal_lacks(const phenomxhm_source *source, const phenomxhm_frequencies *at) {
    double mass = source->m1 + source->m2, start = at->sequence ? at->sequence[0] : at->f_min;
    bool answers = has_bodies(source->m1, source->m2, source->chi1, source->chi2)
        && within(source->m1 / source->m2, 1e-3, 1e3) && within(source->distance, 1e-180, 1e230)
        && within(mass / source->distance * mass, 1e-200, 1e280)
        && isfinite(source->inclination + source->phi_ref + source->long_asc_nodes)
        && has_frequency(source->f_ref == 0 ? start : source->f_ref, mass)
        && (at->sequence ? has_sequence(at, mass) : has_grid(at, mass));
    /* The SpinTaylor angles also refuse some ordinary frequencies, and so do LAL's. */
    double unit = mass * SECONDS_PER_KILOGRAM;
    bool is_ordinary =
        within(start * unit, 1e-8, 1e9) && (source->f_ref == 0 || within(source->f_ref * unit, 1e-8, 1e9));
    if (is_ordinary
        && (strcmp(phenomxhm_error_argument(), "f_min") == 0 || strcmp(phenomxhm_error_argument(), "f_ref") == 0))
        return NULL;
    return answers ? blamed_limit() : NULL;
}

const char *limit_of_source_that_lal_lacks(const phenomxhm_source *source, const phenomxhm_frequencies *at) {
    return strcmp(phenomxhm_error_argument(), "f_min") == 0 ? NULL : limit_that_lal_lacks(source, at);
}

const char *limit_that_lals_duration_lacks(double m1, double m2, double chi1, double chi2, double f_start) {
    bool answers = has_bodies(m1, m2, chi1, chi2) && within(m1 / m2, 1e-15, 1e15) && has_frequency(f_start, m1 + m2);
    return answers ? blamed_limit() : NULL;
}

bool starts_at_its_end(const phenomxhm_source *source, const phenomxhm_frequencies *at) {
    double mass = source->m1 + source->m2, chi_eff = (source->m1 * source->chi1 + source->m2 * source->chi2) / mass;
    double cutoff = (chi_eff > 0.99 ? 0.33 : 0.3) / (mass * SECONDS_PER_KILOGRAM);
    if (at->sequence) return at->sequence[0] >= fmin(at->sequence[at->count - 1], cutoff);
    return at->f_min >= (at->f_max == 0 ? cutoff : fmin(at->f_max, cutoff));
}
