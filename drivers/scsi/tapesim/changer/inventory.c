// SPDX-License-Identifier: GPL-2.0
/*
 * The file that says where each cartridge is. After a line with the version, it
 * has one line of text for each cartridge, or a blank one.
 *
 * A cartridge's place is written once, on its own line, and no line crosses a
 * sector. So a move is one write that a crash cannot tear, and it leaves the
 * cartridge in exactly one place. Its cost does not depend on the library's size.
 */
#include <linux/slab.h>

#include "library.h"

#define TS_INVENTORY_NAME	"inventory"
#define TS_INVENTORY_MAGIC	"tapesim inventory "
#define TS_INVENTORY_VERSION	"1"

static void ts_fill_line(char *line, const char *text)
{
	ts_put_text(line, text, TS_INVENTORY_LINE - 1);
	line[TS_INVENTORY_LINE - 1] = '\n';
}

static void ts_describe_tape(char *line, const char *barcode, u16 address, u16 source)
{
	char text[TS_INVENTORY_LINE];

	snprintf(text, sizeof(text), "%s %u %u", barcode, address, source);
	ts_fill_line(line, text);
}

static int ts_write_durably(struct ts_store *store, const char *text, u64 offset)
{
	int err = ts_store_write(store, text, TS_INVENTORY_LINE, offset);

	if (err)
		return err;
	return ts_store_sync(store);
}

static u64 ts_line_offset(u32 line)
{
	return (u64)(line + 1) * TS_INVENTORY_LINE;
}

/* Takes back, on the disk, a change that failed and may have reached it all the same. */
int ts_inventory_settle(struct ts_inventory *inventory)
{
	int err;

	if (!inventory->unsettled)
		return 0;
	err = ts_write_durably(&inventory->store, inventory->settled_text,
			       ts_line_offset(inventory->unsettled_line));
	inventory->unsettled = err;
	return err;
}

static int ts_change_line(struct ts_inventory *inventory, u32 line, const char *before,
			  const char *after)
{
	int err;

	if (!inventory->store.file)
		return 0;
	/* Otherwise a crash could leave two cartridges in one place. */
	err = ts_inventory_settle(inventory);
	if (err)
		return err;
	err = ts_write_durably(&inventory->store, after, ts_line_offset(line));
	if (err) {
		inventory->unsettled = true;
		inventory->unsettled_line = line;
		memcpy(inventory->settled_text, before, TS_INVENTORY_LINE);
		ts_inventory_settle(inventory);
	}
	return err;
}

int ts_inventory_add(struct ts_inventory *inventory, struct ts_tape *tape)
{
	char before[TS_INVENTORY_LINE], after[TS_INVENTORY_LINE];
	int err;

	/* There is a line for every element, and the caller has found an empty element. */
	tape->line = find_first_zero_bit(inventory->used, TS_LIBRARY_MAX_TAPES);
	ts_fill_line(before, "");
	ts_describe_tape(after, tape->barcode, tape->address, tape->source);
	err = ts_change_line(inventory, tape->line, before, after);
	if (!err)
		__set_bit(tape->line, inventory->used);
	return err;
}

int ts_inventory_move(struct ts_inventory *inventory, const struct ts_tape *tape,
		      u16 address, u16 source)
{
	char before[TS_INVENTORY_LINE], after[TS_INVENTORY_LINE];

	ts_describe_tape(before, tape->barcode, tape->address, tape->source);
	ts_describe_tape(after, tape->barcode, address, source);
	return ts_change_line(inventory, tape->line, before, after);
}

int ts_inventory_remove(struct ts_inventory *inventory, const struct ts_tape *tape)
{
	char before[TS_INVENTORY_LINE], after[TS_INVENTORY_LINE];
	int err;

	ts_describe_tape(before, tape->barcode, tape->address, tape->source);
	ts_fill_line(after, "");
	err = ts_change_line(inventory, tape->line, before, after);
	if (!err)
		__clear_bit(tape->line, inventory->used);
	return err;
}

/* Cuts up @text, a line without its newline. */
static bool ts_parse_tape(char *text, struct ts_tape *tape)
{
	const char *barcode = strsep(&text, " ");
	const char *address = strsep(&text, " ");

	if (!text || !ts_barcode_media(barcode, 0))
		return false;
	strscpy(tape->barcode, barcode, sizeof(tape->barcode));
	return !kstrtou16(address, 10, &tape->address) &&
	       !kstrtou16(strim(text), 10, &tape->source);
}

static int ts_refuse_line(char *why, u32 line, const char *cause)
{
	return ts_refuse(why, -EINVAL,
			 "line %u of the inventory %s; mend it, or delete the inventory and insert the cartridges again",
			 line + 2, cause);
}

static int ts_read_line(struct ts_library *lib, u32 line, char *text, char *why)
{
	struct ts_tape tape = { .line = line };
	struct ts_tape **place;

	/* A crash while the file grew may leave zeros. */
	if (!memchr_inv(text, 0, TS_INVENTORY_LINE))
		return 0;
	if (text[TS_INVENTORY_LINE - 1] != '\n')
		return ts_refuse_line(why, line, "is not 32 bytes long");
	if (!memchr_inv(text, ' ', TS_INVENTORY_LINE - 1))
		return 0;
	text[TS_INVENTORY_LINE - 1] = '\0';
	if (!ts_parse_tape(text, &tape))
		return ts_refuse_line(why, line, "is not a barcode and two addresses");

	place = ts_element_tape(lib, tape.address);
	if (!place)
		return ts_refuse(why, -ERANGE,
				 "the inventory has %s at address %u, which this library lacks; give it the drives and slots that it had",
				 tape.barcode, tape.address);
	if (*place || ts_find_tape(lib, tape.barcode))
		return ts_refuse_line(why, line, "repeats a cartridge or a place");
	if (!ts_element_tape(lib, tape.source) || ts_element_drive(lib, tape.source))
		tape.source = TS_NO_SOURCE;
	*place = kmemdup(&tape, sizeof(tape), GFP_KERNEL);
	if (!*place)
		return -ENOMEM;
	__set_bit(line, lib->inventory.used);
	return 0;
}

static int ts_read_inventory(struct ts_library *lib, char *why)
{
	char header[TS_INVENTORY_LINE], text[TS_INVENTORY_LINE + 1] = "";
	struct ts_store *store = &lib->inventory.store;
	u64 size = ts_store_size(store);
	u32 line;
	int err;

	ts_fill_line(header, TS_INVENTORY_MAGIC TS_INVENTORY_VERSION);
	if (!size)
		return ts_write_durably(store, header, 0);
	err = ts_store_read(store, text, min_t(u64, size, TS_INVENTORY_LINE), 0);
	if (err)
		return err;
	if (!str_has_prefix(text, TS_INVENTORY_MAGIC) || size > ts_line_offset(TS_LIBRARY_MAX_TAPES))
		return ts_refuse(why, -EINVAL,
				 "the file named inventory is not a library's; choose another directory");
	if (memcmp(text, header, TS_INVENTORY_LINE))
		return ts_refuse(why, -EINVAL,
				 "the inventory is of a later version; use the tapesim that wrote it");

	for (line = 0; !err && ts_line_offset(line) < size; line++) {
		if (ts_line_offset(line + 1) > size)
			return ts_refuse_line(why, line, "is not 32 bytes long");
		err = ts_store_read(store, text, TS_INVENTORY_LINE, ts_line_offset(line));
		if (!err)
			err = ts_read_line(lib, line, text, why);
	}
	return err;
}

/* Puts the cartridges that it lists in their elements. It opens none of them. */
int ts_inventory_open(struct ts_library *lib, char *why)
{
	char *path = ts_library_path(lib, TS_INVENTORY_NAME);
	struct ts_store *store = &lib->inventory.store;
	int err;

	if (!path)
		return -ENOMEM;
	err = ts_store_open(store, path, false, why);
	kfree(path);
	if (err)
		store->file = NULL;
	if (err == -EBUSY)
		return ts_refuse(why, err, "another library is using this directory");
	if (err || store->read_only)
		return ts_refuse(why, err ?: -EROFS,
				 "the directory needs a writable file named inventory, which may be empty");
	return ts_read_inventory(lib, why);
}

void ts_inventory_close(struct ts_library *lib)
{
	if (!lib->inventory.store.file)
		return;
	ts_inventory_settle(&lib->inventory);
	ts_store_close(&lib->inventory.store);
}
