/* SPDX-License-Identifier: GPL-2.0 */
/* A drive's state, apart from how commands reach it. */
#ifndef TAPESIM_DRIVE_H
#define TAPESIM_DRIVE_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/sched.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "../medium/medium.h"
#include "cipher.h"

#define TS_REPLY_SIZE		8192
#define TS_SERIAL_LEN		12	/* [D p.54] */
#define TS_DIV_LEN		4
#define TS_MAX_PARTITIONS	10
#define TS_MAX_ATTENTIONS	8
#define TS_MAX_FAULTS		16
#define TS_PATCH_SIZE		64
#define TS_WRITE_DELAY_MS	10000	/* [D p.102] */

enum ts_reset {
	TS_RESET_LU,
	TS_RESET_TARGET,
	TS_RESET_BUS,
	TS_RESET_HOST,
	TS_RESET_POWER,
};

enum ts_timing_mode {
	TS_TIMING_OFF,
	TS_TIMING_COUNT,
	TS_TIMING_REAL,
};

struct ts_timing {
	enum ts_timing_mode mode;
	ktime_t began;		/* when the last immediate command was answered */
	enum ts_sense activity;	/* what REQUEST SENSE says while that one runs */
	ktime_t ready;		/* when the mechanism will have caught up */
	unsigned int epoch;	/* changes to release a waiting command */
	ktime_t last_transfer;
	u32 from_seg;		/* where the running seek began */
	u32 from_index;
	u64 level;		/* the bytes that keep the tape streaming */
	bool streaming;
	bool writing;		/* a flush would stop the tape */
};

struct ts_stats {
	u64 commands;
	u64 bytes_from_host;
	u64 bytes_to_host;
	u64 drive_time_ns;
	u64 repositions;
	u64 resets;
	u64 aborts;
	u64 alp_commands;	/* with the ALP bit of the control byte */
	u64 alp_selects;	/* MODE SELECT of the ALP Control page */
	u64 short_cdbs;
	u64 opcodes[256];
};

/* Counters of the log pages; index 0 is for reading and 1 for writing. */
struct ts_log {
	u64 host_bytes[2];
	u64 tape_bytes[2];
	u64 errors[2];
	u64 other_errors;
	u64 alerts;		/* bit n - 1 is TapeAlert flag n */
};

struct ts_mode {
	u32 block_len;		/* 0 in variable block mode */
	bool buffered;
	u8 speed;
	bool compression;
	bool flush_past_warning;
	bool append_only;
	u16 warning_mb;		/* programmable early warning, or 0 */
	bool max_capacity;
	bool no_sync_accelerator;
	bool div_write;
	bool div_read;
	u8 div_method;
	/* The layout that FORMAT MEDIUM is to make; none if @nr_partitions is 0. */
	u32 nr_partitions;
	u64 partitions[TS_MAX_PARTITIONS];
};

/* The exception to append-only mode that ALLOW OVERWRITE has made. */
struct ts_overwrite {
	enum { TS_OVERWRITE_NONE, TS_OVERWRITE_POSITION, TS_OVERWRITE_FORMAT } what;
	u64 block;
};

/* Commands come from one host. The other is there to get in its way. */
enum ts_initiator { TS_THIS_HOST, TS_OTHER_HOST, TS_INITIATORS };

/* Persistent reservations, which only a loss of power clears. */
struct ts_persistent {
	u32 generation;
	u64 key[TS_INITIATORS];		/* 0 if that host is not registered */
	u8 type;			/* 0 if there is no reservation */
	enum ts_initiator holder;
};

enum ts_action {
	TS_FAULT_NONE,
	TS_FAULT_SENSE,
	TS_FAULT_STATUS,
	TS_FAULT_HOST_BYTE,
	TS_FAULT_LINK_DOWN,
	TS_FAULT_LINK_UP,
	TS_FAULT_HOLD,
	TS_FAULT_RESET,
	TS_FAULT_ATTENTION,
	TS_FAULT_DEFERRED,
	TS_FAULT_PATCH,
	TS_FAULT_SHORT,
	TS_FAULT_BAD_BLOCK,
	TS_FAULT_FAIL_ABORT,
	TS_FAULT_RESERVED,
};

struct ts_fault {
	enum ts_action action;
	u64 value;		/* its sense, status, time, offset, length, block or reset */
	s32 opcode;		/* -1 for any; so are the next three */
	s32 cdb_index;
	s32 alp;
	s64 info;
	u8 cdb_value;
	bool after;		/* the command runs first */
	bool answer;		/* and a reset does not lose its status */
	bool has_fired;
	bool firing;		/* it applies to the running command */
	u32 skip;		/* matching commands still to let pass */
	u32 count;		/* times still to fire; U32_MAX is for ever */
	u32 patch_len;
	u8 patch[TS_PATCH_SIZE];
	char text[96];
};

struct ts_faults {
	u32 nr;
	unsigned int epoch;	/* changes to release a held command */
	bool holding;
	bool link_down;		/* the host reads it without the lock */
	u64 fired;
	u64 cleared_unfired;
	struct ts_fault list[TS_MAX_FAULTS];
};

/* Memory that only some commands need, allocated when they need it. */
struct ts_scratch {
	u8 *bytes;
	size_t size;
};

enum ts_scratch_use {
	TS_SCRATCH_RECORD,
	TS_SCRATCH_PACKED,
	TS_SCRATCH_LZ4,
	TS_SCRATCH_WINDOW,
	TS_SCRATCH_USES
};

/* A drive, apart from how commands reach it. */
struct ts_drive {
	const struct ts_model *model;
	const struct ts_command_set *commands;	/* NULL for a tape drive */
	char serial[TS_SERIAL_LEN + 1];
	bool hide_signature;
	bool strict;		/* answers only what its manual documents */

	bool aborting;		/* the running command is to stop */
	wait_queue_head_t wait;	/* where a command waits, without @lock */

	struct mutex lock;	/* guards all that follows, and the cartridge */
	struct ts_medium medium;	/* medium.cart may be there but ejected */
	const void *library;		/* that holds this drive, or NULL */
	bool loaded;
	bool prevent_removal;
	bool reserved;
	bool reserved_by_other;
	struct ts_persistent persistent;
	struct ts_overwrite overwrite;
	struct delayed_work write_delay;
	unsigned long last_write;	/* in jiffies */
	enum ts_sense deferred;
	bool loss_untold;		/* the file failed a flush, and nobody knows yet */
	u32 nr_attentions;
	enum ts_sense attentions[TS_MAX_ATTENTIONS];
	struct ts_mode mode;
	struct ts_cipher cipher;
	struct ts_timing timing;
	struct ts_faults faults;
	struct ts_stats stats;
	struct ts_log log;
	struct ts_scratch scratch[TS_SCRATCH_USES];
	u8 buf[TS_REPLY_SIZE] __aligned(8);	/* a reply or a parameter list */
};

static inline bool ts_has(const struct ts_drive *drive, u32 features)
{
	return (drive->model->features & features) == features;
}

static inline bool ts_ready(const struct ts_drive *drive)
{
	return drive->loaded && !drive->medium.cart->broken;
}

static inline enum ts_sense ts_check_ready(const struct ts_drive *drive)
{
	if (!drive->loaded)
		return TS_NO_MEDIUM;
	return drive->medium.cart->broken ? TS_MEDIUM_CORRUPT : TS_GOOD;
}

/* Is this a T10000 that refuses whatever its manual does not list? */
static inline bool ts_strict_t10000(const struct ts_drive *drive)
{
	return drive->strict && ts_has(drive, TS_HAS_T10000_RULES);
}

static inline bool ts_aborting(const struct ts_drive *drive)
{
	return READ_ONCE(drive->aborting);
}

/* The kind of cartridge that the drive was made for. */
static inline const struct ts_media *ts_own_media(const struct ts_drive *drive)
{
	return ts_media_get(drive->model->media);
}

/* That of the loaded cartridge, or else the drive's own. */
static inline const struct ts_media *ts_current_media(const struct ts_drive *drive)
{
	return ts_ready(drive) ? drive->medium.cart->img.media : ts_own_media(drive);
}

/* The longest block on the wire, in this @mode. */
static inline u32 ts_max_block(const struct ts_drive *drive, const struct ts_mode *mode)
{
	return ts_own_media(drive)->max_record + (mode->div_method ? TS_DIV_LEN : 0);
}

/* drive.c */
extern const struct ts_mode ts_default_mode;

void ts_drive_set_mode(struct ts_drive *drive, const struct ts_mode *mode);
void ts_drive_init(struct ts_drive *drive);
void ts_drive_start(struct ts_drive *drive);
int ts_drive_stop(struct ts_drive *drive, char *why);
void ts_drive_attention(struct ts_drive *drive, enum ts_sense sense);
void ts_drive_reset(struct ts_drive *drive, enum ts_reset kind);
void ts_drive_load(struct ts_drive *drive);
enum ts_sense ts_drive_eject(struct ts_drive *drive);
int ts_drive_insert(struct ts_drive *drive, struct ts_cart *cart, char *why);
int ts_drive_remove(struct ts_drive *drive, bool force, char *why);
void ts_drive_wait(struct ts_drive *drive, ktime_t until, const unsigned int *epoch);

/* buffer.c */
void ts_buffer_init(struct ts_drive *drive);
void ts_buffer_stop(struct ts_drive *drive);
void ts_buffer_filled(struct ts_drive *drive);
enum ts_sense ts_buffer_flush(struct ts_drive *drive);
void ts_buffer_flush_unasked(struct ts_drive *drive);
u8 *ts_scratch_get(struct ts_drive *drive, enum ts_scratch_use use, size_t size);

/* timing.c */
u32 ts_timing_place(struct ts_drive *drive);
void ts_timing_seek(struct ts_drive *drive, u32 from);
void ts_timing_link(struct ts_drive *drive, u32 from_seg);
void ts_timing_stream(struct ts_drive *drive, u64 bytes);
void ts_timing_transfer(struct ts_drive *drive, u64 host_bytes, u64 tape_bytes, ktime_t now);
void ts_timing_flush(struct ts_drive *drive);
void ts_timing_thread(struct ts_drive *drive);
void ts_timing_stop(struct ts_drive *drive);
bool ts_timing_busy(const struct ts_drive *drive);
u16 ts_timing_progress(const struct ts_drive *drive);

#endif
