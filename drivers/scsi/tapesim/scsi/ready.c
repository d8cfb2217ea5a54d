// SPDX-License-Identifier: GPL-2.0
/* Commands about the drive's condition: readiness, loading and the self-test. */
#include "command.h"

#define LOAD_LOAD	0x01
#define DIAG_SELF_TEST	0x04

/* A unit attention or a deferred error, which takes the command's place. */
enum ts_sense ts_take_pending(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	enum ts_sense sense = drive->deferred;

	if (drive->nr_attentions) {
		sense = drive->attentions[0];
		memmove(drive->attentions, drive->attentions + 1,
			--drive->nr_attentions * sizeof(drive->attentions[0]));
	} else if (sense) {
		drive->deferred = TS_GOOD;
		drive->loss_untold = false;
		cmd->is_deferred = true;
	}
	return sense;
}

enum ts_sense ts_test_unit_ready(struct ts_cmd *cmd)
{
	return ts_check_ready(cmd->drive);
}

/* The error of an immediate command is held back until that has ended. */
static enum ts_sense ts_condition(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	enum ts_sense sense;

	if (drive->timing.activity && ts_timing_busy(drive))
		return drive->timing.activity;
	sense = ts_take_pending(cmd);
	return sense ? sense : ts_check_ready(drive);
}

/* The sense of a failed command went with its status, and is not kept. */
enum ts_sense ts_request_sense(struct ts_cmd *cmd)
{
	u8 *buf = ts_reply_buffer(cmd);

	if (cmd->cdb[4] && cmd->dir != DMA_FROM_DEVICE)
		return TS_BAD_TRANSFER;
	ts_build_sense(cmd, ts_condition(cmd), buf);
	cmd->is_deferred = false;
	return ts_reply(cmd, TS_SENSE_SIZE, cmd->cdb[4]);
}

enum ts_sense ts_prevent_allow(struct ts_cmd *cmd)
{
	cmd->drive->prevent_removal = cmd->cdb[4];
	return TS_GOOD;
}

/* [P] LOAD of a loaded cartridge rewinds it and, like any load, clears the mask. */
static enum ts_sense ts_reload(struct ts_drive *drive)
{
	enum ts_sense sense = ts_check_ready(drive);
	u32 from;

	if (!sense)
		sense = ts_buffer_flush(drive);
	if (sense)
		return sense;
	drive->overwrite.what = TS_OVERWRITE_NONE;
	from = ts_timing_place(drive);
	ts_medium_restart(&drive->medium);
	ts_timing_seek(drive, from);
	return TS_GOOD;
}

enum ts_sense ts_load_unload(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;

	cmd->immediate = cmd->cdb[1] & SSC_IMMED;
	if (!drive->medium.cart)
		return TS_NO_MEDIUM;
	if (cmd->cdb[4] & LOAD_LOAD) {
		if (drive->loaded)
			return ts_reload(drive);
		ts_drive_load(drive);
		return ts_check_ready(drive);
	}
	if (!drive->loaded)
		return TS_GOOD;
	if (drive->prevent_removal)
		return TS_REMOVAL_PREVENTED;
	return ts_drive_eject(drive);
}

/* All that can fail in a simulated drive is the file under its cartridge. */
enum ts_sense ts_send_diagnostic(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	struct ts_cart *cart = drive->medium.cart;
	u8 *label = ts_reply_buffer(cmd);

	if (!(cmd->cdb[1] & DIAG_SELF_TEST) || !drive->loaded)
		return TS_GOOD;
	if (cart->broken || ts_store_read(&cart->store, label, TS_PAGE, 0) ||
	    memcmp(label, &cart->img.label, TS_PAGE))
		return TS_SENSE(HARDWARE_ERROR, 0x3e03);	/* failed self-test */
	return TS_GOOD;
}
