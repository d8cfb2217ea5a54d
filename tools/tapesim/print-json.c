// SPDX-License-Identifier: GPL-2.0
/* Reports for programs. tapesim.8 lists the keys. */
#include <stdlib.h>

#include "print.h"
#include "survey.h"

static void print_file(const struct ts_image *img, const struct tape_file *file)
{
	json_open_object(NULL);
	json_uint("number", file->number);
	if (ts_state_has(img, TS_STATE_ALP))
		json_uint("alp", file->seg);
	json_uint("block", file->block);
	json_uint("records", file->records);
	json_uint("bytes", file->bytes);
	json_bool("filemark", file->closed);
	if (file->encrypted)
		json_uint("encrypted", file->encrypted);
	if (file->lost)
		json_uint("lost", file->lost);
	json_close();
}

static void print_summary(const struct ts_image *img)
{
	json_uint("version", le32_to_cpu(img->label.version));
	json_string("media", img->media->name);
	json_hex("identity", img->label.id, sizeof(img->label.id));
	json_string("barcode", or_else(img->label.barcode, NULL));
	json_bool("worm", ts_label_has(img, TS_LABEL_WORM));
	json_bool("checksums", ts_label_has(img, TS_LABEL_CHECKSUMS));
	json_uint("capacity", ts_image_capacity(img));
	json_bool("alp_tape", ts_state_has(img, TS_STATE_ALP));
	json_uint("alp_count", img->media->alps);
	json_uint("alp_size", le64_to_cpu(img->label.alp_size));
	json_uint("loads", le32_to_cpu(img->state.load_count));
	json_bool("in_use", ts_state_has(img, TS_STATE_IN_USE));
	json_open_array("damaged");
	for (u32 nr = 0; nr < img->nr_segments; nr++)
		if (img->seg[nr].damaged)
			json_uint(NULL, nr);
	json_close();
}

static void print_alp(const struct ts_image *img, u32 nr)
{
	const struct ts_segment *seg = &img->seg[nr];

	json_open_object(NULL);
	json_uint("alp", nr);
	json_uint("first_block", seg->first_block);
	json_uint("blocks", seg->count);
	json_uint("used", seg->end.used);
	if (link_word(seg))
		json_string("link", link_word(seg));
	else
		json_uint("link", seg->next);
	json_bool("locked", ts_map_test(img->state.locks, nr));
	json_close();
}

static int print_volume(struct ts_image *img, u32 head)
{
	int err;

	json_open_object(NULL);
	if (ts_state_has(img, TS_STATE_ALP)) {
		json_open_array("alps");
		for (u32 nr = head; nr != TS_NO_SEGMENT; nr = img->seg[nr].next)
			json_uint(NULL, nr);
		json_close();
		json_bool("complete", is_complete(img, head));
	} else {
		json_uint("partition", head);
		json_uint("size", img->seg[head].size);
		json_uint("used", img->seg[head].end.used);
	}
	json_open_array("files");
	err = visit_files(img, head, print_file);
	json_close();
	json_close();
	return err;
}

static int print_cartridge(struct ts_image *img)
{
	print_summary(img);
	json_open_array("alps");
	for (u32 nr = 0; nr < img->nr_segments; nr++)
		if (is_listed(img, nr))
			print_alp(img, nr);
	json_close();
	json_open_array("volumes");
	for (u32 nr = 0; nr < img->nr_segments; nr++)
		if (starts_volume(img, nr) && print_volume(img, nr))
			return -1;
	json_close();
	return 0;
}

static void print_salvage(const struct ts_image *img, const struct salvage_report *report)
{
	json_uint("records", report->records);
	json_uint("filemarks", report->marks);
	json_bool("directory_in_doubt", report->directory_in_doubt);
	json_open_array("losses");
	for (size_t i = 0; i < report->nr_losses; i++) {
		const struct loss *loss = &report->losses[i];

		json_open_object(NULL);
		json_uint(ts_state_has(img, TS_STATE_ALP) ? "alp" : "partition", loss->seg);
		json_string("kind", loss_names[loss->kind].word);
		json_uint_if("block", loss->count, loss->block);
		json_uint_if("blocks", loss->count, loss->count);
		json_close();
	}
	json_close();
}

static void print_media(const char *key, u32 media)
{
	json_open_array(key);
	for (u32 id = 1; id < TS_MEDIA_END; id++)
		if (media & BIT(id))
			json_string(NULL, ts_media_get(id)->name);
	json_close();
}

static void print_models(void)
{
	json_open_array("models");
	for (u32 i = 0; ts_model_get(i); i++) {
		const struct ts_model *model = ts_model_get(i);

		json_open_object(NULL);
		json_string("name", model->name);
		json_string("vendor", model->vendor);
		json_string("product", model->product);
		json_string("media", ts_media_get(model->media)->name);
		print_media("reads", model->reads);
		print_media("writes", model->writes);
		json_close();
	}
	json_close();
}

static void print_nodes(const char *name, const struct nodes *nodes)
{
	json_string("name", name);
	json_string("nst", or_else(nodes->nst, NULL));
	json_string("sg", or_else(nodes->sg, NULL));
	json_string("address", nodes->address);
}

static void print_drives(const struct drive_facts *drives, int count)
{
	json_open_array("drives");
	for (const struct drive_facts *drive = drives; drive < drives + count; drive++) {
		json_open_object(NULL);
		print_nodes(drive->name, &drive->nodes);
		json_string("model", or_else(drive->model, NULL));
		json_string("serial", or_else(drive->serial, NULL));
		json_string("timing", or_else(drive->timing, NULL));
		json_string("state", or_else(drive->state, NULL));
		json_string("cartridge", or_else(drive->cartridge, NULL));
		json_bool("strict", drive->strict);
		json_close();
	}
	json_close();
}

/* Each line is a name and a number; those of the opcodes are named op_XX. */
static void print_counters(const char *lines, bool opcodes)
{
	char *copy = xstrdup(lines), *rest = copy, *line;

	while ((line = strsep(&rest, "\n"))) {
		const char *key = strsep(&line, " ");
		bool is_opcode = !strncmp(key, "op_", 3);

		if (line && is_opcode == opcodes)
			json_uint(is_opcode ? key + 3 : key, strtoull(line, NULL, 10));
	}
	free(copy);
}

static void print_stats(const char *lines)
{
	json_open_object("opcodes");
	print_counters(lines, true);
	json_close();
	print_counters(lines, false);
}

static void print_faults(const char *lines)
{
	char *copy = xstrdup(lines), *rest = copy, *line;

	json_open_array("faults");
	while ((line = strsep(&rest, "\n")))
		if (line[0])
			json_string(NULL, line);
	json_close();
	free(copy);
}

const struct printer json_printer = {
	.cartridge = print_cartridge,
	.salvage = print_salvage,
	.models = print_models,
	.added = print_nodes,
	.drives = print_drives,
	.stats = print_stats,
	.faults = print_faults,
};
