/* Finds, at run time, the copy of LAL that a caller uses. */
#ifndef LOCATE_H
#define LOCATE_H

#include "lal/lal_abi.h"
#include <stdbool.h>

/* clang-format off */
#define LIBLAL_FUNCTIONS(X)                                                                       \
    X(CreateCOMPLEX16FrequencySeries) X(DestroyCOMPLEX16FrequencySeries) X(CreateREAL8Sequence)   \
    X(DestroyREAL8Sequence) X(Malloc) X(Free) X(GPSAdd) X(DictIterInit) X(DictIterNext)           \
    X(DictEntryGetKey) X(DictEntryGetValue) X(ValueGetType) X(ValueGetSize) X(ValueGetDataPtr)    \
    X(CreateREAL8TimeSeries) X(DestroyREAL8TimeSeries) X(GetDebugLevel)                           \
    X(CreateDict) X(DestroyDict) X(DictInsertINT4Value) X(DictInsertREAL8Value) X(DictDuplicate)   \
    X(Error) X(GetErrnoPtr) X(PrintErrorMessage) X(SetErrorHandler) X(SetSilentErrorHandler)
/* clang-format on */

/* liblal's functions, without their prefix XLAL. */
struct lal {
#define X(name) __typeof__(&XLAL##name) name;
    LIBLAL_FUNCTIONS(X)
#undef X
};

/* The LAL of the code at the address `caller`, or NULL if the process has none. */
const struct lal *lal_of(const void *caller);

/* LALSimulation's own symbol of this name, never ours; NULL if there is none. */
void *lal_original(const struct lal *lal, const char *name);

/* Which copy of LALSimulation that is, as an address in it; NULL if there is none. */
const void *lal_simulation(const struct lal *lal);

bool lal_is_loaded(void);

#endif
