/* SPDX-License-Identifier: GPL-2.0 */
/* A picture of an ALP tape or a partitioned one, as text or SVG. */
#ifndef COMMON_ALPMAP_H
#define COMMON_ALPMAP_H

#include <stdbool.h>
#include <stdio.h>

#include "mtalp.h"

enum alpmap_colour {
	ALPMAP_BLUE,
	ALPMAP_ORANGE,
	ALPMAP_GREEN,
	ALPMAP_PURPLE,
	ALPMAP_CYAN,
	ALPMAP_RED,
	ALPMAP_COLOURS,
	ALPMAP_GREY = ALPMAP_COLOURS,
};

/* A kind of ALP or partition that the caller tells apart, such as "live" or "free" */
struct alpmap_kind {
	char symbol;		/* not one of the marks: @ * + ! ? */
	enum alpmap_colour colour;
	const char *label;
};

/* The SVG names this many files at most. */
#define ALPMAP_MAX_FILES	26

struct alpmap_file {
	const char *name;	/* escaped when drawn */
	struct mtalp_set zones;	/* the ALPs or partitions that it touches */
};

/* In bytes; size is 0 if it is not known. */
struct alpmap_partition {
	uint64_t size;
	uint64_t used;
	bool used_known;
};

struct alpmap {
	const char *title;	/* may be NULL; escaped when drawn */
	unsigned int sections;	/* 0 if the tape has none */
	struct mtalp_links links;
	struct mtalp_set locked;
	struct mtalp_set writable;
	int current;		/* the ALP or partition under the head, or -1 */

	/* 0 for an ALP tape. Otherwise sections, links and locked are not used. */
	unsigned int partition_count;
	struct alpmap_partition partition[MT_ALP_MAX_PARTITIONS];

	/* file_count may exceed ALPMAP_MAX_FILES; only that many are read. */
	const struct alpmap_file *files;
	size_t file_count;

	/* With no kinds, each volume has a letter and a colour of its own. */
	const struct alpmap_kind *kinds;
	unsigned int kind_count;
	uint8_t kind[MT_ALP_MAX];	/* for each ALP or partition, an index into kinds */
};

/* Clears the map and fills it from a drive. Fails as libmtalp's functions do. */
int alpmap_read(struct alpmap *map, struct mtalp *tape);

/* The same for a standard cartridge, in a drive opened with MTALP_PARTITIONS */
int alpmap_read_partitions(struct alpmap *map, struct mtalp *tape);

void alpmap_print(const struct alpmap *map, FILE *out, bool colour);
void alpmap_print_svg(const struct alpmap *map, FILE *out);

#endif
