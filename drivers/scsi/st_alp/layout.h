/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _ST_ALP_LAYOUT_H
#define _ST_ALP_LAYOUT_H

#include "st_alp.h"

int st_alp_read_layout(struct st_alp_file *f, struct mt_alp_layout *layout);
int st_alp_is_partitioned(struct st_alp_file *f);
int st_alp_do_layout(struct st_alp_file *f, void *arg);

#endif /* _ST_ALP_LAYOUT_H */
