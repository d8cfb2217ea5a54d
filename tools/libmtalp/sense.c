// SPDX-License-Identifier: GPL-2.0
/*
 * Sense data, in both of SPC's formats. libsgutils decodes it too, but its
 * soname changes with each release, and this is all that a tape program needs.
 */
#include <stdio.h>
#include <string.h>

#include "internal.h"

#define FORMAT_MASK		0x7e
#define FORMAT_FIXED		0x70
#define FORMAT_DESCRIPTOR	0x72
#define DEFERRED		0x01
#define VALID			0x80
#define KEY_MASK		0x0f

#define STREAM_FILEMARK		0x80
#define STREAM_EOM		0x40
#define STREAM_ILI		0x20

#define HEADER_LENGTH		8
#define DESCRIPTOR_INFORMATION	0x00
#define DESCRIPTOR_STREAM	0x04

static uint64_t big_endian(const uint8_t *bytes, size_t length)
{
	uint64_t value = 0;

	for (size_t i = 0; i < length; i++)
		value = value << 8 | bytes[i];
	return value;
}

static uint32_t stream_flags(uint8_t byte)
{
	return (byte & STREAM_FILEMARK ? MTALP_SENSE_FILEMARK : 0) |
	       (byte & STREAM_EOM ? MTALP_SENSE_EOM : 0) |
	       (byte & STREAM_ILI ? MTALP_SENSE_ILI : 0);
}

static void decode_fixed(const uint8_t *data, size_t length, struct mtalp_sense *sense)
{
	sense->key = data[2] & KEY_MASK;
	sense->flags |= stream_flags(data[2]);
	if (length >= 7 && (data[0] & VALID)) {
		sense->flags |= MTALP_SENSE_INFORMATION;
		sense->information = (int32_t)big_endian(data + 3, 4);
	}
	if (length >= 14) {
		sense->asc = data[12];
		sense->ascq = data[13];
	}
}

static void decode_descriptors(const uint8_t *data, size_t length, struct mtalp_sense *sense)
{
	sense->key = data[1] & KEY_MASK;
	sense->asc = data[2];
	sense->ascq = data[3];
	if (length > HEADER_LENGTH && length > (size_t)HEADER_LENGTH + data[7])
		length = (size_t)HEADER_LENGTH + data[7];

	for (size_t at = HEADER_LENGTH; at + 2 <= length; at += 2 + (size_t)data[at + 1]) {
		const uint8_t *descriptor = data + at;
		size_t size = 2 + (size_t)descriptor[1];

		if (at + size > length)
			break;
		if (descriptor[0] == DESCRIPTOR_STREAM && size >= 4)
			sense->flags |= stream_flags(descriptor[3]);
		if (descriptor[0] == DESCRIPTOR_INFORMATION && size >= 12 &&
		    (descriptor[2] & VALID)) {
			sense->flags |= MTALP_SENSE_INFORMATION;
			sense->information = (int64_t)big_endian(descriptor + 4, 8);
		}
	}
}

bool mtalp_sense_decode(const void *data, size_t length, struct mtalp_sense *sense)
{
	const uint8_t *bytes = data;

	memset(sense, 0, sizeof(*sense));
	if (length < 4)
		return false;
	if ((bytes[0] & FORMAT_MASK) == FORMAT_FIXED)
		decode_fixed(bytes, length, sense);
	else if ((bytes[0] & FORMAT_MASK) == FORMAT_DESCRIPTOR)
		decode_descriptors(bytes, length, sense);
	else
		return false;
	if (bytes[0] & DEFERRED)
		sense->flags |= MTALP_SENSE_DEFERRED;
	return true;
}

int mtalp_sense_key(const struct mt_alp_result *result)
{
	struct mtalp_sense sense;

	if (result->sense_len > sizeof(result->sense) ||
	    !mtalp_sense_decode(result->sense, result->sense_len, &sense))
		return -1;
	return (int)sense.key;
}

static const char *code_text(unsigned int code)
{
	static const struct {
		uint16_t code;
		const char *text;
	} codes[] = {
		{ 0x0001, "a filemark was met" },
		{ 0x0002, "the end of the tape was met" },
		{ 0x0004, "the beginning of the tape or volume was met" },
		{ 0x0005, "the end of the data was met" },
		{ 0x0007, "the programmable early warning was met" },
		{ 0x0400, "the drive is not ready" },
		{ 0x0401, "the drive is becoming ready" },
		{ 0x0402, "the cartridge is not loaded" },
		{ 0x0407, "the drive is busy with an earlier command" },
		{ 0x0c00, "the drive could not write the tape" },
		{ 0x1001, "a block's checksum is wrong" },
		{ 0x1100, "the drive could not read the tape" },
		{ 0x1502, "the drive could not find the place on the tape" },
		{ 0x2000, "the drive does not have this command" },
		{ 0x2400, "the drive does not accept a field of the command" },
		{ 0x2600, "the drive does not accept a parameter" },
		{ 0x2700, "the tape is write-protected" },
		{ 0x2800, "the cartridge may have changed" },
		{ 0x2900, "the drive was reset" },
		{ 0x2a03, "another host took the reservation" },
		{ 0x3000, "the cartridge does not suit this drive" },
		{ 0x3003, "the cartridge is a cleaning one" },
		{ 0x300c, "a WORM cartridge cannot be overwritten" },
		{ 0x3100, "the tape's format is damaged" },
		{ 0x3a00, "there is no cartridge" },
		{ 0x3b0c, "the block is before the start of the volume" },
		{ 0x5302, "the door is locked" },
		{ 0x5a02, "the drive is in append-only mode" },
		{ 0x7401, "the block is encrypted, and the drive cannot decrypt it" },
		{ 0x7402, "the block is not encrypted, but the drive is set to decrypt" },
		{ 0x7403, "the drive has the wrong key for this block" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(codes); i++)
		if (codes[i].code == code)
			return codes[i].text;
	return "the drive reports an error";
}

char *mtalp_sense_text(const void *data, size_t length, char *buf, size_t size)
{
	static const char *const keys[] = {
		"no sense", "recovered error", "not ready", "medium error",
		"hardware error", "illegal request", "unit attention", "data protect",
		"blank check", "vendor specific", "copy aborted", "aborted command",
		"reserved", "volume overflow", "miscompare", "completed",
	};
	struct mtalp_sense sense;

	if (mtalp_sense_decode(data, length, &sense))
		snprintf(buf, size, "%s (%s%s, %X/%02X/%02X)", code_text(sense.asc << 8 | sense.ascq),
			 sense.flags & MTALP_SENSE_DEFERRED ? "deferred " : "", keys[sense.key],
			 sense.key, sense.asc, sense.ascq);
	else
		snprintf(buf, size, "the drive gave no sense data");
	return buf;
}
