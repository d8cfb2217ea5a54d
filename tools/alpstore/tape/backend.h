/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between the two kinds of tape. Only this folder includes it. */
#ifndef ALPSTORE_BACKEND_H
#define ALPSTORE_BACKEND_H

#include "alpstore/tape/tape.h"

/**
 * struct backend - one kind of tape
 * @geometry: as tape_geometry()
 * @format: as tape_format(), at BOT
 * @arm: sets locks and mask; a null mask is the last, empty one
 * @park: as tape_park(); NULL if the drive itself guards the tape
 * @used: as tape_used(); may be NULL
 * @locate: goes to *block, or with NULL to the zone's start
 * @start_zone: as tape_start_zone()
 * @start_here: as tape_start_here(); may be NULL
 *
 * The last three fail as libmtalp does, and the others complain.
 */
struct backend {
	void (*geometry)(const struct tape *tape, struct geometry *geometry);
	int (*format)(struct tape *tape, unsigned int partitions);
	int (*arm)(struct tape *tape, const struct mtalp_set *mask, const struct mtalp_set *locks);
	int (*park)(struct tape *tape);
	uint64_t (*used)(struct tape *tape, unsigned int zone);
	int (*locate)(struct tape *tape, unsigned int zone, const uint64_t *block,
		      struct mt_alp_position *position);
	int (*start_zone)(struct tape *tape, unsigned int zone);
	int (*start_here)(struct tape *tape);
};

extern const struct backend alp_backend;
extern const struct backend partition_backend;

static inline bool tape_is(const struct tape *tape, enum mt_alp_info info)
{
	return tape->status.info & info;
}

/* Complains of libmtalp's last failure, and gives -1. */
int drive_failed(const char *action);

int tape_read_status(struct tape *tape, struct mt_alp_status *status);
int tape_rewind(struct tape *tape);

#endif
