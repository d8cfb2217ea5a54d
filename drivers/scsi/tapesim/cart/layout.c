// SPDX-License-Identifier: GPL-2.0
/* The file's geometry and codecs, and blank images. */
#include "layout.h"

#define TS_HIGH_BITS	14
#define TS_HIGH_MASK	((1U << TS_HIGH_BITS) - 1)
#define TIB(n)		((u64)(n) << 40)

u32 ts_media_segments(const struct ts_media *media)
{
	return media->alps ? media->alps : media->partitions;
}

/* Puts the cause of @err into @why, which holds TS_WHY_SIZE bytes. */
int ts_refuse(char *why, int err, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(why, TS_WHY_SIZE, fmt, args);
	va_end(args);
	return err;
}

/* The label and the state end with a checksum of all that precedes it. */
u64 ts_page_checksum(const void *page)
{
	return xxh64(page, TS_PAGE - sizeof(__le64), 0);
}

/* One copy of the directory: the state, and the table in whole pages. */
u64 ts_copy_size(u32 nr_segments)
{
	return (u64)(1 + (nr_segments + TS_PAGE_SEGMENTS - 1) / TS_PAGE_SEGMENTS) * TS_PAGE;
}

u64 ts_copy_offset(const struct ts_image *img, int copy)
{
	return TS_PAGE + copy * ts_copy_size(img->nr_segments);
}

u32 ts_first_unit(const struct ts_image *img)
{
	return (ts_copy_offset(img, 2) + TS_UNIT - 1) / TS_UNIT;
}

/* Each extent of a stream is twice the size of the one before. */
u32 ts_extent_of(u64 offset)
{
	return fls64(offset / TS_UNIT + 1) - 1;
}

u64 ts_extent_size(u32 extent)
{
	return (u64)TS_UNIT << extent;
}

u64 ts_extent_start(u32 extent)
{
	return ts_extent_size(extent) - TS_UNIT;
}

/*
 * Returns where byte @offset of a stream lies in the file, or 0 if it has no
 * place yet. @room is set to the bytes from there to the end of the extent.
 */
u64 ts_stream_map(const u32 *extents, u32 nr, u64 offset, u64 *room)
{
	u32 extent = ts_extent_of(offset);

	if (extent >= nr || !extents[extent])
		return 0;
	offset -= ts_extent_start(extent);
	*room = ts_extent_size(extent) - offset;
	return (u64)extents[extent] * TS_UNIT + offset;
}

/* Like ts_stream_map(), but gives the byte an extent. Returns 0 if none is left. */
u64 ts_stream_place(struct ts_image *img, u32 *extents, u32 nr, u64 offset, u64 *room)
{
	u32 unit = le32_to_cpu(img->state.next_unit);
	u32 extent = ts_extent_of(offset);

	if (extent >= nr)
		return 0;
	if (!extents[extent]) {
		if (unit > ~0U - (1U << extent))
			return 0;
		extents[extent] = unit;
		img->state.next_unit = cpu_to_le32(unit + (1U << extent));
	}
	return ts_stream_map(extents, nr, offset, room);
}

static u64 ts_stream_file_end(const u32 *extents, u32 nr, u64 len)
{
	u64 room;

	return len ? ts_stream_map(extents, nr, len - 1, &room) + 1 : 0;
}

/* How long the file must be to hold the segment. Later extents lie further on. */
u64 ts_segment_file_end(const struct ts_segment *seg)
{
	u64 pages = ((u64)seg->count + TS_PAGE_ENTRIES - 1) / TS_PAGE_ENTRIES;
	u64 index = ts_stream_file_end(seg->index, TS_INDEX_EXTENTS, pages * TS_PAGE);
	u64 data = ts_stream_file_end(seg->data, TS_DATA_EXTENTS, seg->end.data);

	return index > data ? index : data;
}

/* A drive may use the tape's reserve, and let a last record overhang that. */
u64 ts_segment_limit(const struct ts_segment *seg)
{
	return seg->size + seg->size / 8 + TS_MAX_RECORD;
}

/* Counts one more object, whose own sizes are @step, and fills in its entry. */
void ts_segment_add(struct ts_image *img, u32 nr, const struct ts_entry *step,
		    struct ts_disk_entry *d)
{
	struct ts_segment *seg = &img->seg[nr];

	seg->end.data += step->data;
	seg->end.used += step->used;
	seg->end.marks += step->marks;
	seg->end.flags = step->flags;
	ts_entry_encode(d, &seg->end);
	seg->index_sum += ts_entry_checksum(d, seg->count);
	seg->count++;
	if (step->flags || seg->end.used > seg->size || seg->data[TS_LOW_EXTENTS])
		img->state.flags |= cpu_to_le32(TS_STATE_EXTENDED);
}

void ts_entry_decode(struct ts_entry *e, const struct ts_disk_entry *d)
{
	u16 data_high = le16_to_cpu(d->data_high), used_high = le16_to_cpu(d->used_high);

	e->data = le32_to_cpu(d->data_low) | (u64)(data_high & TS_HIGH_MASK) << 32;
	e->used = le32_to_cpu(d->used_low) | (u64)(used_high & TS_HIGH_MASK) << 32;
	e->marks = le32_to_cpu(d->marks);
	e->flags = data_high >> TS_HIGH_BITS | (used_high >> TS_HIGH_BITS) << 2;
}

void ts_entry_encode(struct ts_disk_entry *d, const struct ts_entry *e)
{
	d->data_low = cpu_to_le32((u32)e->data);
	d->used_low = cpu_to_le32((u32)e->used);
	d->data_high = cpu_to_le16((u16)(e->data >> 32 | (e->flags & 3) << TS_HIGH_BITS));
	d->used_high = cpu_to_le16((u16)(e->used >> 32 | (e->flags >> 2) << TS_HIGH_BITS));
	d->marks = cpu_to_le32(e->marks);
}

/* These are summed, so that entries can be added and taken away in O(1). */
u64 ts_entry_checksum(const struct ts_disk_entry *d, u32 index)
{
	return xxh64(d, sizeof(*d), index);
}

/* Is the step from @prev to @e exactly one filemark, or one possible record? */
bool ts_entry_follows(const struct ts_image *img, const struct ts_entry *prev,
		      const struct ts_entry *e)
{
	u64 len = e->data - prev->data - ts_record_extra(img, e->flags);
	u64 cost = e->used - prev->used;

	if (e->marks != prev->marks)
		return e->marks == (u64)prev->marks + 1 &&
		       e->data == prev->data && !cost && !e->flags;
	if (e->flags & ~TS_RECORD_FLAGS)
		return false;
	return len <= img->media->max_record && cost && cost <= len;
}

void ts_segment_decode(struct ts_image *img, u32 nr,
		       const struct ts_disk_segment *d)
{
	struct ts_segment *seg = &img->seg[nr];
	u32 i;

	seg->count = le32_to_cpu(d->count);
	seg->flags = le16_to_cpu(d->flags);
	seg->next = le16_to_cpu(d->next);
	seg->prev = TS_NO_SEGMENT;
	seg->damaged = false;
	seg->first_block = le64_to_cpu(d->first_block);
	seg->first_mark = le64_to_cpu(d->first_mark);
	seg->size = le64_to_cpu(d->size);
	seg->index_sum = le64_to_cpu(d->index_sum);
	ts_entry_decode(&seg->end, &d->end);
	for (i = 0; i < TS_LOW_EXTENTS; i++)
		seg->data[i] = le32_to_cpu(d->data[i]);
	for (i = TS_LOW_EXTENTS; i < TS_DATA_EXTENTS; i++)
		seg->data[i] = le32_to_cpu(d->high_data[i - TS_LOW_EXTENTS]);
	for (i = 0; i < TS_INDEX_EXTENTS; i++)
		seg->index[i] = le32_to_cpu(d->index[i]);
	seg->checksum = xxh64(d, sizeof(*d), nr);
}

/* Also brings the state's table_sum up to date. */
void ts_segment_encode(struct ts_image *img, u32 nr, struct ts_disk_segment *d)
{
	struct ts_segment *seg = &img->seg[nr];
	u64 others = le64_to_cpu(img->state.table_sum) - seg->checksum;
	u32 i;

	memset(d, 0, sizeof(*d));
	d->count = cpu_to_le32(seg->count);
	d->flags = cpu_to_le16(seg->flags);
	d->next = cpu_to_le16(seg->next);
	d->first_block = cpu_to_le64(seg->first_block);
	d->first_mark = cpu_to_le64(seg->first_mark);
	d->size = cpu_to_le64(seg->size);
	d->index_sum = cpu_to_le64(seg->index_sum);
	ts_entry_encode(&d->end, &seg->end);
	for (i = 0; i < TS_LOW_EXTENTS; i++)
		d->data[i] = cpu_to_le32(seg->data[i]);
	for (i = TS_LOW_EXTENTS; i < TS_DATA_EXTENTS; i++)
		d->high_data[i - TS_LOW_EXTENTS] = cpu_to_le32(seg->data[i]);
	for (i = 0; i < TS_INDEX_EXTENTS; i++)
		d->index[i] = cpu_to_le32(seg->index[i]);
	seg->checksum = xxh64(d, sizeof(*d), nr);
	img->state.table_sum = cpu_to_le64(others + seg->checksum);
}

/* Makes the state ready to be written, once the table's entries are encoded. */
void ts_state_seal(struct ts_image *img)
{
	memcpy(img->state.label, &img->label, sizeof(img->state.label));
	img->state.checksum = cpu_to_le64(ts_page_checksum(&img->state));
}

/* Empties the image into @nr partitions of @sizes, or into ALPs if @nr is 0. */
void ts_image_format(struct ts_image *img, const u64 *sizes, u32 nr)
{
	struct ts_disk_state *state = &img->state;
	u32 i;

	memset(img->seg, 0, img->nr_segments * sizeof(img->seg[0]));
	for (i = 0; i < img->nr_segments; i++) {
		img->seg[i].next = TS_NO_SEGMENT;
		img->seg[i].prev = TS_NO_SEGMENT;
		if (!nr)
			img->seg[i].size = le64_to_cpu(img->label.alp_size);
		else if (i < nr)
			img->seg[i].size = sizes[i];
	}
	state->flags &= ~cpu_to_le32(TS_STATE_ALP | TS_STATE_ALP0_WRITTEN);
	if (!nr)
		state->flags |= cpu_to_le32(TS_STATE_ALP);
	state->table_sum = 0;
	state->nr_partitions = cpu_to_le32(nr);
	state->next_unit = cpu_to_le32(ts_first_unit(img));
	state->file_size = cpu_to_le64(ts_copy_offset(img, 2));
	memset(state->locks, 0, sizeof(state->locks));
}

static int ts_blank_check(const struct ts_blank *b, char *why)
{
	const struct ts_media *media = ts_media_get(b->media);
	u64 most;

	if (!media)
		return ts_refuse(why, -EINVAL, "unknown kind of cartridge");
	if ((b->flags & TS_LABEL_WORM) && !media->worm)
		return ts_refuse(why, -EINVAL, "there is no WORM variant of %s",
				 media->name);
	if (b->alp_size && !media->alps)
		return ts_refuse(why, -EINVAL, "%s cartridges have no ALPs",
				 media->name);
	if (b->alp_size % 1024 || b->alp_size > TS_MAX_ALP_SIZE)
		return ts_refuse(why, -EINVAL,
				 "the ALP size must be a multiple of 1 KiB, up to 1 TiB");
	most = media->capacity > TIB(8) ? TS_MAX_CAPACITY : TIB(8);
	if (b->capacity && (b->capacity < TS_MIN_CAPACITY || b->capacity > most))
		return ts_refuse(why, -EINVAL, "the capacity must be from 1 KiB to %llu TiB",
				 most >> 40);
	return 0;
}

static int ts_blank_sizes(struct ts_image *img, const struct ts_blank *b)
{
	const struct ts_media *media = img->media;
	u64 capacity = b->capacity ? b->capacity : media->capacity;
	u64 alp = b->alp_size ? b->alp_size : media->alp_size;
	u64 margin = media->alps ? alp / 8 : media->early_warning;

	/* A short tape has short ALPs, but needs a margin of several blocks. */
	if (media->alps && b->capacity && !b->alp_size) {
		alp = WHOLE_KIB(div_u64(capacity, media->alps));
		if (!alp)
			alp = 1024;
	}
	if (margin > capacity / 8)
		margin = capacity / 8;
	if (b->early_warning >= (b->alp_size && alp < capacity ? alp : capacity))
		return ts_refuse(img->why, -EINVAL,
				 "the early-warning margin must be less than the capacity and the ALP size");

	img->label.capacity = cpu_to_le64(capacity);
	img->label.alp_size = cpu_to_le64(alp);
	img->label.early_warning =
		cpu_to_le64(b->early_warning ? b->early_warning : margin);
	img->label.alp_early_warning =
		cpu_to_le64(b->early_warning ? b->early_warning : alp / 8);
	return 0;
}

/* Turns a cleared image into a blank standard cartridge. */
int ts_image_blank(struct ts_image *img, const struct ts_blank *blank)
{
	struct ts_disk_label *label = &img->label;
	int err = ts_blank_check(blank, img->why);
	u64 capacity;

	if (err)
		return err;
	img->media = ts_media_get(blank->media);
	img->nr_segments = ts_media_segments(img->media);
	img->stale_copy = -1;
	err = ts_blank_sizes(img, blank);
	if (err)
		return err;

	memcpy(label->magic, TS_MAGIC, sizeof(label->magic));
	label->version = cpu_to_le32(TS_VERSION);
	label->flags = cpu_to_le32(blank->flags);
	label->media = cpu_to_le32(blank->media);
	label->nr_segments = cpu_to_le32(img->nr_segments);
	memcpy(label->id, blank->id, sizeof(label->id));
	memcpy(label->barcode, blank->barcode, sizeof(label->barcode) - 1);

	capacity = le64_to_cpu(label->capacity);
	ts_image_format(img, &capacity, 1);
	return 0;
}

/* Lays out the label and both copies in ts_copy_offset(img, 2) zeroed bytes. */
void ts_image_encode(struct ts_image *img, void *buf)
{
	u8 *first = (u8 *)buf + ts_copy_offset(img, 0);
	u8 *second = (u8 *)buf + ts_copy_offset(img, 1);
	struct ts_disk_segment *table = (void *)(first + TS_PAGE);
	u32 i;

	for (i = 0; i < img->nr_segments; i++)
		ts_segment_encode(img, i, &table[i]);
	img->label.checksum = cpu_to_le64(ts_page_checksum(&img->label));
	ts_state_seal(img);
	memcpy(buf, &img->label, TS_PAGE);
	memcpy(first, &img->state, TS_PAGE);
	memcpy(second, first, second - first);
}
