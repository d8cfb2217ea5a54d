/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPESIM_H
#define TAPESIM_H

#include <linux/bits.h>
#include <linux/dma-direction.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/sched.h>
#include <linux/unaligned.h>
#include <linux/wait.h>

#include "medium.h"

#define TS_CDB_SIZE		16
#define TS_SENSE_SIZE		26	/* [D p.190] */
#define TS_REPLY_SIZE		8192
#define TS_SERIAL_LEN		12	/* [D p.54] */
#define TS_DIV_LEN		4
#define TS_MAX_PARTITIONS	10
#define TS_MAX_ATTENTIONS	8
#define TS_MAX_FAULTS		16
#define TS_PATCH_SIZE		64
#define TS_MODE_PAGE_SIZE	32

/* What a model has. An opcode or a page names what it needs. */
#define TS_HAS_ALP		BIT(0)
#define TS_HAS_ALP_ERASE	BIT(1)	/* long erase of an ALP tape */
#define TS_HAS_SSA		BIT(2)
#define TS_HAS_DIV		BIT(3)
#define TS_HAS_SECTIONS		BIT(4)
#define TS_HAS_UCI		BIT(5)	/* unique cartridge identity */
#define TS_HAS_STK_FIELDS	BIT(6)	/* vendor bytes of INQUIRY and sense */

/* A recording format, as REPORT DENSITY SUPPORT describes it. */
struct ts_density {
	u32 media;
	u8 code;
	u16 wraps;
	u32 rate;		/* native, in bytes a microsecond (MB/s) */
	const char *organisation;
	const char *name;
	const char *description;
};

struct ts_model {
	const char *name;
	const char *vendor;
	const char *product;
	u32 features;
	u32 media;		/* its own format */
	u32 reads;		/* BIT(media) */
	u32 writes;
	u32 min_rate;		/* the floor of rate matching in MB/s, or 0 */
	u64 buffer_size;
};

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
	TS_FAULT_BUSY,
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
	u64 value;		/* its sense, time, offset, length, block or reset */
	s32 opcode;		/* -1 for any; so are the next three */
	s32 cdb_index;
	s32 alp;
	s64 info;
	u8 cdb_value;
	bool after;		/* the command runs first */
	bool answer;		/* and a reset does not lose its status */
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
	u64 fired;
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

struct ts_cmd {
	struct ts_drive *drive;
	u8 cdb[TS_CDB_SIZE];	/* padded with zeros, as Fibre Channel does */
	u8 cdb_len;
	enum dma_data_direction dir;
	struct iov_iter data;

	/* The outcome. */
	u32 transferred;
	u8 status;
	bool lost;		/* aborted or reset: there is no status */
	u8 sense[TS_SENSE_SIZE];

	/* What handlers add to their sense code. */
	bool immediate;
	bool is_deferred;
	bool info_valid;
	u32 info;
	u8 field[3];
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

static inline bool ts_alp_bit(const struct ts_cmd *cmd, u32 cdb_len)
{
	return cmd->cdb[cdb_len - 1] & T10K_CONTROL_ALP;
}

static inline u32 ts_max_block(const struct ts_drive *drive)
{
	return TS_MAX_RECORD + (drive->mode.div_method ? TS_DIV_LEN : 0);
}

/* models.c */
const struct ts_model *ts_model_get(u32 index);
const struct ts_model *ts_model_find(const char *name);
const struct ts_density *ts_density_of(u32 media);
const struct ts_density *ts_current_density(const struct ts_drive *drive);

/* drive.c */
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

/* command.c */
void ts_execute(struct ts_cmd *cmd);

/* opcodes.c */
#define TS_OP_ANY_TIME		BIT(0)	/* runs despite attentions and conflicts */
#define TS_OP_SHARED		BIT(1)	/* runs despite a reservation */
#define TS_OP_MEDIUM		BIT(2)	/* needs a loaded cartridge */
#define TS_OP_FLUSH		BIT(3)	/* empties the buffer first */
#define TS_OP_SERVICE		BIT(4)	/* has a service action */
#define TS_OP_ALP		BIT(5)	/* has a variant with the ALP bit */
#define TS_OP_SEEK		BIT(6)	/* moves at locate speed */

struct ts_op {
	u8 usage[TS_CDB_SIZE];	/* the opcode, then the bits that may be set */
	u8 len;
	u8 service;
	u16 flags;
	u32 needs;
	u32 timeout;		/* seconds; 0 if it can take a pass of the tape */
	enum ts_sense (*handler)(struct ts_cmd *cmd);
};

enum ts_sense ts_op_find(struct ts_cmd *cmd, const struct ts_op **op);
enum ts_sense ts_op_check(struct ts_cmd *cmd, const struct ts_op *op);

/* reply.c */
enum ts_sense ts_bad_cdb(struct ts_cmd *cmd, u16 byte);
enum ts_sense ts_bad_cdb_bits(struct ts_cmd *cmd, u16 byte, u8 bits);
enum ts_sense ts_bad_parameter(struct ts_cmd *cmd, u16 byte);
enum ts_sense ts_with_info(struct ts_cmd *cmd, enum ts_sense sense, u32 info);
void ts_build_sense(const struct ts_cmd *cmd, enum ts_sense sense, u8 *buf);
bool ts_can_transfer(const struct ts_cmd *cmd, enum dma_data_direction dir, u64 len);
u8 *ts_reply_buffer(struct ts_cmd *cmd);
enum ts_sense ts_reply(struct ts_cmd *cmd, u32 len, u32 allocation);
enum ts_sense ts_fetch(struct ts_cmd *cmd, u32 len);
void ts_put_text(u8 *field, const char *text, size_t width);

/* inquiry.c */
enum ts_sense ts_inquiry(struct ts_cmd *cmd);
enum ts_sense ts_report_luns(struct ts_cmd *cmd);
enum ts_sense ts_read_block_limits(struct ts_cmd *cmd);
enum ts_sense ts_report_density(struct ts_cmd *cmd);

/* unit.c */
enum ts_sense ts_take_pending(struct ts_cmd *cmd);
enum ts_sense ts_check_ready(const struct ts_drive *drive);
enum ts_sense ts_test_unit_ready(struct ts_cmd *cmd);
enum ts_sense ts_request_sense(struct ts_cmd *cmd);
enum ts_sense ts_reserve(struct ts_cmd *cmd);
enum ts_sense ts_release(struct ts_cmd *cmd);
enum ts_sense ts_prevent_allow(struct ts_cmd *cmd);
enum ts_sense ts_load_unload(struct ts_cmd *cmd);
enum ts_sense ts_send_diagnostic(struct ts_cmd *cmd);

/* rw.c */
enum ts_sense ts_read_stored(struct ts_drive *drive, u64 offset, u8 *buf, u32 len);
bool ts_record_intact(const struct ts_drive *drive, const u8 *data, u32 len);
void ts_pass_record(struct ts_drive *drive, u32 len);
enum ts_sense ts_read(struct ts_cmd *cmd);
enum ts_sense ts_write(struct ts_cmd *cmd);
enum ts_sense ts_write_filemarks(struct ts_cmd *cmd);
enum ts_sense ts_erase(struct ts_cmd *cmd);

/* motion.c */
enum ts_sense ts_rewind(struct ts_cmd *cmd);
enum ts_sense ts_space(struct ts_cmd *cmd);
enum ts_sense ts_locate_10(struct ts_cmd *cmd);
enum ts_sense ts_locate_16(struct ts_cmd *cmd);
enum ts_sense ts_read_position(struct ts_cmd *cmd);
enum ts_sense ts_read_position_long(struct ts_cmd *cmd);

/* search.c */
enum ts_sense ts_search(struct ts_cmd *cmd);

/* mode.c */
void ts_mode_defaults(struct ts_mode *mode);
enum ts_sense ts_mode_sense(struct ts_cmd *cmd);
enum ts_sense ts_mode_select(struct ts_cmd *cmd);

/* partition.c */
u32 ts_partition_page(const struct ts_drive *drive, const struct ts_mode *mode,
		      u8 *page);
u32 ts_partition_changeable(const struct ts_drive *drive, u8 *page);
enum ts_sense ts_partition_select(struct ts_cmd *cmd, u32 at, struct ts_mode *mode);
enum ts_sense ts_format_medium(struct ts_cmd *cmd);

/* alp_page.c */
u32 ts_alp_page(const struct ts_drive *drive, bool changeable, u8 *page);
enum ts_sense ts_alp_page_select(struct ts_cmd *cmd, u32 at);

/* log.c */
void ts_log_outcome(struct ts_drive *drive, enum ts_sense sense);
void ts_capacity(struct ts_drive *drive, u32 partition, u64 *size, u64 *left);
enum ts_sense ts_log_sense(struct ts_cmd *cmd);
enum ts_sense ts_log_select(struct ts_cmd *cmd);

/* mam.c */
u32 ts_partition_count(const struct ts_medium *m);
void ts_volume_serial(const struct ts_medium *m, char *serial, size_t size);
enum ts_sense ts_read_attribute(struct ts_cmd *cmd);
enum ts_sense ts_write_attribute(struct ts_cmd *cmd);

/* timing.c */
u32 ts_timing_place(struct ts_drive *drive);
void ts_timing_seek(struct ts_drive *drive, u32 from);
void ts_timing_link(struct ts_drive *drive, u32 from_seg);
void ts_timing_stream(struct ts_drive *drive, u64 bytes);
void ts_timing_transfer(struct ts_drive *drive, u64 bytes, ktime_t now);
void ts_timing_thread(struct ts_drive *drive);
void ts_timing_stop(struct ts_drive *drive);
bool ts_timing_busy(const struct ts_drive *drive);

/* fault.c */
void ts_fault_arm(struct ts_cmd *cmd);
enum ts_sense ts_fault_apply(struct ts_cmd *cmd, bool after, enum ts_sense sense,
			     const struct iov_iter *data);
bool ts_fault_bad_block(struct ts_drive *drive, u8 opcode);
bool ts_fault_refuses(struct ts_drive *drive, int level);

/* inject.c */
extern const char *const ts_reset_names[TS_RESET_POWER + 1];
int ts_inject(struct ts_drive *drive, char *line, char *why);

#endif
