/* Prints the layout of LAL's types and its constants. `ci/conda` builds it with LAL's real headers and
 * with ours, and both must print the same. phenomxhm.h's twins of those types are held to them here. */
#include "lal/lal_abi.h"
#include <phenomxhm.h>
#include <stdio.h>

#define VALUE(value) printf("%s %ld\n", #value, (long)(value))
#define SIZE(type)       \
    VALUE(sizeof(type)); \
    VALUE(_Alignof(type))
#define FIELD(type, field)        \
    VALUE(offsetof(type, field)); \
    VALUE(sizeof(((type *)0)->field))
#define SAME(ours, theirs)                                   \
    _Static_assert((long)(ours) == (long)(theirs), #theirs); \
    VALUE(theirs)
#define TWIN_SIZE(type, twin)         \
    SAME(sizeof(twin), sizeof(type)); \
    SAME(_Alignof(twin), _Alignof(type))
#define TWIN(type, twin, field)                         \
    SAME(offsetof(twin, field), offsetof(type, field)); \
    SAME(sizeof(((twin *)0)->field), sizeof(((type *)0)->field))
#define SEQUENCE(type, twin)  \
    TWIN_SIZE(type, twin);    \
    TWIN(type, twin, length); \
    TWIN(type, twin, data)
#define SERIES(type, twin, step)   \
    TWIN_SIZE(type, twin);         \
    TWIN(type, twin, name);        \
    TWIN(type, twin, epoch);       \
    TWIN(type, twin, f0);          \
    TWIN(type, twin, step);        \
    TWIN(type, twin, sampleUnits); \
    TWIN(type, twin, data)

int main(void) {
    SAME(PHENOMXHM_IMRPHENOMXAS, IMRPhenomXAS);
    SAME(PHENOMXHM_IMRPHENOMXHM, IMRPhenomXHM);
    SAME(PHENOMXHM_IMRPHENOMXP, IMRPhenomXP);
    SAME(PHENOMXHM_IMRPHENOMXPHM, IMRPhenomXPHM);
    SAME(PHENOMXHM_IMRPHENOMXAS_NRTIDALV2, IMRPhenomXAS_NRTidalv2);
    SAME(PHENOMXHM_IMRPHENOMXAS_NRTIDALV3, IMRPhenomXAS_NRTidalv3);
    SAME(PHENOMXHM_IMRPHENOMXP_NRTIDALV2, IMRPhenomXP_NRTidalv2);
    SAME(PHENOMXHM_IMRPHENOMXP_NRTIDALV3, IMRPhenomXP_NRTidalv3);
    VALUE(IMRPhenomXO4a);
    VALUE(IMRPhenomXPNR);
    SAME(-PHENOMXHM_ENOMEM, XLAL_ENOMEM);
    SAME(-PHENOMXHM_EFAULT, XLAL_EFAULT);
    SAME(-PHENOMXHM_EINVAL, XLAL_EINVAL);
    SAME(-PHENOMXHM_EDOM, XLAL_EDOM);
    SAME(-PHENOMXHM_EFAILED, XLAL_EFAILED);
    VALUE(XLAL_ENOSYS);
    VALUE(XLAL_EFUNC);
    VALUE(LAL_TYPE_BYTES);
    VALUE(LAL_TYPE_INT4);
    VALUE(LAL_TYPE_REAL4);
    VALUE(LAL_TYPE_REAL8);
    VALUE(LAL_MEMORY_DEBUGGING);

    SIZE(LALDictIter);
    SIZE(Approximant);
    SIZE(LALTYPECODE);
    TWIN_SIZE(COMPLEX16, phenomxhm_complex);
    TWIN_SIZE(LIGOTimeGPS, phenomxhm_gps_time);
    TWIN(LIGOTimeGPS, phenomxhm_gps_time, gpsSeconds);
    TWIN(LIGOTimeGPS, phenomxhm_gps_time, gpsNanoSeconds);
    TWIN_SIZE(LALUnit, phenomxhm_unit);
    TWIN(LALUnit, phenomxhm_unit, powerOfTen);
    TWIN(LALUnit, phenomxhm_unit, unitNumerator);
    TWIN(LALUnit, phenomxhm_unit, unitDenominatorMinusOne);
    SEQUENCE(REAL8Sequence, phenomxhm_real_sequence);
    SEQUENCE(COMPLEX16Sequence, phenomxhm_complex_sequence);
    SERIES(COMPLEX16FrequencySeries, phenomxhm_frequency_series, deltaF);
    SERIES(REAL8TimeSeries, phenomxhm_time_series, deltaT);
    SIZE(SphHarmFrequencySeries);
    FIELD(SphHarmFrequencySeries, mode);
    FIELD(SphHarmFrequencySeries, l);
    FIELD(SphHarmFrequencySeries, m);
    FIELD(SphHarmFrequencySeries, fdata);
    FIELD(SphHarmFrequencySeries, next);
    FIELD(LALVCSInfo, version);
    FIELD(LALVCSInfo, vcsId);
    FIELD(LALVCSInfo, vcsClean);
}
