/* SPDX-License-Identifier: GPL-2.0 */
/* The engine's commands on the mock, for tests and benchmarks. Each gives an exit status. */
#ifndef ALPSTORE_TESTS_HARNESS_H
#define ALPSTORE_TESTS_HARNESS_H

#include "alpstore/store/store.h"
#include "alpstore/store/tests/mock.h"
#include "alpstore/util.h"
#include "common/tests/check.h"
#include "common/tests/random.h"

/* An item names only as much as it needs. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

#define DAY		86400ULL
#define START_TIME	1800000000ULL
#define SMALL_ZONE	KIB(256)

/* A kind of small tape: a model, and its partitions or 0 for ALPs */
struct kind {
	const char *name;
	const char *model;
	unsigned int partitions;
	unsigned int zones;
};

extern const struct kind alp_kind, four_kind, two_kind, ten_kind;

enum item_flag {
	ITEM_STREAM	= 1 << 0,	/* its size is not told, and it cannot be read twice */
	ITEM_FAILS	= 1 << 1,	/* its source fails at its end, and aborts the change */
	ITEM_CHANGES	= 1 << 2,	/* its source fails at its end, and skips it */
	ITEM_LINK	= 1 << 3,	/* it is a hard link to the item before */
	ITEM_HOT	= 1 << 4,
};

/* A file to store. Its bytes follow from its size and seed. No expiry is never. */
struct item {
	const char *name;
	uint64_t size;
	uint64_t seed;
	uint64_t expires;
	unsigned int flags;
};

/* What every command is given. now starts at START_TIME. */
extern struct store_options options;

/* Makes a directory for the catalog, and keeps the messages in a file there. */
void harness_start(void);

/* Whether a message since the last call has this text. A failed check prints them. */
bool said(const char *text);

/* A new mock with an initialised tape, and no other catalog */
void new_tape(const struct kind *kind);

/* The same with these files on a tape of version 1, as first.h describes */
void new_first_format_tape(const struct item *items, size_t count);

void lose_catalog(void);

/* Keep, and go back to, the mock and the catalog. */
void save_all(void);
void restore_all(void);

/* Closes a store, unless NULL, and gives the status of a command that had this result. */
int finish(struct store *store, int result);

int do_init(const char *name, unsigned int partitions, bool force);
int do_add(const struct item *items, size_t count, bool replace);
int do_put(const char *name, uint64_t size, uint64_t seed);
int do_remove(const char *pattern);
int do_expire(uint64_t keep_last);
int do_undelete(const char *name);
int do_set(const char *name, const char *new_name, uint64_t expires, bool held);
int do_retire(unsigned int zone);
int do_compact(void);
int do_copy(void);
int do_rebuild(unsigned int flags);
int do_relabel(const char *name, bool new_id);
int do_verify(void);

/* Runs a command in a child, which a fault may kill. */
int in_child(int (*command)(void));

void item_bytes(const struct item *item, uint64_t offset, void *buffer, size_t length);

/* Whether the tape gives back an item's bytes under its name */
bool reads_back(const struct item *item);

/* A line for each live file, with all that is owed of it, after reading each. Free it. */
char *listing(void);

/* These check that the catalog answers. The file's strings last until the next call. */
struct space space_now(void);
struct label label_now(void);
bool find_file(const char *name, unsigned int flags, struct file *file);
struct part first_part(const char *name);

#endif
