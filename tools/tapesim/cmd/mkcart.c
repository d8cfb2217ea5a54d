// SPDX-License-Identifier: GPL-2.0
/* tapesim mkcart: a blank standard cartridge. */
#include "../tool.h"

int cmd_mkcart(struct run *run)
{
	const struct ts_model *model = model_named(run->option[OPT_MODEL]);
	struct ts_blank blank;

	if (!model || blank_from_options(run, &blank))
		return STATUS_USAGE;
	/* A medium that is named alone need not suit the default model. */
	if ((run->option[OPT_MODEL] || !blank.media) && blank_choose_media(model, &blank))
		return STATUS_USAGE;
	return cartridge_make(run->args[0], &blank);
}
