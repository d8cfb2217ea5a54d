// SPDX-License-Identifier: GPL-2.0
/*
 * The SCSI host: one for each drive, so that no reset touches two.
 *
 * Commands need file I/O, so they run in a work item. It is queued on the CPU
 * that sent the command, which is about to sleep: that costs a context switch
 * but no wake-up of another CPU. A READ from the page cache needs not even that,
 * and runs in the task that sent it.
 *
 * queuecommand_may_block would not spare the others their switch: st sends with
 * blk_execute_rq_nowait(), which hands a blocking queue to kblockd.
 */
#include <linux/bvec.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/scatterlist.h>
#include <linux/wait_bit.h>
#include <linux/workqueue.h>
#include <scsi/scsi.h>
#include <scsi/scsi_cmnd.h>
#include <scsi/scsi_device.h>
#include <scsi/scsi_host.h>

#include "fault_parse.h"
#include "host.h"

#ifndef QUEUECOMMAND_STATUS
#define QUEUECOMMAND_STATUS	int
#endif
#ifndef HAVE_WQ_PERCPU
#define WQ_PERCPU		0
#endif

/* The most that the midlayer takes: 8 MiB in single pages. */
#define TS_MAX_SG		SG_MAX_SEGMENTS
/* The longest transfer that a 6-byte CDB can ask for in variable block mode. */
#define TS_MAX_SECTORS		32768
/* Tags for commands that wait their turn: a wait for a tag cannot be killed. */
#define TS_CAN_QUEUE		64
#define TS_LOCK_TRIES		50

struct ts_host {
	struct Scsi_Host *shost;
	struct ts_drive *drive;
	struct work_struct work;
	atomic_t unfinished;		/* commands whose scsi_done() has not returned */
	struct mutex stop_lock;		/* one abort, reset or removal at a time */

	struct mutex link_lock;		/* guards @unlinked; taken before all other locks here */
	bool unlinked;			/* the SCSI device was deleted because the link is down */
	struct work_struct link_work;

	spinlock_t lock;		/* guards what follows, and drive->aborting */
	struct scsi_cmnd *scmd;
	bool stopped;			/* new commands must wait */
	bool gone;			/* new commands fail */
	u8 verdict;			/* the host byte of an aborted command */

	struct bio_vec bvecs[TS_MAX_SG];	/* belongs to @scmd */
};

static struct workqueue_struct *ts_workqueue;
static struct device *ts_root;

static struct ts_host *ts_host_of(const struct Scsi_Host *shost)
{
	return *(struct ts_host *const *)shost->hostdata;
}

static bool ts_link_is_down(const struct ts_host *host)
{
	return READ_ONCE(host->drive->faults.link_down);
}

static void ts_prepare(struct ts_host *host, struct ts_cmd *cmd)
{
	struct scsi_cmnd *scmd = host->scmd;
	struct scatterlist *sg;
	int i;

	*cmd = (struct ts_cmd){ .drive = host->drive };
	cmd->cdb_len = min_t(u16, scmd->cmd_len, TS_CDB_SIZE);
	memcpy(cmd->cdb, scmd->cmnd, cmd->cdb_len);
	scsi_for_each_sg(scmd, sg, scsi_sg_count(scmd), i) {
		host->bvecs[i].bv_page = sg_page(sg);
		host->bvecs[i].bv_offset = sg->offset;
		host->bvecs[i].bv_len = sg->length;
	}
	cmd->dir = scmd->sc_data_direction;
	iov_iter_bvec(&cmd->data, cmd->dir == DMA_TO_DEVICE ? ITER_SOURCE : ITER_DEST,
		      host->bvecs, scsi_sg_count(scmd), scsi_bufflen(scmd));
}

static void ts_complete(struct ts_host *host, struct ts_cmd *cmd)
{
	struct scsi_cmnd *scmd = host->scmd;
	unsigned long flags;

	spin_lock_irqsave(&host->lock, flags);
	if (cmd->lost)
		cmd->host_byte = host->drive->aborting ? host->verdict : DID_RESET;
	WRITE_ONCE(host->drive->aborting, false);
	host->scmd = NULL;
	spin_unlock_irqrestore(&host->lock, flags);

	if (ts_link_is_down(host))
		queue_work(ts_workqueue, &host->link_work);
	scmd->result = cmd->host_byte ? cmd->host_byte << 16 : cmd->status;
	scsi_set_resid(scmd, scsi_bufflen(scmd) - (cmd->host_byte ? 0 : cmd->transferred));
	if (scmd->result == SAM_STAT_CHECK_CONDITION)
		memcpy(scmd->sense_buffer, cmd->sense, TS_SENSE_SIZE);
	scsi_done_direct(scmd);
	if (atomic_dec_and_test(&host->unfinished))
		wake_up_var(&host->unfinished);
}

static void ts_host_work(struct work_struct *work)
{
	struct ts_host *host = container_of(work, struct ts_host, work);
	struct ts_cmd cmd;

	ts_prepare(host, &cmd);
	ts_execute(&cmd);
	ts_complete(host, &cmd);
}

/* The block layer calls us under rcu_read_lock(). Even trying a mutex needs a task. */
static void ts_start(struct ts_host *host)
{
	struct ts_cmd cmd;

	if (host->scmd->cmnd[0] == READ_6 && in_task()) {
		ts_prepare(host, &cmd);
		if (ts_execute_atomic(&cmd)) {
			ts_complete(host, &cmd);
			return;
		}
	}
	queue_work(ts_workqueue, &host->work);
}

static QUEUECOMMAND_STATUS ts_queuecommand(struct Scsi_Host *shost, struct scsi_cmnd *scmd)
{
	struct ts_host *host = ts_host_of(shost);
	unsigned long flags;
	bool gone, busy;

	spin_lock_irqsave(&host->lock, flags);
	gone = host->gone || ts_link_is_down(host);
	busy = host->stopped || host->scmd;
	if (!gone && !busy) {
		host->scmd = scmd;
		atomic_inc(&host->unfinished);
	}
	spin_unlock_irqrestore(&host->lock, flags);

	if (gone) {
		scmd->result = DID_NO_CONNECT << 16;
		scsi_set_resid(scmd, scsi_bufflen(scmd));
		scsi_done(scmd);
		return 0;
	}
	if (busy)
		return SCSI_MLQUEUE_HOST_BUSY;
	ts_start(host);
	return 0;
}

/*
 * Ends the running command with @verdict, unless @only names another, and keeps
 * new ones out until ts_host_resume(). On return the drive holds no command.
 */
static void ts_host_stop(struct ts_host *host, const struct scsi_cmnd *only, u8 verdict)
{
	bool other;

	mutex_lock(&host->stop_lock);
	spin_lock_irq(&host->lock);
	host->stopped = true;
	other = only && host->scmd && host->scmd != only;
	if (host->scmd && !other) {
		host->verdict = verdict;
		WRITE_ONCE(host->drive->aborting, true);
	}
	spin_unlock_irq(&host->lock);
	wake_up(&host->drive->wait);
	/* Aborts come from a WQ_MEM_RECLAIM queue, which may not flush ours. */
	if (!other)
		wait_var_event(&host->unfinished, !atomic_read(&host->unfinished));
}

static void ts_host_resume(struct ts_host *host)
{
	spin_lock_irq(&host->lock);
	host->stopped = false;
	spin_unlock_irq(&host->lock);
	mutex_unlock(&host->stop_lock);
}

void ts_host_reset(struct ts_host *host, enum ts_reset kind)
{
	ts_host_stop(host, NULL, DID_RESET);
	mutex_lock(&host->drive->lock);
	ts_drive_reset(host->drive, kind);
	mutex_unlock(&host->drive->lock);
	ts_host_resume(host);
}

static void ts_delete_device(struct ts_host *host)
{
	struct scsi_device *sdev = scsi_device_lookup(host->shost, 0, 0, 0);

	ts_host_stop(host, NULL, DID_TRANSPORT_DISRUPTED);
	ts_host_resume(host);
	if (!sdev)
		return;
	scsi_remove_device(sdev);
	scsi_device_put(sdev);
}

/* Like Fibre Channel, deletes the SCSI device while the link is down, and then scans. */
static int ts_follow_link(struct ts_host *host)
{
	lockdep_assert_held(&host->link_lock);
	if (host->unlinked == ts_link_is_down(host))
		return 0;
	host->unlinked = !host->unlinked;
	if (!host->unlinked)
		return scsi_add_device(host->shost, 0, 0, 0);
	ts_delete_device(host);
	return 0;
}

/* A command has dropped the link. Only ts_host_inject() can bring it back. */
static void ts_link_work(struct work_struct *work)
{
	struct ts_host *host = container_of(work, struct ts_host, link_work);

	mutex_lock(&host->link_lock);
	ts_follow_link(host);
	mutex_unlock(&host->link_lock);
}

/* Takes a line of the "inject" attribute. On return the SCSI device matches the link. */
int ts_host_inject(struct ts_host *host, char *line, char *why)
{
	int err;

	if (mutex_lock_killable(&host->link_lock))
		return -EINTR;
	/* The link may have dropped just now, and must not return to the old device. */
	ts_follow_link(host);
	err = mutex_lock_killable(&host->drive->lock);
	if (!err) {
		err = ts_inject(host->drive, line, why);
		mutex_unlock(&host->drive->lock);
	}
	if (!err && ts_follow_link(host))
		err = ts_refuse(why, -ENODEV,
				"the link is up, but the scan found no drive; clear the faults and scan the host");
	mutex_unlock(&host->link_lock);
	return err;
}

/*
 * A command that is computing holds the drive's lock until it is aborted, so
 * the wait for the lock is bounded, and such a command is always let go.
 */
static bool ts_host_refuses(struct ts_host *host, int level)
{
	int tries = READ_ONCE(host->drive->faults.nr) ? TS_LOCK_TRIES : 0;
	bool refuses;

	for (; tries && !mutex_trylock(&host->drive->lock); tries--)
		msleep(20);
	if (!tries)
		return false;
	refuses = ts_fault_refuses(host->drive, level);
	mutex_unlock(&host->drive->lock);
	return refuses;
}

static int ts_eh_abort(struct scsi_cmnd *scmd)
{
	struct ts_host *host = ts_host_of(scmd->device->host);

	if (ts_host_refuses(host, 0))
		return FAILED;
	ts_host_stop(host, scmd, DID_ABORT);
	ts_host_resume(host);
	return SUCCESS;
}

static int ts_eh_reset(struct scsi_cmnd *scmd, enum ts_reset kind)
{
	struct ts_host *host = ts_host_of(scmd->device->host);

	if (ts_host_refuses(host, kind + 1))
		return FAILED;
	ts_host_reset(host, kind);
	return SUCCESS;
}

static int ts_eh_device_reset(struct scsi_cmnd *scmd)
{
	return ts_eh_reset(scmd, TS_RESET_LU);
}

static int ts_eh_target_reset(struct scsi_cmnd *scmd)
{
	return ts_eh_reset(scmd, TS_RESET_TARGET);
}

static int ts_eh_bus_reset(struct scsi_cmnd *scmd)
{
	return ts_eh_reset(scmd, TS_RESET_BUS);
}

static int ts_eh_host_reset(struct scsi_cmnd *scmd)
{
	return ts_eh_reset(scmd, TS_RESET_HOST);
}

static struct scsi_host_template ts_template = {
	.module			= THIS_MODULE,
	.name			= "tapesim",
	.proc_name		= "tapesim",
	.queuecommand		= ts_queuecommand,
	.eh_abort_handler	= ts_eh_abort,
	.eh_device_reset_handler = ts_eh_device_reset,
	.eh_target_reset_handler = ts_eh_target_reset,
	.eh_bus_reset_handler	= ts_eh_bus_reset,
	.eh_host_reset_handler	= ts_eh_host_reset,
	.this_id		= -1,
	.can_queue		= TS_CAN_QUEUE,
	.cmd_per_lun		= 1,
	.sg_tablesize		= TS_MAX_SG,
	.max_sectors		= TS_MAX_SECTORS,
	.max_segment_size	= UINT_MAX,
	.skip_settle_delay	= 1,
};

unsigned int ts_host_number(const struct ts_host *host)
{
	return host->shost->host_no;
}

static void ts_host_free(struct ts_host *host)
{
	flush_work(&host->work);
	scsi_host_put(host->shost);
	kvfree(host);
}

static struct ts_host *ts_host_alloc(struct ts_drive *drive)
{
	struct ts_host *host = kvzalloc(sizeof(*host), GFP_KERNEL);

	if (!host)
		return NULL;
	host->shost = scsi_host_alloc(&ts_template, sizeof(host));
	if (!host->shost) {
		kvfree(host);
		return NULL;
	}
	*(struct ts_host **)shost_priv(host->shost) = host;
	host->shost->max_id = 1;
	host->shost->max_lun = 1;
	host->shost->max_cmd_len = TS_CDB_SIZE;
	host->drive = drive;
	INIT_WORK(&host->work, ts_host_work);
	INIT_WORK(&host->link_work, ts_link_work);
	mutex_init(&host->link_lock);
	mutex_init(&host->stop_lock);
	spin_lock_init(&host->lock);
	return host;
}

/* Returns when the drive is a SCSI device, bound to st and sg if they are there. */
struct ts_host *ts_host_add(struct ts_drive *drive)
{
	struct ts_host *host = ts_host_alloc(drive);
	int err;

	if (!host)
		return ERR_PTR(-ENOMEM);
	err = scsi_add_host(host->shost, ts_root);
	if (err) {
		ts_host_free(host);
		return ERR_PTR(err);
	}
	err = scsi_add_device(host->shost, 0, 0, 0);
	if (err) {
		ts_host_remove(host);
		return ERR_PTR(err);
	}
	return host;
}

/* As if the cable were pulled: the running command and all later ones fail. */
void ts_host_remove(struct ts_host *host)
{
	ts_host_stop(host, NULL, DID_NO_CONNECT);
	spin_lock_irq(&host->lock);
	host->gone = true;
	spin_unlock_irq(&host->lock);
	ts_host_resume(host);
	cancel_work_sync(&host->link_work);
	scsi_remove_host(host->shost);
	ts_host_free(host);
}

int ts_hosts_init(void)
{
	ts_workqueue = alloc_workqueue("tapesim", WQ_PERCPU | WQ_CPU_INTENSIVE, WQ_MAX_ACTIVE);
	if (!ts_workqueue)
		return -ENOMEM;
	ts_root = root_device_register("tapesim");
	if (IS_ERR(ts_root))
		destroy_workqueue(ts_workqueue);
	return PTR_ERR_OR_ZERO(ts_root);
}

void ts_hosts_exit(void)
{
	root_device_unregister(ts_root);
	destroy_workqueue(ts_workqueue);
}
