// SPDX-License-Identifier: GPL-2.0
/*
 * The cartridge parser. The file is untrusted, right checksums or not: what
 * the rest of the code relies on is checked here.
 */
#include "layout.h"

#define TS_SALVAGE	"; tapesim salvage copies what can be read"

#define ts_corrupt(img, fmt, ...) \
	ts_refuse((img)->why, -EUCLEAN, "the file is corrupt: " fmt TS_SALVAGE, ##__VA_ARGS__)

static int ts_image_read(struct ts_image *img, void *buf, u64 offset)
{
	int err = img->read(img, buf, TS_PAGE, offset);

	if (err)
		return ts_refuse(img->why, err,
				 "cannot read the file at byte %llu (error %d)",
				 offset, -err);
	return 0;
}

static int ts_cut_short(struct ts_image *img, u64 size, u64 needed)
{
	return ts_refuse(img->why, -ENODATA,
			 "the file is cut short: it has %llu bytes of %llu" TS_SALVAGE,
			 size, needed);
}

/* Sets the image's medium from its label. Are the label's fields possible? */
bool ts_label_usable(struct ts_image *img)
{
	const struct ts_disk_label *label = &img->label;
	u64 capacity = le64_to_cpu(label->capacity);
	u64 alp_size = le64_to_cpu(label->alp_size);

	img->media = ts_media_get(le32_to_cpu(label->media));
	img->nr_segments = le32_to_cpu(label->nr_segments);
	if (!img->media || img->nr_segments != ts_media_segments(img->media))
		return false;
	if (capacity < TS_MIN_CAPACITY || capacity > TS_MAX_CAPACITY)
		return false;
	if (label->barcode[TS_BARCODE_SIZE - 1])
		return false;
	return !alp_size == !img->media->alps && !(alp_size % 1024) &&
	       alp_size <= TS_MAX_ALP_SIZE;
}

static bool ts_has_magic(const void *label)
{
	return !memcmp(label, TS_MAGIC, sizeof(TS_MAGIC) - 1);
}

static bool ts_label_whole(const struct ts_disk_label *label)
{
	return ts_has_magic(label) && le64_to_cpu(label->checksum) == ts_page_checksum(label);
}

/*
 * The first state has a fixed place. The second is not looked for: its place
 * depends on the medium, and a record there could hold another cartridge's.
 */
static bool ts_recover_label(struct ts_image *img)
{
	const struct ts_disk_state *state = &img->scratch.state;

	if (img->read(img, &img->scratch, TS_PAGE, TS_PAGE) || !ts_has_magic(state->label) ||
	    le64_to_cpu(state->checksum) != ts_page_checksum(state))
		return false;
	memset(&img->label, 0, sizeof(img->label));
	memcpy(&img->label, state->label, sizeof(state->label));
	img->label.checksum = cpu_to_le64(ts_page_checksum(&img->label));
	return true;
}

int ts_parse_label(struct ts_image *img, u64 file_size)
{
	const struct ts_disk_label *label = &img->label;
	int err;

	if (file_size <= TS_PAGE)
		return ts_refuse(img->why, -ENODATA,
				 "the file is cut short, or is not a cartridge: it has %llu bytes",
				 file_size);
	err = ts_image_read(img, &img->label, 0);
	img->label_damaged = err || !ts_label_whole(label);
	if (img->label_damaged && ts_recover_label(img))
		err = 0;
	if (err)
		return err;
	if (!ts_has_magic(label))
		return ts_refuse(img->why, -EMEDIUMTYPE,
				 "the file is not a cartridge; make one with tapesim mkcart");
	if (le32_to_cpu(label->version) > TS_VERSION)
		return ts_refuse(img->why, -EPROTONOSUPPORT,
				 "the file has format version %u, newer than the %u that this tapesim reads",
				 le32_to_cpu(label->version), TS_VERSION);
	if (!label->version || !ts_label_whole(label))
		return ts_corrupt(img, "its label is damaged");
	if (!ts_media_get(le32_to_cpu(label->media)) ||
	    (le32_to_cpu(label->flags) & ~TS_LABEL_FLAGS))
		return ts_refuse(img->why, -EPROTONOSUPPORT,
				 "the file uses a medium or feature of a newer tapesim");
	if (!ts_label_usable(img))
		return ts_corrupt(img, "its label gives impossible sizes");
	return 0;
}

/* Reads one copy of the state and the table, and checks its checksums. */
static int ts_read_copy(struct ts_image *img, int copy)
{
	u64 offset = ts_copy_offset(img, copy);
	int err = ts_image_read(img, &img->state, offset);
	u64 sum = 0;
	u32 i;

	if (err)
		return err;
	if (le64_to_cpu(img->state.checksum) != ts_page_checksum(&img->state))
		return -EUCLEAN;
	for (i = 0; i < img->nr_segments; i++) {
		u32 slot = i % TS_PAGE_SEGMENTS;

		if (!slot) {
			offset += TS_PAGE;
			err = ts_image_read(img, &img->scratch, offset);
			if (err)
				return err;
		}
		ts_segment_decode(img, i, &img->scratch.segments[slot]);
		sum += img->seg[i].checksum;
	}
	return sum == le64_to_cpu(img->state.table_sum) ? 0 : -EUCLEAN;
}

/* A commit writes one copy at a time, so one is always whole. */
static int ts_read_newest_copy(struct ts_image *img)
{
	int err1 = ts_read_copy(img, 1);
	u64 generation1 = le64_to_cpu(img->state.generation);
	int err0 = ts_read_copy(img, 0);
	u64 generation0 = le64_to_cpu(img->state.generation);

	if (!err0 && (err1 || generation0 >= generation1)) {
		img->stale_copy = err1 || generation0 != generation1 ? 1 : -1;
		return 0;
	}
	img->stale_copy = 0;
	err1 = ts_read_copy(img, 1);
	if (err1 == -EUCLEAN)
		return ts_corrupt(img, "both copies of its directory are damaged");
	return err1;
}

static bool ts_mam_plausible(const struct ts_disk_state *state)
{
	u32 len = le32_to_cpu(state->mam_length);
	u32 at = 0;

	if (len > TS_MAM_SIZE)
		return false;
	while (at + TS_MAM_HEADER <= len)
		at += TS_MAM_HEADER + (state->mam[at + 3] << 8 | state->mam[at + 4]);
	return at == len;
}

int ts_check_state(struct ts_image *img)
{
	const struct ts_disk_state *state = &img->state;
	u32 partitions = le32_to_cpu(state->nr_partitions);

	if (le32_to_cpu(state->flags) & ~TS_STATE_FLAGS)
		return ts_refuse(img->why, -EPROTONOSUPPORT,
				 "the file uses a feature of a newer tapesim");
	if (le64_to_cpu(state->capacity) > le64_to_cpu(img->label.capacity))
		return ts_corrupt(img, "it is longer than its label says");
	if (ts_state_has(img, TS_STATE_ALP) ?
	    partitions || !img->media->alps :
	    !partitions || partitions > img->media->partitions)
		return ts_corrupt(img, "it cannot have %u partitions", partitions);
	if (!ts_mam_plausible(state))
		return ts_corrupt(img, "its attributes overrun their space");
	return 0;
}

/* Are a stream's extents in the allocated area, and @len bytes in the file? */
static bool ts_stream_plausible(const struct ts_image *img, const u32 *extents,
				u32 nr, u64 len)
{
	u32 i;

	if (len > ts_extent_start(nr))
		return false;
	for (i = 0; i < nr; i++) {
		u64 start = ts_extent_start(i), size = ts_extent_size(i);
		u64 held = len > start ? len - start : 0;

		if (!extents[i] && !held)
			continue;
		if (extents[i] < ts_first_unit(img) ||
		    extents[i] + size / TS_UNIT > le32_to_cpu(img->state.next_unit))
			return false;
		if (held && (u64)extents[i] * TS_UNIT + (held < size ? held : size) >
			    le64_to_cpu(img->state.file_size))
			return false;
	}
	return true;
}

static bool ts_size_plausible(const struct ts_image *img, u32 nr)
{
	const struct ts_segment *seg = &img->seg[nr];

	if (ts_state_has(img, TS_STATE_ALP))
		return seg->size == le64_to_cpu(img->label.alp_size);
	if (seg->first_block || seg->next != TS_NO_SEGMENT)
		return false;
	if (nr >= le32_to_cpu(img->state.nr_partitions))
		return !seg->size && !seg->count;
	return seg->size && seg->size <= le64_to_cpu(img->label.capacity);
}

static bool ts_totals_plausible(const struct ts_segment *seg)
{
	if (!seg->count)
		return !seg->end.data && !seg->end.used && !seg->end.marks && !seg->end.flags &&
		       !seg->index_sum;
	return seg->end.marks <= seg->count && seg->end.used <= ts_segment_limit(seg);
}

bool ts_segment_plausible(const struct ts_image *img, u32 nr)
{
	const struct ts_segment *seg = &img->seg[nr];
	u64 index_len = (u64)seg->count * sizeof(struct ts_disk_entry);

	return !(seg->flags & ~TS_SEG_FLAGS) &&
	       (!seg->count || (seg->flags & TS_SEG_WRITTEN)) &&
	       ts_size_plausible(img, nr) && ts_totals_plausible(seg) &&
	       seg->first_block <= TS_MAX_BLOCK_NUMBER &&
	       seg->first_mark <= seg->first_block &&
	       ts_stream_plausible(img, seg->data, TS_DATA_EXTENTS, seg->end.data) &&
	       ts_stream_plausible(img, seg->index, TS_INDEX_EXTENTS, index_len);
}

/* Links only go up and never merge, so every chain is a finite list. */
static int ts_check_link(struct ts_image *img, u32 nr)
{
	const struct ts_segment *seg = &img->seg[nr];
	struct ts_segment *next;

	if (seg->next == TS_NO_SEGMENT)
		return 0;
	if (seg->next <= nr || seg->next >= img->nr_segments || !seg->count)
		return ts_corrupt(img, "ALP %u cannot link to %u", nr, seg->next);
	next = &img->seg[seg->next];
	if (next->prev != TS_NO_SEGMENT ||
	    next->first_block != seg->first_block + seg->count ||
	    next->first_mark != seg->first_mark + seg->end.marks)
		return ts_corrupt(img, "ALP %u does not continue ALP %u",
				  seg->next, nr);
	next->prev = nr;
	return 0;
}

int ts_image_read_index(struct ts_image *img, u32 nr, u32 page,
			struct ts_disk_entry *entries)
{
	u64 room, at = ts_stream_map(img->seg[nr].index, TS_INDEX_EXTENTS,
				     (u64)page * TS_PAGE, &room);

	if (!at)
		return ts_corrupt(img, "segment %u has no index page %u", nr, page);
	return ts_image_read(img, entries, at);
}

/* Returns -EUCLEAN if the index is damaged, or the error of a read. */
int ts_check_index(struct ts_image *img, u32 nr)
{
	const struct ts_segment *seg = &img->seg[nr];
	struct ts_disk_entry *page = img->scratch.entries;
	struct ts_entry prev = { 0 }, e;
	u64 sum = 0;
	u32 i;

	for (i = 0; i < seg->count; i++) {
		u32 slot = i % TS_PAGE_ENTRIES;

		if (!slot) {
			int err = ts_image_read_index(img, nr, i / TS_PAGE_ENTRIES,
						      page);

			if (err)
				return err;
		}
		ts_entry_decode(&e, &page[slot]);
		if (!ts_entry_follows(img, &prev, &e))
			break;
		sum += ts_entry_checksum(&page[slot], i);
		prev = e;
	}
	if (i < seg->count || sum != seg->index_sum || prev.data != seg->end.data ||
	    prev.used != seg->end.used || prev.marks != seg->end.marks ||
	    prev.flags != seg->end.flags)
		return ts_corrupt(img, "the index of %s %u is damaged", ts_segment_noun(img), nr);
	return 0;
}

/* Extents are handed out end to end, and never given back one by one. */
static int ts_check_allocation(struct ts_image *img)
{
	u64 units = ts_first_unit(img);
	u32 nr, i;

	for (nr = 0; nr < img->nr_segments; nr++) {
		for (i = 0; i < TS_DATA_EXTENTS; i++)
			units += img->seg[nr].data[i] ? 1ULL << i : 0;
		for (i = 0; i < TS_INDEX_EXTENTS; i++)
			units += img->seg[nr].index[i] ? 1ULL << i : 0;
	}
	if (units != le32_to_cpu(img->state.next_unit))
		return ts_corrupt(img, "its extents do not add up");
	return 0;
}

static int ts_parse_directory(struct ts_image *img, u64 file_size)
{
	int err;

	if (file_size < ts_copy_offset(img, 2))
		return ts_cut_short(img, file_size, ts_copy_offset(img, 2));
	err = ts_read_newest_copy(img);
	if (!err)
		err = ts_check_state(img);
	if (err)
		return err;
	if (file_size < le64_to_cpu(img->state.file_size))
		return ts_cut_short(img, file_size, le64_to_cpu(img->state.file_size));
	return ts_check_allocation(img);
}

/* An index that is wrong, or that the disk cannot read, costs only its segment. */
static int ts_parse_segment(struct ts_image *img, u32 nr)
{
	int err;

	if (!ts_segment_plausible(img, nr))
		return ts_corrupt(img, "directory entry %u is impossible", nr);
	err = ts_check_link(img, nr);
	if (err)
		return err;
	err = ts_check_index(img, nr);
	if (err == -ENOMEM || err == -EINTR)
		return err;
	img->seg[nr].damaged = err;
	return 0;
}

/*
 * Reads and checks everything but the records' data, in time linear in their
 * number. On failure img->why has the cause, and the rest is not to be used.
 */
int ts_image_parse(struct ts_image *img, u64 file_size)
{
	int err = ts_parse_label(img, file_size);
	u32 nr;

	if (!err)
		err = ts_parse_directory(img, file_size);
	for (nr = 0; !err && nr < img->nr_segments; nr++)
		err = ts_parse_segment(img, nr);
	return err;
}
