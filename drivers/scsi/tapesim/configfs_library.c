// SPDX-License-Identifier: GPL-2.0
/* What makes a directory in configfs a library: its settings, and the hold on its drives. */
#include <linux/slab.h>

#include "configfs.h"

/*
 * A library finds its drives here. config_group_find_item() does not serve: it needs
 * the subsystem's mutex, which rmdir holds while it waits for an item's lock.
 */
static LIST_HEAD(ts_live_items);
static DEFINE_MUTEX(ts_live_items_lock);	/* guards ts_live_items */

int ts_show_slots(struct ts_drive *drive, char *page)
{
	return sysfs_emit(page, "%u\n", ts_item_of(drive)->library.slots);
}

/* Slots turn a drive into a changer, and none turns it back. */
int ts_set_slots(struct ts_item *item, char *text, char *why)
{
	u32 slots;

	if (kstrtou32(text, 10, &slots) || slots > TS_LIBRARY_MAX_SLOTS)
		return ts_refuse(why, -EINVAL, "a library has 1 to %d slots", TS_LIBRARY_MAX_SLOTS);
	if (slots)
		item->drive.model = &ts_changer_model;
	else if (item->library.slots)
		item->drive.model = ts_model_find(TS_DEFAULT_MODEL);
	item->drive.commands = slots ? &ts_changer_commands : NULL;
	item->library.slots = slots;
	return 0;
}

int ts_show_mail_slots(struct ts_drive *drive, char *page)
{
	return sysfs_emit(page, "%u\n", ts_item_of(drive)->library.mail_slots);
}

int ts_set_mail_slots(struct ts_item *item, char *text, char *why)
{
	u32 slots;

	if (kstrtou32(text, 10, &slots) || slots > TS_LIBRARY_MAX_MAIL)
		return ts_refuse(why, -EINVAL, "a library has 0 to %d mail slots",
				 TS_LIBRARY_MAX_MAIL);
	item->library.mail_slots = slots;
	return 0;
}

static int ts_show_text(const char *text, char *page)
{
	return sysfs_emit(page, "%s\n", text ? text : "");
}

/* An empty text is kept as NULL. */
static int ts_keep_text(char **kept, const char *text)
{
	char *copy = NULL;

	if (*text) {
		copy = kstrdup(text, GFP_KERNEL);
		if (!copy)
			return -ENOMEM;
	}
	kfree(*kept);
	*kept = copy;
	return 0;
}

int ts_show_drives(struct ts_drive *drive, char *page)
{
	return ts_show_text(ts_item_of(drive)->library.drives, page);
}

int ts_set_drives(struct ts_item *item, char *text, char *why)
{
	return ts_keep_text(&item->library.drives, strim(text));
}

int ts_show_directory(struct ts_drive *drive, char *page)
{
	return ts_show_text(ts_item_of(drive)->library.directory, page);
}

int ts_set_directory(struct ts_item *item, char *text, char *why)
{
	if (*text && *text != '/')
		return ts_refuse(why, -EINVAL, "the path must be absolute");
	return ts_keep_text(&item->library.directory, text);
}

void ts_item_list(struct ts_item *item)
{
	mutex_lock(&ts_live_items_lock);
	list_add(&item->live_node, &ts_live_items);
	mutex_unlock(&ts_live_items_lock);
}

void ts_item_unlist(struct ts_item *item)
{
	mutex_lock(&ts_live_items_lock);
	list_del(&item->live_node);
	mutex_unlock(&ts_live_items_lock);
}

/* Returns the live drive or library of that name, with a reference; or NULL. */
static struct ts_item *ts_find_live(const char *name)
{
	struct ts_item *item, *found = NULL;

	mutex_lock(&ts_live_items_lock);
	list_for_each_entry(item, &ts_live_items, live_node) {
		if (!strcmp(config_item_name(&item->group.cg_item), name)) {
			found = to_ts_item(config_item_get(&item->group.cg_item));
			break;
		}
	}
	mutex_unlock(&ts_live_items_lock);
	return found;
}

/*
 * Takes a reference to a drive and its lock, which keeps it live while the library
 * starts. The lock is only tried, as two libraries could name each other.
 */
static int ts_hold_member(struct ts_item *item, const char *name, char *why)
{
	struct ts_item_library *library = &item->library;
	struct ts_item *member;
	int err = 0;

	if (library->nr_members == TS_LIBRARY_MAX_DRIVES)
		return ts_refuse(why, -EINVAL, "a library has 1 to %d drives", TS_LIBRARY_MAX_DRIVES);
	member = ts_find_live(name);
	if (!member)
		return ts_refuse(why, -ENOENT, "there is no live drive '%.64s'", name);
	if (!down_read_trylock(&member->lock)) {
		err = ts_refuse(why, -EBUSY, "'%.64s' is being started or stopped", name);
	} else if (!member->host || member->library.slots) {
		up_read(&member->lock);
		err = ts_refuse(why, -EINVAL, "'%.64s' is not a live drive", name);
	}
	if (err)
		config_item_put(&member->group.cg_item);
	else
		library->members[library->nr_members++] = member;
	return err;
}

static int ts_hold_members(struct ts_item *item, char *why)
{
	char *names, *rest, *name;
	int err = 0;

	if (!item->library.drives)
		return ts_refuse(why, -EINVAL, "a library has 1 to %d drives", TS_LIBRARY_MAX_DRIVES);
	names = kstrdup(item->library.drives, GFP_KERNEL);
	if (!names)
		return -ENOMEM;
	for (rest = names; rest && !err;) {
		name = strsep(&rest, " ");
		if (*name)
			err = ts_hold_member(item, name, why);
	}
	kfree(names);
	return err;
}

static void ts_put_members(struct ts_item_library *library)
{
	while (library->nr_members)
		config_item_put(&library->members[--library->nr_members]->group.cg_item);
}

/* Called with item->lock held for writing, before the changer gets commands. */
int ts_item_open_library(struct ts_item *item, char *why)
{
	struct ts_item_library *library = &item->library;
	struct ts_library_plan plan = {
		.slots		= library->slots,
		.mail_slots	= library->mail_slots,
		.directory	= library->directory,
	};
	int err = ts_hold_members(item, why);
	struct ts_library *lib = ERR_PTR(err);
	u32 nr;

	plan.nr_drives = library->nr_members;
	for (nr = 0; nr < library->nr_members; nr++)
		plan.drives[nr] = &library->members[nr]->drive;
	if (!err)
		lib = ts_library_open(&item->drive, &plan, why);
	for (nr = 0; nr < library->nr_members; nr++)
		up_read(&library->members[nr]->lock);
	if (IS_ERR(lib)) {
		ts_put_members(library);
		return PTR_ERR(lib);
	}
	library->open = lib;
	item->drive.library = lib;
	return 0;
}

/* Called with item->lock held for writing, once the changer gets no commands. */
int ts_item_close_library(struct ts_item *item, char *why)
{
	int err;

	if (!item->library.open)
		return 0;
	err = ts_library_close(item->library.open, why);
	item->library.open = NULL;
	item->drive.library = NULL;
	ts_put_members(&item->library);
	return err;
}
