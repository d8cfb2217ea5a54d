// SPDX-License-Identifier: GPL-2.0
/*
 * Opening a cartridge, and changing its file so that a crash does no harm.
 *
 * Two rules give that. Nothing that the committed directory refers to is ever
 * overwritten or discarded, so a cut is committed before its space is reused.
 * And a commit changes one copy of the directory while the other is durable.
 */
#include <linux/err.h>
#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "cart.h"

static int ts_cart_read(struct ts_image *img, void *buf, size_t len, u64 offset)
{
	struct ts_cart *cart = container_of(img, struct ts_cart, img);

	cond_resched();
	return ts_store_read(&cart->store, buf, len, offset);
}

static struct ts_cart *ts_cart_alloc(void)
{
	struct ts_cart *cart = kvzalloc(sizeof(*cart), GFP_KERNEL);

	if (cart) {
		cart->img.read = ts_cart_read;
		cart->page.seg = TS_NO_SEGMENT;
	}
	return cart;
}

void ts_cart_close(struct ts_cart *cart)
{
	ts_store_close(&cart->store);
	kfree(cart->path);
	kvfree(cart);
}

struct ts_cart *ts_cart_open(const char *path, bool read_only, char *why)
{
	struct ts_cart *cart = ts_cart_alloc();
	int err;

	if (!cart)
		return ERR_PTR(-ENOMEM);
	err = ts_store_open(&cart->store, path, read_only, why);
	if (err) {
		kvfree(cart);
		return ERR_PTR(err);
	}
	cart->path = kstrdup(path, GFP_KERNEL);
	err = cart->path ? ts_image_parse(&cart->img, ts_store_size(&cart->store)) :
			   -ENOMEM;
	if (err) {
		strscpy(why, cart->img.why, TS_WHY_SIZE);
		ts_cart_close(cart);
		return ERR_PTR(err);
	}
	return cart;
}

static int ts_cart_write_blank(struct ts_cart *cart)
{
	size_t len = ts_copy_offset(&cart->img, 2);
	void *buf = kvzalloc(len, GFP_KERNEL);
	int err;

	if (!buf)
		return -ENOMEM;
	ts_image_encode(&cart->img, buf);
	err = ts_store_write(&cart->store, buf, len, 0);
	kvfree(buf);
	return err;
}

/* Makes a blank cartridge in memory. */
struct ts_cart *ts_cart_create(const struct ts_blank *blank, bool read_only,
			       char *why)
{
	struct ts_cart *cart = ts_cart_alloc();
	int err;

	if (!cart)
		return ERR_PTR(-ENOMEM);
	err = ts_image_blank(&cart->img, blank) ?: ts_store_open_memory(&cart->store);
	if (err) {
		strscpy(why, cart->img.why, TS_WHY_SIZE);
		kvfree(cart);
		return ERR_PTR(err);
	}
	err = ts_cart_write_blank(cart);
	if (err) {
		ts_cart_close(cart);
		return ERR_PTR(err);
	}
	cart->store.read_only = read_only;
	return cart;
}

/* Writes the changed entries of the table, or all of them, and the state. */
static int ts_cart_write_copy(struct ts_cart *cart, int copy)
{
	struct ts_image *img = &cart->img;
	struct ts_disk_segment *d = img->scratch.segments;
	u64 offset = ts_copy_offset(img, copy);
	unsigned long nr;
	int err;

	if (copy == img->stale_copy)
		bitmap_set(cart->dirty, 0, img->nr_segments);
	for_each_set_bit(nr, cart->dirty, img->nr_segments) {
		ts_segment_encode(img, nr, d);
		err = ts_store_write(&cart->store, d, sizeof(*d),
				     offset + TS_PAGE + nr * sizeof(*d));
		if (err)
			return err;
	}
	img->state.checksum = cpu_to_le64(ts_page_checksum(&img->state));
	return ts_store_write(&cart->store, &img->state, TS_PAGE, offset);
}

static int ts_cart_try_commit(struct ts_cart *cart)
{
	struct ts_image *img = &cart->img;
	int first = max(img->stale_copy, 0);
	int err;

	/* This also makes the second copy of the last commit durable. */
	err = ts_index_flush(cart) ?: ts_store_sync(&cart->store);
	if (err)
		return err;

	le64_add_cpu(&img->state.generation, 1);
	img->state.file_size = cpu_to_le64(ts_store_size(&cart->store));
	err = ts_cart_write_copy(cart, first) ?: ts_store_sync(&cart->store);
	if (err)
		return err;

	img->stale_copy = ts_cart_write_copy(cart, !first) ? !first : -1;
	bitmap_zero(cart->dirty, TS_MAX_SEGMENTS);
	cart->buffered_objects = 0;
	cart->buffered_bytes = 0;
	return 0;
}

/* Goes back to the last commit, by the path that a load after a crash takes. */
void ts_cart_rollback(struct ts_cart *cart)
{
	struct ts_image *img = &cart->img;
	const struct ts_media *media = img->media;
	u32 nr_segments = img->nr_segments;

	cart->page.seg = TS_NO_SEGMENT;
	cart->page.dirty = false;
	cart->buffered_objects = 0;
	cart->buffered_bytes = 0;
	bitmap_or(cart->untrimmed, cart->untrimmed, cart->dirty, TS_MAX_SEGMENTS);
	bitmap_zero(cart->dirty, TS_MAX_SEGMENTS);
	if (ts_image_parse(img, ts_store_size(&cart->store)) || img->media != media) {
		img->media = media;
		img->nr_segments = nr_segments;
		cart->broken = true;
	}
}

/* Makes the image durable. If that fails, the image is rolled back. */
int ts_cart_commit(struct ts_cart *cart)
{
	int err;

	if (cart->broken)
		return -EIO;
	if (cart->store.read_only)
		return 0;
	err = ts_cart_try_commit(cart);
	if (err)
		ts_cart_rollback(cart);
	return err;
}

static void ts_stream_trim(struct ts_cart *cart, const u32 *extents, u32 nr,
			   u64 offset)
{
	u64 at, room;

	while ((at = ts_stream_map(extents, nr, offset, &room))) {
		ts_store_discard(&cart->store, at, room);
		offset += room;
	}
}

/*
 * Gives the space of committed cuts back. That is left until the host flushes,
 * so that a rewrite reuses pages instead of freeing and allocating them.
 */
void ts_cart_trim(struct ts_cart *cart)
{
	u64 end = (u64)le32_to_cpu(cart->img.state.next_unit) * TS_UNIT;
	unsigned long nr;

	if (cart->broken || cart->store.read_only ||
	    bitmap_empty(cart->untrimmed, TS_MAX_SEGMENTS))
		return;
	for_each_set_bit(nr, cart->untrimmed, cart->img.nr_segments) {
		const struct ts_segment *seg = &cart->img.seg[nr];
		u64 index = (u64)seg->count * sizeof(struct ts_disk_entry);

		ts_stream_trim(cart, seg->data, TS_DATA_EXTENTS, seg->end.data);
		ts_stream_trim(cart, seg->index, TS_INDEX_EXTENTS,
			       round_up(index, TS_PAGE));
		cond_resched();
	}
	ts_store_discard(&cart->store, end, U64_MAX);
	bitmap_zero(cart->untrimmed, TS_MAX_SEGMENTS);
}

/* Closes the segments written since the load, and gives them @flags. */
static void ts_cart_close_segments(struct ts_cart *cart, u16 flags)
{
	u32 nr;

	for (nr = 0; nr < cart->img.nr_segments; nr++) {
		struct ts_segment *seg = &cart->img.seg[nr];

		if (seg->flags & TS_SEG_OPEN) {
			seg->flags = (seg->flags & ~TS_SEG_OPEN) | flags;
			ts_cart_touch(cart, nr);
		}
	}
}

/* A cartridge stays readable if its file cannot be written just now. */
void ts_cart_mount(struct ts_cart *cart)
{
	struct ts_image *img = &cart->img;

	if (cart->broken)
		return;
	if (ts_state_has(img, TS_STATE_IN_USE))
		bitmap_set(cart->untrimmed, 0, img->nr_segments);
	ts_cart_close_segments(cart, TS_SEG_UNKNOWN);
	img->state.flags |= cpu_to_le32(TS_STATE_IN_USE);
	le32_add_cpu(&img->state.load_count, 1);
	if (!ts_cart_commit(cart))
		ts_cart_trim(cart);
	else if (!cart->broken)
		ts_cart_close_segments(cart, TS_SEG_UNKNOWN);
}

int ts_cart_unmount(struct ts_cart *cart)
{
	int err;

	if (cart->broken || cart->store.read_only)
		return 0;
	ts_cart_trim(cart);
	ts_cart_close_segments(cart, 0);
	cart->img.state.flags &= ~cpu_to_le32(TS_STATE_IN_USE);
	err = ts_cart_commit(cart);
	return err ?: ts_store_sync(&cart->store);
}

/* Erases everything; see ts_image_format(). */
int ts_cart_format(struct ts_cart *cart, const u64 *sizes, u32 nr)
{
	int err;

	cart->page.seg = TS_NO_SEGMENT;
	cart->page.dirty = false;
	ts_image_format(&cart->img, sizes, nr);
	bitmap_set(cart->dirty, 0, cart->img.nr_segments);
	bitmap_set(cart->untrimmed, 0, cart->img.nr_segments);
	err = ts_cart_commit(cart);
	if (!err)
		ts_cart_trim(cart);
	return err;
}
