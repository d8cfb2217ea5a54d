/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A drive without a SCSI host. Tests speak to it in literal bytes, and get an
 * outcome: 0 for GOOD, or sense byte 2, the ASC and the ASCQ as one number.
 */
#ifndef TAPESIM_RIG_H
#define TAPESIM_RIG_H

#if IS_ENABLED(CONFIG_KUNIT)
#include <kunit/test.h>
#else
#include "harness.h"
#endif
#include <linux/mm.h>
#include <linux/prandom.h>
#include <linux/random.h>
#include <linux/sizes.h>

#include "../../drivers/scsi/tapesim/fault_parse.h"
#include "../../drivers/scsi/tapesim/scsi/match.h"

#define RIG_DATA	(SZ_2M + SZ_4K)

struct rig {
	struct ts_drive drive;
	struct ts_cmd cmd;	/* the last command */
	char why[TS_WHY_SIZE];
	u8 *buffer;		/* what commands transfer: @data, unless a test needs more */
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
#define LOCATE_PARTITION "92 02 00 %02x %016x 00 00 00 00"
#define LOCATE_ALP	"2b 02 00 00 00 00 00 %04x 40"

static inline u32 from_hex(u8 *bytes, const char *hex)
{
	u32 len = 0;

	for (hex = skip_spaces(hex); *hex; hex = skip_spaces(hex + 2))
		if (WARN_ON(hex2bin(bytes + len++, hex, 1)))
			break;
	return len;
}

static inline bool same_bytes(struct kunit *test, const u8 *got, const char *hex)
{
	u8 want[64];
	u32 len = from_hex(want, hex);

	if (!memcmp(got, want, len))
		return true;
	kunit_err(test, "got %*ph\n", len, got);
	return false;
}

/* As the SCSI host does it. The debug kernel reports any sleep in the first attempt. */
static inline void rig_execute(struct ts_cmd *cmd)
{
	const struct ts_cmd unspoilt = *cmd;
	bool done;

	rcu_read_lock();
	done = ts_execute_atomic(cmd);
	rcu_read_unlock();
	if (done)
		return;
	*cmd = unspoilt;
	ts_execute(cmd);
}

static inline __printf(4, 5)
u32 rig_run(struct kunit *test, enum dma_data_direction dir, u32 len, const char *fmt, ...)
{
	struct kvec vec = { .iov_base = RIG->buffer, .iov_len = len };
	struct ts_cmd *cmd = &RIG->cmd;
	char hex[64];
	va_list args;

	va_start(args, fmt);
	vsnprintf(hex, sizeof(hex), fmt, args);
	va_end(args);
	*cmd = (struct ts_cmd){ .drive = &RIG->drive, .dir = dir };
	cmd->cdb_len = from_hex(cmd->cdb, hex);
	if (dir == DMA_FROM_DEVICE)
		memset(RIG->buffer, 0xee, len);
	iov_iter_kvec(&cmd->data, dir == DMA_TO_DEVICE ? ITER_SOURCE : ITER_DEST, &vec, 1, len);
	rig_execute(cmd);
	if (cmd->status != 0x02)
		return cmd->status;
	return cmd->sense[2] << 16 | cmd->sense[12] << 8 | cmd->sense[13];
}

static inline s64 sense_info(struct kunit *test)
{
	const u8 *sense = RIG->cmd.sense;

	return sense[0] & 0x80 ? (s32)get_unaligned_be32(sense + 3) : S64_MIN;
}

static inline int rig_init(struct kunit *test)
{
	test->priv = kvzalloc(sizeof(struct rig), GFP_KERNEL);
	if (!test->priv)
		return -ENOMEM;
	RIG->buffer = RIG->data;
	ts_drive_init(&RIG->drive);
	strscpy(RIG->drive.serial, "SERIAL123456");
	return 0;
}

static inline void rig_exit(struct kunit *test)
{
	if (!test->priv)
		return;
	mutex_lock(&RIG->drive.lock);
	IS(ts_drive_stop(&RIG->drive, RIG->why), 0);
	mutex_unlock(&RIG->drive.lock);
	kvfree(test->priv);
}

static inline void power_on(struct kunit *test, const char *name)
{
	mutex_lock(&RIG->drive.lock);
	IS(ts_drive_stop(&RIG->drive, RIG->why), 0);
	RIG->drive.model = ts_model_find(name);
	ts_drive_start(&RIG->drive);
	mutex_unlock(&RIG->drive.lock);
	IS(send(TEST_READY), 0x062901);
}

static inline int insert(struct kunit *test, struct ts_blank blank, bool read_only)
{
	struct ts_cart *cart;
	int err;

	if (!blank.media)
		blank.media = RIG->drive.model->media;
	cart = ts_cart_create(&blank, read_only, RIG->why);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, cart);
	mutex_lock(&RIG->drive.lock);
	err = ts_drive_insert(&RIG->drive, cart, RIG->why);
	mutex_unlock(&RIG->drive.lock);
	if (err)
		ts_cart_close(cart);
	else
		IS(send(TEST_READY), 0x062800);
	return err;
}

#define start(name, ...) do {						\
	power_on(test, name);						\
	GOOD(insert(test, (struct ts_blank){ __VA_ARGS__ }, false));	\
} while (0)

/* Resets the drive and takes the unit attention. */
static inline u32 reset(struct kunit *test, enum ts_reset kind)
{
	mutex_lock(&RIG->drive.lock);
	ts_drive_reset(&RIG->drive, kind);
	mutex_unlock(&RIG->drive.lock);
	return send(TEST_READY);
}

static inline int inject(struct kunit *test, const char *fault)
{
	char line[256];
	int err;

	strscpy(line, fault);
	mutex_lock(&RIG->drive.lock);
	err = ts_inject(&RIG->drive, line, RIG->why);
	mutex_unlock(&RIG->drive.lock);
	return err;
}

/* Writes @count records of @len bytes, filled with @tag, @tag + 1 and so on. */
static inline u32 put(struct kunit *test, u32 count, u32 len, u8 tag)
{
	u32 outcome = 0;

	while (count-- && (!outcome || outcome == 0x400002)) {
		memset(RIG->data, tag++, len);
		outcome = data_out(len, "0a 00 %06x 00", len);
	}
	return outcome;
}

/* Reads what put() wrote. Other data gives an outcome of 1. */
static inline u32 get(struct kunit *test, u32 count, u32 len, u8 tag)
{
	u32 outcome = 0;

	while (count-- && !outcome) {
		outcome = data_in(len, "08 00 %06x 00", len);
		if (!outcome && (RIG->cmd.transferred != len || memchr_inv(RIG->data, tag++, len)))
			outcome = 1;
	}
	return outcome;
}

static inline u32 space(struct kunit *test, u8 code, s32 count)
{
	return send("11 %02x %06x 00", code, count & 0xffffff);
}

static inline u32 block_number(struct kunit *test)
{
	GOOD(data_in(20, "34 00 00 00 00 00 00 00 00 00"));
	return get_unaligned_be32(RIG->data + 4);
}

static inline u64 alp_and_block(struct kunit *test)
{
	GOOD(data_in(20, "34 00 00 00 00 00 00 00 00 40"));
	return (u64)get_unaligned_be16(RIG->data + 1) << 32 | get_unaligned_be32(RIG->data + 4);
}

/* MODE SELECT(6) of a list that is padded with zeros to @len bytes. */
static inline u32 select6(struct kunit *test, u32 len, const char *hex)
{
	memset(RIG->data, 0, len);
	from_hex(RIG->data, hex);
	return data_out(len, "15 10 00 00 %02x 00", len);
}

/* A mode page, at byte 4 of the data. */
static inline u32 sense_page(struct kunit *test, u8 code, u8 subpage)
{
	return data_in(255, "1a 08 %02x %02x ff 00", code, subpage);
}

/* A log page, with parameter @first at byte 4 of the data. */
static inline u32 log_from(struct kunit *test, u8 code, u16 first)
{
	return data_in(1024, "4d 00 %02x 00 00 %04x 0400 00", 0x40 | code, first);
}

static inline u32 read_attribute(struct kunit *test, u8 partition, u16 first)
{
	return data_in(4096, "8c 00 00 00 00 00 00 %02x %04x 00001000 00 00", partition, first);
}

static inline u32 write_attribute(struct kunit *test, u8 partition, const char *hex)
{
	u32 len = from_hex(RIG->data, hex);

	return data_out(len, "8d 01 00 00 00 00 00 %02x 00 00 %08x 00 00", partition, len);
}

static inline u32 buffered_objects(struct kunit *test)
{
	GOOD(data_in(20, "34 00 00 00 00 00 00 00 00 00"));
	return get_unaligned_be24(RIG->data + 13);
}

/* One action of the ALP Control page. @map is its first bytes. */
static inline u32 alp_action(struct kunit *test, u8 action, const char *map)
{
	memset(RIG->data, 0, 152);
	from_hex(RIG->data + 8, "51 e0 00 8c 41 4c 50 70");
	RIG->data[16] = action;
	from_hex(RIG->data + 24, map);
	return data_out(152, "55 10 00 00 00 00 00 00 98 00");
}

static inline u32 set_mask(struct kunit *test, const char *map)
{
	GOOD(send(REWIND));
	return alp_action(test, 3, map);
}

/* The ALP Control page, at byte 8 of the data. */
static inline u32 sense_alp_page(struct kunit *test)
{
	return data_in(2200, "5a 08 11 e0 00 00 00 08 98 00");
}

static inline u16 link_of(struct kunit *test, u32 alp)
{
	return get_unaligned_be16(RIG->data + 8 + 144 + 2 * alp);
}

/* The written ALPs as "0>1 2 3?", where "?" is an unknown link. */
static inline char *chains(struct kunit *test)
{
	char *text = kunit_kzalloc(test, 256, GFP_KERNEL);
	DECLARE_BITMAP(seen, 1024) = { 0 };
	u32 head, alp, len = 0;

	KUNIT_ASSERT_NOT_NULL(test, text);
	GOOD(sense_alp_page(test));
	for (head = 0; head < 1024; head++) {
		if (test_bit(head, seen) || link_of(test, head) == 0xfffc ||
		    link_of(test, head) == 0xfffe)
			continue;
		for (alp = head; alp < 1024 && !__test_and_set_bit(alp, seen);
		     alp = link_of(test, alp))
			len += scnprintf(text + len, 256 - len, "%s%u%s",
					 alp != head ? ">" : len ? " " : "", alp,
					 link_of(test, alp) == 0xfffd ? "?" : "");
	}
	return text;
}

/* A converted T10000C cartridge whose ALPs hold eight records of 1 KiB. */
static inline void start_alp(struct kunit *test, const char *mask)
{
	start("t10000c", .alp_size = 8192);
	GOOD(alp_action(test, 1, ""));
	GOOD(set_mask(test, mask));
}

static inline u32 find(struct kunit *test, u8 flags, u32 offset, const char *text)
{
	u32 len = strlen(text);

	memcpy(RIG->data, text, len);
	return data_out(len, "c5 00 %06x %02x 00 00 %04x 00 00", offset, flags, len);
}

/* Makes a suite of the cases in topic_cases[]. */
#define TAPESIM_SUITE(topic)				\
static struct kunit_suite topic##_suite = {		\
	.name = "tapesim_" #topic,			\
	.init = rig_init,				\
	.exit = rig_exit,				\
	.test_cases = topic##_cases,			\
};							\
kunit_test_suite(topic##_suite)

#endif
