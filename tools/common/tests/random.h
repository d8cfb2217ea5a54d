/* SPDX-License-Identifier: GPL-2.0 */
#ifndef COMMON_TESTS_RANDOM_H
#define COMMON_TESTS_RANDOM_H

#include <stdint.h>

/* 40 random bits: the same numbers for the same seed, on any C library */
static inline uint64_t next_random(uint64_t *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return *state >> 24;
}

#endif
