/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A tape library: a robot, and the places between which it carries cartridges.
 *
 * The changer's logical unit is a struct ts_drive that never holds a cartridge, so
 * it has a drive's unit attentions, faults and statistics. Its lock guards the
 * library. A move also needs the lock of each drive that it touches, and only ever
 * tries for those: a drive may be busy for hours.
 */
#ifndef TAPESIM_LIBRARY_H
#define TAPESIM_LIBRARY_H

#include "../model/barcode.h"
#include "../scsi/command.h"

#define TS_LIBRARY_MAX_TAPES	(TS_LIBRARY_MAX_DRIVES + TS_LIBRARY_MAX_SLOTS + TS_LIBRARY_MAX_MAIL)

#define TS_INVENTORY_LINE	32

/* SMC's element type codes */
enum ts_element_type {
	TS_ROBOT	= 1,
	TS_SLOT		= 2,
	TS_MAIL_SLOT	= 3,
	TS_DRIVE	= 4,
	TS_ELEMENT_TYPES
};

/* The robot holds nothing between two commands, so its address can mean "none". */
#define TS_NO_SOURCE	0

/**
 * struct ts_tape - a cartridge in the library
 * @barcode: its label, and the name of its file
 * @line: its line in the inventory
 * @address: the element that holds it
 * @source: the slot or mail slot that it last left, or %TS_NO_SOURCE
 * @media: its kind, or 0 if its file could not be opened
 * @store: its bytes, open if @media is set. A drive borrows them.
 */
struct ts_tape {
	char barcode[TS_BARCODE_LEN + 1];
	u16 line;
	u16 address;
	u16 source;
	u32 media;
	struct ts_store store;
};

/* The elements of one type, which have consecutive addresses */
struct ts_elements {
	u16 first;
	u16 count;
	struct ts_tape **tapes;
};

/**
 * struct ts_inventory - the file that says where each cartridge is
 * @store: the file; a library in memory has none
 * @used: the lines that describe a cartridge
 * @unsettled: the disk may hold a change to @unsettled_line that was refused
 * @unsettled_line: that line
 * @settled_text: what it must say again before any other line changes
 */
struct ts_inventory {
	struct ts_store store;
	DECLARE_BITMAP(used, TS_LIBRARY_MAX_TAPES);
	bool unsettled;
	u16 unsettled_line;
	char settled_text[TS_INVENTORY_LINE];
};

/**
 * struct ts_library_plan - what a library is to be
 * @slots: its slots
 * @mail_slots: its mail slots
 * @nr_drives: its drives
 * @drives: they are empty, in no other library, and outlive this one
 * @directory: has the inventory and the cartridges; NULL for a library in memory
 */
struct ts_library_plan {
	u32 slots;
	u32 mail_slots;
	u32 nr_drives;
	struct ts_drive *drives[TS_LIBRARY_MAX_DRIVES];
	const char *directory;
};

struct ts_library {
	struct ts_drive *changer;
	struct ts_drive *drives[TS_LIBRARY_MAX_DRIVES];
	struct ts_elements elements[TS_ELEMENT_TYPES];
	char *directory;
	struct ts_inventory inventory;
};

#define TS_DESTINATION_FULL	TS_SENSE(ILLEGAL_REQUEST, 0x3b0d)
#define TS_SOURCE_EMPTY		TS_SENSE(ILLEGAL_REQUEST, 0x3b0e)
#define TS_DRIVE_REMOVED	TS_SENSE(ILLEGAL_REQUEST, 0x3b1a)
#define TS_BAD_ELEMENT		TS_SENSE(ILLEGAL_REQUEST, 0x2101)
#define TS_INCOMPATIBLE		TS_SENSE(ILLEGAL_REQUEST, 0x3000)
#define TS_MAIL_SLOT_USED	TS_SENSE(UNIT_ATTENTION, 0x2801)
#define TS_INVENTORY_FAILED	TS_SENSE(HARDWARE_ERROR, 0x4400)	/* [P] */
#define TS_LOAD_FAILED		TS_SENSE(MEDIUM_ERROR, 0x5300)		/* [P] */

static inline struct ts_library *ts_library_of(const struct ts_cmd *cmd)
{
	return (struct ts_library *)cmd->drive->library;
}

/* elements.c */
int ts_elements_init(struct ts_library *lib, const struct ts_library_plan *plan);
void ts_elements_free(struct ts_library *lib);
enum ts_element_type ts_element_type(const struct ts_library *lib, u32 address);
struct ts_tape **ts_element_tape(const struct ts_library *lib, u32 address);
struct ts_drive *ts_element_drive(const struct ts_library *lib, u32 address);
struct ts_tape *ts_find_tape(const struct ts_library *lib, const char *barcode);
char *ts_library_path(const struct ts_library *lib, const char *name);

/* inventory.c */
int ts_inventory_open(struct ts_library *lib, char *why);
void ts_inventory_close(struct ts_library *lib);
int ts_inventory_settle(struct ts_inventory *inventory);
int ts_inventory_add(struct ts_inventory *inventory, struct ts_tape *tape);
int ts_inventory_move(struct ts_inventory *inventory, const struct ts_tape *tape,
		      u16 address, u16 source);
int ts_inventory_remove(struct ts_inventory *inventory, const struct ts_tape *tape);

/* move.c */
enum ts_sense ts_lend_tape(struct ts_library *lib, struct ts_tape *tape, struct ts_drive *drive);
enum ts_sense ts_move_medium(struct ts_cmd *cmd);
enum ts_sense ts_position_to_element(struct ts_cmd *cmd);

/* status.c */
enum ts_sense ts_read_element_status(struct ts_cmd *cmd);

/* pages.c */
enum ts_sense ts_changer_inquiry(struct ts_cmd *cmd);
enum ts_sense ts_changer_mode_sense(struct ts_cmd *cmd);
enum ts_sense ts_changer_mode_select(struct ts_cmd *cmd);
enum ts_sense ts_changer_log_sense(struct ts_cmd *cmd);

/* commands.c */
extern const struct ts_command_set ts_changer_commands;

/* library.c */
extern const struct ts_model ts_changer_model;

struct ts_library *ts_library_open(struct ts_drive *changer, const struct ts_library_plan *plan,
				   char *why);
int ts_library_close(struct ts_library *lib, char *why);
int ts_library_insert(struct ts_library *lib, const char *barcode, enum ts_element_type type,
		      struct ts_blank *blank, char *why);
int ts_library_eject(struct ts_library *lib, const char *barcode, char *why);

#endif
