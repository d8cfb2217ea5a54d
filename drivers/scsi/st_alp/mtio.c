// SPDX-License-Identifier: GPL-2.0
/* st's own ioctls, checked against the state before st gets them. */
#include <linux/capability.h>
#include <linux/cdrom.h>
#include <linux/compat.h>
#include <linux/nospec.h>
#include <linux/uaccess.h>
#include <linux/unaligned.h>
#include <scsi/scsi_ioctl.h>
#include <scsi/sg.h>

#include "st_alp.h"

#define PAGE_DEVICE_CONFIGURATION	0x10
#define BLOCK_DESCRIPTOR_LEN		8
#define MAX_SPACE			0x7fffff
#define MAX_COUNT			0xffffff

/* What an MTIOCTOP operation does. One with no bits is like MTFSF. */
#define OP_ABSOLUTE	BIT(0)	/* ends at a position that does not depend on the old one */
#define OP_LOADS	BIT(1)	/* loads or unloads the cartridge */
#define OP_FILEMARK	BIT(2)	/* after a write, st first writes a filemark */
#define OP_WRITES	BIT(3)	/* changes the tape */
#define OP_SETTING	BIT(4)	/* does not depend on the position */
#define OP_GOES_ON	BIT(5)	/* a filemark that is due stays due */
#define OP_IN_VOLUME	BIT(6)	/* is absolute only within the current volume */

static const u8 op_kinds[] = {
	[MTREW]		= OP_ABSOLUTE | OP_FILEMARK,
	[MTSEEK]	= OP_ABSOLUTE | OP_IN_VOLUME | OP_FILEMARK,
	[MTEOM]		= OP_ABSOLUTE | OP_IN_VOLUME,
	[MTOFFL]	= OP_ABSOLUTE | OP_LOADS | OP_FILEMARK,
	[MTUNLOAD]	= OP_ABSOLUTE | OP_LOADS,
	[MTLOAD]	= OP_ABSOLUTE | OP_LOADS,
	[MTRETEN]	= OP_ABSOLUTE | OP_LOADS,
	[MTMKPART]	= OP_WRITES | OP_LOADS,
	[MTWEOF]	= OP_WRITES,
	[MTWEOFI]	= OP_WRITES,
	[MTERASE]	= OP_WRITES,
	[MTWSM]		= OP_WRITES | OP_GOES_ON,
	[MTSETPART]	= OP_SETTING | OP_GOES_ON,
	[MTNOP]		= OP_SETTING | OP_GOES_ON,
	[MTSETBLK]	= OP_SETTING | OP_GOES_ON,
	[MTSETDENSITY]	= OP_SETTING | OP_GOES_ON,
	[MTSETDRVBUFFER] = OP_SETTING | OP_GOES_ON,
	[MTLOCK]	= OP_SETTING,
	[MTUNLOCK]	= OP_SETTING,
	[MTCOMPRESSION]	= OP_SETTING,
};

/* st would cut the count down to its field in the CDB, and go ahead. */
static bool count_fits(const struct mtop *op)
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

static int absolute_op(struct st_alp_file *f, const struct mtop *op, u8 kind)
{
	int err = st_alp_leave(f, kind & OP_LOADS ? ST_ALP_LOADING : ST_ALP_POSITIONING,
			       kind & OP_FILEMARK);

	if (!err && kind & OP_IN_VOLUME)
		err = st_alp_check_volume(f);
	if (err)
		return err;
	err = st_alp_st_errno(f, st_alp_move(f, op->mt_op, op->mt_count));
	return kind & OP_LOADS ? err : st_alp_arrive(f, err);
}

static int relative_op(struct st_alp_file *f, const struct mtop *op, u8 kind)
{
	const bool needs_position = f->writing || !(kind & OP_SETTING);
	int err = f->writing ? st_alp_flush_data(f) : 0;

	if (err)
		return err;
	err = st_alp_check_position(f);
	if (err == -ENODEV || (err && needs_position))
		return err;
	if (kind & OP_WRITES) {
		err = st_alp_check_mask(f);
		if (err)
			return err;
	}
	if (kind & OP_LOADS)
		st_alp_set_phase(f->dev, ST_ALP_LOADING);

	err = st_alp_st_op(f, op->mt_op, op->mt_count);
	if (!(kind & OP_GOES_ON) && err != -ENOMEM && err != -EINTR)
		f->writing = false;
	if (err)
		return st_alp_st_errno(f, err);
	return needs_position ? st_alp_check_position(f) : 0;
}

static int tape_op(struct st_alp_file *f, unsigned int cmd, const void __user *arg)
{
	struct mtop op;
	u8 kind = 0;

	if (_IOC_SIZE(cmd) != sizeof(op))
		return -EINVAL;
	if (copy_from_user(&op, arg, sizeof(op)))
		return -EFAULT;
	if (!count_fits(&op))
		return -EINVAL;
	if ((u16)op.mt_op < ARRAY_SIZE(op_kinds))
		kind = op_kinds[array_index_nospec((u16)op.mt_op, ARRAY_SIZE(op_kinds))];
	if (kind & OP_WRITES && !f->writable)
		return -EACCES;

	return kind & OP_ABSOLUTE ? absolute_op(f, &op, kind) : relative_op(f, &op, kind);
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

	if (in_compat_syscall())
		cmd = cmd == MTIOCGET32 ? MTIOCGET : cmd == MTIOCPOS32 ? MTIOCPOS : cmd;
	if (cmd != MTIOCGET && cmd != MTIOCPOS)
		return -EINVAL;

	err = f->writing ? st_alp_flush_data(f) : 0;
	if (!err)
		err = st_alp_check_position(f);
	if (!err)
		err = st_alp_st_errno(f, st_alp_st_forward(f, cmd, arg));
	if (err == -ESPIPE && cmd == MTIOCGET)
		err = get_when_lost(f, arg);
	return err;
}

/* SG_IO and its kin do not go through st, which refuses them after a reset. */
static int generic(struct st_alp_file *f, unsigned int cmd, void __user *arg)
{
	struct scsi_device *sdev = f->dev->sdev;

	if ((cmd == SG_IO || cmd == SCSI_IOCTL_SEND_COMMAND || cmd == CDROM_SEND_PACKET) &&
	    !capable(CAP_SYS_RAWIO))
		return -EPERM;
	return scsi_ioctl(sdev, f->st->f_mode & FMODE_WRITE, cmd, arg);
}

long st_alp_mtio(struct st_alp_file *f, unsigned int cmd, void __user *arg)
{
	const bool is_mtio = _IOC_TYPE(cmd) == _IOC_TYPE(MTIOCTOP);
	int err;

	if (is_mtio && (_IOC_NR(cmd) < _IOC_NR(MTIOCTOP) || _IOC_NR(cmd) > _IOC_NR(MTIOCPOS)))
		return -ENOTTY;
	err = st_alp_begin(f);
	if (err)
		return err;

	if (!is_mtio)
		return st_alp_end_st_call(f, st_alp_flush_data(f)) ?: generic(f, cmd, arg);
	if (_IOC_NR(cmd) == _IOC_NR(MTIOCTOP))
		return st_alp_end_st_call(f, tape_op(f, cmd, arg));
	return st_alp_end_st_call(f, report(f, cmd, arg));
}
