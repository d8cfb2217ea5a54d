/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Lock order, outermost first:
 *
 *   st_alp_file.lock		one call at a time; st's own mutex nests inside
 *   st_alp_drives_lock		the lists of drives, and their nodes
 *   st_alp_dev.lock		the state; taken in interrupt context
 *
 * The first two are never held together. The driver core takes the SCSI
 * device's lock before st_alp_drives_lock.
 */
#ifndef _ST_ALP_H
#define _ST_ALP_H

#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/compat.h>
#include <linux/mtio.h>
#include <linux/mtio_alp.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>
#include <scsi/scsi_cmnd.h>
#include <scsi/scsi_device.h>

#include "cdb.h"
#include "page.h"
#include "result.h"
#include "state.h"

/* Holds any reply or parameter list. The largest is the ALP Control page. */
#define ST_ALP_BUF_LEN	4096

/* Holds a vendor, a product and a serial number. */
#define ST_ALP_IDENTITY_LEN	96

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
 * @unsent: the bytes that st has accepted and the drive has not yet taken
 * @write_failed: a WRITE failed, and st's caller has not yet been told why
 * @last_failed: the last command failed
 * @last_opcode: of the last command
 * @gated: the command of @result was stopped by the gate
 * @fixed: st is in fixed block mode
 * @result: why the last command that failed did so
 */
struct st_alp_seen {
	s64 unsent;
	bool write_failed;
	bool last_failed;
	u8 last_opcode;
	bool gated;
	bool fixed;
	struct mt_alp_result result;
};

/**
 * struct st_alp_noted - the midlayer's own signs of events that the state has already
 * @was_reset: its was_reset flag
 * @resets: its count of unit attentions for a power-on or reset
 * @loads: its count of those for a new cartridge
 */
struct st_alp_noted {
	bool was_reset;
	unsigned int resets;
	unsigned int loads;
};

/**
 * struct st_alp_dev - a tape drive, from its arrival on, with or without st
 * @ref: held by the list of drives and by an open descriptor
 * @list: in st_alp_drives; written under st_alp_drives_lock, read under RCU
 * @sdev: the SCSI device
 * @model: its model, or NULL if it is no T10000
 * @alp_capable: its INQUIRY data has the ALP bit
 * @identity: what tells it from other drives, if its SCSI device comes back
 * @node: /dev/nalpN while st is bound, else NULL. Under st_alp_drives_lock.
 * @st_devt: the device number of /dev/nstN. Under st_alp_drives_lock.
 * @claimed: /dev/nalpN is open. Under st_alp_drives_lock.
 * @unbinds: counts how often st let go. Written under st_alp_drives_lock.
 * @notify: sends the uevent for a change of state
 * @write_done: woken when one of st's WRITE commands ends
 * @lock: guards the members from here to @aborting
 * @state: what is known of the drive
 * @announced: the state for which @notify was last queued
 * @logged_loss: the last &st_alp_state.data_lost_at that went to the kernel log
 * @seen: what st's commands did
 * @noted: what the midlayer has seen, as far as @state has it
 * @st_module: st, while it is bound and if it is a module
 * @caller: the task in the current call on the descriptor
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
	char identity[ST_ALP_IDENTITY_LEN];

	struct device *node;
	dev_t st_devt;
	bool claimed;
	unsigned int unbinds;
	struct work_struct notify;
	wait_queue_head_t write_done;

	spinlock_t lock;
	struct st_alp_state state;
	struct mt_alp_state announced;
	u64 logged_loss;
	struct st_alp_seen seen;
	struct st_alp_noted noted;
	const struct module *st_module;
	const struct task_struct *caller;
	const struct request *own;
	bool aborting;

	bool asked;
	struct st_alp_opcode slow[ST_ALP_SLOW_COUNT];
};

/**
 * struct st_alp_file - the one open descriptor of a drive
 * @dev: the drive
 * @file: the descriptor
 * @st: st's own descriptor, to which calls are forwarded
 * @unbinds: @dev->unbinds at open; the drive is gone once they differ
 * @writable: it is open for writing
 * @lock: serialises calls, and guards all that follows
 * @has_written: it has been given data or filemarks
 * @filemark_due: the last thing done in this partition was a write
 * @filemark_due_in: a bit for each partition that st left in that state
 * @write_failed_in: a bit for each partition in which a write or a filemark has
 *	failed, after which st may owe a filemark too
 * @st_stays: st does not switch to the chosen partition, as a write or an option showed
 * @early_warning_due: st met early warning in a flush of ours, and says so only
 *	once, so the next write must
 * @stale_buffer: a bad address has left part of a block in st's buffer
 * @st_unsafe: st would write outside its memory, until it is opened again
 * @asked_place: it has asked the drive where a tape is that was there before the driver
 * @closed: the close has begun
 * @events: the event counter on which the call in progress based its checks
 * @failed_at: the event counter when a call last failed with the position lost
 * @informed_at: the same, or when the program last read the state
 * @from: the place where the call in progress began
 * @in_order: the position was valid and known then, and st had missed nothing
 * @mask_err: what the mask then said to a write
 * @scratch: the argument of that call, if a struct mtop may stand there for a moment
 * @result: the sense data of the call in progress
 * @last: the last failure of a read, write or MTIOCTOP
 * @page: the ALP Control page as last read
 * @buf: ST_ALP_BUF_LEN bytes for the data of a command
 */
struct st_alp_file {
	struct st_alp_dev *dev;
	const struct file *file;
	struct file *st;
	unsigned int unbinds;
	bool writable;

	struct mutex lock;
	bool has_written;
	bool filemark_due;
	u8 filemark_due_in;
	u8 write_failed_in;
	bool st_stays;
	bool early_warning_due;
	bool stale_buffer;
	bool st_unsafe;
	bool asked_place;
	bool closed;
	u64 events;
	u64 failed_at;
	u64 informed_at;
	struct st_alp_place from;
	bool in_order;
	int mask_err;
	void __user *scratch;
	struct mt_alp_result result;
	struct mt_alp_result last;
	struct st_alp_page page;
	u8 *buf;
};

static inline bool st_alp_gone(const struct st_alp_file *f)
{
	return READ_ONCE(f->dev->unbinds) != f->unbinds || !scsi_device_online(f->dev->sdev);
}

/* The files follow from the bottom up. Each calls only those before it. */

/* names.c */
const char *st_alp_mask_state_name(u32 state);
const char *st_alp_position_state_name(u32 state);
const char *st_alp_cause_name(u32 cause);

/* events.c */
void st_alp_init_noted(struct st_alp_dev *dev);
struct st_alp_state *st_alp_lock_state(struct st_alp_dev *dev, unsigned long *flags)
	__acquires(&dev->lock);
void st_alp_unlock_state(struct st_alp_dev *dev, unsigned long flags)
	__releases(&dev->lock);
struct mt_alp_state st_alp_now(struct st_alp_dev *dev);
struct st_alp_place st_alp_place(struct st_alp_dev *dev);
bool st_alp_position_is_lost(struct st_alp_dev *dev);
void st_alp_set_phase(struct st_alp_dev *dev, enum st_alp_phase phase);
void st_alp_lose_position(struct st_alp_dev *dev, enum mt_alp_cause cause);

/* sysfs.c */
extern const struct attribute_group *st_alp_groups[];
void st_alp_announce(struct st_alp_dev *dev);

/* absent.c */
extern struct mutex st_alp_drives_lock;
void st_alp_read_identity(struct st_alp_dev *dev);
void st_alp_remember(struct st_alp_dev *dev);
bool st_alp_recall(struct st_alp_dev *dev);
void st_alp_forget_all(void);

/* command.c */
int st_alp_query(struct st_alp_file *f, struct st_alp_cdb cdb, size_t len);
int st_alp_send(struct st_alp_file *f, struct st_alp_cdb cdb, size_t len, unsigned int wait_state);
int st_alp_ask_opcodes(struct st_alp_file *f);

/* drive.c */
void st_alp_identify(struct st_alp_dev *dev);
int st_alp_ready(struct st_alp_file *f);
int st_alp_read_page(struct st_alp_file *f);
int st_alp_require_standard_tape(struct st_alp_file *f);
int st_alp_write_page(struct st_alp_file *f, enum st_alp_action action, const u8 *map);
int st_alp_read_position(struct st_alp_file *f, u32 zone, struct mt_alp_position *pos);
int st_alp_where(struct st_alp_file *f, bool with_partition, struct mt_alp_position *pos);
u32 st_alp_count(const struct st_alp_file *f);

/* stnode.c */
struct file *st_alp_st_open(dev_t devt, const struct file *outer);

/* stfile.c: see stfile.h */

/* gate.c */
void st_alp_gate(struct st_alp_dev *dev, struct scsi_cmnd *cmd);
u8 st_alp_finish_gated(struct scsi_cmnd *cmd);

/* watch.c */
void st_alp_saw_done(struct st_alp_dev *dev, struct scsi_cmnd *cmd);
void st_alp_saw_timeout(struct st_alp_dev *dev, struct scsi_cmnd *cmd);

/* probes.c */
extern struct list_head st_alp_drives;
int st_alp_probes_init(void);
void st_alp_probes_exit(void);

/* guard.c */
int st_alp_require_position(struct st_alp_file *f);
int st_alp_require_informed_st(struct st_alp_file *f);
int st_alp_require_mask(struct st_alp_file *f, u8 partition);
int st_alp_require_no_partition_mask(struct st_alp_file *f);
bool st_alp_owes_failure(struct st_alp_file *f);
int st_alp_explain(struct st_alp_file *f, int err);

/* recover.c */
int st_alp_seek(struct st_alp_file *f, u64 block);
int st_alp_tell_st(struct st_alp_file *f, struct mt_alp_position *pos);
struct file *st_alp_open_by_detour(struct st_alp_file *f, dev_t st_devt);
int st_alp_catch_up(struct st_alp_file *f);
int st_alp_revive_st(struct st_alp_file *f);
int st_alp_return_to_partition(struct st_alp_file *f);

/* position.c */

/**
 * enum st_alp_goal - where a call goes when it leaves the current position
 * @ST_ALP_TO_ZONE: to an ALP or partition that it names
 * @ST_ALP_TO_START: to the start of the tape, or of the chosen partition
 * @ST_ALP_TO_BLOCK: to a block, or the end, of the chosen volume or partition
 * @ST_ALP_TO_LOAD: it loads or unloads the cartridge
 * @ST_ALP_TO_NOWHERE: it only changes a setting, and the position stays lost
 */
enum st_alp_goal {
	ST_ALP_TO_ZONE,
	ST_ALP_TO_START,
	ST_ALP_TO_BLOCK,
	ST_ALP_TO_LOAD,
	ST_ALP_TO_NOWHERE,
};

int st_alp_flush_data(struct st_alp_file *f);
int st_alp_refresh(struct st_alp_file *f);
int st_alp_prepare(struct st_alp_file *f);
int st_alp_write_filemarks(struct st_alp_file *f, u32 count);
int st_alp_end_file_before_switch(struct st_alp_file *f);
int st_alp_end_file(struct st_alp_file *f);
int st_alp_leave_lost(struct st_alp_file *f, enum st_alp_goal goal);
int st_alp_leave(struct st_alp_file *f);
int st_alp_arrive(struct st_alp_file *f, int err);
int st_alp_begin_format(struct st_alp_file *f);
int st_alp_end_format(struct st_alp_file *f, int err);

/* locate.c */
int st_alp_locate(struct st_alp_file *f, struct mt_alp_locate *locate);
int st_alp_search(struct st_alp_file *f, struct mt_ssa_search *search);

/* mask.c */
int st_alp_do_mask(struct st_alp_file *f, void *arg);
void st_alp_revoke_tied_mask(struct st_alp_file *f);

/* call.c */
int st_alp_begin(struct st_alp_file *f, void __user *scratch);
bool st_alp_try_begin(struct st_alp_file *f);
void st_alp_begin_close(struct st_alp_file *f);
void st_alp_end(struct st_alp_file *f, long ret);
long st_alp_end_st_call(struct st_alp_file *f, long ret);

/* mtio.c */
long st_alp_mtio(struct st_alp_file *f, unsigned int cmd, void __user *arg);

/* ioctl.c */
long st_alp_ioctl(struct file *file, unsigned int cmd, unsigned long arg);

/* claim.c */
void st_alp_put_drive(struct st_alp_dev *dev);
int st_alp_claim(struct st_alp_file *f, dev_t devt, dev_t *st_devt);
void st_alp_unclaim(struct st_alp_file *f);

/* file.c */
extern const struct file_operations st_alp_fops;

#endif /* _ST_ALP_H */
