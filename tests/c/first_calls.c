/* Threads race to make a process's first call of the approximant argv[1], and a forked child follows.
 * Each prints one sample. With a second argument, it calls XHMAmplitude as LALSuite 7.5 has it.
 * The variable PREC_VERSION chooses the angles, and tilts a spin. */
#include "check.h"
#include "lal/lal_abi.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 4 };
static int approximant;
static LALDict *dict;

static void *print_a_sample(void *unused) {
    COMPLEX16FrequencySeries *plus = NULL, *cross = NULL;
    CHECK(XLALSimInspiralChooseFDWaveform(&plus, &cross, 40 * SUN, 15 * SUN, dict ? 0.3 : 0, 0, 0.4, 0, 0, -0.3,
              DISTANCE, 1, 0.7, 0, 0, 0, 1, 20, 512, 25, dict, approximant)
            == 0
        && XLALClearErrno() == 0);
    dprintf(STDOUT_FILENO, "%.17g\n", plus->data->data[100].re);
    XLALDestroyCOMPLEX16FrequencySeries(plus);
    XLALDestroyCOMPLEX16FrequencySeries(cross);
    return unused;
}

int main(int argc, char **argv) {
    if (argc > 2) {
        void *out = NULL;
        int (*volatile old)(void **, LAL_BODIES, uint32_t, int32_t, LAL_ON_GRID) = (void *)XLALSimIMRPhenomXHMAmplitude;
        CHECK(old(&out, BODIES, 3, 3, DISTANCE, 20, 512, 1, 0, 20, XLALCreateDict()) == -1 && !out);
        return XLALClearErrno() != XLAL_ENOSYS;
    }
    approximant = atoi(argv[1]);
    if (getenv("PREC_VERSION"))
        XLALDictInsertINT4Value(dict = XLALCreateDict(), "PrecVersion", atoi(getenv("PREC_VERSION")));
    pthread_t threads[THREADS];
    for (int t = 0; t < THREADS; t++) CHECK(pthread_create(&threads[t], NULL, print_a_sample, NULL) == 0);
    for (int t = 0; t < THREADS; t++) CHECK(pthread_join(threads[t], NULL) == 0);
    int status;
    if (fork() == 0) _exit(print_a_sample(NULL) != NULL);
    CHECK(wait(&status) > 0 && status == 0);
    return 0;
}
