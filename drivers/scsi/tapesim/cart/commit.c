// SPDX-License-Identifier: GPL-2.0
/*
 * Changing a cartridge's file so that neither a crash nor a failing disk harms it.
 *
 * Two rules give that. Nothing is overwritten or discarded while a directory
 * that the disk may hold refers to it: a cut is committed before its space is
 * reused, and a failed commit is replaced before anything else is written. And
 * a commit changes one copy of the directory only while the other is durable.
 */
#include "cart.h"

static void ts_cart_empty_buffer(struct ts_cart *cart)
{
	bitmap_zero(cart->dirty, TS_MAX_SEGMENTS);
	cart->buffered_objects = 0;
	cart->buffered_bytes = 0;
}

/* Makes the image, as it is now, the one that a rollback goes back to. */
void ts_cart_remember(struct ts_cart *cart)
{
	unsigned long nr;

	for_each_set_bit(nr, cart->dirty, cart->img.nr_segments)
		cart->committed[nr] = cart->img.seg[nr];
	cart->committed_state = cart->img.state;
}

/* Goes back to the last commit. */
void ts_cart_rollback(struct ts_cart *cart)
{
	struct ts_image *img = &cart->img;
	__le64 generation = img->state.generation;
	u32 nr;

	/* The next commit must outrank a failed one that has reached the disk. */
	img->state = cart->committed_state;
	img->state.generation = generation;
	for (nr = 0; nr < img->nr_segments; nr++) {
		img->seg[nr] = cart->committed[nr];
		img->seg[nr].prev = TS_NO_SEGMENT;
	}
	for (nr = 0; nr < img->nr_segments; nr++)
		if (img->seg[nr].next != TS_NO_SEGMENT)
			img->seg[img->seg[nr].next].prev = nr;

	bitmap_or(cart->untrimmed, cart->untrimmed, cart->dirty, TS_MAX_SEGMENTS);
	ts_cart_forget_page(cart);
	ts_cart_empty_buffer(cart);
}

/* Writes the changed entries of the table, and then the state. */
static int ts_cart_write_copy(struct ts_cart *cart, int copy)
{
	struct ts_image *img = &cart->img;
	struct ts_disk_segment *d = img->scratch.segments;
	u64 offset = ts_copy_offset(img, copy);
	unsigned long nr;
	int err;

	for_each_set_bit(nr, cart->dirty, img->nr_segments) {
		ts_segment_encode(img, nr, d);
		err = ts_store_write(&cart->store, d, sizeof(*d),
				     offset + TS_PAGE + nr * sizeof(*d));
		if (err)
			return err;
	}
	ts_state_seal(img);
	return ts_store_write(&cart->store, &img->state, TS_PAGE, offset);
}

/* Not the file's own size, which a failed write can make longer than the disk's. */
static void ts_cart_note_file_size(struct ts_cart *cart)
{
	u64 size = le64_to_cpu(cart->img.state.file_size);
	unsigned long nr;

	for_each_set_bit(nr, cart->dirty, cart->img.nr_segments)
		size = max(size, ts_segment_file_end(&cart->img.seg[nr]));
	cart->img.state.file_size = cpu_to_le64(size);
}

/* At any failure, stale_copy is left naming the copy that is in doubt. */
static int ts_cart_try_commit(struct ts_cart *cart)
{
	struct ts_image *img = &cart->img;
	int first, err;

	if (img->stale_copy >= 0)
		bitmap_set(cart->dirty, 0, img->nr_segments);
	else
		img->stale_copy = cart->unsynced_copy;
	first = img->stale_copy;

	err = ts_index_flush(cart);
	if (!err)
		err = ts_store_sync(&cart->store);
	if (err)
		return err;

	le64_add_cpu(&img->state.generation, 1);
	ts_cart_note_file_size(cart);
	err = ts_cart_write_copy(cart, first);
	if (!err)
		err = ts_store_sync(&cart->store);
	if (err)
		return err;

	cart->unsettled = false;
	cart->unsynced_copy = !first;
	img->stale_copy = ts_cart_write_copy(cart, !first) ? !first : -1;
	ts_cart_remember(cart);
	ts_cart_empty_buffer(cart);
	return 0;
}

static int ts_cart_commit_once(struct ts_cart *cart)
{
	int err = ts_cart_try_commit(cart);

	if (err) {
		cart->unsettled = true;
		ts_cart_rollback(cart);
	}
	return err;
}

/* Makes the image durable. If that fails, the image is rolled back. */
int ts_cart_commit(struct ts_cart *cart)
{
	int err;

	if (cart->broken)
		return -EIO;
	if (cart->store.read_only) {
		ts_cart_remember(cart);
		return 0;
	}
	err = ts_cart_commit_once(cart);
	/* The host is told that this failed, so try to put the old one in its place. */
	if (err)
		ts_cart_commit_once(cart);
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

	if (!ts_cart_can_trim(cart))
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

/* Appends a record or a filemark to the buffer; see ts_segment_append(). */
int ts_cart_append(struct ts_cart *cart, u32 seg, struct iov_iter *iter,
		   const struct ts_entry *step)
{
	size_t count = iter ? iov_iter_count(iter) : 0;
	int err = cart->unsettled ? ts_cart_commit_once(cart) : 0;

	if (err)
		return err;
	err = ts_segment_append(cart, seg, iter, step);
	if (err != -ENOSPC && err != -EDQUOT)
		return err;

	/* The room that is lacking may be held by what this write has replaced. */
	ts_cart_trim(cart);
	if (iter)
		iov_iter_revert(iter, count - iov_iter_count(iter));
	return ts_segment_append(cart, seg, iter, step);
}

/* Erases everything; see ts_image_format(). */
int ts_cart_format(struct ts_cart *cart, const u64 *sizes, u32 nr)
{
	int err;

	ts_cart_forget_page(cart);
	ts_image_format(&cart->img, sizes, nr);
	le32_add_cpu(&cart->img.state.changes, 1);
	bitmap_set(cart->dirty, 0, cart->img.nr_segments);
	bitmap_set(cart->untrimmed, 0, cart->img.nr_segments);
	err = ts_cart_commit(cart);
	if (!err)
		ts_cart_trim(cart);
	return err;
}
