// SPDX-License-Identifier: GPL-2.0
/* --expires, in a zone with summer time. The expected times are from date(1). */
#include <string.h>
#include <time.h>

#include "alpstore/store/util.h"
#include "alpstore/when.h"
#include "alpstore/store/tests/check.h"

#define NOW	1706702400	/* 2024-01-31T12:00:00Z */

static const char * const good[][2] = {
	{ "never", "never" },
	{ "2030-01-31", "2030-01-30T23:00:00Z" },
	{ "2030-07-01", "2030-06-30T22:00:00Z" },
	{ "2028-02-29 08:15", "2028-02-29T07:15:00Z" },
	{ "2030-01-31T23:59:59Z", "2030-01-31T23:59:59Z" },
	{ "2030-01-31T00:00:00+05:30", "2030-01-30T18:30:00Z" },
	{ "2030-01-31T00:00-08", "2030-01-31T08:00:00Z" },
	{ "9999-12-31T23:59:59Z", "9999-12-31T23:59:59Z" },
	{ "0s", "2024-01-31T12:00:00Z" },
	{ "90d", "2024-04-30T12:00:00Z" },
	{ "+1h30min", "2024-01-31T13:30:00Z" },
	{ "2 weeks", "2024-02-14T12:00:00Z" },
	{ "1mo", "2024-03-02T12:00:00Z" },
	{ "7y", "2031-01-31T12:00:00Z" },
	{ "P1Y6M", "2025-07-31T12:00:00Z" },
	{ "P1DT1H1M1S", "2024-02-01T13:01:01Z" },
};

static const char * const bad[][2] = {
	{ "01/02/2030", "ambiguous" },
	{ "01-02-2030", "ambiguous" },
	{ "1.2.30", "ambiguous" },
	{ "30-01-02", "ambiguous" },
	{ "2030-1-2", "ambiguous" },
	{ "2030-01", "ambiguous" },
	{ "20300102", "ambiguous" },
	{ "30", "ambiguous" },
	{ "6m", "ambiguous" },
	{ "6M", "ambiguous" },
	{ "2030-10-27T02:30", "clocks go back" },
	{ "2030-03-31T02:30", "clocks skip" },
	{ "2030-02-29", "no such date" },
	{ "2030-31-01", "no such date" },
	{ "2030-01-01T24:00", "no such date" },
	{ "2030-01-01T10", "HH:MM" },
	{ "2030-01-01T10:00+25", "offset" },
	{ "1969-12-31T23:59:59Z", "1970" },
	{ "8000y", "9999" },
	{ "999999999w", "9999" },
	{ "99999999999999999999d", "YYYY-MM-DD" },
	{ "-1d", "YYYY-MM-DD" },
	{ "1.5d", "YYYY-MM-DD" },
	{ "tomorrow", "YYYY-MM-DD" },
	{ "P", "YYYY-MM-DD" },
	{ "P1H", "YYYY-MM-DD" },
	{ "", "YYYY-MM-DD" },
};

int main(void)
{
	char text[WHEN_TEXT];
	const char *why;
	uint64_t when;

	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", true);
	tzset();
	for (size_t i = 0; i < ARRAY_SIZE(good); i++) {
		puts(good[i][0]);
		CHECK(!when_parse(good[i][0], NOW, &when));
		CHECK(!strcmp(when_format(when, text), good[i][1]));
	}
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		puts(bad[i][0]);
		why = when_parse(bad[i][0], NOW, &when);
		CHECK(why && strstr(why, bad[i][1]));
	}
	return 0;
}
