// SPDX-License-Identifier: GPL-2.0
/*
 * Watch every command that a tape drive answers, and keep its state.
 *
 * A unit attention goes to whichever command comes first: st's, sg's or ours.
 * The midlayer's tracepoints are the one place that all of them pass. Only the
 * error handler's own commands do not, so whatever starts the error handler
 * counts as a reset.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/rculist.h>
#include <linux/tracepoint.h>
#include <linux/unaligned.h>
#include <scsi/scsi_cmnd.h>
#include <scsi/scsi_eh.h>
#include <scsi/t10000.h>

#include "st_alp.h"
#include "trace.h"

#define ASC_MEDIUM_CHANGED	0x28
#define ASC_RESET		0x29
#define ASCQ_POWER_ON		0x01
#define ASC_MODE_CHANGED	0x2a01
#define ASC_CLEARED		0x2f
#define ASC_NO_MEDIUM		0x3a

#define VERIFY_6		0x13
#define WRITE_FIXED		0x01
#define LOAD_LOAD		0x01
#define SPACE_CODE		0x0f
#define SPACE_FILEMARKS		1
#define SPACE_EOD		3
#define SPACE_ALL		0x7fffff	/* st's way to the end, counting files */

/* Lock the state, brought up to date with the midlayer's own resets. */
struct st_alp_state *st_alp_lock_state(struct st_alp_dev *dev, unsigned long *flags)
	__acquires(&dev->lock)
{
	bool was_reset;

	spin_lock_irqsave(&dev->lock, *flags);
	was_reset = dev->sdev->was_reset;
	if (was_reset && !dev->reset_noted) {
		dev->state.started = true;
		st_alp_on_reset(&dev->state, MT_ALP_CAUSE_RESET);
	}
	dev->reset_noted = was_reset;
	return &dev->state;
}

void st_alp_unlock_state(struct st_alp_dev *dev, unsigned long flags)
	__releases(&dev->lock)
{
	if (memcmp(&dev->announced, &dev->state.now, sizeof(dev->announced))) {
		dev->announced = dev->state.now;
		trace_st_alp_state(dev, &dev->announced);
		schedule_work(&dev->notify);
	}
	spin_unlock_irqrestore(&dev->lock, flags);
}

struct mt_alp_state st_alp_now(struct st_alp_dev *dev)
{
	struct mt_alp_state now;
	unsigned long flags;

	now = st_alp_lock_state(dev, &flags)->now;
	st_alp_unlock_state(dev, flags);
	return now;
}

void st_alp_set_phase(struct st_alp_dev *dev, enum st_alp_phase phase)
{
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(dev, &flags);

	s->phase = phase;

	/*
	 * st reads was_reset only when a command fails, and clears it only
	 * after that. Left set past a recovery that st did not know it needed,
	 * it would block st at the next short block or filemark.
	 */
	if (dev->reset_noted &&
	    (phase == ST_ALP_POSITIONING || (phase == ST_ALP_DATA && !st_alp_is_lost(&s->now)))) {
		dev->sdev->was_reset = 0;
		dev->reset_noted = false;
	}
	st_alp_unlock_state(dev, flags);
}

/* A position that is lost already keeps its cause. */
void st_alp_lose_position(struct st_alp_dev *dev, enum mt_alp_cause cause)
{
	unsigned long flags;
	struct st_alp_state *s = st_alp_lock_state(dev, &flags);

	if (!st_alp_is_lost(&s->now))
		st_alp_on_moved(s, cause);
	st_alp_unlock_state(dev, flags);
}

static void saw_attention(struct st_alp_state *s, const struct scsi_sense_hdr *hdr)
{
	if (hdr->asc == ASC_RESET)
		st_alp_on_reset(s, hdr->ascq == ASCQ_POWER_ON || !s->started ?
				   MT_ALP_CAUSE_POWER_ON : MT_ALP_CAUSE_RESET);
	else if (hdr->asc == ASC_MEDIUM_CHANGED)
		st_alp_on_load(s);
	else if (hdr->asc == ASC_NO_MEDIUM)
		st_alp_on_unload(s);
	else if (hdr->asc == ASC_CLEARED)
		st_alp_on_reset(s, MT_ALP_CAUSE_TRANSPORT);
	else if (st_alp_asc(hdr) == ASC_MODE_CHANGED)
		st_alp_on_foreign_mode(s, MT_ALP_CAUSE_MODE_CHANGE);
}

static bool is_seek(u8 opcode)
{
	return opcode == ST_ALP_OP_REWIND || opcode == T10K_OP_LOCATE ||
	       opcode == ST_ALP_OP_LOCATE_16 || opcode == SPACE;
}

/* A write does not count: it ends at the end of data, where more may follow. */
static bool moves_tape(u8 opcode)
{
	return is_seek(opcode) || opcode == READ_6 || opcode == VERIFY_6 || opcode == ERASE ||
	       opcode == START_STOP || opcode == T10K_OP_FORMAT_MEDIUM || opcode == T10K_OP_SEARCH;
}

/* Whether @rq, which st_alp did not send, went behind the back of its open descriptor. */
static bool is_foreign(const struct st_alp_dev *dev, const struct request *rq)
{
	if (dev->state.phase == ST_ALP_CLOSED || dev->state.phase == ST_ALP_LOADING)
		return false;
	if (dev->state.phase == ST_ALP_IDLE)
		return true;

	/*
	 * During a call, st's requests are those that complete into st. With st
	 * built in we cannot tell.
	 */
	return dev->st_module && !within_module((unsigned long)rq->end_io, dev->st_module);
}

static void saw_success(struct st_alp_state *s, const u8 *cdb)
{
	switch (cdb[0]) {
	case TEST_UNIT_READY:
		if (s->empty)
			st_alp_on_load(s);
		break;
	case START_STOP:
		if (!(cdb[4] & LOAD_LOAD)) {
			st_alp_on_unload(s);
			break;
		}
		if (s->empty)
			st_alp_on_load(s);
		else
			st_alp_on_reload(s);
		st_alp_on_located(s, 0);
		break;
	case ST_ALP_OP_REWIND:
		st_alp_on_located(s, 0);
		break;
	case T10K_OP_LOCATE:
		if (cdb[9] & T10K_CONTROL_ALP)
			st_alp_on_located(s, get_unaligned_be16(&cdb[T10K_LOCATE_ALP]));
		else
			st_alp_on_seek(s);
		break;
	case ST_ALP_OP_LOCATE_16:
		st_alp_on_seek(s);
		break;
	case SPACE:
		if ((cdb[1] & SPACE_CODE) == SPACE_EOD)
			st_alp_on_seek(s);
		break;
	}
}

/* The drive ran @cmd, and answered with sense key @key. */
static void saw_command(struct st_alp_dev *dev, struct scsi_cmnd *cmd, u8 key)
{
	const struct request *rq = scsi_cmd_to_rq(cmd);
	struct st_alp_state *s = &dev->state;
	const u8 *cdb = cmd->cmnd;

	if (rq != dev->own && moves_tape(cdb[0]) && is_foreign(dev, rq))
		st_alp_on_moved(s, MT_ALP_CAUSE_PASSTHROUGH);

	switch (key) {
	case NO_SENSE:
	case RECOVERED_ERROR:
		saw_success(s, cdb);
		if (rq != dev->own && (cdb[0] == MODE_SELECT || cdb[0] == MODE_SELECT_10) &&
		    dev->alp_capable && st_alp_may_hold_page(scsi_bufflen(cmd)))
			st_alp_on_foreign_mode(s, MT_ALP_CAUSE_PASSTHROUGH);
		break;
	case BLANK_CHECK:
		if (cdb[0] == SPACE && (cdb[1] & SPACE_CODE) == SPACE_FILEMARKS &&
		    get_unaligned_be24(&cdb[2]) == SPACE_ALL)
			st_alp_on_seek(s);
		break;
	case MEDIUM_ERROR:
	case HARDWARE_ERROR:
	case ABORTED_COMMAND:
		if (is_seek(cdb[0]))
			st_alp_on_moved(s, MT_ALP_CAUSE_MISPLACED);
		break;
	}
}

static void saw_sense(struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	struct st_alp_state *s = &dev->state;
	struct scsi_sense_hdr hdr;

	if (!scsi_command_normalize_sense(cmd, &hdr)) {
		s->started = true;
		st_alp_on_reset(s, MT_ALP_CAUSE_TRANSPORT);
		return;
	}
	if (hdr.sense_key == UNIT_ATTENTION) {
		saw_attention(s, &hdr);
		return;
	}

	s->started = true;
	if (scsi_sense_is_deferred(&hdr)) {
		st_alp_on_moved(s, MT_ALP_CAUSE_WRITE_ERROR);
	} else if (hdr.sense_key == NOT_READY) {
		if (hdr.asc == ASC_NO_MEDIUM)
			st_alp_on_unload(s);
	} else if (hdr.sense_key != ILLEGAL_REQUEST || st_alp_asc(&hdr) == T10K_ASC_BEFORE_VOLUME) {
		saw_command(dev, cmd, hdr.sense_key);
	}
}

/* REQUEST SENSE takes a pending unit attention as its data, with GOOD status. */
static void saw_request_sense(struct st_alp_state *s, struct scsi_cmnd *cmd)
{
	struct scsi_sense_hdr hdr;
	u8 data[14] = {};
	size_t len = scsi_bufflen(cmd) - min(scsi_get_resid(cmd), scsi_bufflen(cmd));

	len = scsi_sg_copy_to_buffer(cmd, data, min(len, sizeof(data)));
	if (len > 2 && (!scsi_normalize_sense(data, len, &hdr) || hdr.sense_key != UNIT_ATTENTION))
		return;
	if (len > 2 && hdr.asc)
		saw_attention(s, &hdr);
	else	/* too short to tell what it took */
		st_alp_on_reset(s, MT_ALP_CAUSE_PASSTHROUGH);
}

static void saw_status(struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	struct st_alp_state *s = &dev->state;

	switch (get_status_byte(cmd)) {
	case SAM_STAT_GOOD:
		if (cmd->cmnd[0] == REQUEST_SENSE) {
			saw_request_sense(s, cmd);
		} else if (cmd->cmnd[0] != INQUIRY && cmd->cmnd[0] != REPORT_LUNS) {
			/* Those two leave a unit attention pending. */
			s->started = true;
			saw_command(dev, cmd, NO_SENSE);
		}
		break;
	case SAM_STAT_CHECK_CONDITION:
		saw_sense(dev, cmd);
		break;
	case SAM_STAT_RESERVATION_CONFLICT:
		break;
	default:
		st_alp_on_reset(s, MT_ALP_CAUSE_TRANSPORT);
	}
}

/* Keep what st does not tell its caller. */
static void note_for_caller(struct st_alp_dev *dev, struct scsi_cmnd *cmd, bool has_sense)
{
	struct mt_alp_result *result = &dev->seen.result;

	if (cmd->cmnd[0] == WRITE_6) {
		dev->seen.written += scsi_bufflen(cmd);
		dev->seen.variable = !(cmd->cmnd[1] & WRITE_FIXED);
	} else if (dev->state.phase == ST_ALP_IDLE || dev->own == scsi_cmd_to_rq(cmd)) {
		return;
	}
	st_alp_set_sense(result, has_sense ? cmd->sense_buffer : NULL);
}

static void saw_done(struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	const u8 host = get_host_byte(cmd), status = get_status_byte(cmd);

	/* The midlayer sends these again: the drive has not run them. */
	if (host == DID_REQUEUE || host == DID_IMM_RETRY ||
	    (host == DID_OK && (status == SAM_STAT_BUSY || status == SAM_STAT_TASK_SET_FULL)))
		return;

	note_for_caller(dev, cmd, host == DID_OK && status == SAM_STAT_CHECK_CONDITION);
	if (host == DID_OK) {
		saw_status(dev, cmd);
		return;
	}
	dev->state.started = true;
	st_alp_on_reset(&dev->state,
			host == DID_RESET ? MT_ALP_CAUSE_RESET : MT_ALP_CAUSE_TRANSPORT);
}

static void saw_timeout(struct st_alp_dev *dev, struct scsi_cmnd *cmd)
{
	note_for_caller(dev, cmd, false);
	dev->state.started = true;

	/* If our abort ends in a reset, was_reset says so: st is not there to clear it. */
	if (dev->aborting && dev->own == scsi_cmd_to_rq(cmd))
		st_alp_on_moved(&dev->state, MT_ALP_CAUSE_INTERRUPTED);
	else
		st_alp_on_reset(&dev->state, MT_ALP_CAUSE_TIMEOUT);
}

static noinline void watch_tape(struct scsi_cmnd *cmd,
				void (*saw)(struct st_alp_dev *dev, struct scsi_cmnd *cmd))
{
	struct st_alp_dev *dev;
	unsigned long flags;

	rcu_read_lock();
	list_for_each_entry_rcu(dev, &st_alp_drives, list) {
		if (dev->sdev != cmd->device)
			continue;
		st_alp_lock_state(dev, &flags);
		saw(dev, cmd);
		st_alp_unlock_state(dev, flags);
		break;
	}
	rcu_read_unlock();
}

/* Runs for every SCSI command in the system. */
static void probe_done(void *data, struct scsi_cmnd *cmd)
{
	if (cmd->device->type == TYPE_TAPE)
		watch_tape(cmd, saw_done);
}

static void probe_timeout(void *data, struct scsi_cmnd *cmd)
{
	if (cmd->device->type == TYPE_TAPE)
		watch_tape(cmd, saw_timeout);
}

static struct probe {
	const char *name;
	void (*call)(void *data, struct scsi_cmnd *cmd);
	struct tracepoint *tracepoint;
} probes[] = {
	{ "scsi_dispatch_cmd_done", probe_done },
	{ "scsi_dispatch_cmd_timeout", probe_timeout },
};

static void match_tracepoint(struct tracepoint *tracepoint, void *data)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(probes); i++)
		if (!strcmp(tracepoint->name, probes[i].name))
			probes[i].tracepoint = tracepoint;
}

#if IS_MODULE(CONFIG_SCSI)
static int match_module(struct notifier_block *nb, unsigned long action, void *data)
{
	const struct module *mod = ((struct tp_module *)data)->mod;
	unsigned int i;

	if (action == MODULE_STATE_COMING && !strcmp(mod->name, "scsi_mod"))
		for (i = 0; i < mod->num_tracepoints; i++)
			match_tracepoint(tracepoint_ptr_deref(&mod->tracepoints_ptrs[i]), NULL);
	return NOTIFY_OK;
}

/* Registering replays the loaded modules. We depend on scsi_mod, so it stays. */
static void find_tracepoints(void)
{
	struct notifier_block nb = { .notifier_call = match_module };

	if (!register_tracepoint_module_notifier(&nb))
		unregister_tracepoint_module_notifier(&nb);
}
#else
static void find_tracepoints(void)
{
	for_each_kernel_tracepoint(match_tracepoint, NULL);
}
#endif

static void unregister_probes(size_t count)
{
	while (count--)
		tracepoint_probe_unregister(probes[count].tracepoint, probes[count].call, NULL);
	tracepoint_synchronize_unregister();
}

int st_alp_watch_init(void)
{
	size_t i;
	int err;

	find_tracepoints();
	for (i = 0; i < ARRAY_SIZE(probes); i++) {
		err = -ENOENT;
		if (probes[i].tracepoint)
			err = tracepoint_probe_register(probes[i].tracepoint, probes[i].call, NULL);
		if (err) {
			pr_err("cannot see resets without the tracepoint %s\n", probes[i].name);
			unregister_probes(i);
			return err;
		}
	}
	return 0;
}

void st_alp_watch_exit(void)
{
	unregister_probes(ARRAY_SIZE(probes));
}
