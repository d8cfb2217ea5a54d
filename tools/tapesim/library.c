// SPDX-License-Identifier: GPL-2.0
/* A library in configfs, and the drives that it names. */
#include <stdlib.h>

#include "tool.h"

bool is_library(const char *name)
{
	char state[ATTR_SIZE];

	return !attr_read(name, "state", state) && !strcmp(state, "library");
}

int library_require(const char *name)
{
	if (drive_require(name))
		return -1;
	if (is_library(name))
		return 0;
	complain("'%s' is a drive, not a library; use tapesim load and unload", name);
	return -1;
}

/* The medium of the library's first drive, or 0 if that drive is gone. */
u32 library_media(const char *name)
{
	char drives[ATTR_SIZE], model_name[ATTR_SIZE];
	const struct ts_model *model;

	attr_read(name, "drives", drives);
	drives[strcspn(drives, " ")] = '\0';
	attr_read(drives, "model", model_name);
	model = ts_model_find(model_name);
	return model ? model->media : 0;
}

/* Takes away those that are still there of the drives in @names, which it cuts up. */
int library_delete_drives(char *names)
{
	const char *name;
	int err = 0;

	while ((name = strsep(&names, " ")))
		if (name[0] && drive_is_live(name) && drive_delete(name))
			err = -1;
	return err;
}
