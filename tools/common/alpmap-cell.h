/* SPDX-License-Identifier: GPL-2.0 */
/* What the text and SVG pictures of a map share */
#ifndef COMMON_ALPMAP_CELL_H
#define COMMON_ALPMAP_CELL_H

#include "alpmap.h"

/* A tape without sections is drawn this many ALPs across. */
#define ALPMAP_PLAIN_WIDTH	5

struct alpmap_cell {
	char symbol;
	enum alpmap_colour colour;
	bool head;		/* the first ALP of a volume */
};

/* Gives each ALP the symbol and colour of its kind, or else of its volume. */
void alpmap_cells(const struct alpmap *map, struct alpmap_cell cells[MT_ALP_MAX]);

/* The ALPs in one pass along the tape, and the passes */
unsigned int alpmap_width(const struct alpmap *map);
unsigned int alpmap_passes(const struct alpmap *map);

/* The ALP at a place in a pass, counted from BOT. It may be past the last ALP. */
unsigned int alpmap_alp_at(const struct alpmap *map, unsigned int pass, unsigned int place);

/* The ALPs or partitions on the tape */
unsigned int alpmap_zones(const struct alpmap *map);

/* NULL if the caller gave the zone none */
const struct alpmap_kind *alpmap_kind_of(const struct alpmap *map, unsigned int zone);

/* How much of a bar of this width is filled. Any data at all shows. */
unsigned int alpmap_filled(const struct alpmap_partition *partition, unsigned int width);

/* Writes "1.0 GiB of 4.0 GiB", and returns text. */
#define ALPMAP_USAGE_TEXT	48
char *alpmap_usage_text(const struct alpmap_partition *partition, char text[ALPMAP_USAGE_TEXT]);

#endif
