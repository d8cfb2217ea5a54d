// SPDX-License-Identifier: GPL-2.0
/* tapesim add: an empty drive. */
#include <limits.h>
#include <sys/stat.h>

#include "../tool.h"
#include "../print.h"

static int configure(const char *name, const struct ts_model *model, const char *const *option)
{
	return attr_write(name, "model", model->name) ||
	       attr_write(name, "timing", option[OPT_TIMING] ? option[OPT_TIMING] : "off") ||
	       attr_write(name, "signature", option[OPT_NO_SIGNATURE] ? "0" : "1") ||
	       attr_write(name, "strict", option[OPT_STRICT] ? "1" : "0") ||
	       (option[OPT_SERIAL] && attr_write(name, "serial", option[OPT_SERIAL])) ||
	       attr_write(name, "live", "1");
}

int cmd_add(struct run *run)
{
	const char *name = run->args[0];
	const struct ts_model *model;
	char path[PATH_MAX];
	struct nodes nodes;
	struct stat st;

	if (drive_check_name(name))
		return STATUS_USAGE;
	model = model_named(run->option[OPT_MODEL]);
	if (!model || module_load())
		return STATUS_FAILED;
	if (drive_is_live(name)) {
		complain("there is already a drive '%s'", name);
		return STATUS_FAILED;
	}
	snprintf(path, sizeof(path), CONFIG_ROOT "/%s", name);
	if ((stat(path, &st) || !S_ISDIR(st.st_mode)) && mkdir(path, 0755)) {
		complain("cannot make %s: %s", path, strerror(errno));
		return STATUS_FAILED;
	}
	if (configure(name, model, run->option) || nodes_await(name, &nodes)) {
		drive_delete(name);
		return STATUS_FAILED;
	}
	printer()->added(name, &nodes);
	return 0;
}
