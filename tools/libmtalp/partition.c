// SPDX-License-Identifier: GPL-2.0
/* Ordinary partitions */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "internal.h"

/* Shares that differ by less than this part of one are not worth a second format. */
#define SHARE_TOLERANCE	64

/* No drive is taken to round a size by more than this part of the tape. LTO-5 does by 1/40. */
#define COARSEST_STEP	32

#define refuse_layout(tape, errnum, reason, ...) \
	mtalp__fail((tape)->path, errnum, reason, MTALP_DETAIL_LAYOUT, __VA_ARGS__)

/**
 * struct plan - the partitions that a caller wants
 * @count: how many
 * @sizes: the bytes of each, or MTALP_SIZE_SHARE
 * @shares: how many are shares
 * @rest: the last of those, which gets whatever the drive has left
 * @share: the bytes that are asked for each of the others
 */
struct plan {
	unsigned int count;
	uint64_t sizes[MT_ALP_MAX_PARTITIONS];
	unsigned int shares;
	unsigned int rest;
	uint64_t share;
};

int mtalp_get_layout(struct mtalp *tape, struct mt_alp_layout *layout)
{
	memset(layout, 0, sizeof(*layout));
	return mtalp__call(tape, MTALPLAYOUT, layout, &layout->result, "get the partitions");
}

/* 0 unless the drive gives every size */
static uint64_t total_size(const struct mt_alp_layout *layout)
{
	uint64_t total = 0;

	for (unsigned int i = 0; i < layout->count; i++) {
		if (!layout->size[i])
			return 0;
		total += layout->size[i];
	}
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

	if (mtalp_get_cartridge(tape, &cartridge))
		return -1;
	if (cartridge.info & MT_ALP_CARTRIDGE_WORM)
		return mtalp__fail(tape->path, EIO, MT_ALP_PROTECTED, MTALP_DETAIL_WORM,
				   "cannot make partitions: the cartridge is a WORM one");
	if (now->max_count == 1)
		return refuse_layout(tape, EOPNOTSUPP, MT_ALP_UNSUPPORTED,
				     "cannot make partitions: this drive has none with this cartridge");
	if (count > now->max_count)
		return refuse_layout(tape, EINVAL, MT_ALP_BAD_ARGUMENT,
				     "cannot make %u partitions: this drive makes at most %u", count,
				     now->max_count);
	if (cartridge.info & MT_ALP_CARTRIDGE_PROTECTED)
		return mtalp__fail(tape->path, EROFS, MT_ALP_NOT_WRITABLE, MTALP_DETAIL_PROTECTED,
				   "cannot make partitions: the cartridge is write-protected");
	return 0;
}

/* The driver would round each share up to the drive's unit, at the cost of the last. */
static void set_share(struct plan *plan, uint64_t bytes, uint64_t unit)
{
	plan->share = bytes > unit ? bytes - bytes % unit : unit;
}

/* The tape that the partitions have now, by page 11h or else by the log pages; or 0 */
static int measure(struct mtalp *tape, const struct mt_alp_layout *now, uint64_t *total)
{
	struct mt_alp_layout known = *now;

	for (unsigned int i = 0; i < now->count; i++) {
		struct mt_alp_space space;

		if (known.size[i])
			continue;
		if (mtalp_get_space(tape, i, &space))
			return -1;
		known.size[i] = space.capacity;
	}
	*total = total_size(&known);
	return 0;
}

/* The first guess at a share */
static int guess_share(struct mtalp *tape, struct plan *plan, const struct mt_alp_layout *now)
{
	uint64_t total, left;

	if (plan->shares < 2)
		return 0;
	if (measure(tape, now, &total))
		return -1;
	if (!total || !now->unit)
		return refuse_layout(tape, EOPNOTSUPP, MT_ALP_UNSUPPORTED,
				     "cannot make equal partitions: the drive does not report their sizes");
	left = total;
	for (unsigned int i = 0; i < plan->count; i++)
		left -= plan->sizes[i] < left ? plan->sizes[i] : left;
	/* Several partitions may leave tape unused, and then only the drive knows what fits. */
	if (left / plan->shares < now->unit && now->count == 1)
		return refuse_layout(tape, EINVAL, MT_ALP_BAD_ARGUMENT,
				     "cannot make the partitions: the sizes leave nothing of the tape's %" PRIu64 " bytes to share",
				     total);
	set_share(plan, left / plan->shares, now->unit);
	return 0;
}

/* layout receives what the drive made. */
static int format(struct mtalp *tape, const struct plan *plan, struct mt_alp_layout *layout)
{
	struct mt_alp_layout arg = {
		.flags = MT_ALP_LAYOUT_SET | MT_ALP_LAYOUT_ERASE, .count = plan->count,
	};
	int err;

	for (unsigned int i = 0; i < plan->count; i++)
		arg.size[i] = plan->sizes[i] == MTALP_SIZE_SHARE ? plan->share : plan->sizes[i];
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
	uint64_t was = total_size(before), is = total_size(after), step;

	if (before->count == after->count || (before->count < after->count) != (was > is))
		return 0;
	step = distance(was, is) / distance(before->count, after->count);
	return step <= is / COARSEST_STEP ? step : 0;
}

/*
 * How much less than the mean to ask of a drive that rounds up, to get the nearest
 * size that it can make. It has just made got of plan->share.
 */
static uint64_t allowance(const struct plan *plan, const struct mt_alp_layout *before,
			  const struct mt_alp_layout *made, uint64_t got, uint64_t mean)
{
	uint64_t step = rounding_step(before, made);
	bool rounded = got > plan->share + made->unit;

	/* Among several partitions, tape that was left unused can pass for a step. */
	if (step && (rounded || before->count == 1))
		return step / 2;
	if (!rounded || got < mean)
		return 0;
	return got - (mean > plan->share ? mean : plan->share);
}

/* Chooses the share that would even out what the drive made. False if that is even enough. */
static bool improve_share(struct plan *plan, const struct mt_alp_layout *before,
			  const struct mt_alp_layout *made)
{
	uint64_t total = 0, mean, got, less;

	if (plan->shares < 2 || !total_size(made))
		return false;
	for (unsigned int i = 0; i < plan->count; i++)
		if (plan->sizes[i] == MTALP_SIZE_SHARE)
			total += made->size[i];
	mean = total / plan->shares;
	if (distance(made->size[plan->rest], mean) <=
	    mean / SHARE_TOLERANCE + plan->shares * made->unit)
		return false;
	got = (total - made->size[plan->rest]) / (plan->shares - 1);
	less = allowance(plan, before, made, got, mean);
	set_share(plan, less < mean ? mean - less : mean, made->unit);
	return true;
}

/* The tape is erased by now, so shares that are uneven serve better than a failure. */
static int format_again(struct mtalp *tape, const struct plan *plan, struct mt_alp_layout *layout)
{
	if (!format(tape, plan, layout))
		return 0;
	if (mtalp_error()->result.reason != MT_ALP_BAD_ARGUMENT)
		return -1;
	return mtalp_get_layout(tape, layout);
}

int mtalp_set_layout(struct mtalp *tape, unsigned int count, const uint64_t *sizes,
		     unsigned int flags, struct mt_alp_layout *layout)
{
	struct mt_alp_layout before, now;
	struct plan plan;

	if (flags != MT_ALP_LAYOUT_ERASE)
		return mtalp__invalid(tape->path,
				      "making partitions erases the tape, so it needs MT_ALP_LAYOUT_ERASE");
	if (!count)
		return mtalp__invalid(tape->path, "a tape has at least one partition");
	if (mtalp_get_layout(tape, &now) || check_drive(tape, count, &now))
		return -1;

	before = now;
	plan = make_plan(count, sizes);
	if (guess_share(tape, &plan, &now) || format(tape, &plan, &now))
		return -1;
	if (improve_share(&plan, &before, &now) && format_again(tape, &plan, &now))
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
