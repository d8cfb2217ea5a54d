// SPDX-License-Identifier: GPL-2.0
/* The list of what salvage could not copy, or could not check. */
#include "salvage.h"

const struct loss_name loss_names[] = {
	[LOSS_UNREADABLE] = { "unreadable", "are lost, and read as medium errors" },
	[LOSS_UNCHECKED] = { "unchecked", "are copied by an index that could not be checked" },
	[LOSS_SEGMENT] = { "missing", "its directory entry is lost, and so is all that it held" },
};

void report_loss(struct salvage_report *report, enum loss_kind kind, u32 seg, u64 block,
		 u64 count)
{
	if (report->nr_losses) {
		struct loss *last = &report->losses[report->nr_losses - 1];

		if (last->kind == kind && last->seg == seg && last->block + last->count == block) {
			last->count += count;
			return;
		}
	}
	report->losses = xgrow(report->losses, report->nr_losses, sizeof(*report->losses));
	report->losses[report->nr_losses++] = (struct loss){ kind, seg, block, count };
}
