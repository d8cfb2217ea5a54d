// SPDX-License-Identifier: GPL-2.0
/* Moving about a volume. Nothing here leaves the chain that the tape is in. */
#include "medium.h"

/* Goes to the start of any segment. Leaving an ALP cancels its fresh start. */
void ts_medium_goto(struct ts_medium *m, u32 seg)
{
	if (seg != m->seg)
		m->fresh = false;
	m->seg = seg;
	m->index = 0;
}

/* What a load and a reset leave: the tape at BOT, and no ALP writable. */
void ts_medium_restart(struct ts_medium *m)
{
	ts_medium_goto(m, 0);
	m->fresh = false;
	memset(m->mask, 0, sizeof(m->mask));
}

/* Makes the position valid again after a rollback. */
void ts_medium_settle(struct ts_medium *m)
{
	const struct ts_segment *seg = ts_seg(m, m->seg);

	if (m->cart->broken || !seg->size)
		ts_medium_restart(m);
	else if (m->index >= seg->count && seg->next != TS_NO_SEGMENT)
		ts_medium_goto(m, seg->next);
	else if (m->index > seg->count)
		m->index = seg->count;
}

/* The drive has seen how the current segment ends, so its link is known. */
static void ts_learn_link(struct ts_medium *m)
{
	struct ts_segment *seg = ts_seg(m, m->seg);

	if (!(seg->flags & TS_SEG_UNKNOWN))
		return;
	seg->flags &= ~TS_SEG_UNKNOWN;
	ts_cart_touch(m->cart, m->seg);
	/* If this fails the link stays unknown, which is no reason to stop. */
	ts_cart_commit(m->cart);
}

static bool ts_follow_link(struct ts_medium *m)
{
	ts_learn_link(m);
	if (m->cart->broken || ts_seg(m, m->seg)->next == TS_NO_SEGMENT)
		return false;
	ts_medium_goto(m, ts_seg(m, m->seg)->next);
	return true;
}

/* The number of filemarks between block 0 and the position. */
enum ts_sense ts_medium_file(struct ts_medium *m, u64 *file)
{
	struct ts_entry e;
	int err = ts_segment_totals(m->cart, m->seg, m->index, &e);

	*file = ts_seg(m, m->seg)->first_mark + e.marks;
	return err ? TS_READ_ERROR : TS_GOOD;
}

static enum ts_sense ts_meet_eod(struct ts_medium *m)
{
	ts_medium_to_eod(m);
	return ts_medium_past_warning(m) ? TS_EOD_PAST_WARNING : TS_EOD;
}

/*
 * Says what comes next, without passing it: a record, a filemark or EOD. After
 * TS_READ_ERROR too there is an object to pass.
 */
enum ts_sense ts_medium_peek(struct ts_medium *m, struct ts_record *rec)
{
	struct ts_cart *cart = m->cart;
	struct ts_entry prev, e;

	*rec = (struct ts_record){ 0 };
	if (cart->broken)
		return TS_MEDIUM_CORRUPT;
	if (ts_medium_at_eod(m))
		return ts_meet_eod(m);
	if (ts_seg(m, m->seg)->damaged || ts_segment_totals(cart, m->seg, m->index, &prev) ||
	    ts_segment_totals(cart, m->seg, m->index + 1, &e) ||
	    !ts_entry_follows(&cart->img, &prev, &e) || (e.flags & TS_RECORD_LOST))
		return TS_READ_ERROR;
	if (e.marks != prev.marks)
		return TS_FILEMARK;
	rec->offset = prev.data;
	rec->stored = e.data - prev.data;
	rec->len = rec->stored - ts_record_extra(&cart->img, e.flags);
	rec->cost = e.used - prev.used;
	rec->flags = e.flags;
	return TS_GOOD;
}

/* Passes the record or filemark that ts_medium_peek() found. */
void ts_medium_advance(struct ts_medium *m)
{
	const struct ts_segment *seg = ts_seg(m, m->seg);

	if (++m->index == seg->count && seg->next != TS_NO_SEGMENT)
		ts_follow_link(m);
}

/*
 * Can the medium be flushed, and its next object found and passed, with no use of
 * the file? Passing the last object of a segment may commit its link.
 */
bool ts_medium_next_is_at_hand(const struct ts_medium *m)
{
	return !m->cart->buffered_objects && !ts_cart_can_trim(m->cart) &&
	       ts_cart_has_entries(m->cart, m->seg, m->index) &&
	       m->index + 1 < ts_seg(m, m->seg)->count;
}

void ts_medium_to_eod(struct ts_medium *m)
{
	while (ts_follow_link(m))
		;
	m->index = ts_seg(m, m->seg)->count;
}

static const struct ts_segment *ts_volume_head(const struct ts_medium *m)
{
	const struct ts_segment *seg = ts_seg(m, m->seg);

	while (seg->prev != TS_NO_SEGMENT)
		seg = ts_seg(m, seg->prev);
	return seg;
}

static const struct ts_segment *ts_volume_tail(const struct ts_medium *m)
{
	const struct ts_segment *seg = ts_seg(m, m->seg);

	while (seg->next != TS_NO_SEGMENT)
		seg = ts_seg(m, seg->next);
	return seg;
}

static u64 ts_end_block(const struct ts_segment *seg)
{
	return seg->first_block + seg->count;
}

static u64 ts_end_mark(const struct ts_segment *seg)
{
	return seg->first_mark + seg->end.marks;
}

/* @block must be in the volume, or just after its last block. */
static void ts_move(struct ts_medium *m, u64 block)
{
	while (block < ts_seg(m, m->seg)->first_block)
		ts_medium_goto(m, ts_seg(m, m->seg)->prev);
	while (block >= ts_end_block(ts_seg(m, m->seg)) &&
	       ts_seg(m, m->seg)->next != TS_NO_SEGMENT && ts_follow_link(m))
		;
	m->index = min_t(u64, block - ts_seg(m, m->seg)->first_block,
			 ts_seg(m, m->seg)->count);
}

static enum ts_sense ts_meet_bot(struct ts_medium *m, enum ts_sense sense)
{
	ts_move(m, ts_volume_head(m)->first_block);
	return sense;
}

/* The segment of filemark @mark, which must be in the volume. */
static u32 ts_mark_segment(const struct ts_medium *m, u64 mark)
{
	u32 nr = m->seg;

	while (mark < ts_seg(m, nr)->first_mark)
		nr = ts_seg(m, nr)->prev;
	while (mark >= ts_end_mark(ts_seg(m, nr)))
		nr = ts_seg(m, nr)->next;
	return nr;
}

static enum ts_sense ts_mark_block(struct ts_medium *m, u64 mark, u64 *block)
{
	u32 nr = ts_mark_segment(m, mark), index;

	if (ts_segment_find_mark(m->cart, nr, mark - ts_seg(m, nr)->first_mark, &index))
		return TS_READ_ERROR;
	*block = ts_seg(m, nr)->first_block + index;
	return TS_GOOD;
}

/* Stops just before filemark @mark, or just after it. */
static enum ts_sense ts_move_to_mark(struct ts_medium *m, u64 mark, bool after)
{
	enum ts_sense sense;
	u64 block;

	sense = ts_mark_block(m, mark, &block);
	if (!sense)
		ts_move(m, block + after);
	return sense;
}

enum ts_sense ts_medium_locate(struct ts_medium *m, u64 block)
{
	const struct ts_segment *tail = ts_volume_tail(m);

	if (block < ts_volume_head(m)->first_block)
		return ts_meet_bot(m, TS_BEFORE_VOLUME);
	/* [I] The address after the last block exists only with a written EOD. */
	if (block > ts_end_block(tail) ||
	    (block == ts_end_block(tail) && (tail->flags & TS_SEG_CUT)))
		return ts_meet_eod(m);
	ts_move(m, block);
	return TS_GOOD;
}

enum ts_sense ts_medium_locate_file(struct ts_medium *m, u64 file)
{
	if (!file)
		return ts_medium_locate(m, 0);
	if (file <= ts_volume_head(m)->first_mark)
		return ts_meet_bot(m, TS_BEFORE_VOLUME);
	if (file > ts_end_mark(ts_volume_tail(m)))
		return ts_meet_eod(m);
	return ts_move_to_mark(m, file - 1, true);
}

/* The records between the position and the next filemark or end of volume. */
static enum ts_sense ts_run_length(struct ts_medium *m, bool forward, u64 *run,
				   bool *ends_in_mark)
{
	const struct ts_segment *end = forward ? ts_volume_tail(m) : ts_volume_head(m);
	u64 file, block = forward ? ts_end_block(end) : end->first_block;
	enum ts_sense sense = ts_medium_file(m, &file);

	*ends_in_mark = forward ? file < ts_end_mark(end) : file > end->first_mark;
	if (!sense && *ends_in_mark)
		sense = ts_mark_block(m, forward ? file : file - 1, &block);
	if (sense)
		return sense;
	if (forward ? block < ts_block(m) : block + *ends_in_mark > ts_block(m))
		return TS_READ_ERROR;
	*run = forward ? block - ts_block(m) : ts_block(m) - block - *ends_in_mark;
	return TS_GOOD;
}

/*
 * Do @count records lie between the position and the segment that has the next
 * filemark? Then its index, which may be damaged, need not be asked.
 */
static bool ts_stops_short_of_mark(struct ts_medium *m, s32 count)
{
	const struct ts_segment *seg;
	u64 file;

	if (ts_medium_file(m, &file))
		return false;
	if (count > 0 && file < ts_end_mark(ts_volume_tail(m))) {
		seg = ts_seg(m, ts_mark_segment(m, file));
		return ts_block(m) + count <= seg->first_block;
	}
	if (count < 0 && file > ts_volume_head(m)->first_mark) {
		seg = ts_seg(m, ts_mark_segment(m, file - 1));
		return ts_block(m) >= ts_end_block(seg) - count;
	}
	return false;
}

/* [D p.226] A filemark is passed and not counted; @left is never negative. */
enum ts_sense ts_medium_space_blocks(struct ts_medium *m, s32 count, u32 *left)
{
	bool forward = count > 0, mark;
	enum ts_sense sense;
	u64 run;

	*left = abs(count);
	if (!count)
		return TS_GOOD;
	sense = ts_run_length(m, forward, &run, &mark);
	if (sense && !ts_stops_short_of_mark(m, count))
		return sense;
	if (sense || *left <= run) {
		ts_move(m, ts_block(m) + count);
		*left = 0;
		return TS_GOOD;
	}
	*left -= run;
	if (!mark)
		return forward ? ts_meet_eod(m) : ts_meet_bot(m, TS_BOT);
	ts_move(m, forward ? ts_block(m) + run + 1 : ts_block(m) - run - 1);
	return TS_FILEMARK;
}

enum ts_sense ts_medium_space_marks(struct ts_medium *m, s32 count, u32 *left)
{
	bool forward = count > 0;
	enum ts_sense sense;
	u64 file, marks;

	*left = abs(count);
	sense = ts_medium_file(m, &file);
	if (sense || !count)
		return sense;
	marks = forward ? ts_end_mark(ts_volume_tail(m)) - file :
			  file - ts_volume_head(m)->first_mark;
	if (*left > marks) {
		*left -= marks;
		return forward ? ts_meet_eod(m) : ts_meet_bot(m, TS_BOT);
	}
	*left = 0;
	return ts_move_to_mark(m, file + count - forward, forward);
}
