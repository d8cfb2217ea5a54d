/* SPDX-License-Identifier: GPL-2.0 */
/* What alpstore knows of a tape and its files, on the tape and in the catalog. */
#ifndef ALPSTORE_MODEL_H
#define ALPSTORE_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "alpstore/tape/geometry.h"

#define FILE_NAME_MAX	4095
#define TAPE_NAME_MAX	64
#define META_MAX	(128 << 10)
#define CHECKSUM_DIGITS	16
#define FILES_MAX	10000000

/* Times are seconds since 1970 UTC, up to the end of the year 9999. */
#define TIME_MAX	253402300799ULL
#define NEVER		((uint64_t)INT64_MAX)

#define SIZE_UNKNOWN	UINT64_MAX

#define LABEL_COPIES	2

/* Where a copy of the label starts, and the zones that only it may use */
struct label_place {
	uint64_t zone;
	uint64_t block;
	struct mtalp_set own;
};

/**
 * struct label - a tape's identity, and which change it has reached
 * @format: the version of the tape's format
 * @tape: the tape's random id
 * @name: what the user calls it; may be empty
 * @serial: the serial number of the cartridge that it was written on, or empty
 * @created: when it was initialised
 * @changed: the latest time at which it was changed
 * @geometry: its zones, and the size of its data blocks
 * @generation: counts the changes
 * @token: random for each change, to tell two histories of one length apart
 * @files: the live files
 * @live_check: a checksum of which they are and where they lie
 * @index_size: the bytes of the index that follows the label
 * @index_check: their checksum
 * @retired: the zones that are never written again
 * @locked: the free zones that an operator has locked
 * @place: where the two copies are
 */
struct label {
	uint64_t format;
	uint64_t tape;
	char name[TAPE_NAME_MAX + 1];
	char serial[SERIAL_MAX + 1];
	uint64_t created;
	uint64_t changed;
	struct geometry geometry;
	uint64_t generation;
	uint64_t token;
	uint64_t files;
	uint64_t live_check;
	uint64_t index_size;
	uint64_t index_check;
	struct mtalp_set retired;
	struct mtalp_set locked;
	struct label_place place[LABEL_COPIES];
};

/**
 * struct file - a stored file
 * @tape: the id of its tape
 * @id: random, and never used again
 * @data: the id in the headers of its data. Hard links have the same.
 * @name: any bytes but NUL
 * @meta: what the commands keep of its mode, owner and so on, as any bytes but
 *	NUL. The store does not look into it. It is empty for a plain stream.
 * @generation: the label's, when the change that first stored it on any tape began
 * @created: when that change began
 * @expires: a time, or NEVER
 * @deleted: when it was removed, or 0 if it is live
 * @freed: the generation that removed it, or 0
 * @verified: when it was last verified, or 0
 * @size: the bytes that are stored
 * @checksum: their XXH64
 * @format: the version of its headers
 * @hot: it was put in section 0
 * @held: nothing may remove or replace it
 * @lost: it is live, but rebuild could not find all of it
 * @failed: its last verification found damage
 * @parts: where it lies; see part_next()
 *
 * Whoever gives a file owns its strings, which last until its next call.
 */
struct file {
	uint64_t tape;
	uint64_t id;
	uint64_t data;
	const char *name;
	const char *meta;
	uint64_t generation;
	uint64_t created;
	uint64_t expires;
	uint64_t deleted;
	uint64_t freed;
	uint64_t verified;
	uint64_t size;
	uint64_t checksum;
	uint64_t format;
	bool hot;
	bool held;
	bool lost;
	bool failed;
	const char *parts;
};

/**
 * struct part - a stretch of a file that lies in one volume or partition
 * @size: its bytes
 * @first_zone: the lowest of @zones
 * @last_zone: the highest of @zones
 * @header_block: the block number of its header
 * @trailer_block: the block number of its trailer
 * @start_fill: an estimate of the bytes before it in @first_zone
 * @end_fill: an estimate of the bytes up to its end in @last_zone
 * @zones: every zone that it may touch
 *
 * The estimates guide placement. Nothing's safety depends on them.
 */
struct part {
	uint64_t size;
	uint64_t first_zone;
	uint64_t last_zone;
	uint64_t header_block;
	uint64_t trailer_block;
	uint64_t start_fill;
	uint64_t end_fill;
	struct mtalp_set zones;
};

/* Takes the first part off a file's parts. Gives 1, 0 at their end, or -1 if malformed. */
int part_next(const char **parts, struct part *part);

/* Every zone that a file touches */
void file_zones(const struct file *file, struct mtalp_set *zones);

#endif
