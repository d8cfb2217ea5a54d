// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "number.h"

static const char units[] = "KMGTP";

static bool has_hex_prefix(const char *text)
{
	return !strncasecmp(text, "0x", 2) && isxdigit((unsigned char)text[2]);
}

/* strtoull() alone would take blanks and a sign, and wrap a negative number. */
static int read_digits(const char *text, int base, uint64_t *value, char **rest)
{
	if (!isdigit((unsigned char)*text))
		return -EINVAL;
	errno = 0;
	*value = strtoull(text, rest, has_hex_prefix(text) ? 16 : base);
	return errno ? -ERANGE : 0;
}

static int scale(uint64_t number, uint64_t factor, uint64_t max, uint64_t *value)
{
	if (number > max / factor)
		return -ERANGE;
	*value = number * factor;
	return 0;
}

int parse_number(const char *text, uint64_t max, uint64_t *value)
{
	uint64_t number;
	char *rest;
	int err = read_digits(text, 10, &number, &rest);

	if (err)
		return err;
	return *rest ? -EINVAL : scale(number, 1, max, value);
}

/* Returns 0 for an unknown unit. */
static uint64_t size_factor(const char *unit)
{
	uint64_t base, factor = 1;
	const char *letter;

	if (!*unit || !strcmp(unit, "B"))
		return 1;
	letter = strchr(units, toupper((unsigned char)*unit));
	if (!letter)
		return 0;
	if (!unit[1] || !strcasecmp(unit + 1, "iB"))
		base = 1024;
	else if (!strcmp(unit + 1, "B"))
		base = 1000;
	else
		return 0;
	for (const char *p = units; p <= letter; p++)
		factor *= base;
	return factor;
}

int parse_size(const char *text, uint64_t max, uint64_t *value)
{
	uint64_t number, factor;
	char *rest;
	int err = read_digits(text, 10, &number, &rest);

	if (err)
		return err;
	factor = size_factor(rest[0] == ' ' && rest[1] ? rest + 1 : rest);
	return factor ? scale(number, factor, max, value) : -EINVAL;
}

int parse_count(const char *text, int64_t min, int64_t max, int64_t *value)
{
	static const char suffixes[] = "kMG";
	bool negative = *text == '-';
	uint64_t number, factor = 1;
	int64_t count;
	char *rest;
	int err;

	if (negative || *text == '+')
		text++;
	err = read_digits(text, 0, &number, &rest);
	if (err)
		return err;
	if (*rest) {
		const char *suffix = strchr(suffixes, *rest);

		if (!suffix || rest[1])
			return -EINVAL;
		factor <<= 10 * (suffix - suffixes + 1);
	}
	if (scale(number, factor, INT64_MAX, &number))
		return -ERANGE;
	count = negative ? -(int64_t)number : (int64_t)number;
	if (count < min || count > max)
		return -ERANGE;
	*value = count;
	return 0;
}

int parse_hex(const char *text, uint8_t *bytes, size_t room, size_t *length)
{
	size_t n = 0;

	for (;; text += 2) {
		char pair[3] = "";

		text += strspn(text, " \t\r\n,:");
		if (!*text)
			break;
		if (has_hex_prefix(text))
			text += 2;
		if (!isxdigit((unsigned char)text[0]) ||
		    !isxdigit((unsigned char)text[1]))
			return -EINVAL;
		if (n == room)
			return -ERANGE;
		memcpy(pair, text, 2);
		bytes[n++] = (uint8_t)strtoul(pair, NULL, 16);
	}
	*length = n;
	return 0;
}

char *format_size(uint64_t bytes, char buf[SIZE_TEXT])
{
	double size = (double)bytes / 1024;
	const char *unit = units;

	if (bytes < 1024) {
		snprintf(buf, SIZE_TEXT, "%" PRIu64 " B", bytes);
		return buf;
	}
	for (; size >= 1023.95 && unit[1]; unit++)
		size /= 1024;
	snprintf(buf, SIZE_TEXT, "%.1f %ciB", size, *unit);
	return buf;
}
