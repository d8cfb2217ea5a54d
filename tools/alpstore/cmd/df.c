// SPDX-License-Identifier: GPL-2.0
#include "run.h"

int cmd_df(struct run *run)
{
	if (open_store(run, STORE_LOOK) || store_heed_locks(run->store) || report_space(run))
		return -1;
	return report_agreement(run);
}
