// SPDX-License-Identifier: GPL-2.0
/*
 * What happens to a drive other than commands: power, resets and cartridges.
 * But for ts_drive_init(), all of this is called with the drive's lock held.
 */
#include <linux/jiffies.h>

#include "drive.h"

/* Which reset gives which code is [P]. */
static const u16 ts_reset_codes[] = {
	[TS_RESET_LU]		= 0x2903,
	[TS_RESET_TARGET]	= 0x2903,
	[TS_RESET_BUS]		= 0x2902,
	[TS_RESET_HOST]		= 0x2900,
	[TS_RESET_POWER]	= 0x2901,
};

const struct ts_mode ts_default_mode = { .buffered = true };

void ts_drive_set_mode(struct ts_drive *drive, const struct ts_mode *mode)
{
	drive->mode = *mode;
	drive->medium.max_capacity = mode->max_capacity;
}

void ts_drive_init(struct ts_drive *drive)
{
	mutex_init(&drive->lock);
	init_waitqueue_head(&drive->wait);
	ts_buffer_init(drive);
}

void ts_drive_start(struct ts_drive *drive)
{
	ts_drive_reset(drive, TS_RESET_POWER);
	memset(&drive->stats, 0, sizeof(drive->stats));
}

/* Always stops the drive. An error says that buffered data was lost. */
int ts_drive_stop(struct ts_drive *drive, char *why)
{
	int err = drive->medium.cart ? ts_drive_remove(drive, true, why) : 0;

	if (err)
		pr_err("tapesim: %s: %s\n", drive->serial, why);
	memset(&drive->faults, 0, sizeof(drive->faults));
	ts_cipher_clear(&drive->cipher);
	ts_buffer_stop(drive);
	return err;
}

/* A code that is already waiting is not queued again. */
void ts_drive_attention(struct ts_drive *drive, enum ts_sense sense)
{
	u32 i;

	for (i = 0; i < drive->nr_attentions; i++)
		if (drive->attentions[i] == sense)
			return;
	if (drive->nr_attentions == TS_MAX_ATTENTIONS)
		drive->nr_attentions--;
	drive->attentions[drive->nr_attentions++] = sense;
}

/* A reset supersedes all but the news of another cartridge. */
static void ts_reset_attention(struct ts_drive *drive, enum ts_reset kind)
{
	bool changed = false;

	while (drive->nr_attentions)
		changed |= drive->attentions[--drive->nr_attentions] == TS_MEDIUM_CHANGED;
	ts_drive_attention(drive, TS_SENSE(UNIT_ATTENTION, ts_reset_codes[kind]));
	if (changed)
		ts_drive_attention(drive, TS_MEDIUM_CHANGED);
}

/* [P] Any reset rewinds and clears the mask; only power loss drops data. */
void ts_drive_reset(struct ts_drive *drive, enum ts_reset kind)
{
	struct ts_medium *m = &drive->medium;

	lockdep_assert_held(&drive->lock);
	if (kind == TS_RESET_POWER) {
		drive->deferred = TS_GOOD;
		drive->loss_untold = false;
		ts_cipher_clear(&drive->cipher);
		memset(&drive->persistent, 0, sizeof(drive->persistent));
		memset(&drive->log, 0, sizeof(drive->log));
	}
	if (ts_ready(drive) && kind == TS_RESET_POWER) {
		ts_medium_drop_buffer(m);
		ts_cart_mount(m->cart);
	} else if (ts_ready(drive)) {
		ts_buffer_flush_unasked(drive);
	}
	ts_medium_restart(m);
	ts_drive_set_mode(drive, &ts_default_mode);
	drive->overwrite.what = TS_OVERWRITE_NONE;
	drive->timing.writing = false;
	ts_timing_stop(drive);
	drive->prevent_removal = false;
	drive->reserved = false;
	drive->reserved_by_other = false;
	drive->stats.resets++;
	ts_reset_attention(drive, kind);
}

/* Threads the cartridge that is in the drive. */
void ts_drive_load(struct ts_drive *drive)
{
	ts_cart_mount(drive->medium.cart);
	ts_medium_restart(&drive->medium);
	drive->loaded = true;
	drive->overwrite.what = TS_OVERWRITE_NONE;
	drive->mode.nr_partitions = 0;
	memset(&drive->log, 0, sizeof(drive->log));
	ts_timing_thread(drive);
	ts_drive_attention(drive, TS_MEDIUM_CHANGED);
}

/* Unthreads the cartridge, even if the buffer cannot be saved. */
enum ts_sense ts_drive_eject(struct ts_drive *drive)
{
	struct ts_medium *m = &drive->medium;
	bool buffered = m->cart->buffered_objects;
	u32 from = ts_timing_place(drive);
	int err = ts_cart_unmount(m->cart);

	ts_medium_restart(m);
	ts_timing_flush(drive);
	ts_timing_seek(drive, from);
	ts_timing_thread(drive);
	ts_cipher_unload(&drive->cipher);
	drive->loaded = false;
	drive->mode.nr_partitions = 0;
	return err && buffered ? TS_WRITE_ERROR : TS_GOOD;
}

/* Takes the cartridge out of the drive. */
int ts_drive_remove(struct ts_drive *drive, bool force, char *why)
{
	enum ts_sense sense = TS_GOOD;

	if (!drive->medium.cart)
		return ts_refuse(why, -ENOMEDIUM, "the drive is empty");
	if (drive->loaded && drive->prevent_removal && !force)
		return ts_refuse(why, -EBUSY,
				 "the host has locked the cartridge in; unlock it with mt unlock, or reset the drive");
	if (drive->loaded)
		sense = ts_drive_eject(drive);
	if (drive->loss_untold)
		sense = TS_WRITE_ERROR;
	drive->loss_untold = false;
	ts_cart_close(drive->medium.cart);
	drive->medium.cart = NULL;
	ts_timing_stop(drive);
	if (sense)
		return ts_refuse(why, -EIO,
				 "the cartridge is out, but its file could not take the buffered data");
	return 0;
}

/* An untouched blank in memory is not worth making anyone unload. */
static bool ts_is_disposable(const struct ts_cart *cart)
{
	return cart->store.in_memory && !cart->img.state.mam_length &&
	       !ts_state_has(&cart->img, TS_STATE_INITIALISED);
}

/* On success the drive owns @cart. */
int ts_drive_insert(struct ts_drive *drive, struct ts_cart *cart, char *why)
{
	const struct ts_model *model = drive->model;
	u32 media = le32_to_cpu(cart->img.label.media);
	struct ts_cart *old = drive->medium.cart;
	int err;

	if (!(model->reads & BIT(media)))
		return ts_refuse(why, -EMEDIUMTYPE, "a %s drive cannot read a %s cartridge",
				 model->name, cart->img.media->name);
	if (drive->loaded && !ts_is_disposable(old))
		return ts_refuse(why, -EBUSY,
				 "the drive already holds a cartridge; unload it first");
	err = old ? ts_drive_remove(drive, false, why) : 0;
	if (err)
		return err;
	drive->medium.cart = cart;
	drive->medium.read_only_format = !(model->writes & BIT(media));
	ts_drive_load(drive);
	ts_timing_stop(drive);
	return 0;
}

/*
 * Lets the running command sleep, without the lock, until @until, an abort or a
 * change of @epoch. The sleep is idle: it may last hours, and is not a hung task.
 */
void ts_drive_wait(struct ts_drive *drive, ktime_t until, const unsigned int *epoch)
{
	unsigned int began = *epoch;
	s64 left = ktime_sub(until, ktime_get());
	long timeout;

	if (left <= 0)
		return;
	timeout = min_t(u64, div_u64(left, TICK_NSEC) + 2, MAX_SCHEDULE_TIMEOUT);
	mutex_unlock(&drive->lock);
	wait_event_idle_timeout(drive->wait, ts_aborting(drive) || READ_ONCE(*epoch) != began,
				timeout);
	mutex_lock(&drive->lock);
}
