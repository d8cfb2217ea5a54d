/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A drive without a SCSI host. Tests speak to it in literal bytes, and get an
 * outcome: 0 for GOOD, or sense byte 2, the ASC and the ASCQ as one number.
 */
#ifndef TAPESIM_RIG_H
#define TAPESIM_RIG_H

#include <kunit/test.h>
#include <linux/sizes.h>

#include "../../drivers/scsi/tapesim/tapesim.h"

#define RIG_DATA	(SZ_2M + SZ_4K)

struct rig {
	struct ts_drive drive;
	struct ts_cmd cmd;	/* the last command */
	u8 data[RIG_DATA];
};

/* These use the variable "test", so that a failure names the caller's line. */
#define RIG		((struct rig *)test->priv)
#define IS(got, want)	KUNIT_EXPECT_EQ(test, (u64)(got), (u64)(want))
#define GOOD(outcome)	KUNIT_ASSERT_EQ(test, (u32)(outcome), 0)
#define DATA_IS(at, hex)	KUNIT_EXPECT_TRUE(test, same_bytes(test, RIG->data + (at), hex))
#define SENSE_IS(at, hex)	KUNIT_EXPECT_TRUE(test, same_bytes(test, RIG->cmd.sense + (at), hex))
#define INFO_IS(want)	IS(sense_info(test), want)
#define AT(alp, block)	IS(alp_and_block(test), (u64)(alp) << 32 | (block))
#define CHAINS_ARE(text)	KUNIT_EXPECT_STREQ(test, chains(test), text)

#define send(...)		rig_run(test, DMA_NONE, 0, __VA_ARGS__)
#define data_in(len, ...)	rig_run(test, DMA_FROM_DEVICE, len, __VA_ARGS__)
#define data_out(len, ...)	rig_run(test, DMA_TO_DEVICE, len, __VA_ARGS__)

#define TEST_READY	"00 00 00 00 00 00"
#define REWIND		"01 00 00 00 00 00"
#define MARK		"10 00 00 00 01 00"
#define FLUSH		"10 00 00 00 00 00"
#define TO_EOD		"11 03 00 00 00 00"
#define SHORT_ERASE	"19 00 00 00 00 00"
#define LONG_ERASE	"19 01 00 00 00 00"
#define LOAD		"1b 00 00 00 01 00"
#define UNLOAD		"1b 00 00 00 00 00"
#define NEW_VOLUME	"04 00 08 00 00 40"
#define LOCATE		"2b 00 00 %08x 00 00 00"
#define LOCATE_ALP	"2b 02 00 00 00 00 00 %04x 40"

#endif
