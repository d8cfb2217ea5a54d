// SPDX-License-Identifier: GPL-2.0
/* The files in the configfs directory of a drive or library. */
#include <linux/ctype.h>
#include <linux/random.h>
#include <linux/reboot.h>
#include <linux/slab.h>

#include "configfs.h"
#include "fault_parse.h"

static const char *const ts_timing_names[] = {
	[TS_TIMING_OFF]		= "off",
	[TS_TIMING_COUNT]	= "count",
	[TS_TIMING_REAL]	= "real",
};

/* What a handler needs before it runs. */
#define TS_LIVE		BIT(0)
#define TS_NOT_LIVE	BIT(1)
#define TS_DRIVE_LOCK	BIT(2)
#define TS_NO_CHANGER	BIT(3)
#define TS_CHANGER	BIT(4)

static void ts_keep_cause(struct ts_item *item, const char *why)
{
	spin_lock(&item->why_lock);
	strscpy(item->why, why, sizeof(item->why));
	spin_unlock(&item->why_lock);
}

static int ts_call_store(struct ts_item *item, char *text, u32 needs, char *why,
			 int (*store)(struct ts_item *item, char *text, char *why))
{
	int err;

	if ((needs & TS_LIVE) && !item->host)
		return ts_refuse(why, -ENODEV, "the drive is not live");
	if ((needs & TS_NOT_LIVE) && item->host)
		return ts_refuse(why, -EBUSY, "this cannot change while the drive is live");
	if ((needs & TS_NO_CHANGER) && item->library.slots)
		return ts_refuse(why, -EINVAL, "this is a library, not a drive");
	if ((needs & TS_CHANGER) && !item->library.slots)
		return ts_refuse(why, -EINVAL, "this is a drive, not a library");
	if (!(needs & TS_DRIVE_LOCK))
		return store(item, text, why);
	if (mutex_lock_killable(&item->drive.lock))
		return -EINTR;
	err = store(item, text, why);
	mutex_unlock(&item->drive.lock);
	return err;
}

/* Runs a handler on the text less its newline, and keeps the cause of a refusal. */
static ssize_t ts_store(struct config_item *ci, const char *page, size_t count, u32 needs,
			int (*store)(struct ts_item *item, char *text, char *why))
{
	char *text = kmemdup_nul(page, count - (count && page[count - 1] == '\n'), GFP_KERNEL);
	struct ts_item *item = to_ts_item(ci);
	char why[TS_WHY_SIZE] = "";
	int err = text ? down_read_killable(&item->lock) : -ENOMEM;

	if (!err) {
		err = ts_call_store(item, text, needs, why, store);
		up_read(&item->lock);
	}
	kfree(text);
	if (err)
		ts_keep_cause(item, why);
	return err ?: count;
}

static ssize_t ts_show(struct config_item *ci, char *page,
		       int (*show)(struct ts_drive *drive, char *page))
{
	struct ts_drive *drive = &to_ts_item(ci)->drive;
	int len;

	if (mutex_lock_killable(&drive->lock))
		return -EINTR;
	len = show(drive, page);
	mutex_unlock(&drive->lock);
	return len;
}

#define TS_SHOW(name)								\
static ssize_t ts_##name##_show(struct config_item *ci, char *page)		\
{										\
	return ts_show(ci, page, ts_show_##name);				\
}

#define TS_STORE(name, needs)							\
static ssize_t ts_##name##_store(struct config_item *ci, const char *page,	\
				 size_t count)					\
{										\
	return ts_store(ci, page, count, needs, ts_set_##name);			\
}

static int ts_show_model(struct ts_drive *drive, char *page)
{
	return sysfs_emit(page, "%s\n", drive->model->name);
}

int ts_refuse_model(char *why)
{
	int len = scnprintf(why, TS_WHY_SIZE, "the models are");
	u32 i;

	for (i = 0; ts_model_get(i); i++)
		len += scnprintf(why + len, TS_WHY_SIZE - len, "%s %s", i ? "," : "",
				 ts_model_get(i)->name);
	return -EINVAL;
}

static int ts_set_model(struct ts_item *item, char *text, char *why)
{
	const struct ts_model *model = ts_model_find(text);

	if (!model)
		return ts_refuse_model(why);
	item->drive.model = model;
	return 0;
}

static int ts_show_serial(struct ts_drive *drive, char *page)
{
	return sysfs_emit(page, "%s\n", drive->serial);
}

static int ts_set_serial(struct ts_item *item, char *text, char *why)
{
	size_t len = 0;

	while (isascii(text[len]) && isalnum(text[len]))
		len++;
	if (!len || len > TS_SERIAL_LEN || text[len])
		return ts_refuse(why, -EINVAL, "a serial number is 1 to %d letters and digits",
				 TS_SERIAL_LEN);
	strscpy(item->drive.serial, text, sizeof(item->drive.serial));
	return 0;
}

static int ts_show_timing(struct ts_drive *drive, char *page)
{
	return sysfs_emit(page, "%s\n", ts_timing_names[drive->timing.mode]);
}

static int ts_set_timing(struct ts_item *item, char *text, char *why)
{
	int mode = sysfs_match_string(ts_timing_names, text);

	if (mode < 0)
		return ts_refuse(why, -EINVAL, "timing is off, count or real");
	item->drive.timing.mode = mode;
	ts_timing_stop(&item->drive);
	return 0;
}

static int ts_show_signature(struct ts_drive *drive, char *page)
{
	return sysfs_emit(page, "%d\n", !drive->hide_signature);
}

static int ts_set_signature(struct ts_item *item, char *text, char *why)
{
	bool shown;

	if (kstrtobool(text, &shown))
		return ts_refuse(why, -EINVAL, "signature is on or off");
	item->drive.hide_signature = !shown;
	return 0;
}

static int ts_show_strict(struct ts_drive *drive, char *page)
{
	return sysfs_emit(page, "%d\n", drive->strict);
}

static int ts_set_strict(struct ts_item *item, char *text, char *why)
{
	if (kstrtobool(text, &item->drive.strict))
		return ts_refuse(why, -EINVAL, "strict is on or off");
	return 0;
}

static int ts_refuse_member(const struct ts_item *item, char *why)
{
	if (!item->drive.library || item->library.slots)
		return 0;
	return ts_refuse(why, -EBUSY,
			 "the drive is in a library; move cartridges with the robot, or remove the library");
}

/* Takes @cart, which may be an error. */
static int ts_item_insert(struct ts_item *item, struct ts_cart *cart, char *why)
{
	int err;

	if (IS_ERR(cart))
		return PTR_ERR(cart);
	err = mutex_lock_killable(&item->drive.lock);
	if (!err) {
		err = ts_refuse_member(item, why);
		if (!err)
			err = ts_drive_insert(&item->drive, cart, why);
		mutex_unlock(&item->drive.lock);
	}
	if (err)
		ts_cart_close(cart);
	return err;
}

static int ts_show_cartridge(struct ts_drive *drive, char *page)
{
	const struct ts_cart *cart = drive->medium.cart;

	if (!cart)
		return sysfs_emit(page, "\n");
	return sysfs_emit(page, "%s\n", cart->path ? cart->path : "memory");
}

/* "[ro] /PATH" */
static int ts_set_load(struct ts_item *item, char *text, char *why)
{
	size_t prefix = str_has_prefix(text, "ro ");

	if (text[prefix] != '/')
		return ts_refuse(why, -EINVAL, "the path must be absolute");
	return ts_item_insert(item, ts_cart_open(text + prefix, prefix, why), why);
}

static bool ts_parse_size(const char *word, const char *key, u64 *size)
{
	size_t len = str_has_prefix(word, key);

	return len && !kstrtou64(word + len, 10, size);
}

static bool ts_parse_blank(const char *word, struct ts_blank *blank, bool *read_only)
{
	size_t len = str_has_prefix(word, "media=");

	if (len) {
		blank->media = ts_media_find(word + len);
		return blank->media;
	}
	if (!strcmp(word, "worm"))
		blank->flags |= TS_LABEL_WORM;
	else if (!strcmp(word, "checksums"))
		blank->flags |= TS_LABEL_CHECKSUMS;
	else if (!strcmp(word, "ro"))
		*read_only = true;
	else
		return !*word || ts_parse_size(word, "capacity=", &blank->capacity) ||
		       ts_parse_size(word, "alp_size=", &blank->alp_size) ||
		       ts_parse_size(word, "early_warning=", &blank->early_warning);
	return true;
}

int ts_item_load_blank(struct ts_item *item, char *options, char *why)
{
	struct ts_blank blank = { .media = item->drive.model->media };
	bool read_only = false;
	const char *word;

	while ((word = strsep(&options, " \t")))
		if (!ts_parse_blank(word, &blank, &read_only))
			return ts_refuse(why, -EINVAL, "cannot understand '%.64s'", word);
	get_random_bytes(blank.id, sizeof(blank.id));
	return ts_item_insert(item, ts_cart_create(&blank, read_only, why), why);
}

static int ts_set_load_blank(struct ts_item *item, char *text, char *why)
{
	return ts_item_load_blank(item, text, why);
}

static int ts_set_unload(struct ts_item *item, char *text, char *why)
{
	bool force = !strcmp(text, "force");

	if (!force && strcmp(text, "1"))
		return ts_refuse(why, -EINVAL, "write 1 or force");
	if (ts_refuse_member(item, why))
		return -EBUSY;
	return ts_drive_remove(&item->drive, force, why);
}

/* "BARCODE [mail] [WORD OF load_blank...]" */
static int ts_set_insert(struct ts_item *item, char *text, char *why)
{
	const char *barcode = strsep(&text, " \t"), *word;
	enum ts_element_type type = TS_SLOT;
	struct ts_blank blank = {};
	bool read_only = false;

	while ((word = strsep(&text, " \t"))) {
		if (!*word)
			continue;
		if (!strcmp(word, "mail"))
			type = TS_MAIL_SLOT;
		else if (item->library.directory || !ts_parse_blank(word, &blank, &read_only) ||
			 read_only)
			return ts_refuse(why, -EINVAL, "cannot understand '%.64s'", word);
	}
	return ts_library_insert(item->library.open, barcode, type, &blank, why);
}

static int ts_set_eject(struct ts_item *item, char *text, char *why)
{
	return ts_library_eject(item->library.open, text, why);
}

static int ts_set_reset(struct ts_item *item, char *text, char *why)
{
	int kind = sysfs_match_string(ts_reset_names, text);

	if (kind < 0)
		return ts_refuse(why, -EINVAL, "the resets are lu, target, bus, host and power");
	ts_host_reset(item->host, kind);
	return 0;
}

static int ts_show_inject(struct ts_drive *drive, char *page)
{
	int len = 0;
	u32 i;

	for (i = 0; i < drive->faults.nr; i++)
		if (drive->faults.list[i].count)
			len += sysfs_emit_at(page, len, "%s\n", drive->faults.list[i].text);
	return len;
}

static int ts_set_inject(struct ts_item *item, char *text, char *why)
{
	return ts_host_inject(item->host, strim(text), why);
}

static int ts_show_state(struct ts_drive *drive, char *page)
{
	const char *state = drive->loaded ? "loaded" : "ejected";

	if (ts_item_of(drive)->library.slots)
		return sysfs_emit(page, "library\n");
	if (drive->loaded && !ts_ready(drive))
		state = "damaged";
	return sysfs_emit(page, "%s\n", drive->medium.cart ? state : "empty");
}

static int ts_show_position(struct ts_drive *drive, char *page)
{
	const struct ts_medium *m = &drive->medium;

	if (!ts_ready(drive))
		return 0;
	return sysfs_emit(page, "%u %llu %llu\n", m->seg, ts_block(m),
			  (u64)m->cart->buffered_objects);
}

static int ts_show_stats(struct ts_drive *drive, char *page)
{
	const struct ts_stats *s = &drive->stats;
	int len, op;

	len = sysfs_emit(page, "commands %llu\nbytes_from_host %llu\nbytes_to_host %llu\n",
			 s->commands, s->bytes_from_host, s->bytes_to_host);
	len += sysfs_emit_at(page, len, "drive_time_ms %llu\nrepositions %llu\n",
			     div_u64(s->drive_time_ns, NSEC_PER_MSEC), s->repositions);
	len += sysfs_emit_at(page, len, "resets %llu\naborts %llu\nfaults %llu\nheld %d\n",
			     s->resets, s->aborts, drive->faults.fired, drive->faults.holding);
	len += sysfs_emit_at(page, len, "alp_commands %llu\nalp_selects %llu\nshort_cdbs %llu\n",
			     s->alp_commands, s->alp_selects, s->short_cdbs);
	len += sysfs_emit_at(page, len, "unfired %llu\n", ts_faults_unfired(&drive->faults));
	for (op = 0; op <= U8_MAX; op++)
		if (s->opcodes[op])
			len += sysfs_emit_at(page, len, "op_%02x %llu\n", op, s->opcodes[op]);
	return len;
}

static int ts_set_stats(struct ts_item *item, char *text, char *why)
{
	if (strcmp(text, "0"))
		return ts_refuse(why, -EINVAL, "write 0 to clear the statistics");
	memset(&item->drive.stats, 0, sizeof(item->drive.stats));
	item->drive.faults.fired = 0;
	item->drive.faults.cleared_unfired = 0;
	return 0;
}

/* An orderly reboot is no power failure. File systems still take writes here. */
static int ts_item_reboot(struct notifier_block *nb, unsigned long event, void *unused)
{
	struct ts_drive *drive = &container_of(nb, struct ts_item, reboot)->drive;

	mutex_lock(&drive->lock);
	if (drive->loaded && ts_drive_eject(drive))
		pr_err("tapesim: %s: the file could not take the buffered data\n", drive->serial);
	mutex_unlock(&drive->lock);
	return NOTIFY_DONE;
}

static int ts_item_attach(struct ts_item *item, char *why)
{
	int err = item->library.slots ? ts_item_open_library(item, why) : 0;
	struct ts_host *host;

	if (err)
		return err;
	mutex_lock(&item->drive.lock);
	ts_drive_start(&item->drive);
	mutex_unlock(&item->drive.lock);
	host = ts_host_add(&item->drive);
	if (IS_ERR(host)) {
		ts_item_close_library(item, why);
		return PTR_ERR(host);
	}
	item->host = host;
	item->reboot.notifier_call = ts_item_reboot;
	register_reboot_notifier(&item->reboot);
	ts_item_list(item);
	return 0;
}

static int ts_item_detach(struct ts_item *item, char *why)
{
	int err;

	ts_item_unlist(item);
	unregister_reboot_notifier(&item->reboot);
	ts_host_remove(item->host);
	item->host = NULL;
	err = ts_item_close_library(item, why);
	mutex_lock(&item->drive.lock);
	/* A library that had this drive finds it gone. */
	WRITE_ONCE(item->drive.library, NULL);
	if (ts_drive_stop(&item->drive, why))
		err = -EIO;
	mutex_unlock(&item->drive.lock);
	return err;
}

/* Called with item->lock held for writing. Detaching is done even if it fails. */
int ts_item_set_live(struct ts_item *item, bool live)
{
	char why[TS_WHY_SIZE] = "";
	int err;

	if (live == !!item->host)
		return 0;
	if (live)
		err = ts_item_attach(item, why);
	else
		err = ts_item_detach(item, why);
	/* A library that starts may have a warning. */
	ts_keep_cause(item, why);
	return err;
}

static ssize_t ts_live_show(struct config_item *ci, char *page)
{
	return sysfs_emit(page, "%d\n", !!READ_ONCE(to_ts_item(ci)->host));
}

static ssize_t ts_live_store(struct config_item *ci, const char *page, size_t count)
{
	struct ts_item *item = to_ts_item(ci);
	char why[TS_WHY_SIZE];
	bool live;
	int err;

	if (kstrtobool(page, &live))
		return -EINVAL;
	err = down_write_killable(&item->lock);
	if (err)
		return err;
	err = live ? 0 : ts_refuse_member(item, why);
	if (err)
		ts_keep_cause(item, why);
	else
		err = ts_item_set_live(item, live);
	up_write(&item->lock);
	return err ?: count;
}

static ssize_t ts_address_show(struct config_item *ci, char *page)
{
	struct ts_item *item = to_ts_item(ci);
	int len = down_read_killable(&item->lock);

	if (len)
		return len;
	if (item->host)
		len = sysfs_emit(page, "%u:0:0:0\n", ts_host_number(item->host));
	up_read(&item->lock);
	return len;
}

static ssize_t ts_error_show(struct config_item *ci, char *page)
{
	struct ts_item *item = to_ts_item(ci);
	int len;

	spin_lock(&item->why_lock);
	len = sysfs_emit(page, "%s\n", item->why);
	spin_unlock(&item->why_lock);
	return len;
}

TS_SHOW(model)
TS_SHOW(serial)
TS_SHOW(timing)
TS_SHOW(signature)
TS_SHOW(strict)
TS_SHOW(cartridge)
TS_SHOW(state)
TS_SHOW(position)
TS_SHOW(inject)
TS_SHOW(stats)
TS_SHOW(slots)
TS_SHOW(mail_slots)
TS_SHOW(drives)
TS_SHOW(directory)

TS_STORE(model, TS_NOT_LIVE | TS_DRIVE_LOCK | TS_NO_CHANGER)
TS_STORE(serial, TS_NOT_LIVE | TS_DRIVE_LOCK)
TS_STORE(strict, TS_NOT_LIVE | TS_DRIVE_LOCK)
TS_STORE(timing, TS_DRIVE_LOCK)
TS_STORE(signature, TS_DRIVE_LOCK)
TS_STORE(load, TS_LIVE | TS_NO_CHANGER)
TS_STORE(load_blank, TS_LIVE | TS_NO_CHANGER)
TS_STORE(unload, TS_LIVE | TS_DRIVE_LOCK | TS_NO_CHANGER)
TS_STORE(reset, TS_LIVE)
TS_STORE(inject, TS_LIVE)
TS_STORE(stats, TS_DRIVE_LOCK)
TS_STORE(slots, TS_NOT_LIVE | TS_DRIVE_LOCK)
TS_STORE(mail_slots, TS_NOT_LIVE | TS_DRIVE_LOCK)
TS_STORE(drives, TS_NOT_LIVE | TS_DRIVE_LOCK)
TS_STORE(directory, TS_NOT_LIVE | TS_DRIVE_LOCK)
TS_STORE(insert, TS_LIVE | TS_DRIVE_LOCK | TS_CHANGER)
TS_STORE(eject, TS_LIVE | TS_DRIVE_LOCK | TS_CHANGER)

CONFIGFS_ATTR(ts_, model);
CONFIGFS_ATTR(ts_, serial);
CONFIGFS_ATTR(ts_, timing);
CONFIGFS_ATTR(ts_, signature);
CONFIGFS_ATTR(ts_, strict);
CONFIGFS_ATTR(ts_, live);
CONFIGFS_ATTR(ts_, inject);
CONFIGFS_ATTR(ts_, stats);
CONFIGFS_ATTR(ts_, slots);
CONFIGFS_ATTR(ts_, mail_slots);
CONFIGFS_ATTR(ts_, drives);
CONFIGFS_ATTR(ts_, directory);
CONFIGFS_ATTR_WO(ts_, insert);
CONFIGFS_ATTR_WO(ts_, eject);
CONFIGFS_ATTR_WO(ts_, load);
CONFIGFS_ATTR_WO(ts_, load_blank);
CONFIGFS_ATTR_WO(ts_, unload);
CONFIGFS_ATTR_WO(ts_, reset);
CONFIGFS_ATTR_RO(ts_, address);
CONFIGFS_ATTR_RO(ts_, cartridge);
CONFIGFS_ATTR_RO(ts_, state);
CONFIGFS_ATTR_RO(ts_, error);
CONFIGFS_ATTR_RO(ts_, position);

struct configfs_attribute *ts_item_attrs[] = {
	&ts_attr_model,
	&ts_attr_serial,
	&ts_attr_timing,
	&ts_attr_signature,
	&ts_attr_live,
	&ts_attr_inject,
	&ts_attr_stats,
	&ts_attr_load,
	&ts_attr_load_blank,
	&ts_attr_unload,
	&ts_attr_reset,
	&ts_attr_address,
	&ts_attr_cartridge,
	&ts_attr_state,
	&ts_attr_error,
	&ts_attr_position,
	&ts_attr_strict,
	&ts_attr_slots,
	&ts_attr_mail_slots,
	&ts_attr_drives,
	&ts_attr_directory,
	&ts_attr_insert,
	&ts_attr_eject,
	NULL
};
