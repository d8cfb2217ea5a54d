/* SPDX-License-Identifier: GPL-2.0 */
/* The calls into st. Each returns st's own result: see st_alp_explain(). */
#ifndef _ST_ALP_STFILE_H
#define _ST_ALP_STFILE_H

#include <scsi/scsi_common.h>

#include "st_alp.h"

/* What an MTIOCTOP operation does. One with no bits is like MTFSF. */
#define ST_OP_ABSOLUTE		BIT(0)	/* its end does not depend on the old position */
#define ST_OP_IN_VOLUME		BIT(1)	/* but does on the volume */
#define ST_OP_LOADS		BIT(2)	/* loads or unloads the cartridge */
#define ST_OP_WRITES		BIT(3)	/* changes the tape */
#define ST_OP_SETTING		BIT(4)	/* does not depend on the position */
#define ST_OP_KEEPS_FILEMARK	BIT(5)	/* a filemark that is due stays due */

u8 st_alp_st_op_kind(u16 op);
bool st_alp_st_count_fits(const struct mtop *op);

/* For the watcher, with the drive's lock held */
bool st_alp_st_sent(const struct st_alp_dev *dev, const struct request *rq);
bool st_alp_st_uses_block_size(const struct st_alp_dev *dev, struct scsi_cmnd *cmd);
bool st_alp_st_spaces_to_end(const u8 *cdb);
bool st_alp_st_may_switch_unasked(const struct st_alp_dev *dev, struct scsi_cmnd *cmd);
void st_alp_st_found_unready(struct st_alp_state *s, const struct scsi_sense_hdr *hdr);

/* The program's calls */
ssize_t st_alp_st_read(struct st_alp_file *f, char __user *buf, size_t count);
ssize_t st_alp_st_write(struct st_alp_file *f, const char __user *buf, size_t count);
int st_alp_st_forward_op(struct st_alp_file *f, const struct mtop *op, void __user *arg);
long st_alp_st_ioctl(struct st_alp_file *f, unsigned int cmd, void __user *arg);
int st_alp_st_close(struct st_alp_file *f);
bool st_alp_st_switch_due(const struct st_alp_file *f);
bool st_alp_st_write_failed(struct st_alp_file *f);
bool st_alp_st_collect_failure(struct st_alp_file *f);

/* The driver's own */
int st_alp_st_op(struct st_alp_file *f, short op, int count);
int st_alp_st_idle(struct st_alp_file *f);
int st_alp_st_settle(struct st_alp_file *f);
int st_alp_st_entered(struct st_alp_file *f, u32 partition);
int st_alp_st_switch(struct st_alp_file *f);
int st_alp_st_drain(struct st_alp_file *f);
bool st_alp_st_knows_partition(u32 partition);
void st_alp_st_set_untold(struct st_alp_file *f, bool untold);
int st_alp_st_choose(struct st_alp_file *f, u32 partition);
int st_alp_st_unblock(struct st_alp_file *f, u64 block);
int st_alp_st_look_at_cartridge(struct st_alp_file *f);
bool st_alp_st_holds_blocks(struct st_alp_file *f);
void st_alp_st_abandon(struct st_alp_file *f);

#endif /* _ST_ALP_STFILE_H */
