// SPDX-License-Identifier: GPL-2.0
/*
 * Turn every command that a tape drive answers into events, whoever sent it.
 *
 * A unit attention goes to whichever command comes first: st's, sg's or ours.
 * Only the error handler's own commands are not seen here, so whatever starts
 * the error handler counts as a reset. All of this runs with the drive's lock
 * held, often in interrupt context.
 */
#include <linux/sched/task_stack.h>
#include <linux/unaligned.h>
#include <scsi/scsi_eh.h>
#include <scsi/t10000.h>

#include "opcodes.h"
#include "stfile.h"

#define ASC_RESET		0x29
#define ASCQ_POWER_ON		0x01
#define ASC_MODE_CHANGED	0x2a01
#define ASC_RESERVATION_TAKEN	0x2a03
#define ASC_REGISTRATION_TAKEN	0x2a05
#define ASC_CLEARED		0x2f

#define MODE_HEADER_6_LEN	4
#define BLOCK_DESCRIPTOR_LEN	8

/**
 * enum origin - on whose behalf a command ran
 * @BY_PROGRAM: the open descriptor's, or anybody's while there is none
 * @BY_RECOVERY: st_alp's, without the program's asking
 * @BY_STRANGER: another program's, behind the back of the open descriptor
 */
enum origin {
	BY_PROGRAM,
	BY_RECOVERY,
	BY_STRANGER,
};

/* SG_IO on the descriptor waits for its request on the caller's stack. */
static bool is_callers(const struct st_alp_dev *dev, const struct request *rq)
{
	return dev->caller &&
	       (unsigned long)rq->end_io_data - (unsigned long)task_stack_page(dev->caller) <
	       THREAD_SIZE;
}

static enum origin origin_of(const struct st_alp_dev *dev, const struct request *rq)
{
	const struct st_alp_state *s = &dev->state;

	if (!st_alp_is_open(s))
		return BY_PROGRAM;
	if (s->phase == ST_ALP_IDLE ||
	    (rq != dev->own && !st_alp_st_sent(dev, rq) && !is_callers(dev, rq)))
		return BY_STRANGER;
	return s->phase == ST_ALP_RECOVERING ? BY_RECOVERY : BY_PROGRAM;
}

/* @cdb failed, or the program did not ask for it. It may have left the chosen place. */
static void saw_stray(struct st_alp_state *s, const u8 *cdb)
{
	if (locates_alp(cdb))
		s->place.other_volume |= get_unaligned_be16(&cdb[T10K_LOCATE_ALP]) != 0;
	else if (changes_partition(cdb))
		s->place.strayed |= partition_of(cdb) != s->place.partition;
}

static void saw_attention(struct st_alp_state *s, const struct scsi_sense_hdr *hdr)
{
	const u16 asc = st_alp_asc(hdr);

	if (hdr->asc == ASC_RESET)
		st_alp_on_reset(s, hdr->ascq == ASCQ_POWER_ON || !s->started ?
				   MT_ALP_CAUSE_POWER_ON : MT_ALP_CAUSE_RESET);
	else if (hdr->asc == ST_ALP_ASC_MEDIUM_CHANGED)
		st_alp_on_load(s);
	else if (hdr->asc == ST_ALP_ASC_NO_MEDIUM)
		st_alp_on_unload(s);
	else if (hdr->asc == ASC_CLEARED)
		st_alp_on_reset(s, MT_ALP_CAUSE_TRANSPORT);
	else if (asc == ASC_MODE_CHANGED)
		st_alp_on_foreign_mode(s, MT_ALP_CAUSE_MODE_CHANGE);
	else if (asc == ASC_RESERVATION_TAKEN || asc == ASC_REGISTRATION_TAKEN)
		st_alp_on_foreign_mode(s, MT_ALP_CAUSE_RESERVATION);
}

/* Copy the start of @cmd's data, and return how much of it there is. */
static size_t peek(struct scsi_cmnd *cmd, u8 *data, size_t size)
{
	const size_t len = scsi_bufflen(cmd) - min(scsi_get_resid(cmd), scsi_bufflen(cmd));

	return scsi_sg_copy_to_buffer(cmd, data, min(len, size));
}

/* Note the block size in any MODE SELECT, and in the MODE SENSE with which st asks for it. */
static void saw_mode(struct st_alp_dev *dev, struct scsi_cmnd *cmd, enum origin origin)
{
	const size_t header = cmd->cmnd[0] == MODE_SELECT_10 ? ST_ALP_MODE_HEADER_LEN :
							       MODE_HEADER_6_LEN;
	const bool by_st = st_alp_st_uses_block_size(dev, cmd);
	u8 data[ST_ALP_MODE_HEADER_LEN + BLOCK_DESCRIPTOR_LEN];
	const size_t len = header + BLOCK_DESCRIPTOR_LEN;
	struct st_alp_state *s = &dev->state;
	const bool sense = cmd->cmnd[0] == MODE_SENSE;
	u32 size;

	if (sense && !by_st)
		return;
	if (peek(cmd, data, len) < len || data[header - 1] < BLOCK_DESCRIPTOR_LEN)
		return;
	size = get_unaligned_be24(&data[len - 3]);
	if (by_st)
		dev->seen.fixed = size;

	/* What a reset left, or st puts in its place, is nobody's choice. */
	if (origin == BY_RECOVERY ||
	    (s->st_missed & ST_ALP_MISSED_RESET && (sense || s->phase == ST_ALP_OPENING)))
		return;
	s->block_size = size;
	s->block_size_known = true;
}

static void saw_load_unload(struct st_alp_state *s, const u8 *cdb, enum origin origin)
{
	if (origin == BY_RECOVERY)
		return;
	if (origin == BY_PROGRAM && st_alp_is_open(s) && !st_alp_is_lost(&s->now))
		s->phase = ST_ALP_LOADING;
	if (cdb[4] & LOAD_LOAD)
		st_alp_on_load_command(s);
	else
		st_alp_on_unload(s);
}

/* The program's @cmd got where it was going or, if @at_end, to the end of the data. */
static void saw_move(struct st_alp_dev *dev, struct scsi_cmnd *cmd, bool at_end)
{
	const bool by_st = st_alp_st_sent(dev, scsi_cmd_to_rq(cmd));
	struct st_alp_state *s = &dev->state;
	const u8 *cdb = cmd->cmnd;

	if (locates_alp(cdb)) {
		st_alp_on_alp(s, get_unaligned_be16(&cdb[T10K_LOCATE_ALP]));
	} else if (changes_partition(cdb)) {
		if (st_alp_is_lost(&s->now) && !st_alp_is_open(s) &&
		    st_alp_st_may_switch_unasked(dev, cmd)) {
			st_alp_on_doubtful_switch(s, partition_of(cdb));
			return;
		}
		/* Nobody chose that partition, or not on this cartridge. */
		if (by_st && st_alp_is_open(s) && (s->place.untold || st_alp_is_swapped(&s->now))) {
			saw_stray(s, cdb);
			st_alp_on_moved(s, MT_ALP_CAUSE_MISPLACED);
			return;
		}
		if (s->phase != ST_ALP_PASSTHROUGH || by_st)
			s->place.bypassed = false;
		else if (partition_of(cdb) != s->place.partition)
			s->place.bypassed = true;
		st_alp_on_partition(s, partition_of(cdb));
		s->place.untold = s->place.bypassed || (s->place.untold && !by_st);
		if (!by_st && s->phase != ST_ALP_PASSTHROUGH)
			s->place.forgotten |= s->place.visited;
		if (!by_st && !st_alp_is_open(s))
			s->st_missed |= ST_ALP_MISSED_PARTITION;
	} else if (cdb[0] == ST_ALP_OP_REWIND) {
		st_alp_on_rewind(s);
	} else if (is_locate(cdb[0]) || (is_space(cdb[0]) && space_code(cdb) == SPACE_EOD)) {
		if (!at_end)
			st_alp_on_seek(s);
	} else if (at_end && st_alp_st_spaces_to_end(cdb)) {
		st_alp_on_seek(s);
	} else {
		return;
	}
	if (by_st)
		s->st_missed &= ~ST_ALP_MISSED_MOVE;
}

static void saw_format(struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	struct st_alp_state *s = &dev->state;

	if (cmd->cmnd[5] & T10K_CONTROL_ALP)
		return;
	st_alp_on_format(s, false);
	if (st_alp_st_sent(dev, scsi_cmd_to_rq(cmd))) {
		s->place = (struct st_alp_place){};
		s->st_missed &= ~ST_ALP_MISSED_PARTITION;
	} else if (s->phase != ST_ALP_PASSTHROUGH) {
		s->st_missed |= ST_ALP_MISSED_PARTITION;
	}
}

static void saw_success(struct st_alp_dev *dev, struct scsi_cmnd *cmd, enum origin origin)
{
	struct st_alp_state *s = &dev->state;
	const u8 *cdb = cmd->cmnd;

	switch (cdb[0]) {
	case TEST_UNIT_READY:
		if (s->empty)
			st_alp_on_load(s);
		break;
	case START_STOP:
		saw_load_unload(s, cdb, origin);
		break;
	case WRITE_FILEMARKS:
		s->unflushed = cdb[1] & FILEMARKS_IMMED && (s->unflushed ||
							   get_unaligned_be24(&cdb[2]));
		break;
	case T10K_OP_FORMAT_MEDIUM:
		saw_format(dev, cmd);
		break;
	case MODE_SELECT:
	case MODE_SELECT_10:
		saw_mode(dev, cmd, origin);
		if (scsi_cmd_to_rq(cmd) != dev->own && dev->alp_capable &&
		    st_alp_may_hold_page(scsi_bufflen(cmd)))
			st_alp_on_foreign_mode(s, MT_ALP_CAUSE_PASSTHROUGH);
		break;
	case MODE_SENSE:
		saw_mode(dev, cmd, origin);
		break;
	}
}

/* The drive ran @cmd, and answered with sense key @key. */
static void saw_command(struct st_alp_dev *dev, struct scsi_cmnd *cmd, u8 key)
{
	const enum origin origin = origin_of(dev, scsi_cmd_to_rq(cmd));
	const bool success = key == NO_SENSE || key == RECOVERED_ERROR;
	const bool ended = success || key == BLANK_CHECK;
	struct st_alp_state *s = &dev->state;
	const u8 *cdb = cmd->cmnd;

	if (ended && flushes(cdb))
		s->unflushed = false;
	if (cdb[0] == WRITE_6 && (success || key == VOLUME_OVERFLOW))
		s->unflushed = true;

	if (origin == BY_STRANGER && moves_tape(cdb[0]))
		st_alp_on_moved(s, MT_ALP_CAUSE_PASSTHROUGH);
	if (origin == BY_PROGRAM && ended)
		saw_move(dev, cmd, key == BLANK_CHECK);
	else
		saw_stray(s, cdb);
	if (success)
		saw_success(dev, cmd, origin);

	/* After a block that cannot be read, the program may read on. */
	if (moves_tape(cdb[0]) && (key == HARDWARE_ERROR || key == ABORTED_COMMAND ||
				   (key == MEDIUM_ERROR && !is_read(cdb[0]))))
		st_alp_on_moved(s, MT_ALP_CAUSE_MISPLACED);
}

/* Nobody knows how far @cmd got, or what became of the drive. */
static void saw_no_answer(struct st_alp_dev *dev, struct scsi_cmnd *cmd, enum mt_alp_cause cause)
{
	dev->state.started = true;
	saw_stray(&dev->state, cmd->cmnd);

	/* Our own abort is not a reset. If it ends in one, was_reset says so. */
	if (dev->aborting && dev->own == scsi_cmd_to_rq(cmd) && cause != MT_ALP_CAUSE_RESET)
		st_alp_on_moved(&dev->state, MT_ALP_CAUSE_INTERRUPTED);
	else
		st_alp_on_reset(&dev->state, cause);
}

static void saw_sense(struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	const bool st_asks_if_ready = cmd->cmnd[0] == TEST_UNIT_READY &&
				      st_alp_st_sent(dev, scsi_cmd_to_rq(cmd));
	struct st_alp_state *s = &dev->state;
	struct scsi_sense_hdr hdr;

	if (!scsi_command_normalize_sense(cmd, &hdr)) {
		saw_no_answer(dev, cmd, MT_ALP_CAUSE_TRANSPORT);
		return;
	}
	if (hdr.sense_key == UNIT_ATTENTION) {
		dev->noted.resets += hdr.asc == ASC_RESET;
		dev->noted.loads += hdr.asc == ST_ALP_ASC_MEDIUM_CHANGED;
		saw_attention(s, &hdr);
		if (st_asks_if_ready)
			st_alp_st_found_unready(s, &hdr);
		return;
	}

	s->started = true;
	if (scsi_sense_is_deferred(&hdr)) {
		st_alp_on_moved(s, MT_ALP_CAUSE_WRITE_ERROR);
	} else if (hdr.sense_key == NOT_READY) {
		if (hdr.asc == ST_ALP_ASC_NO_MEDIUM)
			st_alp_on_unload(s);
		else if (is_space(cmd->cmnd[0]) && st_alp_is_open(s))
			st_alp_on_moved(s, MT_ALP_CAUSE_MISPLACED);	/* it may be half a move */
		if (st_asks_if_ready)
			st_alp_st_found_unready(s, &hdr);
	} else if (hdr.sense_key != ILLEGAL_REQUEST || st_alp_asc(&hdr) == T10K_ASC_BEFORE_VOLUME) {
		saw_command(dev, cmd, hdr.sense_key);
	}
}

/* REQUEST SENSE takes a unit attention or deferred error as its data, with GOOD status. */
static void saw_request_sense(struct st_alp_state *s, struct scsi_cmnd *cmd)
{
	struct scsi_sense_hdr hdr;
	u8 data[14] = {};
	const size_t len = peek(cmd, data, sizeof(data));

	if (len > 2 && !scsi_normalize_sense(data, len, &hdr))
		return;
	if (len > 2 && scsi_sense_is_deferred(&hdr))
		st_alp_on_moved(s, MT_ALP_CAUSE_WRITE_ERROR);
	else if (len <= 2 || (hdr.sense_key == UNIT_ATTENTION && !hdr.asc))
		st_alp_on_reset(s, MT_ALP_CAUSE_PASSTHROUGH);	/* too short to tell what it took */
	else if (hdr.sense_key == UNIT_ATTENTION)
		saw_attention(s, &hdr);
}

static void saw_status(struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	struct st_alp_state *s = &dev->state;

	switch (get_status_byte(cmd)) {
	case SAM_STAT_GOOD:
	case SAM_STAT_CONDITION_MET:
		if (cmd->cmnd[0] == REQUEST_SENSE) {
			saw_request_sense(s, cmd);
		} else if (!leaves_attentions(cmd->cmnd[0])) {
			s->started = true;
			saw_command(dev, cmd, NO_SENSE);
		}
		break;
	case SAM_STAT_CHECK_CONDITION:
		saw_sense(dev, cmd);
		break;
	case SAM_STAT_RESERVATION_CONFLICT:
		s->started = true;
		st_alp_on_foreign_mode(s, MT_ALP_CAUSE_RESERVATION);
		break;
	default:
		saw_no_answer(dev, cmd, MT_ALP_CAUSE_TRANSPORT);
	}
}

/* The bytes that the drive took of a WRITE which ended with @err and @result */
static u32 bytes_taken(struct scsi_cmnd *cmd, const struct mt_alp_result *result, int err)
{
	const u32 len = scsi_bufflen(cmd), count = get_unaligned_be24(&cmd->cmnd[2]);
	u64 left;

	if (err != -ENOSPC)
		return err ? 0 : len;
	if (!(cmd->cmnd[1] & WRITE_FIXED) ||
	    !scsi_get_sense_info_fld(result->sense, result->sense_len, &left) || left >= count)
		return 0;
	return len / count * (count - left);
}

/* Keep what st does not tell its caller. @opcode is what st asked for; @err is how it ended. */
static void note_st_command(struct st_alp_dev *dev, struct scsi_cmnd *cmd, u8 opcode,
			    const struct mt_alp_result *result, int err)
{
	struct st_alp_seen *seen = &dev->seen;

	if (!st_alp_st_sent(dev, scsi_cmd_to_rq(cmd)))
		return;

	seen->last_failed = err;
	seen->last_opcode = opcode;
	if ((err || result->sense_len) && !seen->write_failed) {
		seen->result = *result;
		seen->gated = opcode != cmd->cmnd[0];
	}
	if (opcode != WRITE_6 || !st_alp_is_open(&dev->state))
		return;

	seen->unsent -= bytes_taken(cmd, result, err);
	seen->write_failed |= err != 0;
	if (err && seen->unsent > 0 && !st_alp_is_lost(&dev->state.now))
		st_alp_on_moved(&dev->state, MT_ALP_CAUSE_WRITE_ERROR);
	wake_up(&dev->write_done);
}

void st_alp_saw_done(struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	const u8 gated = st_alp_finish_gated(cmd);
	const u8 host = get_host_byte(cmd), status = get_status_byte(cmd);
	struct mt_alp_result result;
	int err;

	lockdep_assert_held(&dev->lock);

	/*
	 * The midlayer sends these again. Some host adapters ask for that after a first
	 * run, which may have moved the tape or taken a unit attention.
	 */
	if (host == DID_REQUEUE || host == DID_IMM_RETRY) {
		if (!leaves_attentions(cmd->cmnd[0]))
			saw_no_answer(dev, cmd, MT_ALP_CAUSE_TRANSPORT);
		return;
	}
	if (host == DID_OK && (status == SAM_STAT_BUSY || status == SAM_STAT_TASK_SET_FULL))
		return;

	if (host != DID_OK)
		saw_no_answer(dev, cmd, host == DID_RESET ? MT_ALP_CAUSE_RESET :
							    MT_ALP_CAUSE_TRANSPORT);
	else if (!gated)
		saw_status(dev, cmd);
	err = st_alp_command_errno(cmd->result, cmd->sense_buffer, &result);
	note_st_command(dev, cmd, gated ?: cmd->cmnd[0], &result, err);
}

void st_alp_saw_timeout(struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	const struct mt_alp_result no_sense = {};

	lockdep_assert_held(&dev->lock);
	saw_no_answer(dev, cmd, MT_ALP_CAUSE_TIMEOUT);
	note_st_command(dev, cmd, cmd->cmnd[0], &no_sense, -EIO);
}
