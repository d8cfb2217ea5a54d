// SPDX-License-Identifier: GPL-2.0
/* The picture of a tape, as text or SVG. */
#include <stdlib.h>

#include "common/number.h"
#include "print.h"
#include "util.h"

enum kind {
	KIND_LIVE,
	KIND_STRANDED,
	KIND_OPEN,
	KIND_FREED,
	KIND_FREE,
	KIND_LABEL,
	KIND_WITHHELD,
};

static const struct alpmap_kind kinds[] = {
	[KIND_LIVE]	= { '#', ALPMAP_BLUE,	"live" },
	[KIND_STRANDED]	= { '%', ALPMAP_ORANGE,	"part stranded" },
	[KIND_OPEN]	= { 'o', ALPMAP_CYAN,	"has room" },
	[KIND_FREED]	= { '-', ALPMAP_GREEN,	"free again" },
	[KIND_FREE]	= { '.', ALPMAP_GREY,	"free" },
	[KIND_LABEL]	= { 'L', ALPMAP_PURPLE,	"label" },
	[KIND_WITHHELD]	= { 'x', ALPMAP_RED,	"retired or set aside" },
};

static enum kind kind_of(const struct zone_report *zone, unsigned int link)
{
	switch (zone->state) {
	case ZONE_LABEL:
		return KIND_LABEL;
	case ZONE_FREE:
		return link == MT_ALP_LINK_BLANK ? KIND_FREE : KIND_FREED;
	case ZONE_OPEN:
		return KIND_OPEN;
	case ZONE_FULL:
		return zone->stranded < zone->size / 4 ? KIND_LIVE : KIND_STRANDED;
	default:
		return KIND_WITHHELD;
	}
}

void print_map_picture(const struct tape_map *map)
{
	const struct geometry *geometry = &map->label->geometry;
	char tape[TAPE_TITLE], live[SIZE_TEXT], room[SIZE_TEXT];
	char *title = xasprintf("%s: %s live, %s free", tape_title(map->label, tape),
				format_size(map->space.live, live),
				format_size(map->space.free, room));
	struct alpmap picture = {
		.title = title,
		.sections = geometry->sections,
		.links = map->links,
		.locked = map->locked,
		.current = -1,
		.partition_count = geometry->linked ? 0 : geometry->zone_count,
		.files = map->files,
		.file_count = map->file_count,
		.kinds = kinds,
		.kind_count = ARRAY_SIZE(kinds),
	};

	picture.links.alp_count = geometry->zone_count;
	for (unsigned int i = 0; i < geometry->zone_count; i++)
		picture.kind[i] = kind_of(&map->zone[i], map->links.next[i]);
	for (unsigned int i = 0; i < picture.partition_count; i++)
		picture.partition[i] = (struct alpmap_partition){
			.size = zone_size(geometry, i),
			.used = excess(map->zone[i].size, map->zone[i].free),
			.used_known = map->zone[i].state != ZONE_LABEL,
		};
	if (map->svg)
		alpmap_print_svg(&picture, stdout);
	else
		alpmap_print(&picture, stdout, output_colour(stdout));
	free(title);
}
