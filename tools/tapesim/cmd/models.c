// SPDX-License-Identifier: GPL-2.0
/* tapesim models: the models, and the media that each takes. */
#include "../tool.h"
#include "../print.h"

int cmd_models(struct run *run)
{
	printer()->models();
	return 0;
}
