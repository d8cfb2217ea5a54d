// SPDX-License-Identifier: GPL-2.0
/* The commands that erase: ERASE, FORMAT MEDIUM and SET CAPACITY. */
#include <linux/math64.h>

#include "command.h"

#define ERASE_LONG		0x01
#define ERASE_IMMED		0x02

#define FORMAT_DEFAULT		0
#define FORMAT_PARTITION	1
#define FORMAT_BOTH		2

/* The length of tape that a long erase passes over, in bytes. */
static u64 ts_erase_length(struct ts_medium *m)
{
	u64 size = ts_medium_size(m, m->seg);

	if (ts_is_alp(m))
		return size * memweight(m->mask, sizeof(m->mask));
	return size - min(ts_medium_used(m), size);
}

enum ts_sense ts_erase(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	struct ts_medium *m = &drive->medium;
	bool is_long = cmd->cdb[1] & ERASE_LONG;
	enum ts_sense sense;

	cmd->immediate = cmd->cdb[1] & ERASE_IMMED;
	if (is_long && ts_is_alp(m) && !ts_has(drive, TS_HAS_ALP_ERASE))	/* [D p.274] */
		return ts_bad_cdb_bits(cmd, 1, ERASE_LONG);
	sense = ts_medium_check_erase(m);
	if (sense)
		return sense;
	/* [D p.43] A T10000 ignores a short erase. */
	if (!is_long && ts_has(drive, TS_HAS_T10000_RULES))
		return TS_GOOD;

	if (ts_is_alp(m)) {
		sense = ts_alp_erase(m);
	} else {
		sense = ts_check_write(drive);
		if (!sense)
			sense = ts_medium_erase(m);
	}
	if (!sense && is_long) {
		cmd->activity = TS_ERASING;
		ts_timing_stream(drive, ts_erase_length(m));
	}
	return sense;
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

/* What comes before a format of the whole tape. */
static enum ts_sense ts_begin_format(struct ts_drive *drive)
{
	enum ts_sense sense;

	if (!ts_at_bot(&drive->medium))
		return TS_NOT_AT_BOT;
	sense = ts_check_format(drive);
	if (sense)
		return sense;
	drive->overwrite.what = TS_OVERWRITE_NONE;
	ts_mam_drop_partitions(&drive->medium);
	return TS_GOOD;
}

enum ts_sense ts_format_medium(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	struct ts_medium *m = &drive->medium;
	u64 sizes[TS_MAX_PARTITIONS] = { ts_medium_capacity(m) };
	u8 format = cmd->cdb[2];
	enum ts_sense sense;
	u32 nr = 1;

	if (ts_alp_bit(cmd, 6))
		return ts_format_new_volume(cmd);
	/* [P] Only the ALP Control page takes a tape out of ALP mode. */
	if (format > FORMAT_BOTH || ts_is_alp(m))
		return ts_bad_cdb_bits(cmd, 2, 0x0f);
	if (format == FORMAT_PARTITION && ts_strict_t10000(drive))	/* [D p.47] */
		return ts_bad_cdb_bits(cmd, 2, 0x0f);
	sense = ts_begin_format(drive);
	if (sense)
		return sense;
	if (format != FORMAT_DEFAULT)
		nr = ts_layout(drive, &drive->mode, sizes);
	sense = ts_medium_format(m, sizes, nr);
	if (!sense)
		drive->mode.nr_partitions = 0;
	return sense;
}

/* Erases the tape, and leaves it a share of its length. Too small a share is raised. */
enum ts_sense ts_set_capacity(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	u64 full = le64_to_cpu(drive->medium.cart->img.label.capacity);
	u32 share = get_unaligned_be16(cmd->cdb + 3);
	u64 capacity = max_t(u64, div_u64(full * share, U16_MAX), TS_MIN_CAPACITY);
	enum ts_sense sense;

	if (!share)
		return ts_bad_cdb(cmd, 3);
	sense = ts_begin_format(drive);
	if (sense)
		return sense;
	drive->mode.nr_partitions = 0;
	return ts_medium_set_capacity(&drive->medium, capacity);
}
