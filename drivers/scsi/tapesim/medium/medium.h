/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPESIM_MEDIUM_H
#define TAPESIM_MEDIUM_H

#include "../cart/cart.h"
#include "sense.h"

/*
 * A cartridge as the drive that has loaded it sees it. A volume is a chain of
 * linked segments; an ordinary partition is a volume of one.
 *
 * The position is before object @index of segment @seg. It is never at the end
 * of a segment that has a successor: that place is the successor's start.
 */
struct ts_medium {
	struct ts_cart *cart;
	u32 seg;
	u32 index;
	bool read_only_format;	/* the drive cannot write this generation */
	bool max_capacity;	/* the drive uses the tape's reserve too */
	bool fresh;		/* the next write starts a volume in @seg */
	u8 mask[TS_MAX_SEGMENTS / 8];
};

/* Where a record lies in its segment's data stream. */
struct ts_record {
	u64 offset;
	u32 len;		/* of its data */
	u32 stored;		/* with all that follows the data */
	u32 cost;		/* the capacity that it takes */
	u32 flags;		/* TS_RECORD_* */
};

static inline struct ts_segment *ts_seg(const struct ts_medium *m, u32 nr)
{
	return &m->cart->img.seg[nr];
}

static inline bool ts_is_alp(const struct ts_medium *m)
{
	return ts_state_has(&m->cart->img, TS_STATE_ALP);
}

static inline bool ts_at_bot(const struct ts_medium *m)
{
	return !m->seg && !m->index;
}

static inline bool ts_medium_at_eod(const struct ts_medium *m)
{
	return m->index == ts_seg(m, m->seg)->count;
}

static inline u64 ts_block(const struct ts_medium *m)
{
	return ts_seg(m, m->seg)->first_block + m->index;
}

static inline bool ts_is_protected(const struct ts_medium *m)
{
	return m->cart->store.read_only || m->read_only_format;
}

static inline u64 ts_medium_capacity(const struct ts_medium *m)
{
	return ts_image_capacity(&m->cart->img);
}

/* The volume change reference, which is never 0 or all ones. */
static inline u32 ts_medium_changes(const struct ts_medium *m)
{
	return le32_to_cpu(m->cart->img.state.changes) % (U32_MAX - 1) + 1;
}

/* room.c */
u32 ts_medium_next_writable(const struct ts_medium *m);
u64 ts_medium_size(const struct ts_medium *m, u32 nr);
u64 ts_medium_left(const struct ts_medium *m, u32 nr);
u64 ts_medium_used(struct ts_medium *m);
s64 ts_medium_until_warning(struct ts_medium *m);
bool ts_medium_past_warning(struct ts_medium *m);
bool ts_medium_follows_mark(const struct ts_medium *m);
u32 ts_medium_find_room(struct ts_medium *m, u32 cost);

/* position.c */
void ts_medium_goto(struct ts_medium *m, u32 seg);
void ts_medium_restart(struct ts_medium *m);
void ts_medium_settle(struct ts_medium *m);
enum ts_sense ts_medium_file(struct ts_medium *m, u64 *file);
enum ts_sense ts_medium_peek(struct ts_medium *m, struct ts_record *rec);
void ts_medium_advance(struct ts_medium *m);
bool ts_medium_next_is_at_hand(const struct ts_medium *m);
void ts_medium_to_eod(struct ts_medium *m);
enum ts_sense ts_medium_locate(struct ts_medium *m, u64 block);
enum ts_sense ts_medium_locate_file(struct ts_medium *m, u64 file);
enum ts_sense ts_medium_space_blocks(struct ts_medium *m, s32 count, u32 *left);
enum ts_sense ts_medium_space_marks(struct ts_medium *m, s32 count, u32 *left);

/* write.c */
enum ts_sense ts_medium_check_tab(const struct ts_medium *m);
enum ts_sense ts_medium_check_write(const struct ts_medium *m);
enum ts_sense ts_medium_check_erase(const struct ts_medium *m);
enum ts_sense ts_medium_commit(struct ts_medium *m);
enum ts_sense ts_medium_flush(struct ts_medium *m);
void ts_medium_drop_buffer(struct ts_medium *m);
void ts_medium_unlink(struct ts_medium *m, u32 nr);
int ts_medium_cut(struct ts_medium *m, u32 nr, u32 count);
enum ts_sense ts_medium_write(struct ts_medium *m, struct iov_iter *iter, u32 len,
			      u32 cost, u32 flags);
enum ts_sense ts_medium_erase(struct ts_medium *m);
enum ts_sense ts_medium_format(struct ts_medium *m, const u64 *sizes, u32 nr);
enum ts_sense ts_medium_set_capacity(struct ts_medium *m, u64 capacity);

/* alp.c */
enum ts_sense ts_alp_convert(struct ts_medium *m, bool to_alp);
enum ts_sense ts_alp_set_mask(struct ts_medium *m, const u8 *mask);
enum ts_sense ts_alp_set_locks(struct ts_medium *m, const u8 *locks);
enum ts_sense ts_alp_new_volume(struct ts_medium *m);
enum ts_sense ts_alp_erase(struct ts_medium *m);
u16 ts_alp_link(const struct ts_medium *m, u32 alp);

#endif
