// SPDX-License-Identifier: GPL-2.0
/*
 * The last check before a command that changes the tape goes to the drive.
 *
 * Each call is checked when it begins, but that cannot be enough. st writes on
 * after a command of its own, or of sg, has taken the unit attention of a reset;
 * the midlayer sends a requeued WRITE a second time; and a mask that no drive
 * enforces must hold for /dev/nstN too.
 *
 * The midlayer offers no way to veto a command. So the gate turns it into an
 * INQUIRY that names a page without the EVPD bit, which changes nothing and
 * leaves unit attentions pending, and answers it as a protected tape would.
 */
#include <scsi/scsi_eh.h>

#include "opcodes.h"
#include "st_alp.h"

#define INQUIRY_CDB_LEN		6
#define CDB_LUN_BITS		0xe0

/* The byte in which a stopped command keeps its opcode, beyond what is sent */
#define STOPPED_OPCODE		(sizeof_field(struct scsi_cmnd, cmnd) - 1)

static bool may_pass(const struct st_alp_state *s, const u8 *cdb)
{
	if (erases_cartridge(cdb))
		return !s->partition_mask && st_alp_may_write_here(s);
	return !changes_tape(cdb) || st_alp_may_write_here(s);
}

/* @cmd is about to go to the host adapter. */
void st_alp_gate(struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	const struct st_alp_state *s = &dev->state;
	const u8 opcode = cmd->cmnd[0], lun = cmd->cmnd[1] & CDB_LUN_BITS;

	lockdep_assert_held(&dev->lock);
	if (may_pass(s, cmd->cmnd))
		return;

	dev_notice_ratelimited(&dev->sdev->sdev_gendev, "st_alp: stopped command %02xh: %s\n",
			       opcode, st_alp_is_lost(&s->now) ? "the position is lost" :
								 "the writable mask forbids it");
	memset(cmd->cmnd, 0, sizeof(cmd->cmnd));
	cmd->cmd_len = INQUIRY_CDB_LEN;
	cmd->cmnd[0] = INQUIRY;
	cmd->cmnd[1] = lun;
	cmd->cmnd[2] = opcode;
	cmd->cmnd[STOPPED_OPCODE] = opcode;
}

/* If the gate stopped @cmd, which has ended, give it its answer and return its opcode. */
u8 st_alp_finish_gated(struct scsi_cmnd *cmd)
{
	const u8 opcode = cmd->cmnd[STOPPED_OPCODE];

	if (!opcode || cmd->cmd_len != INQUIRY_CDB_LEN || cmd->cmnd[0] != INQUIRY)
		return 0;
	if (get_host_byte(cmd) == DID_OK) {
		memset(cmd->sense_buffer, 0, SCSI_SENSE_BUFFERSIZE);
		scsi_build_sense(cmd, 0, DATA_PROTECT, ST_ALP_ASC_WRITE_PROTECTED, 0);
		scsi_set_resid(cmd, scsi_bufflen(cmd));
	}
	return opcode;
}
