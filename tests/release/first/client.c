/* A program written against release 0.1.0, and built with its header, which lies beside it. */
#include "phenomxhm.h"

#include <stdio.h>
#include <stdlib.h>

#define OK(call) if (phenomxhm_##call != PHENOMXHM_OK) exit(1)
#define BODIES 8e31, 3e31, 0, 0, 0.4, 0, 0, -0.3
#define ORBIT 1.5e25, 1, 0.7, 0.2, 0, 0

static phenomxhm_frequency_series *h[2];
static phenomxhm_time_series *t[2];

static void print(phenomxhm_complex z) {
    printf("%.17g\n%.17g\n", z.re, z.im);
}

static void print_series(void) {
    for (int i = 0; i < 2; i++) {
        if (h[i]) print(h[i]->data->data[h[i]->data->length / 8]);
        if (h[i]) printf("%u\n%.17g\n%d\n", h[i]->data->length, h[i]->deltaF, h[i]->epoch.gpsSeconds);
        if (t[i]) printf("%.17g\n%u\n", t[i]->data->data[t[i]->data->length / 2], t[i]->data->length);
        if (t[i]) printf("%.17g\n%d\n", t[i]->deltaT, t[i]->epoch.gpsNanoSeconds);
        phenomxhm_frequency_series_free(h[i]);
        phenomxhm_time_series_free(t[i]);
        h[i] = NULL, t[i] = NULL;
    }
}

int main(void) {
    phenomxhm_source source = {8e31, 3e31, 0.4, -0.3, 1.5e25, 1, 0.7, 25, 0.2};
    phenomxhm_frequencies grid = {20, 512, 0.5, NULL, 0};
    phenomxhm_options *options = phenomxhm_options_new();
    OK(options_set_approximant(options, PHENOMXHM_IMRPHENOMXHM));
    OK(options_set_modes(options, (int[]){2, 2, 3, -2, 4, 4}, 3));
    OK(options_set_release(options, 122019));
    OK(options_set_threshold(options, 0.01));
    OK(options_set_interpolation(options, 3));
    OK(options_set_mode_by_mode(options, 1));

    static phenomxhm_complex plus[1025], cross[1025];
    size_t length;
    int status;
    OK(length(&length, &source, &grid));
    OK(polarizations(plus, cross, length, &source, &grid, options));
    print(plus[400]);
    OK(batch(plus, cross, length, &status, &source, 1, &grid, NULL, 0));
    print(cross[400]);
    OK(mode(plus, length, 3, 3, &source, &grid, NULL, NULL));
    print(plus[400]);
    double at[] = {300}, a[5];
    OK(amplitude_phase(a, a + 1, 2, -1, &source, at, 1, NULL));
    OK(spheroidal(a + 2, a + 3, &source, at, 1, NULL));
    OK(duration(a + 4, 8e31, 3e31, 0.4, -0.3, 20));
    for (int i = 0; i < 5; i++) printf("%.17g\n", a[i]);

    OK(sim_imr_phenom_xhm(h, h + 1, 8e31, 3e31, 0.4, -0.3, 20, 512, 0.5, 1.5e25, 1, 0.7, 25, NULL));
    print_series();
    for (int model = PHENOMXHM_IMRPHENOMXAS; model <= PHENOMXHM_IMRPHENOMXHM; model++) {
        OK(choose_fd_waveform(h, h + 1, BODIES, ORBIT, 0.5, 20, 512, 25, NULL, model));
        print_series();
        OK(choose_fd_waveform_sequence(h, h + 1, 0.7, BODIES, 25, 1.5e25, 1, NULL, model, &(phenomxhm_real_sequence){1, at}));
        print_series();
        OK(sim_inspiral_fd(h, h + 1, BODIES, ORBIT, 0.25, 20, 512, 25, NULL, model));
        print_series();
        OK(choose_td_waveform(t, t + 1, BODIES, ORBIT, 1.0 / 2048, 20, 25, NULL, model));
        print_series();
        OK(sim_inspiral_td(t, t + 1, BODIES, ORBIT, 1.0 / 2048, 20, 25, NULL, model));
        print_series();
    }
    source.chi1 = 2;
    printf("%d\n", phenomxhm_length(&length, &source, &grid));
    phenomxhm_options_free(options);
    return !(*phenomxhm_error_message() && *phenomxhm_error_argument() && *phenomxhm_version() && *phenomxhm_simd_level());
}
