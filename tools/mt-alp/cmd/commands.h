/* SPDX-License-Identifier: GPL-2.0 */
/* Each command checks its operands, opens the drive, does its work and reports. */
#ifndef MT_ALP_COMMANDS_H
#define MT_ALP_COMMANDS_H

#include "mt-alp/print/print.h"
#include "mt-alp/run.h"

/**
 * struct mt_op - the data of a command that is one MTIOCTOP operation
 * @op: the operation
 * @request: what it adds to the count: one of st's MT_ST_ requests
 * @open: flags for mtalp_open()
 * @min: its lowest count
 * @max: its highest count
 */
struct mt_op {
	int op;
	uint32_t request;
	unsigned int open;
	int64_t min;
	int64_t max;
};

/* st cuts a count to its field in the SCSI command, which is signed for SPACE. */
#define MAX_SPACE	0x7fffff
#define MAX_24_BITS	0xffffff

/* mt.c: all of mt-st's commands that have no file of their own */
int cmd_mt(struct run *run);
void help_mt(const struct cli_command *command);

/* stoptions.c has stsetoptions and stclearoptions too, and alp-format.c alp-revert. */
int cmd_stoptions(struct run *run);
void help_stoptions(const struct cli_command *command);
int cmd_alp_format(struct run *run);
int cmd_alp_revert(struct run *run);

int cmd_alp_links(struct run *run);
int cmd_alp_locate(struct run *run);
int cmd_alp_locks(struct run *run);
int cmd_alp_map(struct run *run);
int cmd_alp_mask(struct run *run);
int cmd_alp_newvol(struct run *run);
int cmd_alp_probe(struct run *run);
int cmd_alp_status(struct run *run);
int cmd_alp_tell(struct run *run);
int cmd_append_only(struct run *run);
int cmd_asf(struct run *run);
int cmd_ccw(struct run *run);
int cmd_densities(struct run *run);
int cmd_layout(struct run *run);
int cmd_partition_locate(struct run *run);
int cmd_partition_mask(struct run *run);
int cmd_partseek(struct run *run);
int cmd_search(struct run *run);
int cmd_selftest(struct run *run);
int cmd_status(struct run *run);
int cmd_stshowoptions(struct run *run);
int cmd_tell(struct run *run);

#endif
