/* SPDX-License-Identifier: GPL-2.0 */
#include_next <linux/blk-mq.h>

#ifdef HAVE_MAP_KERN_WITHOUT_QUEUE
#define blk_rq_map_kern(queue, rq, buf, len, gfp) \
	((void)(queue), blk_rq_map_kern(rq, buf, len, gfp))
#endif
