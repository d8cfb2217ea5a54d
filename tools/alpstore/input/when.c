// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <time.h>
#include <unictype.h>
#include <unistr.h>

#include "alpstore/store/model.h"
#include "alpstore/util.h"
#include "when-forms.h"
#include "when.h"

#define TEXT_MAX	128

static char plain_character(ucs4_t code)
{
	if (uc_is_property_white_space(code) || code == 0xfeff)
		return ' ';
	if (uc_is_property_dash(code))
		return '-';
	return code < 0x80 ? (char)tolower((int)code) : '?';
}

/* Lower-case ASCII, with single blanks and none at the ends */
static bool simplify(const char *text, char plain[TEXT_MAX])
{
	const uint8_t *at = (const uint8_t *)text;
	size_t length = 0;
	ucs4_t code;

	while (*at) {
		char next;

		at = u8_next(&code, at);
		if (!at || length == TEXT_MAX - 1)
			return false;
		next = plain_character(code);
		if (next != ' ' || (length && plain[length - 1] != ' '))
			plain[length++] = next;
	}
	if (length && plain[length - 1] == ' ')
		length--;
	plain[length] = '\0';
	return length;
}

static const char *parse_epoch(const char *text, int64_t *when)
{
	*when = take_digits(&text, 1, 15);
	return *when < 0 || *text ? WHEN_ADVICE : NULL;
}

const char *when_parse(const char *text, uint64_t now, uint64_t *when)
{
	int64_t time = (int64_t)now;
	const char *error = NULL;
	char plain[TEXT_MAX] = "";

	if (!simplify(text, plain))
		return WHEN_ADVICE;
	if (!strcmp(plain, "never")) {
		*when = NEVER;
		return NULL;
	}
	if (*plain == '@')
		error = parse_epoch(plain + 1, &time);
	else if (is_duration(plain))
		error = duration_parse(plain, &time);
	else if (strcmp(plain, "now") != 0)
		error = date_parse(plain, &time);
	if (error)
		return error;
	if (time < 0 || time > (int64_t)TIME_MAX)
		return WHEN_RANGE;
	*when = time;
	return NULL;
}

char *when_format(uint64_t when, char buf[WHEN_TEXT])
{
	time_t time = (time_t)when;
	struct tm tm;

	if (when > TIME_MAX || !gmtime_r(&time, &tm))
		return memcpy(buf, "never", sizeof("never"));
	strftime(buf, WHEN_TEXT, "%Y-%m-%dT%H:%M:%SZ", &tm);
	return buf;
}
