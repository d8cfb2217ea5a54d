// SPDX-License-Identifier: GPL-2.0
/* Zones that are ALPs: the drive links them, and keeps the mask and the locks. */
#include "alpstore/tape/backend.h"
#include "alpstore/util.h"

/* Like ALP 0, it starts at the BOT end of the tape. */
#define MIRROR_ALP	10

static void alp_geometry(const struct tape *tape, struct geometry *geometry)
{
	*geometry = (struct geometry){
		.zone_count = tape->status.alp_count,
		.sections = tape->status.sections,
		.zone_size = tape->status.alp_size,
		.linked = true,
		.mirror_zone = MIRROR_ALP,
	};
}

static int alp_format(struct tape *tape, unsigned int partitions)
{
	if (mtalp_set_mode(tape->drive, MT_ALP_FORMAT_ALP, MT_ALP_MODE_ERASE))
		return drive_failed("convert the cartridge");
	return 0;
}

/* The drive takes a mask only at BOT, and refuses one that names a locked ALP. */
static int alp_arm(struct tape *tape, const struct mtalp_set *mask, const struct mtalp_set *locks)
{
	static const struct mtalp_set none;

	if (tape_rewind(tape) || tape_unchanged(tape))
		return -1;
	if (locks && !(tape->locks_known && mtalp_set_equal(locks, &tape->locks))) {
		tape->locks_known = false;
		if (mtalp_set_locks(tape->drive, locks))
			return drive_failed("set the locks");
		tape->locks = *locks;
		tape->locks_known = true;
	}
	if (mtalp_set_mask_with(tape->drive, mask ? mask : &none,
				mask ? MT_ALP_MAP_UNTIL_CLOSE : 0))
		return drive_failed("set the writable mask");
	return 0;
}

static int alp_locate(struct tape *tape, unsigned int zone, const uint64_t *block,
		      struct mt_alp_position *position)
{
	/* This also works on a standard cartridge, in a drive that does not tell them apart. */
	if (!block && !zone) {
		*position = (struct mt_alp_position){ 0 };
		return mtalp_rewind(tape->drive);
	}
	if (!block)
		return mtalp_locate(tape->drive, zone, position);
	/* Locate ALP would first go back to the ALP's start. */
	if (tape->placed && tape->zone == zone && *block <= UINT32_MAX) {
		*position = (struct mt_alp_position){ .alp = zone, .block = *block };
		if (!mtalp_seek(tape->drive, *block))
			return 0;
		if (mtalp_sense_key(&mtalp_error()->result) == MTALP_KEY_MEDIUM_ERROR)
			return -1;
	}
	return mtalp_locate_block(tape->drive, zone, *block, position);
}

static int alp_start_zone(struct tape *tape, unsigned int zone)
{
	return mtalp_new_volume(tape->drive, zone);
}

const struct backend alp_backend = {
	.geometry = alp_geometry,
	.format = alp_format,
	.arm = alp_arm,
	.locate = alp_locate,
	.start_zone = alp_start_zone,
};
