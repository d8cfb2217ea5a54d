/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPESIM_FAULT_PARSE_H
#define TAPESIM_FAULT_PARSE_H

#include "scsi/command.h"

extern const char *const ts_reset_names[TS_RESET_POWER + 1];
int ts_inject(struct ts_drive *drive, char *line, char *why);

#endif
