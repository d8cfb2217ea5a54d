/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Drives with ALPs or partitions, linked in the place of libmtalp's, so that
 * thousands of crashes take seconds. They keep time with tapesim's arithmetic.
 * All of it lies in shared memory, so it outlives a child that is killed.
 */
#ifndef ALPSTORE_TESTS_MOCK_H
#define ALPSTORE_TESTS_MOCK_H

#include "alpstore/tape/geometry.h"

/* Drive n has the path "mockn", and at first cartridge n. */
#define MOCK_DRIVES	2
#define MOCK_CARTRIDGES	3
#define MOCK_ZONES	600

/* The exit status of a program that a fault has killed */
#define MOCK_KILLED	99

/* A step is a call that moves the tape or changes the drive, or a sync of the catalog. */
enum fault {
	FAULT_KILL,	/* the program dies; st ends what it wrote with a filemark */
	FAULT_RESET,	/* the mask and the position are lost */
	FAULT_POWER,	/* so are buffered blocks, and the links of written ALPs */
	FAULT_BLACKOUT,	/* the same, and the program dies */
	FAULT_SWAP,	/* the last cartridge takes this one's place */
	FAULT_WRITE,	/* the next write or flush fails, and loses the buffer */
	FAULT_COUNT,
};

/*
 * count equal objects, from a zone's object of index first on, after used bytes of
 * tape. A filemark has no length, and a hollow block no data.
 */
struct mock_extent {
	uint32_t first;
	uint32_t count;
	uint32_t length;
	bool unreadable;
	uint64_t used;
	char *data;
};

/*
 * next is the ALP that it links to, or 0. While bad is set, each write in it fails.
 * So it does while sealed is set, but before it has harmed what is there.
 */
struct mock_zone {
	bool written;
	bool link_unknown;
	bool bad;
	bool sealed;
	unsigned int next;
	uint64_t size;
	uint64_t start;
	uint64_t first_block;
	uint32_t extents;
	struct mock_extent *extent;
};

/* alps is its count of ALPs once it is converted. writes counts all that altered it. */
struct mock_cartridge {
	const struct ts_media *media;
	char serial[16];
	uint64_t capacity;
	unsigned int alps;
	uint64_t alp_size;
	bool converted;
	unsigned int zones;
	uint64_t writes;
	struct mtalp_set locks;
	struct mock_zone zone[MOCK_ZONES];
};

/**
 * struct mock_drive - a drive
 * @model: tapesim's, for its speeds and features
 * @cartridge: what is loaded
 * @ssa: it can search
 * @overhead: the capacity that each block and filemark takes beyond its bytes
 * @percent: the share of its bytes that a block takes, as with compression
 * @settings: as mtalp_get_settings() gives them
 * @settings_fixed: it refuses to change them
 * @events: as st_alp counts them
 * @cause: of the last one
 * @lost: the position is lost
 * @masked: a mask is in force; without one, only partitions can be written
 * @until_close: it is tied to the descriptor
 * @mask: the writable zones
 * @zone: the position's zone
 * @index: the position's object in that zone
 * @buffered: the objects before the position that a loss of power would take
 * @fresh: the next write starts a volume
 * @warned: the last write met early warning
 * @may_overwrite: in append-only mode, the next write need not be at the end
 * @write_fails: FAULT_WRITE is waiting for a write
 * @ns: the modelled time
 * @moves: counts the moves of the tape
 * @bytes_read: counts what the host has read
 * @bytes_written: and written
 */
struct mock_drive {
	const struct ts_model *model;
	struct mock_cartridge *cartridge;
	bool ssa;
	unsigned int overhead;
	unsigned int percent;
	struct mt_alp_settings settings;
	bool settings_fixed;

	uint64_t events;
	enum mt_alp_cause cause;
	bool lost;
	bool masked;
	bool until_close;
	struct mtalp_set mask;
	unsigned int zone;
	uint32_t index;
	uint64_t buffered;
	bool fresh;
	bool warned;
	bool may_overwrite;
	bool write_fails;

	uint64_t ns;
	uint64_t moves;
	uint64_t bytes_read;
	uint64_t bytes_written;
};

/**
 * struct mock - all of it
 * @hollow: blocks of this length or more that start with a zero keep no data; 0 keeps all
 * @steps: counts the steps
 * @fault_step: the step before which @fault strikes drive 0, or 0
 * @fault: what happens then
 * @signal: if not 0, the program gets this signal in the place of @fault
 * @fired: it has happened
 * @write_errors: counts the writes that have failed
 * @read_errors: and the reads
 * @arena_used: the bytes of data that are kept
 * @drive: the drives
 * @cartridge: the cartridges
 */
struct mock {
	size_t hollow;
	unsigned int steps;
	unsigned int fault_step;
	enum fault fault;
	int signal;
	bool fired;
	unsigned int write_errors;
	unsigned int read_errors;
	size_t arena_used;
	struct mock_drive drive[MOCK_DRIVES];
	struct mock_cartridge cartridge[MOCK_CARTRIDGES];
};

extern struct mock *mock;

/*
 * New drives of one of tapesim's models, with blank standard cartridges. These have
 * room for so many zones of a size, or with 0 for both are as large as real ones.
 */
void mock_init(const char *model, unsigned int zones, uint64_t size);

/* Unloads a drive, and loads a cartridge. */
void mock_load(struct mock_drive *drive, struct mock_cartridge *cartridge);

/* Makes one cartridge a copy of another, but for its serial number. */
void mock_clone(struct mock_cartridge *copy, const struct mock_cartridge *original);

/* Keeps the state of everything, and goes back to it any number of times. */
void mock_save(void);
void mock_restore(void);

bool mock_is_hollow(const void *block, size_t length);

/* The object of this block number in a zone, or NULL */
struct mock_extent *mock_object(struct mock_cartridge *cartridge, unsigned int zone,
				uint64_t block);

/* Writes a block and a filemark where the tape is, past any mask, as another host would. */
void mock_stray_write(struct mock_drive *drive);

#endif
