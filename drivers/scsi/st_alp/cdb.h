/* SPDX-License-Identifier: GPL-2.0 */
/* The commands that st_alp sends, and their replies, as bytes. */
#ifndef _ST_ALP_CDB_H
#define _ST_ALP_CDB_H

#include <linux/mtio_alp.h>
#include <linux/types.h>

#define ST_ALP_OP_REWIND		0x01
#define ST_ALP_OP_ALLOW_OVERWRITE	0x82
#define ST_ALP_OP_LOCATE_16		0x92

#define ST_ALP_LONG_POSITION_LEN	32
#define ST_ALP_OPCODE_REPLY_LEN		64

struct st_alp_cdb {
	u8 bytes[16];
	u8 len;
};

/* The FORMAT field of FORMAT MEDIUM */
enum st_alp_format {
	ST_ALP_FORMAT_DEFAULT			= 0,
	ST_ALP_FORMAT_PARTITION			= 1,
	ST_ALP_FORMAT_DEFAULT_THEN_PARTITION	= 2,
};

/* What REPORT SUPPORTED OPERATION CODES says of one command */
struct st_alp_opcode {
	bool supported;
	u32 seconds;		/* the recommended time-out, or 0 */
};

struct st_alp_cdb st_alp_cdb_ready(void);
struct st_alp_cdb st_alp_cdb_rewind(void);
struct st_alp_cdb st_alp_cdb_filemarks(u32 count);
struct st_alp_cdb st_alp_cdb_space_to_end(void);
struct st_alp_cdb st_alp_cdb_locate_alp(u16 alp);
struct st_alp_cdb st_alp_cdb_locate_partition(u8 partition);
struct st_alp_cdb st_alp_cdb_locate_block(u64 block);
struct st_alp_cdb st_alp_cdb_locate_in(u8 partition, u64 block);
struct st_alp_cdb st_alp_cdb_allow_overwrite(u8 partition, u64 block);
struct st_alp_cdb st_alp_cdb_allow_format(void);
struct st_alp_cdb st_alp_cdb_format(enum st_alp_format format);
struct st_alp_cdb st_alp_cdb_position(bool with_alp);
struct st_alp_cdb st_alp_cdb_long_position(void);
struct st_alp_cdb st_alp_cdb_new_volume(void);
struct st_alp_cdb st_alp_cdb_search(const struct mt_ssa_search *search);
struct st_alp_cdb st_alp_cdb_opcode(u8 opcode);
struct st_alp_cdb st_alp_cdb_mode_sense(u8 page, u8 subpage, bool descriptor, u16 len);
struct st_alp_cdb st_alp_cdb_mode_select(u16 len);
struct st_alp_cdb st_alp_cdb_log_sense(u8 page, u16 len);
struct st_alp_cdb st_alp_cdb_read_attribute(u16 first_attribute, u32 len);
struct st_alp_cdb st_alp_cdb_block_limits(void);
struct st_alp_cdb st_alp_cdb_encryption_status(u32 len);

int st_alp_parse_position(const u8 *reply, size_t len, bool with_alp,
			  struct mt_alp_position *pos);
int st_alp_parse_long_position(const u8 *reply, size_t len, struct mt_alp_position *pos);
int st_alp_parse_opcode(const u8 *reply, size_t len, struct st_alp_opcode *opcode);

#endif /* _ST_ALP_CDB_H */
