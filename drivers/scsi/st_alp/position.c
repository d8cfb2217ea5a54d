// SPDX-License-Identifier: GPL-2.0
/*
 * Move the tape with st's knowledge. Before a move, st writes what it owes at
 * the old position; or nothing at all, if that position is lost. After a move
 * of our own, an MTSEEK to the same block makes st drop its end-of-data flag,
 * its read-ahead and its file number.
 */
#include <linux/sched.h>

#include "st_alp.h"

#define ASC_EOD		0x0005

/* May the tape be read, written or spaced from where it is? */
int st_alp_check_position(struct st_alp_file *f)
{
	const struct mt_alp_state now = st_alp_now(f->dev);

	if (st_alp_gone(f))
		return -ENODEV;
	f->events = now.events;
	if (!st_alp_is_lost(&now))
		return 0;
	f->told = now.events;
	return -ESPIPE;
}

/* A block number means nothing while the volume that it belongs to is in doubt. */
int st_alp_check_volume(struct st_alp_file *f)
{
	unsigned long flags;
	const struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool in_doubt = s->away && st_alp_is_lost(&s->now);

	st_alp_unlock_state(f->dev, flags);
	return in_doubt ? st_alp_check_position(f) : 0;
}

/* On a cartridge of unknown kind, the drive is left to refuse. */
int st_alp_check_mask(struct st_alp_file *f)
{
	unsigned long flags;
	const struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool lost = s->alp_tape && s->now.mask_state == MT_ALP_MASK_STATE_LOST;

	st_alp_unlock_state(f->dev, flags);
	return lost ? -ESTALE : 0;
}

/* Send st's pending data, or step back over its read-ahead, if the position is valid. */
int st_alp_flush_data(struct st_alp_file *f)
{
	const struct mt_alp_state now = st_alp_now(f->dev);
	int err;

	if (st_alp_gone(f))
		return -ENODEV;
	if (st_alp_is_lost(&now))
		return 0;
	err = st_alp_st_drain(f);
	if (!err || !f->writing)
		return 0;

	/* A write that had succeeded is missing. Nothing may be written after the hole. */
	err = st_alp_st_errno(f, err);
	st_alp_lose_position(f->dev, MT_ALP_CAUSE_WRITE_ERROR);
	st_alp_check_position(f);
	return err;
}

/* Write what is pending, and the filemark that st would write at close. */
static int end_file(struct st_alp_file *f, bool filemark)
{
	int err;

	if (!f->writing)
		return 0;
	err = st_alp_flush_data(f) ?: st_alp_check_position(f);
	if (err)
		return err;

	if (filemark)
		err = st_alp_st_op(f, MTWEOF, 1);
	if (err != -ENOMEM && err != -EINTR)
		f->writing = false;
	return st_alp_st_errno(f, err);
}

/*
 * A program that was writing, or whose cartridge changed, must not get out of
 * a lost position without having heard of it.
 */
static bool is_news(struct st_alp_file *f, bool was_writing, enum st_alp_phase phase)
{
	unsigned long flags;
	const struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool swapped = phase == ST_ALP_POSITIONING && st_alp_is_swapped(&s->now);
	const bool news = (was_writing || swapped) && f->told < s->lost_at;

	f->events = s->now.events;
	f->told = s->now.events;
	st_alp_unlock_state(f->dev, flags);
	return news;
}

/* Give the drive st's block size again, and get st's partition. Returns st's own result. */
static int restore_block_size(struct st_alp_file *f, u8 *partition)
{
	u32 block_size;
	int err = st_alp_st_settings(f, &block_size, partition);

	return err || !block_size ? err : st_alp_st_op(f, MTSETBLK, block_size);
}

/* A reset takes these from the drive, and st does not know unless it saw the reset. */
static int restore_settings(struct st_alp_file *f)
{
	u8 partition;
	int err = restore_block_size(f, &partition);

	if (err || !partition)
		return st_alp_st_errno(f, err);
	return st_alp_send(f, st_alp_cdb_locate_partition(partition), 0, TASK_UNINTERRUPTIBLE);
}

/* Leave the current position, valid or lost, for an absolute one, and enter @phase. */
int st_alp_leave(struct st_alp_file *f, enum st_alp_phase phase, bool filemark)
{
	struct mt_alp_state now = st_alp_now(f->dev);
	bool was_writing;
	int err;

	if (st_alp_gone(f))
		return -ENODEV;
	if (!st_alp_is_lost(&now)) {
		err = end_file(f, filemark);
		if (err)
			return err;
	} else if (st_alp_has_unsent(f)) {
		return -EPIPE;
	} else if (f->writing) {
		/* Collect the write in flight, whose failure would keep st writing. */
		st_alp_st_drain(f);
	}

	err = st_alp_st_idle(f);
	if (err && !f->st_blocked && err != -ENOMEDIUM)
		return st_alp_st_errno(f, err);
	was_writing = f->writing;
	f->writing = false;

	st_alp_ready(f);
	st_alp_set_sense(&f->result, NULL);
	if (is_news(f, was_writing, phase))
		return -ESPIPE;

	now = st_alp_now(f->dev);
	if (st_alp_is_lost(&now) && phase == ST_ALP_POSITIONING && !f->st_blocked) {
		err = restore_settings(f);
		if (err)
			return err;
	}
	st_alp_set_phase(f->dev, phase);
	return 0;
}

/* Have st go to an absolute position, after st_alp_leave(). Returns st's own result. */
int st_alp_move(struct st_alp_file *f, short op, int count)
{
	const bool blocked = f->st_blocked;
	int err = st_alp_st_op(f, op, count);
	u8 partition;

	f->st_blocked = false;
	if (!blocked || op == MTOFFL || op == MTUNLOAD)
		return err;

	/*
	 * The move that unblocks st keeps its old read-ahead; the next one drops
	 * it. st finds its partition again, but in 6.1 not its block size.
	 */
	return st_alp_st_op(f, op, count) ?: restore_block_size(f, &partition);
}

/* End a move in ST_ALP_POSITIONING that has so far ended with @err. */
int st_alp_arrive(struct st_alp_file *f, int err)
{
	/* After a reset in the middle, the rest ran in another volume or cartridge. */
	if (st_alp_now(f->dev).events != f->events) {
		st_alp_lose_position(f->dev, MT_ALP_CAUSE_MISPLACED);
		if (!err || err == -ENODATA || err == -ERANGE)
			err = -ESPIPE;
		st_alp_check_position(f);
	}
	return err;
}

/* Fails with -ENODATA or -ERANGE if the volume does not reach to @block. */
static int seek(struct st_alp_file *f, u64 block)
{
	int err = st_alp_st_errno(f, st_alp_move(f, MTSEEK, min_t(u64, block, U32_MAX)));

	if (err == -EIO)
		err = st_alp_sense_errno(&f->result);
	if (block > U32_MAX && (!err || err == -ENODATA || err == -ERANGE))
		err = st_alp_send(f, st_alp_cdb_locate_block(block), 0, TASK_UNINTERRUPTIBLE);
	return err;
}

static int misplaced(struct st_alp_file *f, int err)
{
	st_alp_lose_position(f->dev, MT_ALP_CAUSE_MISPLACED);
	return err;
}

/* Bring st to @pos, where the drive is already, and check that it stays there. */
static int tell_st(struct st_alp_file *f, struct mt_alp_position *pos)
{
	const struct mt_alp_position want = *pos;
	int err = seek(f, want.block);

	/* Where a chain was cut, the drive gets there but reports the end of data. */
	if (!err || err == -ENODATA)
		err = st_alp_read_position(f, want.flags & MT_ALP_POS_ALP, pos);
	if (!err && (pos->alp != want.alp || pos->block != want.block))
		err = -ESPIPE;
	return err ? misplaced(f, err) : 0;
}

static int locate_block(struct st_alp_file *f, u64 block, struct mt_alp_position *pos)
{
	const int seek_err = seek(f, block);
	const struct mt_alp_result seek_result = f->result;
	int err;

	*pos = (struct mt_alp_position){};
	if (seek_err && seek_err != -ENODATA && seek_err != -ERANGE)
		return misplaced(f, seek_err);
	err = st_alp_read_position(f, true, pos);
	if (err)
		return misplaced(f, err);
	if (!seek_err && pos->block != block)
		return misplaced(f, -ESPIPE);
	f->result = seek_result;
	return seek_err;
}

/* The drive refused a command without running it. */
static bool refused(int err)
{
	return err == -EINVAL || err == -EOPNOTSUPP || err == -EBADFD || err == -ENOMEDIUM;
}

/* Go to the start of @alp, and from there to @block unless that is NULL. */
int st_alp_locate(struct st_alp_file *f, u32 alp, const u64 *block, struct mt_alp_position *pos)
{
	int err = st_alp_leave(f, ST_ALP_POSITIONING, true);

	if (err)
		return err;

	err = st_alp_send(f, st_alp_cdb_locate_alp(alp), 0, TASK_UNINTERRUPTIBLE);
	if (refused(err))
		return err != -ENOMEDIUM && !f->page.layout ? -EMEDIUMTYPE : err;
	if (!err)
		err = st_alp_read_position(f, true, pos);
	if (!err && pos->alp != alp)
		err = -ESPIPE;

	if (err)
		err = misplaced(f, err);
	else if (block)
		err = locate_block(f, *block, pos);
	else
		err = tell_st(f, pos);
	return st_alp_arrive(f, err);
}

/* The outcome of a search that ended with @err, or an errno. The statuses are [P]. */
static int search_outcome(const struct mt_alp_result *result, int err)
{
	struct scsi_sense_hdr hdr;

	if (err)
		return err == -ENODATA ? MT_SSA_EOD : err == -ERANGE ? -EIO : err;
	if (!scsi_normalize_sense(result->sense, result->sense_len, &hdr))
		return MT_SSA_MATCH;

	switch (st_alp_asc(&hdr)) {
	case ST_ALP_ASC_FILEMARK:
		return MT_SSA_FILEMARK;
	case ASC_EOD:
		return MT_SSA_EOD;
	default:
		return hdr.sense_key == RECOVERED_ERROR ? MT_SSA_MATCH : -EIO;
	}
}

int st_alp_search(struct st_alp_file *f, struct mt_ssa_search *search)
{
	int outcome, err;

	err = st_alp_check_position(f) ?: end_file(f, true) ?:
	      st_alp_st_errno(f, st_alp_st_idle(f)) ?: st_alp_check_position(f);
	if (err)
		return err;

	memcpy(f->buf, search->pattern, search->length);
	err = st_alp_send(f, st_alp_cdb_search(search), search->length,
			  search->flags & MT_SSA_INTERRUPTIBLE ? TASK_INTERRUPTIBLE : TASK_KILLABLE);
	if (refused(err))
		return err;
	outcome = search_outcome(&f->result, err);
	if (outcome < 0)
		return misplaced(f, outcome);

	st_alp_set_phase(f->dev, ST_ALP_POSITIONING);
	err = st_alp_where(f, &search->position);
	err = st_alp_arrive(f, err ? misplaced(f, err) : tell_st(f, &search->position));
	if (!err)
		search->outcome = outcome;
	return err;
}
