// SPDX-License-Identifier: GPL-2.0
/* Included by tapesim_test.c: the rig, and the steps that many tests take. */
#include "rig.h"

static u32 from_hex(u8 *bytes, const char *hex)
{
	u32 len = 0;

	for (hex = skip_spaces(hex); *hex; hex = skip_spaces(hex + 2))
		if (WARN_ON(hex2bin(bytes + len++, hex, 1)))
			break;
	return len;
}

static bool same_bytes(struct kunit *test, const u8 *got, const char *hex)
{
	u8 want[64];
	u32 len = from_hex(want, hex);

	if (!memcmp(got, want, len))
		return true;
	kunit_err(test, "got %*ph\n", len, got);
	return false;
}

static __printf(4, 5) u32 rig_run(struct kunit *test, enum dma_data_direction dir, u32 len,
				  const char *fmt, ...)
{
	struct kvec vec = { .iov_base = RIG->data, .iov_len = len };
	struct ts_cmd *cmd = &RIG->cmd;
	char hex[64];
	va_list args;

	va_start(args, fmt);
	vsnprintf(hex, sizeof(hex), fmt, args);
	va_end(args);
	*cmd = (struct ts_cmd){ .drive = &RIG->drive, .dir = dir };
	cmd->cdb_len = from_hex(cmd->cdb, hex);
	if (dir == DMA_FROM_DEVICE)
		memset(RIG->data, 0xee, len);
	iov_iter_kvec(&cmd->data, dir == DMA_TO_DEVICE ? ITER_SOURCE : ITER_DEST, &vec, 1, len);
	ts_execute(cmd);
	if (cmd->status != 0x02)
		return cmd->status;
	return cmd->sense[2] << 16 | cmd->sense[12] << 8 | cmd->sense[13];
}

static s64 sense_info(struct kunit *test)
{
	const u8 *sense = RIG->cmd.sense;

	return sense[0] & 0x80 ? (s32)get_unaligned_be32(sense + 3) : S64_MIN;
}

static int rig_init(struct kunit *test)
{
	test->priv = kvzalloc(sizeof(struct rig), GFP_KERNEL);
	if (!test->priv)
		return -ENOMEM;
	ts_drive_init(&RIG->drive);
	strscpy(RIG->drive.serial, "SERIAL123456");
	return 0;
}

static void rig_exit(struct kunit *test)
{
	if (!test->priv)
		return;
	mutex_lock(&RIG->drive.lock);
	ts_drive_stop(&RIG->drive);
	mutex_unlock(&RIG->drive.lock);
	kvfree(test->priv);
}

static void power_on(struct kunit *test, const char *name)
{
	mutex_lock(&RIG->drive.lock);
	ts_drive_stop(&RIG->drive);
	RIG->drive.model = ts_model_find(name);
	ts_drive_start(&RIG->drive);
	mutex_unlock(&RIG->drive.lock);
	IS(send(TEST_READY), 0x062901);
}

static int insert(struct kunit *test, struct ts_blank blank, bool read_only)
{
	char why[TS_WHY_SIZE];
	struct ts_cart *cart;
	int err;

	blank.media = blank.media ?: RIG->drive.model->media;
	cart = ts_cart_create(&blank, read_only, why);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, cart);
	mutex_lock(&RIG->drive.lock);
	err = ts_drive_insert(&RIG->drive, cart, why);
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
static u32 reset(struct kunit *test, enum ts_reset kind)
{
	mutex_lock(&RIG->drive.lock);
	ts_drive_reset(&RIG->drive, kind);
	mutex_unlock(&RIG->drive.lock);
	return send(TEST_READY);
}

static int inject(struct kunit *test, const char *fault)
{
	char line[256], why[TS_WHY_SIZE];
	int err;

	strscpy(line, fault);
	mutex_lock(&RIG->drive.lock);
	err = ts_inject(&RIG->drive, line, why);
	mutex_unlock(&RIG->drive.lock);
	return err;
}

/* Writes @count records of @len bytes, filled with @tag, @tag + 1 and so on. */
static u32 put(struct kunit *test, u32 count, u32 len, u8 tag)
{
	u32 outcome = 0;

	while (count-- && (!outcome || outcome == 0x400002)) {
		memset(RIG->data, tag++, len);
		outcome = data_out(len, "0a 00 %06x 00", len);
	}
	return outcome;
}

/* Reads what put() wrote. Other data gives an outcome of 1. */
static u32 get(struct kunit *test, u32 count, u32 len, u8 tag)
{
	u32 outcome = 0;

	while (count-- && !outcome) {
		outcome = data_in(len, "08 00 %06x 00", len);
		if (!outcome && (RIG->cmd.transferred != len || memchr_inv(RIG->data, tag++, len)))
			outcome = 1;
	}
	return outcome;
}

static u32 space(struct kunit *test, u8 code, s32 count)
{
	return send("11 %02x %06x 00", code, count & 0xffffff);
}

static u32 block_number(struct kunit *test)
{
	GOOD(data_in(20, "34 00 00 00 00 00 00 00 00 00"));
	return get_unaligned_be32(RIG->data + 4);
}

static u64 alp_and_block(struct kunit *test)
{
	GOOD(data_in(20, "34 00 00 00 00 00 00 00 00 40"));
	return (u64)get_unaligned_be16(RIG->data + 1) << 32 | get_unaligned_be32(RIG->data + 4);
}

/* MODE SELECT(6) of a list that is padded with zeros to @len bytes. */
static u32 select6(struct kunit *test, u32 len, const char *hex)
{
	memset(RIG->data, 0, len);
	from_hex(RIG->data, hex);
	return data_out(len, "15 10 00 00 %02x 00", len);
}

/* One action of the ALP Control page. @map is its first bytes. */
static u32 alp_action(struct kunit *test, u8 action, const char *map)
{
	memset(RIG->data, 0, 152);
	from_hex(RIG->data + 8, "51 e0 00 8c 41 4c 50 70");
	RIG->data[16] = action;
	from_hex(RIG->data + 24, map);
	return data_out(152, "55 10 00 00 00 00 00 00 98 00");
}

static u32 set_mask(struct kunit *test, const char *map)
{
	return send(REWIND) ?: alp_action(test, 3, map);
}

/* The ALP Control page, at byte 8 of the data. */
static u32 sense_alp_page(struct kunit *test)
{
	return data_in(2200, "5a 08 11 e0 00 00 00 08 98 00");
}

static u16 link_of(struct kunit *test, u32 alp)
{
	return get_unaligned_be16(RIG->data + 8 + 144 + 2 * alp);
}

/* The written ALPs as "0>1 2 3?", where "?" is an unknown link. */
static const char *chains(struct kunit *test)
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
static void start_alp(struct kunit *test, const char *mask)
{
	start("t10000c", .alp_size = 8192);
	GOOD(alp_action(test, 1, ""));
	GOOD(set_mask(test, mask));
}
