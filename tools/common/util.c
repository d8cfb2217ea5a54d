// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "output.h"
#include "util.h"

void *xcheck(void *allocation)
{
	if (!allocation)
		die("no-memory", "out of memory");
	return allocation;
}

void *xmalloc(size_t size)
{
	return xcheck(malloc(size ? size : 1));
}

void *xcalloc(size_t count, size_t size)
{
	return count && size ? xcheck(calloc(count, size)) : xmalloc(0);
}

void *xreallocarray(void *array, size_t count, size_t size)
{
	/* With a size of 0, realloc() would free the array. */
	return xcheck(reallocarray(array, count ? count : 1, size ? size : 1));
}

void *xalloc_pages(size_t size)
{
	void *pages;

	if (posix_memalign(&pages, sysconf(_SC_PAGESIZE), size ? size : 1))
		pages = NULL;
	return xcheck(pages);
}

char *xstrdup(const char *text)
{
	return xcheck(strdup(text));
}

char *xasprintf(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	return xcheck(text);
}

void *xgrow(void *array, size_t count, size_t size)
{
	/* The room is always the next power of two. */
	if (count & (count - 1))
		return array;
	return xreallocarray(array, 2 * count, size);
}

char *hex_format(char *text, const void *bytes, size_t length)
{
	static const char digits[] = "0123456789abcdef";
	const uint8_t *byte = bytes;

	for (size_t i = 0; i < length; i++) {
		text[2 * i] = digits[byte[i] >> 4];
		text[2 * i + 1] = digits[byte[i] & 0xf];
	}
	text[2 * length] = '\0';
	return text;
}

void hex_print(FILE *out, const void *bytes, size_t length)
{
	const uint8_t *byte = bytes;
	char pair[3];

	for (size_t i = 0; i < length; i++)
		fputs(hex_format(pair, byte + i, 1), out);
}
