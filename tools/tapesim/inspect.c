// SPDX-License-Identifier: GPL-2.0
/* tapesim inspect: a cartridge's ALPs, chains and files, without the module. */
#include <fcntl.h>
#include <unistd.h>

#include "common/jsonout.h"
#include "common/number.h"
#include "tool.h"

/* The records up to a filemark, or to the end of their volume. */
struct tape_file {
	u64 number;
	u32 seg;
	u64 block;
	u64 records;
	u64 bytes;
	bool closed;
};

/* With @list it is a JSON array to add to; without, the file is printed. */
static void show_file(const struct ts_image *img, const struct tape_file *f,
		      struct json_object *list)
{
	bool alp = ts_state_has(img, TS_STATE_ALP);
	struct json_object *file;

	if (!list) {
		printf("  file %llu: ", f->number);
		if (alp)
			printf("ALP %u, ", f->seg);
		printf("block %llu, %llu record%s, %llu bytes%s\n", f->block, f->records,
		       f->records == 1 ? "" : "s", f->bytes, f->closed ? "" : ", no filemark");
		return;
	}
	file = jo_object(list, NULL);
	jo_uint(file, "number", f->number);
	if (alp)
		jo_uint(file, "alp", f->seg);
	jo_uint(file, "block", f->block);
	jo_uint(file, "records", f->records);
	jo_uint(file, "bytes", f->bytes);
	jo_bool(file, "filemark", f->closed);
}

/* @f is the file that the previous segment left open. */
static int show_segment_files(struct ts_image *img, u32 nr, struct tape_file *f,
			      struct json_object *list)
{
	struct ts_disk_entry page[TS_PAGE_ENTRIES];
	struct ts_entry prev = { 0 }, e;

	for (u32 i = 0; i < img->seg[nr].count; i++, prev = e) {
		if (!(i % TS_PAGE_ENTRIES) &&
		    ts_image_read_index(img, nr, i / TS_PAGE_ENTRIES, page))
			return -1;
		ts_entry_decode(&e, &page[i % TS_PAGE_ENTRIES]);
		if (!f->records) {
			f->seg = nr;
			f->block = img->seg[nr].first_block + i;
		}
		f->closed = e.marks != prev.marks;
		if (f->closed) {
			show_file(img, f, list);
			*f = (struct tape_file){ .number = f->number + 1 };
		} else {
			f->records++;
			f->bytes += e.data - prev.data - ts_trailer_size(img);
		}
	}
	return 0;
}

static int show_files(struct ts_image *img, u32 head, struct json_object *list)
{
	struct tape_file f = { .number = img->seg[head].first_mark };

	for (u32 nr = head; nr != TS_NO_SEGMENT; nr = img->seg[nr].next)
		if (show_segment_files(img, nr, &f, list))
			return -1;
	if (f.records)
		show_file(img, &f, list);
	return 0;
}

static bool starts_volume(const struct ts_image *img, u32 nr)
{
	if (!ts_state_has(img, TS_STATE_ALP))
		return nr < le32_to_cpu(img->state.nr_partitions);
	return img->seg[nr].count && img->seg[nr].prev == TS_NO_SEGMENT;
}

/* A complete volume has both a block 0 and an EOD. */
static bool is_complete(const struct ts_image *img, u32 nr)
{
	if (img->seg[nr].first_block)
		return false;
	while (img->seg[nr].next != TS_NO_SEGMENT)
		nr = img->seg[nr].next;
	return !(img->seg[nr].flags & TS_SEG_CUT);
}

static bool is_listed(const struct ts_image *img, u32 nr)
{
	return ts_state_has(img, TS_STATE_ALP) &&
	       (img->seg[nr].flags || ts_map_test(img->state.locks, nr));
}

/* What a drive reports in place of a link, or NULL if there is a link. */
static const char *link_word(const struct ts_segment *seg)
{
	if (!(seg->flags & TS_SEG_WRITTEN))
		return "blank";
	if (seg->flags & TS_SEG_UNKNOWN)
		return "unknown";
	return seg->next == TS_NO_SEGMENT ? "unlinked" : NULL;
}

static const char *identity(const struct ts_image *img, char text[33])
{
	for (size_t i = 0; i < sizeof(img->label.id); i++)
		snprintf(text + 2 * i, 3, "%02x", img->label.id[i]);
	return text;
}

static void print_summary(const struct ts_image *img)
{
	bool alp = ts_state_has(img, TS_STATE_ALP);
	char size[SIZE_TEXT], id[33];

	printf("Cartridge: %s%s, format version %u%s\n", img->media->name,
	       ts_label_has(img, TS_LABEL_WORM) ? ", append only" : "",
	       le32_to_cpu(img->label.version),
	       ts_label_has(img, TS_LABEL_CHECKSUMS) ? ", with checksums" : "");
	printf("Identity:  %s\n", identity(img, id));
	if (alp)
		printf("Layout:    %u ALPs of %s\n", img->nr_segments,
		       format_size(le64_to_cpu(img->label.alp_size), size));
	else
		printf("Layout:    standard, %s\n",
		       format_size(le64_to_cpu(img->label.capacity), size));
	printf("Loads:     %u\n", le32_to_cpu(img->state.load_count));
	if (ts_state_has(img, TS_STATE_IN_USE))
		puts("It is in a drive now, or was not unloaded.");
	if (img->stale_copy >= 0)
		puts("One copy of its directory is old or damaged; the next load mends it.");
}

static void print_alps(const struct ts_image *img)
{
	printf("\n%4s %12s %10s %14s %9s\n", "ALP", "FIRST BLOCK", "BLOCKS", "BYTES USED", "LINK");
	for (u32 nr = 0; nr < img->nr_segments; nr++) {
		const struct ts_segment *seg = &img->seg[nr];

		if (!is_listed(img, nr))
			continue;
		printf("%4u %12llu %10u %14llu ", nr, seg->first_block, seg->count, seg->end.used);
		if (link_word(seg))
			printf("%9s", link_word(seg));
		else
			printf("%9u", seg->next);
		puts(ts_map_test(img->state.locks, nr) ? "  locked" : "");
	}
}

static void print_volume(const struct ts_image *img, u32 nr)
{
	char used[SIZE_TEXT], size[SIZE_TEXT];

	if (!ts_state_has(img, TS_STATE_ALP)) {
		printf("\nPartition %u: %s of %s used\n", nr,
		       format_size(img->seg[nr].end.used, used),
		       format_size(img->seg[nr].size, size));
		return;
	}
	printf("\n%s volume %u", is_complete(img, nr) ? "Complete" : "Partial", nr);
	while ((nr = img->seg[nr].next) != TS_NO_SEGMENT)
		printf(">%u", nr);
	putchar('\n');
}

static int inspect_text(struct ts_image *img)
{
	print_summary(img);
	if (ts_state_has(img, TS_STATE_ALP))
		print_alps(img);
	for (u32 nr = 0; nr < img->nr_segments; nr++) {
		if (!starts_volume(img, nr))
			continue;
		print_volume(img, nr);
		if (show_files(img, nr, NULL))
			return -1;
	}
	return 0;
}

static void add_summary(struct json_object *report, const struct ts_image *img)
{
	char id[33];

	jo_uint(report, "version", le32_to_cpu(img->label.version));
	jo_string(report, "media", img->media->name);
	jo_string(report, "identity", identity(img, id));
	jo_bool(report, "worm", ts_label_has(img, TS_LABEL_WORM));
	jo_bool(report, "checksums", ts_label_has(img, TS_LABEL_CHECKSUMS));
	jo_uint(report, "capacity", le64_to_cpu(img->label.capacity));
	jo_bool(report, "alp_tape", ts_state_has(img, TS_STATE_ALP));
	jo_uint(report, "alp_count", img->media->alps);
	jo_uint(report, "alp_size", le64_to_cpu(img->label.alp_size));
	jo_uint(report, "loads", le32_to_cpu(img->state.load_count));
	jo_bool(report, "in_use", ts_state_has(img, TS_STATE_IN_USE));
}

static void add_alp(struct json_object *alp, const struct ts_image *img, u32 nr)
{
	const struct ts_segment *seg = &img->seg[nr];

	jo_uint(alp, "alp", nr);
	jo_uint(alp, "first_block", seg->first_block);
	jo_uint(alp, "blocks", seg->count);
	jo_uint(alp, "used", seg->end.used);
	if (link_word(seg))
		jo_string(alp, "link", link_word(seg));
	else
		jo_uint(alp, "link", seg->next);
	jo_bool(alp, "locked", ts_map_test(img->state.locks, nr));
}

static int add_volume(struct json_object *volume, struct ts_image *img, u32 head)
{
	if (ts_state_has(img, TS_STATE_ALP)) {
		struct json_object *chain = jo_array(volume, "alps");

		for (u32 nr = head; nr != TS_NO_SEGMENT; nr = img->seg[nr].next)
			jo_uint(chain, NULL, nr);
		jo_bool(volume, "complete", is_complete(img, head));
	} else {
		jo_uint(volume, "partition", head);
		jo_uint(volume, "size", img->seg[head].size);
		jo_uint(volume, "used", img->seg[head].end.used);
	}
	return show_files(img, head, jo_array(volume, "files"));
}

static int inspect_json(struct ts_image *img)
{
	struct json_object *report = jo_new(), *alps, *volumes;

	add_summary(report, img);
	alps = jo_array(report, "alps");
	volumes = jo_array(report, "volumes");
	for (u32 nr = 0; nr < img->nr_segments; nr++) {
		if (is_listed(img, nr))
			add_alp(jo_object(alps, NULL), img, nr);
		if (starts_volume(img, nr) && add_volume(jo_object(volumes, NULL), img, nr)) {
			json_object_put(report);
			return -1;
		}
	}
	jo_print(report);
	return 0;
}

int cmd_inspect(const struct options *opt, char *const *args)
{
	static struct cartridge cart;
	int err;

	cart.fd = open(args[0], O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (cart.fd < 0) {
		complain("%s: %s", args[0], strerror(errno));
		return STATUS_FAILED;
	}
	err = cartridge_parse(&cart);
	if (!err)
		err = opt->json ? inspect_json(&cart.img) : inspect_text(&cart.img);
	if (err)
		complain("%s: %s", args[0], cart.img.why);
	close(cart.fd);
	return err ? STATUS_FAILED : 0;
}
