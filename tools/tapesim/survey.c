// SPDX-License-Identifier: GPL-2.0
/* Finding the volumes and files of a parsed cartridge. */
#include "survey.h"

/* @file is the one that the previous segment left open. */
static int visit_segment(struct ts_image *img, u32 nr, struct tape_file *file,
			 file_visitor *visit)
{
	struct ts_disk_entry page[TS_PAGE_ENTRIES];
	struct ts_entry prev = { 0 }, e;

	for (u32 i = 0; i < img->seg[nr].count; i++, prev = e) {
		if (!(i % TS_PAGE_ENTRIES) &&
		    ts_image_read_index(img, nr, i / TS_PAGE_ENTRIES, page))
			return -1;
		ts_entry_decode(&e, &page[i % TS_PAGE_ENTRIES]);
		if (!file->records) {
			file->seg = nr;
			file->block = img->seg[nr].first_block + i;
		}
		file->closed = e.marks != prev.marks;
		if (file->closed) {
			visit(img, file);
			*file = (struct tape_file){ .number = file->number + 1 };
			continue;
		}
		file->records++;
		file->encrypted += !!(e.flags & TS_RECORD_SEALED);
		if (e.flags & TS_RECORD_LOST)
			file->lost++;
		else
			file->bytes += e.data - prev.data - ts_record_extra(img, e.flags);
	}
	return 0;
}

int visit_files(struct ts_image *img, u32 head, file_visitor *visit)
{
	struct tape_file file = { .number = img->seg[head].first_mark };

	for (u32 nr = head; nr != TS_NO_SEGMENT; nr = img->seg[nr].next) {
		const struct ts_segment *seg = &img->seg[nr];

		if (!seg->damaged) {
			if (visit_segment(img, nr, &file, visit))
				return -1;
			continue;
		}
		if (file.records)
			visit(img, &file);
		file = (struct tape_file){ .number = seg->first_mark + seg->end.marks };
	}
	if (file.records)
		visit(img, &file);
	return 0;
}

bool starts_volume(const struct ts_image *img, u32 nr)
{
	if (!ts_state_has(img, TS_STATE_ALP))
		return nr < le32_to_cpu(img->state.nr_partitions);
	return img->seg[nr].count && img->seg[nr].prev == TS_NO_SEGMENT;
}

/* A complete volume has both a block 0 and an EOD. */
bool is_complete(const struct ts_image *img, u32 nr)
{
	if (img->seg[nr].first_block)
		return false;
	while (img->seg[nr].next != TS_NO_SEGMENT)
		nr = img->seg[nr].next;
	return !(img->seg[nr].flags & TS_SEG_CUT);
}

bool is_listed(const struct ts_image *img, u32 nr)
{
	return ts_state_has(img, TS_STATE_ALP) &&
	       (img->seg[nr].flags || ts_map_test(img->state.locks, nr));
}

/* What a drive reports in place of a link, or NULL if there is a link. */
const char *link_word(const struct ts_segment *seg)
{
	if (!(seg->flags & TS_SEG_WRITTEN))
		return "blank";
	if (seg->flags & TS_SEG_UNKNOWN)
		return "unknown";
	return seg->next == TS_NO_SEGMENT ? "unlinked" : NULL;
}
