// SPDX-License-Identifier: GPL-2.0
/* The ioctls of <linux/mtio_alp.h>. */
#include <linux/build_bug.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/uaccess.h>
#include <scsi/t10000.h>

#include "cartridge.h"
#include "layout.h"
#include "settings.h"
#include "stfile.h"

/* The sizes are part of the ioctl numbers, and so can never change. */
static_assert(sizeof(struct mt_alp_status) == 320);
static_assert(sizeof(struct mt_alp_mode) == 144);
static_assert(sizeof(struct mt_alp_mask) == 296);
static_assert(sizeof(struct mt_alp_locks) == 272);
static_assert(sizeof(struct mt_alp_locate) == 168);
static_assert(sizeof(struct mt_alp_newvol) == 144);
static_assert(sizeof(struct mt_alp_links) == 2192);
static_assert(sizeof(struct mt_ssa_search) == 1192);
static_assert(MT_SSA_MAX_PATTERN == T10K_SEARCH_MAX_PATTERN);
static_assert(MT_ALP_MAP_BYTES == T10K_PAGE_MAP_LEN && MT_ALP_MAX == T10K_PAGE_LINKS);

/* What prepare() must find */
#define NEED_CONTROL	BIT(0)
#define NEED_ALP_TAPE	BIT(1)

/* Bring the state and @f->page up to date. Moves nothing and writes no filemark. */
static int prepare(struct st_alp_file *f, unsigned int needs)
{
	int err;

	if (needs && !f->dev->alp_capable)
		return -EOPNOTSUPP;
	err = st_alp_prepare(f);
	if (err)
		return err;

	err = st_alp_read_page(f);
	if ((err == -ENOPROTOOPT || err == -EOPNOTSUPP) && !(needs & NEED_CONTROL)) {
		st_alp_set_sense(&f->result, NULL);
		return 0;
	}
	if (!err && needs & NEED_ALP_TAPE && !f->page.alp_tape)
		return -EMEDIUMTYPE;
	return err;
}

static int ask_drive(struct st_alp_file *f, struct mt_alp_status *status)
{
	int err = st_alp_refresh(f);
	const bool ready = !err;

	if (err && err != -ENOMEDIUM)
		return err;
	if (ready)
		status->info |= MT_ALP_INFO_READY;
	err = st_alp_ask_opcodes(f);
	if (err)
		return err;

	err = st_alp_read_page(f);
	if (!err) {
		status->info |= MT_ALP_INFO_CONTROL;
		status->alp_count = st_alp_count(f);
	}
	if (!ready)
		return 0;
	if (err && err != -ENOPROTOOPT && err != -EOPNOTSUPP)
		return err;

	if (!err) {
		status->alp_size = f->page.size;
		if (f->page.alp_tape)
			status->info |= MT_ALP_INFO_ALP_TAPE;
		if (f->page.alp_tape && f->page.alp0_written)
			status->info |= MT_ALP_INFO_ALP0_WRITTEN;
	}
	return st_alp_where(f, status->flags & MT_ALP_STATUS_PARTITION, &status->position);
}

/* The one handler that runs outside st_alp_begin(), since it must never wait. */
static int do_status(struct st_alp_file *f, struct mt_alp_status *status)
{
	struct st_alp_dev *dev = f->dev;
	const bool began = st_alp_try_begin(f);
	const struct st_alp_state *s;
	unsigned long flags;

	memset_after(status, 0, flags);
	if (dev->alp_capable) {
		status->info = MT_ALP_INFO_ALP;
		status->alp_count = dev->model->alps < MT_ALP_MAX ? dev->model->alps : 0;
		status->sections = dev->model->sections;
	}
	if (began) {
		int err = ask_drive(f, status);

		status->result = f->result;
		st_alp_conclude(&status->result, err);
		status->last = f->last;
	} else {
		status->info |= MT_ALP_INFO_BUSY;
	}
	if (READ_ONCE(dev->slow[ST_ALP_SLOW_SEARCH].supported))
		status->info |= MT_ALP_INFO_SSA;

	s = st_alp_lock_state(dev, &flags);
	status->state = s->now;
	if (s->saved)
		status->info |= MT_ALP_INFO_MASK_SAVED;
	if (s->partition_mask)
		status->info |= MT_ALP_INFO_PARTITION_MASK;
	if (s->mask_tied)
		status->info |= MT_ALP_INFO_MASK_UNTIL_CLOSE;
	st_alp_unlock_state(dev, flags);

	if (began) {
		f->informed_at = status->state.events;
		st_alp_end(f, 0);
	}
	return st_alp_gone(f) ? st_alp_conclude(&status->result, -ENODEV) : 0;
}

static int do_mode(struct st_alp_file *f, void *arg)
{
	const struct mt_alp_mode *mode = arg;
	const bool convert = mode->format == MT_ALP_FORMAT_ALP;
	unsigned long flags;
	int err;

	if (!(mode->flags & MT_ALP_MODE_ERASE) ||
	    (!convert && mode->format != MT_ALP_FORMAT_STANDARD))
		return -EINVAL;
	if (!f->writable)
		return -EBADF;

	err = prepare(f, NEED_CONTROL | (convert ? 0 : NEED_ALP_TAPE));
	if (!err)
		err = st_alp_require_position(f);
	if (!err)
		err = st_alp_require_no_partition_mask(f);
	if (!err)
		err = st_alp_write_page(f, convert ? ST_ALP_CONVERT : ST_ALP_REVERT, NULL);
	if (err)
		return err;

	st_alp_on_format(st_alp_lock_state(f->dev, &flags), convert);
	st_alp_unlock_state(f->dev, flags);

	/* What st remembers is about data that is gone. */
	f->filemark_due = false;
	err = st_alp_leave(f);
	if (err)
		return err;
	return st_alp_arrive(f, st_alp_explain(f, st_alp_st_op(f, MTREW, 1)));
}

/* Away from BOT is no obstacle to these commands, so a sequence error is about ALP 0. */
static int after_alp0(int err)
{
	return err == -EBADFD ? -ENOTCONN : err;
}

static int do_locks(struct st_alp_file *f, void *arg)
{
	struct mt_alp_locks *locks = arg;
	int err;

	locks->alp_count = 0;
	if (locks->flags && !f->writable)
		return -EBADF;
	err = prepare(f, NEED_CONTROL | NEED_ALP_TAPE);
	if (err)
		return err;

	locks->alp_count = f->page.count;
	if (!locks->flags) {
		memcpy(locks->map, f->page.locks, sizeof(locks->map));
		return 0;
	}
	if (!st_alp_map_fits(locks->map, f->page.count))
		return -EINVAL;
	err = st_alp_require_position(f);
	if (err)
		return err;
	return after_alp0(st_alp_write_page(f, ST_ALP_SET_LOCKS, locks->map));
}

static int prepare_for_alp(struct st_alp_file *f, u32 alp)
{
	int err;

	if (alp >= MT_ALP_MAX)
		return -EINVAL;
	err = prepare(f, NEED_ALP_TAPE);
	if (err)
		return err;
	return alp < st_alp_count(f) ? 0 : -EINVAL;
}

static int prepare_for_partition(struct st_alp_file *f, u32 partition, bool overwrite)
{
	int err;

	if (partition > U8_MAX)
		return -EINVAL;
	if (overwrite && !f->writable)
		return -EBADF;
	err = st_alp_prepare(f);
	if (!err)
		err = st_alp_require_standard_tape(f);
	if (!err && overwrite)
		err = st_alp_require_mask(f, partition);
	return err;
}

static int do_locate(struct st_alp_file *f, void *arg)
{
	struct mt_alp_locate *locate = arg;
	const bool to_block = locate->flags & MT_ALP_LOCATE_BLOCK;
	const bool overwrite = locate->flags & MT_ALP_LOCATE_OVERWRITE;
	int err;

	memset(&locate->position, 0, sizeof(locate->position));
	if (to_block ? locate->flags & MT_ALP_LOCATE_END : locate->block)
		return -EINVAL;

	if (locate->flags & MT_ALP_LOCATE_PARTITION)
		err = prepare_for_partition(f, locate->alp, overwrite);
	else
		err = overwrite ? -EINVAL : prepare_for_alp(f, locate->alp);
	if (err)
		return err;
	return st_alp_locate(f, locate);
}

static int do_newvol(struct st_alp_file *f, void *arg)
{
	const struct mt_alp_newvol *newvol = arg;
	struct mt_alp_locate start = { .alp = newvol->alp };
	int err;

	if (!f->writable)
		return -EBADF;
	err = prepare_for_alp(f, newvol->alp);
	if (!err)
		err = st_alp_require_mask(f, 0);
	if (!err)
		err = st_alp_locate(f, &start);
	if (!err)
		err = after_alp0(st_alp_send(f, st_alp_cdb_new_volume(), 0, TASK_UNINTERRUPTIBLE));
	if (!err)
		err = st_alp_require_position(f);
	return err;
}

static int do_links(struct st_alp_file *f, void *arg)
{
	struct mt_alp_links *links = arg;
	int err = prepare(f, NEED_CONTROL | NEED_ALP_TAPE);
	u32 alp;

	if (!err)
		err = st_alp_check_links(&f->page);
	links->alp_count = err ? 0 : f->page.count;
	for (alp = 0; alp < MT_ALP_MAX; alp++)
		links->next[alp] = alp < links->alp_count ? f->page.links[alp] : MT_ALP_LINK_UNUSED;
	return err;
}

static int do_search(struct st_alp_file *f, void *arg)
{
	struct mt_ssa_search *search = arg;
	int err;

	search->outcome = 0;
	memset(&search->position, 0, sizeof(search->position));
	if (!search->length || search->length > MT_SSA_MAX_PATTERN ||
	    search->offset > (search->flags & MT_SSA_AT_OFFSET ? MT_SSA_MAX_OFFSET : 0))
		return -EINVAL;

	err = f->dev->model ? prepare(f, 0) : -EOPNOTSUPP;
	if (!err && !f->dev->slow[ST_ALP_SLOW_SEARCH].supported)
		err = -EOPNOTSUPP;
	if (err)
		return err;
	return st_alp_search(f, search);
}

/**
 * struct handler - one ioctl. Each argument starts with flags and ends with padding.
 * @cmd: its number
 * @flags: the flags that it knows
 * @result: the offset of its struct mt_alp_result
 * @padding: the offset of its padding
 * @run: does it, between st_alp_begin() and st_alp_end()
 */
struct handler {
	unsigned int cmd;
	u32 flags;
	size_t result;
	size_t padding;
	int (*run)(struct st_alp_file *f, void *arg);
};

#define HANDLER(cmd, type, flags, run) \
	{ cmd, flags, offsetof(struct type, result), offsetof(struct type, padding), run }

static const struct handler handlers[] = {
	HANDLER(MTALPSTATUS, mt_alp_status, MT_ALP_STATUS_PARTITION, NULL),
	HANDLER(MTALPMODE, mt_alp_mode, MT_ALP_MODE_ERASE, do_mode),
	HANDLER(MTALPMASK, mt_alp_mask,
		MT_ALP_MAP_SET | MT_ALP_MAP_RESTORE | MT_ALP_MAP_UNTIL_CLOSE |
		MT_ALP_MAP_PARTITIONS | MT_ALP_MAP_CLEAR, st_alp_do_mask),
	HANDLER(MTALPLOCKS, mt_alp_locks, MT_ALP_MAP_SET, do_locks),
	HANDLER(MTALPLOCATE, mt_alp_locate,
		MT_ALP_LOCATE_BLOCK | MT_ALP_LOCATE_PARTITION | MT_ALP_LOCATE_OVERWRITE |
		MT_ALP_LOCATE_END, do_locate),
	HANDLER(MTALPNEWVOL, mt_alp_newvol, 0, do_newvol),
	HANDLER(MTALPLINKS, mt_alp_links, 0, do_links),
	HANDLER(MTSSASEARCH, mt_ssa_search,
		MT_SSA_AT_OFFSET | MT_SSA_STOP_AT_FILEMARK | MT_SSA_INTERRUPTIBLE |
		MT_SSA_PARTITION, do_search),
	HANDLER(MTALPLAYOUT, mt_alp_layout, MT_ALP_LAYOUT_SET | MT_ALP_LAYOUT_ERASE,
		st_alp_do_layout),
	HANDLER(MTALPCARTRIDGE, mt_alp_cartridge, 0, st_alp_do_cartridge),
	HANDLER(MTALPSPACE, mt_alp_space, 0, st_alp_do_space),
	HANDLER(MTALPSETTINGS, mt_alp_settings, 0, st_alp_do_settings),
};

static int run_handler(struct st_alp_file *f, const struct handler *h, void *arg,
		       void __user *user)
{
	struct mt_alp_result *result = arg + h->result;
	int err;

	st_alp_set_sense(result, NULL);
	if (*(u32 *)arg & ~h->flags ||
	    memchr_inv(arg + h->padding, 0, _IOC_SIZE(h->cmd) - h->padding))
		return st_alp_conclude(result, -EINVAL);
	if (!h->run)
		return do_status(f, arg);

	err = st_alp_begin(f, user);
	if (err)
		return err == -ERESTARTSYS ? err : st_alp_conclude(result, err);
	err = h->run(f, arg);
	if (err && st_alp_gone(f))
		err = -ENODEV;
	else if (err == -EIO && !f->result.sense_len && !f->result.reason &&
		 st_alp_position_is_lost(f->dev))
		err = -ESPIPE;
	*result = f->result;
	st_alp_end(f, err);
	return st_alp_conclude(result, err);
}

static int alp_ioctl(struct st_alp_file *f, const struct handler *h, void __user *user)
{
	const size_t size = _IOC_SIZE(h->cmd);
	void *arg = memdup_user(user, size);
	int err = -EFAULT;

	if (IS_ERR(arg))
		return PTR_ERR(arg);

	/* Find out that the answer cannot be delivered before the tape is changed. */
	if (!copy_to_user(user, arg, size)) {
		err = run_handler(f, h, arg, user);
		if (copy_to_user(user, arg, size))
			err = -EFAULT;
	}
	kfree(arg);
	return err;
}

long st_alp_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(handlers); i++)
		if (handlers[i].cmd == cmd)
			return alp_ioctl(file->private_data, &handlers[i], (void __user *)arg);
	return st_alp_mtio(file->private_data, cmd, (void __user *)arg);
}
