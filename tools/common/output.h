/* SPDX-License-Identifier: GPL-2.0 */
/* Standard output and standard error. */
#ifndef COMMON_OUTPUT_H
#define COMMON_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

#ifndef __printf
#define __printf(string, first) __attribute__((__format__(__printf__, string, first)))
#endif

/* Prints "PROGRAM: message" on standard error, escaped, clear of any progress line. */
__printf(1, 2) void complain(const char *format, ...);

/*
 * Call first, before anything is opened. If a standard descriptor is closed, a
 * tape would take its number and be overwritten by our messages.
 */
void output_init(void);

/* Call last. Returns 0, or complains and returns -1 if any output was lost. */
int output_close(void);

/* Whether out is a terminal that takes colour, and NO_COLOR does not forbid it. */
bool output_colour(FILE *out);

#endif
