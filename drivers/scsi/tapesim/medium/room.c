// SPDX-License-Identifier: GPL-2.0
/* How much an ALP or a partition holds, where early warning is, and what fits. */
#include "medium.h"

/* [P] A filemark takes the room of its index entry, but the first few are free. */
#define TS_FREE_MARKS	256
#define TS_MARK_COST	sizeof(struct ts_disk_entry)

/* [D] The lowest writable ALP above the current one; there is no wrap. */
u32 ts_medium_next_writable(const struct ts_medium *m)
{
	u32 nr;

	for (nr = m->seg + 1; ts_is_alp(m) && nr < m->cart->img.nr_segments; nr++)
		if (ts_map_test(m->mask, nr))
			return nr;
	return TS_NO_SEGMENT;
}

static bool ts_is_undivided(const struct ts_medium *m)
{
	return le32_to_cpu(m->cart->img.state.nr_partitions) == 1;
}

/* The capacity of a segment. Only an undivided tape has a reserve to add [P]. */
u64 ts_medium_size(const struct ts_medium *m, u32 nr)
{
	const struct ts_media *media = m->cart->img.media;
	u64 size = ts_seg(m, nr)->size;

	if (!m->max_capacity || !media->max_capacity || !ts_is_undivided(m))
		return size;
	return min(mul_u64_u64_div_u64(size, media->max_capacity, media->capacity),
		   size + size / 8);
}

static u64 ts_room_taken(const struct ts_entry *totals)
{
	u64 charged = totals->marks > TS_FREE_MARKS ? totals->marks - TS_FREE_MARKS : 0;

	return totals->used + charged * TS_MARK_COST;
}

/* The capacity after the end of a segment's data. */
u64 ts_medium_left(const struct ts_medium *m, u32 nr)
{
	u64 size = ts_medium_size(m, nr);

	return size - min(size, ts_room_taken(&ts_seg(m, nr)->end));
}

/* The totals before the position. Inside a damaged segment they are taken as 0. */
static struct ts_entry ts_totals_here(const struct ts_medium *m)
{
	struct ts_entry totals;

	if (ts_segment_totals(m->cart, m->seg, m->index, &totals))
		return (struct ts_entry){ 0 };
	return totals;
}

/* The capacity taken by what lies before the position, up to the segment's size. */
u64 ts_medium_used(struct ts_medium *m)
{
	struct ts_entry totals = ts_totals_here(m);

	return min(ts_room_taken(&totals), ts_medium_size(m, m->seg));
}

/* Where early warning begins, if the current segment is the last. */
static u64 ts_warning_point(const struct ts_medium *m)
{
	const struct ts_disk_label *label = &m->cart->img.label;
	u64 margin = le64_to_cpu(ts_is_alp(m) ? label->alp_early_warning : label->early_warning);
	u64 whole = le64_to_cpu(ts_is_alp(m) ? label->alp_size : label->capacity);
	u64 size = ts_medium_size(m, m->seg);

	/* The label's margin was chosen for the whole tape, and not for a part of it. */
	if (size < whole || margin >= size)
		margin = min(margin, size / 8);
	return size - margin;
}

/*
 * The bytes from the position to early warning: 0 or less once it is passed.
 * [D] On an ALP tape it comes only in the last writable ALP.
 */
s64 ts_medium_until_warning(struct ts_medium *m)
{
	if (ts_is_alp(m) &&
	    (!ts_map_test(m->mask, m->seg) || ts_medium_next_writable(m) != TS_NO_SEGMENT))
		return S64_MAX;
	return ts_warning_point(m) - ts_medium_used(m);
}

bool ts_medium_past_warning(struct ts_medium *m)
{
	return ts_medium_until_warning(m) <= 0;
}

/* Is the object before the position, in its segment, a filemark? */
bool ts_medium_follows_mark(const struct ts_medium *m)
{
	struct ts_entry before;

	return m->index && !ts_segment_totals(m->cart, m->seg, m->index - 1, &before) &&
	       ts_totals_here(m).marks > before.marks;
}

/*
 * The segment that a record of @cost goes in, or a filemark if that is 0; or
 * TS_NO_SEGMENT. A record never spans ALPs [P].
 *
 * A real tape's margin is longer than any record, and a small one's may not be.
 * So a record that starts before early warning overhangs the end rather than
 * fail unwarned, and there is always room for the filemark after a record.
 */
u32 ts_medium_find_room(struct ts_medium *m, u32 cost)
{
	struct ts_entry totals = m->fresh ? (struct ts_entry){ 0 } : ts_totals_here(m);
	u64 size = ts_medium_size(m, m->seg), taken = ts_room_taken(&totals);
	u32 next;

	if (cost > size)
		return TS_NO_SEGMENT;
	if (!cost && (totals.marks < TS_FREE_MARKS || !ts_medium_follows_mark(m)))
		return m->seg;
	if (taken + (cost ? cost : TS_MARK_COST) <= size)
		return m->seg;
	next = ts_medium_next_writable(m);
	if (next == TS_NO_SEGMENT && taken < ts_warning_point(m))
		return m->seg;
	return next;
}
