// SPDX-License-Identifier: GPL-2.0
/* Durations such as 90d, "1 year and 6 months" and P1Y6M. */
#include <time.h>

#include "alpstore/store/model.h"
#include "alpstore/util.h"
#include "when-forms.h"

#define UNIT_NAMES	6

struct unit {
	const char *names[UNIT_NAMES];
	long seconds;
	int months;
};

enum { SECONDS, MINUTES, HOURS, DAYS, WEEKS, MONTHS, YEARS };

static const struct unit units[] = {
	[SECONDS] = { { "s", "sec", "secs", "second", "seconds" }, .seconds = 1 },
	[MINUTES] = { { "min", "mins", "minute", "minutes" }, .seconds = 60 },
	[HOURS] = { { "h", "hr", "hrs", "hour", "hours" }, .seconds = HOUR },
	[DAYS] = { { "d", "day", "days" }, .seconds = DAY },
	[WEEKS] = { { "w", "wk", "wks", "week", "weeks" }, .seconds = 7 * DAY },
	[MONTHS] = { { "mo", "mos", "mon", "mth", "month", "months" }, .months = 1 },
	[YEARS] = { { "y", "yr", "yrs", "year", "years" }, .months = 12 },
};

struct amount {
	int64_t whole;
	int64_t hundredths;
};

/* Three digits after the mark are left alone: 1,000 and 1.000 may mean a thousand. */
static bool take_amount(const char **text, struct amount *amount)
{
	size_t decimals;

	*amount = (struct amount){ .whole = take_digits(text, 1, 9) };
	if (amount->whole < 0)
		return false;
	if (**text != '.' && **text != ',')
		return true;
	decimals = strspn(*text + 1, DIGITS);
	if (decimals == 1 || decimals == 2) {
		++*text;
		amount->hundredths = take_digits(text, 1, 2) * (decimals == 1 ? 10 : 1);
	}
	return true;
}

static const struct unit *take_unit(const char **text)
{
	for (const struct unit *unit = units; unit < units + ARRAY_SIZE(units); unit++)
		for (size_t i = 0; i < UNIT_NAMES && unit->names[i]; i++)
			if (take_word(text, unit->names[i]))
				return unit;
	return NULL;
}

static const struct unit *take_iso_unit(const char **text, bool in_clock)
{
	if (take(text, "m"))
		return &units[in_clock ? MINUTES : MONTHS];
	if (in_clock && take(text, "h"))
		return &units[HOURS];
	if (in_clock)
		return take(text, "s") ? &units[SECONDS] : NULL;
	if (take(text, "y"))
		return &units[YEARS];
	if (take(text, "w"))
		return &units[WEEKS];
	return take(text, "d") ? &units[DAYS] : NULL;
}

/* A day that the month lacks runs over into the next, so nothing expires early. */
static const char *advance(int64_t *when, const struct unit *unit, const struct amount *amount)
{
	int64_t hundredths = amount->whole * 100 + amount->hundredths;
	time_t time = *when;
	struct tm tm;

	if (unit->months) {
		if (amount->whole > 12 * 10000L || !gmtime_r(&time, &tm))
			return WHEN_RANGE;
		if (hundredths * unit->months % 100)
			return "a part of a month is ambiguous: write it in days";
		tm.tm_mon += (int)(hundredths * unit->months / 100);
		*when = timegm(&tm);
	}
	*when += (hundredths * unit->seconds + 99) / 100;
	return *when > (int64_t)TIME_MAX ? WHEN_RANGE : NULL;
}

static void skip_lead_in(const char **text)
{
	if (take_word(text, "in") || take_word(text, "now"))
		take(text, " ");
	if (take(text, "+"))
		take(text, " ");
}

static const char *parse_words(const char *text, int64_t *when)
{
	const struct unit *unit;
	struct amount amount;
	const char *error;

	skip_lead_in(&text);
	do {
		if (!take_amount(&text, &amount))
			return WHEN_ADVICE;
		take(&text, " ");
		if (take_word(&text, "m"))
			return "m is ambiguous: write min for minutes or mo for months";
		unit = take_unit(&text);
		if (!unit)
			return *text ? WHEN_ADVICE : WHEN_AMBIGUOUS;
		error = advance(when, unit, &amount);
		text += strspn(text, ", ");
		if (take_word(&text, "and") && !take(&text, " "))
			return WHEN_ADVICE;
	} while (!error && *text && strcmp(text, "from now") != 0);
	return error;
}

static const char *parse_iso(const char *text, int64_t *when)
{
	const struct unit *unit;
	bool in_clock = false;
	struct amount amount;
	const char *error;

	do {
		if (!in_clock)
			in_clock = take(&text, "t");
		if (!take_amount(&text, &amount))
			return WHEN_ADVICE;
		unit = take_iso_unit(&text, in_clock);
		if (!unit)
			return WHEN_ADVICE;
		error = advance(when, unit, &amount);
	} while (!error && *text);
	return error;
}

bool is_duration(const char *text)
{
	struct amount amount;

	if (*text == 'p')
		return true;
	skip_lead_in(&text);
	if (!take_amount(&text, &amount))
		return false;
	take(&text, " ");
	/* 2030w054 is a date, by its week. */
	if (amount.whole >= 1970 && *text == 'w' && strspn(text + 1, DIGITS) == 3 &&
	    (!text[4] || text[4] == 't'))
		return false;
	return take_word(&text, "m") || take_unit(&text);
}

const char *duration_parse(const char *text, int64_t *when)
{
	return *text == 'p' ? parse_iso(text + 1, when) : parse_words(text, when);
}
