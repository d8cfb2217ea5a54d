// SPDX-License-Identifier: GPL-2.0
/* Ordinary partitions */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "internal.h"

/* Shares that differ by less than this part of one are not worth a second format. */
#define SHARE_TOLERANCE	64

#define refuse_layout(tape, errnum, reason, ...) \
	mtalp__fail((tape)->path, errnum, reason, MTALP_DETAIL_LAYOUT, __VA_ARGS__)

/**
 * struct plan - the partitions that a caller wants
 * @count: how many
 * @sizes: the bytes of each, or MTALP_SIZE_SHARE
 * @shares: how many are shares
 * @rest: the last of those, which gets whatever the drive has left
 */
struct plan {
	unsigned int count;
	uint64_t sizes[MT_ALP_MAX_PARTITIONS];
	unsigned int shares;
	unsigned int rest;
};

int mtalp_get_layout(struct mtalp *tape, struct mt_alp_layout *layout)
{
	memset(layout, 0, sizeof(*layout));
	return mtalp__call(tape, MTALPLAYOUT, layout, &layout->result, "get the partitions");
}

static uint64_t total_size(const struct mt_alp_layout *layout)
{
	uint64_t total = 0;

	for (unsigned int i = 0; i < layout->count; i++)
		total += layout->size[i];
	return total;
}

static struct plan make_plan(unsigned int count, const uint64_t *sizes)
{
	struct plan plan = { .count = count };

	for (unsigned int i = 0; i < count; i++) {
		if (sizes && sizes[i] != MT_ALP_SIZE_REST)
			plan.sizes[i] = sizes[i];
		if (plan.sizes[i] == MTALP_SIZE_SHARE) {
			plan.shares++;
			plan.rest = i;
		}
	}
	return plan;
}

static int check_drive(struct mtalp *tape, unsigned int count, const struct mt_alp_layout *now)
{
	struct mt_alp_cartridge cartridge;

	if (now->max_count == 1)
		return refuse_layout(tape, EOPNOTSUPP, MT_ALP_UNSUPPORTED,
				     "cannot make partitions: this drive has none with this cartridge");
	if (count > now->max_count)
		return refuse_layout(tape, EINVAL, MT_ALP_BAD_ARGUMENT,
				     "cannot make %u partitions: this drive makes at most %u", count,
				     now->max_count);
	if (mtalp_get_cartridge(tape, &cartridge))
		return -1;
	if (cartridge.info & MT_ALP_CARTRIDGE_WORM)
		return mtalp__fail(tape->path, EIO, MT_ALP_PROTECTED, MTALP_DETAIL_WORM,
				   "cannot make partitions: the cartridge is a WORM one");
	return 0;
}

/* The first guess at a share, from the tape that the partitions have now */
static int guess_share(struct mtalp *tape, const struct plan *plan,
		       const struct mt_alp_layout *now, uint64_t *share)
{
	uint64_t total = total_size(now), left = total;

	*share = 0;
	if (plan->shares < 2)
		return 0;
	if (!total)
		return refuse_layout(tape, EOPNOTSUPP, MT_ALP_UNSUPPORTED,
				     "cannot make equal partitions: the drive does not report their sizes");
	for (unsigned int i = 0; i < plan->count; i++)
		left -= plan->sizes[i] < left ? plan->sizes[i] : left;
	*share = left / plan->shares;
	if (*share < now->unit || !*share)
		return refuse_layout(tape, EINVAL, MT_ALP_BAD_ARGUMENT,
				     "cannot make the partitions: the sizes leave nothing of the tape's %" PRIu64 " bytes to share",
				     total);
	return 0;
}

/* layout has the drive's unit, and receives what the drive made. */
static int format(struct mtalp *tape, const struct plan *plan, uint64_t share,
		  struct mt_alp_layout *layout)
{
	struct mt_alp_layout arg = {
		.flags = MT_ALP_LAYOUT_SET | MT_ALP_LAYOUT_ERASE, .count = plan->count,
	};
	int err;

	/* The driver would round each up, at the cost of the last. */
	if (layout->unit && share > layout->unit)
		share -= share % layout->unit;
	for (unsigned int i = 0; i < plan->count; i++)
		arg.size[i] = plan->sizes[i] == MTALP_SIZE_SHARE ? share : plan->sizes[i];
	if (plan->shares)
		arg.size[plan->rest] = MT_ALP_SIZE_REST;

	mtalp__moved(tape);
	err = mtalp__call(tape, MTALPLAYOUT, &arg, &arg.result, "make the partitions");
	if (!err) {
		*layout = arg;
	} else if (arg.result.reason == MT_ALP_BAD_ARGUMENT) {
		refuse_layout(tape, EINVAL, MT_ALP_BAD_ARGUMENT,
			      "cannot make the partitions: the drive does not take these sizes for this tape");
		mtalp__last()->error.result = arg.result;
	}
	return err;
}

static uint64_t distance(uint64_t a, uint64_t b)
{
	return a > b ? a - b : b - a;
}

/*
 * The step to which the drive rounds a size up, or 0 if two layouts do not show
 * it. [I] On LTO it is the two wraps that are also lost between two partitions.
 */
static uint64_t rounding_step(const struct mt_alp_layout *before, const struct mt_alp_layout *after)
{
	if (before->count == after->count)
		return 0;
	return distance(total_size(before), total_size(after)) / distance(before->count, after->count);
}

/* The share to ask for that would even out what the drive made, or 0 if that is even enough */
static uint64_t better_share(const struct plan *plan, const struct mt_alp_layout *before,
			     const struct mt_alp_layout *made)
{
	uint64_t total = 0, mean, step = rounding_step(before, made);

	if (plan->shares < 2 || !made->size[plan->rest])
		return 0;
	for (unsigned int i = 0; i < plan->count; i++)
		if (plan->sizes[i] == MTALP_SIZE_SHARE)
			total += made->size[i];
	mean = total / plan->shares;
	if (distance(made->size[plan->rest], mean) <=
	    mean / SHARE_TOLERANCE + plan->shares * made->unit)
		return 0;
	/* Half a step less, rounded up, is the nearest size that the drive can make. */
	return step < mean ? mean - step / 2 : mean;
}

int mtalp_set_layout(struct mtalp *tape, unsigned int count, const uint64_t *sizes,
		     unsigned int flags, struct mt_alp_layout *layout)
{
	struct mt_alp_layout before, now;
	struct plan plan;
	uint64_t share;

	if (flags != MT_ALP_LAYOUT_ERASE)
		return mtalp__invalid(tape->path,
				      "making partitions erases the tape, so it needs MT_ALP_LAYOUT_ERASE");
	if (!count)
		return mtalp__invalid(tape->path, "a tape has at least one partition");
	if (mtalp_get_layout(tape, &now) || check_drive(tape, count, &now))
		return -1;

	before = now;
	plan = make_plan(count, sizes);
	if (guess_share(tape, &plan, &now, &share) || format(tape, &plan, share, &now))
		return -1;
	share = better_share(&plan, &before, &now);
	if (share && format(tape, &plan, share, &now))
		return -1;
	if (layout)
		*layout = now;
	return 0;
}

int mtalp_locate_partition(struct mtalp *tape, unsigned int partition, uint64_t block,
			   unsigned int flags, struct mt_alp_position *position)
{
	struct mt_alp_locate arg = {
		.flags = MT_ALP_LOCATE_PARTITION | flags, .alp = partition, .block = block,
	};
	char what[80];

	if ((flags & ~(MT_ALP_LOCATE_OVERWRITE | MT_ALP_LOCATE_END)) ||
	    ((flags & MT_ALP_LOCATE_END) && block))
		return mtalp__invalid(tape->path, "the flags %#x do not suit a locate to block %" PRIu64,
				      flags, block);
	if (block)
		arg.flags |= MT_ALP_LOCATE_BLOCK;
	if (flags & MT_ALP_LOCATE_END)
		snprintf(what, sizeof(what), "locate the end of partition %u", partition);
	else
		snprintf(what, sizeof(what), "locate block %" PRIu64 " of partition %u", block,
			 partition);
	return mtalp__locate(tape, &arg, position, what);
}

int mtalp_clear_mask(struct mtalp *tape)
{
	struct mt_alp_mask arg = { .flags = MT_ALP_MAP_PARTITIONS | MT_ALP_MAP_CLEAR };

	return mtalp__call(tape, MTALPMASK, &arg, &arg.result, "clear the mask");
}
