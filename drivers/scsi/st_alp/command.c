// SPDX-License-Identifier: GPL-2.0
/*
 * Send st_alp's own commands. scsi_execute_cmd() will not do: it takes the
 * CDB length from the opcode, which is wrong for the search, and its wait
 * cannot be ended.
 */
#include <linux/blk-mq.h>
#include <linux/completion.h>
#include <linux/sched/signal.h>
#include <scsi/scsi_cmnd.h>
#include <scsi/scsi_host.h>
#include <scsi/t10000.h>

#include "st_alp.h"
#include "trace.h"

/* compat/ gives newer kernels their third argument. */
#ifndef RQ_END_IO_ARGS
#define RQ_END_IO_ARGS(...) __VA_ARGS__
#endif

#define MAX_ATTENTIONS	10
#define HOUR		3600U

/* Bounds for a time-out that the drive recommends, in seconds */
#define MIN_SECONDS	10U
#define MAX_SECONDS	(7 * 24 * HOUR)

static const struct {
	u8 opcode;
	u32 seconds;	/* if the drive recommends none */
} slow_commands[ST_ALP_SLOW_COUNT] = {
	[ST_ALP_SLOW_LOCATE]		= { T10K_OP_LOCATE, 4 * HOUR },
	[ST_ALP_SLOW_LOCATE_16]		= { ST_ALP_OP_LOCATE_16, 4 * HOUR },
	[ST_ALP_SLOW_NEW_VOLUME]	= { T10K_OP_FORMAT_MEDIUM, 4 * HOUR },
	[ST_ALP_SLOW_MODE_SELECT]	= { MODE_SELECT_10, 4 * HOUR },
	[ST_ALP_SLOW_SEARCH]		= { T10K_OP_SEARCH, 24 * HOUR },
};

static unsigned int timeout_for(const struct st_alp_dev *dev, u8 opcode)
{
	size_t i;

	/* These two can cross the whole tape as well. */
	if (opcode == SPACE || opcode == ST_ALP_OP_REWIND)
		opcode = T10K_OP_LOCATE;
	for (i = 0; i < ST_ALP_SLOW_COUNT; i++)
		if (slow_commands[i].opcode == opcode)
			return HZ * clamp(dev->slow[i].seconds ?: slow_commands[i].seconds,
					  MIN_SECONDS, MAX_SECONDS);
	return dev->sdev->request_queue->rq_timeout;
}

static enum rq_end_io_ret command_done(RQ_END_IO_ARGS(struct request *rq, blk_status_t status))
{
	complete(rq->end_io_data);
	return RQ_END_IO_NONE;
}

static void set_own(struct st_alp_dev *dev, const struct request *rq, bool aborting)
{
	spin_lock_irq(&dev->lock);
	dev->own = rq;
	dev->aborting = aborting;
	spin_unlock_irq(&dev->lock);
}

/* A signal is pending that ends the process or runs a handler. One that stops it can wait. */
static bool signal_ends_call(void)
{
	/* Only this task's own exec or exit replaces it. */
	struct sighand_struct *sighand = rcu_dereference_protected(current->sighand, true);
	bool ends = false;
	sigset_t pending;
	int sig;

	spin_lock_irq(&sighand->siglock);
	sigorsets(&pending, &current->pending.signal, &current->signal->shared_pending.signal);
	sigandnsets(&pending, &pending, &current->blocked);
	for (sig = 1; sig <= _NSIG; sig++) {
		const __sighandler_t handler = sighand->action[sig - 1].sa.sa_handler;

		if (sigismember(&pending, sig) && handler != SIG_IGN)
			ends |= handler != SIG_DFL ||
				!(sig_kernel_stop(sig) || sig_kernel_ignore(sig));
	}
	spin_unlock_irq(&sighand->siglock);
	return ends;
}

static bool is_interrupted(unsigned int wait_state)
{
	if (wait_state == TASK_INTERRUPTIBLE)
		return signal_pending(current) && signal_ends_call();
	return wait_state == TASK_KILLABLE && fatal_signal_pending(current);
}

/*
 * Ask the host adapter to abort @rq. If the midlayer did the asking, a refusal
 * would make it reset the drive, then the bus, then the adapter, and a signal
 * must not cost other drives their position. So it is told only afterwards, to
 * end a request that the adapter has let go without completing it.
 */
static bool try_abort(struct request *rq)
{
	struct scsi_cmnd *cmd = blk_mq_rq_to_pdu(rq);
	const struct scsi_host_template *adapter = cmd->device->host->hostt;

	return blk_mq_rq_state(rq) == MQ_RQ_IN_FLIGHT && adapter->eh_abort_handler &&
	       !test_bit(SCMD_STATE_COMPLETE, &cmd->state) &&
	       !scsi_host_in_recovery(cmd->device->host) &&
	       adapter->eh_abort_handler(cmd) == SUCCESS;
}

/* The midlayer repeats a command that gets BUSY until it is as old as its time-out. */
static void stop_repeating(struct request *rq)
{
	struct scsi_cmnd *cmd = blk_mq_rq_to_pdu(rq);

	WRITE_ONCE(cmd->jiffies_at_alloc, jiffies - rq->timeout - 1);
}

/*
 * Run @rq to its end, and return true if we cut it short. It is aborted only if
 * @wait_state is not TASK_UNINTERRUPTIBLE: for a signal, and for the removal of
 * the drive, which would otherwise wait for hours.
 */
static bool run(struct st_alp_file *f, struct request *rq, unsigned int wait_state)
{
	DECLARE_COMPLETION_ONSTACK(done);
	bool interrupted = false, let_go = false;

	rq->end_io = command_done;
	rq->end_io_data = &done;
	set_own(f->dev, rq, false);
	blk_execute_rq_nowait(rq, false);

	/* Short waits keep the hung-task detector quiet, and repeat an abort that failed. */
	while (!wait_for_completion_timeout(&done, HZ / 5)) {
		const bool gone = st_alp_gone(f);

		if (fatal_signal_pending(current) && !f->closed) {
			stop_repeating(rq);
			interrupted = true;
		}
		if (wait_state == TASK_UNINTERRUPTIBLE || !(gone || is_interrupted(wait_state)))
			continue;

		interrupted = true;
		set_own(f->dev, rq, true);
		if (gone || let_go)
			blk_abort_request(rq);
		else
			let_go = try_abort(rq);
	}
	set_own(f->dev, NULL, false);
	return interrupted;
}

static int outcome(struct st_alp_file *f, const struct st_alp_cdb *cdb, struct scsi_cmnd *cmd)
{
	const int err = st_alp_command_errno(cmd->result, cmd->sense_buffer, &f->result);
	struct scsi_sense_hdr hdr;

	scsi_normalize_sense(f->result.sense, f->result.sense_len, &hdr);
	trace_st_alp_command(f->dev, cdb, cmd->result, &hdr);

	if (!f->result.sense_len && (st_alp_gone(f) || get_host_byte(cmd) == DID_NO_CONNECT))
		return -ENODEV;
	return err;
}

/* Returns the bytes transferred, or -EAGAIN for a unit attention. */
static int execute(struct st_alp_file *f, const struct st_alp_cdb *cdb, enum req_op op,
		   size_t len, unsigned int wait_state)
{
	struct request_queue *q = f->dev->sdev->request_queue;
	struct scsi_cmnd *cmd;
	struct request *rq;
	bool interrupted;
	int ret;

	lockdep_assert_held(&f->lock);
	rq = scsi_alloc_request(q, op, 0);
	if (IS_ERR(rq))
		return PTR_ERR(rq);
	ret = len ? blk_rq_map_kern(q, rq, f->buf, len, GFP_KERNEL) : 0;
	if (ret)
		goto free;

	cmd = blk_mq_rq_to_pdu(rq);
	cmd->cmd_len = cdb->len;
	memcpy(cmd->cmnd, cdb->bytes, cdb->len);
	cmd->allowed = 0;	/* a retry would run at another position */
	rq->timeout = timeout_for(f->dev, cdb->bytes[0]);
	rq->rq_flags |= RQF_QUIET;

	interrupted = run(f, rq, wait_state);
	ret = outcome(f, cdb, cmd);
	if (interrupted && ret == -EIO)
		ret = -EINTR;
	else if (!ret)
		ret = len - min_t(size_t, cmd->resid_len, len);
free:
	blk_mq_free_request(rq);
	return ret;
}

/*
 * Send a command that changes nothing, and return the length of its reply in
 * @f->buf. Unit attentions are passed over: the state has them by then.
 */
int st_alp_query(struct st_alp_file *f, struct st_alp_cdb cdb, size_t len)
{
	int tries, ret;

	for (tries = 0; tries < MAX_ATTENTIONS; tries++) {
		memset(f->buf, 0, len);
		ret = execute(f, &cdb, REQ_OP_DRV_IN, len, TASK_UNINTERRUPTIBLE);
		if (ret != -EAGAIN)
			return ret;
	}
	return -EIO;
}

/*
 * Send a command that moves or changes the tape, with @len bytes of @f->buf.
 * It is not sent, or not again, once the event counter has left @f->events.
 */
int st_alp_send(struct st_alp_file *f, struct st_alp_cdb cdb, size_t len, unsigned int wait_state)
{
	int tries, ret = -EAGAIN;

	for (tries = 0; tries < MAX_ATTENTIONS && ret == -EAGAIN; tries++) {
		if (st_alp_now(f->dev).events != f->events)
			return -ESPIPE;
		ret = execute(f, &cdb, len ? REQ_OP_DRV_OUT : REQ_OP_DRV_IN, len, wait_state);
	}
	if (ret == -EAGAIN)
		return st_alp_now(f->dev).events != f->events ? -ESPIPE : -EIO;
	return min(ret, 0);
}

/* Ask a T10000, once, which of the slow commands it has and how long they take. */
int st_alp_ask_opcodes(struct st_alp_file *f)
{
	struct st_alp_dev *dev = f->dev;
	size_t i;
	int ret;

	if (dev->asked || !dev->model)
		return 0;

	for (i = 0; i < ST_ALP_SLOW_COUNT; i++) {
		ret = st_alp_query(f, st_alp_cdb_opcode(slow_commands[i].opcode),
				   ST_ALP_OPCODE_REPLY_LEN);
		if (ret == -EOPNOTSUPP || ret == -EINVAL) {
			st_alp_set_sense(&f->result, NULL);
			continue;
		}
		if (ret >= 0)
			ret = st_alp_parse_opcode(f->buf, ret, &dev->slow[i]);
		if (ret)
			return ret;
	}
	dev->asked = true;
	return 0;
}
