/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPESIM_CART_H
#define TAPESIM_CART_H

#include "backing.h"
#include "layout.h"

/*
 * An open cartridge. @img runs ahead of the file until a commit; what lies
 * between the two is the drive's buffer.
 */
struct ts_cart {
	struct ts_store store;
	char *path;			/* NULL if it is in memory */
	bool broken;			/* @img is unusable: the file went bad */
	bool mounted;
	bool unsettled;			/* the disk may hold a commit that failed */
	int unsynced_copy;		/* written last, and perhaps not yet durable */
	u32 buffered_objects;
	u64 buffered_bytes;
	DECLARE_BITMAP(dirty, TS_MAX_SEGMENTS);		/* differs from the file */
	DECLARE_BITMAP(untrimmed, TS_MAX_SEGMENTS);	/* holds dead space */

	/* The only part of the index that is kept in memory. */
	struct {
		u32 seg;		/* TS_NO_SEGMENT if there is none */
		u32 nr;
		bool dirty;
		struct ts_disk_entry entries[TS_PAGE_ENTRIES];
	} page;

	/* The last commit. After a failure the file cannot be asked for it. */
	struct ts_disk_state committed_state;
	struct ts_segment *committed;

	struct ts_image img;
};

static inline void ts_cart_touch(struct ts_cart *cart, u32 seg)
{
	__set_bit(seg, cart->dirty);
}

static inline void ts_cart_forget_page(struct ts_cart *cart)
{
	cart->page.seg = TS_NO_SEGMENT;
	cart->page.dirty = false;
}

/* Are the totals before and after object @index both in the page in memory? */
static inline bool ts_cart_has_entries(const struct ts_cart *cart, u32 seg, u32 index)
{
	return cart->page.seg == seg && cart->page.nr == index / TS_PAGE_ENTRIES &&
	       index % TS_PAGE_ENTRIES;
}

/* Is there dead space that may be given back now? */
static inline bool ts_cart_can_trim(const struct ts_cart *cart)
{
	return !cart->broken && !cart->store.read_only && !cart->unsettled &&
	       !bitmap_empty(cart->untrimmed, TS_MAX_SEGMENTS);
}

/* cart.c */
struct ts_cart *ts_cart_open(const char *path, bool read_only, char *why);
struct ts_cart *ts_cart_create(const struct ts_blank *blank, bool read_only,
			       char *why);
int ts_cart_make_blank(struct ts_store *store, const struct ts_blank *blank, char *why);
struct ts_cart *ts_cart_borrow(struct ts_store *store, const char *path, char *why);
int ts_cart_peek_media(struct ts_store *store, char *why);
void ts_cart_close(struct ts_cart *cart);
void ts_cart_mount(struct ts_cart *cart);
int ts_cart_unmount(struct ts_cart *cart);

/* commit.c */
void ts_cart_remember(struct ts_cart *cart);
int ts_cart_commit(struct ts_cart *cart);
void ts_cart_rollback(struct ts_cart *cart);
void ts_cart_trim(struct ts_cart *cart);
int ts_cart_append(struct ts_cart *cart, u32 seg, struct iov_iter *iter,
		   const struct ts_entry *step);
int ts_cart_format(struct ts_cart *cart, const u64 *sizes, u32 nr);

/* segment.c */
int ts_index_flush(struct ts_cart *cart);
int ts_segment_totals(struct ts_cart *cart, u32 seg, u32 count, struct ts_entry *e);
int ts_segment_find_mark(struct ts_cart *cart, u32 seg, u32 mark, u32 *index);
int ts_segment_transfer(struct ts_cart *cart, u32 seg, u64 offset,
			struct iov_iter *iter, u32 len);
bool ts_segment_read_cached(struct ts_cart *cart, u32 seg, u64 offset,
			    struct iov_iter *iter, u32 len);
int ts_segment_append(struct ts_cart *cart, u32 seg, struct iov_iter *iter,
		      const struct ts_entry *step);
int ts_segment_cut(struct ts_cart *cart, u32 seg, u32 count);

#endif
