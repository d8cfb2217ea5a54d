/* SPDX-License-Identifier: GPL-2.0 */
/* A drive's state, apart from how commands reach it. */
#ifndef TAPESIM_DRIVE_H
#define TAPESIM_DRIVE_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/sched.h>
#include <linux/wait.h>

#include "../medium/medium.h"

#define TS_REPLY_SIZE		8192
#define TS_SERIAL_LEN		12	/* [D p.54] */
#define TS_DIV_LEN		4
#define TS_MAX_PARTITIONS	10
#define TS_MAX_ATTENTIONS	8
#define TS_MAX_FAULTS		16
#define TS_PATCH_SIZE		64
#define TS_MODE_PAGE_SIZE	32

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
	ktime_t ready;		/* when the mechanism will have caught up */
	unsigned int epoch;	/* changes to release a waiting command */
	ktime_t last_transfer;
	u32 from_seg;		/* where the running seek began */
	u32 from_index;
	u64 level;		/* the bytes that keep the tape streaming */
	bool streaming;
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
	bool compression;
	bool div_write;
	bool div_read;
	u8 div_method;
	/* The layout that FORMAT MEDIUM is to make; none if @nr_partitions is 0. */
	u32 nr_partitions;
	u64 partitions[TS_MAX_PARTITIONS];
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

/* Memory that only some commands need, allocated when first used. */
struct ts_scratch {
	u8 *record;
	u8 *packed;
	void *lz4;
};

/* A drive, apart from how commands reach it. */
struct ts_drive {
	const struct ts_model *model;
	char serial[TS_SERIAL_LEN + 1];
	bool hide_signature;
	bool strict;		/* answers only what its manual documents */

	bool aborting;		/* the running command is to stop */
	wait_queue_head_t wait;	/* where a command waits, without @lock */

	struct mutex lock;	/* guards all that follows, and the cartridge */
	struct ts_medium medium;	/* medium.cart may be there but ejected */
	bool loaded;
	bool prevent_removal;
	bool reserved;
	bool reserved_by_other;
	enum ts_sense deferred;
	u32 nr_attentions;
	enum ts_sense attentions[TS_MAX_ATTENTIONS];
	struct ts_mode mode;
	struct ts_timing timing;
	struct ts_faults faults;
	struct ts_stats stats;
	struct ts_log log;
	struct ts_scratch scratch;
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

static inline bool ts_aborting(const struct ts_drive *drive)
{
	return READ_ONCE(drive->aborting);
}

static inline u32 ts_max_block(const struct ts_drive *drive)
{
	return TS_MAX_RECORD + (drive->mode.div_method ? TS_DIV_LEN : 0);
}

/* That of the loaded cartridge, or else the drive's own. */
static inline const struct ts_media *ts_current_media(const struct ts_drive *drive)
{
	if (!ts_ready(drive))
		return ts_media_get(drive->model->media);
	return ts_media_get(le32_to_cpu(drive->medium.cart->img.label.media));
}

/* drive.c */
extern const struct ts_mode ts_default_mode;

void ts_mode_defaults(struct ts_mode *mode);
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
u8 *ts_drive_record_buffer(struct ts_drive *drive);

/* timing.c */
u32 ts_timing_place(struct ts_drive *drive);
void ts_timing_seek(struct ts_drive *drive, u32 from);
void ts_timing_link(struct ts_drive *drive, u32 from_seg);
void ts_timing_stream(struct ts_drive *drive, u64 bytes);
void ts_timing_transfer(struct ts_drive *drive, u64 bytes, ktime_t now);
void ts_timing_thread(struct ts_drive *drive);
void ts_timing_stop(struct ts_drive *drive);
bool ts_timing_busy(const struct ts_drive *drive);

#endif
