/* Holds lal_abi.h and phenomxhm.h to LAL's real headers. `ci/conda` makes the two copies of ours. */
#include <lal/Date.h>
#include <lal/FrequencySeries.h>
#include <lal/LALDict.h>
#include <lal/LALSimIMR.h>
#include <lal/LALSimInspiral.h>
#include <lal/LALSimInspiralWaveformCache.h>
#include <lal/LALSimInspiralWaveformParams.h>
#include <lal/LALVCSInfoType.h>
#include <lal/Sequence.h>
#include <lal/TimeSeries.h>
#include <phenomxhm.h>

#include "our_abi.h"

#define VALUE(ours, theirs) _Static_assert((int)(ours) == (int)(theirs), #theirs)
#define CONSTANT(name) VALUE(our_##name, name)
#define SIZE(ours, theirs) _Static_assert(sizeof(ours) == sizeof(theirs) && _Alignof(ours) == _Alignof(theirs), #theirs)
#define FIELD_OF(ours, theirs, field) _Static_assert(offsetof(ours, field) == offsetof(theirs, field) \
    && sizeof(((ours *)0)->field) == sizeof(((theirs *)0)->field), #theirs "." #field)
#define FIELD(type, field) FIELD_OF(our_##type, type, field)
/* For the structs that both of our headers have. */
#define BOTH_SIZES(type, mirror) SIZE(our_##type, type); SIZE(mirror, type)
#define BOTH(type, mirror, field) FIELD(type, field); FIELD_OF(mirror, type, field)

CONSTANT(IMRPhenomXAS); CONSTANT(IMRPhenomXHM);
VALUE(PHENOMXHM_IMRPHENOMXAS, IMRPhenomXAS); VALUE(PHENOMXHM_IMRPHENOMXHM, IMRPhenomXHM);
CONSTANT(IMRPhenomXP); CONSTANT(IMRPhenomXPHM); CONSTANT(IMRPhenomXO4a); CONSTANT(IMRPhenomXPNR);
CONSTANT(IMRPhenomXP_NRTidalv2); CONSTANT(IMRPhenomXP_NRTidalv3);
CONSTANT(IMRPhenomXAS_NRTidalv2); CONSTANT(IMRPhenomXAS_NRTidalv3);
VALUE(PHENOMXHM_IMRPHENOMXAS_NRTIDALV2, IMRPhenomXAS_NRTidalv2);
VALUE(PHENOMXHM_IMRPHENOMXAS_NRTIDALV3, IMRPhenomXAS_NRTidalv3);
VALUE(PHENOMXHM_IMRPHENOMXP_NRTIDALV2, IMRPhenomXP_NRTidalv2);
VALUE(PHENOMXHM_IMRPHENOMXP_NRTIDALV3, IMRPhenomXP_NRTidalv3);
VALUE(PHENOMXHM_IMRPHENOMXP, IMRPhenomXP); VALUE(PHENOMXHM_IMRPHENOMXPHM, IMRPhenomXPHM);
CONSTANT(XLAL_ENOMEM); CONSTANT(XLAL_EFAULT); CONSTANT(XLAL_EINVAL); CONSTANT(XLAL_EDOM);
CONSTANT(XLAL_ENOSYS); CONSTANT(XLAL_EFAILED); CONSTANT(XLAL_EFUNC);
VALUE(-PHENOMXHM_ENOMEM, XLAL_ENOMEM); VALUE(-PHENOMXHM_EFAULT, XLAL_EFAULT); VALUE(-PHENOMXHM_EINVAL, XLAL_EINVAL);
VALUE(-PHENOMXHM_EDOM, XLAL_EDOM); VALUE(-PHENOMXHM_EFAILED, XLAL_EFAILED);
VALUE(our_LAL_TYPE_BYTES, LAL_CHAR_TYPE_CODE); VALUE(our_LAL_TYPE_INT4, LAL_I4_TYPE_CODE);
VALUE(our_LAL_TYPE_REAL4, LAL_S_TYPE_CODE); VALUE(our_LAL_TYPE_REAL8, LAL_D_TYPE_CODE);

VALUE(our_LAL_MEMORY_DEBUGGING, LALMEMDBGBIT | LALMEMPADBIT | LALMEMTRKBIT);

SIZE(our_LALDictIter, LALDictIter);
BOTH_SIZES(COMPLEX16, phenomxhm_complex);
BOTH_SIZES(LIGOTimeGPS, phenomxhm_gps_time);
BOTH(LIGOTimeGPS, phenomxhm_gps_time, gpsSeconds); BOTH(LIGOTimeGPS, phenomxhm_gps_time, gpsNanoSeconds);
BOTH_SIZES(LALUnit, phenomxhm_unit);
BOTH(LALUnit, phenomxhm_unit, powerOfTen); BOTH(LALUnit, phenomxhm_unit, unitNumerator);
BOTH(LALUnit, phenomxhm_unit, unitDenominatorMinusOne);

#define SEQUENCE(type, mirror) BOTH_SIZES(type, mirror); BOTH(type, mirror, length); BOTH(type, mirror, data)
SEQUENCE(REAL8Sequence, phenomxhm_real_sequence);
SEQUENCE(COMPLEX16Sequence, phenomxhm_complex_sequence);

#define SERIES(type, mirror, step) BOTH_SIZES(type, mirror); BOTH(type, mirror, name); BOTH(type, mirror, epoch); \
    BOTH(type, mirror, f0); BOTH(type, mirror, step); BOTH(type, mirror, sampleUnits); BOTH(type, mirror, data)
SERIES(COMPLEX16FrequencySeries, phenomxhm_frequency_series, deltaF);
SERIES(REAL8TimeSeries, phenomxhm_time_series, deltaT);

SIZE(our_SphHarmFrequencySeries, SphHarmFrequencySeries);
FIELD(SphHarmFrequencySeries, mode); FIELD(SphHarmFrequencySeries, l); FIELD(SphHarmFrequencySeries, m);
FIELD(SphHarmFrequencySeries, fdata); FIELD(SphHarmFrequencySeries, next);
FIELD(LALVCSInfo, version); FIELD(LALVCSInfo, vcsId); FIELD(LALVCSInfo, vcsClean);

/* LAL makes macros of these, and the library has the functions too. */
#undef XLALMalloc
#undef XLALFree
#include "our_prototypes.h"
