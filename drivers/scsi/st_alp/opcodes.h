/* SPDX-License-Identifier: GPL-2.0 */
/* What a command does to the tape, judged by its CDB. For those that others send too. */
#ifndef _ST_ALP_OPCODES_H
#define _ST_ALP_OPCODES_H

#include <linux/unaligned.h>
#include <scsi/scsi_proto.h>
#include <scsi/t10000.h>

#include "cdb.h"

#define SET_CAPACITY		0x0b
#define WRITE_FILEMARKS_16	0x80
#define ERASE_16		0x93
#define VERIFY_6		0x13
#define SPACE_16		0x91

#define WRITE_FIXED		0x01
#define FILEMARKS_IMMED		0x01
#define LOAD_LOAD		0x01
#define LOCATE_CP		0x02
#define SPACE_CODE		0x0f
#define SPACE_FILEMARKS		1
#define SPACE_EOD		3

static inline u8 space_code(const u8 *cdb)
{
	return cdb[1] & SPACE_CODE;
}

static inline bool is_locate(u8 opcode)
{
	return opcode == T10K_OP_LOCATE || opcode == ST_ALP_OP_LOCATE_16;
}

static inline bool is_space(u8 opcode)
{
	return opcode == SPACE || opcode == SPACE_16;
}

static inline bool is_read(u8 opcode)
{
	return opcode == READ_6 || opcode == READ_16 || opcode == VERIFY_6 || opcode == VERIFY_16 ||
	       opcode == READ_REVERSE;
}

/* A write does not count: it ends at the end of data, where more may follow. */
static inline bool moves_tape(u8 opcode)
{
	return is_locate(opcode) || is_space(opcode) || is_read(opcode) ||
	       opcode == ST_ALP_OP_REWIND || opcode == ERASE || opcode == START_STOP ||
	       opcode == T10K_OP_FORMAT_MEDIUM || opcode == T10K_OP_SEARCH;
}

/* It runs with a unit attention pending, and leaves that for the next command. */
static inline bool leaves_attentions(u8 opcode)
{
	return opcode == INQUIRY || opcode == REPORT_LUNS;
}

static inline bool locates_alp(const u8 *cdb)
{
	return cdb[0] == T10K_OP_LOCATE && cdb[9] & T10K_CONTROL_ALP;
}

static inline bool changes_partition(const u8 *cdb)
{
	/* These two name the partition and the block at which they begin. */
	if (cdb[0] == READ_16 || cdb[0] == VERIFY_16)
		return true;
	return is_locate(cdb[0]) && cdb[1] & LOCATE_CP && !locates_alp(cdb);
}

static inline u8 partition_of(const u8 *cdb)
{
	return cdb[0] == T10K_OP_LOCATE ? cdb[8] : cdb[3];
}

/* A drive empties its buffer before it moves, but not for a count of zero. */
static inline bool flushes(const u8 *cdb)
{
	if (cdb[0] == SPACE && space_code(cdb) != SPACE_EOD)
		return get_unaligned_be24(&cdb[2]);
	return is_locate(cdb[0]) || cdb[0] == SPACE || cdb[0] == ST_ALP_OP_REWIND ||
	       cdb[0] == START_STOP || cdb[0] == READ_6;
}

static inline bool changes_tape(const u8 *cdb)
{
	switch (cdb[0]) {
	case WRITE_6:
	case WRITE_FILEMARKS:
		return get_unaligned_be24(&cdb[2]);
	case WRITE_16:
	case WRITE_FILEMARKS_16:
	case ERASE:
	case ERASE_16:
		return true;
	default:
		return false;
	}
}

static inline bool erases_cartridge(const u8 *cdb)
{
	return cdb[0] == T10K_OP_FORMAT_MEDIUM || cdb[0] == SET_CAPACITY;
}

#endif /* _ST_ALP_OPCODES_H */
