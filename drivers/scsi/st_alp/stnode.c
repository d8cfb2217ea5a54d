// SPDX-License-Identifier: GPL-2.0
/* Open st's character device from inside the kernel. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/file.h>
#include <linux/module.h>
#include <linux/mount.h>
#include <linux/pseudo_fs.h>

#include "st_alp.h"

#define ST_ALP_MAGIC	0x414c5066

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

static bool has_known_methods(const struct file *st)
{
	return st->f_op->read && st->f_op->write && st->f_op->flush && st->f_op->unlocked_ioctl;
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
	if (IS_ERR(st) || has_known_methods(st))
		return st;

	pr_err_ratelimited("open refused: this kernel's st lacks a file operation that st_alp calls\n");
	fput(st);
	return ERR_PTR(-EOPNOTSUPP);
}
