/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A small drive, linked in the place of libmtalp's, so that
 * thousands of crashes take seconds. The guest tests use the real path.
 */
#ifndef ALPSTORE_TESTS_MOCK_H
#define ALPSTORE_TESTS_MOCK_H

#include "mtalp.h"

#define MOCK_ALPS	14
#define MOCK_ALP_SIZE	(256 << 10)
#define MOCK_OBJECTS	1024

/* A step is a call to the drive, or a sync of the catalog. */
enum fault {
	FAULT_KILL,	/* the program dies; st ends what it wrote with a filemark */
	FAULT_RESET,	/* the mask and the position are lost */
	FAULT_POWER,	/* so are buffered blocks, and the links of written ALPs */
	FAULT_BLACKOUT,	/* the same, and the program dies */
	FAULT_SWAP,	/* another cartridge takes this one's place */
	FAULT_COUNT,
};

/* A filemark has no length. */
struct mock_object {
	unsigned int offset;
	unsigned int length;
	bool unreadable;
};

struct mock_alp {
	bool written;
	bool link_unknown;
	unsigned int next;		/* 0 if there is no link */
	uint64_t first_block;
	unsigned int count;
	struct mock_object object[MOCK_OBJECTS];
	char data[MOCK_ALP_SIZE / 4 * 5];	/* so percent is 80 at least */
};

struct mock_cartridge {
	bool converted;
	struct mtalp_set locks;
	struct mock_alp alp[MOCK_ALPS];
};

/**
 * struct mock - the drive
 * @ssa: it can search
 * @overhead: the capacity that each block and filemark takes beyond its bytes
 * @percent: the share of its bytes that a block takes, as with compression
 * @steps: counts the steps
 * @fault_step: the step before which @fault strikes, or 0
 * @fault: what happens then
 * @bytes_read: counts what the host has read
 * @events: as st_alp counts them
 * @lost: the position is lost
 * @mask: the writable ALPs
 * @alp: the position's ALP
 * @index: the position's object in that ALP
 * @buffered: the objects before the position that a loss of power would take
 * @fresh: the next write starts a volume
 * @warned: the last write met early warning
 * @swapped: @other is loaded, not @cartridge
 * @cartridge: the cartridge under test
 * @other: the one that must not be touched
 */
struct mock {
	bool ssa;
	unsigned int overhead;
	unsigned int percent;
	unsigned int steps;
	unsigned int fault_step;
	enum fault fault;
	uint64_t bytes_read;

	uint64_t events;
	bool lost;
	struct mtalp_set mask;
	unsigned int alp;
	unsigned int index;
	unsigned int buffered;
	bool fresh;
	bool warned;
	bool swapped;
	struct mock_cartridge cartridge;
	struct mock_cartridge other;
};

extern struct mock *const mock;

/* The harness's: the program is to die now. */
void mock_death(void);

/* Whether a copy of a cartridge or an ALP is still equal to it, padding and all */
bool mock_same(const void *a, const void *b, size_t size);

/* Loads a blank standard cartridge into a new drive. */
void mock_init(void);

#endif
