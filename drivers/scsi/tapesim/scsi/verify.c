// SPDX-License-Identifier: GPL-2.0
/* VERIFY: the drive reads and checks records as for a READ, and sends nothing. */
#include "command.h"

#define VERIFY_TO_EOD		0x20
#define VERIFY_BY_FILEMARKS	0x08
#define VERIFY_IMMED		0x04

/* Checks and passes the next record, and sets @len to its length on the wire. */
static enum ts_sense ts_verify_record(struct ts_drive *drive, u32 *len)
{
	struct ts_record rec;
	enum ts_sense sense;
	u8 *data;

	cond_resched();
	if (ts_aborting(drive))
		return TS_ABORTED;
	sense = ts_next_record(drive, &rec);
	if (sense)
		return sense;
	*len = ts_wire_length(drive, &rec);
	sense = ts_load_record(drive, &rec, &data);
	if (!sense || sense == TS_READ_ERROR)
		ts_pass_object(drive, &rec);
	return sense;
}

static enum ts_sense ts_verify_blocks(struct ts_cmd *cmd, const struct ts_transfer *t)
{
	u32 done, len = 0;

	for (done = 0; done < t->blocks; done++) {
		enum ts_sense sense = ts_verify_record(cmd->drive, &len);

		if (sense)
			return ts_with_info(cmd, sense, ts_residue(t, done));
		if (len != t->len)
			return ts_with_info(cmd, TS_WRONG_LENGTH,
					    t->fixed ? ts_residue(t, done) : t->len - len);
	}
	return TS_GOOD;
}

/* Up to and over the next filemark. Lengths matter only in fixed mode. */
static enum ts_sense ts_verify_file(struct ts_drive *drive, const struct ts_transfer *t)
{
	enum ts_sense sense;
	u32 len = 0;

	do {
		sense = ts_verify_record(drive, &len);
		if (!sense && t->fixed && len != t->len)
			return TS_WRONG_LENGTH;
	} while (!sense);
	return sense == TS_FILEMARK ? TS_GOOD : sense;
}

static enum ts_sense ts_verify_files(struct ts_cmd *cmd, const struct ts_transfer *t, u32 files)
{
	for (; files; files--) {
		enum ts_sense sense = ts_verify_file(cmd->drive, t);

		if (sense)
			return ts_with_info(cmd, sense, files);
	}
	return TS_GOOD;
}

static enum ts_sense ts_verify_to_eod(struct ts_drive *drive, const struct ts_transfer *t)
{
	enum ts_sense sense;

	do {
		sense = ts_verify_file(drive, t);
	} while (!sense);
	return ts_sense_key(sense) == BLANK_CHECK ? TS_GOOD : sense;
}

static enum ts_sense ts_parse_verify(struct ts_cmd *cmd, u32 count, struct ts_transfer *t)
{
	if ((cmd->cdb[1] & VERIFY_TO_EOD) && (cmd->cdb[1] & VERIFY_BY_FILEMARKS))
		return ts_bad_cdb_bits(cmd, 1, VERIFY_TO_EOD);
	return ts_parse_transfer(cmd, count, t);
}

static enum ts_sense ts_verify(struct ts_cmd *cmd, const struct ts_transfer *t, u32 count)
{
	struct ts_drive *drive = cmd->drive;
	u64 tape_before = drive->log.tape_bytes[0];
	enum ts_sense sense;

	if (cmd->cdb[1] & VERIFY_TO_EOD)
		sense = ts_verify_to_eod(drive, t);
	else if (cmd->cdb[1] & VERIFY_BY_FILEMARKS)
		sense = ts_verify_files(cmd, t, count);
	else
		sense = ts_verify_blocks(cmd, t);
	ts_timing_stream(drive, drive->log.tape_bytes[0] - tape_before);
	cmd->immediate = (cmd->cdb[1] & VERIFY_IMMED) && sense != TS_ABORTED;
	cmd->activity = TS_VERIFYING;
	return ts_end_immediate(cmd, sense);
}

enum ts_sense ts_verify_6(struct ts_cmd *cmd)
{
	u32 count = get_unaligned_be24(cmd->cdb + 2);
	struct ts_transfer t;
	enum ts_sense sense = ts_parse_verify(cmd, count, &t);

	if (sense)
		return sense;
	return ts_verify(cmd, &t, count);
}

/* This form names the partition and the block at which to begin. */
enum ts_sense ts_verify_16(struct ts_cmd *cmd)
{
	u32 count = get_unaligned_be24(cmd->cdb + 12), from;
	struct ts_drive *drive = cmd->drive;
	struct ts_medium *m = &drive->medium;
	struct ts_transfer t;
	enum ts_sense sense = ts_parse_verify(cmd, count, &t);

	if (sense)
		return sense;
	if (cmd->cdb[3] >= ts_partition_count(m))
		return ts_bad_cdb(cmd, 3);
	drive->overwrite.what = TS_OVERWRITE_NONE;
	from = ts_timing_place(drive);
	if (!ts_is_alp(m))
		ts_medium_goto(m, cmd->cdb[3]);
	sense = ts_medium_locate(m, get_unaligned_be64(cmd->cdb + 4));
	ts_timing_seek(drive, from);
	if (sense)
		return sense;
	return ts_verify(cmd, &t, count);
}
