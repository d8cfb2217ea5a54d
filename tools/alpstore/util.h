/* SPDX-License-Identifier: GPL-2.0 */
/* The exit status, signals, ids and arithmetic. */
#ifndef ALPSTORE_UTIL_H
#define ALPSTORE_UTIL_H

#include <inttypes.h>

#include "common/output.h"
#include "common/util.h"

#define ID_FORMAT	"%016" PRIx64

/* The exit status */
enum status {
	STATUS_OK	= 0,
	STATUS_USAGE	= 1,
	STATUS_FAILED	= 2,
	STATUS_DAMAGE	= 3,
	STATUS_NO_FILE	= 4,
	STATUS_FULL	= 5,
	STATUS_BUSY	= 6,
};

/* The first status that is set stays, until it is taken. */
void set_status(enum status status);
enum status take_status(void);

/* Complain, and give -1. */
#define fail(...)		(complain(__VA_ARGS__), -1)
#define fail_as(status, ...)	(set_status(status), fail(__VA_ARGS__))

/* After this, SIGHUP, SIGINT and SIGTERM only make interrupted() give their number. */
void catch_signals(void);
int interrupted(void);

/* 63 random bits, never zero */
uint64_t random_id(void);

static inline uint64_t min_u64(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b)
{
	return a > b ? a : b;
}

/* a - b, or 0 if that would be negative */
static inline uint64_t excess(uint64_t a, uint64_t b)
{
	return a > b ? a - b : 0;
}

/* What ends a noun after a count: "1 file", "2 files" */
static inline const char *plural(uint64_t count)
{
	return count == 1 ? "" : "s";
}

/* For qsort() */
static inline int compare_u64(uint64_t a, uint64_t b)
{
	return (a > b) - (a < b);
}

#endif
