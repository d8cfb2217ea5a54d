// SPDX-License-Identifier: GPL-2.0
/* Storage for cartridges: a sparse file, on a file system or in memory. */
#include <linux/cred.h>
#include <linux/fadvise.h>
#include <linux/falloc.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/moduleparam.h>
#include <linux/mutex.h>
#include <linux/namei.h>
#include <linux/pagemap.h>
#include <linux/pagevec.h>
#include <linux/shmem_fs.h>

#include "backing.h"
#include "layout.h"

unsigned int ts_memory_mb;
module_param_named(memory_mb, ts_memory_mb, uint, 0644);
MODULE_PARM_DESC(memory_mb, "MiB for all in-memory cartridges together (default: half of RAM)");

static atomic_long_t ts_memory_pages;

static LIST_HEAD(ts_files);
static DEFINE_MUTEX(ts_files_lock);	/* guards ts_files */

static int ts_store_claim(struct ts_store *store)
{
	struct inode *inode = d_real_inode(store->file->f_path.dentry);
	struct ts_store *other;
	int err = 0;

	mutex_lock(&ts_files_lock);
	list_for_each_entry(other, &ts_files, node)
		if (d_real_inode(other->file->f_path.dentry) == inode)
			err = -EBUSY;
	if (!err)
		list_add(&store->node, &ts_files);
	mutex_unlock(&ts_files_lock);
	return err;
}

/* A file that cannot be written is a cartridge with its tab set. */
static struct file *ts_open_regular(const struct path *path, bool read_only)
{
	struct inode *inode = d_inode(path->dentry);
	struct file *file;

	/* Merely opening a device or a FIFO can block or do harm. */
	if (!S_ISREG(inode->i_mode))
		return ERR_PTR(-EMEDIUMTYPE);
	if (!read_only && (inode->i_mode & 0222)) {
		file = file_open_root(path, "", O_RDWR | O_LARGEFILE, 0);
		if (file != ERR_PTR(-EROFS) && file != ERR_PTR(-EACCES) &&
		    file != ERR_PTR(-EPERM))
			return file;
	}
	return file_open_root(path, "", O_RDONLY | O_LARGEFILE, 0);
}

int ts_store_open(struct ts_store *store, const char *name, bool read_only,
		  char *why)
{
	struct file *file;
	struct path path;
	int err;

	err = kern_path(name, LOOKUP_FOLLOW, &path);
	if (err)
		return ts_refuse(why, err, "cannot find the file (error %d)", -err);
	file = ts_open_regular(&path, read_only);
	path_put(&path);
	if (file == ERR_PTR(-EMEDIUMTYPE))
		return ts_refuse(why, -EMEDIUMTYPE, "a cartridge must be a regular file");
	if (IS_ERR(file))
		return ts_refuse(why, PTR_ERR(file), "cannot open the file (error %ld)",
				 -PTR_ERR(file));

	*store = (struct ts_store){ .file = file };
	store->read_only = !(file->f_mode & FMODE_WRITE) || !file->f_op->write_iter;
	if (!file->f_op->read_iter)
		err = ts_refuse(why, -EINVAL, "this file system cannot hold a cartridge");
	else if (ts_store_claim(store))
		err = ts_refuse(why, -EBUSY,
				"the cartridge is in use in another drive or a library; unload it there first");
	if (err)
		fput(file);
	return err;
}

int ts_store_open_memory(struct ts_store *store)
{
	struct file *file = shmem_file_setup("tapesim", 0, VM_NORESERVE);

	if (IS_ERR(file))
		return PTR_ERR(file);
	file->f_flags |= O_LARGEFILE;
	*store = (struct ts_store){ .file = file, .in_memory = true };
	INIT_LIST_HEAD(&store->node);
	return 0;
}

/* @owner must stay open, and unused, until @store is closed. */
void ts_store_borrow(struct ts_store *store, struct ts_store *owner)
{
	*store = (struct ts_store){
		.file = owner->file,
		.owner = owner,
		.in_memory = owner->in_memory,
		.read_only = owner->read_only,
	};
}

void ts_store_close(struct ts_store *store)
{
	if (store->owner)
		return;
	mutex_lock(&ts_files_lock);
	list_del(&store->node);
	mutex_unlock(&ts_files_lock);
	atomic_long_sub(store->pages, &ts_memory_pages);
	fput(store->file);
}

u64 ts_store_size(const struct ts_store *store)
{
	return i_size_read(file_inode(store->file));
}

static void ts_store_account(struct ts_store *store)
{
	long pages = file_inode(store->file)->i_blocks >> (PAGE_SHIFT - 9);

	if (store->owner)
		store = store->owner;
	if (!store->in_memory || pages == store->pages)
		return;
	atomic_long_add(pages - store->pages, &ts_memory_pages);
	store->pages = pages;
}

/* No process owns these pages, so the OOM killer could not get them back. */
bool ts_store_has_room(struct ts_store *store, size_t len)
{
	u64 limit = (u64)READ_ONCE(ts_memory_mb) << (20 - PAGE_SHIFT);

	if (!store->in_memory)
		return true;
	if (!limit)
		limit = totalram_pages() / 2;
	return atomic_long_read(&ts_memory_pages) + (len >> PAGE_SHIFT) < limit;
}

/*
 * Whichever task runs the command, the file is used with the rights of the one
 * that opened it. Those decide on quota, and on the file system's reserve.
 */
static ssize_t ts_store_call(struct file *file, struct kiocb *iocb,
			     struct iov_iter *iter)
{
	const struct cred *own = override_creds(file->f_cred);
	ssize_t ret;

	if (iov_iter_rw(iter) == READ) {
		ret = file->f_op->read_iter(iocb, iter);
	} else {
		file_start_write(file);
		ret = file->f_op->write_iter(iocb, iter);
		file_end_write(file);
	}
	revert_creds(own);
	return ret;
}

/*
 * Moves the next @len bytes of @iter, in its direction: all, or an error. The file
 * system gets a copy of @iter, since some, such as 9p, do not advance it.
 */
int ts_store_transfer(struct ts_store *store, struct iov_iter *iter, size_t len,
		      u64 offset)
{
	ssize_t ret = 0;

	if (WARN_ON_ONCE(len > iov_iter_count(iter) ||
			 (store->read_only && iov_iter_rw(iter) == WRITE)))
		return -EINVAL;
	while (len) {
		struct iov_iter part = *iter;
		struct kiocb iocb;

		init_sync_kiocb(&iocb, store->file);
		iocb.ki_pos = offset;
		iov_iter_truncate(&part, len);
		ret = ts_store_call(store->file, &iocb, &part);
		if (ret <= 0)
			break;
		iov_iter_advance(iter, ret);
		offset += ret;
		len -= ret;
	}
	ts_store_account(store);
	if (!len)
		return 0;
	return ret ? ret : -EIO;
}

/* Copies what @folio has of the bytes from @offset to @end, and moves @offset past them. */
static bool ts_copy_folio(struct folio *folio, struct iov_iter *iter, u64 *offset, u64 end)
{
	u64 start = folio_pos(folio), stop = min_t(u64, end, start + folio_size(folio));

	/* A marked folio is the file system's cue to read ahead, so it must see this read. */
	if (start > *offset || !folio_test_uptodate(folio) || folio_test_readahead(folio))
		return false;
	while (*offset < stop) {
		struct page *page = folio_page(folio, (*offset - start) >> PAGE_SHIFT);
		size_t from = offset_in_page(*offset);
		size_t len = min_t(u64, stop - *offset, PAGE_SIZE - from);

		if (PageHWPoison(page) || copy_page_to_iter(page, from, len, iter) != len)
			return false;
		*offset += len;
	}
	return true;
}

/*
 * Reads from the page cache, and never sleeps, which not even IOCB_NOWAIT promises.
 * Returns false, having filled any part of @iter, if only the file system can do it.
 */
bool ts_store_read_cached(struct ts_store *store, struct iov_iter *iter, size_t len, u64 offset)
{
	struct address_space *mapping = store->file->f_mapping;
	u64 end = offset + len;
	bool copied = end <= ts_store_size(store) && !mapping_writably_mapped(mapping);

	while (copied && offset < end) {
		pgoff_t index = offset >> PAGE_SHIFT;
		struct folio_batch batch;
		unsigned int i;

		folio_batch_init(&batch);
		copied = filemap_get_folios(mapping, &index, (end - 1) >> PAGE_SHIFT, &batch);
		for (i = 0; i < folio_batch_count(&batch); i++) {
			if (copied)
				copied = ts_copy_folio(batch.folios[i], iter, &offset, end);
			folio_put(batch.folios[i]);
		}
	}
	return copied;
}

int ts_store_read(struct ts_store *store, void *buf, size_t len, u64 offset)
{
	struct kvec vec = { .iov_base = buf, .iov_len = len };
	struct iov_iter iter;

	iov_iter_kvec(&iter, ITER_DEST, &vec, 1, len);
	return ts_store_transfer(store, &iter, len, offset);
}

int ts_store_write(struct ts_store *store, const void *buf, size_t len, u64 offset)
{
	struct kvec vec = { .iov_base = (void *)buf, .iov_len = len };
	struct iov_iter iter;

	iov_iter_kvec(&iter, ITER_SOURCE, &vec, 1, len);
	return ts_store_transfer(store, &iter, len, offset);
}

/*
 * Pages that the disk failed to take stay in the cache as if it had. They are
 * dropped, so that the next load judges the file by what the disk holds.
 */
int ts_store_sync(struct ts_store *store)
{
	const struct cred *own;
	int err;

	if (store->in_memory)
		return 0;
	own = override_creds(store->file->f_cred);
	err = vfs_fsync(store->file, 1);
	if (err)
		vfs_fadvise(store->file, 0, 0, POSIX_FADV_DONTNEED);
	revert_creds(own);
	return err;
}

/* Best effort: a file system that cannot punch holes keeps the space. */
void ts_store_discard(struct ts_store *store, u64 offset, u64 len)
{
	u64 size = round_up(ts_store_size(store), TS_UNIT);
	const struct cred *own;

	if (offset >= size || !len)
		return;
	own = override_creds(store->file->f_cred);
	vfs_fallocate(store->file, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
		      offset, min(len, size - offset));
	revert_creds(own);
	ts_store_account(store);
}
