// SPDX-License-Identifier: GPL-2.0
/*
 * One record on its way between the host and the medium.
 *
 * A bare record moves between the host's pages and the page cache in one copy.
 * DIV, compression, encryption and checksums must look at the data, and take it
 * through the drive's scratch space. A record that was written with DIV keeps a
 * CRC32C, whichever method the host used.
 */
#include <linux/lz4.h>

#include "command.h"

/* Room for @len bytes of data and all that may follow them, or NULL. */
static u8 *ts_record_buffer(struct ts_drive *drive, u32 len)
{
	return ts_scratch_get(drive, TS_SCRATCH_RECORD, len + TS_MAX_EXTRA);
}

static bool ts_crc_follows(u8 method, const u8 *data, u32 len)
{
	u8 crc[TS_DIV_LEN];

	ts_div_crc(method, data, len, crc);
	return !memcmp(crc, data + len, sizeof(crc));
}

/* Reads bytes of the current segment's data stream. */
enum ts_sense ts_read_stored(struct ts_drive *drive, u64 offset, u8 *buf, u32 len)
{
	struct kvec vec = { .iov_base = buf, .iov_len = len };
	struct ts_medium *m = &drive->medium;
	struct iov_iter iter;

	iov_iter_kvec(&iter, ITER_DEST, &vec, 1, len);
	if (ts_segment_transfer(m->cart, m->seg, offset, &iter, len))
		return TS_READ_ERROR;
	return TS_GOOD;
}

/* The seal of an encrypted record lies just before the cartridge's checksum. */
enum ts_sense ts_read_seal(struct ts_drive *drive, const struct ts_record *rec,
			   struct ts_disk_seal *seal)
{
	u64 end = rec->offset + rec->stored - ts_trailer_size(&drive->medium.cart->img);

	return ts_read_stored(drive, end - sizeof(*seal), (u8 *)seal, sizeof(*seal));
}

/* Does the decryption mode let this record be read? A raw one has its seal as data. */
static enum ts_sense ts_admit_record(struct ts_drive *drive, struct ts_record *rec)
{
	enum ts_decryption decryption = drive->cipher.settings.decryption;
	struct ts_disk_seal seal;

	if (!(rec->flags & TS_RECORD_SEALED))
		return decryption == TS_DECRYPT_ONLY ? TS_NOT_ENCRYPTED : TS_GOOD;
	if (decryption != TS_DECRYPT_RAW)
		return decryption == TS_DECRYPT_NONE ? TS_CANNOT_DECRYPT : TS_GOOD;
	if (ts_read_seal(drive, rec, &seal))
		return TS_READ_ERROR;
	if (!seal.notes.sure.allow_raw)
		return TS_NO_RAW_READ;
	rec->len = rec->stored - ts_trailer_size(&drive->medium.cart->img);
	rec->flags = 0;
	return TS_GOOD;
}

/* Says what comes next. A filemark is passed, and so is an object that cannot be found. */
enum ts_sense ts_next_record(struct ts_drive *drive, struct ts_record *rec)
{
	enum ts_sense sense;

	memset(rec, 0, sizeof(*rec));
	sense = ts_medium_peek(&drive->medium, rec);
	if (!sense && ts_fault_bad_block(drive, READ_6))
		sense = TS_READ_ERROR;
	if (!sense)
		sense = ts_admit_record(drive, rec);
	if (sense == TS_FILEMARK || sense == TS_READ_ERROR)
		ts_pass_object(drive, rec);
	return sense;
}

/* Moves the head over the next object. */
void ts_pass_object(struct ts_drive *drive, const struct ts_record *rec)
{
	struct ts_medium *m = &drive->medium;
	u32 seg = m->seg;

	le64_add_cpu(&m->cart->img.state.bytes_read, rec->len);
	drive->log.tape_bytes[0] += rec->cost;
	ts_medium_advance(m);
	if (m->seg != seg)
		ts_timing_link(drive, seg);
}

/* May any part of the record be used as it is stored, with nothing to check? */
bool ts_record_is_bare(const struct ts_record *rec)
{
	return rec->stored == rec->len;
}

/* Reads a whole record, decrypts it, and checks all but its CRC. */
static enum ts_sense ts_fetch_record(struct ts_drive *drive, const struct ts_record *rec,
				     u8 **data)
{
	u32 trailer = ts_trailer_size(&drive->medium.cart->img), summed = rec->stored - trailer;
	u8 *buf = ts_record_buffer(drive, rec->len);

	if (!buf)
		return TS_NO_MEMORY;
	if (ts_read_stored(drive, rec->offset, buf, rec->stored))
		return TS_READ_ERROR;
	if (trailer && get_unaligned_le64(buf + summed) != xxh64(buf, summed, 0))
		return TS_READ_ERROR;
	*data = buf;
	if (rec->flags & TS_RECORD_SEALED)
		return ts_cipher_open(&drive->cipher, buf, summed - sizeof(struct ts_disk_seal));
	return TS_GOOD;
}

/* Reads and checks a whole record. @data stays valid until the next one is read. */
enum ts_sense ts_load_record(struct ts_drive *drive, const struct ts_record *rec, u8 **data)
{
	enum ts_sense sense = ts_fetch_record(drive, rec, data);

	if (!sense && (rec->flags & TS_RECORD_CRC) && !ts_crc_follows(DIV_CRC32C, *data, rec->len))
		return TS_READ_ERROR;
	return sense;
}

/* As ts_load_record(), followed by the host's CRC. A stored one is the host's to check. */
static enum ts_sense ts_load_with_crc(struct ts_drive *drive, const struct ts_record *rec,
				      u8 **data)
{
	u8 method = drive->mode.div_method;
	enum ts_sense sense;

	if ((rec->flags & TS_RECORD_CRC) && method == DIV_CRC32C)
		return ts_fetch_record(drive, rec, data);
	sense = ts_load_record(drive, rec, data);
	if (!sense)
		ts_div_crc(method, *data, rec->len, *data + rec->len);
	return sense;
}

/* Sends the first @len bytes of the record, as it is on the wire. */
enum ts_sense ts_send_record(struct ts_cmd *cmd, const struct ts_record *rec, u32 len)
{
	struct ts_drive *drive = cmd->drive;
	struct ts_medium *m = &drive->medium;
	bool as_stored = !drive->mode.div_read && ts_record_is_bare(rec);
	enum ts_sense sense;
	u8 *data;

	if (cmd->atomic) {
		if (as_stored &&
		    ts_segment_read_cached(m->cart, m->seg, rec->offset, &cmd->data, len))
			return TS_GOOD;
		return TS_WOULD_SLEEP;
	}
	if (as_stored) {
		if (ts_segment_transfer(m->cart, m->seg, rec->offset, &cmd->data, len))
			return TS_READ_ERROR;
		return TS_GOOD;
	}
	if (drive->mode.div_read)
		sense = ts_load_with_crc(drive, rec, &data);
	else
		sense = ts_load_record(drive, rec, &data);
	if (sense)
		return sense;
	return copy_to_iter(data, len, &cmd->data) == len ? TS_GOOD : TS_BAD_TRANSFER;
}

/* The capacity that a record takes. LZ4 stands in for the drive's algorithm. */
static enum ts_sense ts_packed_size(struct ts_drive *drive, const u8 *data, u32 len,
				    u32 *cost)
{
	u8 *memory = ts_scratch_get(drive, TS_SCRATCH_LZ4, LZ4_MEM_COMPRESS);
	u8 *packed = ts_scratch_get(drive, TS_SCRATCH_PACKED, len);
	int packed_len;

	if (!memory || !packed)
		return TS_NO_MEMORY;
	packed_len = LZ4_compress_default(data, packed, len, len, memory);
	*cost = packed_len > 0 ? packed_len : len;
	return TS_GOOD;
}

static enum ts_sense ts_put_object(struct ts_drive *drive, struct iov_iter *iter, u32 stored,
				   u32 cost, u32 flags)
{
	struct ts_medium *m = &drive->medium;
	u32 seg = m->seg;
	enum ts_sense sense = ts_medium_write(m, iter, stored, cost, flags);

	if (sense)
		return sense;
	drive->log.tape_bytes[1] += cost;
	ts_buffer_filled(drive);
	if (m->seg != seg)
		ts_timing_link(drive, seg);
	return TS_GOOD;
}

static enum ts_sense ts_write_checked(struct ts_cmd *cmd, u32 wire_len)
{
	struct ts_drive *drive = cmd->drive;
	const struct ts_mode *mode = &drive->mode;
	u32 len = wire_len - (mode->div_write ? TS_DIV_LEN : 0), cost = len;
	bool encrypt = drive->cipher.settings.encrypt;
	u32 flags = (mode->div_write ? TS_RECORD_CRC : 0) | (encrypt ? TS_RECORD_SEALED : 0);
	u32 trailer = ts_trailer_size(&drive->medium.cart->img);
	u32 stored = len + ts_record_extra(&drive->medium.cart->img, flags);
	u8 *buf = ts_record_buffer(drive, len);
	struct kvec vec = { .iov_base = buf, .iov_len = stored };
	struct iov_iter iter;

	if (!buf)
		return TS_NO_MEMORY;
	if (!copy_from_iter_full(buf, wire_len, &cmd->data))
		return TS_BAD_TRANSFER;
	if (mode->div_write && !ts_crc_follows(mode->div_method, buf, len))
		return TS_BAD_CRC;
	if (mode->div_write && mode->div_method != DIV_CRC32C)
		ts_div_crc(DIV_CRC32C, buf, len, buf + len);
	if (mode->compression && ts_packed_size(drive, buf, len, &cost))
		return TS_NO_MEMORY;
	if (encrypt &&
	    ts_cipher_seal(&drive->cipher, buf, stored - trailer - sizeof(struct ts_disk_seal)))
		return TS_NO_MEMORY;
	if (trailer)
		put_unaligned_le64(xxh64(buf, stored - trailer, 0), buf + stored - trailer);
	iov_iter_kvec(&iter, ITER_SOURCE, &vec, 1, stored);
	return ts_put_object(drive, &iter, stored, cost, flags);
}

/* Writes the host's next @wire_len bytes as one record. */
enum ts_sense ts_write_record(struct ts_cmd *cmd, u32 wire_len)
{
	struct ts_drive *drive = cmd->drive;

	if (ts_fault_bad_block(drive, WRITE_6))
		return TS_WRITE_ERROR;
	if (drive->mode.div_write || drive->mode.compression || drive->cipher.settings.encrypt ||
	    ts_trailer_size(&drive->medium.cart->img))
		return ts_write_checked(cmd, wire_len);
	return ts_put_object(drive, &cmd->data, wire_len, wire_len, 0);
}

enum ts_sense ts_write_filemark(struct ts_drive *drive)
{
	return ts_put_object(drive, NULL, 0, 0, 0);
}
