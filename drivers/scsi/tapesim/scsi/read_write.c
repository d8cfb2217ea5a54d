// SPDX-License-Identifier: GPL-2.0
/* READ, WRITE and WRITE FILEMARKS. */
#include <linux/sizes.h>

#include "command.h"

#define READ_SILI	0x02

/* The most that is copied without a chance to reschedule */
#define TS_MAX_ATOMIC_READ	SZ_1M

/* Reads the Fixed bit, and the @count that goes with it. */
enum ts_sense ts_parse_transfer(struct ts_cmd *cmd, u32 count, struct ts_transfer *t)
{
	t->fixed = cmd->cdb[1] & SSC_FIXED;
	t->blocks = t->fixed ? count : !!count;
	t->len = t->fixed ? cmd->drive->mode.block_len : count;
	if (t->fixed && !t->len)
		return ts_bad_cdb_bits(cmd, 1, SSC_FIXED);
	return TS_GOOD;
}

static enum ts_sense ts_parse_data(struct ts_cmd *cmd, enum dma_data_direction dir,
				   struct ts_transfer *t)
{
	enum ts_sense sense = ts_parse_transfer(cmd, get_unaligned_be24(cmd->cdb + 2), t);

	if (!sense && !ts_can_transfer(cmd, dir, (u64)t->blocks * t->len))
		return TS_BAD_TRANSFER;
	return sense;
}

/* @tape_before is the log's count of bytes on the tape when the command began. */
static void ts_account_transfer(struct ts_cmd *cmd, bool write, u64 tape_before)
{
	struct ts_drive *drive = cmd->drive;

	drive->log.host_bytes[write] += cmd->transferred;
	if (drive->timing.mode != TS_TIMING_OFF && cmd->transferred)
		ts_timing_transfer(drive, cmd->transferred,
				   drive->log.tape_bytes[write] - tape_before, ktime_get());
}

/* Sends up to @want bytes of the next record, and sets @actual to its length. */
static enum ts_sense ts_read_record(struct ts_cmd *cmd, u32 want, u32 *actual)
{
	struct ts_drive *drive = cmd->drive;
	struct ts_record rec;
	enum ts_sense sense;
	u32 len;

	if (ts_aborting(drive))
		return TS_ABORTED;
	sense = ts_next_record(drive, &rec);
	if (sense)
		return sense;
	*actual = ts_wire_length(drive, &rec);
	len = min(want, *actual);
	sense = ts_send_record(cmd, &rec, len);

	/* An unreadable record is passed too, so that the rest can be read. */
	if (!sense || sense == TS_READ_ERROR)
		ts_pass_object(drive, &rec);
	if (!sense)
		cmd->transferred += len;
	return sense;
}

/* SILI hides a short record, and a long one too if no block length is set. */
static bool ts_length_ok(const struct ts_cmd *cmd, u32 want, u32 actual)
{
	if (!(cmd->cdb[1] & READ_SILI))
		return actual == want;
	return actual <= want || !cmd->drive->mode.block_len;
}

/*
 * Will this READ get as far as ts_send_record() without sleeping, and end there?
 * It must be for one record. A raw read looks at the record's seal on the way.
 */
bool ts_read_may_be_atomic(const struct ts_cmd *cmd)
{
	const struct ts_drive *drive = cmd->drive;

	if ((cmd->cdb[1] & SSC_FIXED) && get_unaligned_be24(cmd->cdb + 2) != 1)
		return false;
	return iov_iter_count(&cmd->data) <= TS_MAX_ATOMIC_READ &&
	       drive->cipher.settings.decryption != TS_DECRYPT_RAW &&
	       ts_ready(drive) && ts_medium_next_is_at_hand(&drive->medium);
}

enum ts_sense ts_read(struct ts_cmd *cmd)
{
	u64 tape_before = cmd->drive->log.tape_bytes[0];
	struct ts_transfer t;
	enum ts_sense sense;
	u32 done, actual = 0;

	if ((cmd->cdb[1] & SSC_FIXED) && (cmd->cdb[1] & READ_SILI))	/* [D p.141] */
		return ts_bad_cdb_bits(cmd, 1, READ_SILI);
	sense = ts_parse_data(cmd, DMA_FROM_DEVICE, &t);
	if (sense)
		return sense;

	for (done = 0; done < t.blocks; done++) {
		sense = ts_read_record(cmd, t.len, &actual);
		if (!sense && !ts_length_ok(cmd, t.len, actual))
			sense = TS_WRONG_LENGTH;
		if (sense)
			break;
		if (!cmd->atomic)
			cond_resched();
	}
	ts_account_transfer(cmd, false, tape_before);
	if (sense == TS_WRONG_LENGTH && !t.fixed)
		return ts_with_info(cmd, sense, t.len - actual);
	return ts_with_info(cmd, sense, ts_residue(&t, done));
}

/*
 * The warning for a write that has succeeded, if any. Early warning comes at
 * every write past it, and the programmable one only at the write that crosses it.
 */
static enum ts_sense ts_warning(struct ts_drive *drive, bool was_past_programmed)
{
	if (ts_medium_past_warning(&drive->medium))
		return TS_EARLY_WARNING;
	if (!was_past_programmed && ts_past_programmed_warning(drive))
		return TS_PROGRAMMED_WARNING;
	return TS_GOOD;
}

/* Empties the buffer if @flush says so, or the drive must. With a warning the residue is 0. */
static enum ts_sense ts_end_write(struct ts_cmd *cmd, enum ts_sense sense, bool flush,
				  u32 residue)
{
	struct ts_drive *drive = cmd->drive;
	enum ts_sense flushed = TS_GOOD;

	if (!ts_ready(drive))
		return ts_with_info(cmd, TS_WRITE_ERROR, residue);
	if (flush || (sense == TS_EARLY_WARNING && drive->mode.flush_past_warning))
		flushed = ts_buffer_flush(drive);
	else if (drive->medium.cart->buffered_bytes >= drive->model->buffer_size)
		flushed = ts_medium_flush(&drive->medium);	/* the tape keeps streaming */
	return ts_with_info(cmd, flushed ? flushed : sense, residue);
}

enum ts_sense ts_write(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	u32 crc = drive->mode.div_write ? TS_DIV_LEN : 0, done;
	bool was_past_programmed = ts_past_programmed_warning(drive);
	u64 tape_before = drive->log.tape_bytes[1];
	struct ts_transfer t;
	enum ts_sense sense = ts_parse_data(cmd, DMA_TO_DEVICE, &t);

	if (sense || !t.blocks)
		return sense;
	if (t.len <= crc || t.len > ts_own_media(drive)->max_record + crc)
		return ts_bad_cdb(cmd, 2);
	sense = ts_check_write(drive);
	if (sense)
		return ts_with_info(cmd, sense, ts_residue(&t, 0));

	for (done = 0; done < t.blocks; done++) {
		if (ts_aborting(drive))
			return TS_ABORTED;
		sense = ts_write_record(cmd, t.len);
		if (sense)
			break;
		cmd->transferred += t.len;
		cond_resched();
	}
	ts_account_transfer(cmd, true, tape_before);
	/* [D p.97-100] A buffering drive has answered before it finds a bad CRC. */
	if (sense == TS_BAD_CRC && drive->mode.buffered) {
		cmd->transferred = t.blocks * t.len;
		drive->deferred = sense;
		return TS_GOOD;
	}
	if (!sense)
		sense = ts_warning(drive, was_past_programmed);
	return ts_end_write(cmd, sense, !drive->mode.buffered, ts_residue(&t, done));
}

enum ts_sense ts_write_filemarks(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	bool was_past_programmed = ts_past_programmed_warning(drive);
	u32 left = get_unaligned_be24(cmd->cdb + 2);
	bool immediate = cmd->cdb[1] & SSC_IMMED;
	enum ts_sense sense;

	if (immediate && !drive->mode.buffered)		/* [D p.241] */
		return ts_bad_cdb_bits(cmd, 1, SSC_IMMED);
	/* A count of 0 only flushes, and needs no right to write. */
	if (!left && immediate)
		return TS_GOOD;
	if (!left)
		return ts_buffer_flush(drive);
	sense = ts_check_write(drive);
	if (sense)
		return ts_with_info(cmd, sense, left);

	for (; left; left--) {
		if (ts_aborting(drive))
			return TS_ABORTED;
		sense = ts_write_filemark(drive);
		if (sense)
			break;
		cond_resched();
	}
	if (!sense)
		sense = ts_warning(drive, was_past_programmed);
	return ts_end_write(cmd, sense, !immediate, left);
}
