// SPDX-License-Identifier: GPL-2.0
/*
 * Ordinary partitions. The Medium Partition page only chooses a layout (POFM);
 * the tape changes at FORMAT MEDIUM.
 */
#include <linux/math.h>
#include <linux/math64.h>

#include "../model/mechanics.h"
#include "command.h"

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

#define PART_GB_UNITS	9
#define PART_GB		1000000000ULL
#define PART_LTFS_LEAST	2000000ULL	/* it counts whole MiB, from a log of whole MB */
#define PART_MAX_LEN	(PART_SIZES + 2 * TS_MAX_PARTITIONS)

/* An older cartridge may take fewer than the drive's own. */
static u32 ts_max_partitions(const struct ts_drive *drive)
{
	return ts_current_media(drive)->partitions;
}

static u32 ts_partition_header(const struct ts_drive *drive, u8 *page)
{
	u32 len = PART_SIZES + 2 * ts_own_media(drive)->partitions;

	page[0] = SSC_PARTITION_PAGE;
	page[1] = len - 2;
	return len;
}

/* The layout that was chosen, or else the cartridge's. Returns its length. */
u32 ts_layout(const struct ts_drive *drive, const struct ts_mode *mode, u64 *sizes)
{
	const struct ts_medium *m = &drive->medium;
	u32 i;

	if (!ts_ready(drive)) {
		sizes[0] = ts_own_media(drive)->capacity;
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

/*
 * The power of ten in which sizes are reported. LTO drives use GB, and software
 * for the T10000 does too. A small cartridge needs a finer unit, and gets the
 * finest that serves; so does a T10000 that is not strict.
 */
static u8 ts_partition_units(const struct ts_drive *drive, const u64 *sizes, u32 nr)
{
	u64 largest = 0;
	u8 units = 0;
	u32 i;

	for (i = 0; i < nr; i++)
		largest = max(largest, sizes[i]);
	if ((drive->strict || ts_has(drive, TS_HAS_SSC4)) && largest >= 100 * PART_GB)
		return PART_GB_UNITS;
	for (; largest >= PART_REST; largest = div_u64(largest, 10))
		units++;
	return units;
}

u32 ts_partition_page(const struct ts_drive *drive, const struct ts_mode *mode, u8 *page)
{
	u64 sizes[TS_MAX_PARTITIONS], unit;
	u32 nr = ts_layout(drive, mode, sizes), i;

	page[PART_UNITS] = ts_partition_units(drive, sizes, nr);
	unit = int_pow(10, page[PART_UNITS]);
	for (i = 0; i < nr; i++)
		put_unaligned_be16(max(div64_u64(sizes[i], unit), 1ULL), page + PART_SIZES + 2 * i);
	page[PART_MAX] = ts_max_partitions(drive) - 1;
	page[PART_DEFINED] = nr - 1;
	page[PART_FLAGS] = PART_PSUM | PART_POFM;
	/* [D p.128] A T10000 sets IDP on a partitioned tape. An LTO drive always does. */
	if (nr > 1 || ts_has(drive, TS_HAS_SSC4))
		page[PART_FLAGS] |= PART_IDP;
	page[PART_FORMATS] = 0x03;	/* it recognises formats and partitions */
	return ts_partition_header(drive, page);
}

u32 ts_partition_changeable(const struct ts_drive *drive, u8 *page)
{
	u32 len = ts_partition_header(drive, page);

	page[PART_DEFINED] = 0xff;
	page[PART_FLAGS] = PART_IDP | PART_PSUM;
	if (!drive->strict)
		page[PART_FLAGS] |= PART_FDP | PART_SDP;
	page[PART_UNITS] = 0x0f;
	memset(page + PART_SIZES, 0xff, len - PART_SIZES);
	return len;
}

static u32 ts_size_offset(u32 partition)
{
	return PART_SIZES + 2 * partition;
}

/*
 * Reads the host's sizes, in bytes, into @mode. @rest is set to the partition
 * that is to take what remains, if there is one. Returns the offset of a bad
 * field, or 0.
 */
static u32 ts_take_sizes(const u8 *page, u64 unit, u64 capacity, struct ts_mode *mode, u32 *rest)
{
	u32 i;

	for (i = 0; i < mode->nr_partitions; i++) {
		u32 size = get_unaligned_be16(page + ts_size_offset(i));

		if (size == PART_REST && *rest == mode->nr_partitions) {
			*rest = i;
			continue;
		}
		if (!size || size == PART_REST || size > div64_u64(capacity, unit))
			return ts_size_offset(i);
		mode->partitions[i] = size * unit;
		capacity -= size * unit;
	}
	if (*rest == mode->nr_partitions)
		return 0;
	mode->partitions[*rest] = capacity;
	return capacity ? 0 : ts_size_offset(*rest);
}

/*
 * [I] On LTO each size is rounded up to pairs of wraps, and a pair is lost
 * between partitions. Partition @rest takes what remains, or else the last one
 * does [P]. Returns the offset of a size that does not fit, or 0.
 */
static u32 ts_fit_to_wraps(const struct ts_media *media, u64 capacity, struct ts_mode *mode,
			   u32 rest)
{
	u32 all = media->wraps / media->partition_wraps, nr = mode->nr_partitions, i;
	u32 left = all - (nr - 1);

	rest = min(rest, nr - 1);
	for (i = 0; i < nr; i++) {
		u32 pairs = DIV64_U64_ROUND_UP(max(mode->partitions[i], 1ULL) * all, capacity);

		if (i == rest)
			continue;
		if (pairs >= left)
			return ts_size_offset(i);
		left -= pairs;
		mode->partitions[i] = div_u64(capacity * pairs, all);
	}
	mode->partitions[rest] = div_u64(capacity * left, all);
	return 0;
}

/* Lays out the page's sizes, in @unit and none below @least. Returns as ts_take_sizes(). */
static u32 ts_plan_sizes(const struct ts_drive *drive, const u8 *page, u64 unit, u64 least,
			 struct ts_mode *mode)
{
	const struct ts_media *media = ts_current_media(drive);
	u64 capacity = ts_medium_capacity(&drive->medium);
	u32 rest = mode->nr_partitions, i;
	u32 bad = ts_take_sizes(page, unit, capacity, mode, &rest);

	if (bad || !media->partition_wraps)
		return bad;
	for (i = 0; i < mode->nr_partitions; i++)
		mode->partitions[i] = max(mode->partitions[i], least);
	return ts_fit_to_wraps(media, capacity, mode, rest);
}

/*
 * [P] Programs such as LTFS ask for GB whatever the cartridge. If a small LTO
 * cartridge cannot give that, the request shrinks as the cartridge has, but
 * not to a size that LTFS would take for no partition.
 */
static u32 ts_plan_chosen(const struct ts_drive *drive, const u8 *page, struct ts_mode *mode)
{
	const struct ts_media *media = ts_current_media(drive);
	u64 capacity = le64_to_cpu(drive->medium.cart->img.label.capacity);
	u32 psum = (page[PART_FLAGS] & PART_PSUM) >> 3;
	u64 unit = int_pow(10, psum == 3 ? page[PART_UNITS] & 0x0f : 3 * psum);
	u32 bad;

	if (ts_size_offset(mode->nr_partitions) > 2 + page[1])
		return PART_DEFINED;
	bad = ts_plan_sizes(drive, page, unit, 0, mode);
	if (!bad || !media->partition_wraps || unit < PART_GB || capacity >= media->capacity)
		return bad;
	unit = mul_u64_u64_div_u64(unit, capacity, media->capacity);
	return ts_plan_sizes(drive, page, max(unit, 1ULL), min(PART_LTFS_LEAST, capacity / 8),
			     mode);
}

/* FDP and SDP leave the sizes to the drive, which makes them equal [P]. */
static u32 ts_plan_equal(const struct ts_drive *drive, struct ts_mode *mode)
{
	const struct ts_media *media = ts_current_media(drive);
	u64 capacity = ts_medium_capacity(&drive->medium);
	u32 nr = mode->nr_partitions, i;
	u64 gaps = (nr - 1) * ts_partition_gap(media, capacity);

	for (i = 0; i < nr; i++)
		mode->partitions[i] = div_u64(capacity - gaps, nr);
	return media->partition_wraps ? ts_fit_to_wraps(media, capacity, mode, nr) : 0;
}

/* [D p.108, 128] Only the D takes a page that is shorter than its own. */
static bool ts_partition_length_ok(const struct ts_drive *drive, u32 len)
{
	u32 most = ts_own_media(drive)->partitions;

	if (!ts_strict_t10000(drive))
		return len >= PART_SIZES && len <= ts_size_offset(max(most, 2U));
	return len >= ts_size_offset(most > 2 ? 1 : most) && len <= ts_size_offset(most);
}

/* Returns the offset of a bad field before the sizes, or 0. */
static u32 ts_check_partition_page(const struct ts_drive *drive, const u8 *page)
{
	u8 method = page[PART_FLAGS] & (PART_FDP | PART_SDP | PART_IDP);

	if (!ts_partition_length_ok(drive, 2 + page[1]))
		return 1;
	if (hweight8(method) > 1 || (page[PART_FLAGS] & 0x07) != PART_POFM)
		return PART_FLAGS;
	if (drive->strict && (method & ~PART_IDP))
		return PART_FLAGS;
	if (ts_strict_t10000(drive) && (!method || (page[PART_FLAGS] & PART_PSUM) != PART_PSUM))
		return PART_FLAGS;
	if (page[PART_MAX] != ts_max_partitions(drive) - 1)
		return PART_MAX;
	return page[PART_DEFINED] < ts_max_partitions(drive) ? 0 : PART_DEFINED;
}

/* Sizes are reported rounded down, so a page that comes back as it went must change none. */
static bool ts_partition_echoed(const struct ts_drive *drive, const u8 *page)
{
	u8 now[PART_MAX_LEN] = { 0 };
	u32 len = ts_partition_page(drive, &drive->mode, now);

	return page[1] == now[1] && !memcmp(page, now, len);
}

/* The page is whole, at offset @at of the parameter list. */
enum ts_sense ts_partition_select(struct ts_cmd *cmd, u32 at, struct ts_mode *mode)
{
	const struct ts_drive *drive = cmd->drive;
	const u8 *page = drive->buf + at;
	u32 bad = ts_check_partition_page(drive, page);
	u8 method;

	if (bad)
		return ts_bad_parameter(cmd, at + bad);
	method = page[PART_FLAGS] & (PART_FDP | PART_SDP | PART_IDP);
	if (!method || ts_partition_echoed(drive, page))
		return TS_GOOD;
	if (!ts_ready(drive))
		return ts_check_ready(drive);

	if (method == PART_FDP)
		mode->nr_partitions = min(ts_max_partitions(drive), 2U);
	else
		mode->nr_partitions = page[PART_DEFINED] + 1;
	if (method == PART_IDP)
		bad = ts_plan_chosen(drive, page, mode);
	else
		bad = ts_plan_equal(drive, mode);
	return bad ? ts_bad_parameter(cmd, at + bad) : TS_GOOD;
}
