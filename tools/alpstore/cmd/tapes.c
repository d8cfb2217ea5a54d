// SPDX-License-Identifier: GPL-2.0
#include "run.h"

int cmd_tapes(struct run *run)
{
	struct space space;
	bool first = true, settled = true;
	int more;

	if (open_store(run, STORE_CATALOG))
		return -1;
	run->print->tapes_begin();
	while ((more = store_next_tape(run->store)) > 0) {
		settled &= !store_check_settled(run->store);
		if (store_space(run->store, &space))
			return -1;
		run->print->tape(store_label(run->store), &space, first);
		first = false;
	}
	run->print->list_end();
	return more ? -1 : report_settled(run, settled);
}
