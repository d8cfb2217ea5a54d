/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Dates and durations, in every spelling that has one meaning. getdate(3) and
 * strptime(3) guess where a spelling has two, and a wrong guess removes files.
 */
#ifndef ALPSTORE_WHEN_H
#define ALPSTORE_WHEN_H

#include <stdint.h>

#define WHEN_TEXT	sizeof("2030-01-31T23:59:59Z")

/* Reads a date, a duration from now, or "never". Returns NULL, or why not. */
const char *when_parse(const char *text, uint64_t now, uint64_t *when);

/* Writes a time in UTC, or "never", to buf, and returns buf. */
char *when_format(uint64_t when, char buf[WHEN_TEXT]);

#endif
