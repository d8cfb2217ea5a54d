// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "escape.h"
#include "jsonout.h"
#include "output.h"

static void need(bool allocated)
{
	if (allocated)
		return;
	complain("out of memory");
	exit(2);
}

static void attach(struct json_object *parent, const char *key, struct json_object *value)
{
	need(!(key ? json_object_object_add(parent, key, value) :
		     json_object_array_add(parent, value)));
}

static struct json_object *add(struct json_object *parent, const char *key,
			       struct json_object *value)
{
	need(value);
	attach(parent, key, value);
	return value;
}

struct json_object *jo_new(void)
{
	struct json_object *report = json_object_new_object();

	need(report);
	return report;
}

struct json_object *jo_object(struct json_object *parent, const char *key)
{
	return add(parent, key, json_object_new_object());
}

struct json_object *jo_array(struct json_object *parent, const char *key)
{
	return add(parent, key, json_object_new_array());
}

void jo_null(struct json_object *parent, const char *key)
{
	attach(parent, key, NULL);
}

void jo_bool(struct json_object *parent, const char *key, bool value)
{
	add(parent, key, json_object_new_boolean(value));
}

void jo_int(struct json_object *parent, const char *key, int64_t value)
{
	add(parent, key, json_object_new_int64(value));
}

void jo_uint(struct json_object *parent, const char *key, uint64_t value)
{
	add(parent, key, json_object_new_uint64(value));
}

void jo_string(struct json_object *parent, const char *key, const char *text)
{
	if (!text)
		jo_null(parent, key);
	else if (utf8_valid(text, strlen(text)))
		add(parent, key, json_object_new_string(text));
	else
		jo_bytes(parent, key, text, strlen(text));
}

void jo_bytes(struct json_object *parent, const char *key, const void *bytes, size_t length)
{
	char *text = escape_dup(bytes, length);

	need(text);
	add(parent, key, json_object_new_string(text));
	free(text);
}

void jo_hex(struct json_object *parent, const char *key, const void *bytes, size_t length)
{
	char *text = calloc(length + 1, 2);

	need(text);
	for (size_t i = 0; i < length; i++)
		snprintf(text + 2 * i, 3, "%02x", ((const uint8_t *)bytes)[i]);
	add(parent, key, json_object_new_string(text));
	free(text);
}

/* Prints one character of well-formed UTF-8 as \uXXXX, and returns the next. */
static const uint8_t *print_unicode(const uint8_t *p)
{
	int more = *p >= 0xf0 ? 3 : *p >= 0xe0 ? 2 : *p >= 0xc0;
	uint32_t code = *p++ & 0x7fU >> more;

	while (more--)
		code = code << 6 | (*p++ & 0x3f);
	if (code > 0xffff)
		printf("\\u%04x\\u%04x", 0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff));
	else
		printf("\\u%04x", code);
	return p;
}

/* Prints and frees a value, leaving out its first skip characters. */
static void print_value(struct json_object *value, size_t skip)
{
	int flags = JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE;
	const uint8_t *p = (const uint8_t *)json_object_to_json_string_ext(value, flags);

	/* json-c leaves DEL, the C1 controls and direction overrides raw. */
	need(p);
	for (p += skip; *p;) {
		if (*p < 0x7f)
			putchar_unlocked(*p++);
		else
			p = print_unicode(p);
	}
	json_object_put(value);
}

void jo_write(struct json_object *value)
{
	print_value(value, 0);
}

static bool array_open;

void jo_print_item(const char *key, struct json_object *item)
{
	if (array_open)
		fputs(", ", stdout);
	else
		printf("{ \"%s\": [ ", key);
	array_open = true;
	jo_write(item);
}

void jo_print(struct json_object *report)
{
	if (array_open)
		fputs(json_object_object_length(report) ? " ]," : " ]", stdout);
	print_value(report, array_open ? strlen("{") : 0);
	putchar('\n');
	array_open = false;
}
