/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For every test program in C. A check that fails says where and why, and ends
 * the program with status 1, so no failure can go unseen.
 */
#ifndef COMMON_TESTS_CHECK_H
#define COMMON_TESTS_CHECK_H

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../util.h"

#define KIB(count)	((uint64_t)(count) << 10)

#define CHECK_FAILED(format, ...) \
	(fprintf(stderr, "%s:%d: failed: " format "\n", __FILE__, __LINE__, __VA_ARGS__), exit(1))

#define CHECK(condition) \
	((condition) ? (void)0 : CHECK_FAILED("%s", #condition))

/* In a loop over cases: subject is a string that names the case. */
#define CHECK_FOR(subject, condition) \
	((condition) ? (void)0 : CHECK_FAILED("%s, for '%s'", #condition, (subject)))

#define CHECK_EQ(value, expected) do {							\
	intmax_t got_ = (intmax_t)(value), wanted_ = (intmax_t)(expected);		\
											\
	if (got_ != wanted_)								\
		CHECK_FAILED("%s is %jd, not %jd", #value, got_, wanted_);		\
} while (0)

#define CHECK_TEXT(text, expected) do {							\
	const char *got_ = (text), *wanted_ = (expected);				\
											\
	if (!got_ || strcmp(got_, wanted_) != 0)					\
		CHECK_FAILED("%s is '%s', not '%s'", #text, got_ ? got_ : "(null)", wanted_); \
} while (0)

#endif
