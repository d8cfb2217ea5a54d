// SPDX-License-Identifier: GPL-2.0
/* MOVE MEDIUM. A move that fails leaves the cartridge in its source element. */
#include <linux/slab.h>

#include "library.h"

#define TS_DRIVE_POLL_MS	10

/* Either drive is NULL where that end of the move is a slot. */
struct ts_move {
	u16 from;
	u16 to;
	struct ts_drive *from_drive;
	struct ts_drive *to_drive;
};

static struct ts_cart *ts_borrow_tape(struct ts_library *lib, struct ts_tape *tape)
{
	char why[TS_WHY_SIZE] = "its file could not be opened when the library started";
	struct ts_cart *cart = ERR_PTR(-ENOENT);
	char *path = NULL;

	if (lib->directory) {
		path = ts_library_path(lib, tape->barcode);
		if (!path)
			return ERR_PTR(-ENOMEM);
	}
	if (tape->media)
		cart = ts_cart_borrow(&tape->store, path, why);
	kfree(path);
	if (IS_ERR(cart))
		pr_warn_ratelimited("tapesim: cannot load %s: %s\n", tape->barcode, why);
	return cart;
}

/* Loads a cartridge that the inventory already has in this drive, whose lock is held. */
enum ts_sense ts_lend_tape(struct ts_library *lib, struct ts_tape *tape, struct ts_drive *drive)
{
	struct ts_cart *cart = ts_borrow_tape(lib, tape);
	char why[TS_WHY_SIZE];

	if (IS_ERR(cart))
		return TS_LOAD_FAILED;
	if (!ts_drive_insert(drive, cart, why))
		return TS_GOOD;
	ts_cart_close(cart);
	return TS_INCOMPATIBLE;
}

static bool ts_trylock_drives(const struct ts_move *move)
{
	if (move->from_drive && !mutex_trylock(&move->from_drive->lock))
		return false;
	if (!move->to_drive || mutex_trylock(&move->to_drive->lock))
		return true;
	if (move->from_drive)
		mutex_unlock(&move->from_drive->lock);
	return false;
}

static void ts_unlock_drives(const struct ts_move *move)
{
	if (move->to_drive)
		mutex_unlock(&move->to_drive->lock);
	if (move->from_drive)
		mutex_unlock(&move->from_drive->lock);
}

static enum ts_sense ts_check_move(const struct ts_library *lib, const struct ts_move *move)
{
	const struct ts_tape *tape = *ts_element_tape(lib, move->from);
	const struct ts_drive *from = move->from_drive, *to = move->to_drive;

	if (!tape)
		return TS_SOURCE_EMPTY;
	if (*ts_element_tape(lib, move->to))
		return TS_DESTINATION_FULL;
	if (to && to->library != lib)
		return TS_DRIVE_REMOVED;
	if (to && tape->media && !(to->model->reads & BIT(tape->media)))
		return TS_INCOMPATIBLE;
	if (from && from->loaded && from->prevent_removal)
		return TS_REMOVAL_PREVENTED;
	return TS_GOOD;
}

/* Changes the inventory, on the disk and then in memory. */
static enum ts_sense ts_note_move(struct ts_library *lib, struct ts_tape *tape, u16 address,
				  u16 source)
{
	if (ts_inventory_move(&lib->inventory, tape, address, source))
		return TS_INVENTORY_FAILED;
	*ts_element_tape(lib, tape->address) = NULL;
	*ts_element_tape(lib, address) = tape;
	tape->address = address;
	tape->source = source;
	return TS_GOOD;
}

/* All that can fail comes before the inventory changes. */
static enum ts_sense ts_carry(struct ts_library *lib, const struct ts_move *move)
{
	struct ts_tape *tape = *ts_element_tape(lib, move->from);
	struct ts_drive *from = move->from_drive;
	struct ts_cart *cart = NULL;
	char why[TS_WHY_SIZE];
	enum ts_sense sense;

	if (from && from->loaded && ts_drive_eject(from))
		return TS_LOAD_FAILED;
	if (move->to_drive) {
		cart = ts_borrow_tape(lib, tape);
		if (IS_ERR(cart))
			return TS_LOAD_FAILED;
	}
	sense = ts_note_move(lib, tape, move->to, from ? tape->source : move->from);
	if (!sense && from && from->medium.cart)
		ts_drive_remove(from, true, why);
	if (!sense && cart && ts_drive_insert(move->to_drive, cart, why))
		sense = TS_LOAD_FAILED;
	if (sense && cart)
		ts_cart_close(cart);
	return sense;
}

static enum ts_sense ts_bad_element(struct ts_cmd *cmd, u16 byte)
{
	ts_bad_cdb(cmd, byte);
	return TS_BAD_ELEMENT;
}

/* Bytes 2 and 3 name the robot, and bytes 4 and 5 another element. */
enum ts_sense ts_position_to_element(struct ts_cmd *cmd)
{
	const struct ts_library *lib = ts_library_of(cmd);

	if (ts_element_type(lib, get_unaligned_be16(cmd->cdb + 2)) != TS_ROBOT)
		return ts_bad_element(cmd, 2);
	if (!ts_element_tape(lib, get_unaligned_be16(cmd->cdb + 4)))
		return ts_bad_element(cmd, 4);
	return TS_GOOD;
}

enum ts_sense ts_move_medium(struct ts_cmd *cmd)
{
	struct ts_library *lib = ts_library_of(cmd);
	struct ts_drive *changer = cmd->drive;
	struct ts_move move = {
		.from	= get_unaligned_be16(cmd->cdb + 4),
		.to	= get_unaligned_be16(cmd->cdb + 6),
	};
	enum ts_sense sense = ts_position_to_element(cmd);

	if (sense)
		return sense;
	if (!ts_element_tape(lib, move.to))
		return ts_bad_element(cmd, 6);
	if (move.from == move.to)
		return *ts_element_tape(lib, move.from) ? TS_GOOD : TS_SOURCE_EMPTY;
	move.from_drive = ts_element_drive(lib, move.from);
	move.to_drive = ts_element_drive(lib, move.to);

	while (!ts_trylock_drives(&move)) {
		ts_drive_wait(changer, ktime_add_ms(ktime_get(), TS_DRIVE_POLL_MS),
			      &changer->timing.epoch);
		if (ts_aborting(changer))
			return TS_ABORTED;
	}
	sense = ts_check_move(lib, &move);
	if (!sense)
		sense = ts_carry(lib, &move);
	ts_unlock_drives(&move);
	return sense;
}
