/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _ST_ALP_CARTRIDGE_H
#define _ST_ALP_CARTRIDGE_H

#include "st_alp.h"

int st_alp_do_cartridge(struct st_alp_file *f, void *arg);
int st_alp_do_space(struct st_alp_file *f, void *arg);

#endif /* _ST_ALP_CARTRIDGE_H */
