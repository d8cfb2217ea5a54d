// SPDX-License-Identifier: GPL-2.0
/* /dev/nalpN: open, read, write and close, forwarded to st while that is safe. */
#include <linux/compat.h>
#include <linux/file.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <scsi/scsi_eh.h>
#include <scsi/scsi_host.h>

#include "st_alp.h"

static void begin_locked(struct st_alp_file *f)
{
	st_alp_set_sense(&f->result, NULL);
	st_alp_set_phase(f->dev, ST_ALP_DATA);
}

/* Start a call. It waits for the error handler, so that the state is settled. */
int st_alp_begin(struct st_alp_file *f)
{
	if (mutex_lock_interruptible(&f->lock))
		return -ERESTARTSYS;
	scsi_block_when_processing_errors(f->dev->sdev);
	begin_locked(f);
	return 0;
}

/* Start a call only if that needs no waiting. */
bool st_alp_try_begin(struct st_alp_file *f)
{
	if (scsi_host_in_recovery(f->dev->sdev->host) || !mutex_trylock(&f->lock))
		return false;
	begin_locked(f);
	return true;
}

void st_alp_end(struct st_alp_file *f)
{
	st_alp_set_phase(f->dev, ST_ALP_IDLE);
	mutex_unlock(&f->lock);
}

/* End a call that has no place for a result, and keep that for MTALPSTATUS. */
long st_alp_end_st_call(struct st_alp_file *f, long ret)
{
	if (ret < 0) {
		f->last = f->result;
		st_alp_conclude(&f->last, ret);
	}
	st_alp_end(f);
	return ret;
}

/* A transfer during which the position was lost may have been at another place. */
static ssize_t check_transfer(struct st_alp_file *f, ssize_t ret)
{
	if (ret < 0)
		return st_alp_st_errno(f, ret);
	return st_alp_check_position(f) ?: ret;
}

static ssize_t st_alp_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct st_alp_file *f = file->private_data;
	ssize_t ret = st_alp_begin(f);

	if (ret)
		return ret;

	if (f->writing)
		ret = st_alp_flush_data(f);
	if (!ret)
		ret = st_alp_check_position(f);
	if (!ret) {
		ret = f->st->f_op->read(f->st, buf, count, &f->st->f_pos);
		if (count && ret != -EINVAL)
			f->writing = false;
		ret = check_transfer(f, ret);
	}
	return st_alp_end_st_call(f, ret);
}

static ssize_t st_alp_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct st_alp_file *f = file->private_data;
	ssize_t ret = st_alp_begin(f);

	if (ret)
		return ret;

	ret = st_alp_check_position(f) ?: st_alp_check_mask(f);
	if (ret)
		return st_alp_end_st_call(f, ret);

	ret = st_alp_st_write(f, buf, count);
	if (ret > 0 || st_alp_has_unsent(f))
		f->writing = true;
	ret = check_transfer(f, ret);

	/* A file of which nothing was written gets no filemark. */
	if (ret < 0 && ret != -EINVAL && ret != -ENODEV && !f->writing)
		st_alp_st_idle(f);
	return st_alp_end_st_call(f, ret);
}

/* Close without touching the tape. But st must not free a buffer that is in flight. */
static void abandon(struct st_alp_file *f)
{
	if (!f->writing || st_alp_has_unsent(f))
		return;
	/* Offline, st refuses ioctls, and the filemark cannot reach the drive. */
	if (st_alp_st_drain(f) == -ENODEV && !scsi_device_online(f->dev->sdev))
		f->st->f_op->flush(f->st, NULL);
}

static int close_tape(struct st_alp_file *f)
{
	int err = 0;

	mutex_lock(&f->lock);
	f->st->f_flags &= ~O_NONBLOCK;
	scsi_block_when_processing_errors(f->dev->sdev);
	begin_locked(f);

	if (f->writing)
		err = st_alp_flush_data(f);
	if (!err)
		err = st_alp_check_position(f);
	if (!err) {
		err = st_alp_st_errno(f, f->st->f_op->flush(f->st, NULL));
	} else {
		abandon(f);
		if (!f->writing)
			err = 0;
	}
	f->closed = true;
	st_alp_end(f);
	return err;
}

static int st_alp_flush(struct file *file, fl_owner_t id)
{
	return file_count(file) > 1 ? 0 : close_tape(file->private_data);
}

static void free_file(struct st_alp_file *f)
{
	kfree(f->buf);
	kfree(f);
}

static int st_alp_release(struct inode *inode, struct file *file)
{
	struct st_alp_file *f = file->private_data;

	/* Another thread was in a call when the descriptor was closed. */
	if (!f->closed)
		close_tape(f);
	fput(f->st);
	st_alp_unclaim(f);
	free_file(f);
	return 0;
}

static int open_st(struct st_alp_file *f, dev_t st_devt, const struct file *file)
{
	f->st = st_alp_st_open(st_devt, file);
	if (IS_ERR(f->st))
		return PTR_ERR(f->st);

	/* If st let go of this drive meanwhile, the number may be another's now. */
	if (st_alp_gone(f)) {
		fput(f->st);
		return -ENODEV;
	}
	f->dev->st_module = f->st->f_op->owner;
	f->told = st_alp_now(f->dev).events;
	st_alp_set_phase(f->dev, ST_ALP_IDLE);
	return 0;
}

static int st_alp_open(struct inode *inode, struct file *file)
{
	struct st_alp_file *f = kzalloc(sizeof(*f), GFP_KERNEL);
	dev_t st_devt;
	int err;

	if (!f)
		return -ENOMEM;
	mutex_init(&f->lock);
	f->writable = file->f_mode & FMODE_WRITE;
	f->buf = kmalloc(ST_ALP_BUF_LEN, GFP_KERNEL);

	err = f->buf ? st_alp_claim(f, inode->i_rdev, &st_devt) : -ENOMEM;
	if (err)
		goto free;
	err = open_st(f, st_devt, file);
	if (err)
		goto unclaim;

	/* As st: no pread() or pwrite(), but lseek() succeeds, for tar's sake. */
	file->f_mode &= ~(FMODE_PREAD | FMODE_PWRITE);
	file->private_data = f;
	return 0;

unclaim:
	st_alp_unclaim(f);
free:
	free_file(f);
	return err;
}

const struct file_operations st_alp_fops = {
	.owner		= THIS_MODULE,
	.open		= st_alp_open,
	.flush		= st_alp_flush,
	.release	= st_alp_release,
	.read		= st_alp_read,
	.write		= st_alp_write,
	.unlocked_ioctl	= st_alp_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
	.llseek		= noop_llseek,
};
