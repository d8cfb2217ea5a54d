// SPDX-License-Identifier: GPL-2.0
/* The life of a command: the checks that all share, then its handler. */
#include "command.h"

static void ts_count(struct ts_cmd *cmd, const struct ts_op *op)
{
	struct ts_stats *stats = &cmd->drive->stats;

	stats->commands++;
	stats->opcodes[cmd->cdb[0]]++;
	if (op) {
		stats->alp_commands += ts_alp_bit(cmd, op->len);
		stats->short_cdbs += cmd->cdb_len < op->len;
	}
}

/* An immediate command may still be running. Returns false to answer BUSY. */
static bool ts_await_mechanism(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;

	if (!ts_timing_busy(drive))
		return true;
	if (cmd->cdb[0] == TEST_UNIT_READY)	/* [D p.228] */
		return false;
	ts_drive_wait(drive, drive->timing.ready, &drive->timing.epoch);
	return true;
}

static enum ts_sense ts_call(struct ts_cmd *cmd, const struct ts_op *op)
{
	struct ts_drive *drive = cmd->drive;
	enum ts_sense sense = ts_op_check(cmd, op);
	u32 from;

	if (!sense && (op->flags & TS_OP_MEDIUM))
		sense = ts_check_ready(drive);
	if (!sense && (op->flags & TS_OP_FLUSH))
		sense = ts_buffer_flush(drive);
	if (sense)
		return sense;
	if (!(op->flags & TS_OP_SEEK))
		return op->handler(cmd);
	drive->overwrite.what = TS_OVERWRITE_NONE;
	from = ts_timing_place(drive);
	sense = op->handler(cmd);
	ts_timing_seek(drive, from);
	return sense;
}

/* @op is NULL if there is no such command, and @unknown then says why. */
static enum ts_sense ts_run(struct ts_cmd *cmd, const struct ts_op *op,
			    enum ts_sense unknown)
{
	struct ts_drive *drive = cmd->drive;
	u16 flags = op ? op->flags : 0;
	enum ts_sense sense;

	if (flags & TS_OP_ANY_TIME)
		return ts_call(cmd, op);
	if (!ts_await_mechanism(cmd)) {
		cmd->status = SAM_STAT_BUSY;
		return TS_GOOD;
	}
	if (ts_aborting(drive))
		return TS_ABORTED;
	sense = ts_take_pending(cmd);
	if (sense)
		return sense;
	if (ts_reserved_against(drive, flags))
		return ts_conflict(cmd);
	sense = op ? ts_call(cmd, op) : unknown;
	drive->timing.activity = cmd->activity;
	if (cmd->immediate)
		drive->timing.began = ktime_get();
	else if (ts_timing_busy(drive))
		ts_drive_wait(drive, drive->timing.ready, &drive->timing.epoch);
	return sense;
}

static enum ts_sense ts_run_with_faults(struct ts_cmd *cmd, const struct ts_op *op,
					enum ts_sense unknown)
{
	struct iov_iter data = cmd->data;
	enum ts_sense sense;

	ts_fault_arm(cmd);
	sense = ts_fault_apply(cmd, false, TS_GOOD, &data);
	if (!sense && !cmd->status && !ts_aborting(cmd->drive))
		sense = ts_run(cmd, op, unknown);
	return ts_fault_apply(cmd, true, sense, &data);
}

/* Turns @sense into the command's outcome. */
static void ts_finish(struct ts_cmd *cmd, enum ts_sense sense)
{
	struct ts_drive *drive = cmd->drive;

	if (cmd->dir == DMA_TO_DEVICE)
		drive->stats.bytes_from_host += cmd->transferred;
	else
		drive->stats.bytes_to_host += cmd->transferred;
	if (ts_aborting(drive)) {
		cmd->lost = true;
		drive->stats.aborts++;
		ts_timing_stop(drive);
		/* A status that nobody sees must not swallow the news. */
		if (ts_sense_key(sense) == UNIT_ATTENTION)
			ts_drive_attention(drive, sense);
		else if (cmd->is_deferred)
			drive->deferred = sense;
	} else if (sense) {
		ts_log_outcome(drive, sense);
		cmd->status = SAM_STAT_CHECK_CONDITION;
		ts_build_sense(cmd, sense, cmd->sense);
	}
}

/* Runs one command to its end. The caller sends one at a time [D p.37]. */
void ts_execute(struct ts_cmd *cmd)
{
	struct ts_drive *drive = cmd->drive;
	enum ts_sense sense;
	const struct ts_op *op;

	mutex_lock(&drive->lock);
	sense = ts_op_find(cmd, &op);
	ts_count(cmd, op);
	if (unlikely(drive->faults.nr))
		sense = ts_run_with_faults(cmd, op, sense);
	else
		sense = ts_run(cmd, op, sense);
	ts_finish(cmd, sense);
	mutex_unlock(&drive->lock);
}

/*
 * As ts_execute(), for a task that may not sleep. Only a READ from the page cache can
 * do without. For all else it returns false: the drive is unchanged, and @cmd spoilt.
 */
bool ts_execute_atomic(struct ts_cmd *cmd)
{
	enum ts_sense sense = TS_WOULD_SLEEP;
	struct ts_drive *drive = cmd->drive;
	const struct ts_op *op;

	if (cmd->cdb[0] != READ_6 || !mutex_trylock(&drive->lock))
		return false;
	cmd->atomic = true;
	if (!drive->faults.nr && drive->timing.mode != TS_TIMING_REAL &&
	    ts_read_may_be_atomic(cmd) && !ts_op_find(cmd, &op))
		sense = ts_run(cmd, op, TS_GOOD);
	if (sense != TS_WOULD_SLEEP) {
		ts_count(cmd, op);
		ts_finish(cmd, sense);
	}
	mutex_unlock(&drive->lock);
	return sense != TS_WOULD_SLEEP;
}
