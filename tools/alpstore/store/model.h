/* SPDX-License-Identifier: GPL-2.0 */
/* What alpstore knows of a tape and its files, on the tape and in the catalog. */
#ifndef ALPSTORE_MODEL_H
#define ALPSTORE_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "mtalp.h"

#define FILE_NAME_MAX	1024
#define TAPE_NAME_MAX	64
#define CHECKSUM_DIGITS	16

#define ALP_SIZE_MIN	(256 << 10)
#define ALP_SIZE_MAX	(1ULL << 48)
#define BLOCK_SIZE_MIN	(8 << 10)
#define BLOCK_SIZE_MAX	(1 << 20)
#define FILES_MAX	1000000

/* Times are seconds since 1970 UTC, up to the end of the year 9999. */
#define TIME_MAX	253402300799ULL
#define NEVER		((uint64_t)INT64_MAX)

/* Both copies of the label start at the BOT end of the tape. */
#define LABEL_COPIES	2
#define LABEL_ALP(copy)	((copy) ? 10U : 0U)

struct geometry {
	uint64_t alp_count;
	uint64_t sections;
	uint64_t alp_size;
	uint64_t block_size;
};

/**
 * struct label - a tape's identity, and which change it has reached
 * @tape: the tape's random id
 * @name: what the user calls it; may be empty
 * @created: when it was initialised
 * @geometry: its ALPs, and the size of its data blocks
 * @generation: counts the changes
 * @token: random for each change, to tell two histories of one length apart
 * @files: the ids in the live list
 * @list_check: the checksum of that list
 */
struct label {
	uint64_t tape;
	char name[TAPE_NAME_MAX + 1];
	uint64_t created;
	struct geometry geometry;
	uint64_t generation;
	uint64_t token;
	uint64_t files;
	uint64_t list_check;
};

/**
 * struct file - a stored file
 * @id: random, and never used again
 * @name: UTF-8
 * @generation: the label's, when the put began
 * @created: when the put began
 * @expires: a time, or NEVER
 * @size: in bytes
 * @checksum: XXH64, in hex
 * @hot: it was put in section 0
 * @damaged: it is live, but rebuild could not find all of it
 */
struct file {
	uint64_t id;
	char name[FILE_NAME_MAX + 1];
	uint64_t generation;
	uint64_t created;
	uint64_t expires;
	uint64_t size;
	char checksum[CHECKSUM_DIGITS + 1];
	bool hot;
	bool damaged;
};

/**
 * struct part - a stretch of a file that lies in one volume
 * @index: its place in the file, from 0
 * @offset: the bytes in the parts before it
 * @size: its bytes
 * @first_alp: the lowest of @alps
 * @last_alp: the highest of @alps
 * @header_block: the block number of its header
 * @trailer_block: the block number of its trailer
 * @start_fill: an estimate of the bytes before it in @first_alp
 * @end_fill: an estimate of the bytes up to its end in @last_alp
 * @alps: every ALP that it may touch
 *
 * The estimates guide placement. Nothing's safety depends on them.
 */
struct part {
	uint64_t index;
	uint64_t offset;
	uint64_t size;
	uint64_t first_alp;
	uint64_t last_alp;
	uint64_t header_block;
	uint64_t trailer_block;
	uint64_t start_fill;
	uint64_t end_fill;
	struct mtalp_set alps;
};

struct part_list {
	struct part *part;
	size_t count;
};

struct id_list {
	uint64_t *id;
	size_t count;
};

static inline bool is_label_alp(unsigned int alp)
{
	return alp == LABEL_ALP(0) || alp == LABEL_ALP(1);
}

/* The live list of this many files fits one ALP with room to spare. */
static inline uint64_t max_files(const struct geometry *geometry)
{
	uint64_t files = geometry->alp_size / 32;

	return files < FILES_MAX ? files : FILES_MAX;
}

#endif
