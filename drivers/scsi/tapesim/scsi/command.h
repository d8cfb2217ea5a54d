/* SPDX-License-Identifier: GPL-2.0 */
/* A SCSI command, and the handlers that run it. */
#ifndef TAPESIM_COMMAND_H
#define TAPESIM_COMMAND_H

#include <linux/dma-direction.h>
#include <linux/unaligned.h>

#include "../drive/drive.h"
#include "proto.h"

#define TS_CDB_SIZE		16
#define TS_SENSE_SIZE		26	/* [D p.190] */

struct ts_cmd {
	struct ts_drive *drive;
	u8 cdb[TS_CDB_SIZE];	/* padded with zeros, as Fibre Channel does */
	u8 cdb_len;
	enum dma_data_direction dir;
	struct iov_iter data;
	bool atomic;		/* it may not sleep */

	/* The outcome. */
	u32 transferred;
	u8 status;
	u8 host_byte;		/* if set, the adapter reports this and no status */
	bool lost;		/* aborted or reset: there is no status */
	u8 sense[TS_SENSE_SIZE];

	/* What handlers add to their sense code. */
	bool immediate;
	enum ts_sense activity;	/* what an immediate command is busy with */
	bool is_deferred;
	bool info_valid;
	u32 info;
	u8 field[3];
};

static inline bool ts_alp_bit(const struct ts_cmd *cmd, u32 cdb_len)
{
	return cmd->cdb[cdb_len - 1] & T10K_CONTROL_ALP;
}

/* command.c */
void ts_execute(struct ts_cmd *cmd);
bool ts_execute_atomic(struct ts_cmd *cmd);

/* opcodes.c */
#define TS_OP_ANY_TIME		BIT(0)	/* runs despite attentions and conflicts */
#define TS_OP_SHARED		BIT(1)	/* runs despite a reservation */
#define TS_OP_MEDIUM		BIT(2)	/* needs a loaded cartridge */
#define TS_OP_FLUSH		BIT(3)	/* empties the buffer first */
#define TS_OP_SERVICE		BIT(4)	/* has a service action */
#define TS_OP_ALP		BIT(5)	/* has a variant with the ALP bit */
#define TS_OP_SEEK		BIT(6)	/* moves at locate speed */
#define TS_OP_PERSISTENT_SHARED	BIT(7)	/* runs despite a persistent reservation */

struct ts_op {
	u8 usage[TS_CDB_SIZE];	/* the opcode, then the bits that may be set */
	u8 len;
	u8 service;
	u16 flags;
	u8 unlisted;		/* bits of byte 1 that a strict T10000 refuses */
	u32 needs;
	u32 timeout;		/* seconds; 0 if it can take a pass of the tape */
	enum ts_sense (*handler)(struct ts_cmd *cmd);
};

/* The commands of a logical unit that is not a tape drive. */
struct ts_command_set {
	const struct ts_op *ops;
	u32 count;
};

enum ts_sense ts_report_opcodes(struct ts_cmd *cmd);
enum ts_sense ts_op_find(struct ts_cmd *cmd, const struct ts_op **op);
enum ts_sense ts_op_check(struct ts_cmd *cmd, const struct ts_op *op);

/* reply.c */
enum ts_sense ts_bad_cdb(struct ts_cmd *cmd, u16 byte);
enum ts_sense ts_bad_cdb_bits(struct ts_cmd *cmd, u16 byte, u8 bits);
enum ts_sense ts_bad_parameter(struct ts_cmd *cmd, u16 byte);
enum ts_sense ts_with_info(struct ts_cmd *cmd, enum ts_sense sense, u32 info);
enum ts_sense ts_conflict(struct ts_cmd *cmd);
enum ts_sense ts_end_immediate(struct ts_cmd *cmd, enum ts_sense sense);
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

/* ready.c */
enum ts_sense ts_take_pending(struct ts_cmd *cmd);
enum ts_sense ts_test_unit_ready(struct ts_cmd *cmd);
enum ts_sense ts_request_sense(struct ts_cmd *cmd);
enum ts_sense ts_prevent_allow(struct ts_cmd *cmd);
enum ts_sense ts_load_unload(struct ts_cmd *cmd);
enum ts_sense ts_send_diagnostic(struct ts_cmd *cmd);

/* reserve.c */
bool ts_reserved_against(const struct ts_drive *drive, u16 op_flags);
int ts_reserve_for_other(struct ts_drive *drive, u64 key);
void ts_release_other(struct ts_drive *drive);
enum ts_sense ts_reserve(struct ts_cmd *cmd);
enum ts_sense ts_release(struct ts_cmd *cmd);
enum ts_sense ts_persistent_in(struct ts_cmd *cmd);
enum ts_sense ts_persistent_out(struct ts_cmd *cmd);

/* div.c */
bool ts_div_supported(const struct ts_drive *drive, u8 method);
void ts_div_crc(u8 method, const u8 *data, u32 len, u8 *crc);

/* payload.c */
enum ts_sense ts_read_stored(struct ts_drive *drive, u64 offset, u8 *buf, u32 len);
enum ts_sense ts_read_seal(struct ts_drive *drive, const struct ts_record *rec,
			   struct ts_disk_seal *seal);
bool ts_record_is_bare(const struct ts_record *rec);
enum ts_sense ts_load_record(struct ts_drive *drive, const struct ts_record *rec, u8 **data);
enum ts_sense ts_send_record(struct ts_cmd *cmd, const struct ts_record *rec, u32 len);
enum ts_sense ts_next_record(struct ts_drive *drive, struct ts_record *rec);
void ts_pass_object(struct ts_drive *drive, const struct ts_record *rec);
enum ts_sense ts_write_record(struct ts_cmd *cmd, u32 wire_len);
enum ts_sense ts_write_filemark(struct ts_drive *drive);

/* read_write.c */

/* What a READ, WRITE or VERIFY asks for, with lengths as they are on the wire. */
struct ts_transfer {
	bool fixed;
	u32 blocks;
	u32 len;
};

/* The information field counts blocks in fixed mode, and bytes otherwise. */
static inline u32 ts_residue(const struct ts_transfer *t, u32 done)
{
	return (t->blocks - done) * (t->fixed ? 1 : t->len);
}

static inline u32 ts_wire_length(const struct ts_drive *drive, const struct ts_record *rec)
{
	return rec->len + (drive->mode.div_read ? TS_DIV_LEN : 0);
}

enum ts_sense ts_parse_transfer(struct ts_cmd *cmd, u32 count, struct ts_transfer *t);
bool ts_read_may_be_atomic(const struct ts_cmd *cmd);
enum ts_sense ts_read(struct ts_cmd *cmd);
enum ts_sense ts_write(struct ts_cmd *cmd);
enum ts_sense ts_write_filemarks(struct ts_cmd *cmd);

/* verify.c */
enum ts_sense ts_verify_6(struct ts_cmd *cmd);
enum ts_sense ts_verify_16(struct ts_cmd *cmd);

/* append_only.c */
enum ts_sense ts_check_write(struct ts_drive *drive);
enum ts_sense ts_check_format(struct ts_drive *drive);
enum ts_sense ts_allow_overwrite(struct ts_cmd *cmd);

/* erase.c */
enum ts_sense ts_erase(struct ts_cmd *cmd);
enum ts_sense ts_format_medium(struct ts_cmd *cmd);
enum ts_sense ts_set_capacity(struct ts_cmd *cmd);

/* locate.c */
enum ts_sense ts_rewind(struct ts_cmd *cmd);
enum ts_sense ts_space_6(struct ts_cmd *cmd);
enum ts_sense ts_space_16(struct ts_cmd *cmd);
enum ts_sense ts_locate_10(struct ts_cmd *cmd);
enum ts_sense ts_locate_16(struct ts_cmd *cmd);

/* read_position.c */
enum ts_sense ts_read_position(struct ts_cmd *cmd);
enum ts_sense ts_read_position_long(struct ts_cmd *cmd);
enum ts_sense ts_read_position_extended(struct ts_cmd *cmd);

/* security.c */
enum ts_sense ts_security_in(struct ts_cmd *cmd);
enum ts_sense ts_security_out(struct ts_cmd *cmd);

/* search.c */
enum ts_sense ts_search(struct ts_cmd *cmd);

/* mode.c */
enum ts_sense ts_mode_sense(struct ts_cmd *cmd);
enum ts_sense ts_mode_select(struct ts_cmd *cmd);

/* partition.c */
u32 ts_layout(const struct ts_drive *drive, const struct ts_mode *mode, u64 *sizes);
u32 ts_partition_page(const struct ts_drive *drive, const struct ts_mode *mode,
		      u8 *page);
u32 ts_partition_changeable(const struct ts_drive *drive, u8 *page);
enum ts_sense ts_partition_select(struct ts_cmd *cmd, u32 at, struct ts_mode *mode);

/* alp_page.c */
u32 ts_alp_page(const struct ts_drive *drive, bool changeable, u8 *page);
enum ts_sense ts_alp_page_select(struct ts_cmd *cmd, u32 at);

/* log.c */
void ts_log_outcome(struct ts_drive *drive, enum ts_sense sense);
enum ts_sense ts_log_sense(struct ts_cmd *cmd);
enum ts_sense ts_log_select(struct ts_cmd *cmd);

/* volume.c */
#define TS_VOLUME_SERIAL_LEN	32

/* In bytes. All are 0 for a partition that the tape does not have. */
struct ts_space {
	u64 size;
	u64 used;
	u64 left;
};

u32 ts_partition_count(const struct ts_medium *m);
u32 ts_current_partition(const struct ts_medium *m);
struct ts_space ts_partition_space(const struct ts_drive *drive, u32 partition);
void ts_put_volume_serial(const struct ts_drive *drive, u8 *field);
bool ts_is_worm(const struct ts_drive *drive);
bool ts_past_programmed_warning(struct ts_drive *drive);

/* mam.c */
void ts_mam_drop_partitions(struct ts_medium *m);
enum ts_sense ts_read_attribute(struct ts_cmd *cmd);
enum ts_sense ts_write_attribute(struct ts_cmd *cmd);

/* fault.c */
void ts_fault_arm(struct ts_cmd *cmd);
enum ts_sense ts_fault_apply(struct ts_cmd *cmd, bool after, enum ts_sense sense,
			     const struct iov_iter *data);
bool ts_fault_bad_block(struct ts_drive *drive, u8 opcode);
u64 ts_faults_unfired(const struct ts_faults *faults);
bool ts_fault_refuses(struct ts_drive *drive, int level);

#endif
