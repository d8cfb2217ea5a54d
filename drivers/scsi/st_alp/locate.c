// SPDX-License-Identifier: GPL-2.0
/*
 * The moves that st cannot make: to an ALP, to any partition, and the search.
 * Each ends by telling st where the tape is, and by asking the drive again.
 */
#include <linux/sched.h>

#include "stfile.h"

#define ASC_EOD		0x0005

/* Past the end of almost any partition, and yet within reach of LOCATE(10) */
#define FAR_BLOCK	(U32_MAX - 1)

static int send(struct st_alp_file *f, struct st_alp_cdb cdb)
{
	return st_alp_send(f, cdb, 0, TASK_UNINTERRUPTIBLE);
}

/* The drive refused a command without running it. */
static bool refused(int err)
{
	return err == -EINVAL || err == -EOPNOTSUPP || err == -EBADFD || err == -ENOMEDIUM;
}

/* These two mean a known place only where the caller says so. */
static int no_place(int err)
{
	return err == -ENODATA || err == -ERANGE ? -EIO : err;
}

/*
 * A drive may report the end of the data, or the start, where it was asked to stop. The
 * start is no end: a write there would replace all that the partition holds.
 */
static bool stopped_as_asked(int move_err, const struct mt_alp_locate *locate)
{
	if (locate->flags & MT_ALP_LOCATE_END)
		return move_err == -ENODATA && !locate->position.block;
	return locate->position.block == locate->block;
}

/* A move to @block ended with @move_err. Check where, and keep its sense data. */
static int confirm_block(struct st_alp_file *f, int move_err, u32 zone,
			 struct mt_alp_locate *locate)
{
	const struct mt_alp_result move_result = f->result;
	struct mt_alp_position *pos = &locate->position;
	int err;

	*pos = (struct mt_alp_position){};
	if (move_err && move_err != -ENODATA && move_err != -ERANGE)
		return move_err;
	err = st_alp_read_position(f, zone, pos);
	if (err)
		return no_place(err);

	if (zone == MT_ALP_POS_PARTITION && stopped_as_asked(move_err, locate))
		move_err = 0;
	if (!move_err && !(locate->flags & MT_ALP_LOCATE_END) && pos->block != locate->block)
		return -ESPIPE;
	if (zone == MT_ALP_POS_PARTITION && pos->alp != locate->alp)
		return -ESPIPE;

	/* Only the seek within an ALP's volume went through st. */
	if (zone == MT_ALP_POS_PARTITION || locate->flags & MT_ALP_LOCATE_END) {
		err = st_alp_tell_st(f, pos);
		if (err)
			return no_place(err);
	}
	f->result = move_result;
	return move_err;
}

static int locate_alp(struct st_alp_file *f, struct mt_alp_locate *locate)
{
	struct mt_alp_position *pos = &locate->position;
	int err = send(f, st_alp_cdb_locate_alp(locate->alp));

	if (refused(err))
		return err != -ENOMEDIUM && !f->page.layout ? -EMEDIUMTYPE : err;
	if (!err)
		err = st_alp_read_position(f, MT_ALP_POS_ALP, pos);
	if (!err && pos->alp != locate->alp)
		err = -ESPIPE;

	if (err)
		err = no_place(err);
	else if (locate->flags & MT_ALP_LOCATE_BLOCK)
		err = confirm_block(f, st_alp_seek(f, locate->block), MT_ALP_POS_ALP, locate);
	else if (locate->flags & MT_ALP_LOCATE_END)
		err = confirm_block(f, send(f, st_alp_cdb_space_to_end()), MT_ALP_POS_ALP, locate);
	else
		err = no_place(st_alp_tell_st(f, pos));
	return st_alp_arrive(f, err);
}

/* A drive that is not in append-only mode refuses the command, and needs none. */
static int allow_overwrite(struct st_alp_file *f, const struct mt_alp_position *pos)
{
	const int err = send(f, st_alp_cdb_allow_overwrite(pos->alp, pos->block));

	if (!refused(err) || err == -ENOMEDIUM)
		return err;
	st_alp_set_sense(&f->result, NULL);
	return 0;
}

static int locate_partition(struct st_alp_file *f, struct mt_alp_locate *locate)
{
	const bool to_end = locate->flags & MT_ALP_LOCATE_END;
	int err = send(f, st_alp_cdb_locate_in(locate->alp, to_end ? FAR_BLOCK : locate->block));

	if (refused(err))
		return err;
	if (to_end && (!err || err == -ENODATA))
		err = send(f, st_alp_cdb_space_to_end());
	err = st_alp_arrive(f, confirm_block(f, err, MT_ALP_POS_PARTITION, locate));
	if (err || !(locate->flags & MT_ALP_LOCATE_OVERWRITE))
		return err;
	return allow_overwrite(f, &locate->position);
}

/* Go where @locate says, whose fields have been checked, and fill in its position. */
int st_alp_locate(struct st_alp_file *f, struct mt_alp_locate *locate)
{
	const int err = st_alp_leave(f);

	if (err)
		return err;
	if (locate->flags & MT_ALP_LOCATE_PARTITION)
		return locate_partition(f, locate);
	return locate_alp(f, locate);
}

/* The outcome of a search that ended with @err, or an errno. The statuses are [P]. */
static int search_outcome(const struct mt_alp_result *result, int err)
{
	struct scsi_sense_hdr hdr;

	if (err)
		return err == -ENODATA ? MT_SSA_EOD : no_place(err);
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
	const bool interruptible = search->flags & MT_SSA_INTERRUPTIBLE;
	int outcome, err;

	err = st_alp_require_position(f);
	if (!err)
		err = st_alp_leave(f);
	if (!err)
		err = st_alp_require_position(f);
	if (err)
		return err;

	memcpy(f->buf, search->pattern, search->length);
	err = st_alp_send(f, st_alp_cdb_search(search), search->length,
			  interruptible ? TASK_INTERRUPTIBLE : TASK_KILLABLE);
	if (refused(err))
		return err;
	outcome = search_outcome(&f->result, err);

	err = min(outcome, 0);
	if (!err)
		err = st_alp_where(f, search->flags & MT_SSA_PARTITION, &search->position);
	if (!err)
		err = st_alp_tell_st(f, &search->position);
	err = st_alp_arrive(f, no_place(err));
	if (!err)
		search->outcome = outcome;
	return err;
}
