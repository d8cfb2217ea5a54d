// SPDX-License-Identifier: GPL-2.0
/* The checksums of data integrity validation (DIV), which follow a block on the wire. */
#include <linux/crc32.h>
#include <linux/crc32c.h>

#include "command.h"

/* x^4 + a^201 x^3 + a^246 x^2 + a^201 x + 1, over the field of polynomial 11Dh */
#define RS_GENERATOR	0x38cf3801

/* [D p.97-100] The B has a method of its own. One that is not strict takes CRC32C too. */
bool ts_div_supported(const struct ts_drive *drive, u8 method)
{
	if (ts_has(drive, TS_HAS_DIV_CHOICE))
		return method == DIV_REED_SOLOMON || method == DIV_CRC32C;
	return method == DIV_SB2 || (method == DIV_CRC32C && !drive->strict);
}

/* Multiplies each of four field elements by x. */
static u32 ts_rs_double(u32 elements)
{
	return (elements & 0x7f7f7f7f) << 1 ^ (elements >> 7 & 0x01010101) * 0x1d;
}

/* The Reed-Solomon CRC of SSC-4. The kernel's rslib takes at most 251 bytes. */
static u32 ts_rs_crc(const u8 *data, u32 len)
{
	u32 low[16], high[16], crc = 0, i;

	/* The generator times each value of a byte's low and high half */
	low[0] = 0;
	for (i = 1; i < ARRAY_SIZE(low); i++)
		low[i] = ts_rs_double(low[i / 2]) ^ (i % 2 ? RS_GENERATOR : 0);
	for (i = 0; i < ARRAY_SIZE(high); i++)
		high[i] = ts_rs_double(ts_rs_double(ts_rs_double(ts_rs_double(low[i]))));

	for (i = 0; i < len; i++) {
		const u8 factor = data[i] ^ crc >> 24;

		crc = crc << 8 ^ high[factor >> 4] ^ low[factor & 0x0f];
	}
	return crc;
}

/*
 * Puts TS_DIV_LEN bytes at @crc. CRC32C goes low byte first, as in iSCSI [P]. The
 * B's method is taken to be the CRC of a Fibre Channel frame [P].
 */
void ts_div_crc(u8 method, const u8 *data, u32 len, u8 *crc)
{
	if (method == DIV_REED_SOLOMON)
		put_unaligned_be32(ts_rs_crc(data, len), crc);
	else if (method == DIV_SB2)
		put_unaligned_le32(~crc32_le(~0U, data, len), crc);
	else
		put_unaligned_le32(~crc32c(~0U, data, len), crc);
}
