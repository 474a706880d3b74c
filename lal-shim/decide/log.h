/* Counts calls, for PHENOMXHM_LOG and for warning only once. */
#ifndef LOG_H
#define LOG_H

#include <stdbool.h>

enum { REASON_SIZE = 48 };

/* Copies a user's text, such as a dict key, so that it prints on one line. */
void log_printable(char to[REASON_SIZE], const char *text);

/* Whether this variable of the environment is set, to anything but 0. */
bool is_switched_on(const char *variable);

void log_served(void);

/* Returns whether this is the first call handed over for this reason. */
bool log_handed_over(const char reason[REASON_SIZE]);

/* For Python: the calls that this process has had served, and handed over. */
void phenomxhm_swap_counts(unsigned long long counts[2]);

#endif
