#include "decide/log.h"

#include "lal/locate.h"
#include "phenomxhm.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { REASONS = 16 };

static atomic_ullong served, handed_over;

/* A slot's text is set once. Reasons beyond the last slot show only in the total. */
static struct {
    _Atomic(char *) text;
    atomic_ullong calls;
} reasons[REASONS];

static void reset_counts(void) {
    served = handed_over = 0;
    for (int i = 0; i < REASONS; i++) reasons[i].calls = 0;
}

/* A forked child reports its own calls, not its parent's. */
static void count(atomic_ullong *calls) {
    static atomic_bool registered;
    if (atomic_fetch_add_explicit(calls, 1, memory_order_relaxed) == 0 && !atomic_exchange(&registered, true))
        pthread_atfork(NULL, NULL, reset_counts);
}

void log_printable(char to[REASON_SIZE], const char *text) {
    size_t length = strnlen(text, REASON_SIZE - 1);
    for (size_t i = 0; i < length; i++) to[i] = text[i] >= ' ' && text[i] <= '~' ? text[i] : '?';
    to[length] = '\0';
}

bool is_switched_on(const char *variable) {
    const char *value = getenv(variable);
    return value && *value && strcmp(value, "0") != 0;
}

void log_served(void) {
    count(&served);
}

bool log_handed_over(const char reason[REASON_SIZE]) {
    count(&handed_over);
    for (int i = 0; i < REASONS; i++) {
        char *text = reasons[i].text;
        if (!text) {
            char *copy = strdup(reason);
            if (!copy) return false;
            if (atomic_compare_exchange_strong(&reasons[i].text, &text, copy))
                text = copy;
            else
                free(copy);
        }
        if (strcmp(text, reason) == 0) return reasons[i].calls++ == 0;
    }
    return false;
}

void phenomxhm_swap_counts(unsigned long long counts[2]) {
    counts[0] = served;
    counts[1] = handed_over;
}

/* Processes without LAL, such as the shells around a job, stay silent. */
__attribute__((destructor)) static void report(void) {
    if (!is_switched_on("PHENOMXHM_LOG")) return;
    if (!served && !handed_over && !lal_is_loaded()) return;

    char why[REASONS * (REASON_SIZE + 24)] = "";
    size_t length = 0;
    for (int i = 0; i < REASONS; i++)
        if (reasons[i].calls)
            length += (size_t)snprintf(why + length, sizeof why - length, "%s%s: %llu", length ? ", " : " (",
                (char *)reasons[i].text, (unsigned long long)reasons[i].calls);
    fprintf(stderr, "phenomxhm %s, %s%s: %llu calls served, %llu handed over%s%s\n", phenomxhm_version(),
        phenomxhm_simd_level(), is_switched_on("PHENOMXHM_EXACT") ? ", exact (no multibanding)" : "",
        (unsigned long long)served, (unsigned long long)handed_over, why, length ? ")" : "");
}
