// SPDX-License-Identifier: GPL-2.0
/*
 * Copying the records. Each block keeps its number: a stand-in takes the place
 * of one that is lost, and the drive reads that as a medium error.
 */
#include <stdlib.h>

#include "salvage.h"

struct copier {
	struct cartridge *from;
	struct ts_image *to;
	int fd;
	struct salvage_report *report;
	u32 nr;				/* the segment that is being copied */
	struct index index;
	u64 read_to;			/* the end of the last record that was taken */
	u8 *record;
	struct ts_disk_entry page[TS_PAGE_ENTRIES];
};

static bool read_record(struct copier *c, u64 offset, u32 len)
{
	for (u32 done = 0; done < len;) {
		u64 room, at = ts_stream_map(c->index.seg->data, TS_DATA_EXTENTS, offset + done,
					     &room);
		u32 part = at && room < len - done ? room : len - done;

		if (!at || cartridge_read(&c->from->img, c->record + done, part, at))
			return false;
		done += part;
	}
	return true;
}

static bool is_intact(const struct copier *c, u32 len)
{
	__le64 checksum;

	if (!ts_trailer_size(c->to))
		return true;
	len -= sizeof(checksum);
	memcpy(&checksum, c->record + len, sizeof(checksum));
	return le64_to_cpu(checksum) == xxh64(c->record, len, 0);
}

static int write_stream(struct copier *c, u32 *extents, u32 nr, u64 offset, const void *buf,
			u32 len)
{
	for (u32 done = 0; done < len;) {
		u64 room, at = ts_stream_place(c->to, extents, nr, offset + done, &room);
		u32 part = at && room < len - done ? room : len - done;
		int err = at ? cartridge_write(c->fd, (const u8 *)buf + done, part, at) : EFBIG;

		if (err)
			return err;
		done += part;
	}
	return 0;
}

static int append(struct copier *c, const struct ts_entry *step)
{
	struct ts_segment *seg = &c->to->seg[c->nr];
	u32 slot = seg->count % TS_PAGE_ENTRIES;
	int err = write_stream(c, seg->data, TS_DATA_EXTENTS, seg->end.data, c->record,
			       step->data);

	if (err)
		return err;
	if (!slot)
		memset(c->page, 0, sizeof(c->page));
	ts_segment_add(c->to, c->nr, step, &c->page[slot]);
	if (slot + 1 < TS_PAGE_ENTRIES && seg->count < c->index.seg->count)
		return 0;
	return write_stream(c, seg->index, TS_INDEX_EXTENTS,
			    (u64)(seg->count - 1) / TS_PAGE_ENTRIES * TS_PAGE, c->page, TS_PAGE);
}

static void note(struct copier *c, enum loss_kind kind)
{
	const struct ts_segment *seg = &c->to->seg[c->nr];

	report_loss(c->report, kind, c->nr, seg->first_block + seg->count, 1);
}

static int append_stand_in(struct copier *c, bool mark)
{
	struct ts_entry step = { .marks = 1 };

	note(c, LOSS_UNREADABLE);
	if (!mark) {
		step = (struct ts_entry){ 1 + ts_trailer_size(c->to), 1, 0, TS_RECORD_LOST };
		memset(c->record, 0, step.data);
	}
	return append(c, &step);
}

static int copy_object(struct copier *c, u32 i)
{
	struct ts_entry prev = index_totals(&c->index, i), e = index_totals(&c->index, i + 1);
	struct ts_entry step = { e.data - prev.data, e.used - prev.used, e.marks - prev.marks,
				 e.flags };

	if ((e.flags & TS_RECORD_LOST) || prev.data < c->read_to ||
	    !read_record(c, prev.data, step.data))
		return append_stand_in(c, step.marks);
	c->read_to = e.data;

	/* One that fails its checksum keeps its bytes, and goes on failing. */
	if (!step.marks && !is_intact(c, step.data)) {
		note(c, LOSS_UNREADABLE);
		return append(c, &step);
	}
	if (!c->index.exact && !ts_trailer_size(c->to))
		note(c, LOSS_UNCHECKED);
	c->report->marks += step.marks;
	c->report->records += !step.marks;
	return append(c, &step);
}

/*
 * Fills in for the objects from @i to the next sound one. The filemarks among
 * them are put last, so that the files which follow keep their numbers.
 */
static int bridge_gap(struct copier *c, u32 i)
{
	const struct ts_segment *old = c->index.seg, *seg = &c->to->seg[c->nr];
	u32 end = i, marks;
	int err = 0;

	while (end < old->count && !index_is_sound(&c->index, end))
		end++;
	marks = end < old->count ? index_totals(&c->index, end).marks : old->end.marks;
	for (; !err && i < end; i++)
		err = append_stand_in(c, (u64)seg->end.marks + (end - i) <= marks);
	return err;
}

static int copy_segment(struct copier *c)
{
	const struct ts_segment *old = &c->from->img.seg[c->nr];
	struct ts_segment *seg = &c->to->seg[c->nr];
	int err = 0;

	seg->size = old->size;
	seg->first_block = old->first_block;
	seg->first_mark = old->first_mark;
	seg->flags = old->flags;
	c->read_to = 0;
	index_recover(&c->index, &c->from->img, c->nr);
	while (!err && seg->count < old->count) {
		if (index_is_sound(&c->index, seg->count))
			err = copy_object(c, seg->count);
		else
			err = bridge_gap(c, seg->count);
	}
	free(c->index.entries);
	if (ts_segment_file_end(seg) > le64_to_cpu(c->to->state.file_size))
		c->to->state.file_size = cpu_to_le64(ts_segment_file_end(seg));
	return err;
}

/* A link is kept if the block and file numbers go on across it. */
static void copy_link(struct ts_image *to, u32 nr, u32 next)
{
	struct ts_segment *seg = &to->seg[nr];

	if (next == TS_NO_SEGMENT)
		return;
	if (next > nr && next < to->nr_segments && seg->count &&
	    to->seg[next].prev == TS_NO_SEGMENT &&
	    to->seg[next].first_block == seg->first_block + seg->count &&
	    to->seg[next].first_mark == seg->first_mark + seg->end.marks) {
		seg->next = next;
		to->seg[next].prev = nr;
	} else {
		seg->flags |= TS_SEG_CUT;
	}
}

/* The same cartridge, with no records yet. */
static void copy_description(const struct ts_image *from, struct ts_image *to)
{
	static const u64 no_sizes[TS_MAX_SEGMENTS];

	to->media = from->media;
	to->nr_segments = from->nr_segments;
	to->label = from->label;
	to->state = from->state;
	ts_image_format(to, no_sizes, le32_to_cpu(from->state.nr_partitions));
	to->state.flags = from->state.flags;
	memcpy(to->state.locks, from->state.locks, sizeof(to->state.locks));
}

int copy_segments(struct cartridge *from, struct ts_image *to, int fd,
		  struct salvage_report *report)
{
	struct copier c = { .from = from, .to = to, .fd = fd, .report = report };
	int err = 0;

	copy_description(&from->img, to);
	c.record = xmalloc(to->media->max_record + TS_MAX_EXTRA);
	for (; !err && c.nr < to->nr_segments; c.nr++)
		err = copy_segment(&c);
	free(c.record);
	for (u32 nr = 0; nr < to->nr_segments; nr++)
		copy_link(to, nr, from->img.seg[nr].next);

	/* A host that keeps an index of its own is to see that the tape has changed. */
	if (report->nr_losses)
		to->state.changes = cpu_to_le32(le32_to_cpu(to->state.changes) + 1);
	return err;
}
