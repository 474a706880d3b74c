/* Makes about argv[1] calls of LAL's dispatchers from several threads, some of them with bad input.
 * Each result must be that of a single thread, memory must stay flat, and a forked child must work. */
#include "check.h"
#include "lal/lal_abi.h"

#include <pthread.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 4, BINARIES = 500, LEGS = 5 };

static uint64_t expected[BINARIES], found[THREADS][BINARIES];
static long rounds;

/* A hash of every bit of the result. */
static uint64_t waveform(int n) {
    COMPLEX16FrequencySeries *h[2] = {NULL, NULL};
    double m1 = (20 + 0.2 * n) * SUN, chi1 = n == 7 ? 2 : -0.99 + 1.98 * (n * 37 % BINARIES) / BINARIES;
    REAL8Sequence at = {4, (double[]){20, 50, 130, 400}};
    LALDict *dict = XLALCreateDict();
    XLALDictInsertINT4Value(dict, "PhenomXHMReleaseVersion", n % 2 ? 122019 : 122022);
    XLALDictInsertREAL8Value(dict, "ThresholdMband", n % 3 ? 1e-3 : 0);
    /* This key takes the call through LAL's own dispatcher. */
    if (n % 11 == 0) XLALDictInsertREAL8Value(dict, "nonGR_alpha", 1);
    if (n % 13 == 0) XLALDictInsertINT4Value(dict, "PrecVersion", n % 2 ? 102 : 320);
    /* Every other pair of binaries precesses. */
    int model = n % 4 < 2 ? IMRPhenomXHM : IMRPhenomXPHM;
    double s1x = model == IMRPhenomXPHM ? 0.1 : 0, s2y = 4 * s1x;
    /* Some have tides, or deviate from general relativity. */
    if (n % 9 == 4) {
        XLALDictInsertREAL8Value(dict, "lambda2", 10.0 * n);
        model = model == IMRPhenomXHM ? IMRPhenomXAS_NRTidalv3 : IMRPhenomXP_NRTidalv2;
    }
    if (n % 7 == 3) XLALDictInsertREAL8Value(dict, "dchi3", 0.1);
    int status = n % 5 ? XLALSimInspiralChooseFDWaveform(
                     h, h + 1, m1, 12 * SUN, s1x, 0, chi1, 0, s2y, 0.1, ORBIT, 0.5, 20, 1024, 0, dict, model)
                       : XLALSimInspiralChooseFDWaveformSequence(
                           h, h + 1, 0.7, m1, 12 * SUN, s1x, 0, chi1, 0, s2y, 0.1, 0, DISTANCE, 1, dict, model, &at);
    CHECK((status != 0) == (n == 7));
    uint64_t hash = (uint64_t)XLALClearErrno(), bits;
    for (int i = 0; i < 2 && h[i]; i++) {
        for (size_t k = 0; k < 2 * h[i]->data->length; k++) {
            memcpy(&bits, (double *)h[i]->data->data + k, sizeof bits);
            hash = (hash ^ bits ^ hash >> 32) * 0x100000001b3;
        }
        XLALDestroyCOMPLEX16FrequencySeries(h[i]);
    }
    XLALDestroyDict(dict);
    return hash;
}

static void *work(void *hashes) {
    for (long i = 0; i < rounds * BINARIES; i++) {
        uint64_t *slot = (uint64_t *)hashes + i % BINARIES, hash = waveform((int)(i % BINARIES));
        CHECK(*slot == 0 || *slot == hash);
        *slot = hash;
    }
    return NULL;
}

static long resident_kilobytes(void) {
    long pages;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%*d %ld", &pages) == 1 && fclose(file) == 0);
    return pages * (sysconf(_SC_PAGESIZE) / 1024);
}

int main(int argc, char **argv) {
    CHECK(argc == 2 && (rounds = atol(argv[1]) / (THREADS * BINARIES * LEGS)) > 0);
    long resident[LEGS];
    /* The threads come first, so that they race to find LAL. */
    for (int leg = 0; leg < LEGS; leg++) {
        pthread_t threads[THREADS];
        for (int t = 0; t < THREADS; t++) CHECK(pthread_create(&threads[t], NULL, work, found[t]) == 0);
        for (int t = 0; t < THREADS; t++) CHECK(pthread_join(threads[t], NULL) == 0);
        resident[leg] = resident_kilobytes();
        printf("%ld calls: %ld kB resident\n", (leg + 1) * rounds * THREADS * BINARIES, resident[leg]);
    }
    /* glibc's arenas reach their size only in the second leg. After that, a quarter of a megabyte for each. */
    CHECK(resident[LEGS - 1] < resident[1] + 256 * (LEGS - 2));
    for (int n = 0; n < BINARIES; n++) expected[n] = waveform(n);
    for (int t = 0; t < THREADS; t++) CHECK(memcmp(found[t], expected, sizeof expected) == 0);

    int status;
    fflush(stdout);
    if (fork() == 0) return waveform(1) != expected[1];
    CHECK(wait(&status) > 0 && status == 0);
    puts("Every result is that of a single thread.");
    return 0;
}
