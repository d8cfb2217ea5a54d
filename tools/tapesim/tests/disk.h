/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One file on a disk that fails and crashes, in place of the module's backing.c.
 * Writes go to a page cache. As in Linux, a sync that fails marks its pages
 * clean all the same, and is reported once.
 */
#ifndef TAPESIM_TESTS_DISK_H
#define TAPESIM_TESTS_DISK_H

#include "../../../drivers/scsi/tapesim/medium/medium.h"

#define DISK_SIZE	(4 << 20)
#define SECTOR		512

/* How much of an unfinished write or sync reaches the disk. */
enum luck { NONE_OF_IT, ALL_OF_IT, SOME_SECTORS, LUCK_END };

struct disk {
	/* Writes and syncs count from 1. Those from @fail_from to @fail_to fail. */
	u64 operations;
	u64 fail_from;
	u64 fail_to;
	enum luck fail_luck;
	u64 failed;
	bool drops_cache;	/* a failed sync forgets what it could not store */
	u64 page_limit;		/* the pages that the file may take, or 0 */
	void (*before_sync)(void);

	/* What the path "crashed" shows of the pages that are not yet synced */
	enum luck crash_luck;
	u64 crash_seed;

	u64 size;
	u64 durable_size;
	bool dirty[DISK_SIZE / TS_PAGE];
	bool allocated[DISK_SIZE / TS_PAGE];
	u8 cache[DISK_SIZE];
	u8 durable[DISK_SIZE];
};

extern struct disk disk;

/* Starts afresh with a blank cartridge, which any path but "crashed" opens. */
void disk_format(const struct ts_blank *blank);

/* What the next load after a failed sync finds. */
void disk_drop_cache(void);

#endif
