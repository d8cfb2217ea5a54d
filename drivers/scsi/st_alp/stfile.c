// SPDX-License-Identifier: GPL-2.0
/*
 * Use st through its file operations, as a program would. What st does inside
 * and that we rely on is named here, and only here:
 *
 * - Any ioctl first sends pending data, or steps back over read-ahead.
 * - Any MTIOCTOP but a few settings ends "writing", after which neither a close
 *   nor a rewind adds a filemark.
 * - In variable block mode a write may return while its command is in flight.
 *   In fixed block mode, without direct I/O, it may return with the data unsent.
 * - MTMKPART may end with a FORMAT MEDIUM, and succeeds even if that fails.
 */
#include <linux/compat.h>
#include <linux/file.h>
#include <linux/mm.h>
#include <linux/mman.h>
#include <linux/module.h>
#include <linux/mount.h>
#include <linux/pseudo_fs.h>
#include <linux/uaccess.h>

#include "st_alp.h"

#define ST_ALP_MAGIC	0x414c5066

/* MTIOCPOS with no size. st flushes, and then refuses it with -EINVAL. */
#define MTIOC_DRAIN	_IO(_IOC_TYPE(MTIOCPOS), _IOC_NR(MTIOCPOS))

static int init_fs_context(struct fs_context *fc)
{
	return init_pseudo(fc, ST_ALP_MAGIC) ? 0 : -ENOMEM;
}

static struct file_system_type node_fs = {
	.owner			= THIS_MODULE,
	.name			= "st_alp",
	.init_fs_context	= init_fs_context,
	.kill_sb		= kill_anon_super,
};

static struct dentry *make_node(const struct vfsmount *mnt, dev_t devt)
{
	struct inode *inode = alloc_anon_inode(mnt->mnt_sb);
	struct dentry *dentry;

	if (IS_ERR(inode))
		return ERR_CAST(inode);
	init_special_inode(inode, S_IFCHR | 0600, devt);

	dentry = d_alloc_name(mnt->mnt_root, "nst");
	if (!dentry) {
		iput(inode);
		return ERR_PTR(-ENOMEM);
	}
	d_instantiate(dentry, inode);
	return dentry;
}

/*
 * Open st by its device number, through a node of our own. A path would be
 * looked up in the caller's /dev, which may lack it or hold something else.
 */
struct file *st_alp_st_open(dev_t devt, const struct file *outer)
{
	struct path path;
	struct file *st;

	path.mnt = vfs_kern_mount(&node_fs, SB_KERNMOUNT, node_fs.name, NULL);
	if (IS_ERR(path.mnt))
		return ERR_CAST(path.mnt);
	path.dentry = make_node(path.mnt, devt);
	if (IS_ERR(path.dentry)) {
		mntput(path.mnt);
		return ERR_CAST(path.dentry);
	}
	st = dentry_open(&path, outer->f_flags & (O_ACCMODE | O_NONBLOCK), outer->f_cred);
	path_put(&path);
	return st;
}

long st_alp_st_forward(struct st_alp_file *f, unsigned int cmd, void __user *arg)
{
	return f->st->f_op->unlocked_ioctl(f->st, cmd, (unsigned long)arg);
}

/*
 * st takes its arguments from user space only, and the caller's own may be too
 * small or read-only. So borrow a page of its address space for the call.
 */
static int st_ioctl_kernel(struct st_alp_file *f, unsigned int cmd, void *arg, size_t len)
{
	unsigned long addr;
	void __user *user;
	int err = -EFAULT;

	addr = vm_mmap(NULL, 0, len, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, 0);
	if (IS_ERR_VALUE(addr))
		return (int)addr;
	user = (void __user *)addr;

	if (!copy_to_user(user, arg, len))
		err = st_alp_st_forward(f, cmd, user);
	if (!err && _IOC_DIR(cmd) & _IOC_READ && copy_from_user(arg, user, len))
		err = -EFAULT;
	vm_munmap(addr, len);
	return err;
}

/* st says -EIO for most failures. Fetch the sense data, and say which it was. */
int st_alp_st_errno(struct st_alp_file *f, int err)
{
	struct st_alp_dev *dev = f->dev;

	if (err >= 0)
		return err;

	spin_lock_irq(&dev->lock);
	f->result = dev->seen.result;
	st_alp_set_sense(&dev->seen.result, NULL);
	spin_unlock_irq(&dev->lock);

	if (st_alp_gone(f))
		return -ENODEV;
	if (err != -EIO)
		return err;

	err = st_alp_sense_errno(&f->result);
	if (err == -ENOMEDIUM)
		return err;
	/* An error that the drive named says more than the loss that follows from it. */
	if (st_alp_check_position(f) && (err != -EIO || !f->result.sense_len))
		return -ESPIPE;
	if (err == -EROFS)
		return st_alp_now(dev).mask_state == MT_ALP_MASK_STATE_LOST ? -ESTALE : err;
	return -EIO;
}

static bool last_command_failed(struct st_alp_dev *dev)
{
	bool failed;

	spin_lock_irq(&dev->lock);
	failed = dev->seen.result.sense_len && st_alp_sense_errno(&dev->seen.result);
	spin_unlock_irq(&dev->lock);
	return failed;
}

/* An MTIOCTOP, with st's own result. */
int st_alp_st_op(struct st_alp_file *f, short op, int count)
{
	struct mtop mtop;
	int err;

	memset(&mtop, 0, sizeof(mtop));
	mtop.mt_op = op;
	mtop.mt_count = count;
	f->mode_known = false;
	f->warned = false;
	err = st_ioctl_kernel(f, MTIOCTOP, &mtop, sizeof(mtop));
	return !err && op == MTMKPART && last_command_failed(f->dev) ? -EIO : err;
}

/* The block size and the ordinary partition that st believes the drive to have */
int st_alp_st_settings(struct st_alp_file *f, u32 *block_size, u8 *partition)
{
	union {
		struct mtget native;
		struct mtget32 compat;
	} get;
	int err;

	memset(&get, 0, sizeof(get));
	err = st_ioctl_kernel(f, MTIOCGET, &get, sizeof(get));
	*block_size = (in_compat_syscall() ? get.compat.mt_dsreg : get.native.mt_dsreg) &
		      MT_ST_BLKSIZE_MASK;
	*partition = in_compat_syscall() ? get.compat.mt_resid : get.native.mt_resid;
	return err;
}

/* Bring the tape to where the program thinks it is. Works without user memory. */
int st_alp_st_drain(struct st_alp_file *f)
{
	int err = st_alp_st_forward(f, MTIOC_DRAIN, NULL);

	/* -ENOSPC is early warning, with the data written. st says it only once. */
	if (err == -ENOSPC)
		f->warned = true;
	else if (err != -EINVAL)
		return err;
	f->holding = false;
	return 0;
}

/* Make st stop reading or writing, without a filemark. */
int st_alp_st_idle(struct st_alp_file *f)
{
	/* st does not implement this operation, and finds that out last. */
	int err = st_alp_st_op(f, MTRESET, 0);

	f->st_blocked = err == -EIO;
	if (err != -ENOSYS)
		return err;
	f->holding = false;
	return 0;
}

static u64 bytes_sent(struct st_alp_dev *dev, bool *variable)
{
	u64 written;

	spin_lock_irq(&dev->lock);
	written = dev->seen.written;
	*variable = dev->seen.variable;
	spin_unlock_irq(&dev->lock);
	return written;
}

/* Forward a write, and find out whether st has kept data back. */
ssize_t st_alp_st_write(struct st_alp_file *f, const char __user *buf, size_t count)
{
	bool variable;
	u64 before = bytes_sent(f->dev, &variable);
	ssize_t ret;
	int err;

	if (f->warned) {
		f->warned = false;
		return -ENOSPC;
	}
	ret = f->st->f_op->write(f->st, buf, count, &f->st->f_pos);
	if (ret <= 0)
		return ret;
	if (bytes_sent(f->dev, &variable) - before != ret)
		f->holding = true;
	if (f->mode_known)
		return ret;

	/*
	 * Wait for the first write. Its command shows the block mode, and a
	 * refusal reaches the caller now instead of at the next call.
	 */
	err = st_alp_st_drain(f);
	f->fixed = bytes_sent(f->dev, &variable) == before || !variable;
	f->mode_known = true;
	return err ?: ret;
}
