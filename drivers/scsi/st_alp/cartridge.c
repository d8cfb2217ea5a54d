// SPDX-License-Identifier: GPL-2.0
/* MTALPCARTRIDGE and MTALPSPACE: what the drive knows of its cartridge. Nothing moves. */
#include <linux/build_bug.h>
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/units.h>
#include <scsi/scsi_eh.h>
#include <scsi/scsi_proto.h>
#include <scsi/t10000.h>

#include "cartridge.h"
#include "layout.h"
#include "settings.h"

#define BLOCK_LIMITS_LEN	6

#define ATTRIBUTE_REPLY_LEN	128
#define ATTRIBUTE_CHANGES	0x0009
#define ATTRIBUTE_SERIAL	0x0401
#define ATTRIBUTE_MEDIUM_TYPE	0x0408
#define ATTRIBUTE_HP_IDENTITY	0x1000	/* [D] of the HP Ultrium 960 */
#define MEDIUM_TYPE_WORM	0x80
#define HP_HEADER_WORM		0x01	/* [I] the medium type in the mode header */
#define ASC_MEMORY_UNREADABLE	0x1112

/* Volume Statistics. Sizes are in MB, with a record for each partition. */
#define LOG_VOLUME		0x17
#define VOLUME_WORM		0x0081
#define VOLUME_CAPACITY		0x0202
#define VOLUME_USED		0x0203
#define VOLUME_LEFT		0x0204

/* Tape Capacity, in MiB [D p.76]. Partition 1 has the next codes [I]. */
#define LOG_CAPACITY		0x31
#define CAPACITY_LEFT		0x0001
#define CAPACITY_MAXIMUM	0x0003
#define CAPACITY_PARTITIONS	2

static_assert(sizeof(struct mt_alp_cartridge) == 320);
static_assert(sizeof(struct mt_alp_space) == 176);

/* Each of these two returns the length of the reply, which is 0 if the drive has none. */
static int read_log(struct st_alp_file *f, u8 page)
{
	const int len = st_alp_query_optional(f, st_alp_cdb_log_sense(page, ST_ALP_BUF_LEN),
					      ST_ALP_BUF_LEN);

	return len == -ENOENT ? 0 : len;
}

static int read_attribute(struct st_alp_file *f, u16 id)
{
	const int len = st_alp_query_optional(f, st_alp_cdb_read_attribute(id, ATTRIBUTE_REPLY_LEN),
					      ATTRIBUTE_REPLY_LEN);
	struct scsi_sense_hdr hdr;

	/* [D] An Ultrium says this of a cartridge that was never initialised. */
	if (len < 0 && scsi_normalize_sense(f->result.sense, f->result.sense_len, &hdr) &&
	    !scsi_sense_is_deferred(&hdr) && st_alp_asc(&hdr) == ASC_MEMORY_UNREADABLE)
		return 0;
	return len == -ENOENT ? 0 : len;
}

static bool is_hp_ultrium(const struct scsi_device *sdev)
{
	return !strncmp(sdev->vendor, "HP", 2) && !strncmp(sdev->model, "Ultrium", 7);
}

static int read_header(struct st_alp_file *f, struct mt_alp_cartridge *cartridge)
{
	struct st_alp_mode_page header;
	const int err = st_alp_sense_mode(f, ST_ALP_MODE_HEADER_ONLY, 0, &header);

	if (err)
		return err == -ENOENT ? -EOPNOTSUPP : err;
	cartridge->density = header.density;
	if (header.device_specific & ST_ALP_MODE_WRITE_PROTECTED)
		cartridge->info |= MT_ALP_CARTRIDGE_PROTECTED;
	if (is_hp_ultrium(f->dev->sdev) && header.medium_type == HP_HEADER_WORM)
		cartridge->info |= MT_ALP_CARTRIDGE_WORM;
	return 0;
}

static int read_max_block(struct st_alp_file *f, struct mt_alp_cartridge *cartridge)
{
	const int len = st_alp_query_optional(f, st_alp_cdb_block_limits(), BLOCK_LIMITS_LEN);

	if (len < 0)
		return len == -ENOENT ? 0 : len;
	cartridge->max_block = st_alp_parse_max_block(f->buf, len);
	return 0;
}

/*
 * A T10000 has no medium type attribute, but its refusal shows VolSafe, as all
 * its sense data does. REQUEST SENSE would too, but could swallow a reset.
 */
static bool refusal_shows_volsafe(const struct st_alp_file *f)
{
	return f->dev->model && f->result.sense_len > T10K_SENSE_TAPE_TYPE &&
	       (f->result.sense[T10K_SENSE_TAPE_TYPE] & T10K_SENSE_VOLSAFE);
}

static int read_worm(struct st_alp_file *f, struct mt_alp_cartridge *cartridge)
{
	bool worm;
	u64 value;
	int len;

	len = read_attribute(f, ATTRIBUTE_MEDIUM_TYPE);
	if (len < 0)
		return len;
	if (st_alp_attribute_number(f->buf, len, ATTRIBUTE_MEDIUM_TYPE, &value)) {
		worm = value == MEDIUM_TYPE_WORM;
	} else if (refusal_shows_volsafe(f)) {
		worm = true;
	} else {
		len = read_log(f, LOG_VOLUME);
		if (len < 0)
			return len;
		worm = st_alp_log_number(f->buf, len, LOG_VOLUME, VOLUME_WORM, &value) && value;
	}
	if (worm)
		cartridge->info |= MT_ALP_CARTRIDGE_WORM;
	return 0;
}

/* Without the blanks around it. @serial is all zero, and stays so if the text is not one. */
static void copy_serial(char serial[MT_ALP_SERIAL_BYTES], const u8 *text, size_t len)
{
	size_t i;

	while (len && (text[len - 1] == ' ' || !text[len - 1]))
		len--;
	for (; len && *text == ' '; len--)
		text++;
	for (i = 0; i < len; i++)
		if (!isascii(text[i]) || !isprint(text[i]))
			return;
	if (len < MT_ALP_SERIAL_BYTES)
		memcpy(serial, text, len);
}

static int read_hp_identity(struct st_alp_file *f, char serial[MT_ALP_SERIAL_BYTES])
{
	const int len = read_attribute(f, ATTRIBUTE_HP_IDENTITY);
	const u8 *identity;
	size_t size;

	if (len < 0)
		return len;
	identity = st_alp_find_attribute(f->buf, len, ATTRIBUTE_HP_IDENTITY, &size);
	if (identity && 2 * size < MT_ALP_SERIAL_BYTES && memchr_inv(identity, 0, size))
		snprintf(serial, MT_ALP_SERIAL_BYTES, "%*phN", (int)size, identity);
	return 0;
}

static int read_serial(struct st_alp_file *f, struct mt_alp_cartridge *cartridge)
{
	const int len = read_attribute(f, ATTRIBUTE_SERIAL);
	const u8 *text;
	size_t size;
	int err = 0;

	if (len < 0)
		return len;
	text = st_alp_find_attribute(f->buf, len, ATTRIBUTE_SERIAL, &size);
	if (text)
		copy_serial(cartridge->serial, text, size);
	if (!cartridge->serial[0] && is_hp_ultrium(f->dev->sdev))
		err = read_hp_identity(f, cartridge->serial);
	if (cartridge->serial[0])
		cartridge->info |= MT_ALP_CARTRIDGE_SERIAL;
	return err;
}

static int read_changes(struct st_alp_file *f, struct mt_alp_cartridge *cartridge)
{
	const int len = read_attribute(f, ATTRIBUTE_CHANGES);

	if (len < 0)
		return len;
	if (st_alp_attribute_number(f->buf, len, ATTRIBUTE_CHANGES, &cartridge->changes))
		cartridge->info |= MT_ALP_CARTRIDGE_CHANGES;
	return 0;
}

/* Answers that a reset or a load came between may be about two cartridges. */
static int check_same_cartridge(struct st_alp_file *f)
{
	return st_alp_now(f->dev).events == f->events ? 0 : -ESPIPE;
}

int st_alp_do_cartridge(struct st_alp_file *f, void *arg)
{
	static int (*const questions[])(struct st_alp_file *, struct mt_alp_cartridge *) = {
		read_header, read_max_block, read_worm, read_serial, read_changes,
	};
	struct mt_alp_cartridge *cartridge = arg;
	size_t i;
	int err;

	memset(cartridge, 0, sizeof(*cartridge));
	err = st_alp_prepare(f);
	for (i = 0; !err && i < ARRAY_SIZE(questions); i++)
		err = questions[i](f, cartridge);
	if (err)
		return err;
	return check_same_cartridge(f);
}

/* The first source to give a figure wins. */
static void offer(struct mt_alp_space *space, enum mt_alp_space_info which, u64 count, u64 unit)
{
	if ((space->info & which) || count > div64_u64(U64_MAX / 2, unit))
		return;
	if (which == MT_ALP_SPACE_CAPACITY)
		space->capacity = count * unit;
	else if (which == MT_ALP_SPACE_USED)
		space->used = count * unit;
	else
		space->left = count * unit;
	space->info |= which;
	space->unit = clamp_t(u64, unit, space->unit, U32_MAX);
}

static int ask_volume_page(struct st_alp_file *f, struct mt_alp_space *space)
{
	const int len = read_log(f, LOG_VOLUME);
	const u32 partition = space->partition;
	u64 count;

	if (len < 0)
		return len;
	if (st_alp_log_partition(f->buf, len, LOG_VOLUME, VOLUME_CAPACITY, partition, &count) && count)
		offer(space, MT_ALP_SPACE_CAPACITY, count, MEGA);
	if (st_alp_log_partition(f->buf, len, LOG_VOLUME, VOLUME_USED, partition, &count))
		offer(space, MT_ALP_SPACE_USED, count, MEGA);
	if (st_alp_log_partition(f->buf, len, LOG_VOLUME, VOLUME_LEFT, partition, &count))
		offer(space, MT_ALP_SPACE_LEFT, count, MEGA);
	return 0;
}

static int ask_capacity_page(struct st_alp_file *f, struct mt_alp_space *space)
{
	const u32 partition = space->partition;
	u64 count;
	int len;

	if ((space->info & MT_ALP_SPACE_LEFT) || partition >= CAPACITY_PARTITIONS)
		return 0;
	len = read_log(f, LOG_CAPACITY);
	if (len < 0)
		return len;
	if (!st_alp_log_number(f->buf, len, LOG_CAPACITY, CAPACITY_MAXIMUM + partition, &count) ||
	    !count)
		return 0;
	offer(space, MT_ALP_SPACE_CAPACITY, count, SZ_1M);
	if (st_alp_log_number(f->buf, len, LOG_CAPACITY, CAPACITY_LEFT + partition, &count))
		offer(space, MT_ALP_SPACE_LEFT, count, SZ_1M);
	return 0;
}

/* The capacity and either of the other two give the third. */
static void complete_space(struct mt_alp_space *space)
{
	const u64 capacity = space->capacity;

	if (!(space->info & MT_ALP_SPACE_CAPACITY))
		return;
	if (space->info & MT_ALP_SPACE_USED)
		offer(space, MT_ALP_SPACE_LEFT, capacity - min(space->used, capacity), 1);
	if (space->info & MT_ALP_SPACE_LEFT)
		offer(space, MT_ALP_SPACE_USED, capacity - min(space->left, capacity), 1);
}

static int read_space(struct st_alp_file *f, struct mt_alp_layout *layout,
		      struct mt_alp_space *space)
{
	int err;

	err = st_alp_read_layout(f, layout);
	if (err)
		return err;
	if (space->partition >= layout->count)
		return -EINVAL;
	err = ask_volume_page(f, space);
	if (err)
		return err;
	err = ask_capacity_page(f, space);
	if (err)
		return err;
	if (layout->size[space->partition])
		offer(space, MT_ALP_SPACE_CAPACITY,
		      div64_u64(layout->size[space->partition], layout->unit), layout->unit);
	complete_space(space);
	return check_same_cartridge(f);
}

int st_alp_do_space(struct st_alp_file *f, void *arg)
{
	struct mt_alp_space *space = arg;
	struct mt_alp_layout *layout;
	int err;

	*space = (struct mt_alp_space){ .partition = space->partition };
	err = st_alp_prepare(f);
	if (err)
		return err;

	layout = kzalloc(sizeof(*layout), GFP_KERNEL);
	if (!layout)
		return -ENOMEM;
	err = read_space(f, layout, space);
	kfree(layout);
	return err;
}
