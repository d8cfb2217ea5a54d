// SPDX-License-Identifier: GPL-2.0
/* What happens to a library other than commands: start, stop, and the operator's hand. */
#include <linux/random.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "library.h"

/* [D] The library that takes T10000 drives. It takes LTO drives too. */
const struct ts_model ts_changer_model = {
	.name		= "sl3000",
	.vendor		= "STK",
	.product	= "SL3000",
};

/* Opens the cartridge's file, with the rights of the calling task. */
static int ts_open_tape(const struct ts_library *lib, struct ts_tape *tape, char *why)
{
	char *path = ts_library_path(lib, tape->barcode);
	int err, media;

	if (!path)
		return -ENOMEM;
	err = ts_store_open(&tape->store, path, false, why);
	kfree(path);
	if (err)
		return err;
	media = ts_cart_peek_media(&tape->store, why);
	if (media > 0 && ts_barcode_media(tape->barcode, media) != media)
		media = ts_refuse(why, -EMEDIUMTYPE, "the barcode of a %s cartridge ends with %s",
				  ts_media_get(media)->name, ts_media_get(media)->barcode);
	if (media < 0) {
		ts_store_close(&tape->store);
		return media;
	}
	tape->media = media;
	return 0;
}

static int ts_make_tape(const struct ts_library *lib, struct ts_tape *tape,
			struct ts_blank *blank, char *why)
{
	int err;

	if (blank->media && ts_barcode_media(tape->barcode, blank->media) != blank->media)
		return ts_refuse(why, -EMEDIUMTYPE, "the barcode names another medium");
	if (!blank->media)
		blank->media = ts_barcode_media(tape->barcode, lib->drives[0]->model->media);
	strscpy(blank->barcode, tape->barcode, sizeof(blank->barcode));
	get_random_bytes(blank->id, sizeof(blank->id));
	err = ts_cart_make_blank(&tape->store, blank, why);
	if (err)
		return err;
	/* Thousands of blank directories are enough to exhaust a small machine. */
	if (!ts_store_has_room(&tape->store, 0)) {
		ts_store_close(&tape->store);
		return ts_refuse(why, -ENOSPC,
				 "cartridges in memory have reached their limit; raise memory_mb, or give the library a directory");
	}
	tape->media = blank->media;
	return 0;
}

/*
 * A cartridge whose file is gone or damaged keeps its place, and only fails to
 * load; @why then names the last of them. One that is in use elsewhere would be
 * in two places, so that is an error.
 */
static int ts_open_tapes(struct ts_library *lib, char *why)
{
	char cause[TS_WHY_SIZE];
	u32 type, i;
	int err;

	for (type = TS_SLOT; type < TS_ELEMENT_TYPES; type++) {
		for (i = 0; i < lib->elements[type].count; i++) {
			struct ts_tape *tape = lib->elements[type].tapes[i];

			err = tape ? ts_open_tape(lib, tape, cause) : 0;
			if (err == -ENOMEM || fatal_signal_pending(current))
				return err ?: -EINTR;
			if (!err)
				continue;
			ts_refuse(why, err, "%s: %.160s", tape->barcode, cause);
			if (err == -EBUSY)
				return err;
			pr_warn_ratelimited("tapesim: %s\n", why);
		}
	}
	return 0;
}

static int ts_claim_drive(struct ts_library *lib, u32 nr, char *why)
{
	struct ts_tape *tape = lib->elements[TS_DRIVE].tapes[nr];
	struct ts_drive *drive = lib->drives[nr];
	int err = mutex_lock_killable(&drive->lock);

	if (err)
		return err;
	if (drive->library)
		err = ts_refuse(why, -EBUSY, "drive %u is already in a library", nr);
	else if (drive->medium.cart)
		err = ts_refuse(why, -EBUSY, "drive %u holds a cartridge; unload it first", nr);
	else
		WRITE_ONCE(drive->library, lib);
	/* If it cannot be loaded, the robot can still take it out. */
	if (!err && tape && ts_lend_tape(lib, tape, drive))
		ts_refuse(why, 0, "%s: it is in drive %u, which cannot load it", tape->barcode, nr);
	mutex_unlock(&drive->lock);
	return err;
}

static int ts_release_drive(struct ts_library *lib, u32 nr, char *why)
{
	struct ts_drive *drive = lib->drives[nr];
	char cause[TS_WHY_SIZE];
	int err = 0;

	mutex_lock(&drive->lock);
	if (drive->library == lib) {
		if (drive->medium.cart)
			err = ts_drive_remove(drive, true, cause);
		WRITE_ONCE(drive->library, NULL);
	}
	mutex_unlock(&drive->lock);
	if (err) {
		ts_refuse(why, err, "%s: %.160s", lib->elements[TS_DRIVE].tapes[nr]->barcode, cause);
		pr_err("tapesim: %s\n", why);
	}
	return err;
}

/*
 * The changer has no command and gets none. Its drives are left empty, and on their
 * own. It always closes the library: an error says that a drive lost buffered data.
 */
int ts_library_close(struct ts_library *lib, char *why)
{
	int err = 0;
	u32 nr;

	for (nr = 0; nr < lib->elements[TS_DRIVE].count; nr++)
		if (ts_release_drive(lib, nr, why))
			err = -EIO;
	ts_elements_free(lib);
	ts_inventory_close(lib);
	kfree(lib->directory);
	kfree(lib);
	return err;
}

static int ts_take_stock(struct ts_library *lib, const char *directory, char *why)
{
	int err;

	lib->directory = kstrdup(directory, GFP_KERNEL);
	if (!lib->directory)
		return -ENOMEM;
	err = ts_inventory_open(lib, why);
	if (err)
		return err;
	return ts_open_tapes(lib, why);
}

/* On success, @why is empty or names a cartridge that cannot be loaded. */
struct ts_library *ts_library_open(struct ts_drive *changer, const struct ts_library_plan *plan,
				   char *why)
{
	struct ts_library *lib = kzalloc(sizeof(*lib), GFP_KERNEL);
	int err;
	u32 nr;

	if (!lib)
		return ERR_PTR(-ENOMEM);
	lib->changer = changer;
	memcpy(lib->drives, plan->drives, sizeof(lib->drives));
	err = ts_elements_init(lib, plan);
	if (!err && plan->directory)
		err = ts_take_stock(lib, plan->directory, why);
	for (nr = 0; !err && nr < plan->nr_drives; nr++)
		err = ts_claim_drive(lib, nr, why);
	if (!err)
		return lib;
	ts_library_close(lib, why);
	return ERR_PTR(err);
}

static bool ts_is_awaited(const struct ts_library *lib, u16 address)
{
	const struct ts_elements *drives = &lib->elements[TS_DRIVE];
	u32 nr;

	for (nr = 0; nr < drives->count; nr++)
		if (drives->tapes[nr] && drives->tapes[nr]->source == address)
			return true;
	return false;
}

/*
 * The first empty element of a type, or 0. Programs put a cartridge back where it
 * came from, so the slot of one that is in a drive is taken last.
 */
static u16 ts_first_empty(const struct ts_library *lib, enum ts_element_type type)
{
	const struct ts_elements *elements = &lib->elements[type];
	u16 awaited = 0;
	u32 i;

	for (i = 0; i < elements->count; i++) {
		if (elements->tapes[i])
			continue;
		if (!ts_is_awaited(lib, elements->first + i))
			return elements->first + i;
		if (!awaited)
			awaited = elements->first + i;
	}
	return awaited;
}

static int ts_check_door(const struct ts_library *lib, enum ts_element_type type, char *why)
{
	if (type == TS_MAIL_SLOT && lib->changer->prevent_removal)
		return ts_refuse(why, -EBUSY,
				 "the host has locked the mail slots; allow removal there, or reset the library");
	return 0;
}

static void ts_close_door(const struct ts_library *lib, enum ts_element_type type)
{
	ts_drive_attention(lib->changer,
			   type == TS_MAIL_SLOT ? TS_MAIL_SLOT_USED : TS_MEDIUM_CHANGED);
}

static int ts_refuse_inventory(char *why, int err)
{
	return ts_refuse(why, err, "the inventory cannot be written (error %d); nothing changed",
			 -err);
}

static int ts_shelve(struct ts_library *lib, struct ts_tape *tape, struct ts_blank *blank,
		     char *why)
{
	int err = lib->directory ? ts_open_tape(lib, tape, why) :
				   ts_make_tape(lib, tape, blank, why);

	if (err)
		return err;
	err = ts_inventory_add(&lib->inventory, tape);
	if (err) {
		ts_store_close(&tape->store);
		return ts_refuse_inventory(why, err);
	}
	*ts_element_tape(lib, tape->address) = tape;
	return 0;
}

/* Only a library in memory makes the cartridge, as @blank says. */
int ts_library_insert(struct ts_library *lib, const char *barcode, enum ts_element_type type,
		      struct ts_blank *blank, char *why)
{
	u16 address = ts_first_empty(lib, type);
	struct ts_tape *tape;
	int err;

	lockdep_assert_held(&lib->changer->lock);
	if (!ts_barcode_media(barcode, 0))
		return ts_refuse(why, -EINVAL, TS_BARCODE_RULE);
	if (ts_find_tape(lib, barcode))
		return ts_refuse(why, -EEXIST, "%s is already in the library", barcode);
	if (!address)
		return ts_refuse(why, -ENOSPC, "no %s is empty; eject a cartridge first",
				 type == TS_SLOT ? "slot" : "mail slot");
	err = ts_check_door(lib, type, why);
	if (err)
		return err;

	tape = kzalloc(sizeof(*tape), GFP_KERNEL);
	if (!tape)
		return -ENOMEM;
	strscpy(tape->barcode, barcode, sizeof(tape->barcode));
	tape->address = address;
	err = ts_shelve(lib, tape, blank, why);
	if (err)
		kfree(tape);
	else
		ts_close_door(lib, type);
	return err;
}

int ts_library_eject(struct ts_library *lib, const char *barcode, char *why)
{
	struct ts_tape *tape = ts_find_tape(lib, barcode);
	enum ts_element_type type;
	int err;

	lockdep_assert_held(&lib->changer->lock);
	if (!tape)
		return ts_refuse(why, -ENOENT, "%.64s is not in the library", barcode);
	type = ts_element_type(lib, tape->address);
	if (type == TS_DRIVE)
		return ts_refuse(why, -EBUSY,
				 "%s is in a drive; move it to a slot first, as with mtx unload",
				 barcode);
	err = ts_check_door(lib, type, why);
	if (err)
		return err;
	err = ts_inventory_remove(&lib->inventory, tape);
	if (err)
		return ts_refuse_inventory(why, err);

	*ts_element_tape(lib, tape->address) = NULL;
	if (tape->media)
		ts_store_close(&tape->store);
	kfree(tape);
	ts_close_door(lib, type);
	return 0;
}
