/* A program that knows only LAL. For each call it prints a line of what must be equal, a bar, and
 * samples. With an argument, it also makes calls that LAL does not survive. */
#include "check.h"
#include "lal/lal_abi.h"

#include <math.h>

static COMPLEX16FrequencySeries *first, *second;
static REAL8TimeSeries *plus, *cross;
static SphHarmFrequencySeries *modes;
static REAL8Sequence *values;

static void print_header(const char *name, LIGOTimeGPS epoch, double f0, double step, LALUnit unit, unsigned length) {
    printf(" [%s] %d %d %a %a %u", name, epoch.gpsSeconds, epoch.gpsNanoSeconds, f0, step, length);
    for (int i = 0; i < 7; i++) printf(" %d/%d", unit.unitNumerator[i], unit.unitDenominatorMinusOne[i]);
}

static void print_series(const COMPLEX16FrequencySeries *h) {
    if (h) print_header(h->name, h->epoch, h->f0, h->deltaF, h->sampleUnits, h->data->length);
}

static void print_samples(const double *samples, size_t count) {
    for (size_t i = 0; i < count; i += 1 + count / 50) printf(" %.17g", samples[i]);
}

/* Prints and frees whatever the call has made. */
static void report(const char *call, int status) {
    printf("%.40s returns %d, errno %d", call, status, XLALClearErrno());
    print_series(first);
    print_series(second);
    if (cross)
        print_header(cross->name, cross->epoch, cross->f0, cross->deltaT, cross->sampleUnits, cross->data->length);
    for (SphHarmFrequencySeries *node = modes; node; node = node->next) {
        printf(" (%u,%d) %a", node->l, node->m, node->fdata->data[1]);
        print_series(node->mode);
    }
    printf(" |");
    if (first) print_samples(&first->data->data->re, 2 * first->data->length);
    if (second) print_samples(&second->data->data->re, 2 * second->data->length);
    if (plus) print_samples(plus->data->data, plus->data->length);
    if (values) print_samples(values->data, values->length);
    for (SphHarmFrequencySeries *node = modes; node; node = node->next)
        print_samples(&node->mode->data->data->re, 2 * node->mode->data->length);
    printf("\n");
    XLALDestroyCOMPLEX16FrequencySeries(first);
    XLALDestroyCOMPLEX16FrequencySeries(second);
    XLALDestroyREAL8TimeSeries(plus);
    XLALDestroyREAL8TimeSeries(cross);
    XLALDestroySphHarmFrequencySeries(modes);
    XLALDestroyREAL8Sequence(values);
    first = second = NULL, plus = cross = NULL, modes = NULL, values = NULL;
}

#define TRY(call) report(#call, XLALSim##call)

static void call_entry_points(double chi1, double phi, REAL8Sequence *at, LALDict *dict) {
#define B 40 * SUN, 15 * SUN, chi1, -0.3
#define S 40 * SUN, 15 * SUN, 0, 0, chi1, 0, 0, -0.3
#define ON_GRID DISTANCE, 20.1, 512, 0.5, phi, 25, dict
#define AT_SEQUENCE DISTANCE, phi, 25, dict
    TRY(IMRPhenomXHM(&first, &second, B, 20.1, 512, 0.5, DISTANCE, 1, phi, 25, dict));
    TRY(IMRPhenomXHM2(&first, &second, B, 20.1, 512, 0.5, DISTANCE, 1, phi, 25, dict));
    TRY(IMRPhenomXHMFrequencySequence(&first, &second, at, B, DISTANCE, 1, phi, 25, dict));
    TRY(IMRPhenomXHMGenerateFDOneMode(&first, B, 3, 3, ON_GRID));
    TRY(IMRPhenomXHMMultiBandOneMode(&first, B, 2, -1, ON_GRID));
    TRY(IMRPhenomXHMMultiBandOneModeMixing(&first, NULL, B, 3, -2, ON_GRID));
    TRY(IMRPhenomXHMFrequencySequenceOneMode(&first, at, B, 4, 4, AT_SEQUENCE));
    TRY(IMRPhenomXHMModes(&modes, B, 0.5, 20.1, 512, 25, phi, DISTANCE, dict));
    TRY(IMRPhenomXHMAmplitude(&values, at, 3, 2, S, AT_SEQUENCE));
    TRY(IMRPhenomXHMPhase(&values, at, 3, -3, S, AT_SEQUENCE));
    TRY(IMRPhenomXHM_SpheroidalAmplitude(&values, at, 3, 2, B, AT_SEQUENCE));
    TRY(IMRPhenomXHM_SpheroidalPhase(&values, at, 3, 2, B, AT_SEQUENCE));
    TRY(IMRPhenomXASGenerateFD(&first, B, ON_GRID));
    TRY(IMRPhenomXASFrequencySequence(&first, at, B, AT_SEQUENCE));
}

static void call_precessing(double chi1, double phi, REAL8Sequence *at, LALDict *dict) {
#define P 40 * SUN, 15 * SUN, 0.3, -0.2, chi1, -0.1, 0.5, -0.3
    TRY(IMRPhenomXPHM(&first, &second, P, DISTANCE, 1, phi, 20.1, 512, 0.5, 25, dict));
    TRY(IMRPhenomXPGenerateFD(&first, &second, P, DISTANCE, 1, phi, 20.1, 512, 0.5, 25, dict));
    TRY(IMRPhenomXPHMFrequencySequence(&first, &second, at, P, DISTANCE, 1, phi, 25, dict));
    TRY(IMRPhenomXPFrequencySequence(&first, &second, at, P, DISTANCE, 1, phi, 25, dict));
    TRY(IMRPhenomXPHMOneMode(&first, &second, 2, 0, P, DISTANCE, 1, phi, 0.5, 20.1, 512, 25, dict));
    TRY(IMRPhenomXPHMFrequencySequenceOneMode(&first, &second, at, 4, -3, P, DISTANCE, 1, phi, 25, dict));
    TRY(IMRPhenomXPHMModes(&modes, P, 2, 20.1, 512, 25, phi, DISTANCE, 1, dict));
}

static void call_dispatchers(int approximant, REAL8Sequence *at) {
    TRY(InspiralChooseFDWaveform(&first, &second, SPINNING_BODIES, ORBIT, 0.5, 20, 512, 25, NULL, approximant));
    TRY(InspiralChooseFDWaveformSequence(
        &first, &second, 0.7, SPINNING_BODIES, 25, DISTANCE, 1, NULL, approximant, at));
    TRY(InspiralFD(&first, &second, SPINNING_BODIES, ORBIT, 0.25, 30, 512, 25, NULL, approximant));
    TRY(InspiralChooseTDWaveform(&plus, &cross, SPINNING_BODIES, ORBIT, 1.0 / 1024, 30, 25, NULL, approximant));
    TRY(InspiralTD(&plus, &cross, SPINNING_BODIES, ORBIT, 1.0 / 1024, 30, 25, NULL, approximant));
}

/* The second call replaces (2, 2), and puts (4, 4) in front. */
static void add_to_a_list(void) {
    const int wanted[2][2] = {{2, 3}, {2, 4}};
    for (int i = 0; i < 2; i++) {
        LALDict *dict = XLALCreateDict();
        LALValue *array = XLALSimInspiralCreateModeArray();
        for (int j = 0; j < 2; j++) XLALSimInspiralModeArrayActivateMode(array, (unsigned)wanted[i][j], wanted[i][j]);
        XLALSimInspiralWaveformParamsInsertModeArray(dict, array);
        int status = XLALSimIMRPhenomXHMModes(&modes, BODIES, 0.5 + i, 20, 512, 25, 0.7, DISTANCE, dict);
        if (i == 0)
            printf("the first modes return %d | 1\n", status);
        else
            report("more modes", status);
        XLALDestroyValue(array);
        XLALDestroyDict(dict);
    }
}

int main(int argc, char **argv) {
    (void)argv;
    REAL8Sequence *at = XLALCreateREAL8Sequence(20);
    for (int i = 0; i < 20; i++) at->data[i] = 20 + 30 * i;
    LALDict *dict = XLALCreateDict();
    XLALDictInsertINT4Value(dict, "PhenomXHMReleaseVersion", 122019);

    call_entry_points(0.4, 0.7, at, NULL);
    call_entry_points(0.4, 0.7, at, dict);
    call_dispatchers(IMRPhenomXHM, at);
    call_dispatchers(IMRPhenomXAS, at);
    call_precessing(0.4, 0.7, at, NULL);
    call_dispatchers(IMRPhenomXPHM, at);
    LALDict *spin_taylor = XLALCreateDict();
    XLALDictInsertINT4Value(spin_taylor, "PrecVersion", 320);
    call_precessing(0.4, 0.7, at, spin_taylor);
    XLALDestroyDict(spin_taylor);
    modes = XLALSimInspiralChooseFDModes(SPINNING_BODIES, 0.5, 20, 512, 25, 0.7, DISTANCE, 1, NULL, IMRPhenomXHM);
    report("InspiralChooseFDModes", 0);
    add_to_a_list();
    values = XLALCreateREAL8Sequence(1);
    values->data[0] = XLALSimIMRPhenomXASDuration(BODIES, 20.1);
    report("IMRPhenomXASDuration", 0);

    TRY(IMRPhenomXASDuration(BODIES, -1));
    TRY(IMRPhenomXHMFrequencySequence(&first, &second, NULL, BODIES, DISTANCE, 1, 0, 25, NULL));
    TRY(IMRPhenomXHM(&first, &second, BODIES, 20, 512, 0.5, -1, 1, 0, 25, NULL));
    second = XLALCreateCOMPLEX16FrequencySeries("in use", &(LIGOTimeGPS){0, 0}, 0, 1, &(LALUnit){0}, 1);
    second->data->data[0] = (COMPLEX16){1, 2};
    TRY(IMRPhenomXHM(&first, &second, BODIES, 20, 512, 0.5, DISTANCE, 1, 0, 25, NULL));
    if (argc > 1) {
        call_entry_points(2, 0.7, at, dict);
        call_entry_points(0.4, NAN, at, dict);
        call_precessing(0.99, 0.7, at, dict);
        call_precessing(0.4, NAN, at, dict);
        at->data[7] = -1;
        TRY(IMRPhenomXHMFrequencySequence(&first, &second, at, BODIES, DISTANCE, 1, 0, 25, NULL));
        TRY(IMRPhenomXHMPhase(&values, at, 3, -3, SPINNING_BODIES, DISTANCE, 0, 25, NULL));
    }

    XLALDestroyDict(dict);
    XLALDestroyREAL8Sequence(at);
    LALCheckMemoryLeaks();
    return 0;
}
