// SPDX-License-Identifier: GPL-2.0
/* tapesim: simulated tape drives. The module, and its directory in configfs. */
#include <linux/module.h>
#include <linux/slab.h>

#include "configfs.h"

#define TS_MAX_OWN_DRIVES	64

static unsigned int drives = 1;
module_param(drives, uint, 0444);
MODULE_PARM_DESC(drives, "drives to make, each with a blank cartridge in memory (default 1)");

static char *model = TS_DEFAULT_MODEL;
module_param(model, charp, 0444);
MODULE_PARM_DESC(model, "their model, one of those that 'tapesim models' lists (default t10000c)");

static unsigned int slots;
module_param(slots, uint, 0444);
MODULE_PARM_DESC(slots, "put the drives in a library with this many blank cartridges (default 0)");

static struct ts_item *ts_own_drives[TS_MAX_OWN_DRIVES];
static struct ts_item *ts_own_library;

static void ts_item_release(struct config_item *ci)
{
	struct ts_item *item = to_ts_item(ci);

	kfree(item->library.drives);
	kfree(item->library.directory);
	kvfree(item);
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
	item->drive.model = ts_model_find(TS_DEFAULT_MODEL);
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

/* The module's own directories are default groups, which do not pin it. */
static struct ts_item *ts_add_own(const char *name)
{
	struct ts_item *item = ts_item_alloc(name);

	if (item)
		configfs_add_default_group(&item->group, &ts_subsystem.su_group);
	return item;
}

static void ts_drop_own(struct ts_item *item)
{
	if (!item)
		return;
	list_del(&item->group.group_entry);
	ts_drop_item(&ts_subsystem.su_group, &item->group.cg_item);
}

static int ts_add_own_drive(unsigned int nr, char *why)
{
	char name[16], options[] = "";
	struct ts_item *item;
	int err;

	snprintf(name, sizeof(name), "drive%u", nr);
	item = ts_add_own(name);
	if (!item)
		return -ENOMEM;
	ts_own_drives[nr] = item;
	item->drive.model = ts_model_find(model);

	down_write(&item->lock);
	err = ts_item_set_live(item, true);
	if (!err && !slots)
		err = ts_item_load_blank(item, options, why);
	up_write(&item->lock);
	return err;
}

static int ts_add_own_library(char *why)
{
	char text[TS_LIBRARY_MAX_DRIVES * sizeof("drive15")];
	unsigned int nr, len = 0;
	int err;

	ts_own_library = ts_add_own("library");
	if (!ts_own_library)
		return -ENOMEM;
	snprintf(text, sizeof(text), "%u", slots);
	err = ts_set_slots(ts_own_library, text, why);
	if (err)
		return err;
	for (nr = 0; nr < drives; nr++)
		len += scnprintf(text + len, sizeof(text) - len, " drive%u", nr);
	return ts_set_drives(ts_own_library, text, why);
}

static int ts_fill_own_library(struct ts_item *item, char *why)
{
	const char *ending = ts_media_get(ts_model_find(model)->media)->barcode;
	char barcode[TS_BARCODE_SIZE];
	unsigned int nr;
	int err = 0;

	mutex_lock(&item->drive.lock);
	for (nr = 1; !err && nr <= slots; nr++) {
		struct ts_blank blank = {};

		snprintf(barcode, sizeof(barcode), "TS%04u%s", nr, ending);
		err = ts_library_insert(item->library.open, barcode, TS_SLOT, &blank, why);
		cond_resched();
	}
	mutex_unlock(&item->drive.lock);
	return err;
}

static int ts_start_own_library(char *why)
{
	int err;

	down_write(&ts_own_library->lock);
	err = ts_item_set_live(ts_own_library, true);
	if (!err)
		err = ts_fill_own_library(ts_own_library, why);
	up_write(&ts_own_library->lock);
	return err;
}

static void ts_drop_all_own(void)
{
	unsigned int nr;

	ts_drop_own(ts_own_library);
	for (nr = 0; nr < drives; nr++)
		ts_drop_own(ts_own_drives[nr]);
}

static int ts_check_parameters(char *why)
{
	if (drives > TS_MAX_OWN_DRIVES)
		return ts_refuse(why, -EINVAL, "drives must be at most %d", TS_MAX_OWN_DRIVES);
	if (slots && (!drives || drives > TS_LIBRARY_MAX_DRIVES))
		return ts_refuse(why, -EINVAL, "a library has 1 to %d drives", TS_LIBRARY_MAX_DRIVES);
	return ts_model_find(model) ? 0 : ts_refuse_model(why);
}

static int ts_start(char *why)
{
	unsigned int nr;
	int err = ts_hosts_init();

	if (err)
		return err;
	config_group_init(&ts_subsystem.su_group);
	mutex_init(&ts_subsystem.su_mutex);
	if (slots)
		err = ts_add_own_library(why);
	for (nr = 0; !err && nr < drives; nr++)
		err = ts_add_own_drive(nr, why);
	if (!err)
		err = configfs_register_subsystem(&ts_subsystem);
	if (!err && slots) {
		err = ts_start_own_library(why);
		if (err)
			configfs_unregister_subsystem(&ts_subsystem);
	}
	if (err) {
		ts_drop_all_own();
		ts_hosts_exit();
	}
	return err;
}

static int __init ts_init(void)
{
	char why[TS_WHY_SIZE] = "";
	int err = ts_check_parameters(why);

	if (!err)
		err = ts_start(why);
	if (err && why[0])
		pr_err("tapesim: %s\n", why);
	return err;
}

static void __exit ts_exit(void)
{
	configfs_unregister_subsystem(&ts_subsystem);
	ts_drop_all_own();
	ts_hosts_exit();
}

module_init(ts_init);
module_exit(ts_exit);

MODULE_AUTHOR("The st-alp developers");
MODULE_DESCRIPTION("Simulated SCSI tape drives and libraries");
MODULE_LICENSE("GPL");
MODULE_SOFTDEP("pre: st sg");
