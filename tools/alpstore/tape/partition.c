// SPDX-License-Identifier: GPL-2.0
/* Zones that are ordinary partitions: st_alp keeps the mask, and there are no locks. */
#include <string.h>

#include "alpstore/tape/backend.h"
#include "alpstore/util.h"

/* Partition 0 holds only a label and its index, which on a small tape take a greater share. */
#define LABEL_SHARE	32
#define LABEL_SIZE_MAX	4000000000ULL

static void partition_geometry(const struct tape *tape, struct geometry *geometry)
{
	const struct mt_alp_layout *layout = &tape->layout;

	memset(geometry, 0, sizeof(*geometry));
	if (layout->count < 2 || layout->count > SIZED_ZONES_MAX)
		return;
	geometry->zone_count = layout->count;
	geometry->zone_size = layout->size[1];
	for (unsigned int zone = 0; zone < layout->count; zone++) {
		geometry->sizes[zone] = layout->size[zone];
		if (zone)
			geometry->zone_size = min_u64(geometry->zone_size, layout->size[zone]);
	}
}

static uint64_t capacity(struct tape *tape)
{
	struct mt_alp_space space;
	uint64_t bytes = 0;

	for (unsigned int zone = 0; zone < tape->layout.count; zone++)
		bytes += tape->layout.size[zone];
	if (!bytes && !mtalp_get_space(tape->drive, 0, &space) &&
	    space.info & MT_ALP_SPACE_CAPACITY)
		bytes = space.capacity;
	return bytes;
}

static int partition_format(struct tape *tape, unsigned int partitions)
{
	uint64_t sizes[SIZED_ZONES_MAX];

	sizes[0] = min_u64(max_u64(capacity(tape) / LABEL_SHARE, ZONE_SIZE_MIN), LABEL_SIZE_MAX);
	for (unsigned int zone = 1; zone < partitions; zone++)
		sizes[zone] = MTALP_SIZE_SHARE;
	if (mtalp_set_layout(tape->drive, partitions, sizes, MT_ALP_LAYOUT_ERASE, NULL))
		return drive_failed("make the partitions");
	return 0;
}

static int partition_arm(struct tape *tape, const struct mtalp_set *mask,
			 const struct mtalp_set *locks)
{
	static const struct mtalp_set none;

	/* The driver wants a valid position, which a failed locate has lost. */
	if (!tape->placed && tape_rewind(tape))
		return -1;
	if (tape_unchanged(tape))
		return -1;
	if (mtalp_set_mask_with(tape->drive, mask ? mask : &none,
				MT_ALP_MAP_PARTITIONS | MT_ALP_MAP_UNTIL_CLOSE))
		return drive_failed("set the writable mask");
	return 0;
}

/* Whatever is written after the label in partition 0 means nothing. */
static int partition_park(struct tape *tape)
{
	if (tape->layout.count < 2)
		return 0;
	tape->placed = false;
	if (mtalp_locate_partition(tape->drive, 0, 0, MT_ALP_LOCATE_END, NULL))
		return drive_failed("go to the end of partition 0");
	return 0;
}

static uint64_t partition_used(struct tape *tape, unsigned int zone)
{
	struct mt_alp_space space;

	if (mtalp_get_space(tape->drive, zone, &space) || !(space.info & MT_ALP_SPACE_USED))
		return 0;
	return space.used + space.unit;
}

static int partition_locate(struct tape *tape, unsigned int zone, const uint64_t *block,
			    struct mt_alp_position *position)
{
	return mtalp_locate_partition(tape->drive, zone, block ? *block : 0, 0, position);
}

static int partition_start_zone(struct tape *tape, unsigned int zone)
{
	return mtalp_locate_partition(tape->drive, zone, 0, MT_ALP_LOCATE_OVERWRITE, NULL);
}

/* A drive in append-only mode stays in it, and is told of each overwrite. */
static int partition_start_here(struct tape *tape)
{
	return mtalp_locate_partition(tape->drive, tape->zone, tape->block,
				      MT_ALP_LOCATE_OVERWRITE, NULL);
}

const struct backend partition_backend = {
	.geometry = partition_geometry,
	.format = partition_format,
	.arm = partition_arm,
	.park = partition_park,
	.used = partition_used,
	.locate = partition_locate,
	.start_zone = partition_start_zone,
	.start_here = partition_start_here,
};
