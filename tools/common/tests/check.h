/* SPDX-License-Identifier: GPL-2.0 */
/* For test programs: each failed check is printed, and main() returns failures != 0. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))

static int failures;

static inline void check_at(int line, bool holds, const char *what, const char *subject)
{
	if (holds)
		return;
	fprintf(stderr, "line %d: %s: failed for '%s'\n", line, what, subject);
	failures++;
}

#define CHECK_FOR(subject, condition)	check_at(__LINE__, (condition), #condition, (subject))
#define CHECK(condition)		CHECK_FOR(__func__, condition)

static inline void check_text_at(int line, const char *text, const char *expected)
{
	check_at(line, !strcmp(text, expected), expected, text);
}

#define CHECK_TEXT(text, expected)	check_text_at(__LINE__, (text), (expected))

#endif
