/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All access to the drive, as zones. A function that gives -1 or NULL has
 * complained. What differs between ALPs and partitions is behind backend.h.
 */
#ifndef ALPSTORE_TAPE_H
#define ALPSTORE_TAPE_H

#include "alpstore/tape/geometry.h"

/* Outcomes beside enum mtalp_object, which the caller reports if it has to */
enum {
	TAPE_UNREADABLE = MTALP_EOD + 1,	/* a medium error, or too long a block */
	TAPE_MISSING,				/* the zone has no such block */
	TAPE_FULL,				/* early warning: nothing was written */
	TAPE_OVERFLOW,				/* the very end: the same */
	TAPE_BAD,				/* a write failed: see tape_recover() */
};

/**
 * struct tape - an open drive
 * @backend: for the kind of cartridge
 * @drive: libmtalp's handle
 * @status: the drive and cartridge as first seen, with the count of events
 * @cartridge: its protection and serial number
 * @layout: its partitions, unless it is known to be an ALP cartridge
 * @settings: as they were found
 * @changed_settings: the bits of those to put back
 * @fixed_size: the fixed block size that the drive had, to put back
 * @bears_pipes: SIGPIPE is caught until the drive is closed
 * @armed: a mask of ours may be in force
 * @locks: the locks on the cartridge, if @locks_known
 * @locks_known: they were read or set
 * @placed: @zone and @block are known
 * @zone: a zone of the volume that the tape is in; exact after tape_tell()
 * @block: the next block's number
 * @warned: the last tape_tell() found the tape past early warning
 * @error: the drive's words for the last TAPE_UNREADABLE or TAPE_BAD
 * @buffer: BLOCK_SIZE_MAX bytes, page-aligned so that st does not copy them
 */
struct tape {
	const struct backend *backend;
	struct mtalp *drive;
	struct mt_alp_status status;
	struct mt_alp_cartridge cartridge;
	struct mt_alp_layout layout;
	struct mt_alp_settings settings;
	unsigned int changed_settings;
	unsigned int fixed_size;
	bool bears_pipes;
	bool armed;
	struct mtalp_set locks;
	bool locks_known;
	bool placed;
	unsigned int zone;
	uint64_t block;
	bool warned;
	char error[160];
	char *buffer;
};

/*
 * Whether a drive with a cartridge can be opened within so many seconds. If not,
 * mtalp_error() says why.
 */
bool tape_available(const char *path, uint64_t wait);

/* Opens, sets the drive up and rewinds. tape_close() puts the settings back. */
struct tape *tape_open(const char *path, bool writing, uint64_t wait);
void tape_close(struct tape *tape);

/* The cartridge's serial number, or "" */
const char *tape_serial(const struct tape *tape);
bool tape_compresses(const struct tape *tape);
bool tape_can_search(const struct tape *tape);

/* Fails if the drive has seen a reset or another cartridge since it was opened. */
int tape_unchanged(struct tape *tape);

/* The zones as the drive reports them, but no block size. None on a plain tape. */
void tape_geometry(const struct tape *tape, struct geometry *geometry);

/* Fails unless the drive can write this kind of tape. */
int tape_check_writable(const struct tape *tape);

/* Fails unless tape_format() can work. With no partitions, it takes the best that there is. */
int tape_check_format(const struct tape *tape, unsigned int partitions);

/* ERASES the cartridge. */
int tape_format(struct tape *tape, unsigned int partitions);

/*
 * Sets the locks, where there are such and unless they are null, and then the
 * mask, on the cartridge that was opened and no other. It may move the tape.
 */
int tape_arm(struct tape *tape, const struct mtalp_set *mask, const struct mtalp_set *locks);

/* Leaves nothing writable and these zones locked, if the tape was armed. */
int tape_disarm(struct tape *tape, const struct mtalp_set *locks);

/* Goes to where another program's write would do no harm. */
int tape_park(struct tape *tape);

/* These give 1, 0 if the drive keeps or tells no such thing, or -1. */
int tape_locks(struct tape *tape, struct mtalp_set *locks);
int tape_links(struct tape *tape, struct mtalp_links *links);

/* The bytes of tape that the zone being written holds, or 0 if the drive cannot say */
uint64_t tape_used(struct tape *tape, unsigned int zone);

/* Asks the drive for zone, block and warned. Gives 0, or after a write also TAPE_BAD. */
int tape_tell(struct tape *tape);

/*
 * These go to a zone's first block, whatever its number, and to a block of the
 * zone's volume. They give 0, TAPE_UNREADABLE or TAPE_MISSING.
 */
int tape_locate_zone(struct tape *tape, unsigned int zone);
int tape_locate(struct tape *tape, unsigned int zone, uint64_t block);

/* Reads into tape->buffer. Gives an enum mtalp_object or TAPE_UNREADABLE. */
int tape_read(struct tape *tape, size_t *length);

/* The same into a buffer of the caller's. A longer block is TAPE_UNREADABLE. */
int tape_read_into(struct tape *tape, void *buffer, size_t size, size_t *length);

/* Passes the next filemark. Gives MTALP_FILEMARK, MTALP_EOD or TAPE_UNREADABLE. */
int tape_skip_file(struct tape *tape);

/*
 * Has the drive find the next block that starts with prefix. Gives MTALP_BLOCK,
 * MTALP_EOD or TAPE_UNREADABLE.
 */
int tape_find(struct tape *tape, const char *prefix, size_t length);

/* The next write is to replace all of a zone, or all from here on. These give 0 or TAPE_BAD. */
int tape_start_zone(struct tape *tape, unsigned int zone);
int tape_start_here(struct tape *tape);

/* Gives 0, TAPE_FULL or TAPE_BAD. */
int tape_write(struct tape *tape, const void *block, size_t length);

/* Writes also past early warning. Gives 0, TAPE_OVERFLOW or TAPE_BAD. */
int tape_write_anyway(struct tape *tape, const void *block, size_t length);

/* Once this gives 0, all that was written is on the tape. Otherwise as the last. */
int tape_write_filemark(struct tape *tape);

/*
 * After TAPE_BAD, tape->zone is where the write failed, and all since the last
 * filemark may be lost. This rewinds. The events up to the failure are forgotten,
 * so the caller must read a label to see that the cartridge is the same.
 */
int tape_recover(struct tape *tape);

#endif
