// SPDX-License-Identifier: GPL-2.0
/*
 * Append-only mode. The drive writes only at EOD, unless the host names another
 * position first. Whatever positions the tape ends that exception.
 */
#include "command.h"

#define ALLOW_NOTHING	0
#define ALLOW_POSITION	1
#define ALLOW_FORMAT	2

/* May a record, a filemark or EOD be written at the position? */
enum ts_sense ts_check_write(struct ts_drive *drive)
{
	const struct ts_overwrite *allowed = &drive->overwrite;
	struct ts_medium *m = &drive->medium;
	enum ts_sense sense = ts_medium_check_write(m);

	if (sense || !drive->mode.append_only || m->index == ts_seg(m, m->seg)->count)
		return sense;
	if (allowed->what == TS_OVERWRITE_POSITION && allowed->block == ts_block(m))
		return TS_GOOD;
	return TS_APPEND_ONLY;
}

/* May the whole tape be formatted? */
enum ts_sense ts_check_format(struct ts_drive *drive)
{
	enum ts_sense sense = ts_medium_check_erase(&drive->medium);

	if (!sense && drive->mode.append_only && drive->overwrite.what != TS_OVERWRITE_FORMAT)
		return TS_APPEND_ONLY;
	return sense;
}

enum ts_sense ts_allow_overwrite(struct ts_cmd *cmd)
{
	struct ts_overwrite *allowed = &cmd->drive->overwrite;
	const struct ts_medium *m = &cmd->drive->medium;

	switch (cmd->cdb[2]) {
	case ALLOW_NOTHING:
		allowed->what = TS_OVERWRITE_NONE;
		return TS_GOOD;
	case ALLOW_POSITION:
		if (cmd->cdb[3] != ts_current_partition(m) ||
		    get_unaligned_be64(cmd->cdb + 4) != ts_block(m))
			return TS_WRONG_POSITION;
		allowed->what = TS_OVERWRITE_POSITION;
		allowed->block = ts_block(m);
		return TS_GOOD;
	case ALLOW_FORMAT:
		allowed->what = TS_OVERWRITE_FORMAT;
		return TS_GOOD;
	default:
		return ts_bad_cdb_bits(cmd, 2, 0x0f);
	}
}
