// SPDX-License-Identifier: GPL-2.0
/* Piecing a label and a directory together from what is left of their copies. */
#include <stdlib.h>

#include "salvage.h"

/* With this many table entries in dispute, every choice among them is tried. */
#define MOST_DISPUTES	20

/* An index in a file that was cut short may have had this many entries more. */
#define MOST_MISSING	(1U << 24)

struct copy {
	struct ts_disk_state state;
	struct ts_disk_segment table[TS_MAX_SEGMENTS];
	bool whole_state;
};

static bool is_whole(const void *page)
{
	__le64 checksum;

	memcpy(&checksum, (const u8 *)page + TS_PAGE - sizeof(checksum), sizeof(checksum));
	return le64_to_cpu(checksum) == ts_page_checksum(page);
}

/* The label's checksum shows which change of one byte puts it right. */
static bool mend_label(struct ts_disk_label *label)
{
	u8 *bytes = (u8 *)label;

	memset(label->reserved, 0, sizeof(label->reserved));
	for (size_t at = 0; at < offsetof(struct ts_disk_label, reserved); at++) {
		for (int tries = 0; tries < 256; tries++, bytes[at]++)
			if (is_whole(label))
				return true;
	}
	return false;
}

/* Where the second state lies depends on the medium, so each is tried. */
static bool label_from_second_state(struct ts_image *img)
{
	const struct ts_disk_state *state = &img->scratch.state;

	for (u32 id = 1; id < TS_MEDIA_END; id++) {
		u32 segments = ts_media_segments(ts_media_get(id));
		struct ts_disk_label label = { 0 };

		if (img->read(img, &img->scratch, TS_PAGE, TS_PAGE + ts_copy_size(segments)) ||
		    !is_whole(state))
			continue;
		memcpy(&label, state->label, sizeof(state->label));
		if (segments && le32_to_cpu(label.nr_segments) == segments) {
			img->label = label;
			return true;
		}
	}
	return false;
}

static int recover_label(struct cartridge *cart, struct salvage_report *report)
{
	struct ts_image *img = &cart->img;
	struct ts_disk_label *label = &img->label;
	int err = ts_parse_label(img, cart->size);

	if (!err || !img->label_damaged || is_whole(label))
		return err;
	if (!mend_label(label) && !label_from_second_state(img))
		report->directory_in_doubt = true;
	if (memcmp(label->magic, TS_MAGIC, sizeof(label->magic)) != 0 ||
	    le32_to_cpu(label->version) != TS_VERSION)
		return err;
	if ((le32_to_cpu(label->flags) & ~TS_LABEL_FLAGS) || !ts_label_usable(img))
		return ts_refuse(img->why, -EUCLEAN, "its label is damaged beyond repair");
	return 0;
}

/* What cannot be read is left as zeros. */
static void read_copy(struct ts_image *img, int nr, struct copy *copy)
{
	u64 offset = ts_copy_offset(img, nr);

	copy->whole_state = !img->read(img, &copy->state, TS_PAGE, offset) &&
			    is_whole(&copy->state);
	for (u32 i = 0; i < img->nr_segments; i++)
		if (img->read(img, &copy->table[i], sizeof(copy->table[i]),
			      offset + TS_PAGE + i * sizeof(copy->table[i])))
			memset(&copy->table[i], 0, sizeof(copy->table[i]));
}

static u64 entry_checksum(const struct copy *copy, u32 nr)
{
	return xxh64(&copy->table[nr], sizeof(copy->table[nr]), nr);
}

/* Decodes entries from either copy that add up to the state's sum, if there are such. */
static bool match_table(struct ts_image *img, const struct copy *own, const struct copy *other)
{
	u64 lack = le64_to_cpu(own->state.table_sum), gain[MOST_DISPUTES];
	u32 disputed[MOST_DISPUTES], count = 0;

	for (u32 nr = 0; nr < img->nr_segments; nr++) {
		ts_segment_decode(img, nr, &own->table[nr]);
		lack -= img->seg[nr].checksum;
		if (img->seg[nr].checksum != entry_checksum(other, nr) && count < MOST_DISPUTES) {
			disputed[count] = nr;
			gain[count++] = entry_checksum(other, nr) - img->seg[nr].checksum;
		}
	}
	for (u32 choice = 0; choice < BIT(count); choice++) {
		u64 sum = 0;

		for (u32 i = 0; i < count; i++)
			sum += choice & BIT(i) ? gain[i] : 0;
		if (sum != lack)
			continue;
		for (u32 i = 0; i < count; i++)
			if (choice & BIT(i))
				ts_segment_decode(img, disputed[i], &other->table[disputed[i]]);
		return true;
	}
	return false;
}

/* Takes a copy's state. Its bounds are lifted, since the copying finds the true ones. */
static bool take_state(struct ts_image *img, const struct copy *copy)
{
	img->state = copy->state;
	img->state.next_unit = cpu_to_le32(~0U);
	img->state.file_size = cpu_to_le64(~0ULL);
	if (!copy->whole_state) {
		img->state.mam_length = 0;
		img->state.flags &= cpu_to_le32(TS_STATE_FLAGS);
	}
	return !ts_check_state(img);
}

static bool is_possible(const struct cartridge *cart, u32 nr)
{
	return ts_segment_plausible(&cart->img, nr) &&
	       cart->img.seg[nr].count <= cart->size / sizeof(struct ts_disk_entry) + MOST_MISSING;
}

/* How well an entry fits the file: 0 if not at all, and 2 if its index agrees. */
static int rate_entry(struct cartridge *cart, u32 nr, const struct copy *copy)
{
	ts_segment_decode(&cart->img, nr, &copy->table[nr]);
	if (!is_possible(cart, nr))
		return 0;
	return ts_check_index(&cart->img, nr) ? 1 : 2;
}

static void guess_table(struct cartridge *cart, const struct copy *own, const struct copy *other)
{
	for (u32 nr = 0; nr < cart->img.nr_segments; nr++) {
		int own_rate = rate_entry(cart, nr, own);

		if (own_rate >= rate_entry(cart, nr, other))
			ts_segment_decode(&cart->img, nr, &own->table[nr]);
	}
}

static void drop_segment(struct ts_image *img, u32 nr, struct salvage_report *report)
{
	u64 partitions = le32_to_cpu(img->state.nr_partitions);

	img->seg[nr] = (struct ts_segment){ .next = TS_NO_SEGMENT };
	if (!partitions)
		img->seg[nr].size = le64_to_cpu(img->label.alp_size);
	else if (nr < partitions)
		img->seg[nr].size = le64_to_cpu(img->label.capacity) / partitions;
	if (img->seg[nr].size)
		report_loss(report, LOSS_SEGMENT, nr, 0, 0);
}

static bool is_better(const struct copy *a, const struct copy *b)
{
	if (a->whole_state != b->whole_state)
		return a->whole_state;
	return a->whole_state &&
	       le64_to_cpu(a->state.generation) > le64_to_cpu(b->state.generation);
}

static int choose_directory(struct cartridge *cart, const struct copy *best,
			    const struct copy *other, struct salvage_report *report)
{
	struct ts_image *img = &cart->img;

	if (best->whole_state && !take_state(img, best))
		return -EUCLEAN;
	if (best->whole_state && match_table(img, best, other))
		return 0;
	/* A commit that a crash cut short leaves a newer state without its table. */
	if (other->whole_state && take_state(img, other) && match_table(img, other, best))
		return 0;
	report->directory_in_doubt = true;
	if (!take_state(img, best) && !take_state(img, other))
		return ts_refuse(img->why, -EUCLEAN,
				 "both copies of its state are damaged beyond repair");
	guess_table(cart, best, other);
	return 0;
}

int recover_directory(struct cartridge *cart, struct salvage_report *report)
{
	struct ts_image *img = &cart->img;
	int err = recover_label(cart, report), best;
	struct copy *copies;

	if (err)
		return err;
	copies = xcalloc(2, sizeof(*copies));
	read_copy(img, 0, &copies[0]);
	read_copy(img, 1, &copies[1]);
	best = is_better(&copies[1], &copies[0]);
	err = choose_directory(cart, &copies[best], &copies[!best], report);
	free(copies);
	for (u32 nr = 0; !err && nr < img->nr_segments; nr++)
		if (!is_possible(cart, nr))
			drop_segment(img, nr, report);
	return err;
}
