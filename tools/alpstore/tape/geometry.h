/* SPDX-License-Identifier: GPL-2.0 */
/* A tape as zones: ALPs or ordinary partitions, each appended to and emptied as a whole. */
#ifndef ALPSTORE_GEOMETRY_H
#define ALPSTORE_GEOMETRY_H

#include "mtalp.h"

#define ZONES_MAX	MT_ALP_MAX
#define SIZED_ZONES_MAX	16
#define ZONE_SIZE_MIN	(256 << 10)
#define ZONE_SIZE_MAX	(1ULL << 48)
#define BLOCK_SIZE_MIN	(8 << 10)
#define BLOCK_SIZE_MAX	(1 << 20)
#define SERIAL_MAX	64

#define for_each_zone_in(zone, set) \
	for (int zone = mtalp_set_next(set, 0); zone >= 0; zone = mtalp_set_next(set, zone + 1))

/**
 * struct geometry - the zones of a tape
 * @zone_count: how many there are, those of the labels included
 * @sections: the sections that they lie in, or 0
 * @zone_size: the bytes that a zone for files holds; the least, if they differ
 * @block_size: the size of data blocks
 * @linked: the drive goes on from a full zone to the next of the mask, as with ALPs
 * @mirror_zone: the zone of the label's second copy, or 0 if that follows the data
 * @sizes: each zone's own size, or 0 for @zone_size
 */
struct geometry {
	uint64_t zone_count;
	uint64_t sections;
	uint64_t zone_size;
	uint64_t block_size;
	bool linked;
	uint64_t mirror_zone;
	uint64_t sizes[SIZED_ZONES_MAX];
};

static inline uint64_t zone_size(const struct geometry *geometry, unsigned int zone)
{
	if (zone < SIZED_ZONES_MAX && geometry->sizes[zone])
		return geometry->sizes[zone];
	return geometry->zone_size;
}

/* What messages call a zone */
static inline const char *zone_noun(const struct geometry *geometry)
{
	return geometry->linked ? "ALP" : "partition";
}

#endif
