// SPDX-License-Identifier: GPL-2.0
/*
 * Leave one position and arrive at another. Before a move, st writes what it owes
 * at the old position; or nothing at all, if that position is lost. A lost
 * position becomes valid only at the end of a move that no event disturbed.
 */
#include <linux/sched.h>

#include "stfile.h"

/* Send st's pending data, or step back over its read-ahead, if the position is valid. */
int st_alp_flush_data(struct st_alp_file *f)
{
	int err;

	if (st_alp_gone(f))
		return -ENODEV;
	if (st_alp_position_is_lost(f->dev))
		return st_alp_st_write_failed(f) ? st_alp_explain(f, -EIO) : 0;

	err = st_alp_explain(f, st_alp_st_drain(f));
	if (f->filemark_due || f->result.reason == MT_ALP_ST_MISMATCH)
		return err;

	/* A switch or a step back that failed has left the tape elsewhere than st believes. */
	if (err == -EIO && f->result.sense_len)
		st_alp_lose_position(f->dev, MT_ALP_CAUSE_MISPLACED);
	st_alp_set_sense(&f->result, NULL);
	return 0;
}

/* Bring the state up to date. If pending data cannot be written, the state says so. */
int st_alp_refresh(struct st_alp_file *f)
{
	return st_alp_flush_data(f) == -ENODEV ? -ENODEV : st_alp_ready(f);
}

/* Bring the state up to date for commands of our own. Writes no filemark. */
int st_alp_prepare(struct st_alp_file *f)
{
	int err = st_alp_flush_data(f);

	if (!err)
		err = st_alp_ready(f);
	if (!err)
		err = st_alp_ask_opcodes(f);
	f->events = st_alp_now(f->dev).events;
	return err;
}

/* Write filemarks without st, where the tape is. */
int st_alp_write_filemarks(struct st_alp_file *f, u32 count)
{
	const int err = st_alp_send(f, st_alp_cdb_filemarks(count), 0, TASK_UNINTERRUPTIBLE);

	return err == -ESPIPE || err == -EROFS || err == -ENODEV || !err ? err : -EIO;
}

/* MTSETPART has sent st's data, and st would switch before any filemark. Settle st next. */
int st_alp_end_file_before_switch(struct st_alp_file *f)
{
	int err;

	if (!f->filemark_due)
		return 0;
	err = st_alp_require_position(f);
	if (!err)
		err = st_alp_write_filemarks(f, 1);
	if (!err)
		f->filemark_due = false;
	return err;
}

/* At a valid position, write what is pending and the filemark that is due. Settle st next. */
int st_alp_end_file(struct st_alp_file *f)
{
	int err;

	if (!f->filemark_due)
		return 0;
	if (st_alp_st_switch_due(f))
		return st_alp_end_file_before_switch(f);
	err = st_alp_flush_data(f);
	if (!err)
		err = st_alp_require_position(f);
	if (err)
		return err;

	err = st_alp_st_op(f, MTWEOF, 1);
	if (err != -ENOMEM && err != -EINTR && !st_alp_position_is_lost(f->dev))
		f->filemark_due = false;
	return st_alp_explain(f, err);
}

/*
 * Base the call on the present state. A program whose cartridge was changed must
 * have heard of that, and a block number needs its volume.
 */
static int may_leave_lost(struct st_alp_file *f, enum st_alp_goal goal)
{
	unsigned long flags;
	const struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool unheard_swap = st_alp_is_swapped(&s->now) && f->informed_at < s->lost_at;
	bool refused = unheard_swap && goal != ST_ALP_TO_LOAD && goal != ST_ALP_TO_NOWHERE;

	if (goal == ST_ALP_TO_START || goal == ST_ALP_TO_BLOCK)
		refused |= s->place.ambiguous;
	if (goal == ST_ALP_TO_BLOCK)
		refused |= s->place.other_volume || s->place.unknown;
	f->events = s->now.events;
	f->from = s->place;
	st_alp_unlock_state(f->dev, flags);
	return refused ? -ESPIPE : 0;
}

/* Get ready for an absolute move from a lost position. st_alp_arrive() ends it. */
int st_alp_leave_lost(struct st_alp_file *f, enum st_alp_goal goal)
{
	int ready, err;

	if (st_alp_gone(f))
		return -ENODEV;
	if (st_alp_st_holds_blocks(f))
		return -EPIPE;

	st_alp_set_phase(f->dev, ST_ALP_RECOVERING);
	st_alp_st_abandon(f);
	ready = st_alp_ready(f);
	err = st_alp_owes_failure(f) ? -ESPIPE : may_leave_lost(f, goal);
	if (err) {
		st_alp_set_sense(&f->result, NULL);
		return err;
	}
	f->filemark_due = false;

	/* No failure is owed for this loss, and what is written later has no part in it. */
	f->failed_at = f->events;

	err = ready ? ready : st_alp_revive_st(f);
	if (!err && (goal == ST_ALP_TO_START || goal == ST_ALP_TO_BLOCK))
		err = st_alp_return_to_partition(f);

	/* A load is the way out when all else fails, and some settings need no cartridge. */
	if (err && goal != ST_ALP_TO_LOAD && goal != ST_ALP_TO_NOWHERE)
		return err;
	st_alp_set_sense(&f->result, NULL);
	st_alp_set_phase(f->dev, goal == ST_ALP_TO_LOAD ? ST_ALP_LOADING : ST_ALP_CALL);
	return 0;
}

/* Leave the current position, valid or lost, for commands of our own that name a place. */
int st_alp_leave(struct st_alp_file *f)
{
	const struct mt_alp_state now = st_alp_now(f->dev);
	int err;

	if (st_alp_is_lost(&now))
		return st_alp_leave_lost(f, ST_ALP_TO_ZONE);

	f->events = now.events;
	err = st_alp_end_file(f);
	if (err)
		return err;
	return st_alp_explain(f, st_alp_st_settle(f));
}

/* End a move that has so far ended with @err. -ENODATA and -ERANGE name a known place. */
int st_alp_arrive(struct st_alp_file *f, int err)
{
	const bool arrived = !err || err == -ENODATA || err == -ERANGE;
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);

	/* After a reset in the middle, the rest ran in another volume or cartridge. */
	if (arrived && s->now.events == f->events) {
		st_alp_on_arrival(s);
	} else {
		if (!st_alp_is_lost(&s->now))
			st_alp_on_moved(s, MT_ALP_CAUSE_MISPLACED);
		st_alp_on_failed_move(s, &f->from, f->events);
		if (arrived)
			err = -ESPIPE;
	}
	f->from = s->place;
	st_alp_unlock_state(f->dev, flags);
	return err;
}

/* End the file and go to the start of partition 0, to partition the cartridge anew. */
int st_alp_begin_format(struct st_alp_file *f)
{
	struct mt_alp_position pos = { .flags = MT_ALP_POS_PARTITION };
	int err = st_alp_require_no_partition_mask(f);

	if (!err)
		err = st_alp_require_position(f);
	if (!err)
		err = st_alp_leave(f);
	if (err)
		return err;

	err = st_alp_send(f, st_alp_cdb_locate_partition(0), 0, TASK_UNINTERRUPTIBLE);
	if (!err)
		err = st_alp_tell_st(f, &pos);
	return st_alp_arrive(f, err);
}

/* End what st_alp_begin_format() began, and has ended with @err. */
int st_alp_end_format(struct st_alp_file *f, int err)
{
	unsigned long flags;

	if (err)
		return err;
	st_alp_lock_state(f->dev, &flags)->st_missed |= ST_ALP_MISSED_PARTITION;
	st_alp_unlock_state(f->dev, flags);

	err = st_alp_catch_up(f);
	if (err)
		return err;
	return st_alp_require_position(f);
}
