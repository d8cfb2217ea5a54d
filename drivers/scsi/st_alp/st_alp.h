/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _ST_ALP_H
#define _ST_ALP_H

#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/compat.h>
#include <linux/mtio.h>
#include <linux/mtio_alp.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>
#include <scsi/scsi_device.h>

#include "cdb.h"
#include "page.h"
#include "result.h"
#include "state.h"

/* Holds any reply or parameter list. The largest is the ALP Control page. */
#define ST_ALP_BUF_LEN	4096

/* The commands that can take long, whose time-outs the drive is asked for */
enum st_alp_slow {
	ST_ALP_SLOW_LOCATE,
	ST_ALP_SLOW_LOCATE_16,
	ST_ALP_SLOW_NEW_VOLUME,
	ST_ALP_SLOW_MODE_SELECT,
	ST_ALP_SLOW_SEARCH,
	ST_ALP_SLOW_COUNT,
};

/* A T10000 model. The ALP count here is for drives whose page we cannot read. */
struct st_alp_model {
	const char *product;
	u16 alps;
	u8 sections;
};

/**
 * struct st_alp_seen - what the watcher saw of the commands that st sent
 * @written: the bytes of all WRITE commands
 * @variable: the last WRITE was in variable block mode
 * @result: the last command's sense data
 */
struct st_alp_seen {
	u64 written;
	bool variable;
	struct mt_alp_result result;
};

/**
 * struct st_alp_dev - a tape drive, from its arrival on, with or without st
 * @ref: held by the list of drives and by an open descriptor
 * @list: in st_alp_drives; written under st_alp_drives_lock, read under RCU
 * @sdev: the SCSI device
 * @model: its model, or NULL if it is no T10000
 * @alp_capable: its INQUIRY data has the ALP bit
 * @node: /dev/nalpN while st is bound, else NULL. Under st_alp_drives_lock.
 * @st_devt: the device number of /dev/nstN. Under st_alp_drives_lock.
 * @claimed: /dev/nalpN is open. Under st_alp_drives_lock.
 * @unbinds: counts how often st let go. Written under st_alp_drives_lock.
 * @notify: sends the uevent for a change of state
 * @lock: guards @state, @announced, @seen, @reset_noted and @own. Taken in
 *	interrupt context.
 * @state: the mask and position state
 * @announced: the state for which @notify was last queued
 * @seen: what st's commands did
 * @reset_noted: the midlayer's was_reset flag is accounted for in @state
 * @st_module: st, if it is a module. Valid during a call on the descriptor.
 * @own: the request that st_alp itself has in flight
 * @aborting: st_alp is aborting @own
 * @asked: @slow is filled in. Belongs to the one open descriptor.
 * @slow: what the drive says of each &enum st_alp_slow
 */
struct st_alp_dev {
	struct kref ref;
	struct list_head list;
	struct scsi_device *sdev;
	const struct st_alp_model *model;
	bool alp_capable;

	struct device *node;
	dev_t st_devt;
	bool claimed;
	unsigned int unbinds;
	struct work_struct notify;

	spinlock_t lock;
	struct st_alp_state state;
	struct mt_alp_state announced;
	struct st_alp_seen seen;
	bool reset_noted;
	const struct module *st_module;
	const struct request *own;
	bool aborting;

	bool asked;
	struct st_alp_opcode slow[ST_ALP_SLOW_COUNT];
};

/**
 * struct st_alp_file - the one open descriptor of a drive
 * @dev: the drive
 * @st: st's own descriptor, to which calls are forwarded
 * @unbinds: @dev->unbinds at open; the drive is gone once they differ
 * @writable: it is open for writing
 * @lock: serialises calls, and guards all that follows
 * @writing: the last thing done was a write, so a filemark is due
 * @holding: st may hold data that it has not sent
 * @warned: a drain met early warning, which the next write must report
 * @mode_known: @fixed is valid
 * @fixed: st writes in fixed block mode
 * @st_blocked: st noticed a reset, and refuses to go on until it has moved
 * @closed: the closing filemark was dealt with
 * @events: the event counter on which the call in progress based its checks
 * @told: the event counter when the program last heard of a lost position
 * @result: the sense data of the call in progress
 * @last: the last failure of a read, write or MTIOCTOP
 * @page: the ALP Control page as last read
 * @buf: ST_ALP_BUF_LEN bytes for the data of a command
 */
struct st_alp_file {
	struct st_alp_dev *dev;
	struct file *st;
	unsigned int unbinds;
	bool writable;

	struct mutex lock;
	bool writing;
	bool holding;
	bool warned;
	bool mode_known;
	bool fixed;
	bool st_blocked;
	bool closed;
	u64 events;
	u64 told;
	struct mt_alp_result result;
	struct mt_alp_result last;
	struct st_alp_page page;
	u8 *buf;
};

/* device.c */
extern struct list_head st_alp_drives;
int st_alp_claim(struct st_alp_file *f, dev_t devt, dev_t *st_devt);
void st_alp_unclaim(struct st_alp_file *f);

static inline bool st_alp_gone(const struct st_alp_file *f)
{
	return READ_ONCE(f->dev->unbinds) != f->unbinds || !scsi_device_online(f->dev->sdev);
}

/* st has fixed-size blocks that it would send at its next call, wherever the tape is. */
static inline bool st_alp_has_unsent(const struct st_alp_file *f)
{
	return f->holding && f->fixed;
}

/* sysfs.c */
extern const struct attribute_group *st_alp_groups[];
const char *st_alp_mask_state_name(u32 state);
const char *st_alp_position_state_name(u32 state);
const char *st_alp_cause_name(u32 cause);
void st_alp_announce(struct st_alp_dev *dev);

/* watch.c */
int st_alp_watch_init(void);
void st_alp_watch_exit(void);
struct st_alp_state *st_alp_lock_state(struct st_alp_dev *dev, unsigned long *flags)
	__acquires(&dev->lock);
void st_alp_unlock_state(struct st_alp_dev *dev, unsigned long flags)
	__releases(&dev->lock);
struct mt_alp_state st_alp_now(struct st_alp_dev *dev);
void st_alp_set_phase(struct st_alp_dev *dev, enum st_alp_phase phase);
void st_alp_lose_position(struct st_alp_dev *dev, enum mt_alp_cause cause);

/* command.c */
int st_alp_query(struct st_alp_file *f, struct st_alp_cdb cdb, size_t len);
int st_alp_send(struct st_alp_file *f, struct st_alp_cdb cdb, size_t len, unsigned int wait_state);
int st_alp_ask_opcodes(struct st_alp_file *f);

/* drive.c */
void st_alp_identify(struct st_alp_dev *dev);
int st_alp_ready(struct st_alp_file *f);
int st_alp_read_page(struct st_alp_file *f);
int st_alp_write_page(struct st_alp_file *f, enum st_alp_action action, const u8 *map);
int st_alp_read_position(struct st_alp_file *f, bool with_alp, struct mt_alp_position *pos);
int st_alp_where(struct st_alp_file *f, struct mt_alp_position *pos);
u32 st_alp_count(const struct st_alp_file *f);

/* stfile.c */
struct file *st_alp_st_open(dev_t devt, const struct file *outer);
long st_alp_st_forward(struct st_alp_file *f, unsigned int cmd, void __user *arg);
int st_alp_st_errno(struct st_alp_file *f, int err);
int st_alp_st_op(struct st_alp_file *f, short op, int count);
int st_alp_st_settings(struct st_alp_file *f, u32 *block_size, u8 *partition);
int st_alp_st_drain(struct st_alp_file *f);
int st_alp_st_idle(struct st_alp_file *f);
ssize_t st_alp_st_write(struct st_alp_file *f, const char __user *buf, size_t count);

/* position.c */
int st_alp_check_position(struct st_alp_file *f);
int st_alp_check_volume(struct st_alp_file *f);
int st_alp_check_mask(struct st_alp_file *f);
int st_alp_flush_data(struct st_alp_file *f);
int st_alp_leave(struct st_alp_file *f, enum st_alp_phase phase, bool filemark);
int st_alp_move(struct st_alp_file *f, short op, int count);
int st_alp_arrive(struct st_alp_file *f, int err);
int st_alp_locate(struct st_alp_file *f, u32 alp, const u64 *block, struct mt_alp_position *pos);
int st_alp_search(struct st_alp_file *f, struct mt_ssa_search *search);

/* file.c */
extern const struct file_operations st_alp_fops;
int st_alp_begin(struct st_alp_file *f);
bool st_alp_try_begin(struct st_alp_file *f);
void st_alp_end(struct st_alp_file *f);
long st_alp_end_st_call(struct st_alp_file *f, long ret);

/* mtio.c */
long st_alp_mtio(struct st_alp_file *f, unsigned int cmd, void __user *arg);

/* ioctl.c */
long st_alp_ioctl(struct file *file, unsigned int cmd, unsigned long arg);

#endif /* _ST_ALP_H */
