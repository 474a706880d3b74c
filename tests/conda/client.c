/* A program on LAL's real headers. It prints a waveform, or compares it with the file argv[1]. */
#include "../c/check.h"

#include <complex.h>
#include <lal/FrequencySeries.h>
#include <lal/LALSimInspiral.h>
#include <math.h>

int main(int argc, char **argv) {
    FILE *expected = argc > 1 ? fopen(argv[1], "r") : NULL;
    CHECK(expected || argc == 1);
    for (Approximant model = IMRPhenomXAS; model <= IMRPhenomXHM; model++) {
        COMPLEX16FrequencySeries *plus = NULL, *cross = NULL;
        CHECK(XLALSimInspiralChooseFDWaveform(&plus, &cross, SPINNING_BODIES, ORBIT, 0.25, 20, 1024, 25, NULL, model)
            == 0);
        double difference = 0, norm = 0, re, im;
        for (UINT4 k = 0; k < plus->data->length; k++) {
            COMPLEX16 h = plus->data->data[k];
            if (!expected) {
                printf("%a %a\n", creal(h), cimag(h));
                continue;
            }
            CHECK(fscanf(expected, "%la %la", &re, &im) == 2);
            difference += pow(cabs(h - (re + I * im)), 2);
            norm += re * re + im * im;
        }
        CHECK(!expected || sqrt(difference / norm) < 1e-4);
        XLALDestroyCOMPLEX16FrequencySeries(plus);
        XLALDestroyCOMPLEX16FrequencySeries(cross);
    }
    return 0;
}
