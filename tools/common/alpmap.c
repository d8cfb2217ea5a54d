// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "alpmap-cell.h"
#include "number.h"

void alpmap_cells(const struct alpmap *map, struct alpmap_cell cells[MT_ALP_MAX])
{
	static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
	const struct mtalp_links *links = &map->links;
	unsigned int volumes = 0;

	/* Links lead upward, so an ALP has its volume by the time that it is reached. */
	memset(cells, 0, MT_ALP_MAX * sizeof(*cells));
	for (unsigned int alp = 0; alp < links->alp_count; alp++) {
		struct alpmap_cell *cell = &cells[alp];
		unsigned int next = links->next[alp];

		if (next == MT_ALP_LINK_BLANK || next == MT_ALP_LINK_UNUSED) {
			*cell = (struct alpmap_cell){ '.', ALPMAP_GREY, false };
		} else if (!cell->symbol) {
			cell->symbol = letters[volumes % (sizeof(letters) - 1)];
			cell->colour = volumes++ % ALPMAP_COLOURS;
			cell->head = true;
		}
		if (next > alp && next < links->alp_count)
			cells[next] = (struct alpmap_cell){ cell->symbol, cell->colour, false };
		if (map->kind[alp] < map->kind_count) {
			cell->symbol = map->kinds[map->kind[alp]].symbol;
			cell->colour = map->kinds[map->kind[alp]].colour;
		}
	}
}

unsigned int alpmap_width(const struct alpmap *map)
{
	return map->sections ? map->sections : ALPMAP_PLAIN_WIDTH;
}

unsigned int alpmap_passes(const struct alpmap *map)
{
	return (map->links.alp_count + alpmap_width(map) - 1) / alpmap_width(map);
}

unsigned int alpmap_alp_at(const struct alpmap *map, unsigned int pass, unsigned int place)
{
	unsigned int width = alpmap_width(map);

	return pass * width + (map->sections && pass % 2 ? width - 1 - place : place);
}

unsigned int alpmap_zones(const struct alpmap *map)
{
	return map->partition_count ? map->partition_count : map->links.alp_count;
}

const struct alpmap_kind *alpmap_kind_of(const struct alpmap *map, unsigned int zone)
{
	return map->kind[zone] < map->kind_count ? &map->kinds[map->kind[zone]] : NULL;
}

unsigned int alpmap_filled(const struct alpmap_partition *partition, unsigned int width)
{
	double filled;

	if (!partition->used_known || !partition->used || !partition->size)
		return 0;
	if (partition->used >= partition->size)
		return width;
	filled = (double)partition->used / (double)partition->size * width;
	return filled < 1 ? 1 : (unsigned int)filled;
}

char *alpmap_usage_text(const struct alpmap_partition *partition, char text[ALPMAP_USAGE_TEXT])
{
	char used[SIZE_TEXT], size[SIZE_TEXT];

	snprintf(text, ALPMAP_USAGE_TEXT, "%s%s%s",
		 partition->used_known ? format_size(partition->used, used) : "",
		 partition->used_known ? " of " : "",
		 partition->size ? format_size(partition->size, size) : "unknown size");
	return text;
}
