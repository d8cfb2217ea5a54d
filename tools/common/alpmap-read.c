// SPDX-License-Identifier: GPL-2.0
/* Filling a map from a drive */
#include <string.h>

#include "alpmap.h"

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
