/* SPDX-License-Identifier: GPL-2.0 */
/* All access to the drive. A function that gives -1 or NULL has complained. */
#ifndef ALPSTORE_TAPE_H
#define ALPSTORE_TAPE_H

#include "alpstore/store/model.h"

/* Outcomes beside enum mtalp_object, which the caller reports if it has to */
enum {
	TAPE_UNREADABLE = MTALP_EOD + 1,	/* a medium error, or too long a block */
	TAPE_MISSING,				/* the volume has no such block */
	TAPE_FULL,				/* early warning: nothing was written */
};

/**
 * struct tape - an open drive
 * @drive: libmtalp's handle
 * @status: the drive and cartridge as first seen, with the count of events
 * @fixed_size: the fixed block size that the drive had, to put back
 * @armed: a mask of ours may be in force
 * @buffer: BLOCK_SIZE_MAX bytes, page-aligned so that st does not copy them
 */
struct tape {
	struct mtalp *drive;
	struct mt_alp_status status;
	unsigned int fixed_size;
	bool armed;
	char *buffer;
};

/* Whether a drive with a cartridge can be opened now. If not, mtalp_error() says why. */
bool tape_available(const char *path);

/* Opens and rewinds. For writing, it insists on a drive that can write ALP tapes. */
struct tape *tape_open(const char *path, bool writing);
void tape_close(struct tape *tape);

bool tape_is(const struct tape *tape, enum mt_alp_info info);

/* Fails if the drive has seen a reset or another cartridge since it was opened. */
int tape_unchanged(struct tape *tape);

/* Whether a standard cartridge has more partitions than the first. Gives 1, 0 or -1. */
int tape_partitioned(struct tape *tape);

/* ERASES the cartridge. */
int tape_convert(struct tape *tape);

/*
 * Sets the locks, unless they are null, and then the mask, on the cartridge that
 * was opened and no other. The drive refuses a mask that names a locked ALP.
 */
int tape_arm(struct tape *tape, const struct mtalp_set *mask, const struct mtalp_set *locks);

/* Leaves nothing writable and all of protected locked, if the tape was armed. */
int tape_disarm(struct tape *tape, const struct mtalp_set *protected);

int tape_locks(struct tape *tape, struct mtalp_set *locks);

/* A drive that cannot report links gives every link as unknown. */
int tape_links(struct tape *tape, unsigned int alp_count, struct mtalp_links *links);

int tape_tell(struct tape *tape, struct mt_alp_position *position);

/* These give 0 or TAPE_UNREADABLE, and the second also TAPE_MISSING. */
int tape_locate(struct tape *tape, unsigned int alp);
int tape_locate_block(struct tape *tape, unsigned int alp, uint64_t block);

/* Gives an enum mtalp_object or TAPE_UNREADABLE. */
int tape_read(struct tape *tape, void *block, size_t size, size_t *length);

/* Passes the next filemark. Gives MTALP_FILEMARK, MTALP_EOD or TAPE_UNREADABLE. */
int tape_skip_file(struct tape *tape);

/*
 * Has the drive find the next block that starts with prefix. Gives MTALP_BLOCK,
 * MTALP_EOD or TAPE_UNREADABLE.
 */
int tape_find(struct tape *tape, const char *prefix, size_t length);

int tape_new_volume(struct tape *tape, unsigned int alp);

/* Gives 0 or TAPE_FULL. */
int tape_write_data(struct tape *tape, const void *block, size_t length);

/* Writes the start of tape->buffer, also past early warning. */
int tape_write_record(struct tape *tape, size_t length);

/* When this returns, all that was written is on the tape. */
int tape_write_filemark(struct tape *tape);

#endif
