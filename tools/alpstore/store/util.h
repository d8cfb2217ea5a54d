/* SPDX-License-Identifier: GPL-2.0 */
/* Failures, memory and lists. */
#ifndef ALPSTORE_UTIL_H
#define ALPSTORE_UTIL_H

#include <inttypes.h>

#include "common/output.h"
#include "model.h"

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#endif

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

/* These end the program if memory runs out, which is as safe as any other crash. */
void *must(void *allocation);
void *alloc_pages(size_t size);

/* Makes room for one more in an array that only this function has allocated. */
void *grow(void *array, size_t count, size_t size);

/* 63 random bits, never zero */
uint64_t random_id(void);

void id_list_add(struct id_list *list, uint64_t id);
void id_list_sort(struct id_list *list);
bool id_list_has(const struct id_list *sorted, uint64_t id);
bool id_list_equal(const struct id_list *a, const struct id_list *b);
void id_list_free(struct id_list *list);

void part_list_add(struct part_list *list, const struct part *part);
void part_list_free(struct part_list *list);

void set_merge(struct mtalp_set *set, const struct mtalp_set *more);
void set_subtract(struct mtalp_set *set, const struct mtalp_set *less);

static inline uint64_t min_u64(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

/* a - b, or 0 if that would be negative */
static inline uint64_t excess(uint64_t a, uint64_t b)
{
	return a > b ? a - b : 0;
}

#endif
