// SPDX-License-Identifier: GPL-2.0
/* tapesim add: an empty drive. */
#include "../tool.h"
#include "../print.h"

int cmd_add(struct run *run)
{
	const char *name = run->args[0];
	const struct ts_model *model;
	struct nodes nodes;

	if (drive_check_name(name))
		return STATUS_USAGE;
	model = model_named(run->option[OPT_MODEL]);
	if (!model || drive_add(name, model, run->option, &nodes))
		return STATUS_FAILED;
	printer()->added(name, &nodes);
	return 0;
}
