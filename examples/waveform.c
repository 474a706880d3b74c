/* A GW190412-like waveform, without LAL:
 *
 *     cc waveform.c $(pkg-config --cflags --libs phenomxhm) -o waveform */
#include <phenomxhm.h>
#include <stdio.h>

#define SOLAR_MASS 1.988409870698051e30 /* kg */
#define MEGAPARSEC 3.085677581491367e22 /* m */

int main(void) {
    phenomxhm_frequency_series *plus = NULL, *cross = NULL;
    /* As XLALSimInspiralChooseFDWaveform, with options (here the defaults) for its LALDict. */
    int status = phenomxhm_choose_fd_waveform(&plus, &cross, 34 * SOLAR_MASS, 9.5 * SOLAR_MASS, 0, 0, 0.3, 0, 0, 0,
        740 * MEGAPARSEC, 0.8, 0, 0, 0, 0, 0.125, 20, 2048, 20, NULL, PHENOMXHM_IMRPHENOMXHM);
    if (status != PHENOMXHM_OK) {
        fprintf(stderr, "%s\n", phenomxhm_error_message());
        return 1;
    }
    for (unsigned k = 0; k < plus->data->length; k++) {
        phenomxhm_complex p = plus->data->data[k], c = cross->data->data[k];
        printf("%g %.12e %.12e %.12e %.12e\n", k * plus->deltaF, p.re, p.im, c.re, c.im);
    }
    phenomxhm_frequency_series_free(plus);
    phenomxhm_frequency_series_free(cross);
    return 0;
}
