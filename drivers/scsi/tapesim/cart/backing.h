/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPESIM_BACKING_H
#define TAPESIM_BACKING_H

/* The tests run all of cart/ and medium/ in user space, over a disk of their own. */
#ifdef __KERNEL__
#include <linux/bitmap.h>
#include <linux/err.h>
#include <linux/list.h>
#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/types.h>
#include <linux/uio.h>
#else
#include "tapesim/tests/kernel.h"
#endif

/* The bytes of a cartridge: a file, or shared memory that acts like one. */
struct ts_store {
	struct file *file;
	struct list_head node;	/* among the files in use */
	struct ts_store *owner;	/* whose file this is, if it is only borrowed */
	bool in_memory;
	bool read_only;
	long pages;		/* counted against the memory limit */
};

extern unsigned int ts_memory_mb;

int ts_store_open(struct ts_store *store, const char *path, bool read_only,
		  char *why);
int ts_store_open_memory(struct ts_store *store);
void ts_store_borrow(struct ts_store *store, struct ts_store *owner);
void ts_store_close(struct ts_store *store);
u64 ts_store_size(const struct ts_store *store);
bool ts_store_has_room(struct ts_store *store, size_t len);
int ts_store_transfer(struct ts_store *store, struct iov_iter *iter, size_t len,
		      u64 offset);
bool ts_store_read_cached(struct ts_store *store, struct iov_iter *iter, size_t len, u64 offset);
int ts_store_read(struct ts_store *store, void *buf, size_t len, u64 offset);
int ts_store_write(struct ts_store *store, const void *buf, size_t len, u64 offset);
int ts_store_sync(struct ts_store *store);
void ts_store_discard(struct ts_store *store, u64 offset, u64 len);

#endif
