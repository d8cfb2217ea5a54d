// SPDX-License-Identifier: GPL-2.0
/*
 * Attach the gate and the watcher to the midlayer's tracepoints, the one place
 * that the commands of st, sg and st_alp all pass.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/rculist.h>
#include <linux/tracepoint.h>

#include "st_alp.h"

/* The drives that are watched. device.c adds and removes them. */
LIST_HEAD(st_alp_drives);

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

/* These run for every SCSI command in the system. */
static void probe_start(void *data, struct scsi_cmnd *cmd)
{
	if (cmd->device->type == TYPE_TAPE)
		watch_tape(cmd, st_alp_gate);
}

static void probe_done(void *data, struct scsi_cmnd *cmd)
{
	if (cmd->device->type == TYPE_TAPE)
		watch_tape(cmd, st_alp_saw_done);
}

static void probe_timeout(void *data, struct scsi_cmnd *cmd)
{
	if (cmd->device->type == TYPE_TAPE)
		watch_tape(cmd, st_alp_saw_timeout);
}

static struct probe {
	const char *name;
	void (*call)(void *data, struct scsi_cmnd *cmd);
	struct tracepoint *tracepoint;
} probes[] = {
	{ "scsi_dispatch_cmd_done", probe_done },
	{ "scsi_dispatch_cmd_timeout", probe_timeout },
	{ "scsi_dispatch_cmd_start", probe_start },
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

int st_alp_probes_init(void)
{
	size_t i;
	int err;

	/* A probe may not sleep, and there the drive's lock and its wait queues would. */
	if (IS_ENABLED(CONFIG_PREEMPT_RT)) {
		pr_err("cannot watch a drive on a PREEMPT_RT kernel: boot another one\n");
		return -EOPNOTSUPP;
	}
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

void st_alp_probes_exit(void)
{
	unregister_probes(ARRAY_SIZE(probes));
}
