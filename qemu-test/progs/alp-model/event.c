// SPDX-License-Identifier: GPL-2.0
/* Closing, resets and changes of cartridge. */
#include "../simdrive.h"
#include "model.h"

static void open_tape(void)
{
	host.fd = must_open(host.node, O_RDWR);
	host.told = true;
	host.wrote = false;
	host.unseen = false;
}

/* Returns the outcome. With the position lost, no filemark may be written. */
static const char *close_tape(void)
{
	const int err = close(host.fd) ? errno : 0;
	const bool filemark = host.writing && !lost();

	if (!lost() || (!host.told && !host.twice && (host.writing || !host.wrote)))
		expect("the errno of close", err, host.writing && lost() ? ESPIPE : 0);
	else if (err != ESPIPE)
		expect("the errno of close", err, 0);
	end_writing(true);
	if (host.wrote && !lost())
		drive_filemarks(0);
	return filemark ? "filemark" : errno_name(err);
}

static void lose_position(enum mt_alp_cause cause)
{
	host.twice = lost();
	host.state.position_state = MT_ALP_POSITION_STATE_LOST;
	if (!swapped())
		host.state.position_cause = cause;
	host.event = true;
	host.unseen = true;
	host.told = false;
	host.failed = false;
}

static void insert(struct cartridge *tape)
{
	drive_set(host.name, "load", tape->path);
	drive_load(tape);
	forget_mask(MT_ALP_CAUSE_LOAD);
}

void insert_blank_cartridges(void)
{
	size_t i;

	drive_node(host.name, "scsi_tape_alp", host.node);
	for (i = 0; i < ARRAY_SIZE(cartridges); i++) {
		if (i) {
			close_tape();
			drive_set(host.name, "unload", "1");
		}
		insert(&cartridges[i]);
		open_tape();
		op_convert();
	}
}

/* A write that st has in flight must not race with the event. */
static void settle(void)
{
	if (host.writing && !lost())
		check_tell();
}

void op_reopen(void)
{
	/* Unless a filemark is due, close would not meet the other cartridge. */
	if (swapped() && host.unseen && !host.writing)
		check_mask();
	begin("reopen", 0, 0);
	tally(close_tape());
	open_tape();
}

void op_reset(bool power)
{
	static const char *const kinds[] = { "lu", "target", "bus", "host" };
	const enum mt_alp_cause cause = power ? MT_ALP_CAUSE_POWER_ON : MT_ALP_CAUSE_RESET;
	const unsigned int kind = below(ARRAY_SIZE(kinds));

	settle();
	if (swapped() && host.unseen)
		check_mask();
	begin(power ? "power cycle" : "reset", kind, drive.buffered);
	tally(power && drive.buffered ? "data lost" : "done");
	drive_set(host.name, "reset", power ? "power" : kinds[kind]);
	if (power)
		drive_power_cycle();
	else
		drive_reset();

	lose_position(cause);
	if (host.state.mask_state != MT_ALP_MASK_STATE_NONE) {
		host.state.mask_state = MT_ALP_MASK_STATE_LOST;
		host.state.mask_cause = cause;
	}
}

/* Load the same cartridge again, through the descriptor. */
void op_load(bool eject)
{
	begin(eject ? "eject and load" : "load", 0, 0);
	if (eject) {
		expect("the errno of MTOFFL", leave(MTIOCTOP, &(struct mtop){ MTOFFL, 1 }, true), 0);
		forget_mask(MT_ALP_CAUSE_LOAD);
	}
	expect_errno(leave(MTIOCTOP, &(struct mtop){ MTLOAD, 1 }, false), 0);
	if (eject)
		drive_load(drive.tape);
	else
		drive_reset();
	arrive(0);
	host.event = true;
	if (host.state.mask_state == MT_ALP_MASK_STATE_VALID) {
		host.state.mask_state = MT_ALP_MASK_STATE_UNKNOWN;
		host.state.mask_cause = MT_ALP_CAUSE_LOAD;
	}
}

/* An operator puts in one of the cartridges, between two programs or under one. */
void op_swap(bool closed)
{
	const unsigned int which = below(ARRAY_SIZE(cartridges));

	settle();
	if (host.unseen)
		check_mask();
	if (lost() && host.writing)
		op_reopen();
	begin("swap", closed, which);
	if (closed)
		close_tape();
	drive_set(host.name, "unload", "1");
	insert(&cartridges[which]);
	if (closed) {
		open_tape();
		host.away &= lost();
		host.warning = NO_WARNING;
	} else {
		lose_position(MT_ALP_CAUSE_LOAD);
	}
	tally("done");
}
