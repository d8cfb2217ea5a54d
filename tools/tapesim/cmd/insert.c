// SPDX-License-Identifier: GPL-2.0
/* tapesim insert: put a cartridge in a library. */
#include <stdlib.h>
#include <unistd.h>

#include "../tool.h"

static int insert(const struct run *run, const char *words)
{
	char *line = xasprintf("%s%s %s", run->args[1], run->option[OPT_MAIL] ? " mail" : "", words);
	int err = attr_write(run->args[0], "insert", line);

	free(line);
	return err ? STATUS_FAILED : 0;
}

static int insert_new_file(const struct run *run, const char *path, struct ts_blank *blank)
{
	int status = cartridge_make(path, blank);

	if (status)
		return status;
	status = insert(run, "");
	if (status)
		unlink(path);
	return status;
}

static int choose_media(const struct run *run, struct ts_blank *blank)
{
	const char *barcode = run->args[1];
	u32 asked = blank->media;

	if (!asked && run->option[OPT_MODEL]) {
		const struct ts_model *model = model_named(run->option[OPT_MODEL]);

		if (!model)
			return -1;
		asked = model->media;
	}
	blank->media = ts_barcode_media(barcode, asked ? asked : library_media(run->args[0]));
	if (!blank->media) {
		complain(TS_BARCODE_RULE);
		return -1;
	}
	if (asked && blank->media != asked) {
		complain("the barcode of a %s cartridge ends with %s", ts_media_get(asked)->name,
			 ts_media_get(asked)->barcode);
		return -1;
	}
	snprintf(blank->barcode, sizeof(blank->barcode), "%s", barcode);
	return 0;
}

int cmd_insert(struct run *run)
{
	char directory[ATTR_SIZE], words[BLANK_WORDS_SIZE], *path;
	struct ts_blank blank;
	bool described;
	int status;

	if (blank_from_options(run, &blank))
		return STATUS_USAGE;
	described = blank_is_described(&blank) || run->option[OPT_MODEL];
	if (library_require(run->args[0]))
		return STATUS_FAILED;
	if (choose_media(run, &blank))
		return STATUS_USAGE;
	attr_read(run->args[0], "directory", directory);
	if (!directory[0]) {
		blank_to_words(&blank, words);
		return insert(run, words);
	}

	path = xasprintf("%s/%s", directory, blank.barcode);
	if (access(path, F_OK)) {
		status = insert_new_file(run, path, &blank);
	} else if (described) {
		complain("%s exists, and keeps its kind and sizes; insert it without options", path);
		status = STATUS_FAILED;
	} else {
		status = insert(run, "");
	}
	free(path);
	return status;
}
