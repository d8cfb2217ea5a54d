// SPDX-License-Identifier: GPL-2.0
#include <linux/blk-mq.h>

int (* const probed)(struct request *, void *, unsigned int, gfp_t) = blk_rq_map_kern;
