// SPDX-License-Identifier: GPL-2.0
#include <linux/blk-mq.h>

enum rq_end_io_ret probe(struct request *rq, blk_status_t status,
			 const struct io_comp_batch *batch);

rq_end_io_fn * const probed = probe;
