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

	/* The outcome. */
	u32 transferred;
	u8 status;
	u8 host_byte;		/* if set, the adapter reports this and no status */
	bool lost;		/* aborted or reset: there is no status */
	u8 sense[TS_SENSE_SIZE];

	/* What handlers add to their sense code. */
	bool immediate;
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

/* ready.c */
enum ts_sense ts_take_pending(struct ts_cmd *cmd);
enum ts_sense ts_check_ready(const struct ts_drive *drive);
enum ts_sense ts_test_unit_ready(struct ts_cmd *cmd);
enum ts_sense ts_request_sense(struct ts_cmd *cmd);
enum ts_sense ts_reserve(struct ts_cmd *cmd);
enum ts_sense ts_release(struct ts_cmd *cmd);
enum ts_sense ts_prevent_allow(struct ts_cmd *cmd);
enum ts_sense ts_load_unload(struct ts_cmd *cmd);
enum ts_sense ts_send_diagnostic(struct ts_cmd *cmd);

/* read_write.c */
enum ts_sense ts_read_stored(struct ts_drive *drive, u64 offset, u8 *buf, u32 len);
bool ts_record_intact(const struct ts_drive *drive, const u8 *data, u32 len);
void ts_pass_record(struct ts_drive *drive, u32 len);
enum ts_sense ts_read(struct ts_cmd *cmd);
enum ts_sense ts_write(struct ts_cmd *cmd);
enum ts_sense ts_write_filemarks(struct ts_cmd *cmd);
enum ts_sense ts_erase(struct ts_cmd *cmd);

/* locate.c */
enum ts_sense ts_rewind(struct ts_cmd *cmd);
enum ts_sense ts_space(struct ts_cmd *cmd);
enum ts_sense ts_locate_10(struct ts_cmd *cmd);
enum ts_sense ts_locate_16(struct ts_cmd *cmd);
enum ts_sense ts_read_position(struct ts_cmd *cmd);
enum ts_sense ts_read_position_long(struct ts_cmd *cmd);

/* search.c */
enum ts_sense ts_search(struct ts_cmd *cmd);

/* mode.c */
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

/* fault.c */
void ts_fault_arm(struct ts_cmd *cmd);
enum ts_sense ts_fault_apply(struct ts_cmd *cmd, bool after, enum ts_sense sense,
			     const struct iov_iter *data);
bool ts_fault_bad_block(struct ts_drive *drive, u8 opcode);
u64 ts_faults_unfired(const struct ts_faults *faults);
bool ts_fault_refuses(struct ts_drive *drive, int level);

#endif
