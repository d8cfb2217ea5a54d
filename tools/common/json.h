/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The report of a run with --json: one object on one line, in ASCII. Each call
 * writes its part at once, so a report of any length needs no memory. That is
 * why this is not json-c, which builds the whole tree first.
 *
 * The first member opens the report, and output_finish() closes all that is
 * still open. key is NULL for an item of an array. Only one thread may write.
 */
#ifndef COMMON_JSON_H
#define COMMON_JSON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/*
 * Where the report goes. NULL means that there is none, and the writers below
 * then do nothing. cli_main() chooses standard output for --json. A command
 * that puts data there chooses again, before it writes the first member.
 */
void json_set_output(FILE *out);
bool json_wanted(void);

void json_open_object(const char *key);
void json_open_array(const char *key);
void json_close(void);

void json_null(const char *key);
void json_bool(const char *key, bool value);
void json_int(const char *key, int64_t value);
void json_uint(const char *key, uint64_t value);
void json_double(const char *key, double value, int decimals);

/* The value if it is known, and null otherwise */
void json_uint_if(const char *key, bool known, uint64_t value);
void json_bool_if(const char *key, bool known, bool value);

/* Text: UTF-8 as it is, anything else as json_bytes() gives it. NULL is null. */
void json_string(const char *key, const char *text);

/*
 * A name that a script must get back exactly. If it is not UTF-8, the member
 * KEY_hex follows with its bytes, since the escaped form could be another name.
 */
void json_name(const char *key, const char *name);

/* Bytes as escape_print() shows them, and as hex digits */
void json_bytes(const char *key, const void *bytes, size_t length);
void json_hex(const char *key, const void *bytes, size_t length);

/* For output_finish(): close all but the report; close that too, and end the line. */
void json_close_members(void);
void json_finish(void);

#endif
