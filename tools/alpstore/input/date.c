// SPDX-License-Identifier: GPL-2.0
/* Dates and times of day. The text is read into pieces, which must then fit in just one way. */
#include <strings.h>
#include <time.h>

#include "alpstore/util.h"
#include "when-forms.h"

#define NO_SUCH_DATE	"the calendar has no such date or time"
#define CLOCK_ADVICE	"write a time as YYYY-MM-DDTHH:MM:SS"
#define OFFSET_ADVICE	"write the offset as Z or +HH:MM"

struct number {
	int value;
	int digits;
};

/**
 * struct pieces - what the text holds
 * @number: the numbers of the date, in their order
 * @numbers: how many
 * @month: from 1, if it is named
 * @weekday: from 1 for Monday, if it is named
 * @by_week: the date is as in 2030-W05-4
 * @has_clock: @seconds was given
 * @seconds: since the start of the day
 * @round_up: a part of a second follows
 * @has_offset: @offset was given
 * @offset: seconds east of UTC
 * @zone: a word that can only be the name of a time zone
 */
struct pieces {
	struct number number[3];
	int numbers;
	int month;
	int weekday;
	bool by_week;
	bool has_clock;
	long seconds;
	bool round_up;
	bool has_offset;
	long offset;
	char zone[8];
};

static const char * const months[] = {
	"january", "february", "march", "april", "may", "june", "july", "august", "september",
	"october", "november", "december", NULL
};

static const char * const weekdays[] = {
	"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", NULL
};

/* Takes a name, or at least its first three letters. Gives its place from 1, or 0. */
static int take_name(const char **text, const char * const *names)
{
	size_t length = strspn(*text, LETTERS);

	for (int i = 0; length >= 3 && names[i]; i++) {
		if (!strncmp(*text, names[i], length)) {
			*text += length;
			return i + 1;
		}
	}
	return 0;
}

/* Gives the hours that am or pm adds, or -1 if neither follows. */
static int take_half_day(const char **text)
{
	const char *at = *text + strspn(*text, " ");
	bool morning = take_word(&at, "am") || take_word(&at, "a.m.");

	if (!morning && !take_word(&at, "pm") && !take_word(&at, "p.m."))
		return -1;
	*text = at;
	return morning ? 0 : 12;
}

static bool starts_clock(const char *text)
{
	size_t digits = strspn(text, DIGITS);

	text += digits;
	return digits && (*text == ':' || take_half_day(&text) >= 0);
}

static const char *take_clock(const char **text, struct pieces *pieces)
{
	size_t digits = strspn(*text, DIGITS);
	bool compact = digits == 4 || digits == 6;
	long hour = take_digits(text, 1, 2), minute = 0, second = 0;
	int half_day;

	if (compact || take(text, ":"))
		minute = take_digits(text, 2, 2);
	if (digits == 6 || take(text, ":")) {
		second = take_digits(text, 2, 2);
		if (take(text, ".,")) {
			pieces->round_up = strspn(*text, "0") < strspn(*text, DIGITS);
			*text += strspn(*text, DIGITS);
		}
	}
	if (pieces->has_clock || hour < 0 || minute < 0 || second < 0 ||
	    isdigit((unsigned char)**text) || **text == '.')
		return CLOCK_ADVICE;

	half_day = take_half_day(text);
	if (half_day >= 0 && (hour < 1 || hour > 12))
		return NO_SUCH_DATE;
	if (half_day >= 0)
		hour = hour % 12 + half_day;
	pieces->has_clock = true;
	pieces->seconds = hour * HOUR + minute * 60 + second;
	return minute > 59 || second > 60 || pieces->seconds > DAY ? NO_SUCH_DATE : NULL;
}

static const char *take_offset(const char **text, struct pieces *pieces)
{
	int sign = *(*text)++ == '-' ? -1 : 1;
	size_t digits = strspn(*text, DIGITS);
	long hours = take_digits(text, 1, 2), minutes = 0;

	if (digits == 4 || take(text, ":"))
		minutes = take_digits(text, 2, 2);
	if (pieces->offset || isdigit((unsigned char)**text) || hours < 0 || hours > 23 ||
	    minutes < 0 || minutes > 59)
		return OFFSET_ADVICE;
	pieces->has_offset = true;
	pieces->offset = sign * (hours * HOUR + minutes * 60);
	return NULL;
}

static const char *take_number(const char **text, struct pieces *pieces)
{
	size_t digits = strspn(*text, DIGITS);
	struct number *number;

	if (pieces->numbers == ARRAY_SIZE(pieces->number) || digits > 8)
		return WHEN_AMBIGUOUS;
	number = &pieces->number[pieces->numbers++];
	number->digits = (int)digits;
	number->value = (int)take_digits(text, 1, 8);
	if (!take_word(text, "st") && !take_word(text, "nd") && !take_word(text, "rd"))
		take_word(text, "th");
	return NULL;
}

static const char *take_letters(const char **text, struct pieces *pieces)
{
	size_t length = strspn(*text, LETTERS);
	const char *start = *text;

	if (take_word(text, "t"))
		return take_clock(text, pieces);
	if (take_word(text, "at") || take_word(text, "of"))
		return NULL;
	if (pieces->numbers == 1 && take_word(text, "w")) {
		pieces->by_week = true;
		return NULL;
	}
	if (take_word(text, "z") || take_word(text, "utc") || take_word(text, "gmt")) {
		pieces->has_offset = true;
		if (**text == '+' || **text == '-')
			return take_offset(text, pieces);
		return pieces->offset ? OFFSET_ADVICE : NULL;
	}
	if (!pieces->month)
		pieces->month = take_name(text, months);
	if (*text == start && !pieces->weekday)
		pieces->weekday = take_name(text, weekdays);
	if (*text != start)
		return NULL;

	if (!pieces->has_clock || *pieces->zone || length < 3 || length > 5)
		return WHEN_ADVICE;
	memcpy(pieces->zone, *text, length);
	*text += length;
	return NULL;
}

static const char *read_pieces(const char *text, struct pieces *pieces)
{
	const char *error = NULL;

	if (!isalnum((unsigned char)*text))
		return WHEN_ADVICE;
	while (*text && !error) {
		if (*text == '+' || (*text == '-' && pieces->has_clock))
			error = take_offset(&text, pieces);
		else if (starts_clock(text))
			error = take_clock(&text, pieces);
		else if (isdigit((unsigned char)*text))
			error = take_number(&text, pieces);
		else if (islower((unsigned char)*text))
			error = take_letters(&text, pieces);
		else if (!take(&text, " ,-/._"))
			error = WHEN_ADVICE;
	}
	return error;
}

static const char *set_day(struct tm *day, int year, int month, int day_of_month)
{
	*day = (struct tm){ .tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day_of_month };
	timegm(day);
	return day->tm_mon == month - 1 && day->tm_mday == day_of_month ? NULL : NO_SUCH_DATE;
}

static const char *set_day_of_year(struct tm *day, int year, int number)
{
	set_day(day, year, 1, number);
	return day->tm_year == year - 1900 ? NULL : NO_SUCH_DATE;
}

/* Week 1 holds 4 January, and a week belongs to the year of its Thursday. */
static const char *set_day_of_week(struct tm *day, int year, int week, int weekday)
{
	int monday;

	set_day(day, year, 1, 4);
	monday = 4 - (day->tm_wday + 6) % 7 + 7 * (week - 1);
	if (weekday < 1 || weekday > 7 || set_day_of_year(day, year, monday + 3))
		return NO_SUCH_DATE;
	set_day(day, year, 1, monday + weekday - 1);
	return NULL;
}

static const char *find_day_with_year_last(const struct number *n, struct tm *day)
{
	if (n[0].value > 12 || n[0].value == n[1].value)
		return set_day(day, n[2].value, n[1].value, n[0].value);
	if (n[1].value > 12)
		return set_day(day, n[2].value, n[0].value, n[1].value);
	return WHEN_AMBIGUOUS;
}

static const char *find_day(const struct pieces *pieces, struct tm *day)
{
	const struct number *n = pieces->number;
	int shape = 0;

	/* The digits of each number, where 1 counts as 2: 422 for 2030-1-31 */
	for (int i = 0; i < pieces->numbers; i++)
		shape = shape * 10 + (n[i].digits == 1 ? 2 : n[i].digits);

	if (pieces->month && shape == 42)
		return set_day(day, n[0].value, pieces->month, n[1].value);
	if (pieces->month && shape == 24)
		return set_day(day, n[1].value, pieces->month, n[0].value);
	if (pieces->by_week && shape == 422)
		return set_day_of_week(day, n[0].value, n[1].value, n[2].value);
	if (pieces->by_week && shape == 43)
		return set_day_of_week(day, n[0].value, n[1].value / 10, n[1].value % 10);
	if (pieces->month || pieces->by_week)
		return WHEN_AMBIGUOUS;

	switch (shape) {
	case 422:
		return set_day(day, n[0].value, n[1].value, n[2].value);
	case 224:
		return find_day_with_year_last(n, day);
	case 43:
		return set_day_of_year(day, n[0].value, n[1].value);
	case 8:
		return set_day(day, n->value / 10000, n->value / 100 % 100, n->value % 100);
	default:
		return WHEN_AMBIGUOUS;
	}
}

/*
 * *when holds the clock's reading as if it were UTC. Local time has the offset
 * of the day before or that of the day after, and each may fit or not.
 */
static const char *from_local_time(const struct pieces *pieces, int64_t *when)
{
	int64_t reading = *when;
	bool found = false;

	tzset();
	for (int side = -1; side <= 1; side += 2) {
		time_t near = reading + side * DAY, time;
		struct tm tm;

		if (!localtime_r(&near, &tm))
			return WHEN_RANGE;
		time = reading - tm.tm_gmtoff;
		if (!localtime_r(&time, &tm) || time + tm.tm_gmtoff != reading ||
		    (*pieces->zone && strcasecmp(tm.tm_zone, pieces->zone) != 0))
			continue;
		/* Where the clocks skip midnight or repeat it, a day still has one start. */
		if (found && time != *when && pieces->has_clock)
			return "it is ambiguous, since the clocks go back then: add Z or an offset";
		if (!found)
			*when = time;
		found = true;
	}
	if (found)
		return NULL;
	if (*pieces->zone)
		return "a zone's name is ambiguous unless it is the local one: " OFFSET_ADVICE;
	if (pieces->has_clock)
		return "the clocks skip that time: add a time with Z or an offset";
	*when = reading + HOUR;
	return from_local_time(&(struct pieces){ .has_clock = true }, when);
}

const char *date_parse(const char *text, int64_t *when)
{
	struct pieces pieces = { 0 };
	const char *error;
	struct tm day;

	error = read_pieces(text, &pieces);
	if (error)
		return error;
	error = find_day(&pieces, &day);
	if (error)
		return error;
	if (pieces.weekday && pieces.weekday % 7 != day.tm_wday)
		return "that date is another day of the week";

	*when = timegm(&day) + pieces.seconds - pieces.offset;
	if (!pieces.has_offset)
		error = from_local_time(&pieces, when);
	*when += pieces.round_up;
	return error;
}
