// SPDX-License-Identifier: GPL-2.0
/* Filling a map from a drive that holds a standard cartridge */
#include <string.h>

#include "alpmap.h"

int alpmap_read_partitions(struct alpmap *map, struct mtalp *tape)
{
	struct mt_alp_layout layout;
	struct mt_alp_status status;
	struct mt_alp_state state;

	memset(map, 0, sizeof(*map));
	if (mtalp_get_layout(tape, &layout) || mtalp_status(tape, &status) ||
	    mtalp_get_mask_with(tape, &map->writable, &state, MT_ALP_MAP_PARTITIONS) < 0)
		return -1;
	if (!(status.info & MT_ALP_INFO_PARTITION_MASK)) {
		memset(&map->writable, 0, sizeof(map->writable));
		mtalp_set_add_range(&map->writable, 0, layout.count);
	} else if (state.mask_state != MT_ALP_MASK_STATE_VALID) {
		memset(&map->writable, 0, sizeof(map->writable));
	}
	map->current = -1;
	if ((status.position.flags & MT_ALP_POS_PARTITION) &&
	    status.state.position_state == MT_ALP_POSITION_STATE_VALID)
		map->current = (int)status.position.alp;
	map->partition_count = layout.count;
	for (unsigned int index = 0; index < layout.count; index++) {
		struct mt_alp_space space;

		if (mtalp_get_space(tape, index, &space))
			return -1;
		map->partition[index] = (struct alpmap_partition){
			.size = layout.size[index] ? layout.size[index] : space.capacity,
			.used = space.used,
			.used_known = space.info & MT_ALP_SPACE_USED,
		};
	}
	return 0;
}
