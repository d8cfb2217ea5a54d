/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The real engine on full-size tapes of the mock, in modelled drive time. Each row
 * is three fields between tabs: the tape, what was measured, and the figure.
 */
#ifndef ALPSTORE_BENCH_H
#define ALPSTORE_BENCH_H

#include "alpstore/store/tests/harness.h"

/* The sizes of large files are multiples of this, and no byte of them exists. */
#define BLOCK		KIB(256)
#define NAME_TEXT	32

extern const struct kind full_alps, full_ten, full_four;

void new_full_tape(const struct kind *kind);
__printf(3, 4) void row(const struct kind *kind, const char *what, const char *format, ...);

/* The drive's time so far, and the time that so many bytes take to stream, in seconds */
double drive_seconds(void);
double streaming_seconds(uint64_t bytes);

/* Reads the live files that match a pattern, in one command. */
void extract(const char *pattern);

/* The items and their names are one allocation. */
struct item *new_items(size_t count);
void name_item(struct item *item, const char *prefix, uint64_t number);

void bench_jobs(void);
void bench_crowd(void);
void bench_large(void);
void bench_nightly(void);
void bench_random(void);
void bench_backup(void);
void bench_mixed(void);

#endif
