// SPDX-License-Identifier: GPL-2.0
/* Recording: who may write where, what a write cuts off, and linking. */
#include "medium.h"

#define TS_SEG_BEING_WRITTEN	(TS_SEG_WRITTEN | TS_SEG_OPEN)

enum ts_sense ts_medium_check_tab(const struct ts_medium *m)
{
	if (m->cart->store.read_only)
		return TS_WRITE_PROTECTED;
	return m->read_only_format ? TS_READ_ONLY_FORMAT : TS_GOOD;
}

/* [D p.127] All but the first of the filemarks at EOD may be overwritten. */
static bool ts_worm_allows(const struct ts_medium *m)
{
	const struct ts_segment *seg = ts_seg(m, m->seg);
	struct ts_entry totals;

	if (ts_medium_at_eod(m))
		return true;
	return ts_medium_follows_mark(m) &&
	       !ts_segment_totals(m->cart, m->seg, m->index, &totals) &&
	       totals.data == seg->end.data;
}

/* May a record or a filemark be written at the position? */
enum ts_sense ts_medium_check_write(const struct ts_medium *m)
{
	const struct ts_image *img = &m->cart->img;

	if (ts_is_protected(m))
		return ts_medium_check_tab(m);
	if (ts_label_has(img, TS_LABEL_WORM) && !ts_worm_allows(m))
		return TS_WORM_OVERWRITE;
	if (!ts_is_alp(m))
		return TS_GOOD;
	if (!ts_map_test(m->mask, m->seg))
		return TS_NOT_WRITABLE;
	if (m->seg && !ts_state_has(img, TS_STATE_ALP0_WRITTEN))
		return TS_SEQUENCE;
	return TS_GOOD;
}

/* May this cartridge be erased or formatted at all? */
enum ts_sense ts_medium_check_erase(const struct ts_medium *m)
{
	if (ts_is_protected(m))
		return ts_medium_check_tab(m);
	return ts_label_has(&m->cart->img, TS_LABEL_WORM) ? TS_WORM_OVERWRITE : TS_GOOD;
}

enum ts_sense ts_medium_commit(struct ts_medium *m)
{
	if (!ts_cart_commit(m->cart))
		return TS_GOOD;
	ts_medium_settle(m);
	return TS_WRITE_ERROR;
}

/* Empties the buffer onto the tape. */
enum ts_sense ts_medium_flush(struct ts_medium *m)
{
	enum ts_sense sense = m->cart->buffered_objects ? ts_medium_commit(m) : TS_GOOD;

	ts_cart_trim(m->cart);
	return sense;
}

void ts_medium_drop_buffer(struct ts_medium *m)
{
	if (!m->cart->broken)
		ts_cart_rollback(m->cart);
	ts_medium_settle(m);
}

/* Breaks the forward link of @nr, if that is a segment and has one. */
void ts_medium_unlink(struct ts_medium *m, u32 nr)
{
	struct ts_segment *seg;

	if (nr == TS_NO_SEGMENT || ts_seg(m, nr)->next == TS_NO_SEGMENT)
		return;
	seg = ts_seg(m, nr);
	ts_seg(m, seg->next)->prev = TS_NO_SEGMENT;
	seg->next = TS_NO_SEGMENT;
	seg->flags |= TS_SEG_CUT;
	ts_cart_touch(m->cart, nr);
}

/*
 * Puts EOD after the first @count objects of a segment, for the caller to
 * commit. A failure undoes all that is not yet committed.
 */
int ts_medium_cut(struct ts_medium *m, u32 nr, u32 count)
{
	int err = ts_segment_cut(m->cart, nr, count);

	if (err) {
		ts_medium_drop_buffer(m);
		return err;
	}
	ts_medium_unlink(m, nr);
	ts_seg(m, nr)->flags = TS_SEG_BEING_WRITTEN;
	return 0;
}

/* Makes the position the durable end of its volume, unless it already is. */
static enum ts_sense ts_begin_write(struct ts_medium *m)
{
	struct ts_segment *seg = ts_seg(m, m->seg);

	/* What followed a damaged index could not be read back. */
	if (seg->damaged && m->index && !m->fresh)
		return TS_WRITE_ERROR;
	if (!m->fresh && m->index == seg->count && seg->flags == TS_SEG_BEING_WRITTEN)
		return TS_GOOD;
	if (ts_medium_cut(m, m->seg, m->fresh ? 0 : m->index))
		return TS_WRITE_ERROR;
	m->index = seg->count;
	if (m->fresh) {
		seg->first_block = 0;
		seg->first_mark = 0;
	}
	if (ts_medium_commit(m))
		return TS_WRITE_ERROR;
	m->fresh = false;
	return TS_GOOD;
}

/* [D] Linking into an ALP overwrites it, and breaks both of its old links. */
static enum ts_sense ts_link_to(struct ts_medium *m, u32 nr)
{
	struct ts_segment *from = ts_seg(m, m->seg), *to = ts_seg(m, nr);

	ts_cart_trim(m->cart);
	if (ts_medium_cut(m, nr, 0))
		return TS_WRITE_ERROR;
	ts_medium_unlink(m, to->prev);
	to->prev = m->seg;
	to->first_block = from->first_block + from->count;
	to->first_mark = from->first_mark + from->end.marks;
	from->next = nr;
	ts_cart_touch(m->cart, m->seg);
	if (ts_medium_commit(m))
		return TS_WRITE_ERROR;
	ts_medium_goto(m, nr);
	return TS_GOOD;
}

/*
 * Writes a record of @len stored bytes that takes @cost bytes of capacity, or
 * a filemark if both are 0. @flags say what follows the record's data.
 */
enum ts_sense ts_medium_write(struct ts_medium *m, struct iov_iter *iter, u32 len,
			      u32 cost, u32 flags)
{
	const struct ts_entry step = { .data = len, .used = cost, .marks = !len, .flags = flags };
	const struct ts_entry start = { 0 };
	struct ts_disk_state *state = &m->cart->img.state;
	enum ts_sense sense = ts_medium_check_write(m);
	u32 target;

	if (sense)
		return sense;
	/* The next load would take such an entry for damage. */
	if (!ts_entry_follows(&m->cart->img, &start, &step))
		return TS_BAD_CDB;
	target = ts_medium_find_room(m, cost);
	if (target == TS_NO_SEGMENT || ts_block(m) >= TS_MAX_BLOCK_NUMBER)
		return TS_OVERFLOW;

	sense = ts_begin_write(m);
	if (!sense && target != m->seg)
		sense = ts_link_to(m, target);
	if (sense)
		return sense;
	if (ts_cart_append(m->cart, m->seg, iter, &step))
		return TS_WRITE_ERROR;
	m->index++;
	le64_add_cpu(&state->bytes_written, cost);
	state->flags |= cpu_to_le32(TS_STATE_INITIALISED);
	if (!m->seg && ts_is_alp(m))
		state->flags |= cpu_to_le32(TS_STATE_ALP0_WRITTEN);
	return TS_GOOD;
}

/* Puts EOD at the position. */
enum ts_sense ts_medium_erase(struct ts_medium *m)
{
	enum ts_sense sense = ts_medium_check_erase(m);

	if (!sense)
		sense = ts_medium_check_write(m);
	if (!sense)
		sense = ts_begin_write(m);
	return sense ? sense : ts_medium_flush(m);
}

/* Erases the tape into @nr partitions of @sizes, or into ALPs if @nr is 0. */
enum ts_sense ts_medium_format(struct ts_medium *m, const u64 *sizes, u32 nr)
{
	enum ts_sense sense = ts_medium_check_erase(m);

	if (sense)
		return sense;
	ts_medium_restart(m);
	return ts_cart_format(m->cart, sizes, nr) ? TS_WRITE_ERROR : TS_GOOD;
}

/* Erases the tape into one partition of @capacity, which later partitions share. */
enum ts_sense ts_medium_set_capacity(struct ts_medium *m, u64 capacity)
{
	struct ts_image *img = &m->cart->img;
	enum ts_sense sense = ts_medium_check_erase(m);
	u64 whole = le64_to_cpu(img->label.capacity);

	if (sense)
		return sense;
	capacity = clamp_t(u64, capacity, TS_MIN_CAPACITY, whole);
	img->state.capacity = cpu_to_le64(capacity < whole ? capacity : 0);
	return ts_medium_format(m, &capacity, 1);
}
