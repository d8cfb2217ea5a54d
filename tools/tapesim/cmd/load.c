// SPDX-License-Identifier: GPL-2.0
/* tapesim load: put a cartridge in a drive. */
#include <limits.h>
#include <stdlib.h>

#include "../tool.h"

static int load_memory(const char *name, const struct ts_blank *blank, bool write_protect)
{
	char line[ATTR_SIZE];

	snprintf(line, sizeof(line), "capacity=%llu alp_size=%llu early_warning=%llu%s%s%s%s%s",
		 blank->capacity, blank->alp_size, blank->early_warning,
		 blank->flags & TS_LABEL_WORM ? " worm" : "",
		 blank->flags & TS_LABEL_CHECKSUMS ? " checksums" : "",
		 write_protect ? " ro" : "",
		 blank->media ? " media=" : "", blank->media ? ts_media_get(blank->media)->name : "");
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
	if (file && (blank.media || blank.flags || blank.capacity || blank.alp_size ||
		     blank.early_warning)) {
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
