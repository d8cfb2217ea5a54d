/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Building JSON reports with json-c. Each adder appends to an array if key is
 * NULL, and sets a member of an object otherwise. If memory runs out they end
 * the program, since a report with a part missing would mislead.
 */
#ifndef COMMON_JSONOUT_H
#define COMMON_JSONOUT_H

#include <json-c/json.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct json_object *jo_new(void);
struct json_object *jo_object(struct json_object *parent, const char *key);
struct json_object *jo_array(struct json_object *parent, const char *key);

void jo_null(struct json_object *parent, const char *key);
void jo_bool(struct json_object *parent, const char *key, bool value);
void jo_int(struct json_object *parent, const char *key, int64_t value);
void jo_uint(struct json_object *parent, const char *key, uint64_t value);

/* Text: UTF-8 as it is, anything else as jo_bytes() gives it; NULL is null. */
void jo_string(struct json_object *parent, const char *key, const char *text);

/* Bytes as escape_print() shows them, and as hex digits */
void jo_bytes(struct json_object *parent, const char *key, const void *bytes, size_t length);
void jo_hex(struct json_object *parent, const char *key, const void *bytes, size_t length);

/*
 * For an array too long to hold: prints and frees one item. The array becomes
 * the first member of the report that jo_print() prints next.
 */
void jo_print_item(const char *key, struct json_object *item);

/* Prints any value in ASCII, with no newline, and frees it. */
void jo_write(struct json_object *value);

/* Prints the report on one line of standard output, in ASCII, and frees it. */
void jo_print(struct json_object *report);

#endif
