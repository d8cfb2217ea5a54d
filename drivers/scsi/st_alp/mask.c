// SPDX-License-Identifier: GPL-2.0
/*
 * MTALPMASK. The drive enforces a mask over ALPs, and the gate one over ordinary
 * partitions. Either can be tied to the descriptor that set it.
 */
#include <linux/bitops.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "st_alp.h"

#define ACTIONS	(MT_ALP_MAP_SET | MT_ALP_MAP_RESTORE | MT_ALP_MAP_CLEAR)

/* A saved mask of the other kind is not the one that was asked for. */
static void get_mask(struct st_alp_file *f, struct mt_alp_mask *mask)
{
	const bool partitions = mask->flags & MT_ALP_MAP_PARTITIONS;
	unsigned long flags;
	const struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);

	mask->saved = s->saved && s->partition_mask == partitions;
	mask->state = s->now;
	memset(mask->map, 0, sizeof(mask->map));
	if (mask->saved)
		memcpy(mask->map, s->mask, sizeof(mask->map));
	st_alp_unlock_state(f->dev, flags);
}

static bool maps_overlap(const u8 *a, const u8 *b)
{
	size_t i;

	for (i = 0; i < MT_ALP_MAP_BYTES; i++)
		if (a[i] & b[i])
			return true;
	return false;
}

/* Fails with -EMEDIUMTYPE or -EXDEV if the cartridge is not of the mask's kind. */
static int prepare_for_mask(struct st_alp_file *f, bool partitions)
{
	int err = st_alp_prepare(f);

	if (err)
		return err;
	if (partitions)
		return st_alp_require_standard_tape(f);
	err = st_alp_read_page(f);
	return !err && !f->page.alp_tape ? -EMEDIUMTYPE : err;
}

/* The drive may take the mask although its answer is lost, so the tie comes first. */
static int send_mask(struct st_alp_file *f, const struct mt_alp_mask *mask)
{
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool was_tied = s->mask_tied;
	int err;

	if (mask->flags & MT_ALP_MAP_UNTIL_CLOSE && s->now.events == f->events)
		s->mask_tied = true;
	st_alp_unlock_state(f->dev, flags);

	err = st_alp_write_page(f, ST_ALP_SET_MASK, mask->map);

	s = st_alp_lock_state(f->dev, &flags);
	if (err && s->now.events == f->events)
		s->mask_tied = was_tied;
	st_alp_unlock_state(f->dev, flags);
	return err;
}

static int set_mask(struct st_alp_file *f, struct mt_alp_mask *mask)
{
	const bool partitions = mask->flags & MT_ALP_MAP_PARTITIONS;
	struct mt_alp_state now;
	unsigned long flags;
	int err = prepare_for_mask(f, partitions);

	if (mask->flags & MT_ALP_MAP_RESTORE && (!err || err == -EMEDIUMTYPE)) {
		get_mask(f, mask);
		if (!mask->saved)
			return -ENOENT;
	}
	if (err)
		return err;
	if (!st_alp_map_fits(mask->map, partitions ? U8_MAX + 1 : f->page.count))
		return -EINVAL;

	/* The caller chose this mask for the cartridge that was in before. */
	now = st_alp_now(f->dev);
	if (st_alp_is_swapped(&now))
		return -ESPIPE;

	if (partitions)
		err = st_alp_place(f->dev).unknown ? -ESPIPE : 0;
	else
		err = send_mask(f, mask);
	if (err)
		return err == -EROFS && maps_overlap(mask->map, f->page.locks) ? -EPERM : err;

	err = st_alp_on_mask(st_alp_lock_state(f->dev, &flags), mask->map, mask->flags, f->events);
	st_alp_unlock_state(f->dev, flags);
	return err;
}

static int clear_mask(struct st_alp_file *f)
{
	const int err = st_alp_flush_data(f);
	unsigned long flags;

	if (err)
		return err;
	st_alp_on_mask_cleared(st_alp_lock_state(f->dev, &flags));
	st_alp_unlock_state(f->dev, flags);
	return 0;
}

static bool flags_agree(u32 flags)
{
	if (hweight32(flags & ACTIONS) > 1)
		return false;
	if (flags & MT_ALP_MAP_CLEAR && !(flags & MT_ALP_MAP_PARTITIONS))
		return false;
	return !(flags & MT_ALP_MAP_UNTIL_CLOSE) || flags & (MT_ALP_MAP_SET | MT_ALP_MAP_RESTORE);
}

int st_alp_do_mask(struct st_alp_file *f, void *arg)
{
	struct mt_alp_mask *mask = arg;
	int err;

	if (!flags_agree(mask->flags))
		return -EINVAL;

	if (mask->flags & ACTIONS && !f->writable)
		err = -EBADF;
	else if (!(mask->flags & MT_ALP_MAP_PARTITIONS) && !f->dev->alp_capable)
		err = -EOPNOTSUPP;
	else if (mask->flags & MT_ALP_MAP_CLEAR)
		err = clear_mask(f);
	else if (mask->flags & ACTIONS)
		err = set_mask(f, mask);
	else
		err = st_alp_refresh(f) == -ENODEV ? -ENODEV : 0;
	get_mask(f, mask);
	return err;
}

/* The drive takes a mask only at the start of the tape. This needs no user memory. */
static int empty_drives_mask(struct st_alp_file *f)
{
	static const u8 nothing[MT_ALP_MAP_BYTES];
	unsigned long flags;
	int err;

	err = prepare_for_mask(f, false);
	if (err)
		return err;

	/* From a lost position, this is no move of the program's. */
	if (st_alp_position_is_lost(f->dev))
		st_alp_set_phase(f->dev, ST_ALP_RECOVERING);
	err = st_alp_send(f, st_alp_cdb_rewind(), 0, TASK_UNINTERRUPTIBLE);
	st_alp_lock_state(f->dev, &flags)->st_missed |= ST_ALP_MISSED_MOVE;
	st_alp_unlock_state(f->dev, flags);
	if (err)
		return err;
	return st_alp_write_page(f, ST_ALP_SET_MASK, nothing);
}

/*
 * The descriptor has closed. From here on the gate stops every write, and it goes
 * on doing so for an ALP tape unless the drive takes an empty mask.
 */
void st_alp_revoke_tied_mask(struct st_alp_file *f)
{
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool in_drive = s->mask_tied && !s->partition_mask;
	const bool empty = s->now.mask_state == MT_ALP_MASK_STATE_VALID &&
			   !memchr_inv(s->mask, 0, sizeof(s->mask));

	if (s->mask_tied)
		st_alp_on_mask_revoked(s);
	st_alp_unlock_state(f->dev, flags);
	if (!in_drive)
		return;

	if (!empty && empty_drives_mask(f)) {
		sdev_printk(KERN_WARNING, f->dev->sdev,
			    "st_alp: the drive may keep its mask; this host writes nothing until a new one is set\n");
		return;
	}
	st_alp_lock_state(f->dev, &flags)->mask_revoked = false;
	st_alp_unlock_state(f->dev, flags);

	/* For the sake of /dev/nstN. In a process that is exiting, it waits for the next call. */
	st_alp_catch_up(f);
}
