// SPDX-License-Identifier: GPL-2.0
/* tapesim: simulated tape drives. The module, and its directory in configfs. */
#include <linux/module.h>
#include <linux/slab.h>

#include "configfs.h"

#define TS_MAX_OWN_DRIVES	64

static unsigned int drives = 1;
module_param(drives, uint, 0444);
MODULE_PARM_DESC(drives, "drives to make, each with a blank cartridge in memory (default 1)");

static char *model = "t10000c";
module_param(model, charp, 0444);
MODULE_PARM_DESC(model, "their model, one of those that 'tapesim models' lists (default t10000c)");

static struct ts_item *ts_own_drives[TS_MAX_OWN_DRIVES];

static void ts_item_release(struct config_item *ci)
{
	kvfree(to_ts_item(ci));
}

static struct configfs_item_operations ts_item_ops = {
	.release = ts_item_release,
};

static const struct config_item_type ts_item_type = {
	.ct_owner	= THIS_MODULE,
	.ct_item_ops	= &ts_item_ops,
	.ct_attrs	= ts_item_attrs,
};

static struct ts_item *ts_item_alloc(const char *name)
{
	struct ts_item *item = kvzalloc(sizeof(*item), GFP_KERNEL);

	if (!item)
		return NULL;
	init_rwsem(&item->lock);
	spin_lock_init(&item->why_lock);
	ts_drive_init(&item->drive);
	item->drive.model = ts_model_find("t10000c");
	/* The same name gives the same serial number, and so the same udev links. */
	snprintf(item->drive.serial, sizeof(item->drive.serial), "TS%010u",
		 (u32)xxh64(name, strlen(name), 0));
	config_group_init_type_name(&item->group, name, &ts_item_type);
	return item;
}

static struct config_group *ts_make_group(struct config_group *group, const char *name)
{
	struct ts_item *item = ts_item_alloc(name);

	return item ? &item->group : ERR_PTR(-ENOMEM);
}

static void ts_drop_item(struct config_group *group, struct config_item *ci)
{
	struct ts_item *item = to_ts_item(ci);

	down_write(&item->lock);
	ts_item_set_live(item, false);
	up_write(&item->lock);
	config_item_put(ci);
}

static ssize_t ts_features_show(struct config_item *ci, char *page)
{
	struct configfs_attribute *const *attr;
	int len = 0;

	for (attr = ts_item_attrs; *attr; attr++)
		len += sysfs_emit_at(page, len, "%s%c", (*attr)->ca_name, attr[1] ? ',' : '\n');
	return len;
}

static ssize_t ts_models_show(struct config_item *ci, char *page)
{
	int len = 0;
	u32 i;

	for (i = 0; ts_model_get(i); i++)
		len += sysfs_emit_at(page, len, "%s\n", ts_model_get(i)->name);
	return len;
}

CONFIGFS_ATTR_RO(ts_, features);
CONFIGFS_ATTR_RO(ts_, models);

static struct configfs_attribute *ts_root_attrs[] = {
	&ts_attr_features,
	&ts_attr_models,
	NULL
};

static struct configfs_group_operations ts_root_ops = {
	.make_group	= ts_make_group,
	.drop_item	= ts_drop_item,
};

static const struct config_item_type ts_root_type = {
	.ct_owner	= THIS_MODULE,
	.ct_group_ops	= &ts_root_ops,
	.ct_attrs	= ts_root_attrs,
};

static struct configfs_subsystem ts_subsystem = {
	.su_group.cg_item = {
		.ci_namebuf	= "tapesim",
		.ci_type	= &ts_root_type,
	},
};

/* The module's own drives are default groups, which do not pin it. */
static int ts_add_own_drive(unsigned int nr)
{
	char name[16], options[] = "", why[TS_WHY_SIZE];
	struct ts_item *item;
	int err;

	snprintf(name, sizeof(name), "drive%u", nr);
	item = ts_item_alloc(name);
	if (!item)
		return -ENOMEM;
	ts_own_drives[nr] = item;
	item->drive.model = ts_model_find(model);
	configfs_add_default_group(&item->group, &ts_subsystem.su_group);

	down_write(&item->lock);
	err = ts_item_set_live(item, true) ?: ts_item_load_blank(item, options, why);
	up_write(&item->lock);
	return err;
}

static void ts_drop_own_drives(void)
{
	unsigned int nr;

	for (nr = 0; nr < drives && ts_own_drives[nr]; nr++) {
		list_del(&ts_own_drives[nr]->group.group_entry);
		ts_drop_item(&ts_subsystem.su_group, &ts_own_drives[nr]->group.cg_item);
	}
}

static int __init ts_init(void)
{
	char why[TS_WHY_SIZE];
	unsigned int nr;
	int err;

	if (drives > TS_MAX_OWN_DRIVES) {
		pr_err("tapesim: drives must be at most %d\n", TS_MAX_OWN_DRIVES);
		return -EINVAL;
	}
	if (!ts_model_find(model)) {
		err = ts_refuse_model(why);
		pr_err("tapesim: %s\n", why);
		return err;
	}
	err = ts_hosts_init();
	if (err)
		return err;
	config_group_init(&ts_subsystem.su_group);
	mutex_init(&ts_subsystem.su_mutex);
	for (nr = 0; !err && nr < drives; nr++)
		err = ts_add_own_drive(nr);
	if (!err)
		err = configfs_register_subsystem(&ts_subsystem);
	if (err) {
		ts_drop_own_drives();
		ts_hosts_exit();
	}
	return err;
}

static void __exit ts_exit(void)
{
	configfs_unregister_subsystem(&ts_subsystem);
	ts_drop_own_drives();
	ts_hosts_exit();
}

module_init(ts_init);
module_exit(ts_exit);

MODULE_AUTHOR("The st-alp developers");
MODULE_DESCRIPTION("Simulated SCSI tape drives");
MODULE_LICENSE("GPL");
MODULE_SOFTDEP("pre: st sg");
