// SPDX-License-Identifier: GPL-2.0
/* What a call requires of the state before it runs, and why it failed if it did. */
#include "stfile.h"

/* May the tape be read, written or spaced from where it is? */
int st_alp_require_position(struct st_alp_file *f)
{
	if (st_alp_gone(f))
		return -ENODEV;
	if (!st_alp_position_is_lost(f->dev))
		return 0;
	return st_alp_st_write_failed(f) ? st_alp_explain(f, -EIO) : -ESPIPE;
}

/* The same, for a call that depends on st's knowing the cartridge and the block size. */
int st_alp_require_informed_st(struct st_alp_file *f)
{
	unsigned long flags;
	const struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool lost = st_alp_is_lost(&s->now);
	const bool behind = s->st_missed && !s->empty;

	st_alp_unlock_state(f->dev, flags);
	if (lost || st_alp_gone(f))
		return st_alp_require_position(f);

	/* The drive was not ready when the call began, so st could not be told. */
	return behind ? -EIO : 0;
}

/* May @partition, or an ALP tape, be written? What we cannot know, the drive decides. */
int st_alp_require_mask(struct st_alp_file *f, u8 partition)
{
	unsigned long flags;
	const int err = st_alp_mask_error(st_alp_lock_state(f->dev, &flags), partition);

	st_alp_unlock_state(f->dev, flags);
	return err;
}

/* May the whole cartridge be erased? Not while the driver protects any partition. */
int st_alp_require_no_partition_mask(struct st_alp_file *f)
{
	unsigned long flags;
	const bool masked = st_alp_lock_state(f->dev, &flags)->partition_mask;

	st_alp_unlock_state(f->dev, flags);
	return masked ? -EROFS : 0;
}

/* Data or a filemark of this descriptor may be lost, and no call has failed for that. */
bool st_alp_owes_failure(struct st_alp_file *f)
{
	unsigned long flags;
	const struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool file_cut = f->filemark_due && s->lost_at > f->failed_at;
	const bool data_lost = s->data_lost_at > f->failed_at || (s->unflushed && st_alp_gone(f));

	st_alp_unlock_state(f->dev, flags);
	return file_cut || (f->has_written && data_lost);
}

/* The drive would not write. Only on an ALP tape can a mask be the cause. */
static bool refused_by_drives_mask(struct st_alp_file *f)
{
	const struct mt_alp_result refusal = f->result;
	bool standard;

	if (!f->dev->alp_capable)
		return false;
	standard = !st_alp_read_page(f) && !f->page.alp_tape;
	f->result = refusal;
	return !standard;
}

/* Turn @err, which st returned, into the call's errno, and fetch the sense data. */
int st_alp_explain(struct st_alp_file *f, int err)
{
	struct mt_alp_state now;
	bool gated;
	int named;

	if (err >= 0)
		return err;
	gated = st_alp_st_collect_failure(f);
	if (st_alp_gone(f))
		return -ENODEV;
	if (err != -EIO || f->result.reason)
		return err;

	now = st_alp_now(f->dev);
	named = st_alp_sense_errno(&f->result);
	if (st_alp_is_lost(&now)) {
		const bool write_error = now.position_cause == MT_ALP_CAUSE_WRITE_ERROR;

		if (named == -ENOMEDIUM)
			return named;
		/* An error that the drive named says more than the loss that follows from it. */
		if (!f->result.sense_len || named == -EAGAIN ||
		    ((gated || named != -EIO) && !write_error))
			return -ESPIPE;
	}
	if (named != -EROFS || !(gated || refused_by_drives_mask(f)))
		return -EIO;
	return now.mask_state == MT_ALP_MASK_STATE_LOST ? -ESTALE : -EROFS;
}
