// SPDX-License-Identifier: GPL-2.0
/* Sense data, replies and parameter lists. */
#include "command.h"

#define SKS_VALID		0x80
#define SKS_IN_CDB		0x40
#define SKS_BIT_VALID		0x08

#define SENSE_CURRENT		0x70
#define SENSE_DEFERRED		0x71
#define SENSE_INFO_VALID	0x80
#define SENSE_TAPE_TYPE		24	/* [D p.190], with the next two */
#define SENSE_DATA_TAPE		0x10
#define SENSE_VOLSAFE		0x02

enum ts_sense ts_bad_cdb(struct ts_cmd *cmd, u16 byte)
{
	cmd->field[0] = SKS_VALID | SKS_IN_CDB;
	put_unaligned_be16(byte, cmd->field + 1);
	return TS_BAD_CDB;
}

/* Points at the highest of @bits. A real T10000 points at no bit [D p.190]. */
enum ts_sense ts_bad_cdb_bits(struct ts_cmd *cmd, u16 byte, u8 bits)
{
	ts_bad_cdb(cmd, byte);
	if (!ts_strict_t10000(cmd->drive))
		cmd->field[0] |= SKS_BIT_VALID | __fls(bits);
	return TS_BAD_CDB;
}

enum ts_sense ts_bad_parameter(struct ts_cmd *cmd, u16 byte)
{
	cmd->field[0] = SKS_VALID;
	put_unaligned_be16(byte, cmd->field + 1);
	return TS_BAD_PARAMETER;
}

enum ts_sense ts_with_info(struct ts_cmd *cmd, enum ts_sense sense, u32 info)
{
	cmd->info_valid = sense != TS_GOOD;
	cmd->info = info;
	return sense;
}

/* RESERVATION CONFLICT is a status, and has no sense data. */
enum ts_sense ts_conflict(struct ts_cmd *cmd)
{
	cmd->status = SAM_STAT_RESERVATION_CONFLICT;
	return TS_GOOD;
}

/* What goes wrong after an immediate command has answered is a deferred error. */
enum ts_sense ts_end_immediate(struct ts_cmd *cmd, enum ts_sense sense)
{
	if (!cmd->immediate)
		return sense;
	cmd->drive->deferred = sense;
	return TS_GOOD;
}

/* Fixed format, TS_SENSE_SIZE bytes. */
void ts_build_sense(const struct ts_cmd *cmd, enum ts_sense sense, u8 *buf)
{
	const struct ts_drive *drive = cmd->drive;

	memset(buf, 0, TS_SENSE_SIZE);
	buf[0] = cmd->is_deferred ? SENSE_DEFERRED : SENSE_CURRENT;
	buf[2] = sense >> 16;
	buf[7] = TS_SENSE_SIZE - 8;
	put_unaligned_be16(sense, buf + 12);
	if (cmd->info_valid) {
		buf[0] |= SENSE_INFO_VALID;
		put_unaligned_be32(cmd->info, buf + 3);
	}
	if (ts_sense_key(sense) == ILLEGAL_REQUEST)
		memcpy(buf + 15, cmd->field, sizeof(cmd->field));
	if (sense && sense == drive->timing.activity) {
		buf[15] = SKS_VALID;
		put_unaligned_be16(ts_timing_progress(drive), buf + 16);
	}
	if (ts_has(drive, TS_HAS_T10000_RULES) && ts_ready(drive)) {
		buf[SENSE_TAPE_TYPE] = SENSE_DATA_TAPE;
		if (ts_label_has(&drive->medium.cart->img, TS_LABEL_WORM))
			buf[SENSE_TAPE_TYPE] |= SENSE_VOLSAFE;
	}
}

/* Did the host bring a buffer for what its CDB asks? */
bool ts_can_transfer(const struct ts_cmd *cmd, enum dma_data_direction dir, u64 len)
{
	return !len || (cmd->dir == dir && len <= iov_iter_count(&cmd->data));
}

u8 *ts_reply_buffer(struct ts_cmd *cmd)
{
	return memset(cmd->drive->buf, 0, TS_REPLY_SIZE);
}

/* Sends as much of the reply buffer's first @len bytes as the host takes. */
enum ts_sense ts_reply(struct ts_cmd *cmd, u32 len, u32 allocation)
{
	len = min(len, allocation);
	if (!len)
		return TS_GOOD;
	if (cmd->dir != DMA_FROM_DEVICE)
		return TS_BAD_TRANSFER;
	cmd->transferred = copy_to_iter(cmd->drive->buf, len, &cmd->data);
	return TS_GOOD;
}

/* Fetches a parameter list into the drive's buffer; zeros follow it. */
enum ts_sense ts_fetch(struct ts_cmd *cmd, u32 len)
{
	u8 *buf = ts_reply_buffer(cmd);

	if (len > TS_REPLY_SIZE)
		return TS_BAD_LIST_LENGTH;
	if (!ts_can_transfer(cmd, DMA_TO_DEVICE, len) ||
	    (len && !copy_from_iter_full(buf, len, &cmd->data)))
		return TS_BAD_TRANSFER;
	cmd->transferred = len;
	return TS_GOOD;
}

/* An ASCII field: left-aligned, and padded with spaces. */
void ts_put_text(u8 *field, const char *text, size_t width)
{
	memcpy_and_pad(field, width, text, strlen(text), ' ');
}
