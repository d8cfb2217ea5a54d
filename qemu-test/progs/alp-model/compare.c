// SPDX-License-Identifier: GPL-2.0
/* The questions: each asks the real path, and compares its answer with the model. */
#include "model.h"

void compare_position(const struct mt_alp_position *got)
{
	expect("the ALP", got->alp, drive.alp);
	expect("the block", got->block, drive_block());
	expect("the position's flags", got->flags, MT_ALP_POS_BLOCK | MT_ALP_POS_ALP |
	       (drive_past_warning() ? MT_ALP_POS_EARLY_WARNING : 0));
}

void compare_state(const struct mt_alp_state *got)
{
	expect("the mask state", got->mask_state, host.state.mask_state);
	expect("the mask cause", got->mask_cause, host.state.mask_cause);
	expect("the position state", got->position_state, host.state.position_state);
	expect("the position cause", got->position_cause, host.state.position_cause);
	expect("'the event counter changed'", got->events != host.state.events, host.event);
	host.state.events = got->events;
	host.event = false;
	host.unseen = false;

	/* The point of it all: "valid" means that the drive has this very mask. */
	if (got->mask_state == MT_ALP_MASK_STATE_VALID &&
	    memcmp(host.mask, drive.mask, MT_ALP_MAP_BYTES))
		mismatch("the mask is reported valid, but is not the drive's");
}

void check_status(void)
{
	struct mt_alp_status status = {};

	begin("status", 0, 0);
	expect_errno(try_ioctl(host.fd, MTALPSTATUS, &status), 0);
	expect("the reason", status.result.reason, MT_ALP_OK);
	expect("the info", status.info, MT_ALP_INFO_ALP | MT_ALP_INFO_SSA | MT_ALP_INFO_READY |
	       MT_ALP_INFO_CONTROL | MT_ALP_INFO_ALP_TAPE |
	       (drive.tape->alp0_written ? MT_ALP_INFO_ALP0_WRITTEN : 0) |
	       (host.saved ? MT_ALP_INFO_MASK_SAVED : 0));
	expect("the ALP count", status.alp_count, ALPS);
	expect("the ALP size", status.alp_size, ALP_SIZE);
	compare_position(&status.position);
	compare_state(&status.state);
	host.told = true;
}

void check_links(void)
{
	struct mt_alp_links links = {};
	bool unknown = false;
	int alp;

	begin("links", 0, 0);
	expect("the errno", try_ioctl(host.fd, MTALPLINKS, &links), 0);
	for (alp = 0; alp < MT_ALP_MAX; alp++) {
		if (links.next[alp] != drive_link(alp))
			mismatch("the link of ALP %d is %#x, and %#x in the model", alp,
				 links.next[alp], drive_link(alp));
		unknown |= links.next[alp] == MT_ALP_LINK_UNKNOWN;
	}
	tally(unknown ? "some unknown" : "all known");
}

void check_locks(void)
{
	struct mt_alp_locks locks = {};

	begin("get locks", 0, 0);
	expect_errno(try_ioctl(host.fd, MTALPLOCKS, &locks), 0);
	if (memcmp(locks.map, drive.tape->locks, MT_ALP_MAP_BYTES))
		mismatch("the locks differ");
}

void check_mask(void)
{
	struct mt_alp_mask mask = {};

	begin("get mask", 0, 0);
	expect_errno(try_ioctl(host.fd, MTALPMASK, &mask), 0);
	expect("'saved'", mask.saved, host.saved);
	if (memcmp(mask.map, host.mask, MT_ALP_MAP_BYTES))
		mismatch("the saved mask differs");
	compare_state(&mask.state);
}

void check_tell(void)
{
	struct mtpos pos;
	int err;

	begin("tell", 0, 0);
	err = try_ioctl(host.fd, MTIOCPOS, &pos);
	if (refused_as_lost(err))
		return;
	expect_errno(err, 0);
	expect("the block", pos.mt_blkno, drive_block());
}
