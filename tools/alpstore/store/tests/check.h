/* SPDX-License-Identifier: GPL-2.0 */
/* For alpstore's test programs */
#ifndef ALPSTORE_TESTS_CHECK_H
#define ALPSTORE_TESTS_CHECK_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define KIB(count)	((uint64_t)(count) << 10)

#define CHECK(condition)						\
	((condition) ? (void)0 :					\
	 (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))

/* The same numbers for the same seed, on any C library */
static inline uint64_t next_random(uint64_t *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return *state >> 24;
}

#endif
