// SPDX-License-Identifier: GPL-2.0
/* Reading a segment's index, mending it, or finding the parts that make sense. */
#include "salvage.h"

/* Trying every change of one byte takes about 40 microseconds for each entry. */
#define MOST_TRIES	100000

/* The totals of the first @count objects, as the index gives them. */
struct ts_entry index_totals(const struct index *index, u32 count)
{
	struct ts_entry totals = { 0 };

	if (count)
		ts_entry_decode(&totals, &index->entries[count - 1]);
	return totals;
}

static bool is_possible(const struct index *index, u32 i)
{
	struct ts_entry prev = index_totals(index, i), e = index_totals(index, i + 1);
	const struct ts_entry *end = &index->seg->end;

	if (i + 1 == index->seg->count &&
	    (e.data != end->data || e.used != end->used || e.marks != end->marks))
		return false;
	return ts_entry_follows(index->img, &prev, &e) && e.data <= end->data &&
	       e.used <= end->used && e.marks <= end->marks;
}

/* A wrong entry bounds two objects, and may spoil the looks of only one. */
bool index_is_sound(const struct index *index, u32 i)
{
	if (!is_possible(index, i))
		return false;
	return index->exact || ((!i || is_possible(index, i - 1)) &&
				(i + 1 == index->seg->count || is_possible(index, i + 1)));
}

/* Is there a change of one byte of entry @i that adds @lack to the index's sum? */
static bool mend_entry(struct index *index, u32 i, u64 lack)
{
	u64 wanted = ts_entry_checksum(&index->entries[i], i) + lack;
	u8 *bytes = (u8 *)&index->entries[i];

	for (size_t at = 0; at < sizeof(index->entries[i]); at++) {
		for (int tries = 0; tries < 256; tries++, bytes[at]++)
			if (ts_entry_checksum(&index->entries[i], i) == wanted)
				return true;
	}
	return false;
}

/* The entries that look wrong are tried first. */
static bool mend(struct index *index, u64 lack)
{
	u32 tries = 0;

	for (int pass = 0; pass < 2; pass++) {
		for (u32 i = 0; i < index->seg->count && tries < MOST_TRIES; i++) {
			if (index_is_sound(index, i) != pass)
				continue;
			if (mend_entry(index, i, lack))
				return true;
			tries++;
		}
	}
	return false;
}

/* The caller frees index->entries. */
void index_recover(struct index *index, struct ts_image *img, u32 nr)
{
	const struct ts_segment *seg = &img->seg[nr];
	u32 pages = ((u64)seg->count + TS_PAGE_ENTRIES - 1) / TS_PAGE_ENTRIES;
	u64 lack = seg->index_sum;
	bool all_read = true;

	*index = (struct index){ img, seg, xcalloc(pages + 1, TS_PAGE), false };
	for (u32 page = 0; page < pages; page++)
		if (ts_image_read_index(img, nr, page,
					index->entries + (size_t)page * TS_PAGE_ENTRIES))
			all_read = false;
	for (u32 i = 0; i < seg->count; i++)
		lack -= ts_entry_checksum(&index->entries[i], i);
	index->exact = !lack || (all_read && mend(index, lack));
}
