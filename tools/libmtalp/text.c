// SPDX-License-Identifier: GPL-2.0
/*
 * A text file as editors and spreadsheets save it. iconv() loads its converters
 * at run time, which a static program cannot rely on, and a list needs little.
 */
#include <stdlib.h>
#include <string.h>

#include "internal.h"

#define BYTE_ORDER_MARK	"\xef\xbb\xbf"
#define DOS_END_OF_FILE	"\x1a"
#define REPLACEMENT	0xfffd
#define MAX_UTF8	3	/* the bytes of a character up to U+FFFF */

struct encoding {
	const char *mark;
	size_t width;		/* of the mark, and of each code unit */
	bool big_endian;
};

/* The encoding that a byte-order mark declares, or NULL for UTF-8 */
static const struct encoding *wide_encoding(const uint8_t *data, size_t length)
{
	static const struct encoding encodings[] = {
		{ "\xff\xfe\0\0", 4, false }, { "\0\0\xfe\xff", 4, true },
		{ "\xff\xfe", 2, false }, { "\xfe\xff", 2, true },
	};

	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++)
		if (length >= encodings[i].width &&
		    !memcmp(data, encodings[i].mark, encodings[i].width))
			return &encodings[i];
	return NULL;
}

static uint32_t code_unit(const uint8_t *data, const struct encoding *encoding)
{
	uint32_t unit = 0;

	for (size_t i = 0; i < encoding->width; i++)
		unit = unit << 8 | data[encoding->big_endian ? i : encoding->width - 1 - i];
	return unit;
}

/* Characters past U+FFFF can only be in a comment or a mistake, so they are replaced. */
static size_t put_utf8(char *out, uint32_t unit)
{
	if (unit > 0xffff || (unit >= 0xd800 && unit <= 0xdfff))
		unit = REPLACEMENT;
	if (unit < 0x80) {
		out[0] = (char)unit;
		return 1;
	}
	if (unit < 0x800) {
		out[0] = (char)(0xc0 | unit >> 6);
		out[1] = (char)(0x80 | (unit & 0x3f));
		return 2;
	}
	out[0] = (char)(0xe0 | unit >> 12);
	out[1] = (char)(0x80 | (unit >> 6 & 0x3f));
	out[2] = (char)(0x80 | (unit & 0x3f));
	return 3;
}

/* Drops byte-order marks and DOS's end-of-file mark, and ends each line with LF. */
static void normalise(char *text)
{
	char *out = text;

	for (const char *in = text; *in; in++) {
		bool starts_line = out == text || out[-1] == '\n';

		if (starts_line && !strncmp(in, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
			in += strlen(BYTE_ORDER_MARK) - 1;
		else if (*in == '\r' && in[1] != '\n')
			*out++ = '\n';
		else if (*in != '\r' && strcmp(in, DOS_END_OF_FILE) != 0)
			*out++ = *in;
	}
	*out = '\0';
}

char *mtalp__decode_text(const uint8_t *data, size_t length)
{
	const struct encoding *wide = wide_encoding(data, length);
	char *text = calloc(length + 1, wide ? MAX_UTF8 : 1);
	size_t used = 0;

	if (!text) {
		mtalp__fail(NULL, ENOMEM, MT_ALP_NO_MEMORY, MTALP_DETAIL_NONE, "out of memory");
		return NULL;
	}
	if (wide) {
		for (size_t at = 0; at + wide->width <= length; at += wide->width)
			used += put_utf8(text + used, code_unit(data + at, wide));
	} else if (length) {
		memcpy(text, data, length);
		used = length;
	}
	if (strlen(text) != used || (wide && length % wide->width)) {
		free(text);
		mtalp__bad_list("the list is not text, or is UTF-16 without a byte-order mark");
		return NULL;
	}
	normalise(text);
	return text;
}
