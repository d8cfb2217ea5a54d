// SPDX-License-Identifier: GPL-2.0
/*
 * Use st through its file operations, as a program would. What st does inside
 * and that we rely on, or must undo, is named here and only here. It was read in
 * Linux 6.1, 6.12 and 7.3.
 *
 * Data
 * - In variable block mode a write may return while its command is in flight.
 *   In fixed block mode, without direct I/O, it may return with the data unsent,
 *   and only a close makes st drop that.
 * - An ioctl first sends such data, or steps back over read-ahead. If that meets
 *   early warning, the ioctl fails with -ENOSPC and no write hears of it.
 * - After a write st owes a filemark, for each partition apart. op_kinds[] says
 *   which operations cancel it. Some write it first, and so does a close. It may
 *   owe one after a write that failed, and still does if writing it failed.
 * - In variable block mode, a transfer that fails with -EFAULT can leave data in
 *   st's buffer. A write would then put that on the tape, and crash the kernel.
 * - A write at the start of the tape may change to the default block size after it
 *   has checked its length. What is then less than a block is never sent.
 * - A read or write may first lock the door, or set the mode's defaults, and
 *   goes on if that takes a unit attention. Only the gate stops it then.
 *
 * Partitions
 * - MTSETPART only notes the choice. Almost every other call then switches, to
 *   the block last visited there or else to block 0, unless st believes that
 *   the tape is there already. A close switches before it writes its filemark.
 * - A switch, even by MTSEEK, leaves the flags for the end of a file or of the data
 *   as they last were in the new partition. Only a second MTSEEK clears them.
 * - Without the can-partitions option, st keeps the choice and does not switch
 *   until it has the option again. Meanwhile it takes no other choice.
 * - st does not see SG_IO change the partition. A choice then makes it switch to the
 *   start of the partition that the tape is in, or not switch to the one it left.
 *   After an MTSEEK that fails, it switches back by itself.
 * - When it first has can-partitions, an open asks the drive for the partition, and
 *   fails as long as that is beyond st's four.
 * - A load may end with that question too. If it fails, st takes the errno for its
 *   partition, and later calls use that as an index.
 * - A write whose switch meets a reset still starts its write-behind, which st then
 *   never collects: it frees a request that is in use, or waits for ever.
 * - After a reset, a switch may be due that nobody asked for, to block 0.
 * - st believes in partition 0 after it took a unit attention at open (since
 *   6.15 only that of a load) or found the drive not ready, and not always after
 *   a LOAD.
 * - MTMKPART may end with a FORMAT MEDIUM, and succeeds even if that fails.
 *
 * Resets and loads
 * - st notices a reset by the midlayer's was_reset flag when a command fails
 *   (before 6.15), by its own unit attention (not in 6.1), or by the midlayer's
 *   counter when any command ends (since 6.15).
 * - It then fails all with -EIO until an absolute move. That move keeps the
 *   read-ahead, and may go to another partition and set an old block size.
 * - It looks at the cartridge and the block size only at open and MTLOAD, with
 *   TEST UNIT READY and MODE SENSE(6), and before 6.15 misses a load whose unit
 *   attention went to any other command.
 * - MTSEEK drops its end-of-data flag and its file number, even if the drive
 *   refuses the LOCATE, as some do without the scsi2logical option.
 *
 * Where st's answer is none of those that we expect, the call is refused.
 */
#include <linux/mm.h>
#include <linux/mman.h>
#include <linux/module.h>
#include <linux/nospec.h>
#include <linux/uaccess.h>

#include "opcodes.h"
#include "stfile.h"

#define ST_PARTITIONS	4
#define MAX_SPACE	0x7fffff
#define MAX_COUNT	0xffffff
#define MODE_DATA_LEN	12

/* An unblocking move, a failed step over read-ahead, and a reset noticed late */
#define MAX_UNBLOCKS	4

/* st does all that an ioctl involves before it finds that it cannot answer to this. */
#define NO_ADDRESS	((void __user *)PAGE_MASK)

static const u8 op_kinds[] = {
	[MTREW]		= ST_OP_ABSOLUTE,
	[MTSEEK]	= ST_OP_ABSOLUTE | ST_OP_IN_VOLUME,
	[MTEOM]		= ST_OP_ABSOLUTE | ST_OP_IN_VOLUME,
	[MTOFFL]	= ST_OP_ABSOLUTE | ST_OP_LOADS,
	[MTUNLOAD]	= ST_OP_ABSOLUTE | ST_OP_LOADS,
	[MTLOAD]	= ST_OP_ABSOLUTE | ST_OP_LOADS,
	[MTRETEN]	= ST_OP_ABSOLUTE | ST_OP_LOADS,
	[MTMKPART]	= ST_OP_WRITES,
	[MTWEOF]	= ST_OP_WRITES,
	[MTWEOFI]	= ST_OP_WRITES,
	[MTERASE]	= ST_OP_WRITES,
	[MTWSM]		= ST_OP_WRITES | ST_OP_KEEPS_FILEMARK,
	[MTSETPART]	= ST_OP_SETTING | ST_OP_KEEPS_FILEMARK,
	[MTNOP]		= ST_OP_SETTING | ST_OP_KEEPS_FILEMARK,
	[MTSETBLK]	= ST_OP_SETTING | ST_OP_KEEPS_FILEMARK,
	[MTSETDENSITY]	= ST_OP_SETTING | ST_OP_KEEPS_FILEMARK,
	[MTSETDRVBUFFER] = ST_OP_SETTING | ST_OP_KEEPS_FILEMARK,
	[MTLOCK]	= ST_OP_SETTING,
	[MTUNLOCK]	= ST_OP_SETTING,
	[MTCOMPRESSION]	= ST_OP_SETTING,
};

u8 st_alp_st_op_kind(u16 op)
{
	if (op >= ARRAY_SIZE(op_kinds))
		return 0;
	return op_kinds[array_index_nospec(op, ARRAY_SIZE(op_kinds))];
}

/* st would cut the count down to its field in the CDB, and go ahead. */
bool st_alp_st_count_fits(const struct mtop *op)
{
	switch (op->mt_op) {
	case MTFSF:
	case MTFSFM:
	case MTFSR:
	case MTBSF:
	case MTBSFM:
	case MTBSR:
		return op->mt_count >= -MAX_SPACE && op->mt_count <= MAX_SPACE;
	case MTWEOF:
	case MTWEOFI:
	case MTSETBLK:
		return (u32)op->mt_count <= MAX_COUNT;
	case MTSETDENSITY:
		return (u32)op->mt_count <= U8_MAX;
	default:
		return true;
	}
}

/* st's requests are those that complete into st. With st built in, we can only guess. */
bool st_alp_st_sent(const struct st_alp_dev *dev, const struct request *rq)
{
	lockdep_assert_held(&dev->lock);
	if (dev->st_module)
		return within_module((unsigned long)rq->end_io, dev->st_module);
	return IS_BUILTIN(CONFIG_CHR_DEV_ST) && rq != dev->own;
}

/* st learns the block size from, or sets it by, a header and a block descriptor alone. */
bool st_alp_st_uses_block_size(const struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	return st_alp_st_sent(dev, scsi_cmd_to_rq(cmd)) && scsi_bufflen(cmd) == MODE_DATA_LEN &&
	       (cmd->cmnd[0] == MODE_SELECT || (cmd->cmnd[0] == MODE_SENSE && !cmd->cmnd[2]));
}

/* st's way to the end of the data, counting files, is to space over all filemarks. */
bool st_alp_st_spaces_to_end(const u8 *cdb)
{
	return cdb[0] == SPACE && space_code(cdb) == SPACE_FILEMARKS &&
	       get_unaligned_be24(&cdb[2]) == MAX_SPACE;
}

/* @cmd, which changes the partition, may be a switch that st makes by itself. */
bool st_alp_st_may_switch_unasked(const struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	return st_alp_st_sent(dev, scsi_cmd_to_rq(cmd)) && !get_unaligned_be32(&cmd->cmnd[3]);
}

/* st's TEST UNIT READY ended with @hdr, which the state has already. */
void st_alp_st_found_unready(struct st_alp_state *s, const struct scsi_sense_hdr *hdr)
{
	if (hdr->sense_key == UNIT_ATTENTION && hdr->asc == ST_ALP_ASC_MEDIUM_CHANGED)
		s->st_missed &= ~ST_ALP_MISSED_LOAD;
	else if (s->place.partition)
		s->st_missed |= ST_ALP_MISSED_PARTITION;
}

static struct st_alp_seen seen_now(struct st_alp_dev *dev)
{
	struct st_alp_seen seen;

	spin_lock_irq(&dev->lock);
	seen = dev->seen;
	spin_unlock_irq(&dev->lock);
	return seen;
}

/* Forget old failures, but not that of a write-behind, which st has yet to collect. */
static void enter_st(struct st_alp_file *f)
{
	struct st_alp_dev *dev = f->dev;

	lockdep_assert_held(&f->lock);
	f->st->f_flags &= ~O_NONBLOCK;
	if (!f->closed)
		f->st->f_flags |= f->file->f_flags & O_NONBLOCK;

	spin_lock_irq(&dev->lock);
	if (!dev->seen.write_failed) {
		st_alp_set_sense(&dev->seen.result, NULL);
		dev->seen.gated = false;
	}
	spin_unlock_irq(&dev->lock);
}

/* A write-behind has failed, and no call has said so yet. */
bool st_alp_st_write_failed(struct st_alp_file *f)
{
	return seen_now(f->dev).write_failed;
}

/* st says only -EIO. Put the sense data in @f->result, and say if the gate was the cause. */
bool st_alp_st_collect_failure(struct st_alp_file *f)
{
	struct st_alp_dev *dev = f->dev;
	bool gated;

	spin_lock_irq(&dev->lock);
	f->result = dev->seen.result;
	gated = dev->seen.gated;
	dev->seen.write_failed = false;
	spin_unlock_irq(&dev->lock);
	return gated;
}

static int mismatch(struct st_alp_file *f, const char *what, long answer)
{
	struct st_alp_dev *dev = f->dev;

	dev_err_ratelimited(&dev->sdev->sdev_gendev,
			    "st_alp: call refused: this kernel's st %s (it answered %ld)\n", what,
			    answer);
	spin_lock_irq(&dev->lock);
	st_alp_set_sense(&dev->seen.result, NULL);
	dev->seen.result.reason = MT_ALP_ST_MISMATCH;
	spin_unlock_irq(&dev->lock);
	return -EIO;
}

/* st could not do what any of its ioctls begins with. */
static bool is_ordinary_failure(long err)
{
	return err == -EIO || err == -ENOSPC || err == -ENOMEDIUM || err == -ENODEV ||
	       err == -ENXIO || err == -EBUSY || err == -EAGAIN || err == -ENOMEM ||
	       err == -EINTR || err == -ERESTARTSYS || err == -EPIPE;
}

/* st's next call would leave this partition for the chosen one. */
bool st_alp_st_switch_due(const struct st_alp_file *f)
{
	return f->from.chosen != f->from.partition && !f->st_stays;
}

/* st has taken @op, which may decide whether it switches. */
static void follow_setting(struct st_alp_file *f, const struct mtop *op)
{
	const u32 code = op->mt_op == MTSETDRVBUFFER ? op->mt_count & MT_ST_OPTIONS : 0;
	const bool named = op->mt_count & MT_ST_CAN_PARTITIONS;

	if (op->mt_op == MTSETPART || (code == MT_ST_SETBOOLEANS && named))
		f->st_stays = false;
	else if (code == MT_ST_CLEARBOOLEANS && named)
		f->st_stays = true;
	else if (code == MT_ST_BOOLEANS)
		f->st_stays = !named;
}

/* Follow st's filemarks if the call made the switch that was due. True if it may owe one. */
static bool follow_switch(struct st_alp_file *f)
{
	const u8 from = f->from.partition, to = f->from.chosen;

	if (from == to || st_alp_place(f->dev).partition == from)
		return false;
	if (f->filemark_due)
		f->filemark_due_in |= st_alp_partition_bit(from);
	f->filemark_due = f->filemark_due_in & st_alp_partition_bit(to);
	f->filemark_due_in &= ~st_alp_partition_bit(to);
	f->from.partition = to;
	return f->filemark_due || f->write_failed_in & st_alp_partition_bit(to);
}

static long call_ioctl(struct st_alp_file *f, unsigned int cmd, void __user *arg)
{
	if (f->st_unsafe)
		return -EPIPE;
	enter_st(f);
	return f->st->f_op->unlocked_ioctl(f->st, cmd, (unsigned long)arg);
}

/* The MTIOCTOP of operation @op, whose argument is at @arg */
static int call_op(struct st_alp_file *f, short op, void __user *arg)
{
	const bool loads = op == MTLOAD || op == MTRETEN || op == MTMKPART;
	const int err = call_ioctl(f, MTIOCTOP, arg);
	const struct st_alp_seen seen = seen_now(f->dev);

	if (loads && seen.last_failed && seen.last_opcode == READ_POSITION)
		f->st_unsafe = true;
	return err;
}

/* Any ioctl but MTIOCTOP */
long st_alp_st_ioctl(struct st_alp_file *f, unsigned int cmd, void __user *arg)
{
	const long ret = call_ioctl(f, cmd, arg);

	follow_switch(f);
	return ret;
}

static int op_at(struct st_alp_file *f, void __user *user, const struct mtop *mtop)
{
	if (copy_to_user(user, mtop, sizeof(*mtop)))
		return -ENOMEM;
	return call_op(f, mtop->mt_op, user);
}

static int op_in_scratch(struct st_alp_file *f, const struct mtop *mtop)
{
	struct mtop saved;
	int err;

	if (!f->scratch || copy_from_user(&saved, f->scratch, sizeof(saved)))
		return -ENOMEM;
	err = op_at(f, f->scratch, mtop);
	return copy_to_user(f->scratch, &saved, sizeof(saved)) ? -ENOMEM : err;
}

/*
 * An MTIOCTOP of our own. st takes its arguments from user space only, so map a
 * page into the caller or, at its limit, borrow the argument of its call.
 */
int st_alp_st_op(struct st_alp_file *f, short op, int count)
{
	unsigned long page;
	struct mtop mtop;
	int err;

	if (!current->mm)
		return -ENOMEM;
	memset(&mtop, 0, sizeof(mtop));
	mtop.mt_op = op;
	mtop.mt_count = count;

	page = vm_mmap(NULL, 0, sizeof(mtop), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
		       0);
	if (IS_ERR_VALUE(page))
		return op_in_scratch(f, &mtop);
	err = op_at(f, (void __user *)page, &mtop);
	vm_munmap(page, sizeof(mtop));
	return err;
}

/* Make st stop reading or writing, without a filemark, and make a switch that is due. */
int st_alp_st_idle(struct st_alp_file *f)
{
	/* st does not implement this operation, and finds that out last. */
	const int err = st_alp_st_op(f, MTRESET, 0);

	if (err == -ENOSYS) {
		f->early_warning_due = false;
		return 0;
	}
	if (err == -EFAULT || is_ordinary_failure(err))
		return err;
	return mismatch(f, "does not refuse MTRESET as unknown", err);
}

/* The same, leaving no filemark due in the partition to which it switches either. */
int st_alp_st_settle(struct st_alp_file *f)
{
	const int err = st_alp_st_idle(f);

	if (err || f->from.chosen == f->from.partition)
		return err;
	return st_alp_st_idle(f);
}

/*
 * We have sent st to @partition. Back at its old block, it would owe its filemark
 * again: also one for a file in a partition that it could not be told of.
 */
int st_alp_st_entered(struct st_alp_file *f, u32 partition)
{
	const int err = f->writable ? st_alp_st_idle(f) : 0;

	if (!err)
		f->filemark_due_in &= ~st_alp_partition_bit(partition);
	return err;
}

/* The program's own MTIOCTOP, of which @op is a copy */
int st_alp_st_forward_op(struct st_alp_file *f, const struct mtop *op, void __user *arg)
{
	const bool cancels = !(st_alp_st_op_kind(op->mt_op) & ST_OP_KEEPS_FILEMARK);
	const int err = call_op(f, op->mt_op, arg);

	if (!err)
		follow_setting(f, op);
	if (err && f->filemark_due)
		f->write_failed_in |= st_alp_partition_bit(f->from.partition);
	if (cancels && err != -ENOSPC && err != -EFAULT && err != -ERESTARTSYS &&
	    !st_alp_position_is_lost(f->dev)) {
		f->filemark_due = false;
		f->early_warning_due = false;
	}

	/* st cancelled the old partition's filemark, and would write this one's anywhere. */
	if (follow_switch(f) && cancels) {
		const struct st_alp_seen seen = seen_now(f->dev);

		if (st_alp_st_idle(f))
			st_alp_lose_position(f->dev, MT_ALP_CAUSE_MISPLACED);
		else
			f->filemark_due = false;
		spin_lock_irq(&f->dev->lock);
		f->dev->seen.result = seen.result;
		spin_unlock_irq(&f->dev->lock);
	}
	if (!err && op->mt_op == MTMKPART && seen_now(f->dev).last_failed)
		return -EIO;
	return err;
}

/* Send st's data, or step back over its read-ahead, and make a switch that is due. */
int st_alp_st_switch(struct st_alp_file *f)
{
	long err = st_alp_st_ioctl(f, MTIOCGET, NO_ADDRESS);

	if (err == -ENOSPC) {
		f->early_warning_due = true;
		err = st_alp_st_ioctl(f, MTIOCGET, NO_ADDRESS);
	}
	if (err != -EFAULT)
		return is_ordinary_failure(err) ? err : mismatch(f, "takes a bad MTIOCGET", err);
	if (seen_now(f->dev).write_failed)
		return -EIO;
	if (seen_now(f->dev).unsent > 0 && !st_alp_position_is_lost(f->dev))
		return mismatch(f, "keeps data back through MTIOCGET", err);
	return 0;
}

/* Bring the tape to where the program thinks it is. Works without user memory. */
int st_alp_st_drain(struct st_alp_file *f)
{
	/* MTSETPART has sent the data, and a switch now would leave the filemark behind. */
	if (f->filemark_due && st_alp_st_switch_due(f))
		return 0;
	return st_alp_st_switch(f);
}

bool st_alp_st_knows_partition(u32 partition)
{
	return partition < ST_PARTITIONS;
}

/* While @untold is set, a switch of st's loses the position. */
void st_alp_st_set_untold(struct st_alp_file *f, bool untold)
{
	unsigned long flags;
	struct st_alp_place *place = &st_alp_lock_state(f->dev, &flags)->place;

	place->untold = untold;
	place->bypassed &= untold;
	st_alp_unlock_state(f->dev, flags);
}

/* Have st take @partition for the chosen one, if it knows of partitions and of that one. */
int st_alp_st_choose(struct st_alp_file *f, u32 partition)
{
	const int err = partition < ST_PARTITIONS ? st_alp_st_op(f, MTSETPART, partition) : -EINVAL;

	st_alp_st_set_untold(f, err);
	return err == -EINVAL ? 0 : err;
}

/*
 * Make st notice any reset, and then work again, with nothing read ahead and no
 * filemark due. If that takes a move, it is one to @block, where the tape is.
 * Returns 1 if it did, since the tape may then be anywhere.
 */
int st_alp_st_unblock(struct st_alp_file *f, u64 block)
{
	bool noticed = false, moved = false;
	int tries, err = 0;

	for (tries = 0; tries <= MAX_UNBLOCKS; tries++) {
		err = st_alp_st_idle(f);
		if (!err && noticed)
			return moved;
		if (!err) {
			call_ioctl(f, MTIOCPOS, NO_ADDRESS);
			noticed = true;
		} else if (err == -EIO && seen_now(f->dev).result.reason != MT_ALP_ST_MISMATCH) {
			st_alp_st_op(f, MTSEEK, min_t(u64, block, U32_MAX));
			moved = true;
		} else {
			return err;
		}
	}
	return seen_now(f->dev).last_failed ? -EIO : mismatch(f, "stays blocked after MTSEEK", err);
}

/* Make st look at the cartridge, as at open. The tape goes to its start. */
int st_alp_st_look_at_cartridge(struct st_alp_file *f)
{
	const int err = st_alp_st_op(f, MTLOAD, 1);

	/* It has seen by then that the cartridge is write-protected. */
	return err == -EROFS ? 0 : err;
}

/* st has fixed-size blocks that it would send at its next call, wherever the tape is. */
bool st_alp_st_holds_blocks(struct st_alp_file *f)
{
	const struct st_alp_seen seen = seen_now(f->dev);

	return seen.fixed && seen.unsent > 0;
}

/* Give up what st was writing. It must not free a buffer that is still in flight. */
void st_alp_st_abandon(struct st_alp_file *f)
{
	struct st_alp_dev *dev = f->dev;

	if (!f->filemark_due || st_alp_st_holds_blocks(f))
		return;

	/* Offline, st refuses ioctls, and the filemark cannot reach the drive. */
	if (call_ioctl(f, MTIOCGET, NO_ADDRESS) == -ENODEV && !scsi_device_online(dev->sdev))
		f->st->f_op->flush(f->st, NULL);

	spin_lock_irq(&dev->lock);
	dev->seen.unsent = 0;
	dev->seen.write_failed = false;
	spin_unlock_irq(&dev->lock);
}

/* What st does at close. With a switch due, the caller has written the filemark. */
int st_alp_st_close(struct st_alp_file *f)
{
	int err;

	if (f->st_unsafe)
		return f->filemark_due ? -EPIPE : 0;
	if ((f->has_written || f->write_failed_in) && st_alp_st_switch_due(f)) {
		const bool file_ended = f->filemark_due;

		f->filemark_due = false;
		err = st_alp_st_switch(f);
		if (err)
			return err;
		/* st believed that it was there already, and would write a second filemark. */
		if (file_ended && st_alp_st_switch_due(f))
			return 0;
	}
	enter_st(f);
	err = f->st->f_op->flush(f->st, NULL);
	if (!err && seen_now(f->dev).unsent > 0 && !st_alp_position_is_lost(f->dev))
		return mismatch(f, "keeps data back at close", err);
	return err;
}

ssize_t st_alp_st_read(struct st_alp_file *f, char __user *buf, size_t count)
{
	ssize_t ret;

	if (f->st_unsafe)
		return -EPIPE;
	enter_st(f);
	ret = f->st->f_op->read(f->st, buf, count, &f->st->f_pos);
	follow_switch(f);
	if (ret == -EFAULT)
		f->stale_buffer = !seen_now(f->dev).fixed;
	if (f->filemark_due && count && ret != -EINVAL && ret != -ENOSPC &&
	    !st_alp_position_is_lost(f->dev))
		f->filemark_due = false;
	return ret;
}

static bool write_is_over(struct st_alp_dev *dev, size_t len)
{
	const struct st_alp_seen seen = seen_now(dev);

	return seen.fixed || seen.write_failed || seen.unsent + (s64)len <= 0;
}

/* Count @len bytes as accepted. If some can no longer reach the tape, there is a hole. */
static void accept(struct st_alp_dev *dev, size_t len)
{
	struct st_alp_seen *seen = &dev->seen;
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(dev, &flags);

	seen->unsent = max_t(s64, seen->unsent + len, 0);
	if (len && seen->write_failed) {
		if (!seen->unsent && st_alp_sense_errno(&seen->result) == -ENOSPC)
			seen->write_failed = false;
		else if (!st_alp_is_lost(&s->now))
			st_alp_on_moved(s, MT_ALP_CAUSE_WRITE_ERROR);
	}
	st_alp_unlock_state(dev, flags);
}

ssize_t st_alp_st_write(struct st_alp_file *f, const char __user *buf, size_t count)
{
	struct st_alp_dev *dev = f->dev;
	ssize_t ret;
	char first;

	if (f->stale_buffer || f->st_unsafe)
		return -EPIPE;
	if (f->early_warning_due && count) {
		f->early_warning_due = false;
		return -ENOSPC;
	}
	enter_st(f);
	ret = f->st->f_op->write(f->st, buf, count, &f->st->f_pos);
	follow_switch(f);
	if (ret == -EFAULT && count > PAGE_SIZE && !copy_from_user(&first, buf, 1))
		f->stale_buffer = !seen_now(dev).fixed;

	/* Wait for a file's first block, so that a refusal of the whole file loses nothing. */
	if (ret > 0 && !f->filemark_due) {
		wait_event_killable_timeout(dev->write_done, write_is_over(dev, ret),
					    dev->sdev->request_queue->rq_timeout);
		if (!seen_now(dev).fixed && seen_now(dev).write_failed) {
			call_ioctl(f, MTIOCGET, NO_ADDRESS);
			ret = -EIO;
		}
	}
	accept(dev, max_t(ssize_t, ret, 0));
	if (ret > 0) {
		f->filemark_due = true;
		f->has_written = true;
		f->st_stays = f->from.chosen != f->from.partition;
	} else if (ret < 0) {
		f->write_failed_in |= st_alp_partition_bit(f->from.partition);
	}
	return ret;
}
