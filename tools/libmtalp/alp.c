// SPDX-License-Identifier: GPL-2.0
/* The ALP operations, which are st_alp's ioctls */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "internal.h"

int mtalp__call(struct mtalp *tape, unsigned long request, void *arg,
		const struct mt_alp_result *result, const char *what)
{
	if (!tape->has_driver)
		return mtalp__fail_no_driver(tape->path);
	return ioctl(tape->fd, request, arg) ? mtalp__fail_alp(tape, errno, result, what) : 0;
}

int mtalp_set_mode(struct mtalp *tape, unsigned int format, unsigned int flags)
{
	struct mt_alp_mode mode = { .flags = flags, .format = format };

	if (!(flags & MT_ALP_MODE_ERASE))
		return mtalp__invalid(tape->path,
				      "changing the format erases the tape, so it needs MT_ALP_MODE_ERASE");
	mtalp__moved(tape);
	return mtalp__call(tape, MTALPMODE, &mode, &mode.result,
			   format == MT_ALP_FORMAT_ALP ? "convert the cartridge" :
							 "revert the cartridge");
}

/* Names the locked ALPs in the failure of a refused mask. */
static int name_locked(struct mtalp *tape, const struct mtalp_set *mask, const char *what)
{
	struct mtalp__last refusal = *mtalp__last();
	struct mtalp_set *locked = &refusal.failure.locked;
	char list[200];

	if (mtalp_get_locks(tape, locked))
		return mtalp__fail_again(&refusal);
	mtalp_set_intersect(locked, mask);
	if (!mtalp_set_is_empty(locked) &&
	    mtalp_set_format(locked, list, sizeof(list)) < sizeof(list))
		snprintf(refusal.error.message, sizeof(refusal.error.message),
			 "%s: cannot %s: it names locked ALPs (%s)", refusal.failure.path, what,
			 list);
	return mtalp__fail_again(&refusal);
}

static int check_mask_flags(struct mtalp *tape, unsigned int flags, unsigned int known)
{
	if (flags & ~known)
		return mtalp__invalid(tape->path, "unknown mask flags %#x", flags & ~known);
	return 0;
}

/* action is MT_ALP_MAP_SET or MT_ALP_MAP_RESTORE. */
static int send_mask(struct mtalp *tape, unsigned int action, struct mtalp_set mask,
		     unsigned int flags, const char *what)
{
	struct mt_alp_mask arg = { .flags = action | flags };

	if (check_mask_flags(tape, flags, MT_ALP_MAP_PARTITIONS | MT_ALP_MAP_UNTIL_CLOSE))
		return -1;
	memcpy(arg.map, mask.map, sizeof(arg.map));
	if (!mtalp__call(tape, MTALPMASK, &arg, &arg.result, what))
		return 0;
	if (arg.result.reason != MT_ALP_LOCKED)
		return -1;
	if (action == MT_ALP_MAP_RESTORE)
		memcpy(mask.map, arg.map, sizeof(mask.map));
	return name_locked(tape, &mask, what);
}

int mtalp_set_mask_with(struct mtalp *tape, const struct mtalp_set *mask, unsigned int flags)
{
	return send_mask(tape, MT_ALP_MAP_SET, *mask, flags, "set the mask");
}

int mtalp_restore_mask_with(struct mtalp *tape, unsigned int flags)
{
	static const struct mtalp_set none;

	return send_mask(tape, MT_ALP_MAP_RESTORE, none, flags, "restore the mask");
}

int mtalp_get_mask_with(struct mtalp *tape, struct mtalp_set *mask, struct mt_alp_state *state,
			unsigned int flags)
{
	struct mt_alp_mask arg = { .flags = flags };

	if (check_mask_flags(tape, flags, MT_ALP_MAP_PARTITIONS) ||
	    mtalp__call(tape, MTALPMASK, &arg, &arg.result, "get the mask"))
		return -1;
	if (arg.saved)
		memcpy(mask->map, arg.map, sizeof(mask->map));
	else
		memset(mask, 0, sizeof(*mask));
	if (state)
		*state = arg.state;
	return !!arg.saved;
}

int mtalp_set_mask(struct mtalp *tape, const struct mtalp_set *mask)
{
	return mtalp_set_mask_with(tape, mask, 0);
}

int mtalp_restore_mask(struct mtalp *tape)
{
	return mtalp_restore_mask_with(tape, 0);
}

int mtalp_get_mask(struct mtalp *tape, struct mtalp_set *mask, struct mt_alp_state *state)
{
	return mtalp_get_mask_with(tape, mask, state, 0);
}

int mtalp_set_locks(struct mtalp *tape, const struct mtalp_set *locks)
{
	struct mt_alp_locks arg = { .flags = MT_ALP_MAP_SET };

	memcpy(arg.map, locks->map, sizeof(arg.map));
	return mtalp__call(tape, MTALPLOCKS, &arg, &arg.result, "set the locks");
}

int mtalp_get_locks(struct mtalp *tape, struct mtalp_set *locks)
{
	struct mt_alp_locks arg = { 0 };

	if (mtalp__call(tape, MTALPLOCKS, &arg, &arg.result, "get the locks"))
		return -1;
	memcpy(locks->map, arg.map, sizeof(locks->map));
	return 0;
}

int mtalp__locate(struct mtalp *tape, struct mt_alp_locate *arg,
		  struct mt_alp_position *position, const char *what)
{
	int err = mtalp__call(tape, MTALPLOCATE, arg, &arg->result, what);

	mtalp__moved(tape);
	tape->st_is_current |= !err;
	if (position)
		*position = arg->position;
	return err;
}

int mtalp_locate(struct mtalp *tape, unsigned int alp, struct mt_alp_position *position)
{
	struct mt_alp_locate arg = { .alp = alp };
	char what[64];

	snprintf(what, sizeof(what), "locate ALP %u", alp);
	return mtalp__locate(tape, &arg, position, what);
}

int mtalp_locate_block(struct mtalp *tape, unsigned int alp, uint64_t block,
		       struct mt_alp_position *position)
{
	struct mt_alp_locate arg = { .flags = MT_ALP_LOCATE_BLOCK, .alp = alp, .block = block };
	char what[64];

	snprintf(what, sizeof(what), "locate block %" PRIu64 " from ALP %u", block, alp);
	return mtalp__locate(tape, &arg, position, what);
}

int mtalp_locate_end(struct mtalp *tape, unsigned int alp, struct mt_alp_position *position)
{
	struct mt_alp_locate arg = { .flags = MT_ALP_LOCATE_END, .alp = alp };
	char what[64];

	snprintf(what, sizeof(what), "locate the end of the volume of ALP %u", alp);
	return mtalp__locate(tape, &arg, position, what);
}

int mtalp_new_volume(struct mtalp *tape, unsigned int alp)
{
	struct mt_alp_newvol arg = { .alp = alp };
	char what[64];

	snprintf(what, sizeof(what), "start a volume in ALP %u", alp);
	mtalp__moved(tape);
	return mtalp__call(tape, MTALPNEWVOL, &arg, &arg.result, what);
}

int mtalp_get_links(struct mtalp *tape, struct mtalp_links *links)
{
	struct mt_alp_links arg = { 0 };

	if (mtalp__call(tape, MTALPLINKS, &arg, &arg.result, "get the links"))
		return -1;
	links->alp_count = arg.alp_count;
	memcpy(links->next, arg.next, sizeof(links->next));
	return 0;
}
