/* From a dict's settings to our options, by the rules of each family of entry points. The
 * functions that return an int return 0, or fail the call. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "decide/call.h"

/* Refuses the values that crash LAL, which therefore must not be handed over either. */
int options_check(const struct call *call);

/* The part of that which concerns the stars and the deviations. */
int options_check_numbers(const struct call *call);

bool options_ask_for_spin_taylor(const struct call *call);

/* The key that asks this family for what we do not implement, or NULL. */
const char *options_unsupported(const struct call *call);

/* Sets call->options. */
int options_translate(struct call *call);

#endif
