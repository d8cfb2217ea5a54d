/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPESIM_CONFIGFS_H
#define TAPESIM_CONFIGFS_H

#include <linux/configfs.h>
#include <linux/notifier.h>
#include <linux/rwsem.h>
#include <linux/sysfs.h>

#include "host.h"

/* A directory in configfs, and the drive that it describes. */
struct ts_item {
	struct config_group group;

	/* Guards @host, and the drive's model and serial; taken before its lock. */
	struct rw_semaphore lock;
	struct ts_host *host;		/* NULL unless the drive is live */
	struct notifier_block reboot;

	spinlock_t why_lock;		/* guards @why */
	char why[TS_WHY_SIZE];

	struct ts_drive drive;
};

static inline struct ts_item *to_ts_item(struct config_item *item)
{
	return container_of(to_config_group(item), struct ts_item, group);
}

/* configfs.c */
extern struct configfs_attribute *ts_item_attrs[];
int ts_refuse_model(char *why);
int ts_item_set_live(struct ts_item *item, bool live);
int ts_item_load_blank(struct ts_item *item, char *options, char *why);

#endif
