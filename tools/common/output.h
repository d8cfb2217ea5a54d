/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Standard output, standard error, and the one way to fail: complain where the
 * cause is known, and return. If the run then ends in failure, its JSON report
 * gets "error": { "reason", "message" } from the first complaint.
 */
#ifndef COMMON_OUTPUT_H
#define COMMON_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

#include "util.h"

/* The reason of every failure that the command line causes */
#define REASON_USAGE	"bad-argument"

/* Prints "PROGRAM: message" on standard error, escaped, clear of any progress line. */
__printf(1, 2) void complain(const char *format, ...);

/* The same, with a word for scripts, such as "no-medium". reason must be a constant. */
__printf(2, 3) void complain_as(const char *reason, const char *format, ...);

/* The same, and the report's error gets the drive's sense data as "sense". */
void complain_with_sense(const char *reason, const char *message, const void *sense,
			 size_t length);

/* Prints like complain(), for what is no failure: a warning, or a hint after a complaint. */
__printf(1, 2) void remark(const char *format, ...);

/* Complains, finishes the output, and exits with the program's status for a failure. */
__printf(2, 3) _Noreturn void die(const char *reason, const char *format, ...);
void output_set_failure_status(int status);

/*
 * Call first, before anything is opened. If a standard descriptor is closed, a
 * tape would take its number and be overwritten by our messages.
 */
void output_init(void);

/*
 * Call last; it ends the JSON report. failure is NULL after a success, and else
 * the reason to give if the complaint had none. Returns as output_close() does.
 */
int output_finish(const char *failure);

/* Returns 0, or complains and returns -1 if any output was lost. */
int output_close(void);

/* Whether out is a terminal that takes colour, and NO_COLOR does not forbid it. */
bool output_colour(FILE *out);

#endif
