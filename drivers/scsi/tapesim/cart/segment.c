// SPDX-License-Identifier: GPL-2.0
/*
 * The records of one ALP or partition: a stream of data and a stream of index
 * entries. Entries hold running totals, so any record is found in O(1) and any
 * filemark in O(log n), with nothing in memory but one page.
 */
#include "cart.h"

static int ts_index_write(struct ts_cart *cart, u32 seg, u32 nr)
{
	u64 room, at = ts_stream_place(&cart->img, cart->img.seg[seg].index, TS_INDEX_EXTENTS,
				       (u64)nr * TS_PAGE, &room);

	return at ? ts_store_write(&cart->store, cart->page.entries, TS_PAGE, at) : -EFBIG;
}

int ts_index_flush(struct ts_cart *cart)
{
	int err = 0;

	if (cart->page.dirty)
		err = ts_index_write(cart, cart->page.seg, cart->page.nr);
	if (!err)
		cart->page.dirty = false;
	return err;
}

/* A new page is written at once, so that a full disk cannot fail its flush. */
static int ts_index_switch(struct ts_cart *cart, u32 seg, u32 nr, bool is_new)
{
	int err = ts_index_flush(cart);

	if (err)
		return err;
	cart->page.seg = TS_NO_SEGMENT;
	if (is_new) {
		memset(cart->page.entries, 0, TS_PAGE);
		err = ts_index_write(cart, seg, nr);
	} else {
		err = ts_image_read_index(&cart->img, seg, nr, cart->page.entries);
	}
	if (err)
		return err;
	cart->page.seg = seg;
	cart->page.nr = nr;
	return 0;
}

static struct ts_disk_entry *ts_index_entry(struct ts_cart *cart, u32 seg,
					    u32 index, bool append)
{
	u32 nr = index / TS_PAGE_ENTRIES, slot = index % TS_PAGE_ENTRIES;
	bool is_new = append && !slot;

	if (cart->img.seg[seg].damaged)
		return ERR_PTR(-EUCLEAN);
	if (is_new || cart->page.seg != seg || cart->page.nr != nr) {
		int err = ts_index_switch(cart, seg, nr, is_new);

		if (err)
			return ERR_PTR(err);
	}
	return &cart->page.entries[slot];
}

/* The totals of the first @count records and filemarks of a segment. */
int ts_segment_totals(struct ts_cart *cart, u32 seg, u32 count, struct ts_entry *e)
{
	const struct ts_entry *end = &cart->img.seg[seg].end;
	const struct ts_disk_entry *d;

	*e = (struct ts_entry){ 0 };
	if (count == cart->img.seg[seg].count) {
		*e = *end;
	} else if (count) {
		d = ts_index_entry(cart, seg, count - 1, false);
		if (IS_ERR(d))
			return PTR_ERR(d);
		ts_entry_decode(e, d);
	}
	/* Someone may have changed the file since it was checked. */
	if (e->data > end->data || e->used > end->used || e->marks > end->marks)
		return -EUCLEAN;
	return 0;
}

/* Finds a segment's filemark number @mark, counted from 0. It must exist. */
int ts_segment_find_mark(struct ts_cart *cart, u32 seg, u32 mark, u32 *index)
{
	u32 low = 0, high = cart->img.seg[seg].count - 1;
	struct ts_entry e;

	while (low < high) {
		u32 mid = low + (high - low) / 2;
		int err = ts_segment_totals(cart, seg, mid + 1, &e);

		if (err)
			return err;
		if (e.marks > mark)
			high = mid;
		else
			low = mid + 1;
	}
	*index = low;
	return 0;
}

/* Moves @len bytes between the data stream and @iter, in the direction of @iter. */
int ts_segment_transfer(struct ts_cart *cart, u32 seg, u64 offset,
			struct iov_iter *iter, u32 len)
{
	while (len) {
		u64 room, at = ts_stream_map(cart->img.seg[seg].data,
					     TS_DATA_EXTENTS, offset, &room);
		u32 part;
		int err;

		if (!at)
			return -EUCLEAN;
		part = min_t(u64, len, room);
		err = ts_store_transfer(&cart->store, iter, part, at);
		if (err)
			return err;
		offset += part;
		len -= part;
	}
	return 0;
}

/* Reads without sleeping, or returns false; see ts_store_read_cached(). */
bool ts_segment_read_cached(struct ts_cart *cart, u32 seg, u64 offset,
			    struct iov_iter *iter, u32 len)
{
	u64 room, at = ts_stream_map(cart->img.seg[seg].data, TS_DATA_EXTENTS, offset, &room);

	return at && len <= room && ts_store_read_cached(&cart->store, iter, len, at);
}

static int ts_segment_write(struct ts_cart *cart, u32 nr, struct iov_iter *iter, u32 len)
{
	struct ts_segment *seg = &cart->img.seg[nr];
	u64 offset, room;

	for (offset = seg->end.data; offset < seg->end.data + len; offset += room)
		if (!ts_stream_place(&cart->img, seg->data, TS_DATA_EXTENTS, offset, &room))
			return -EFBIG;
	return ts_segment_transfer(cart, nr, seg->end.data, iter, len);
}

/* Appends the object whose own sizes are @step. A failure leaves the segment as it was. */
int ts_segment_append(struct ts_cart *cart, u32 nr, struct iov_iter *iter,
		      const struct ts_entry *step)
{
	struct ts_segment *seg = &cart->img.seg[nr];
	struct ts_disk_entry *d;
	u32 len = step->data;
	int err;

	if (seg->count == U32_MAX)
		return -EFBIG;
	/* A filemark needs no room unless it starts an index page. */
	if ((len || !(seg->count % TS_PAGE_ENTRIES)) &&
	    !ts_store_has_room(&cart->store, len))
		return -ENOSPC;
	ts_cart_touch(cart, nr);
	d = ts_index_entry(cart, nr, seg->count, true);
	if (IS_ERR(d))
		return PTR_ERR(d);
	err = ts_segment_write(cart, nr, iter, len);
	if (err) {
		__set_bit(nr, cart->untrimmed);
		return err;
	}

	ts_segment_add(&cart->img, nr, step, d);
	le32_add_cpu(&cart->img.state.changes, 1);
	cart->page.dirty = true;
	cart->buffered_objects++;
	cart->buffered_bytes += len;
	return 0;
}

static int ts_index_sum(struct ts_cart *cart, u32 seg, u32 from, u32 to, u64 *sum)
{
	for (*sum = 0; from < to; from++) {
		const struct ts_disk_entry *d = ts_index_entry(cart, seg, from, false);

		if (IS_ERR(d))
			return PTR_ERR(d);
		*sum += ts_entry_checksum(d, from);
	}
	return 0;
}

/*
 * Keeps the first @count objects. The caller must commit before it appends.
 * A damaged segment can only be emptied, which mends it.
 */
int ts_segment_cut(struct ts_cart *cart, u32 nr, u32 count)
{
	struct ts_segment *seg = &cart->img.seg[nr];
	bool keeps_less = count < seg->count - count;
	struct ts_entry end;
	u64 sum;
	int err;

	ts_cart_touch(cart, nr);
	if (count == seg->count)
		return 0;
	err = ts_index_flush(cart);
	if (!err)
		err = ts_segment_totals(cart, nr, count, &end);
	if (!err && keeps_less)
		err = ts_index_sum(cart, nr, 0, count, &sum);
	else if (!err)
		err = ts_index_sum(cart, nr, count, seg->count, &sum);
	if (err)
		return err;
	seg->index_sum = keeps_less ? sum : seg->index_sum - sum;
	seg->count = count;
	seg->end = end;
	seg->damaged = false;
	le32_add_cpu(&cart->img.state.changes, 1);
	__set_bit(nr, cart->untrimmed);
	return 0;
}
