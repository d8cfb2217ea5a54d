/* SPDX-License-Identifier: GPL-2.0 */
/* A simulated drive with its cartridges, and a program's calls on it. */
#ifndef RIG_H
#define RIG_H

#include "step.h"

#define MAX_ZONES	10
#define MAX_RECORDS	4096
#define TAG_SPACING	512
#define NOWHERE		(-1)

/* A record, or with no length a filemark */
struct record {
	uint32_t length;
	uint32_t tag;		/* its first four bytes, or a hash of them all */
};

/* An ALP or a partition */
struct zone {
	int next;		/* the ALP that it links to, or NOWHERE */
	int64_t first_block;
	int count;
	struct record records[MAX_RECORDS];
};

/* What is on the tape, without what is in the drive's buffer */
struct contents {
	uint64_t generation;
	struct zone zones[MAX_ZONES];
};

struct cartridge {
	char path[WORD_LEN];
	const uint8_t *file;
};

struct place {
	int zone;		/* NOWHERE if no cartridge is loaded */
	int64_t block;
	int buffered;		/* records and filemarks that the drive has yet to write */
};

struct drive {
	char name[WORD_LEN];
	char nst[WORD_LEN];
	char nalp[WORD_LEN];
	char sg[WORD_LEN];
	int directory;		/* in configfs */
	int in_flight;		/* st's statistic */
	bool link_down;
};

/* A program that has one of a drive's nodes */
struct program {
	struct drive *drive;
	const char *node;
	bool alp_tape;
	int fd;			/* -1 while closed */
	enum memory memory;
	uint32_t tag;		/* of the last write */
};

struct result {
	long value;
	int error;		/* 0, or the errno */
	bool refused;		/* SG_IO succeeded, but its command failed */
	uint32_t data;		/* a hash of what was read */
	struct mtget status;	/* of MTIOCGET */
};

static inline bool same_place(struct place a, struct place b)
{
	return a.zone == b.zone && a.block == b.block && a.zone != NOWHERE;
}

/* cartridge.c */
void cartridge_map(struct cartridge *cartridge);
void cartridge_discard(struct cartridge *cartridge);
bool cartridge_changed(const struct cartridge *cartridge, const struct contents *contents);
void cartridge_read(const struct cartridge *cartridge, struct contents *contents, bool hash);
int common_records(const struct zone *a, const struct zone *b);
uint32_t hash_bytes(const void *bytes, size_t len);

/* tape.c */
void tape_make(const struct tape *tape, struct cartridge *cartridge);

/* drive.c */
void drive_add(struct drive *drive, const char *model);
void drive_remove(struct drive *drive);
void drive_tell(const struct drive *drive, const char *attribute, const char *text);
void drive_load(const struct drive *drive, const struct cartridge *cartridge, bool protected);
void drive_unload(const struct drive *drive);
struct place drive_place(const struct drive *drive);
bool drive_is_armed(const struct drive *drive);
void drive_set_link(struct drive *drive, enum link link);
void drive_await_writes(const struct drive *drive);
void drive_reset_by_sg(const struct drive *drive, enum sg_reset kind);

/* call.c */
void prepare_memory_limits(void);
void fill_with_tag(void *bytes, size_t len, uint32_t tag);
struct result send_cdb(int fd, const uint8_t *cdb, int direction, void *data, size_t len);
struct result call(struct program *program, const struct step *step);
const char *result_text(const struct step *step, const struct result *result, char *text,
			size_t size);

#endif
