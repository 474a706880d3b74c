/* What the C tests share. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>

#define SUN 1.988409870698051e30
#define BODIES 40 * SUN, 15 * SUN, 0.4, -0.3
#define SPINNING_BODIES 40 * SUN, 15 * SUN, 0, 0, 0.4, 0, 0, -0.3
#define DISTANCE 1.5e25
/* Distance, inclination, phi_ref, ascending node, eccentricity and anomaly. */
#define ORBIT DISTANCE, 1.0, 0.7, 0.2, 0, 0
#define COUNT(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition)                                                            \
    do {                                                                            \
        if (!(condition)) {                                                         \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition); \
            exit(1);                                                                \
        }                                                                           \
    } while (0)

#endif
