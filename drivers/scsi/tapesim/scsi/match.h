/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPESIM_MATCH_H
#define TAPESIM_MATCH_H

#include <linux/types.h>
#include <scsi/t10000.h>

struct ts_pattern {
	u8 bytes[T10K_SEARCH_MAX_PATTERN];
	u32 len;
	/* After i bytes have matched and the next fails, border[i] still match. */
	u16 border[T10K_SEARCH_MAX_PATTERN];
};

void ts_pattern_prepare(struct ts_pattern *p, u32 len);
bool ts_pattern_in(const struct ts_pattern *p, const u8 *data, u32 len);

#endif
