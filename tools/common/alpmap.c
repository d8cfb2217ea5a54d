// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "alpmap-cell.h"

int alpmap_read(struct alpmap *map, struct mtalp *tape)
{
	struct mt_alp_status status;
	struct mt_alp_state state;

	memset(map, 0, sizeof(*map));
	if (mtalp_get_links(tape, &map->links) || mtalp_get_locks(tape, &map->locked) ||
	    mtalp_get_mask(tape, &map->writable, &state) < 0 || mtalp_status(tape, &status))
		return -1;
	if (state.mask_state != MT_ALP_MASK_STATE_VALID)
		memset(&map->writable, 0, sizeof(map->writable));
	map->sections = status.sections;
	map->current = status.position.flags & MT_ALP_POS_ALP ? (int)status.position.alp : -1;
	return 0;
}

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
