// SPDX-License-Identifier: GPL-2.0
/*
 * Tell st what happened behind its back, and give the drive back what a reset
 * took: the block size, and the partition that the program chose.
 */
#include <linux/sched.h>

#include "stfile.h"

/* Go to @block of this volume or partition. -ENODATA or -ERANGE if that is outside it. */
int st_alp_seek(struct st_alp_file *f, u64 block)
{
	int err = st_alp_st_op(f, MTSEEK, min_t(u64, block, U32_MAX));

	if (err)
		st_alp_st_collect_failure(f);
	if (err == -EIO)
		err = st_alp_sense_errno(&f->result) ?: -EIO;
	if (err == -EAGAIN)
		return -ESPIPE;

	/* st's LOCATE cannot say it, or was refused. st has forgotten the old block even so. */
	if (block > U32_MAX && (!err || err == -ENODATA || err == -ERANGE || err == -EINVAL))
		return st_alp_send(f, st_alp_cdb_locate_block(block), 0, TASK_UNINTERRUPTIBLE);
	return err;
}

static int seek_in_place(struct st_alp_file *f, u64 block)
{
	const int err = st_alp_seek(f, block);

	/* Where a chain was cut, the drive gets there but reports the end of data. */
	return err == -ENODATA || err == -EINVAL ? 0 : err;
}

/* Bring st to @pos, where the drive is already, and check that it stays there. */
int st_alp_tell_st(struct st_alp_file *f, struct mt_alp_position *pos)
{
	const struct mt_alp_position want = *pos;
	int err = 0;

	if (want.flags & MT_ALP_POS_PARTITION)
		err = st_alp_explain(f, st_alp_st_choose(f, want.alp));
	if (err)
		return err;

	err = seek_in_place(f, want.block);
	if (!err)
		err = st_alp_explain(f, st_alp_st_entered(f, want.alp));

	/* st may have switched, and then still believes in what it last met here. */
	if (!err && want.flags & MT_ALP_POS_PARTITION && !st_alp_place(f->dev).untold)
		err = seek_in_place(f, want.block);
	if (err)
		return err;

	err = st_alp_read_position(f, want.flags & (MT_ALP_POS_ALP | MT_ALP_POS_PARTITION), pos);
	if (err)
		return err;
	return pos->alp == want.alp && pos->block == want.block ? 0 : -ESPIPE;
}

static int restore_block_size(struct st_alp_file *f)
{
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool due = s->block_size_known && s->st_missed & ST_ALP_MISSED_RESET;
	const u32 size = s->block_size;
	int err;

	st_alp_unlock_state(f->dev, flags);
	if (!due)
		return 0;

	err = st_alp_explain(f, st_alp_st_op(f, MTSETBLK, size));
	if (err == -EINVAL || (err && st_alp_sense_errno(&f->result) == -EINVAL)) {
		/* Fail this call, but do not bar the drive for good. */
		sdev_printk(KERN_WARNING, f->dev->sdev,
			    "st_alp: the drive no longer takes the block size %u\n", size);
		st_alp_lock_state(f->dev, &flags)->block_size_known = false;
		st_alp_unlock_state(f->dev, flags);
		return -EIO;
	}
	return err;
}

/* st has been told of @missed, unless something else happened meanwhile. */
static int mark_told(struct st_alp_file *f, u8 missed)
{
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool undisturbed = s->now.events == f->events;

	if (undisturbed)
		s->st_missed &= ~missed;
	st_alp_unlock_state(f->dev, flags);
	return undisturbed ? 0 : -ESPIPE;
}

/* Take @pos, which the drive reported or was sent to, as the program's place. */
static void adopt_partition(struct st_alp_file *f, const struct mt_alp_position *pos)
{
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);

	if (s->now.events == f->events) {
		if (s->place.unknown && pos->flags & MT_ALP_POS_PARTITION && pos->alp)
			st_alp_on_found_in_partition(s);
		if (pos->flags & MT_ALP_POS_ALP)
			st_alp_on_alp(s, pos->alp);
		else
			st_alp_on_partition(s, pos->alp);
	}
	f->from = s->place;
	st_alp_unlock_state(f->dev, flags);
}

/* The tape was there before the driver. A drive that cannot say where it is stays usable. */
static void learn_place(struct st_alp_file *f)
{
	struct mt_alp_position pos;

	f->asked_place = true;
	st_alp_read_page(f);
	if (!st_alp_where(f, true, &pos))
		adopt_partition(f, &pos);
}

/* Leave the tape at @pos, where it is, with st knowing what it @missed. */
static int retell(struct st_alp_file *f, struct mt_alp_position *pos, u8 missed, bool untouched)
{
	int err, moved;

	if (missed & ST_ALP_MISSED_LOAD && untouched && !pos->alp && !pos->block) {
		err = st_alp_st_look_at_cartridge(f);
		if (err)
			return st_alp_explain(f, err);
	}
	moved = st_alp_st_unblock(f, pos->block);
	if (moved < 0)
		return st_alp_explain(f, moved);

	if (moved && st_alp_place(f->dev).strayed) {
		err = st_alp_send(f, st_alp_cdb_locate_in(pos->alp, pos->block), 0,
				  TASK_UNINTERRUPTIBLE);
		if (err)
			return err;
	}
	if (moved || missed & ~ST_ALP_MISSED_RESET) {
		err = st_alp_tell_st(f, pos);
		if (err)
			return err;
	}
	adopt_partition(f, pos);
	err = restore_block_size(f);
	if (err)
		return err;
	return mark_told(f, missed);
}

/*
 * With the position valid, tell st what it missed. If that fails the position is
 * lost, which the call then finds. Only a lack of memory fails the call here.
 */
int st_alp_catch_up(struct st_alp_file *f)
{
	unsigned long flags;
	const struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool usable = !st_alp_is_lost(&s->now) && !s->empty;
	const bool untouched = s->now.mask_state == MT_ALP_MASK_STATE_NONE &&
			       !s->place.other_volume;
	const bool unknown = s->place.unknown && !f->asked_place;
	u8 missed = s->st_missed;
	struct mt_alp_position pos;
	int err = 0;

	f->events = s->now.events;
	st_alp_unlock_state(f->dev, flags);
	if (!usable || !(missed || unknown) || st_alp_gone(f))
		return 0;

	st_alp_set_phase(f->dev, ST_ALP_RECOVERING);
	if (unknown) {
		learn_place(f);
		missed = st_alp_lock_state(f->dev, &flags)->st_missed;
		st_alp_unlock_state(f->dev, flags);
	}
	if (missed && !st_alp_ready(f) && !st_alp_position_is_lost(f->dev)) {
		err = st_alp_read_position(f, MT_ALP_POS_PARTITION, &pos);
		if (!err)
			err = retell(f, &pos, missed, untouched);
		if (!err)
			f->filemark_due = false;
		else if (err != -ENOMEM)
			st_alp_lose_position(f->dev, MT_ALP_CAUSE_MISPLACED);
	}
	st_alp_set_sense(&f->result, NULL);
	st_alp_set_phase(f->dev, ST_ALP_CALL);
	return err == -ENOMEM ? err : 0;
}

/*
 * With the position lost, make st usable, with the block size that was chosen.
 * The tape may end anywhere. An absolute move through st must follow.
 */
int st_alp_revive_st(struct st_alp_file *f)
{
	struct mt_alp_position pos;
	unsigned long flags;
	u8 missed;
	int err;

	missed = st_alp_lock_state(f->dev, &flags)->st_missed;
	st_alp_unlock_state(f->dev, flags);

	if (missed & ST_ALP_MISSED_LOAD) {
		err = st_alp_st_look_at_cartridge(f);
		if (err)
			return st_alp_explain(f, err);
	}
	st_alp_read_position(f, 0, &pos);
	err = st_alp_st_unblock(f, pos.block);
	if (err < 0)
		return st_alp_explain(f, err);
	err = restore_block_size(f);
	if (err)
		return err;
	return mark_told(f, ST_ALP_MISSED_RESET | ST_ALP_MISSED_LOAD);
}

/* After st_alp_revive_st(), go to the chosen partition if the tape may be in another. */
int st_alp_return_to_partition(struct st_alp_file *f)
{
	const struct st_alp_place place = st_alp_place(f->dev);
	struct mt_alp_position pos;
	int err;

	if (place.unknown)
		return 0;
	st_alp_read_position(f, MT_ALP_POS_PARTITION, &pos);
	if (!pos.alp && !place.chosen && !place.strayed && !place.visited)
		return 0;

	pos = (struct mt_alp_position){ .alp = place.chosen, .flags = MT_ALP_POS_PARTITION };
	err = st_alp_send(f, st_alp_cdb_locate_partition(place.chosen), 0, TASK_UNINTERRUPTIBLE);
	if (!err)
		err = st_alp_tell_st(f, &pos);
	if (!err)
		adopt_partition(f, &pos);
	return err;
}

/* If st does not know the tape's partition, note the place in @pos and go to partition 0. */
static bool begin_detour(struct st_alp_file *f, struct mt_alp_position *pos)
{
	f->events = st_alp_now(f->dev).events;
	st_alp_read_page(f);
	if (st_alp_where(f, true, pos) || !(pos->flags & MT_ALP_POS_PARTITION) ||
	    st_alp_st_knows_partition(pos->alp))
		return false;

	if (st_alp_place(f->dev).unknown && !st_alp_position_is_lost(f->dev))
		adopt_partition(f, pos);
	if (!st_alp_send(f, st_alp_cdb_locate_partition(0), 0, TASK_UNINTERRUPTIBLE))
		return true;
	st_alp_lose_position(f->dev, MT_ALP_CAUSE_MISPLACED);
	return false;
}

/*
 * Opening st has failed with -EIO. If the tape's partition may be the cause, open st
 * in partition 0, and bring the tape back. The next call tells st of that.
 */
struct file *st_alp_open_by_detour(struct st_alp_file *f, dev_t st_devt)
{
	struct mt_alp_position pos;
	unsigned long flags;
	struct file *st;

	st_alp_set_phase(f->dev, ST_ALP_RECOVERING);
	if (!begin_detour(f, &pos))
		return ERR_PTR(-EIO);

	st_alp_set_phase(f->dev, ST_ALP_OPENING);
	st = st_alp_st_open(st_devt, f->file);
	st_alp_set_phase(f->dev, ST_ALP_RECOVERING);

	if (st_alp_send(f, st_alp_cdb_locate_in(pos.alp, pos.block), 0, TASK_UNINTERRUPTIBLE))
		st_alp_lose_position(f->dev, MT_ALP_CAUSE_MISPLACED);
	st_alp_lock_state(f->dev, &flags)->st_missed |= ST_ALP_MISSED_PARTITION;
	st_alp_unlock_state(f->dev, flags);
	return st;
}
