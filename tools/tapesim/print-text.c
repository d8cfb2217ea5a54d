// SPDX-License-Identifier: GPL-2.0
/* Reports for people. */
#include "common/escape.h"
#include "common/number.h"
#include "print.h"
#include "survey.h"

#define DRIVE_ROW	"%-12s %-11s %-11s %-10s %-10s %-8s "
#define MODEL_ROW	"%-11s %-4s %-15s "

static void print_file(const struct ts_image *img, const struct tape_file *file)
{
	printf("  file %llu: ", file->number);
	if (ts_state_has(img, TS_STATE_ALP))
		printf("ALP %u, ", file->seg);
	printf("block %llu, %llu record%s, %llu bytes", file->block, file->records,
	       file->records == 1 ? "" : "s", file->bytes);
	if (file->encrypted)
		printf(", %llu encrypted", file->encrypted);
	if (file->lost)
		printf(", %llu lost", file->lost);
	puts(file->closed ? "" : ", no filemark");
}

static void print_summary(const struct ts_image *img)
{
	bool alp = ts_state_has(img, TS_STATE_ALP);
	char size[SIZE_TEXT], id[33];

	printf("Cartridge: %s%s, format version %u%s\n", img->media->name,
	       ts_label_has(img, TS_LABEL_WORM) ? ", append only" : "",
	       le32_to_cpu(img->label.version),
	       ts_label_has(img, TS_LABEL_CHECKSUMS) ? ", with checksums" : "");
	printf("Identity:  %s\n", hex_format(id, img->label.id, sizeof(img->label.id)));
	if (img->label.barcode[0]) {
		fputs("Barcode:   ", stdout);
		escape_print(stdout, img->label.barcode, strlen(img->label.barcode));
		putchar('\n');
	}
	if (alp)
		printf("Layout:    %u ALPs of %s\n", img->nr_segments,
		       format_size(le64_to_cpu(img->label.alp_size), size));
	else
		printf("Layout:    standard, %s\n",
		       format_size(ts_image_capacity(img), size));
	printf("Loads:     %u\n", le32_to_cpu(img->state.load_count));
	if (ts_state_has(img, TS_STATE_IN_USE))
		puts("It is in a drive now, or was not unloaded.");
	if (img->stale_copy >= 0)
		puts("One copy of its directory is old or damaged; the next load mends it.");
	if (img->label_damaged)
		puts("Its label is damaged; the next load mends it.");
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
		printf("%s%s\n", ts_map_test(img->state.locks, nr) ? "  locked" : "",
		       seg->damaged ? "  damaged" : "");
	}
}

static void print_volume(const struct ts_image *img, u32 nr)
{
	char used[SIZE_TEXT], size[SIZE_TEXT];

	if (!ts_state_has(img, TS_STATE_ALP)) {
		printf("\nPartition %u: %s of %s used%s\n", nr,
		       format_size(img->seg[nr].end.used, used),
		       format_size(img->seg[nr].size, size),
		       img->seg[nr].damaged ? ", damaged" : "");
		return;
	}
	printf("\n%s volume %u", is_complete(img, nr) ? "Complete" : "Partial", nr);
	while ((nr = img->seg[nr].next) != TS_NO_SEGMENT)
		printf(">%u", nr);
	putchar('\n');
}

static int print_cartridge(struct ts_image *img)
{
	print_summary(img);
	if (ts_state_has(img, TS_STATE_ALP))
		print_alps(img);
	for (u32 nr = 0; nr < img->nr_segments; nr++) {
		if (!starts_volume(img, nr))
			continue;
		print_volume(img, nr);
		if (visit_files(img, nr, print_file))
			return -1;
	}
	return 0;
}

static void print_salvage(const struct ts_image *img, const struct salvage_report *report)
{
	for (size_t i = 0; i < report->nr_losses; i++) {
		const struct loss *loss = &report->losses[i];

		printf("%s %u: ", ts_segment_noun(img), loss->seg);
		if (loss->count)
			printf("blocks %llu to %llu ", loss->block, loss->block + loss->count - 1);
		puts(loss_names[loss->kind].text);
	}
	if (report->directory_in_doubt)
		puts("The label or the directory failed its check: links, sizes and locks may be wrong.");
	printf("Copied %llu records and %llu filemarks.\n", report->records, report->marks);
}

static void print_models(void)
{
	printf(MODEL_ROW "%s\n", "MODEL", "MAKE", "PRODUCT", "MEDIA");
	for (u32 i = 0; ts_model_get(i); i++) {
		const struct ts_model *model = ts_model_get(i);

		printf(MODEL_ROW "%s", model->name, model->vendor, model->product,
		       ts_media_get(model->media)->name);
		for (u32 id = TS_MEDIA_END - 1; id; id--)
			if (id != model->media && (model->reads & BIT(id)))
				printf(" %s%s", ts_media_get(id)->name,
				       model->writes & BIT(id) ? "" : "(ro)");
		putchar('\n');
	}
}

static void print_added(const char *name, const struct nodes *nodes)
{
	puts(or_else(nodes->nst, nodes->sg));
}

static void print_drives(const struct drive_facts *drives, int count)
{
	if (count)
		printf(DRIVE_ROW "%s\n", "NAME", "MODEL", "TAPE", "GENERIC", "ADDRESS", "STATE",
		       "CARTRIDGE");
	for (const struct drive_facts *drive = drives; drive < drives + count; drive++) {
		const char *cartridge = or_else(drive->cartridge, "-");

		printf(DRIVE_ROW, drive->name, drive->model, or_else(drive->nodes.nst, "-"),
		       or_else(drive->nodes.sg, "-"), drive->nodes.address, drive->state);
		escape_print(stdout, cartridge, strlen(cartridge));
		putchar('\n');
	}
}

static void print_lines(const char *lines)
{
	if (lines[0])
		puts(lines);
}

const struct printer text_printer = {
	.cartridge = print_cartridge,
	.salvage = print_salvage,
	.models = print_models,
	.added = print_added,
	.drives = print_drives,
	.stats = print_lines,
	.faults = print_lines,
};
