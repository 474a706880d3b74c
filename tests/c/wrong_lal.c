/* A LALSimulation that is slightly wrong, which `phenomxhm verify` must catch. */
#include "lal/lal_abi.h"

int XLALSimIMRPhenomXHM(LAL_POLARIZATIONS, LAL_BODIES, double f_min, double f_max, double delta_f, double distance,
    double inclination, double phi_ref, double f_ref, LALDict *dict) {
    return XLALSimIMRPhenomXHM2(
        plus, cross, m1, m2, chi1, chi2, f_min, f_max, delta_f, distance, inclination, phi_ref + 1e-4, f_ref, dict);
}
