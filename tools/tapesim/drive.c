// SPDX-License-Identifier: GPL-2.0
/* Making a drive, on its own or for a library. */
#include <limits.h>
#include <sys/stat.h>

#include "tool.h"

/* The directory of one of the module's own drives may be there already. */
int drive_make_directory(const char *name)
{
	char path[PATH_MAX];
	struct stat st;

	if (module_load())
		return -1;
	if (drive_is_live(name)) {
		complain("there is already a %s '%s'", is_library(name) ? "library" : "drive", name);
		return -1;
	}
	snprintf(path, sizeof(path), CONFIG_ROOT "/%s", name);
	if ((stat(path, &st) || !S_ISDIR(st.st_mode)) && mkdir(path, 0755)) {
		complain("cannot make %s: %s%s", path, strerror(errno),
			 errno == EACCES ? "; run this as root" : "");
		return -1;
	}
	return 0;
}

static int configure(const char *name, const struct ts_model *model, const char *const *option)
{
	return (is_library(name) && attr_write(name, "slots", "0")) ||
	       attr_write(name, "model", model->name) ||
	       attr_write(name, "timing", option[OPT_TIMING] ? option[OPT_TIMING] : "off") ||
	       attr_write(name, "signature", option[OPT_NO_SIGNATURE] ? "0" : "1") ||
	       attr_write(name, "strict", option[OPT_STRICT] ? "1" : "0") ||
	       (option[OPT_SERIAL] && attr_write(name, "serial", option[OPT_SERIAL])) ||
	       attr_write(name, "live", "1");
}

int drive_add(const char *name, const struct ts_model *model, const char *const *option,
	      struct nodes *nodes)
{
	if (drive_make_directory(name))
		return -1;
	if (configure(name, model, option) || nodes_await(name, nodes)) {
		drive_delete(name);
		return -1;
	}
	return 0;
}
