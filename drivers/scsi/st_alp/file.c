// SPDX-License-Identifier: GPL-2.0
/* /dev/nalpN: open, read, write and close, forwarded to st while that is safe. */
#include <linux/file.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "stfile.h"

/* A transfer during which the position was lost may have been at another place. */
static ssize_t check_transfer(struct st_alp_file *f, ssize_t ret)
{
	int err;

	if (ret < 0)
		return st_alp_explain(f, ret);
	err = st_alp_require_position(f);
	return err ? err : ret;
}

/* Most transfers find all in order, and need no second look at the state. */
static int may_read(struct st_alp_file *f)
{
	return f->in_order && !st_alp_gone(f) ? 0 : st_alp_require_informed_st(f);
}

static int may_write(struct st_alp_file *f)
{
	const int err = may_read(f);

	if (err)
		return err;
	return f->in_order ? f->mask_err : st_alp_require_mask(f, f->from.chosen);
}

static ssize_t st_alp_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct st_alp_file *f = file->private_data;
	ssize_t ret = st_alp_begin(f, count >= sizeof(struct mtop) ? buf : NULL);

	if (ret)
		return ret;
	ret = may_read(f);
	if (!ret)
		ret = check_transfer(f, st_alp_st_read(f, buf, count));
	return st_alp_end_st_call(f, ret);
}

/* The first write of a file was refused by a mask, or by another rule of ALP tapes. */
static bool file_was_refused(struct st_alp_file *f, ssize_t ret)
{
	unsigned long flags;
	bool alp_tape;

	if (ret >= 0 || f->filemark_due || ret == -EINVAL || ret == -ENODEV)
		return false;
	alp_tape = st_alp_lock_state(f->dev, &flags)->alp_tape;
	st_alp_unlock_state(f->dev, flags);
	return (alp_tape || ret == -EROFS) && !st_alp_position_is_lost(f->dev);
}

/* In a call of its own, so that st starts no write if the switch meets a reset. */
static int switch_first(struct st_alp_file *f)
{
	unsigned long flags;
	const bool empty = st_alp_lock_state(f->dev, &flags)->empty;

	st_alp_unlock_state(f->dev, flags);
	return empty ? 0 : check_transfer(f, st_alp_st_switch(f));
}

static ssize_t st_alp_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct st_alp_file *f = file->private_data;
	ssize_t ret = st_alp_begin(f, NULL);

	if (ret)
		return ret;

	ret = may_write(f);
	if (!ret && count && st_alp_st_switch_due(f))
		ret = switch_first(f);
	if (ret)
		return st_alp_end_st_call(f, ret);

	/* The failure of a write-behind is for the next call to report, as with st. */
	ret = st_alp_st_write(f, buf, count);
	if (ret < 0 || (st_alp_position_is_lost(f->dev) && !st_alp_st_write_failed(f)))
		ret = check_transfer(f, ret);

	/* Such a file gets no filemark, which would only be refused too. */
	if (file_was_refused(f, ret))
		st_alp_st_idle(f);
	return st_alp_end_st_call(f, ret);
}

/* Close at a valid position as st does, and then see all that was written onto the tape. */
static int close_valid(struct st_alp_file *f)
{
	const struct st_alp_state *s;
	unsigned long flags;
	bool st_behind, unflushed;
	int err = 0;

	st_behind = st_alp_lock_state(f->dev, &flags)->st_missed;
	st_alp_unlock_state(f->dev, flags);

	if (f->filemark_due && st_alp_st_switch_due(f))
		err = st_alp_write_filemarks(f, 1);
	if (!err && (f->filemark_due || !st_behind))
		err = st_alp_explain(f, st_alp_st_close(f));

	s = st_alp_lock_state(f->dev, &flags);
	unflushed = f->has_written && s->unflushed;
	st_alp_unlock_state(f->dev, flags);
	if (unflushed) {
		const int flush_err = st_alp_write_filemarks(f, 0);

		if (!err)
			err = flush_err;
	}
	return err;
}

static int close_tape(struct st_alp_file *f)
{
	int lost, err = 0;

	st_alp_begin_close(f);
	f->closed = true;

	lost = st_alp_require_position(f);
	if (!lost) {
		err = close_valid(f);
		lost = st_alp_require_position(f);
	}
	if (lost) {
		st_alp_st_abandon(f);
		if (!err && (f->filemark_due || st_alp_owes_failure(f)))
			err = lost;
	} else if (!err && st_alp_owes_failure(f)) {
		err = -EIO;
	}

	st_alp_revoke_tied_mask(f);
	st_alp_end(f, err);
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
	struct st_alp_state *s;
	unsigned long flags;

	s = st_alp_lock_state(f->dev, &flags);
	s->phase = ST_ALP_OPENING;
	f->dev->seen = (struct st_alp_seen){};
	st_alp_unlock_state(f->dev, flags);

	f->st = st_alp_st_open(st_devt, file);
	if (f->st == ERR_PTR(-EIO)) {
		mutex_lock(&f->lock);
		f->st = st_alp_open_by_detour(f, st_devt);
		mutex_unlock(&f->lock);
	}
	if (IS_ERR(f->st))
		return PTR_ERR(f->st);

	/* If st let go of this drive meanwhile, the number may be another's now. */
	if (st_alp_gone(f)) {
		fput(f->st);
		return -ENODEV;
	}

	s = st_alp_lock_state(f->dev, &flags);
	s->phase = ST_ALP_IDLE;
	f->failed_at = s->now.events;
	f->informed_at = s->now.events;
	st_alp_unlock_state(f->dev, flags);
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
	f->file = file;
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
