/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MT_ALP_TABLE_H
#define MT_ALP_TABLE_H

#include "run.h"

extern const struct cli_option options[OPT_COUNT];
extern const struct cli_group groups[];

#endif
