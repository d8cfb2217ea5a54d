// SPDX-License-Identifier: GPL-2.0
#include <stdint.h>
#include <stdlib.h>

#include "escape.h"
#include "util.h"

/* mbrtowc() would depend on the locale. */
size_t utf8_decode(const void *bytes, size_t left, uint32_t *code)
{
	static const uint32_t lowest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const uint8_t *p = bytes;
	size_t length = *p >= 0xf0 ? 4 : *p >= 0xe0 ? 3 : 2;

	*code = *p;
	if (*p < 0x80)
		return 1;
	if (*p < 0xc0 || *p > 0xf4 || length > left)
		return 0;
	*code &= 0x7fU >> length;
	for (size_t i = 1; i < length; i++) {
		if ((p[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (p[i] & 0x3f);
	}
	if (*code < lowest[length] || *code > 0x10ffff ||
	    (*code >= 0xd800 && *code <= 0xdfff))
		return 0;
	return length;
}

static bool printable(uint32_t code)
{
	static const uint32_t hidden[][2] = {
		{ 0x0000, 0x001f }, { 0x007f, 0x009f },	/* controls */
		{ 0x061c, 0x061c }, { 0x200e, 0x200f },	/* direction marks */
		{ 0x2028, 0x202e }, { 0x2066, 0x2069 },	/* separators, overrides */
		{ 0xfeff, 0xfeff }, { 0xfffe, 0xffff },	/* BOM; not legal in XML */
	};

	for (size_t i = 0; i < ARRAY_SIZE(hidden); i++)
		if (code >= hidden[i][0] && code <= hidden[i][1])
			return false;
	return true;
}

static void escape(FILE *out, const uint8_t *p, size_t left, bool xml)
{
	while (left) {
		uint32_t code;
		size_t length = utf8_decode(p, left, &code);

		if (!length || !printable(code)) {
			fprintf(out, "\\x%02x", *p);
			length = 1;
		} else if (code == '\\') {
			fputs("\\\\", out);
		} else if (xml && (code == '<' || code == '>' || code == '&' ||
				   code == '"' || code == '\'')) {
			fprintf(out, "&#%u;", code);
		} else {
			fwrite(p, 1, length, out);
		}
		p += length;
		left -= length;
	}
}

void escape_print(FILE *out, const void *bytes, size_t length)
{
	escape(out, bytes, length, false);
}

void escape_xml(FILE *out, const void *bytes, size_t length)
{
	escape(out, bytes, length, true);
}

char *escape_dup(const void *bytes, size_t length)
{
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	if (!out)
		return NULL;
	escape_print(out, bytes, length);
	if (fclose(out)) {
		free(text);
		return NULL;
	}
	return text;
}

bool utf8_valid(const void *bytes, size_t length)
{
	const uint8_t *p = bytes;
	uint32_t code;

	for (size_t at = 0, n; at < length; at += n) {
		n = utf8_decode(p + at, length - at, &code);
		if (!n)
			return false;
	}
	return true;
}
