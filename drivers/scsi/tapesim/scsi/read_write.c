// SPDX-License-Identifier: GPL-2.0
/*
 * READ, WRITE, WRITE FILEMARKS and ERASE.
 *
 * A record moves between the host's pages and the page cache in one copy. Only
 * DIV, compression and cartridge checksums, which must look at the data, take
 * it through the drive's record buffer.
 */
#include <linux/crc32c.h>
#include <linux/lz4.h>
#include <linux/slab.h>

#include "command.h"

#define RW_FIXED	0x01
#define READ_SILI	0x02
#define ERASE_LONG	0x01
#define ERASE_IMMED	0x02

/* What a READ or WRITE asks for, with lengths as they are on the wire. */
struct ts_transfer {
	bool fixed;
	u32 blocks;
	u32 len;
};

static enum ts_sense ts_parse_transfer(struct ts_cmd *cmd, enum dma_data_direction dir,
				       struct ts_transfer *t)
{
	u32 count = get_unaligned_be24(cmd->cdb + 2);

	t->fixed = cmd->cdb[1] & RW_FIXED;
	t->blocks = t->fixed ? count : !!count;
	t->len = t->fixed ? cmd->drive->mode.block_len : count;
	if (t->fixed && !t->len)
		return ts_bad_cdb_bits(cmd, 1, RW_FIXED);
	if (!ts_can_transfer(cmd, dir, (u64)t->blocks * t->len))
		return TS_BAD_TRANSFER;
	return TS_GOOD;
}

/* The information field counts blocks in fixed mode, and bytes otherwise. */
static u32 ts_residue(const struct ts_transfer *t, u32 done)
{
	return (t->blocks - done) * (t->fixed ? 1 : t->len);
}

/* Sent with its low byte first, as iSCSI sends this CRC [P]. */
static u32 ts_div_crc(const u8 *data, u32 len)
{
	return ~crc32c(~0U, data, len);
}

/* Reads bytes of the current segment's data stream. */
enum ts_sense ts_read_stored(struct ts_drive *drive, u64 offset, u8 *buf, u32 len)
{
	struct kvec vec = { .iov_base = buf, .iov_len = len };
	struct ts_medium *m = &drive->medium;
	struct iov_iter iter;

	iov_iter_kvec(&iter, ITER_DEST, &vec, 1, len);
	return ts_segment_read(m->cart, m->seg, offset, &iter, len) ? TS_READ_ERROR : TS_GOOD;
}

/* @data is a record of @len bytes, followed by its trailer if it has one. */
bool ts_record_intact(const struct ts_drive *drive, const u8 *data, u32 len)
{
	return !ts_trailer_size(&drive->medium.cart->img) ||
	       get_unaligned_le64(data + len) == xxh64(data, len, 0);
}

/* Moves the head over the next object, which has @len bytes of data. */
void ts_pass_record(struct ts_drive *drive, u32 len)
{
	struct ts_medium *m = &drive->medium;
	u32 seg = m->seg;

	le64_add_cpu(&m->cart->img.state.bytes_read, len);
	drive->log.tape_bytes[0] += len;
	ts_medium_advance(m);
	if (m->seg != seg)
		ts_timing_link(drive, seg);
}

static enum ts_sense ts_send_checked(struct ts_cmd *cmd, const struct ts_record *rec,
				     u32 len)
{
	struct ts_drive *drive = cmd->drive;
	u32 stored = rec->len + ts_trailer_size(&drive->medium.cart->img);
	u8 *buf = ts_drive_record_buffer(drive);

	if (!buf)
		return TS_NO_MEMORY;
	if (ts_read_stored(drive, rec->offset, buf, stored) ||
	    !ts_record_intact(drive, buf, rec->len))
		return TS_READ_ERROR;
	if (drive->mode.div_read)
		put_unaligned_le32(ts_div_crc(buf, rec->len), buf + rec->len);
	return copy_to_iter(buf, len, &cmd->data) == len ? TS_GOOD : TS_BAD_TRANSFER;
}

/* Sends up to @want bytes of the next record, and sets @actual to its length. */
static enum ts_sense ts_read_record(struct ts_cmd *cmd, u32 want, u32 *actual)
{
	struct ts_drive *drive = cmd->drive;
	struct ts_medium *m = &drive->medium;
	struct ts_record rec;
	enum ts_sense sense = ts_medium_peek(m, &rec);
	u32 len;

	if (sense == TS_FILEMARK)
		ts_pass_record(drive, 0);
	if (sense)
		return sense;

	*actual = rec.len + (drive->mode.div_read ? TS_DIV_LEN : 0);
	len = min(want, *actual);
	if (ts_fault_bad_block(drive, READ_6))
		sense = TS_READ_ERROR;
	else if (drive->mode.div_read || ts_trailer_size(&m->cart->img))
		sense = ts_send_checked(cmd, &rec, len);
	else if (ts_segment_read(m->cart, m->seg, rec.offset, &cmd->data, len))
		sense = TS_READ_ERROR;

	/* An unreadable record is passed too, so that the rest can be read. */
	if (!sense || sense == TS_READ_ERROR)
		ts_pass_record(drive, rec.len);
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

static void ts_account_transfer(struct ts_cmd *cmd, bool write)
{
	struct ts_drive *drive = cmd->drive;

	drive->log.host_bytes[write] += cmd->transferred;
	if (drive->timing.mode != TS_TIMING_OFF && cmd->transferred)
		ts_timing_transfer(drive, cmd->transferred, ktime_get());
}

enum ts_sense ts_read(struct ts_cmd *cmd)
{
	struct ts_transfer t;
	enum ts_sense sense;
	u32 done, actual = 0;

	if ((cmd->cdb[1] & RW_FIXED) && (cmd->cdb[1] & READ_SILI))	/* [D p.141] */
		return ts_bad_cdb_bits(cmd, 1, READ_SILI);
	sense = ts_parse_transfer(cmd, DMA_FROM_DEVICE, &t);
	if (sense)
		return sense;

	for (done = 0; done < t.blocks; done++) {
		sense = ts_aborting(cmd->drive) ? TS_ABORTED :
						  ts_read_record(cmd, t.len, &actual);
		if (!sense && !ts_length_ok(cmd, t.len, actual))
			sense = TS_WRONG_LENGTH;
		if (sense)
			break;
		cond_resched();
	}
	ts_account_transfer(cmd, false);
	if (sense == TS_WRONG_LENGTH && !t.fixed)
		return ts_with_info(cmd, sense, t.len - actual);
	return ts_with_info(cmd, sense, ts_residue(&t, done));
}

/* The capacity that a record takes. LZ4 stands in for the drive's algorithm. */
static enum ts_sense ts_packed_size(struct ts_drive *drive, const u8 *data, u32 len,
				    u32 *cost)
{
	struct ts_scratch *s = &drive->scratch;
	int packed;

	if (!s->lz4)
		s->lz4 = kvmalloc(LZ4_MEM_COMPRESS, GFP_KERNEL);
	if (!s->packed)
		s->packed = kvmalloc(TS_MAX_RECORD, GFP_KERNEL);
	if (!s->lz4 || !s->packed)
		return TS_NO_MEMORY;
	packed = LZ4_compress_default(data, s->packed, len, len, s->lz4);
	*cost = packed > 0 ? packed : len;
	return TS_GOOD;
}

static enum ts_sense ts_put_record(struct ts_drive *drive, struct iov_iter *iter,
				   u32 stored, u32 cost)
{
	struct ts_medium *m = &drive->medium;
	u32 seg = m->seg;
	enum ts_sense sense = ts_medium_write(m, iter, stored, cost, 0);

	if (sense)
		return sense;
	drive->log.tape_bytes[1] += cost;
	if (m->seg != seg)
		ts_timing_link(drive, seg);
	return TS_GOOD;
}

static enum ts_sense ts_write_checked(struct ts_cmd *cmd, u32 wire_len)
{
	struct ts_drive *drive = cmd->drive;
	u32 len = wire_len - (drive->mode.div_write ? TS_DIV_LEN : 0), cost = len;
	u32 trailer = ts_trailer_size(&drive->medium.cart->img);
	u8 *buf = ts_drive_record_buffer(drive);
	struct kvec vec = { .iov_base = buf, .iov_len = len + trailer };
	struct iov_iter iter;

	if (!buf)
		return TS_NO_MEMORY;
	if (!copy_from_iter_full(buf, wire_len, &cmd->data))
		return TS_BAD_TRANSFER;
	if (drive->mode.div_write && get_unaligned_le32(buf + len) != ts_div_crc(buf, len))
		return TS_BAD_CRC;
	if (drive->mode.compression && ts_packed_size(drive, buf, len, &cost))
		return TS_NO_MEMORY;
	if (trailer)
		put_unaligned_le64(xxh64(buf, len, 0), buf + len);
	iov_iter_kvec(&iter, ITER_SOURCE, &vec, 1, vec.iov_len);
	return ts_put_record(drive, &iter, vec.iov_len, cost);
}

static enum ts_sense ts_write_record(struct ts_cmd *cmd, u32 len)
{
	struct ts_drive *drive = cmd->drive;

	if (ts_aborting(drive))
		return TS_ABORTED;
	if (ts_fault_bad_block(drive, WRITE_6))
		return TS_WRITE_ERROR;
	if (drive->mode.div_write || drive->mode.compression ||
	    ts_trailer_size(&drive->medium.cart->img))
		return ts_write_checked(cmd, len);
	return ts_put_record(drive, &cmd->data, len, len);
}

/* Past early warning all was written, and the residue is 0. */
static enum ts_sense ts_end_write(struct ts_cmd *cmd, enum ts_sense sense, bool flush,
				  u32 residue)
{
	struct ts_drive *drive = cmd->drive;
	struct ts_medium *m = &drive->medium;

	if (!ts_ready(drive))
		return ts_with_info(cmd, TS_WRITE_ERROR, residue);
	if (!sense && ts_medium_past_warning(m))
		sense = TS_EARLY_WARNING;
	if (flush || m->cart->buffered_bytes >= drive->model->buffer_size)
		sense = ts_medium_flush(m) ?: sense;
	return ts_with_info(cmd, sense, residue);
}

enum ts_sense ts_write(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	u32 crc = drive->mode.div_write ? TS_DIV_LEN : 0, done;
	struct ts_transfer t;
	enum ts_sense sense = ts_parse_transfer(cmd, DMA_TO_DEVICE, &t);

	if (sense)
		return sense;
	if (!t.blocks)
		return TS_GOOD;
	if (t.len <= crc || t.len > TS_MAX_RECORD + crc)
		return ts_bad_cdb(cmd, 2);
	sense = ts_medium_check_write(&drive->medium);
	if (sense)
		return ts_with_info(cmd, sense, ts_residue(&t, 0));

	for (done = 0; done < t.blocks; done++) {
		sense = ts_write_record(cmd, t.len);
		if (sense)
			break;
		cmd->transferred += t.len;
		cond_resched();
	}
	ts_account_transfer(cmd, true);
	return ts_end_write(cmd, sense, !drive->mode.buffered, ts_residue(&t, done));
}

enum ts_sense ts_write_filemarks(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	u32 left = get_unaligned_be24(cmd->cdb + 2);
	bool immediate = cmd->cdb[1] & SSC_IMMED;
	enum ts_sense sense;

	if (immediate && !drive->mode.buffered)		/* [D p.241] */
		return ts_bad_cdb_bits(cmd, 1, SSC_IMMED);
	/* A count of 0 only flushes, and needs no right to write. */
	if (!left)
		return immediate ? TS_GOOD : ts_medium_flush(&drive->medium);
	sense = ts_medium_check_write(&drive->medium);
	if (sense)
		return ts_with_info(cmd, sense, left);

	for (; left; left--) {
		sense = ts_aborting(drive) ? TS_ABORTED : ts_put_record(drive, NULL, 0, 0);
		if (sense)
			break;
		cond_resched();
	}
	return ts_end_write(cmd, sense, !immediate, left);
}

/* The length of tape that a long erase passes over, in bytes. */
static u64 ts_erase_length(struct ts_medium *m)
{
	u64 size = ts_seg(m, m->seg)->size;

	if (ts_is_alp(m))
		return size * memweight(m->mask, sizeof(m->mask));
	return size - ts_medium_used(m);
}

enum ts_sense ts_erase(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	struct ts_medium *m = &drive->medium;
	enum ts_sense sense;

	cmd->immediate = cmd->cdb[1] & ERASE_IMMED;
	if (!(cmd->cdb[1] & ERASE_LONG))
		return ts_medium_erase(m);
	if (ts_is_alp(m) && !ts_has(drive, TS_HAS_ALP_ERASE))	/* [D p.274] */
		return ts_bad_cdb_bits(cmd, 1, ERASE_LONG);
	sense = ts_is_alp(m) ? ts_alp_erase(m) : ts_medium_erase(m);
	if (!sense)
		ts_timing_stream(drive, ts_erase_length(m));
	return sense;
}
