/* libphenomxhm on its own. With an argument, it runs under a cap on memory instead. */
#include "check.h"

#include <math.h>
#include <phenomxhm.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LENGTH = 1025, ROWS = 5, XHM = PHENOMXHM_IMRPHENOMXHM };

static const phenomxhm_source usual = {BODIES, DISTANCE, 1.0, 0.7, 25, 0.2};
static const phenomxhm_frequencies grid = {.f_min = 20, .f_max = 512, .delta_f = 0.5};
static phenomxhm_complex plus[ROWS][LENGTH], cross[ROWS][LENGTH];
static phenomxhm_frequency_series *hp, *hc;
static phenomxhm_time_series *tp, *tc;

#define REFUSED(call, status, argument)                                      \
    CHECK(phenomxhm_##call == PHENOMXHM_##status && !hp && !hc && !tp && !tc \
        && strcmp(phenomxhm_error_argument(), argument) == 0                 \
        && strncmp(phenomxhm_error_message(), argument, strlen(argument)) == 0)

static void buffers_match_series(void) {
    size_t length;
    CHECK(phenomxhm_length(&length, &usual, &grid) == PHENOMXHM_OK && length == LENGTH);
    CHECK(phenomxhm_polarizations(plus[0], cross[0], LENGTH, &usual, &grid, NULL) == PHENOMXHM_OK);
    CHECK(phenomxhm_choose_fd_waveform(&hp, &hc, SPINNING_BODIES, ORBIT, 0.5, 20, 512, 25, NULL, XHM) == PHENOMXHM_OK);
    CHECK(plus[0][100].re != 0 && memcmp(hp->data->data, plus[0], sizeof plus[0]) == 0);
    CHECK(memcmp(hc->data->data, cross[0], sizeof cross[0]) == 0);
    phenomxhm_frequency_series_free(hp);
    phenomxhm_frequency_series_free(hc);
    hp = hc = NULL;
}

static void a_mode_is_its_amplitude_and_phase(void) {
    double at[] = {300, 25, 25, 90}, amplitude[4], phase[4], seconds;
    phenomxhm_frequencies sequence = {.sequence = at, .count = 4};
    CHECK(phenomxhm_mode(plus[0], 4, 3, -2, &usual, &sequence, NULL, NULL) == PHENOMXHM_OK);
    CHECK(phenomxhm_amplitude_phase(amplitude, phase, 3, -2, &usual, at, 4, NULL) == PHENOMXHM_OK);
    for (int i = 0; i < 4; i++) CHECK(fabs(plus[0][i].im / amplitude[i] - sin(phase[i])) < 1e-9);
    CHECK(phenomxhm_spheroidal(amplitude, NULL, &usual, at, 4, NULL) == PHENOMXHM_OK && amplitude[0] > 0);
    CHECK(phenomxhm_duration(&seconds, BODIES, 20.1) == PHENOMXHM_OK && fabs(seconds - 1.3065173315851795) < 1e-9);
}

/* The data are the signal itself. */
/* With the signal as its own fiducial one, relative binning's sums are those of a0 and b0. */
static void networks_on_lists(void) {
    const double hertz[3] = {30, 50, 90}, ones[3] = {1, 1, 1}, zeros[2] = {0, 0};
    const phenomxhm_complex a0[3] = {{2, 1}, {3, 0}, {0, 0}}, a1[2] = {{5, 5}, {7, 7}};
    phenomxhm_system system = {.size = sizeof system, .source = {.m1 = 6e31, .m2 = 2e31, .distance = DISTANCE}};
    phenomxhm_options *options = phenomxhm_options_new();
    CHECK(phenomxhm_options_set(options, "release", 122019) == PHENOMXHM_OK);
    REFUSED(options_set(options, "prec_version", 2.5), EINVAL, "prec_version");
    REFUSED(options_set(options, "colour", 1), EINVAL, "option");
    phenomxhm_complex plus[3], cross[3];
    phenomxhm_frequencies at = {.sequence = hertz, .count = 3};
    CHECK(phenomxhm_system_polarizations(plus, cross, 3, &system, &at, options) == PHENOMXHM_OK);

    phenomxhm_network *networks[2] = {NULL, NULL};
    phenomxhm_weighted weighted = {.linear = a0, .quadratic = ones};
    phenomxhm_binned binned = {.fiducial = plus, .a0 = a0, .a1 = a1, .b0 = ones, .b1 = zeros};
    REFUSED(network_with_weights(&networks[0], &weighted, 1, ones, 3), EDOM, "frequencies");
    REFUSED(network_with_bins(&networks[1], &binned, 1, hertz, 0), EINVAL, "frequencies");
    CHECK(phenomxhm_network_with_weights(&networks[0], &weighted, 1, hertz, 3) == PHENOMXHM_OK);
    CHECK(phenomxhm_network_with_bins(&networks[1], &binned, 1, hertz, 3) == PHENOMXHM_OK);
    phenomxhm_overlap found[2];
    for (int i = 0; i < 2; i++) {
        phenomxhm_response response = {.f_plus = 1};
        CHECK(phenomxhm_network_products(&found[i], networks[i], &system, options, &response, NULL) == PHENOMXHM_OK);
        phenomxhm_network_free(networks[i]);
    }
    CHECK(fabs(found[0].data_signal.re / (2 * plus[0].re - plus[0].im + 3 * plus[1].re) - 1) < 1e-10);
    CHECK(fabs(found[1].data_signal.re - 5) + fabs(found[1].data_signal.im + 1) < 1e-10);
    CHECK(fabs(found[1].signal_signal - 2) < 1e-10);
    phenomxhm_options_free(options);
}

static void a_network_finds_its_own_signal(void) {
    static double psd[LENGTH];
    for (int k = 0; k < LENGTH; k++) psd[k] = 1e-46;
    CHECK(phenomxhm_polarizations(plus[0], cross[0], LENGTH, &usual, &grid, NULL) == PHENOMXHM_OK);
    phenomxhm_detector detector = {plus[0], psd, LENGTH, 20, 0, 4, 20, 512};
    phenomxhm_network *network = NULL;
    phenomxhm_window *window = NULL;
    REFUSED(network_new(&network, &detector, 1, 0, 20, 512), EDOM, "delta_f");
    CHECK(!network && phenomxhm_network_new(&network, &detector, 1, 0.5, 20, 512) == PHENOMXHM_OK);
    REFUSED(window_new(&window, network, 0.3, 3, 0), EDOM, "spacing");
    CHECK(!window && phenomxhm_window_new(&window, network, 0.125, 3, 0) == PHENOMXHM_OK);

    phenomxhm_system systems[] = {{.size = sizeof *systems, .source = usual}, {.size = sizeof *systems}};
    double doubled[8] = {1, 1, 1, 1};
    phenomxhm_response seen[] = {{1, 0, -0.25, doubled}, {1, 0, 0, NULL}};
    phenomxhm_overlap found[2] = {0}, own;
    phenomxhm_complex over_time[6] = {0};
    phenomxhm_times times = {window, 0, over_time};
    int statuses[2];
    CHECK(phenomxhm_network_products_of(&own, network, plus[0], cross[0], LENGTH, &seen[1], NULL) == PHENOMXHM_OK);
    CHECK(own.signal_signal > 100 && fabs(own.data_signal.re / own.signal_signal - 1) < 1e-12);
    CHECK(phenomxhm_network_batch(found, statuses, network, systems, 2, NULL, seen, &times, 2) == PHENOMXHM_OK);
    CHECK(statuses[0] == PHENOMXHM_OK && statuses[1] == PHENOMXHM_EDOM && found[1].signal_signal == 0
        && over_time[5].re == 0);
    CHECK(fabs(found->signal_signal / own.signal_signal - 4) < 1e-12
        && fabs(over_time[2].re / own.signal_signal - 2) < 1e-11);
    CHECK(phenomxhm_network_products(&own, network, systems, NULL, seen, NULL) == PHENOMXHM_OK);
    REFUSED(network_products(&own, network, systems, NULL, NULL, NULL), EFAULT, "responses");
    CHECK(own.signal_signal == found->signal_signal);
    phenomxhm_window_free(window);
    phenomxhm_network_free(network);
    phenomxhm_network_free(NULL);
}

static void the_newer_calls_match_the_older(void) {
    phenomxhm_system system = {.size = sizeof system, .source = usual};
    phenomxhm_mode_output modes[] = {{3, -3, PHENOMXHM_POSITIVE, plus[1]}, {3, 3, PHENOMXHM_BOTH, plus[2]}};
    CHECK(phenomxhm_modes(modes, 2, LENGTH, &system, &grid, NULL) == PHENOMXHM_OK);
    CHECK(phenomxhm_mode(plus[0], LENGTH, 3, -3, &usual, &grid, NULL, NULL) == PHENOMXHM_OK);
    CHECK(plus[0][99].re != 0 && plus[1][99].re == plus[0][99].re && plus[2][LENGTH - 100].re == -plus[0][99].re);

    phenomxhm_layout layout, of_modes;
    size_t length;
    double *h[] = {(double *)cross[0], (double *)cross[2]};
    CHECK(phenomxhm_strain_length(&length, &system, 1.0 / 1024, 45, 0) == PHENOMXHM_OK && length < LENGTH);
    CHECK(phenomxhm_strain(h[0], h[1], length, &layout, &system, 1.0 / 1024, 45, 0, NULL) == PHENOMXHM_OK);
    CHECK(phenomxhm_time_modes(modes, 2, length, &of_modes, &system, 1.0 / 1024, 45, 0, NULL) == PHENOMXHM_OK);
    CHECK(of_modes.length == layout.length && plus[1][99].re == -plus[2][99].re
        && fabs(of_modes.epoch - layout.epoch) < 0.02);
    REFUSED(strain(h[0], h[1], length - 1, &layout, &system, 1.0 / 1024, 45, 0, NULL), EINVAL, "plus");
    CHECK(
        phenomxhm_choose_td_waveform(&tp, &tc, SPINNING_BODIES, ORBIT, 1.0 / 1024, 45, 25, NULL, XHM) == PHENOMXHM_OK);
    CHECK(tc->data->length == length && memcmp(tc->data->data, h[1], length * sizeof(double)) == 0);
    phenomxhm_time_series_free(tp), phenomxhm_time_series_free(tc);
    tp = tc = NULL;

    modes[1].samples = plus[0];
    REFUSED(modes(modes, 2, LENGTH, &system, &grid, NULL), EINVAL, "modes");
    system.size = 0;
    REFUSED(conditioned_layout(&layout, &system, 20, 512, 0.5), EINVAL, "system");
}

static void a_batch_survives_a_bad_binary(void) {
    phenomxhm_source sources[ROWS] = {usual, usual, usual, usual, usual};
    int statuses[ROWS];
    sources[2].chi1 = NAN;
    memset(plus, 0, sizeof plus);
    CHECK(phenomxhm_batch(*plus, *cross, LENGTH, statuses, sources, ROWS, &grid, NULL, 2) == PHENOMXHM_OK);
    CHECK(statuses[0] == PHENOMXHM_OK && statuses[2] == PHENOMXHM_EDOM && plus[2][100].re == 0);
    CHECK(phenomxhm_polarizations(plus[0], cross[0], LENGTH, &usual, &grid, NULL) == PHENOMXHM_OK);
    CHECK(memcmp(plus[0], plus[4], sizeof plus[0]) == 0 && memcmp(cross[0], cross[1], sizeof cross[0]) == 0);
}

static void a_forked_child_runs_a_batch(void) {
    int status;
    if (fork() == 0) {
        alarm(60);
        a_batch_survives_a_bad_binary();
        exit(0);
    }
    CHECK(wait(&status) > 0 && status == 0);
}

static void bad_numbers_leave_the_outputs_alone(void) {
    phenomxhm_source s;
    phenomxhm_frequencies f;
    struct {
        double *field;
        const char *name;
    } fields[] = {
        {&s.m1, "m1"},
        {&s.m2, "m2"},
        {&s.chi1, "chi1"},
        {&s.chi2, "chi2"},
        {&s.distance, "distance"},
        {&s.inclination, "inclination"},
        {&s.phi_ref, "phi_ref"},
        {&s.f_ref, "f_ref"},
        {&f.f_min, "f_min"},
        {&f.f_max, "f_max"},
        {&f.delta_f, "delta_f"},
    };
    memset(plus, 7, sizeof plus);
    for (size_t i = 0; i < 2 * COUNT(fields); i++) {
        const char *name = fields[i / 2].name;
        s = usual, f = grid, *fields[i / 2].field = i % 2 ? NAN : INFINITY;
        REFUSED(polarizations(plus[0], plus[1], LENGTH, &s, &f, NULL), EDOM, name);
        REFUSED(mode(plus[0], LENGTH, 2, 2, &s, &f, NULL, NULL), EDOM, name);
        REFUSED(sim_imr_phenom_xhm(&hp, &hc, s.m1, s.m2, s.chi1, s.chi2, f.f_min, f.f_max, f.delta_f, s.distance,
                    s.inclination, s.phi_ref, s.f_ref, NULL),
            EDOM, name);
    }
    CHECK(memcmp(plus[0], plus[2], 2 * sizeof plus[0]) == 0);
}

static void precession_is_the_same_by_every_way(void) {
    phenomxhm_options *options = phenomxhm_options_new();
    phenomxhm_system systems[2] = {
        {sizeof *systems, usual, 0.3, -0.2, -0.1, 0.5, 0, 0, 0, 0}, {sizeof *systems, usual, .chi1x = 1, .chi1y = 1}};
    REFUSED(system_polarizations(plus[0], cross[0], LENGTH, systems, &grid, options), EDOM, "chi1x");
    REFUSED(options_set_precession(options, PHENOMXHM_PREC_VERSION, 105), EINVAL, "prec_version");
    REFUSED(options_set_precession(options, -1, 1), EINVAL, "setting");
    REFUSED(options_set_prec_threshold(options, -1), EDOM, "prec_threshold");
    CHECK(phenomxhm_options_set_approximant(options, PHENOMXHM_IMRPHENOMXPHM) == PHENOMXHM_OK);
    CHECK(phenomxhm_options_set_precession(options, PHENOMXHM_FINAL_SPIN_MOD, 2) == PHENOMXHM_OK);
    CHECK(phenomxhm_system_polarizations(plus[0], cross[0], LENGTH, systems, &grid, options) == PHENOMXHM_OK);

    int statuses[2];
    CHECK(phenomxhm_system_batch(plus[1], cross[1], LENGTH, statuses, systems, 2, &grid, options, 2) == PHENOMXHM_OK);
    CHECK(
        statuses[0] == PHENOMXHM_OK && statuses[1] == PHENOMXHM_EDOM && memcmp(plus[0], plus[1], sizeof plus[0]) == 0);
    CHECK(phenomxhm_choose_fd_waveform(&hp, &hc, usual.m1, usual.m2, 0.3, -0.2, usual.chi1, -0.1, 0.5, usual.chi2,
              usual.distance, usual.inclination, usual.phi_ref, usual.long_asc_nodes, 0, 0, grid.delta_f, grid.f_min,
              grid.f_max, usual.f_ref, options, PHENOMXHM_IMRPHENOMXPHM)
        == PHENOMXHM_OK);
    CHECK(hc->data->length == LENGTH && memcmp(hc->data->data, cross[0], sizeof cross[0]) == 0);
    phenomxhm_frequency_series_free(hp), phenomxhm_frequency_series_free(hc);
    hp = hc = NULL;

    double theta_jn, zeta;
    CHECK(phenomxhm_orientation(&theta_jn, &zeta, systems, &grid, options) == PHENOMXHM_OK);
    CHECK(theta_jn != usual.inclination && fabs(theta_jn - usual.inclination) < 0.3);
    phenomxhm_options_free(options);
}

static void tides_and_deviations_are_the_same_by_every_way(void) {
    phenomxhm_options *options = phenomxhm_options_new();
    phenomxhm_system stars = {sizeof stars, usual, .lambda1 = 300, .lambda2 = 800, .dquad_mon2 = 2};
    REFUSED(system_polarizations(plus[0], cross[0], LENGTH, &stars, &grid, options), EDOM, "lambda1");
    REFUSED(options_set_tides(options, 1, -1, 0, 0), EDOM, "lambda2");
    REFUSED(options_set_deviation(options, "dchi8", 1), EINVAL, "deviations");
    REFUSED(options_set_deviation(options, "dchi3", NAN), EDOM, "dchi3");
    REFUSED(options_set_deviation(options, NULL, 1), EFAULT, "name");
    REFUSED(options_set_tgr_parameterization(options, 2), EINVAL, "tgr_parameterization");
    CHECK(phenomxhm_options_set_approximant(options, PHENOMXHM_IMRPHENOMXAS_NRTIDALV3) == PHENOMXHM_OK);
    CHECK(phenomxhm_system_polarizations(plus[1], cross[1], LENGTH, &stars, &grid, options) == PHENOMXHM_OK);
    CHECK(phenomxhm_options_set_deviation(options, "dchi3", 0.1) == PHENOMXHM_OK);
    CHECK(phenomxhm_system_polarizations(plus[0], cross[0], LENGTH, &stars, &grid, options) == PHENOMXHM_OK);
    CHECK(memcmp(plus[0], plus[1], sizeof plus[0]) != 0);

    /* A program whose header had no tides yet. */
    stars.size = offsetof(phenomxhm_system, lambda1);
    CHECK(phenomxhm_system_polarizations(plus[1], cross[1], LENGTH, &stars, &grid, options) == PHENOMXHM_OK);
    CHECK(phenomxhm_polarizations(plus[2], cross[2], LENGTH, &usual, &grid, options) == PHENOMXHM_OK);
    CHECK(memcmp(plus[1], plus[2], sizeof plus[0]) == 0);

    CHECK(phenomxhm_options_set_tides(options, 300, 800, 0, 2) == PHENOMXHM_OK);
    REFUSED(polarizations(plus[1], cross[1], LENGTH, &usual, &grid, options), EINVAL, "options");
    CHECK(phenomxhm_choose_fd_waveform(&hp, &hc, usual.m1, usual.m2, 0, 0, usual.chi1, 0, 0, usual.chi2, usual.distance,
              usual.inclination, usual.phi_ref, usual.long_asc_nodes, 0, 0, grid.delta_f, grid.f_min, grid.f_max,
              usual.f_ref, options, PHENOMXHM_IMRPHENOMXAS_NRTIDALV3)
        == PHENOMXHM_OK);
    CHECK(hc->data->length == LENGTH && memcmp(hc->data->data, cross[0], sizeof cross[0]) == 0);
    phenomxhm_frequency_series_free(hp), phenomxhm_frequency_series_free(hc);
    hp = hc = NULL;
    phenomxhm_options_free(options);
}

static void derivatives_are_differences(void) {
    const char *wrt[] = {"distance", "m2", "chi1x", NULL};
    const double hertz[] = {30, 90}, step = 1e-6 * SUN;
    const phenomxhm_frequencies at = {.sequence = hertz, .count = 2};
    phenomxhm_system systems[2] = {{.size = sizeof *systems, .source = usual}, {.size = sizeof *systems}};
    int statuses[2];
    CHECK(phenomxhm_system_derivatives(plus[0], cross[0], 2, wrt, 2, systems, &at, NULL) == PHENOMXHM_OK);
    for (int i = 0; i < 3; i++) {
        phenomxhm_source moved = usual;
        moved.m2 += (i - 1) * step;
        CHECK(phenomxhm_polarizations(plus[i + 1], cross[i + 1], 2, &moved, &at, NULL) == PHENOMXHM_OK);
    }
    CHECK(fabs(plus[0][1].re * DISTANCE / plus[2][1].re + 1) < 1e-14);
    CHECK(fabs(cross[0][2].im * 2 * step / (cross[3][0].im - cross[1][0].im) - 1) < 1e-6);

    CHECK(phenomxhm_system_derivatives_batch(plus[4], cross[4], 2, wrt, 2, statuses, systems, 2, &at, NULL, 2) == 0);
    CHECK(statuses[0] == PHENOMXHM_OK && statuses[1] == PHENOMXHM_EDOM);
    REFUSED(system_derivatives(plus[0], cross[0], 2, wrt, 3, systems, &at, NULL), EDOM, "chi1x");
    REFUSED(system_derivatives(plus[0], cross[0], 2, wrt, 4, systems, &at, NULL), EFAULT, "wrt");
    REFUSED(system_derivatives(plus[0], cross[0], 2, (const char *[]){"\xff"}, 1, systems, &at, NULL), EINVAL, "wrt");
    REFUSED(system_derivatives(plus[0], cross[0], 1, wrt, 2, systems, &at, NULL), EINVAL, "plus");
    CHECK(memcmp(plus[0], plus[4], 4 * sizeof **plus) == 0);
}

static void bad_calls_are_refused(void) {
    phenomxhm_options *options = phenomxhm_options_new();
    phenomxhm_real_sequence empty = {0, NULL}, zero = {2, (double[]){0, 20}};
    REFUSED(options_set_modes(options, (int[]){3, 1}, 1), EINVAL, "modes");
    REFUSED(options_set_modes(options, NULL, 0), EINVAL, "modes");
    REFUSED(options_set_release(options, 2022), EINVAL, "release");
    REFUSED(options_set_interpolation(options, -1), EINVAL, "interpolation");
    REFUSED(options_set_threshold(options, INFINITY), EDOM, "threshold");
    REFUSED(options_set_approximant(options, 5), EINVAL, "approximant");
    REFUSED(options_set_release(NULL, 122019), EFAULT, "options");
    REFUSED(polarizations(NULL, cross[0], LENGTH, &usual, &grid, options), EFAULT, "plus");
    REFUSED(polarizations(plus[0], plus[0] + 1, LENGTH, &usual, &grid, options), EINVAL, "cross");
    REFUSED(polarizations(plus[0], cross[0], 100, &usual, &grid, options), EINVAL, "plus");
    REFUSED(mode(plus[0], LENGTH, 4, 3, &usual, &grid, options, NULL), EDOM, "mode");
    REFUSED(
        choose_fd_waveform(&hp, &hc, SUN, SUN, 0.1, 0, 0, 0, 0, 0, ORBIT, 1, 20, 512, 0, options, XHM), EINVAL, "s1x");
    REFUSED(choose_fd_waveform(&hp, &hc, SPINNING_BODIES, ORBIT, 1e-12, 20, 512, 0, options, XHM), ENOMEM, "delta_f");
    REFUSED(choose_fd_waveform_sequence(&hp, &hc, 0, SPINNING_BODIES, 0, DISTANCE, 1, options, XHM, &empty), EDOM,
        "frequencies");
    REFUSED(choose_fd_waveform_sequence(&hp, &hc, 0, SPINNING_BODIES, 0, DISTANCE, 1, options, XHM, &zero), EDOM,
        "frequencies");
    REFUSED(sim_inspiral_fd(&hp, &hc, SPINNING_BODIES, ORBIT, 0.5, 20, 0, 0, options, XHM), EDOM, "f_max");
    REFUSED(sim_inspiral_fd(&hp, &hc, SPINNING_BODIES, ORBIT, 0.5, -20, 512, 0, options, XHM), EDOM, "f_min");
    REFUSED(choose_td_waveform(&tp, &tc, SPINNING_BODIES, ORBIT, 0, 20, 0, options, XHM), EDOM, "delta_t");
    REFUSED(sim_inspiral_td(&tp, &tc, SPINNING_BODIES, ORBIT, 1.0 / 256, 130, 0, options, XHM), EDOM, "f_min");
    phenomxhm_options_free(options);
}

/* Each size either fits or is refused, wherever the memory runs out. */
static void memory_runs_out(void) {
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){100 << 20, 100 << 20}) == 0);
    int refused[2] = {0, 0}, tries = 0;
    for (double bins = 1 << 18; bins < 1 << 29; bins *= 2, tries++) {
        int statuses[] = {
            phenomxhm_choose_fd_waveform(&hp, &hc, SPINNING_BODIES, ORBIT, 512 / bins, 20, 512, 0, NULL, XHM),
            phenomxhm_choose_td_waveform(&tp, &tc, SPINNING_BODIES, ORBIT, 8 / bins, 20, 0, NULL, XHM),
        };
        for (int i = 0; i < 2; i++) refused[i] += statuses[i] == PHENOMXHM_ENOMEM;
        CHECK(statuses[0] == (hp && hc ? PHENOMXHM_OK : PHENOMXHM_ENOMEM) && !hp == !hc);
        CHECK(statuses[1] == (tp && tc ? PHENOMXHM_OK : PHENOMXHM_ENOMEM) && !tp == !tc);
        phenomxhm_frequency_series_free(hp), phenomxhm_frequency_series_free(hc);
        phenomxhm_time_series_free(tp), phenomxhm_time_series_free(tc);
        hp = hc = NULL, tp = tc = NULL;
    }
    for (int i = 0; i < 2; i++) CHECK(0 < refused[i] && refused[i] < tries);
}

int main(int argc, char **argv) {
    (void)argv;
    if (argc > 1) memory_runs_out();
    buffers_match_series();
    a_mode_is_its_amplitude_and_phase();
    the_newer_calls_match_the_older();
    a_network_finds_its_own_signal();
    networks_on_lists();
    a_batch_survives_a_bad_binary();
    a_forked_child_runs_a_batch();
    bad_numbers_leave_the_outputs_alone();
    derivatives_are_differences();
    bad_calls_are_refused();
    precession_is_the_same_by_every_way();
    tides_and_deviations_are_the_same_by_every_way();
    printf("%s %s\n", phenomxhm_version(), phenomxhm_simd_level());
    return 0;
}
