/* SPDX-License-Identifier: GPL-2.0 */
/* Bytes from a tape, a drive or a user, made safe to show. */
#ifndef COMMON_ESCAPE_H
#define COMMON_ESCAPE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/*
 * Printable UTF-8 stays as it is. A backslash is doubled, and each byte of a
 * control character, a direction override or invalid UTF-8 becomes \xNN, so
 * `printf %b` gives the bytes back.
 */
void escape_print(FILE *out, const void *bytes, size_t length);

/* The same as a string to free(), or NULL if memory ran out. */
char *escape_dup(const void *bytes, size_t length);

/* The same, with XML's entities on top. */
void escape_xml(FILE *out, const void *bytes, size_t length);

/* Reads one character from left bytes, at least 1. Returns its length, or 0 if it is malformed. */
size_t utf8_decode(const void *bytes, size_t left, uint32_t *code);

/* Whether the bytes are well-formed UTF-8, control characters included. */
bool utf8_valid(const void *bytes, size_t length);

#endif
