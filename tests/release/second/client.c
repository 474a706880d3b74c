/* A program written against the second release, and built with its header, which lies beside it.
 * It calls every function that the first release lacks. A "~" marks a number from SpinTaylor angles. */
#include "phenomxhm.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define OK(call) if (phenomxhm_##call != PHENOMXHM_OK) exit(__LINE__)
#define ORBIT 1.5e25, 1, 0.7, 0.2, 0, 0

static phenomxhm_complex plus[1 << 14], cross[1 << 14];

static void print(phenomxhm_complex z) {
    printf("%.17g\n%.17g\n", z.re, z.im);
}

static void print_layout(phenomxhm_layout layout) {
    printf("%zu\n%.17g\n%.17g\n", layout.length, layout.spacing, layout.epoch);
}

static void waveforms(phenomxhm_system system, const phenomxhm_options *options) {
    phenomxhm_frequencies grid = {20, 512, 0.5, NULL, 0};
    int status;
    OK(system_polarizations(plus, cross, 1025, &system, &grid, options));
    print(plus[400]);
    OK(system_batch(plus, cross, 1025, &status, &system, 1, &grid, options, 0));
    print(cross[300]);
    for (int side = PHENOMXHM_POSITIVE; side <= PHENOMXHM_BOTH; side++) {
        OK(modes(&(phenomxhm_mode_output){2, side ? 2 : -2, side, plus}, 1, 1025, &system, &grid, options));
        print(plus[side < PHENOMXHM_NEGATIVE_REVERSED ? 400 : 624]);
    }
    phenomxhm_layout layout;
    OK(conditioned_layout(&layout, &system, 20, 512, 0.25));
    OK(conditioned_spectrum(plus, cross, layout.length, &system, 20, 512, 0.25, options));
    print_layout(layout);
    print(plus[400]);
    for (int tapered = 0; tapered < 2; tapered++) {
        static double h[2][1 << 14];
        size_t length;
        OK(strain_length(&length, &system, 1.0 / 1024, 25, tapered));
        OK(strain(h[0], h[1], length, &layout, &system, 1.0 / 1024, 25, tapered, options));
        print_layout(layout);
        printf("%.17g\n", h[1][length / 2]);
        OK(time_modes(&(phenomxhm_mode_output){2, 2, 0, plus}, 1, length, &layout, &system, 1.0 / 1024, 25, tapered, options));
        print(plus[length / 2]);
    }
}

static void network(phenomxhm_system system, const phenomxhm_options *options) {
    static double psd[1025];
    for (int k = 0; k < 1025; k++) psd[k] = k == 120 ? INFINITY : 1e-46;
    OK(system_polarizations(plus, cross, 1025, &system, &(phenomxhm_frequencies){20, 512, 0.5, NULL, 0}, options));
    phenomxhm_detector detectors[] = {{plus, psd, 1025, 20, 0, 4, 20, 512}, {cross, psd, 1025, 30, 400, 0, 0, 0}};
    phenomxhm_response responses[] = {{0.9, 0.1, 1e-3, (double[]){0, 0.1, 0.05, 0, 0.1, 0, -0.1, 0}}, {0.2, 0.8, 0, NULL}};
    phenomxhm_network *network;
    phenomxhm_window *window;
    OK(network_new(&network, detectors, 2, 0.5, 20, 512));
    OK(window_new(&window, network, 1.0 / 1024, 8, 0));
    phenomxhm_complex over_time[8];
    phenomxhm_times times = {window, -0.004, over_time};
    phenomxhm_overlap found[2];
    int status;
    OK(network_products(found, network, &system, options, responses, &times));
    print(found[0].data_signal), print(over_time[3]);
    OK(network_products_of(found, network, plus, cross, 1025, responses, NULL));
    printf("%.17g\n", found[1].signal_signal);
    OK(network_batch(found, &status, network, &system, 1, options, responses, &times, 2));
    print(found[1].data_signal);
    phenomxhm_window_free(window);
    phenomxhm_network_free(network);
}

int main(void) {
    phenomxhm_system aligned = {.size = sizeof aligned, .source = {8e31, 3e31, 0.4, -0.3, 1.5e25, 1, 0.7, 25, 0.2}};
    phenomxhm_system tilted = {sizeof tilted, aligned.source, 0.3, -0.2, -0.1, 0.5, 0, 0, 0, 0}, stars = tilted;
    stars.lambda1 = 30, stars.lambda2 = 90, stars.dquad_mon1 = 0.5, stars.dquad_mon2 = 1;
    phenomxhm_keep_pages(1 << 20);

    phenomxhm_options *options = phenomxhm_options_new();
    OK(options_set_mix_with(options, PHENOMXHM_MIX_WITH_MULTIBANDED));
    OK(options_set_mix_with(options, PHENOMXHM_MIX_WITH_EXACT));
    OK(options_set_mix_with(options, PHENOMXHM_MIX_AS_IN_SUM));
    OK(options_set_deviation(options, "dchi3", 0.1));
    OK(options_set_tgr_parameterization(options, 1));
    waveforms(aligned, options);
    OK(options_set_prec_threshold(options, 0.01));
    int settings[][2] = {{PHENOMXHM_PREC_VERSION, 224}, {PHENOMXHM_CONVENTION, 0}, {PHENOMXHM_FINAL_SPIN_MOD, 3},
        {PHENOMXHM_EXPANSION_ORDER, 4}, {PHENOMXHM_TRANS_PRECESSION_METHOD, 0}, {PHENOMXHM_MBAND_PREC_VERSION, 2},
        {PHENOMXHM_COARSE_FACTOR, 5}};
    for (int i = 0; i < 7; i++) OK(options_set_precession(options, settings[i][0], settings[i][1]));
    for (int model = PHENOMXHM_IMRPHENOMXP; model <= PHENOMXHM_IMRPHENOMXPHM; model++) {
        OK(options_set_approximant(options, model));
        waveforms(tilted, options);
    }
    network(tilted, options);
    phenomxhm_frequencies grid = {20, 512, 0.5, NULL, 0};
    double theta_jn, zeta;
    OK(orientation(&theta_jn, &zeta, &tilted, &grid, options));
    printf("%.17g\n%.17g\n", theta_jn, zeta);
    OK(options_set_precession(options, PHENOMXHM_PREC_VERSION, 320));
    OK(system_polarizations(plus, cross, 1025, &tilted, &grid, options));
    printf("~%.17g\n", hypot(plus[200].re, plus[200].im));
    OK(options_set_precession(options, PHENOMXHM_PREC_VERSION, 102));
    OK(options_set_approximant(options, PHENOMXHM_IMRPHENOMXP_NRTIDALV2));
    OK(system_polarizations(plus, cross, 1025, &stars, &grid, options));
    print(plus[100]);

    OK(options_set_tides(options, 30, 90, 0.5, 0));
    int models[] = {PHENOMXHM_IMRPHENOMXAS_NRTIDALV2, PHENOMXHM_IMRPHENOMXAS_NRTIDALV3, PHENOMXHM_IMRPHENOMXP_NRTIDALV2,
        PHENOMXHM_IMRPHENOMXP_NRTIDALV3};
    for (int i = 0; i < 4; i++) {
        phenomxhm_frequency_series *h[2] = {NULL, NULL};
        OK(choose_fd_waveform(h, h + 1, 8e30, 6e30, i / 2 * 0.1, 0, 0.2, 0, 0, -0.1, ORBIT, 0.5, 20, 512, 25, options, models[i]));
        print(h[0]->data->data[400]);
        phenomxhm_frequency_series_free(h[0]);
        phenomxhm_frequency_series_free(h[1]);
    }
    printf("%d\n", phenomxhm_system_polarizations(plus, cross, 1025, &stars, &grid, options));
    phenomxhm_options_free(options);
}
