/* What the swap knows of each approximant. data/interface.toml states it. */
#ifndef APPROXIMANTS_H
#define APPROXIMANTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "lal/interface.h"

struct approximant {
    int number;
    bool has_higher_modes, precesses, is_tuned;
    /* The version of NRTidal, or 0; and the defaults of the precession's settings. */
    int32_t tides, settings[PRECESSION_SETTINGS];
};

/* One that is not ours has none of the features, and the usual defaults. */
static inline const struct approximant *approximant_with(int number) {
    static const struct approximant ours[] = APPROXIMANTS, other = {.settings = DEFAULT_SETTINGS};
    for (size_t i = 0; i < sizeof ours / sizeof *ours; i++)
        if (ours[i].number == number) return &ours[i];
    return &other;
}

#endif
