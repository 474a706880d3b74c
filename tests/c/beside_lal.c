/* Our LAL-style calls beside LAL's, with one list of arguments, read through LAL's structs.
 * It prints the relative error of each. */
#include "check.h"
#include "lal/lal_abi.h"

#include <math.h>
#include <phenomxhm.h>
#include <string.h>

static void print_error(const double *ours, const double *theirs, size_t count) {
    double difference = 0, norm = 0;
    for (size_t i = 0; i < count; i++) {
        CHECK((ours[i] == 0) == (theirs[i] == 0));
        difference += pow(ours[i] - theirs[i], 2);
        norm += pow(theirs[i], 2);
    }
    printf("%g\n", sqrt(difference / norm));
}

#define COMPARE(kind, LalSeries, step, ours, theirs, ...)                                                         \
    do {                                                                                                          \
        phenomxhm_##kind##_series *made[2] = {NULL, NULL};                                                        \
        LalSeries *b[2] = {NULL, NULL}, a;                                                                        \
        CHECK(phenomxhm_##ours(made, made + 1, __VA_ARGS__) == 0 && XLALSim##theirs(b, b + 1, __VA_ARGS__) == 0); \
        for (int i = 0; i < 2; i++) {                                                                             \
            CHECK(sizeof a == sizeof *made[i]);                                                                   \
            memcpy(&a, made[i], sizeof a);                                                                        \
            CHECK(strcmp(a.name, b[i]->name) == 0 && a.f0 == b[i]->f0 && a.step == b[i]->step);                   \
            CHECK(memcmp(&a.epoch, &b[i]->epoch, sizeof a.epoch) == 0);                                           \
            CHECK(memcmp(&a.sampleUnits, &b[i]->sampleUnits, sizeof a.sampleUnits) == 0);                         \
            CHECK(a.data->length == b[i]->data->length);                                                          \
            print_error(                                                                                          \
                (double *)a.data->data, (double *)b[i]->data->data, a.data->length * sizeof *a.data->data / 8);   \
            phenomxhm_##kind##_series_free(made[i]);                                                              \
            XLALDestroy##LalSeries(b[i]);                                                                         \
        }                                                                                                         \
    } while (0)
#define IN_FREQUENCY(...) COMPARE(frequency, COMPLEX16FrequencySeries, deltaF, __VA_ARGS__)
#define IN_TIME(...) COMPARE(time, REAL8TimeSeries, deltaT, __VA_ARGS__)

int main(void) {
    void *at = &(REAL8Sequence){3, (double[]){21, 80, 400}};
    IN_FREQUENCY(sim_imr_phenom_xhm, IMRPhenomXHM, BODIES, 20.1, 500, 0.3, DISTANCE, 1, 0.7, 25, NULL);
    IN_FREQUENCY(sim_imr_phenom_xhm, IMRPhenomXHM, 500 * SUN, 200 * SUN, 0, 0, 5, 0, 0.1, DISTANCE, 1, 0.7, 0, NULL);
    for (int model = IMRPhenomXAS; model <= IMRPhenomXHM; model++) {
        IN_FREQUENCY(choose_fd_waveform, InspiralChooseFDWaveform, SPINNING_BODIES, ORBIT, 0.3, 20, 0, 25, NULL, model);
        IN_FREQUENCY(choose_fd_waveform_sequence, InspiralChooseFDWaveformSequence, 0.7, SPINNING_BODIES, 0, DISTANCE,
            1, NULL, model, at);
        IN_FREQUENCY(sim_inspiral_fd, InspiralFD, SPINNING_BODIES, ORBIT, 0, 30, 500, 25, NULL, model);
        IN_TIME(choose_td_waveform, InspiralChooseTDWaveform, SPINNING_BODIES, ORBIT, 1.0 / 2048, 30, 25, NULL, model);
        IN_TIME(sim_inspiral_td, InspiralTD, SPINNING_BODIES, ORBIT, 1.0 / 3000, 30, 25, NULL, model);
    }
    return 0;
}
