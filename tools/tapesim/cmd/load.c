// SPDX-License-Identifier: GPL-2.0
/* tapesim load: put a cartridge in a drive. */
#include <limits.h>
#include <stdlib.h>

#include "../tool.h"

static int load_memory(const char *name, const struct ts_blank *blank, bool write_protect)
{
	char words[BLANK_WORDS_SIZE], line[ATTR_SIZE];

	blank_to_words(blank, words);
	snprintf(line, sizeof(line), "%s%s", words, write_protect ? " ro" : "");
	return attr_write(name, "load_blank", line);
}

static int load_file(const char *name, const char *file, bool write_protect)
{
	char path[PATH_MAX], line[PATH_MAX + 3];

	if (!realpath(file, path)) {
		complain("%s: %s", file, strerror(errno));
		return -1;
	}
	snprintf(line, sizeof(line), "%s%s", write_protect ? "ro " : "", path);
	return attr_write(name, "load", line);
}

int cmd_load(struct run *run)
{
	const char *name = run->args[0], *file = run->args[1];
	bool write_protect = run->option[OPT_WRITE_PROTECT];
	struct ts_blank blank;
	int err;

	if (blank_from_options(run, &blank))
		return STATUS_USAGE;
	if (!run->option[OPT_MEMORY] == !file) {
		complain("load takes either a FILE or --memory");
		return STATUS_USAGE;
	}
	if (file && blank_is_described(&blank)) {
		complain("a file's kind and sizes are chosen by mkcart, not by load");
		return STATUS_USAGE;
	}
	if (drive_require(name))
		return STATUS_FAILED;
	if (file)
		err = load_file(name, file, write_protect);
	else
		err = load_memory(name, &blank, write_protect);
	return err ? STATUS_FAILED : 0;
}
