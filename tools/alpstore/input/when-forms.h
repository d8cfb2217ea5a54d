/* SPDX-License-Identifier: GPL-2.0 */
/* What when.c, date.c and duration.c share. Their text is trimmed and in lower case. */
#ifndef ALPSTORE_WHEN_FORMS_H
#define ALPSTORE_WHEN_FORMS_H

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define HOUR	3600L
#define DAY	(24 * HOUR)

#define WHEN_ADVICE	"write a date as YYYY-MM-DD, or a duration such as 90d"
#define WHEN_AMBIGUOUS	"it is ambiguous: " WHEN_ADVICE
#define WHEN_RANGE	"the time must lie in the years 1970 to 9999"

#define DIGITS	"0123456789"
#define LETTERS	"abcdefghijklmnopqrstuvwxyz"

/* Each returns NULL, or why not. A duration is added to *when. */
const char *date_parse(const char *text, int64_t *when);
const char *duration_parse(const char *text, int64_t *when);

/* Whether the text starts as only a duration does */
bool is_duration(const char *text);

/* Steps over the next character if it is one of these. */
static inline bool take(const char **text, const char *any_of)
{
	if (!**text || !strchr(any_of, **text))
		return false;
	++*text;
	return true;
}

/* Steps over this word, unless more letters follow it. */
static inline bool take_word(const char **text, const char *word)
{
	size_t length = strlen(word);

	if (strncmp(*text, word, length) != 0 || islower((unsigned char)(*text)[length]))
		return false;
	*text += length;
	return true;
}

/* Takes from least to most digits. Returns their value, or -1. */
static inline int64_t take_digits(const char **text, int least, int most)
{
	int64_t value = 0;
	int count;

	for (count = 0; count < most && isdigit((unsigned char)**text); count++)
		value = value * 10 + *(*text)++ - '0';
	return count < least ? -1 : value;
}

#endif
