// SPDX-License-Identifier: GPL-2.0
/*
 * Runs of steps around a fault. Few faults do harm by themselves: something must
 * be at stake before, and the right calls must follow. Single random steps would
 * seldom bring that about.
 */
#include "choose.h"

/* The ways to go on after a fault */
enum ending { END_WRITING, END_QUIETLY, END_ELSEWHERE, END_WITH_OTHERS, ENDINGS };

static int count_faults(void)
{
	int count = 0;

	while (faults[count].name)
		count++;
	return count;
}

/* About half of @count bits, and at least one */
static unsigned int some_of(struct chooser *c, int count)
{
	const unsigned int one = 1U << below(c, count);

	return one | below(c, 1U << count);
}

static int one_of(struct chooser *c, unsigned int bits, int count)
{
	int bit;

	do {
		bit = below(c, count);
	} while (!(bits & 1U << bit));
	return bit;
}

/* A sequence ends at its first failure. With only some scenes, a common one hides no other. */
void choose_scenes(struct chooser *c)
{
	c->faults = some_of(c, count_faults());
	c->endings = some_of(c, ENDINGS);
}

/* The driver meets a drive that is in use, as after an upgrade or a restart of the host. */
static void add_new_driver(struct chooser *c)
{
	const bool new_device = one_in(c, 2);

	add_locate(c);
	add(c, CLOSE, 0, 0, 0);
	if (new_device)
		add(c, LINK, LINK_DOWN, 0, 0);
	add(c, NEW_DRIVER, 0, 0, 0);
	if (one_in(c, 2)) {
		add_mask(c);
	} else {
		add_mt(c, MTSETPART);
		add_mt(c, MTREW);
	}
	add_transfer(c, WRITE);
}

/* Most sequences begin by getting where the interesting steps can succeed. */
void add_opening(struct chooser *c)
{
	const struct tape *tape = c->sequence->tape;

	if (one_in(c, 2))
		add(c, OPTIONS, any_options(c), 0, 0);
	if (tape->zones > 1 && !tape->alp && !one_in(c, 8))
		add(c, SET, OPTION_PARTITIONS, 0, 0);
	if (tape->alp)
		add(c, MASK, MASK_SET, 0xff, UNTIED);
	if (one_in(c, 4))
		add(c, MT, MTSETBLK, PICK(c, 512, 1024), 0);
	if (c->with_faults && tape->zones > 1 && one_in(c, 6))
		add_new_driver(c);
	if (one_in(c, 8))
		add(c, MEMORY, PICK(c, MEMORY_NO_SPACE, MEMORY_LOCKED), 0, 0);
}

/* Put something at stake: data in the drive's buffer, or a tape that a mask protects. */
void add_prelude(struct chooser *c)
{
	if (one_in(c, 3)) {
		add_transfer(c, WRITE);
		if (one_in(c, 2))
			add(c, MT, MTWEOFI, 1, 0);
	} else if (one_in(c, 10)) {
		add_mask(c);
		add(c, CLOSE, 0, 0, 0);
	}
}

static void add_call_that_sends(struct chooser *c, enum command command)
{
	switch (command) {
	case CMD_WRITE:
		return add_transfer(c, WRITE);
	case CMD_READ:
		return add_transfer(c, READ);
	case CMD_FILEMARKS:
		if (one_in(c, 2))
			return add_mt(c, PICK(c, MTWEOF, MTWEOFI));
		add_transfer(c, WRITE);
		return add_mt(c, MTREW);
	case CMD_SPACE:
		return add_mt(c, PICK(c, MTFSF, MTBSF, MTFSR, MTBSR, MTBSFM, MTEOM));
	case CMD_REWIND:
		return add_mt(c, MTREW);
	case CMD_TEST_READY:
		add(c, PEEK, 0, 0, 0);
		if (one_in(c, 2))
			add_mt(c, MTSETPART);
		return;
	case CMD_LOAD:
		return add_mt(c, PICK(c, MTLOAD, MTRETEN));
	case CMD_MODE_SELECT:
		return add_mask(c);
	default:
		return one_in(c, 3) ? add_mt(c, MTSEEK) : add_locate(c);
	}
}

static int any_fault(struct chooser *c)
{
	int fault;

	/* A new SCSI device costs as much as hundreds of calls. */
	do {
		fault = one_of(c, c->faults, count_faults());
	} while (faults[fault].drops_link && !one_in(c, 4));
	return fault;
}

void add_fault(struct chooser *c)
{
	const int fault = any_fault(c);
	int command;

	/* The oracle must know which command ran twice. */
	command = one_in(c, 5) ? CMD_WRITE : CMD_ANY + 1 + below(c, COMMANDS - 1);
	if (!strcmp(faults[fault].name, "deferred"))
		command = CMD_WRITE;
	else if (faults[fault].effect != REPEATS && one_in(c, 4))
		command = CMD_ANY;
	add(c, ARM, fault, command, command == CMD_ANY ? 1 + below(c, 8) : PICK(c, 1, 1, 1, 2));
	if (command != CMD_ANY && !one_in(c, 4))
		add_call_that_sends(c, command);
}

void add_link_loss(struct chooser *c)
{
	if (one_in(c, 2))
		add(c, CLOSE, 0, 0, 0);
	add(c, LINK, LINK_DOWN, 0, 0);
	if (one_in(c, 2))
		add(c, RESET, RESET_POWER, 0, 0);
	if (one_in(c, 2))
		add(c, LINK, LINK_UP, 0, 0);
}

/* Only a write shows that the tape is in the wrong place. */
static void end_writing(struct chooser *c)
{
	/* A second fault may hit the command that would have brought the news of the first. */
	if (one_in(c, 8)) {
		add(c, ARM, any_fault(c), CMD_POSITION, 1);
		add(c, TELL, 0, 0, 0);
	}
	if (one_in(c, 3))
		add(c, one_in(c, 2) ? POLL : CLOSE, 0, 0, 0);
	while (one_in(c, 2)) {
		if (one_in(c, 4))
			add_locate(c);
		else
			add_mt(c, PICK(c, MTREW, MTSEEK, MTSEEK, MTEOM));
	}
	if (one_in(c, 3))
		add(c, MASK, MASK_RESTORE, 0, UNTIED);
	add_transfer(c, WRITE);
}

/* Calls that may hide a loss. So may one write that runs behind; a second would tell of it. */
static void end_quietly(struct chooser *c)
{
	if (one_in(c, 3))
		add(c, WRITE, 1024, UNALIGNED, 0);
	if (one_in(c, 2))
		add(c, PICK(c, GET, GET, STATUS, POLL), 0, 0, 0);
	if (!one_in(c, 4))
		add_mt(c, PICK(c, MTREW, MTREW, MTEOM));
	add(c, CLOSE, 0, 0, 0);
}

/* A filemark that st still owes may follow the tape to another partition, or back. */
static void end_elsewhere(struct chooser *c)
{
	const int home = c->zone;

	add_mt(c, MTSETPART);
	if (one_in(c, 2)) {
		add_transfer(c, READ);
		add(c, MT, MTSETPART, home, 0);
	}
	if (one_in(c, 2))
		add_mt(c, MTREW);
	add(c, CLOSE, 0, 0, 0);
}

/* Programs on /dev/nstN come next. */
static void end_with_others(struct chooser *c)
{
	if (one_in(c, 2))
		add_transfer(c, WRITE);
	add(c, STRAY, 0, 0, 0);
	add(c, PEEK, 0, 0, 0);
	add_transfer(c, WRITE);
}

void add_aftermath(struct chooser *c)
{
	static void (*const endings[ENDINGS])(struct chooser *c) = {
		[END_WRITING]		= end_writing,
		[END_QUIETLY]		= end_quietly,
		[END_ELSEWHERE]		= end_elsewhere,
		[END_WITH_OTHERS]	= end_with_others,
	};

	if (!one_in(c, 4))
		endings[one_of(c, c->endings, ENDINGS)](c);
}

/* A locate moves the tape and fails. The program then counts blocks in its old volume. */
static void add_failed_locate(struct chooser *c)
{
	int fault;

	do {
		fault = below(c, count_faults());
	} while (!strstr(faults[fault].name, "-after") || faults[fault].resent ||
		 faults[fault].drops_link);

	add(c, ARM, fault, CMD_LOCATE, 1);
	add_locate(c);
	add(c, MT, MTSEEK, below(c, 3), 0);
	add(c, WRITE, 1024, ALIGNED, 0);
}

/* A file is left by st's own switch, and the tape then goes on by the driver's locate. */
void add_round_trip(struct chooser *c)
{
	add_locate(c);
	add_transfer(c, WRITE);
	add_mt(c, MTSETPART);
	add_transfer(c, one_in(c, 2) ? READ : WRITE);
	add_locate(c);
}

/* Faults, masks and descriptors that only read would soon leave no write to succeed. */
void add_way_back(struct chooser *c)
{
	const struct tape *tape = c->sequence->tape;

	if (one_in(c, 2))
		add(c, CLOSE, 0, 0, 0);
	if (one_in(c, 4) || tape->alp)
		add(c, MT, MTREW, 0, 0);
	else
		add(c, LOCATE, any_zone(c), PICK(c, TO_START, TO_END), 0);
	if (tape->alp) {
		add(c, MASK, MASK_SET, 0xff, UNTIED);
		add_locate(c);
	} else {
		add(c, MASK, MASK_CLEAR, 0, UNTIED);
	}
	add(c, WRITE, 1024, ALIGNED, 0);
	if (tape->zones > 1 && c->endings & 1 << END_WRITING && one_in(c, 4))
		add_failed_locate(c);
}
