// SPDX-License-Identifier: GPL-2.0
#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "escape.h"
#include "json.h"
#include "util.h"

#define MAX_DEPTH	16

static FILE *out;
static char closers[MAX_DEPTH];	/* the bracket that ends each open level */
static unsigned int depth;
static bool level_has_items;

void json_set_output(FILE *stream)
{
	out = stream;
	depth = 0;
}

bool json_wanted(void)
{
	return out;
}

static void put_escape(uint32_t code)
{
	static const char plain[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
	const char *found = code && code < 0x80 ? strchr(plain, (int)code) : NULL;

	if (found)
		fprintf(out, "\\%c", letters[found - plain]);
	else if (code > 0xffff)
		fprintf(out, "\\u%04x\\u%04x", 0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff));
	else
		fprintf(out, "\\u%04x", code);
}

static void put_string(const char *text)
{
	size_t left = strlen(text);

	putc_unlocked('"', out);
	while (left) {
		uint32_t code = (uint8_t)*text;
		size_t length = code < 0x80 ? 1 : utf8_decode(text, left, &code);

		if (!length) {
			fprintf(out, "\\\\x%02x", (uint8_t)*text);
			length = 1;
		} else if (code < ' ' || code > '~' || code == '"' || code == '\\') {
			put_escape(code);
		} else {
			putc_unlocked((int)code, out);
		}
		text += length;
		left -= length;
	}
	putc_unlocked('"', out);
}

static void open_level(char opener, char closer)
{
	assert(depth < MAX_DEPTH);
	putc_unlocked(opener, out);
	closers[depth++] = closer;
	level_has_items = false;
}

/* Writes all that comes before a value. Returns false if there is no report. */
static bool start_value(const char *key)
{
	if (!out)
		return false;
	if (!depth)
		open_level('{', '}');
	assert(!key == (closers[depth - 1] == ']'));
	fputs_unlocked(level_has_items ? ", " : " ", out);
	level_has_items = true;
	if (key) {
		put_string(key);
		fputs_unlocked(": ", out);
	}
	return true;
}

void json_open_object(const char *key)
{
	if (start_value(key))
		open_level('{', '}');
}

void json_open_array(const char *key)
{
	if (start_value(key))
		open_level('[', ']');
}

static void close_level(void)
{
	putc_unlocked(' ', out);
	putc_unlocked(closers[--depth], out);
	level_has_items = true;
}

void json_close(void)
{
	if (!out)
		return;
	assert(depth > 1);
	close_level();
}

void json_close_members(void)
{
	while (depth > 1)
		close_level();
}

void json_finish(void)
{
	if (!out)
		return;
	if (!depth)
		open_level('{', '}');
	while (depth)
		close_level();
	putc_unlocked('\n', out);
	out = NULL;
}

void json_null(const char *key)
{
	if (start_value(key))
		fputs_unlocked("null", out);
}

void json_bool(const char *key, bool value)
{
	if (start_value(key))
		fputs_unlocked(value ? "true" : "false", out);
}

void json_int(const char *key, int64_t value)
{
	if (start_value(key))
		fprintf(out, "%" PRId64, value);
}

void json_uint(const char *key, uint64_t value)
{
	if (start_value(key))
		fprintf(out, "%" PRIu64, value);
}

void json_double(const char *key, double value, int decimals)
{
	if (!isfinite(value))
		json_null(key);
	else if (start_value(key))
		fprintf(out, "%.*f", decimals, value);
}

void json_uint_if(const char *key, bool known, uint64_t value)
{
	if (known)
		json_uint(key, value);
	else
		json_null(key);
}

void json_bool_if(const char *key, bool known, bool value)
{
	if (known)
		json_bool(key, value);
	else
		json_null(key);
}

void json_string(const char *key, const char *text)
{
	if (!text)
		json_null(key);
	else if (!utf8_valid(text, strlen(text)))
		json_bytes(key, text, strlen(text));
	else if (start_value(key))
		put_string(text);
}

void json_name(const char *key, const char *name)
{
	char *hex_key;

	json_string(key, name);
	if (!key || !name || utf8_valid(name, strlen(name)))
		return;
	hex_key = xasprintf("%s_hex", key);
	json_hex(hex_key, name, strlen(name));
	free(hex_key);
}

void json_bytes(const char *key, const void *bytes, size_t length)
{
	char *text = xcheck(escape_dup(bytes, length));

	if (start_value(key))
		put_string(text);
	free(text);
}

void json_hex(const char *key, const void *bytes, size_t length)
{
	if (!start_value(key))
		return;
	putc_unlocked('"', out);
	hex_print(out, bytes, length);
	putc_unlocked('"', out);
}
