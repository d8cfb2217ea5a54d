/* SPDX-License-Identifier: GPL-2.0 */
/* A picture of an ALP tape, as text or SVG. */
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

/* A kind of ALP that the caller tells apart, such as "live" or "free" */
struct alpmap_kind {
	char symbol;		/* not one of the marks: @ * + ! ? */
	enum alpmap_colour colour;
	const char *label;
};

struct alpmap {
	const char *title;	/* may be NULL; escaped when drawn */
	unsigned int sections;	/* 0 if the tape has none */
	struct mtalp_links links;
	struct mtalp_set locked;
	struct mtalp_set writable;
	int current;		/* the ALP under the head, or -1 */

	/* With no kinds, each volume has a letter and a colour of its own. */
	const struct alpmap_kind *kinds;
	unsigned int kind_count;
	uint8_t kind[MT_ALP_MAX];	/* for each ALP, an index into kinds */
};

/* Clears the map and fills it from a drive. Fails as libmtalp's functions do. */
int alpmap_read(struct alpmap *map, struct mtalp *tape);

void alpmap_print(const struct alpmap *map, FILE *out, bool colour);
void alpmap_print_svg(const struct alpmap *map, FILE *out);

#endif
