// SPDX-License-Identifier: GPL-2.0
/*
 * Ordinary partitions. The Medium Partition page only chooses a layout (POFM);
 * the tape changes at FORMAT MEDIUM.
 */
#include <linux/math.h>
#include <linux/math64.h>

#include "command.h"

#define PART_PAGE	0x11
#define PART_MAX	2	/* byte offsets */
#define PART_DEFINED	3
#define PART_FLAGS	4
#define PART_FORMATS	5
#define PART_UNITS	6
#define PART_SIZES	8

#define PART_FDP	0x80
#define PART_SDP	0x40
#define PART_IDP	0x20
#define PART_PSUM	0x18
#define PART_POFM	0x04
#define PART_REST	0xffff

#define FORMAT_DEFAULT		0
#define FORMAT_PARTITION	1
#define FORMAT_BOTH		2

static u32 ts_max_partitions(const struct ts_drive *drive)
{
	return ts_media_get(drive->model->media)->partitions;
}

static u32 ts_partition_header(const struct ts_drive *drive, u8 *page)
{
	u32 len = PART_SIZES + 2 * ts_max_partitions(drive);

	page[0] = PART_PAGE;
	page[1] = len - 2;
	return len;
}

/* The layout that was chosen, or else the cartridge's. Returns its length. */
static u32 ts_layout(const struct ts_drive *drive, const struct ts_mode *mode, u64 *sizes)
{
	const struct ts_medium *m = &drive->medium;
	u32 i;

	if (!ts_ready(drive)) {
		sizes[0] = ts_media_get(drive->model->media)->capacity;
		return 1;
	}
	if (mode->nr_partitions) {
		memcpy(sizes, mode->partitions, sizeof(mode->partitions));
		return mode->nr_partitions;
	}
	for (i = 0; i < ts_partition_count(m); i++)
		sizes[i] = ts_seg(m, i)->size * (ts_is_alp(m) ? m->cart->img.nr_segments : 1);
	return i;
}

u32 ts_partition_page(const struct ts_drive *drive, const struct ts_mode *mode, u8 *page)
{
	u64 sizes[TS_MAX_PARTITIONS], unit = 1;
	u32 nr = ts_layout(drive, mode, sizes), i;

	for (i = 0; i < nr; i++) {
		while (div64_u64(sizes[i], unit) >= PART_REST) {
			unit *= 10;
			page[PART_UNITS]++;
		}
	}
	for (i = 0; i < nr; i++)
		put_unaligned_be16(div64_u64(sizes[i], unit) ?: 1, page + PART_SIZES + 2 * i);
	page[PART_MAX] = ts_max_partitions(drive) - 1;
	page[PART_DEFINED] = nr - 1;
	page[PART_FLAGS] = PART_PSUM | PART_POFM;
	page[PART_FORMATS] = 0x03;	/* it recognises formats and partitions */
	return ts_partition_header(drive, page);
}

u32 ts_partition_changeable(const struct ts_drive *drive, u8 *page)
{
	u32 len = ts_partition_header(drive, page);

	page[PART_DEFINED] = 0xff;
	page[PART_FLAGS] = PART_FDP | PART_SDP | PART_IDP | PART_PSUM;
	page[PART_UNITS] = 0x0f;
	memset(page + PART_SIZES, 0xff, len - PART_SIZES);
	return len;
}

/* The host's own sizes. Returns the offset of a bad field, or 0. */
static u32 ts_take_sizes(const u8 *page, u64 capacity, struct ts_mode *mode)
{
	u32 psum = (page[PART_FLAGS] & PART_PSUM) >> 3;
	u64 unit = int_pow(10, psum == 3 ? page[PART_UNITS] & 0x0f : 3 * psum);
	u32 rest = 0, i;

	if (PART_SIZES + 2 * mode->nr_partitions > 2 + page[1])
		return PART_DEFINED;
	for (i = 0; i < mode->nr_partitions; i++) {
		u32 at = PART_SIZES + 2 * i, size = get_unaligned_be16(page + at);

		if (size == PART_REST && !rest) {
			rest = at;
			continue;
		}
		if (!size || size == PART_REST || size > div64_u64(capacity, unit))
			return at;
		mode->partitions[i] = size * unit;
		capacity -= size * unit;
	}
	if (rest)
		mode->partitions[(rest - PART_SIZES) / 2] = capacity;
	return capacity ? 0 : rest;
}

/* The page is whole, at offset @at of the parameter list. */
enum ts_sense ts_partition_select(struct ts_cmd *cmd, u32 at, struct ts_mode *mode)
{
	const struct ts_drive *drive = cmd->drive;
	const u8 *page = drive->buf + at;
	u32 max = ts_max_partitions(drive), i;
	u64 capacity;
	u8 method;

	if (page[1] < PART_SIZES - 2 || page[1] > PART_SIZES - 2 + 2 * max(max, 2U))
		return ts_bad_parameter(cmd, at + 1);
	method = page[PART_FLAGS] & (PART_FDP | PART_SDP | PART_IDP);
	if (hweight8(method) > 1 || (page[PART_FLAGS] & 0x07) != PART_POFM)
		return ts_bad_parameter(cmd, at + PART_FLAGS);
	if (page[PART_MAX] != max - 1)
		return ts_bad_parameter(cmd, at + PART_MAX);
	if (page[PART_DEFINED] >= max)
		return ts_bad_parameter(cmd, at + PART_DEFINED);
	if (!method)
		return TS_GOOD;
	if (!ts_ready(drive))
		return ts_check_ready(drive);

	capacity = le64_to_cpu(drive->medium.cart->img.label.capacity);
	mode->nr_partitions = method == PART_FDP ? min(max, 2U) : page[PART_DEFINED] + 1;
	if (method == PART_IDP) {
		i = ts_take_sizes(page, capacity, mode);
		return i ? ts_bad_parameter(cmd, at + i) : TS_GOOD;
	}
	for (i = 0; i < mode->nr_partitions; i++)
		mode->partitions[i] = div_u64(capacity, mode->nr_partitions);
	return TS_GOOD;
}

/* [D p.277] Start new logical volume. */
static enum ts_sense ts_format_new_volume(struct ts_cmd *cmd)
{
	struct ts_medium *m = &cmd->drive->medium;

	if (cmd->cdb[2] != T10K_FORMAT_NEW_VOLUME)
		return ts_bad_cdb_bits(cmd, 2, 0x0f);
	if (!ts_is_alp(m))
		return ts_bad_cdb_bits(cmd, 5, T10K_CONTROL_ALP);
	return ts_alp_new_volume(m);
}

enum ts_sense ts_format_medium(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	struct ts_medium *m = &drive->medium;
	u64 sizes[TS_MAX_PARTITIONS] = { le64_to_cpu(m->cart->img.label.capacity) };
	u8 format = cmd->cdb[2];
	enum ts_sense sense;
	u32 nr = 1;

	if (ts_alp_bit(cmd, 6))
		return ts_format_new_volume(cmd);
	/* [P] Only the ALP Control page takes a tape out of ALP mode. */
	if (format > FORMAT_BOTH || ts_is_alp(m))
		return ts_bad_cdb_bits(cmd, 2, 0x0f);
	if (!ts_at_bot(m))
		return TS_NOT_AT_BOT;
	if (format != FORMAT_DEFAULT)
		nr = ts_layout(drive, &drive->mode, sizes);
	sense = ts_medium_format(m, sizes, nr);
	if (!sense)
		drive->mode.nr_partitions = 0;
	return sense;
}
