// SPDX-License-Identifier: GPL-2.0
/* Writes to standard output a cartridge with all that release 0.1 did not have. */
#include "common/tests/check.h"
#include "disk.h"

int main(void)
{
	static const u32 flags[] = { 0, TS_RECORD_CRC, TS_RECORD_SEALED, TS_RECORD_LOST,
				     TS_RECORD_CRC | TS_RECORD_SEALED };
	struct ts_blank blank = { .media = TS_MEDIA_T10000B, .alp_size = 2048, .barcode = "NEW001T1" };
	struct ts_medium tape = { 0 };
	char why[TS_WHY_SIZE];
	static u8 data[2048];

	disk_format(&blank);
	tape.cart = ts_cart_open("live", false, why);
	CHECK_FOR(why, !IS_ERR(tape.cart));
	ts_cart_mount(tape.cart);
	CHECK(!ts_medium_set_capacity(&tape, 1000000) && !ts_alp_convert(&tape, true));
	tape.mask[0] = 0xed;
	for (u32 i = 0; !ts_medium_past_warning(&tape); i++) {
		u32 kind = flags[i % ARRAY_SIZE(flags)];
		u32 len = 600 + ts_record_extra(&tape.cart->img, kind);
		struct iov_iter iter = { data, len, true };

		CHECK_EQ(ts_medium_write(&tape, &iter, len, 550, kind), TS_GOOD);
		if (i % 4 == 3)
			CHECK_EQ(ts_medium_write(&tape, NULL, 0, 0, 0), TS_GOOD);
	}
	CHECK(!ts_cart_unmount(tape.cart));
	CHECK_EQ(fwrite(disk.durable, le64_to_cpu(tape.cart->img.state.file_size), 1, stdout), 1);
	ts_cart_close(tape.cart);
	return fclose(stdout) != 0;
}
