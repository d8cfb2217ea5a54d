// SPDX-License-Identifier: GPL-2.0
/*
 * st's own ioctls. While the position is valid, st gets the program's call as it
 * is and nothing else, which is what makes the two nodes behave alike.
 */
#include <linux/capability.h>
#include <linux/cdrom.h>
#include <linux/compat.h>
#include <linux/uaccess.h>
#include <linux/unaligned.h>
#include <scsi/scsi_ioctl.h>
#include <scsi/sg.h>

#include "stfile.h"

#define PAGE_DEVICE_CONFIGURATION	0x10
#define BLOCK_DESCRIPTOR_LEN		8

static int forward_op(struct st_alp_file *f, const struct mtop *op, void __user *arg)
{
	return st_alp_explain(f, st_alp_st_forward_op(f, op, arg));
}

static int absolute_op_when_lost(struct st_alp_file *f, const struct mtop *op, void __user *arg)
{
	const u8 kind = st_alp_st_op_kind(op->mt_op);
	enum st_alp_goal goal = ST_ALP_TO_START;
	int err;

	if (kind & ST_OP_LOADS)
		goal = ST_ALP_TO_LOAD;
	else if (kind & ST_OP_IN_VOLUME)
		goal = ST_ALP_TO_BLOCK;

	err = st_alp_leave_lost(f, goal);
	if (err)
		return err;
	err = forward_op(f, op, arg);
	return goal == ST_ALP_TO_LOAD ? err : st_alp_arrive(f, err);
}

static int absolute_op(struct st_alp_file *f, const struct mtop *op, void __user *arg)
{
	int err;

	if (!st_alp_position_is_lost(f->dev)) {
		err = forward_op(f, op, arg);
		if (!st_alp_position_is_lost(f->dev))
			return err;
		st_alp_arrive(f, -ESPIPE);

		/* If the move only met the news of a reset, make it again as a recovery. */
		if (err && st_alp_sense_errno(&f->result) != -EAGAIN)
			return err;
	} else if (st_alp_st_write_failed(f)) {
		return st_alp_require_position(f);
	}
	return absolute_op_when_lost(f, op, arg);
}

/*
 * st would switch to a block that the program never chose, or not at all. Let it, so that it
 * notes its place in the partition that it leaves, but have the program name a block.
 */
static int switch_to_forgotten(struct st_alp_file *f)
{
	struct st_alp_state *s;
	unsigned long flags;
	int err = st_alp_end_file_before_switch(f);
	const bool left = !err && !st_alp_position_is_lost(f->dev) && !st_alp_st_settle(f);

	s = st_alp_lock_state(f->dev, &flags);
	if (!st_alp_is_lost(&s->now)) {
		const u8 forgotten = s->place.forgotten;

		st_alp_on_moved(s, MT_ALP_CAUSE_MISPLACED);
		if (left)
			s->place.forgotten = forgotten;
	}
	st_alp_unlock_state(f->dev, flags);
	return err;
}

/* st has noted the choice of @partition. If the call fails even so, the old choice stands. */
static int choose_partition(struct st_alp_file *f, u8 partition)
{
	const struct st_alp_place before = f->from;
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(f->dev, &flags);
	const bool forgotten = s->place.bypassed ||
			       (partition != s->place.partition &&
				s->place.forgotten & st_alp_partition_bit(partition));
	const bool undisturbed = s->now.events == f->events;
	int err = 0;

	if (undisturbed)
		st_alp_on_choice(s, partition);
	f->from = s->place;
	st_alp_unlock_state(f->dev, flags);

	if (!undisturbed)
		err = -ESPIPE;
	else if (forgotten)
		err = switch_to_forgotten(f);
	if (!err)
		return 0;
	f->from = before;
	st_alp_st_set_untold(f, true);
	return st_alp_arrive(f, err);
}

static int setting_op(struct st_alp_file *f, const struct mtop *op, void __user *arg)
{
	int err = 0;

	if (f->filemark_due)
		err = st_alp_require_position(f);
	else if (st_alp_position_is_lost(f->dev))
		err = st_alp_leave_lost(f, ST_ALP_TO_NOWHERE);
	if (!err)
		err = forward_op(f, op, arg);
	if (!err && op->mt_op == MTSETPART)
		return choose_partition(f, op->mt_count);
	if (!err && f->filemark_due)
		err = st_alp_require_position(f);
	return err;
}

static int may_change_tape(struct st_alp_file *f, const struct mtop *op)
{
	const bool only_flushes = (op->mt_op == MTWEOF || op->mt_op == MTWEOFI) && !op->mt_count;
	int err;

	/* st refuses the others by itself. */
	if (!f->writable)
		return op->mt_op == MTMKPART ? -EACCES : 0;

	if (op->mt_op == MTMKPART && st_alp_require_no_partition_mask(f))
		return -EROFS;

	err = st_alp_require_mask(f, f->from.chosen);
	if (err && !(err == -EROFS && only_flushes))
		return err;
	f->has_written = true;
	return 0;
}

static int relative_op(struct st_alp_file *f, const struct mtop *op, void __user *arg)
{
	int err = st_alp_require_informed_st(f);

	if (!err && st_alp_st_op_kind(op->mt_op) & ST_OP_WRITES)
		err = may_change_tape(f, op);
	if (!err)
		err = forward_op(f, op, arg);
	if (!err)
		err = st_alp_require_position(f);
	return err;
}

/* st reads @arg again. A program that changes it meanwhile still cannot pass the gate. */
static int tape_op(struct st_alp_file *f, unsigned int cmd, void __user *arg)
{
	struct mtop op;
	u8 kind;

	if (cmd != MTIOCTOP)
		return -EINVAL;
	if (copy_from_user(&op, arg, sizeof(op)))
		return -EFAULT;
	if (!st_alp_st_count_fits(&op))
		return -EINVAL;
	if (st_alp_gone(f))
		return -ENODEV;

	kind = st_alp_st_op_kind(op.mt_op);
	if (kind & ST_OP_ABSOLUTE)
		return absolute_op(f, &op, arg);
	if (kind & ST_OP_SETTING)
		return setting_op(f, &op, arg);
	return relative_op(f, &op, arg);
}

/* With the position lost, st would refuse, move the tape, or claim BOT. Ask the drive. */
static int get_when_lost(struct st_alp_file *f, void __user *arg)
{
	const size_t len = ST_ALP_MODE_HEADER_LEN + BLOCK_DESCRIPTOR_LEN;
	const u8 *descriptor = &f->buf[ST_ALP_MODE_HEADER_LEN];
	struct mtget get;
	int ret;

	memset(&get, 0, sizeof(get));
	get.mt_type = MT_ISSCSI2;
	get.mt_resid = f->from.chosen;
	get.mt_fileno = -1;
	get.mt_blkno = -1;

	ret = st_alp_ready(f);
	if (ret == -ENOMEDIUM)
		get.mt_gstat |= GMT_DR_OPEN(~0U);
	else if (!ret)
		get.mt_gstat |= GMT_ONLINE(~0U);

	ret = st_alp_query(f, st_alp_cdb_mode_sense(PAGE_DEVICE_CONFIGURATION, 0, true, len), len);
	if (ret == len && get_unaligned_be16(&f->buf[6]) >= BLOCK_DESCRIPTOR_LEN) {
		get.mt_dsreg = (u32)descriptor[0] << MT_ST_DENSITY_SHIFT |
			       get_unaligned_be24(&descriptor[5]);
		if (f->buf[3] & ST_ALP_MODE_WP)
			get.mt_gstat |= GMT_WR_PROT(~0U);
	}
	return put_user_mtget(arg, &get);
}

/* MTIOCGET and MTIOCPOS. st takes the native numbers from 32-bit callers too. */
static int report(struct st_alp_file *f, unsigned int cmd, void __user *arg)
{
	int err;

	if (in_compat_syscall() && cmd == MTIOCGET32)
		cmd = MTIOCGET;
	else if (in_compat_syscall() && cmd == MTIOCPOS32)
		cmd = MTIOCPOS;
	if (cmd != MTIOCGET && cmd != MTIOCPOS)
		return -EINVAL;

	err = st_alp_require_position(f);
	if (!err)
		err = st_alp_explain(f, st_alp_st_ioctl(f, cmd, arg));
	if (!err)
		err = st_alp_require_position(f);
	if (err == -ESPIPE && cmd == MTIOCGET)
		err = get_when_lost(f, arg);
	return err;
}

/* SG_IO and its kin. With the position lost they go past st, which might refuse or write. */
static long passthrough(struct st_alp_file *f, unsigned int cmd, void __user *arg)
{
	if (st_alp_gone(f))
		return -ENODEV;

	st_alp_set_phase(f->dev, ST_ALP_PASSTHROUGH);
	if (!st_alp_position_is_lost(f->dev))
		return st_alp_explain(f, st_alp_st_ioctl(f, cmd, arg));

	if ((cmd == SG_IO || cmd == SCSI_IOCTL_SEND_COMMAND || cmd == CDROM_SEND_PACKET) &&
	    !capable(CAP_SYS_RAWIO))
		return -EPERM;
	return scsi_ioctl(f->dev->sdev, f->st->f_mode & FMODE_WRITE, cmd, arg);
}

long st_alp_mtio(struct st_alp_file *f, unsigned int cmd, void __user *arg)
{
	const bool is_mtio = _IOC_TYPE(cmd) == _IOC_TYPE(MTIOCTOP);
	long ret;

	if (is_mtio && (_IOC_NR(cmd) < _IOC_NR(MTIOCTOP) || _IOC_NR(cmd) > _IOC_NR(MTIOCPOS)))
		return -ENOTTY;
	ret = st_alp_begin(f, is_mtio && _IOC_SIZE(cmd) >= sizeof(struct mtop) ? arg : NULL);
	if (ret)
		return ret;

	if (!is_mtio)
		ret = passthrough(f, cmd, arg);
	else if (_IOC_NR(cmd) == _IOC_NR(MTIOCTOP))
		ret = tape_op(f, cmd, arg);
	else
		ret = report(f, cmd, arg);
	return st_alp_end_st_call(f, ret);
}
