// SPDX-License-Identifier: GPL-2.0
/* What injected faults do. fault_parse.c sets them up. */
#include <scsi/scsi_status.h>

#include "command.h"

#define ts_for_each_fault(f, drive) \
	for (f = (drive)->faults.list; f < (drive)->faults.list + (drive)->faults.nr; f++)

/* One more occasion for a fault. Returns true if it fires. */
static bool ts_fault_due(struct ts_drive *drive, struct ts_fault *f)
{
	if (!f->count)
		return false;
	if (f->skip) {
		f->skip--;
		return false;
	}
	if (f->count != U32_MAX)
		f->count--;
	f->has_fired = true;
	drive->faults.fired++;
	return true;
}

/* The faults that never fired, be they armed or cleared. */
u64 ts_faults_unfired(const struct ts_faults *faults)
{
	u64 unfired = faults->cleared_unfired;
	u32 i;

	for (i = 0; i < faults->nr; i++)
		unfired += !faults->list[i].has_fired;
	return unfired;
}

static bool ts_fault_matches(const struct ts_fault *f, const struct ts_cmd *cmd)
{
	return f->action != TS_FAULT_BAD_BLOCK && f->action != TS_FAULT_FAIL_ABORT &&
	       (f->opcode < 0 || f->opcode == cmd->cdb[0]) &&
	       (f->cdb_index < 0 || cmd->cdb[f->cdb_index] == f->cdb_value);
}

/* Forgets spent faults, and marks those that apply to this command. */
void ts_fault_arm(struct ts_cmd *cmd)
{
	struct ts_faults *faults = &cmd->drive->faults;
	struct ts_fault *f;
	u32 kept = 0;

	ts_for_each_fault(f, cmd->drive) {
		if (f->count)
			faults->list[kept++] = *f;
	}
	faults->nr = kept;
	ts_for_each_fault(f, cmd->drive)
		f->firing = ts_fault_matches(f, cmd) && ts_fault_due(cmd->drive, f);
}

static void ts_hold(struct ts_drive *drive, u64 ms)
{
	drive->faults.holding = true;
	ts_drive_wait(drive, ms ? ktime_add_ms(ktime_get(), ms) : KTIME_MAX,
		      &drive->faults.epoch);
	drive->faults.holding = false;
}

static void ts_patch(struct ts_cmd *cmd, const struct ts_fault *f, struct iov_iter data)
{
	size_t len = min_t(u64, f->patch_len, cmd->transferred - f->value);

	if (cmd->dir != DMA_FROM_DEVICE || f->value >= cmd->transferred)
		return;
	iov_iter_advance(&data, f->value);
	WARN_ON_ONCE(copy_to_iter(f->patch, len, &data) != len);
}

/* The bytes that were never sent must not be left for the host to find. */
static void ts_shorten(struct ts_cmd *cmd, u64 len, struct iov_iter data)
{
	if (cmd->dir != DMA_FROM_DEVICE || len >= cmd->transferred)
		return;
	iov_iter_advance(&data, len);
	iov_iter_zero(cmd->transferred - len, &data);
	cmd->transferred = len;
}

/* A fault replaces the outcome @sense. If that was news, the next command gets it. */
static void ts_keep_news(struct ts_cmd *cmd, enum ts_sense sense)
{
	if (cmd->is_deferred)
		cmd->drive->deferred = sense;
	else if (ts_sense_key(sense) == UNIT_ATTENTION)
		ts_drive_attention(cmd->drive, sense);
	cmd->is_deferred = false;
}

/* The host never learns the status. One that is set early keeps the command from running. */
static void ts_fail_in_transport(struct ts_cmd *cmd, u8 host_byte)
{
	cmd->host_byte = host_byte;
	cmd->status = SAM_STAT_TASK_ABORTED;
}

static enum ts_sense ts_fire(struct ts_cmd *cmd, const struct ts_fault *f,
			     enum ts_sense sense, const struct iov_iter *data)
{
	struct ts_drive *drive = cmd->drive;

	switch (f->action) {
	case TS_FAULT_SENSE:
		ts_keep_news(cmd, sense);
		cmd->info_valid = f->info >= 0;
		cmd->info = f->info;
		return f->value;
	case TS_FAULT_STATUS:
		ts_keep_news(cmd, sense);
		cmd->status = f->value;
		return TS_GOOD;
	case TS_FAULT_HOST_BYTE:
		ts_fail_in_transport(cmd, f->value);
		break;
	case TS_FAULT_LINK_DOWN:
		WRITE_ONCE(drive->faults.link_down, true);
		ts_fail_in_transport(cmd, DID_TRANSPORT_DISRUPTED);
		break;
	case TS_FAULT_HOLD:
		ts_hold(drive, f->value);
		break;
	case TS_FAULT_RESET:
		ts_drive_reset(drive, f->value);
		cmd->lost = f->after && !f->answer;
		break;
	case TS_FAULT_ATTENTION:
		ts_drive_attention(drive, f->value);
		break;
	case TS_FAULT_DEFERRED:
		if (ts_ready(drive))
			ts_medium_drop_buffer(&drive->medium);
		drive->deferred = f->value;
		break;
	case TS_FAULT_PATCH:
		ts_patch(cmd, f, *data);
		break;
	case TS_FAULT_SHORT:
		ts_shorten(cmd, f->value, *data);
		break;
	default:
		break;
	}
	return sense;
}

/* Fires the armed faults of one phase. @data is the command's whole buffer. */
enum ts_sense ts_fault_apply(struct ts_cmd *cmd, bool after, enum ts_sense sense,
			     const struct iov_iter *data)
{
	struct ts_fault *f;

	/* A hold drops the lock, and the list may then grow or be emptied. */
	ts_for_each_fault(f, cmd->drive) {
		if (!f->firing || f->after != after)
			continue;
		f->firing = false;
		sense = ts_fire(cmd, f, sense, data);
	}
	return sense;
}

/* Is the block at the position to fail? @opcode is READ_6 or WRITE_6. */
bool ts_fault_bad_block(struct ts_drive *drive, u8 opcode)
{
	const struct ts_medium *m = &drive->medium;
	struct ts_fault *f;

	ts_for_each_fault(f, drive) {
		if (f->action == TS_FAULT_BAD_BLOCK && f->opcode == opcode &&
		    f->value == (m->fresh && opcode == WRITE_6 ? 0 : ts_block(m)) &&
		    (f->alp < 0 || f->alp == m->seg) && ts_fault_due(drive, f))
			return true;
	}
	return false;
}

/*
 * Is this step of error handling to fail? @level is 0 for an abort, or 1 more
 * than the kind of reset. The last step that a fault fails uses it up.
 */
bool ts_fault_refuses(struct ts_drive *drive, int level)
{
	struct ts_fault *f;

	ts_for_each_fault(f, drive) {
		if (f->action != TS_FAULT_FAIL_ABORT || !f->count || level > f->value)
			continue;
		if (level < f->value || ts_fault_due(drive, f))
			return true;
	}
	return false;
}
