// SPDX-License-Identifier: GPL-2.0
/* The rules of ALP mode, the mask, locks, new volumes and long erase. */
#include "medium.h"

static bool ts_alp0_written(const struct ts_medium *m)
{
	return ts_state_has(&m->cart->img, TS_STATE_ALP0_WRITTEN);
}

/* [D] Either way it erases the cartridge. It is done at BOT [P]. */
enum ts_sense ts_alp_convert(struct ts_medium *m, bool to_alp)
{
	u64 capacity = ts_medium_capacity(m);

	if (!ts_at_bot(m))
		return TS_SEQUENCE;
	return ts_medium_format(m, &capacity, to_alp ? 0 : 1);
}

/* [D] Only at BOT. One locked ALP rejects the whole mask [P]. */
enum ts_sense ts_alp_set_mask(struct ts_medium *m, const u8 *mask)
{
	const u8 *locks = m->cart->img.state.locks;
	size_t i;

	if (!ts_at_bot(m))
		return TS_SEQUENCE;
	for (i = 0; i < sizeof(m->mask); i++)
		if (mask[i] & locks[i])
			return TS_LOCKED;
	memcpy(m->mask, mask, sizeof(m->mask));
	return TS_GOOD;
}

/* [D] Locks live on the cartridge, and leave the mask in force alone. */
enum ts_sense ts_alp_set_locks(struct ts_medium *m, const u8 *locks)
{
	struct ts_disk_state *state = &m->cart->img.state;

	if (ts_is_protected(m))
		return ts_medium_check_tab(m);
	if (!ts_alp0_written(m))
		return TS_SEQUENCE;
	memcpy(state->locks, locks, sizeof(state->locks));
	return ts_medium_commit(m);
}

/* [D] The links break now; the ALP's data stays until the next write. */
enum ts_sense ts_alp_new_volume(struct ts_medium *m)
{
	enum ts_sense sense = ts_medium_check_write(m);

	if (sense)
		return sense;
	ts_medium_unlink(m, ts_seg(m, m->seg)->prev);
	ts_medium_unlink(m, m->seg);
	sense = ts_medium_commit(m);
	if (!sense)
		m->fresh = true;
	return sense;
}

/* [D] Long erase clears only the ALPs in the mask, and leaves them unlinked. */
enum ts_sense ts_alp_erase(struct ts_medium *m)
{
	enum ts_sense sense = ts_medium_check_erase(m);
	u32 nr;

	if (sense)
		return sense;
	/* [P] GOOD would tell the operator that data is gone when none is. */
	if (!memchr_inv(m->mask, 0, sizeof(m->mask)))
		return TS_NOT_WRITABLE;

	for (nr = 0; nr < m->cart->img.nr_segments; nr++) {
		struct ts_segment *seg = ts_seg(m, nr);

		if (!ts_map_test(m->mask, nr))
			continue;
		if (ts_medium_cut(m, nr, 0))
			return TS_WRITE_ERROR;
		ts_medium_unlink(m, seg->prev);
		seg->first_block = 0;
		seg->first_mark = 0;
	}
	ts_medium_settle(m);
	sense = ts_medium_commit(m);
	return sense ? sense : ts_medium_flush(m);
}

u16 ts_alp_link(const struct ts_medium *m, u32 alp)
{
	const struct ts_segment *seg = ts_seg(m, alp);

	if (!ts_is_alp(m) || alp >= m->cart->img.nr_segments)
		return T10K_LINK_UNUSED;
	if (!(seg->flags & TS_SEG_WRITTEN))
		return T10K_LINK_BLANK;
	if (seg->flags & TS_SEG_UNKNOWN)
		return T10K_LINK_UNKNOWN;
	return seg->next == TS_NO_SEGMENT ? T10K_LINK_UNLINKED : seg->next;
}
