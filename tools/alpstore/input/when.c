// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <string.h>
#include <time.h>

#include "alpstore/store/util.h"
#include "when.h"

#define HOUR	3600L
#define DAY	(24 * HOUR)

#define ADVICE	"write a date as YYYY-MM-DD, or a duration such as 90d"
#define RANGE	"the time must lie in the years 1970 to 9999"

struct unit {
	const char *names;
	long seconds;
	int months;
};

static const struct unit units[] = {
	{ " s sec second seconds ", 1, 0 },
	{ " min minute minutes ", 60, 0 },
	{ " h hour hours ", HOUR, 0 },
	{ " d day days ", DAY, 0 },
	{ " w week weeks ", 7 * DAY, 0 },
	{ " mo month months ", 0, 1 },
	{ " y year years ", 0, 12 },
};

static bool take(const char **text, const char *any_of)
{
	if (!**text || !strchr(any_of, **text))
		return false;
	++*text;
	return true;
}

/* Takes from least to most digits. Returns their value, or -1. */
static long take_digits(const char **text, int least, int most)
{
	long value = 0;
	int count;

	for (count = 0; count < most && isdigit((unsigned char)**text); count++)
		value = value * 10 + *(*text)++ - '0';
	return count < least ? -1 : value;
}

static const struct unit *find_unit(const char *name, size_t length)
{
	char word[16] = " ";

	if (!length || length > sizeof(word) - 3)
		return NULL;
	memcpy(word + 1, name, length);
	word[length + 1] = ' ';
	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (strstr(units[i].names, word))
			return &units[i];
	return NULL;
}

/* A day that the month lacks runs over into the next, so nothing expires early. */
static const char *advance(int64_t *when, const struct unit *unit, long count)
{
	time_t time = *when;
	struct tm tm;

	if (unit->months) {
		if (count > 12 * 10000L || !gmtime_r(&time, &tm))
			return RANGE;
		tm.tm_mon += (int)count * unit->months;
		*when = timegm(&tm);
	}
	*when += (int64_t)count * unit->seconds;
	return *when > (int64_t)TIME_MAX ? RANGE : NULL;
}

/* Such as 90d, 1y6mo or "2 weeks" */
static const char *parse_duration(const char *text, int64_t *when)
{
	const struct unit *unit;
	const char *error;
	size_t length;
	long count;

	take(&text, "+");
	do {
		count = take_digits(&text, 1, 9);
		take(&text, " ");
		length = strspn(text, "abcdefghijklmnopqrstuvwxyzM");
		if (count >= 0 && length == 1 && strchr("mM", *text))
			return "m is ambiguous: write min for minutes or mo for months";
		unit = find_unit(text, length);
		if (count < 0 || !unit)
			return strpbrk(text, "/.-") || !*text ? "it is ambiguous: " ADVICE : ADVICE;
		error = advance(when, unit, count);
		text += length;
		take(&text, " ");
	} while (!error && *text);
	return error;
}

/* Such as P90D or P1Y6MT12H. A letter's place in its string is its place in units[]. */
static const char *parse_iso_duration(const char *text, int64_t *when)
{
	const char *letters, *error;
	const struct unit *unit;
	bool clock = false;
	long count;

	do {
		if (!clock && take(&text, "T"))
			clock = true;
		letters = clock ? "SMH" : "___DWMY";
		count = take_digits(&text, 1, 9);
		if (count < 0 || !isupper((unsigned char)*text) || !strchr(letters, *text))
			return ADVICE;
		unit = &units[strchr(letters, *text++) - letters];
		error = advance(when, unit, count);
	} while (!error && *text);
	return error;
}

static bool same_clock(const struct tm *a, const struct tm *b)
{
	return a->tm_year == b->tm_year && a->tm_mon == b->tm_mon && a->tm_mday == b->tm_mday &&
	       a->tm_hour == b->tm_hour && a->tm_min == b->tm_min && a->tm_sec == b->tm_sec;
}

static const char *from_local_time(const struct tm *wanted, int64_t *when)
{
	bool found = false;

	for (int summer = 0; summer < 2; summer++) {
		struct tm tm = *wanted;
		time_t time;

		tm.tm_isdst = summer;
		time = mktime(&tm);
		if (!same_clock(&tm, wanted))
			continue;
		if (found && time != *when)
			return "it is ambiguous, since the clocks go back then: add Z or an offset";
		found = true;
		*when = time;
	}
	return found ? NULL : "the clocks skip that time: add a time with Z or an offset";
}

static const char *apply_zone(const char *text, int64_t *when)
{
	int sign = *text == '-' ? -1 : 1;
	long hours, minutes = 0;

	if (!strcmp(text, "Z"))
		return NULL;
	if (!take(&text, "+-"))
		return ADVICE;
	hours = take_digits(&text, 2, 2);
	if (take(&text, ":") || *text)
		minutes = take_digits(&text, 2, 2);
	if (*text || hours < 0 || hours > 23 || minutes < 0 || minutes > 59)
		return "write the offset as Z or +HH:MM";
	*when -= sign * (hours * HOUR + minutes * 60);
	return NULL;
}

static int take_field(const char **text, const char *separator)
{
	return take(text, separator) ? (int)take_digits(text, 2, 2) : -1;
}

static const char *parse_date(const char *text, int64_t *when)
{
	struct tm tm = { 0 }, normal;

	tm.tm_year = (int)take_digits(&text, 4, 4) - 1900;
	tm.tm_mon = take_field(&text, "-") - 1;
	tm.tm_mday = take_field(&text, "-");
	if (tm.tm_mon < -1 || tm.tm_mday < 0)
		return "it is ambiguous: " ADVICE;
	if (*text) {
		tm.tm_hour = take_field(&text, "T ");
		tm.tm_min = take_field(&text, ":");
		if (*text == ':')
			tm.tm_sec = take_field(&text, ":");
		if (tm.tm_hour < 0 || tm.tm_min < 0 || tm.tm_sec < 0)
			return "write a time as YYYY-MM-DDTHH:MM:SS";
	}
	normal = tm;
	*when = timegm(&normal);
	if (!same_clock(&normal, &tm))
		return "the calendar has no such date or time";
	return *text ? apply_zone(text, when) : from_local_time(&tm, when);
}

const char *when_parse(const char *text, uint64_t now, uint64_t *when)
{
	int64_t time = (int64_t)now;
	const char *error;

	if (!strcmp(text, "never")) {
		*when = NEVER;
		return NULL;
	}
	if (*text == 'P')
		error = parse_iso_duration(text + 1, &time);
	else if (strspn(text, "0123456789") == 4 && text[4] == '-')
		error = parse_date(text, &time);
	else
		error = parse_duration(text, &time);
	if (error)
		return error;
	if (time < 0 || time > (int64_t)TIME_MAX)
		return RANGE;
	*when = time;
	return NULL;
}

static char *put_digits(char *out, int value, int count, char after)
{
	for (int i = count; i--; value /= 10)
		out[i] = (char)('0' + value % 10);
	out[count] = after;
	return out + count + 1;
}

/* Without strftime(), which would take most of the time of a long listing */
char *when_format(uint64_t when, char buf[WHEN_TEXT])
{
	time_t time = (time_t)when;
	char *out = buf;
	struct tm tm;

	if (when > TIME_MAX || !gmtime_r(&time, &tm))
		return memcpy(buf, "never", sizeof("never"));
	out = put_digits(out, tm.tm_year + 1900, 4, '-');
	out = put_digits(out, tm.tm_mon + 1, 2, '-');
	out = put_digits(out, tm.tm_mday, 2, 'T');
	out = put_digits(out, tm.tm_hour, 2, ':');
	out = put_digits(out, tm.tm_min, 2, ':');
	out = put_digits(out, tm.tm_sec, 2, 'Z');
	*out = '\0';
	return buf;
}
