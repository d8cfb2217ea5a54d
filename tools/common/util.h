/* SPDX-License-Identifier: GPL-2.0 */
/* Small helpers that every tool and test may use. */
#ifndef COMMON_UTIL_H
#define COMMON_UTIL_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#endif

#ifndef __printf
#define __printf(string, first) __attribute__((__format__(__printf__, string, first)))
#endif

/* If memory runs out, these report it and end the program. None returns NULL. */
void *xmalloc(size_t size);
void *xcalloc(size_t count, size_t size);
void *xreallocarray(void *array, size_t count, size_t size);
void *xalloc_pages(size_t size);
char *xstrdup(const char *text);
__printf(1, 2) char *xasprintf(const char *format, ...);

/* The same for what another function has allocated */
void *xcheck(void *allocation);

/* Makes room for one more after count, in an array that only this function has allocated. */
void *xgrow(void *array, size_t count, size_t size);

/* Two lower-case digits for each byte. parse_hex() in number.h reads them. */
void hex_print(FILE *out, const void *bytes, size_t length);

/* The same into text, which has room for 2 * length + 1. Returns text. */
char *hex_format(char *text, const void *bytes, size_t length);

#endif
