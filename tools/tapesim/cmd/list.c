// SPDX-License-Identifier: GPL-2.0
/* tapesim list: the drives and their device nodes. */
#include <dirent.h>
#include <stdlib.h>

#include "../tool.h"
#include "../print.h"

static int is_drive(const struct dirent *entry)
{
	return entry->d_name[0] != '.' && drive_is_live(entry->d_name);
}

static void describe(struct drive_facts *drive, const char *name)
{
	char strict[ATTR_SIZE];

	snprintf(drive->name, sizeof(drive->name), "%s", name);
	nodes_find(name, &drive->nodes);
	attr_read(name, "model", drive->model);
	attr_read(name, "serial", drive->serial);
	attr_read(name, "timing", drive->timing);
	attr_read(name, "state", drive->state);
	attr_read(name, "cartridge", drive->cartridge);
	attr_read(name, "strict", strict);
	drive->strict = !strcmp(strict, "1");
}

int cmd_list(struct run *run)
{
	struct dirent **entries = NULL;
	struct drive_facts *drives;
	int count;

	/* Without the module there are no drives, which is no error. */
	count = configfs_ready() ? scandir(CONFIG_ROOT, &entries, is_drive, versionsort) : 0;
	if (count < 0) {
		complain("cannot read " CONFIG_ROOT ": %s", strerror(errno));
		return STATUS_FAILED;
	}
	drives = xcalloc(count + 1, sizeof(*drives));
	for (int i = 0; i < count; i++) {
		describe(&drives[i], entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	printer()->drives(drives, count);
	free(drives);
	return 0;
}
