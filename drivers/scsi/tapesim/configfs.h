/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPESIM_CONFIGFS_H
#define TAPESIM_CONFIGFS_H

#include <linux/configfs.h>
#include <linux/notifier.h>
#include <linux/rwsem.h>
#include <linux/sysfs.h>

#include "changer/library.h"
#include "host.h"

#define TS_DEFAULT_MODEL	"t10000c"

/* The settings of a library, and what it holds while it is live. */
struct ts_item_library {
	u32 slots;			/* 0 if the directory is a drive's */
	u32 mail_slots;
	char *drives;
	char *directory;

	struct ts_library *open;
	u32 nr_members;
	struct ts_item *members[TS_LIBRARY_MAX_DRIVES];
};

/* A directory in configfs, and the drive or library that it describes. */
struct ts_item {
	struct config_group group;

	/* Guards @host, @library, and the drive's model and serial; taken before its lock. */
	struct rw_semaphore lock;
	struct ts_host *host;		/* NULL unless the drive is live */
	struct list_head live_node;	/* among the items that are live */
	struct notifier_block reboot;
	struct ts_item_library library;

	spinlock_t why_lock;		/* guards @why */
	char why[TS_WHY_SIZE];

	struct ts_drive drive;
};

static inline struct ts_item *to_ts_item(struct config_item *item)
{
	return container_of(to_config_group(item), struct ts_item, group);
}

static inline struct ts_item *ts_item_of(struct ts_drive *drive)
{
	return container_of(drive, struct ts_item, drive);
}

/* configfs_library.c */
int ts_show_slots(struct ts_drive *drive, char *page);
int ts_set_slots(struct ts_item *item, char *text, char *why);
int ts_show_mail_slots(struct ts_drive *drive, char *page);
int ts_set_mail_slots(struct ts_item *item, char *text, char *why);
int ts_show_drives(struct ts_drive *drive, char *page);
int ts_set_drives(struct ts_item *item, char *text, char *why);
int ts_show_directory(struct ts_drive *drive, char *page);
int ts_set_directory(struct ts_item *item, char *text, char *why);
void ts_item_list(struct ts_item *item);
void ts_item_unlist(struct ts_item *item);
int ts_item_open_library(struct ts_item *item, char *why);
int ts_item_close_library(struct ts_item *item, char *why);

/* configfs.c */
extern struct configfs_attribute *ts_item_attrs[];
int ts_refuse_model(char *why);
int ts_item_set_live(struct ts_item *item, bool live);
int ts_item_load_blank(struct ts_item *item, char *options, char *why);

#endif
