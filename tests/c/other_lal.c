/* A stand-in for a LALSimulation that we have not tested, in front of the real one. It is built with
 * its VERSION, the SHIFT of its IMRPhenomXHM and the PRECESSING_SHIFT of its IMRPhenomXPHM in phase (with
 * other angles, SPIN_TAYLOR_SHIFT), the TIDAL_SHIFT of its NRTidalv3, and OLD if it is older than LALSuite 7.14. */
#include "lal/lal_abi.h"

#include <dlfcn.h>

#ifndef VERSION
#define VERSION "99.0"
#endif
#ifndef SHIFT
#define SHIFT 0
#endif
#ifndef PRECESSING_SHIFT
#define PRECESSING_SHIFT 0
#endif
#ifndef SPIN_TAYLOR_SHIFT
#define SPIN_TAYLOR_SHIFT 0
#endif
#ifndef TIDAL_SHIFT
#define TIDAL_SHIFT 0
#endif
#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

int XLALDictContains(const LALDict *, const char *key);

const LALVCSInfo lalSimulationVCSInfo = {.version = VERSION, .vcsId = "0", .vcsClean = "CLEAN"};

#ifndef OLD
int XLALSimInspiralWaveformParamsLookupPhenomXHMReleaseVersion(void) {
    return 122022;
}
#endif

LALValue *XLALSimInspiralCreateModeArray(void) {
    return REAL(XLALSimInspiralCreateModeArray)();
}

int XLALSimIMRPhenomXHM(LAL_POLARIZATIONS, LAL_BODIES, double f_min, double f_max, double delta_f, double distance,
    double inclination, double phi_ref, double f_ref, LALDict *dict) {
    return REAL(XLALSimIMRPhenomXHM)(
        plus, cross, m1, m2, chi1, chi2, f_min, f_max, delta_f, distance, inclination, phi_ref + SHIFT, f_ref, dict);
}

int XLALSimIMRPhenomXPHM(LAL_POLARIZATIONS, LAL_SPINNING_BODIES, LAL_OBSERVER, double f_min, double f_max,
    double delta_f, double f_ref, LALDict *dict) {
    return REAL(XLALSimIMRPhenomXPHM)(plus, cross, m1, m2, s1x, s1y, chi1, s2x, s2y, chi2, distance, inclination,
        phi_ref + (dict && XLALDictContains(dict, "PrecVersion") ? SPIN_TAYLOR_SHIFT : PRECESSING_SHIFT), f_min, f_max,
        delta_f, f_ref, dict);
}

int XLALSimInspiralChooseFDWaveform(LAL_POLARIZATIONS, LAL_SPINNING_BODIES, LAL_ORBIT, double delta_f, double f_min,
    double f_max, double f_ref, LALDict *dict, int approximant) {
    if (approximant == IMRPhenomXPHM)
        return XLALSimIMRPhenomXPHM(plus, cross, m1, m2, s1x, s1y, chi1, s2x, s2y, chi2, distance, inclination, phi_ref,
            f_min, f_max, delta_f, f_ref, dict);
    if (approximant == IMRPhenomXHM)
        return XLALSimIMRPhenomXHM(
            plus, cross, m1, m2, chi1, chi2, f_min, f_max, delta_f, distance, inclination, phi_ref, f_ref, dict);
    if (approximant == IMRPhenomXAS_NRTidalv3) phi_ref += TIDAL_SHIFT;
    return REAL(XLALSimInspiralChooseFDWaveform)(plus, cross, m1, m2, s1x, s1y, chi1, s2x, s2y, chi2, distance,
        inclination, phi_ref, long_asc_nodes, eccentricity, mean_per_ano, delta_f, f_min, f_max, f_ref, dict,
        approximant);
}

int XLALSimInspiralChooseFDWaveformSequence(LAL_POLARIZATIONS, double phi_ref, LAL_SPINNING_BODIES, double f_ref,
    double distance, double inclination, LALDict *dict, int approximant, REAL8Sequence *frequencies) {
    return REAL(XLALSimInspiralChooseFDWaveformSequence)(plus, cross, phi_ref, m1, m2, s1x, s1y, chi1, s2x, s2y, chi2,
        f_ref, distance, inclination, dict, approximant, frequencies);
}
