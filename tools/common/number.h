/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Strict parsing of numbers. Each parser takes the whole string or nothing, and
 * returns 0, -EINVAL if it is malformed, or -ERANGE if it is out of bounds.
 */
#ifndef COMMON_NUMBER_H
#define COMMON_NUMBER_H

#include <stddef.h>
#include <stdint.h>

#define SIZE_TEXT	16

/* Decimal, whatever its leading zeros, or hexadecimal behind 0x. No sign. */
int parse_number(const char *text, uint64_t max, uint64_t *value);

/* A number with an optional unit: K or KiB is 1024, kB is 1000, and so on to P. */
int parse_size(const char *text, uint64_t max, uint64_t *value);

/* As mt reads a count: a sign, C's bases (010 is 8), and k, M or G for 1024^n. */
int parse_count(const char *text, int64_t min, int64_t max, int64_t *value);

/* Pairs of hex digits, with blanks, commas, colons or 0x between the pairs. */
int parse_hex(const char *text, uint8_t *bytes, size_t room, size_t *length);

/* Writes "512 B" or "1.5 MiB" to buf, and returns buf. */
char *format_size(uint64_t bytes, char buf[SIZE_TEXT]);

#endif
