/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A reference model of a T10000C with an ALP cartridge. It is written from the
 * drive's specification and Documentation/tapesim-commands.rst, and must never
 * share code with tapesim, or be corrected by looking at its source.
 */
#ifndef DRIVE_H
#define DRIVE_H

#include "../checks.h"

#define ALPS		480
#define ALP_SIZE	16384
#define EARLY_WARNING	(ALP_SIZE - ALP_SIZE / 8)
#define MAX_RECORD	6000
#define NO_ALP		(-1)

/* A record, or a filemark if @len is 0. @end is its ALP's bytes up to and with it. */
struct object {
	const uint8_t *data;
	uint32_t len;
	uint32_t end;
};

/**
 * struct alp - one ALP
 * @used: it is not blank
 * @cut: it lost its forward link, and has no EOD of its own
 * @touched: it was written or erased since the load
 * @unknown: the drive cannot report its link
 * @prev: the ALP that links to it
 * @next: the ALP it links to
 * @first: the block number of its first object
 * @count: the objects it holds
 * @room: the objects that @objects has room for
 * @objects: its contents
 */
struct alp {
	bool used, cut, touched, unknown;
	int prev, next;
	uint64_t first;
	unsigned int count, room;
	struct object *objects;
};

struct cartridge {
	const char *path;
	bool alp0_written;
	uint8_t locks[MT_ALP_MAP_BYTES];
	struct alp alps[ALPS];
};

/**
 * struct drive - the drive
 * @tape: its cartridge
 * @mask: the writable mask
 * @alp: the ALP where the tape is
 * @index: the next object in that ALP
 * @fresh: the next write starts a volume
 * @buffered: the objects before the position that a power cycle would lose
 * @alp0_buffered: ALP 0 counts as written only through those
 */
struct drive {
	struct cartridge *tape;
	uint8_t mask[MT_ALP_MAP_BYTES];
	int alp;
	unsigned int index;
	bool fresh;
	unsigned int buffered;
	bool alp0_buffered;
};

/* How a command ends */
enum ending {
	DONE,
	WARNED,		/* done, past early warning */
	AT_FILEMARK,
	AT_EOD,
	AT_START,
	OVERFLOW,
	OUTSIDE_MASK,
	ALP0_BLANK,
	NOT_AT_BOT,
	LOCKED,
};

extern struct drive drive;

uint64_t drive_block(void);
bool drive_past_warning(void);
uint16_t drive_link(int alp);
bool drive_fits(uint32_t len);

void drive_load(struct cartridge *tape);
void drive_reset(void);
void drive_power_cycle(void);

enum ending drive_convert(void);
enum ending drive_set_mask(const uint8_t *mask);
enum ending drive_set_locks(const uint8_t *locks);
enum ending drive_new_volume(void);
enum ending drive_write(const uint8_t *data, uint32_t len);
enum ending drive_filemarks(unsigned int count);
enum ending drive_erase(bool whole);

void drive_locate_alp(int alp);
enum ending drive_locate(uint64_t block);
enum ending drive_read(struct object *object);
enum ending drive_space(bool filemarks, int count);
enum ending drive_search(const struct mt_ssa_search *search);

#endif
