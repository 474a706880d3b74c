/* The part of LALSuite's binary interface that this project uses or replaces, declared here because
 * the PyPI wheel has no headers. The shim and the C tests read this file, and `make conda` holds it
 * to the real headers.
 * Units are kg, m, Hz, s and rad. */
#ifndef LAL_ABI_H
#define LAL_ABI_H

#include <stddef.h>
#include <stdint.h>

#ifdef WITH_LAL_HEADERS
/* For that check: LAL's own types, with which a prototype below that differs from LAL's is an error. */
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
#undef XLALMalloc
#undef XLALFree
enum { LAL_MEMORY_DEBUGGING = LALMEMDBGBIT | LALMEMPADBIT | LALMEMTRKBIT };
enum { LAL_TYPE_BYTES = LAL_CHAR_TYPE_CODE, LAL_TYPE_INT4 = LAL_I4_TYPE_CODE };
enum { LAL_TYPE_REAL4 = LAL_S_TYPE_CODE, LAL_TYPE_REAL8 = LAL_D_TYPE_CODE };
#else

typedef int Approximant, LALTYPECODE;

#include "lal/interface.h"

/* Error codes. A nested failure reads XLAL_EFUNC | cause. */
enum {
    XLAL_ENOMEM = 12,
    XLAL_EFAULT = 14,
    XLAL_EINVAL = 22,
    XLAL_EDOM = 33,
    XLAL_ENOSYS = 38,
    XLAL_EFAILED = 128,
    XLAL_EFUNC = 1024
};

/* The bits of the debug level with which LAL pads and tracks what it allocates. */
enum { LAL_MEMORY_DEBUGGING = 0160 };

/* Types of a LALValue. */
enum { LAL_TYPE_BYTES = 0, LAL_TYPE_INT4 = 2, LAL_TYPE_REAL4 = 10, LAL_TYPE_REAL8 = 11 };

typedef struct LALDict LALDict;
typedef struct LALDictEntry LALDictEntry;
typedef struct LALValue LALValue;
typedef struct {
    void *words[3];
} LALDictIter;

typedef struct {
    double re, im;
} COMPLEX16;
typedef struct {
    int32_t gpsSeconds, gpsNanoSeconds;
} LIGOTimeGPS;

/* Powers of m, kg, s, A, K, strain and count. */
typedef struct {
    int16_t powerOfTen;
    int16_t unitNumerator[7];
    uint16_t unitDenominatorMinusOne[7];
} LALUnit;

typedef struct {
    uint32_t length;
    double *data;
} REAL8Sequence;
typedef struct {
    uint32_t length;
    COMPLEX16 *data;
} COMPLEX16Sequence;

typedef struct {
    char name[64];
    LIGOTimeGPS epoch;
    double f0, deltaF;
    LALUnit sampleUnits;
    COMPLEX16Sequence *data;
} COMPLEX16FrequencySeries;

typedef struct {
    char name[64];
    LIGOTimeGPS epoch;
    double deltaT, f0;
    LALUnit sampleUnits;
    REAL8Sequence *data;
} REAL8TimeSeries;

/* A list of modes. Its nodes share one fdata. */
typedef struct SphHarmFrequencySeries {
    COMPLEX16FrequencySeries *mode;
    uint32_t l;
    int32_t m;
    REAL8Sequence *fdata;
    struct SphHarmFrequencySeries *next;
} SphHarmFrequencySeries;

/* The first fields of what a library says of its own sources, in lalSimulationVCSInfo. */
typedef struct {
    const char *name, *version, *vcsId, *vcsDate, *vcsBranch, *vcsTag, *vcsAuthor, *vcsCommitter, *vcsClean;
} LALVCSInfo;

#endif

/* ---- liblal ---- */

COMPLEX16FrequencySeries *XLALCreateCOMPLEX16FrequencySeries(
    const char *name, const LIGOTimeGPS *epoch, double f0, double delta_f, const LALUnit *units, size_t length);
void XLALDestroyCOMPLEX16FrequencySeries(COMPLEX16FrequencySeries *);
REAL8TimeSeries *XLALCreateREAL8TimeSeries(
    const char *name, const LIGOTimeGPS *epoch, double f0, double delta_t, const LALUnit *units, size_t length);
void XLALDestroyREAL8TimeSeries(REAL8TimeSeries *);
REAL8Sequence *XLALCreateREAL8Sequence(size_t length);
void XLALDestroyREAL8Sequence(REAL8Sequence *);
void *XLALMalloc(size_t);
void XLALFree(void *);
int XLALGetDebugLevel(void);
void LALCheckMemoryLeaks(void);
LIGOTimeGPS *XLALGPSAdd(LIGOTimeGPS *, double seconds);

LALDict *XLALCreateDict(void);
LALDict *XLALDictDuplicate(const LALDict *);
void XLALDestroyDict(LALDict *);
int XLALDictInsertINT4Value(LALDict *, const char *key, int32_t);
int XLALDictInsertREAL8Value(LALDict *, const char *key, double);
void XLALDictIterInit(LALDictIter *, LALDict *);
LALDictEntry *XLALDictIterNext(LALDictIter *);
const char *XLALDictEntryGetKey(const LALDictEntry *);
const LALValue *XLALDictEntryGetValue(const LALDictEntry *);
LALTYPECODE XLALValueGetType(const LALValue *);
size_t XLALValueGetSize(const LALValue *);
const void *XLALValueGetDataPtr(const LALValue *);
void XLALDestroyValue(LALValue *);

void XLALError(const char *function, const char *file, int line, int code);
typedef void XLALErrorHandlerType(const char *function, const char *file, int line, int code);
XLALErrorHandlerType *XLALSetErrorHandler(XLALErrorHandlerType *);
XLALErrorHandlerType *XLALSetSilentErrorHandler(void);
int *XLALGetErrnoPtr(void);
int XLALClearErrno(void);
void XLALPrintErrorMessage(const char *function, const char *file, int line, const char *format, ...);

/* ---- liblalsimulation: mode arrays and dispatchers ---- */

LALValue *XLALSimInspiralCreateModeArray(void);
LALValue *XLALSimInspiralModeArrayActivateMode(LALValue *, unsigned l, int m);
int XLALSimInspiralWaveformParamsInsertModeArray(LALDict *, LALValue *);
void XLALDestroySphHarmFrequencySeries(SphHarmFrequencySeries *);

#define LAL_BODIES double m1, double m2, double chi1, double chi2
#define LAL_SPINNING_BODIES \
    double m1, double m2, double s1x, double s1y, double chi1, double s2x, double s2y, double chi2
#define LAL_ORBIT \
    double distance, double inclination, double phi_ref, double long_asc_nodes, double eccentricity, double mean_per_ano
#define LAL_POLARIZATIONS COMPLEX16FrequencySeries **plus, COMPLEX16FrequencySeries **cross

int XLALSimInspiralChooseFDWaveform(LAL_POLARIZATIONS, LAL_SPINNING_BODIES, LAL_ORBIT, double delta_f, double f_min,
    double f_max, double f_ref, LALDict *dict, Approximant approximant);
int XLALSimInspiralChooseFDWaveformSequence(LAL_POLARIZATIONS, double phi_ref, LAL_SPINNING_BODIES, double f_ref,
    double distance, double inclination, LALDict *dict, Approximant approximant, REAL8Sequence *frequencies);
int XLALSimInspiralFD(LAL_POLARIZATIONS, LAL_SPINNING_BODIES, LAL_ORBIT, double delta_f, double f_min, double f_max,
    double f_ref, LALDict *dict, Approximant approximant);
int XLALSimInspiralChooseTDWaveform(REAL8TimeSeries **plus, REAL8TimeSeries **cross, LAL_SPINNING_BODIES, LAL_ORBIT,
    double delta_t, double f_min, double f_ref, LALDict *dict, Approximant approximant);
int XLALSimInspiralTD(REAL8TimeSeries **plus, REAL8TimeSeries **cross, LAL_SPINNING_BODIES, LAL_ORBIT, double delta_t,
    double f_min, double f_ref, LALDict *dict, Approximant approximant);
SphHarmFrequencySeries *XLALSimInspiralChooseFDModes(LAL_SPINNING_BODIES, double delta_f, double f_min, double f_max,
    double f_ref, double phi_ref, double distance, double inclination, LALDict *dict, Approximant approximant);

/* ---- liblalsimulation: the aligned models' entry points ---- */

int XLALSimIMRPhenomXHM(LAL_POLARIZATIONS, LAL_BODIES, double f_min, double f_max, double delta_f, double distance,
    double inclination, double phi_ref, double f_ref, LALDict *dict);
/* LAL's header names these arguments in another order. This is the true one. */
int XLALSimIMRPhenomXHM2(LAL_POLARIZATIONS, LAL_BODIES, double f_min, double f_max, double delta_f, double distance,
    double inclination, double phi_ref, double f_ref, LALDict *dict);
int XLALSimIMRPhenomXHMFrequencySequence(LAL_POLARIZATIONS, const REAL8Sequence *frequencies, LAL_BODIES,
    double distance, double inclination, double phi_ref, double f_ref, LALDict *dict);

#define LAL_ON_GRID \
    double distance, double f_min, double f_max, double delta_f, double phi_ref, double f_ref, LALDict *dict
#define LAL_AT_SEQUENCE double distance, double phi_ref, double f_ref, LALDict *dict

int XLALSimIMRPhenomXHMGenerateFDOneMode(
    COMPLEX16FrequencySeries **out, LAL_BODIES, uint32_t l, int32_t m, LAL_ON_GRID);
int XLALSimIMRPhenomXHMMultiBandOneMode(COMPLEX16FrequencySeries **out, LAL_BODIES, uint32_t l, int32_t m, LAL_ON_GRID);
int XLALSimIMRPhenomXHMMultiBandOneModeMixing(
    COMPLEX16FrequencySeries **out, COMPLEX16FrequencySeries *dominant, LAL_BODIES, uint32_t l, int32_t m, LAL_ON_GRID);
int XLALSimIMRPhenomXHMFrequencySequenceOneMode(COMPLEX16FrequencySeries **out, const REAL8Sequence *frequencies,
    LAL_BODIES, uint32_t l, int32_t m, LAL_AT_SEQUENCE);
int XLALSimIMRPhenomXHMModes(SphHarmFrequencySeries **out, LAL_BODIES, double delta_f, double f_min, double f_max,
    double f_ref, double phi_ref, double distance, LALDict *dict);

int XLALSimIMRPhenomXHMAmplitude(
    REAL8Sequence **out, const REAL8Sequence *frequencies, uint32_t l, int32_t m, LAL_SPINNING_BODIES, LAL_AT_SEQUENCE);
int XLALSimIMRPhenomXHMPhase(
    REAL8Sequence **out, const REAL8Sequence *frequencies, uint32_t l, int32_t m, LAL_SPINNING_BODIES, LAL_AT_SEQUENCE);
int XLALSimIMRPhenomXHM_SpheroidalAmplitude(
    REAL8Sequence **out, const REAL8Sequence *frequencies, uint32_t l, int32_t m, LAL_BODIES, LAL_AT_SEQUENCE);
int XLALSimIMRPhenomXHM_SpheroidalPhase(
    REAL8Sequence **out, const REAL8Sequence *frequencies, uint32_t l, int32_t m, LAL_BODIES, LAL_AT_SEQUENCE);

int XLALSimIMRPhenomXASGenerateFD(COMPLEX16FrequencySeries **out, LAL_BODIES, LAL_ON_GRID);
int XLALSimIMRPhenomXASFrequencySequence(
    COMPLEX16FrequencySeries **out, const REAL8Sequence *frequencies, LAL_BODIES, LAL_AT_SEQUENCE);
double XLALSimIMRPhenomXASDuration(LAL_BODIES, double f_start);

/* ---- liblalsimulation: the precessing models' entry points ---- */

#define LAL_OBSERVER double distance, double inclination, double phi_ref
#define LAL_SIDES COMPLEX16FrequencySeries **positive, COMPLEX16FrequencySeries **negative

int XLALSimIMRPhenomXPHM(LAL_POLARIZATIONS, LAL_SPINNING_BODIES, LAL_OBSERVER, double f_min, double f_max,
    double delta_f, double f_ref, LALDict *dict);
int XLALSimIMRPhenomXPGenerateFD(LAL_POLARIZATIONS, LAL_SPINNING_BODIES, LAL_OBSERVER, double f_min, double f_max,
    double delta_f, double f_ref, LALDict *dict);
int XLALSimIMRPhenomXPHMFrequencySequence(LAL_POLARIZATIONS, const REAL8Sequence *frequencies, LAL_SPINNING_BODIES,
    LAL_OBSERVER, double f_ref, LALDict *dict);
int XLALSimIMRPhenomXPFrequencySequence(LAL_POLARIZATIONS, const REAL8Sequence *frequencies, LAL_SPINNING_BODIES,
    LAL_OBSERVER, double f_ref, LALDict *dict);
int XLALSimIMRPhenomXPHMOneMode(LAL_SIDES, uint32_t l, int32_t m, LAL_SPINNING_BODIES, LAL_OBSERVER, double delta_f,
    double f_min, double f_max, double f_ref, LALDict *dict);
int XLALSimIMRPhenomXPHMFrequencySequenceOneMode(LAL_SIDES, const REAL8Sequence *frequencies, uint32_t l, int32_t m,
    LAL_SPINNING_BODIES, LAL_OBSERVER, double f_ref, LALDict *dict);
int XLALSimIMRPhenomXPHMModes(SphHarmFrequencySeries **out, LAL_SPINNING_BODIES, double delta_f, double f_min,
    double f_max, double f_ref, double phi_ref, double distance, double inclination, LALDict *dict);

#endif
