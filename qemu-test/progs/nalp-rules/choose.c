// SPDX-License-Identifier: GPL-2.0
/*
 * Turn a seed into a sequence. Each sequence leaves out some kinds of step and
 * favours others, so that rare combinations come up often in a few sequences.
 */
#include "step.h"

#define LIST(...)	((const int []) { __VA_ARGS__ })
#define PICK(c, ...)	(LIST(__VA_ARGS__)[below(c, ARRAY_SIZE(LIST(__VA_ARGS__)))])

#define RESET_POWER		4
#define LONG_SEQUENCE		600

/* The weights of a kind of step without faults, and with them */
static const struct choice {
	enum kind kind;
	int op;
	int weight[2];
} choices[] = {
	{ OPEN, 0, { 8, 4 } },
	{ CLOSE, 0, { 16, 24 } },
	{ READ, 0, { 40, 20 } },
	{ WRITE, 0, { 60, 70 } },
	{ MT, MTREW, { 16, 24 } },
	{ MT, MTSEEK, { 12, 20 } },
	{ MT, MTEOM, { 8, 10 } },
	{ MT, MTFSF, { 6, 4 } },
	{ MT, MTBSF, { 6, 4 } },
	{ MT, MTFSR, { 6, 4 } },
	{ MT, MTBSR, { 6, 4 } },
	{ MT, MTFSFM, { 3, 2 } },
	{ MT, MTBSFM, { 3, 2 } },
	{ MT, MTWEOF, { 8, 6 } },
	{ MT, MTWEOFI, { 4, 6 } },
	{ MT, MTSETPART, { 14, 12 } },
	{ MT, MTSETBLK, { 8, 4 } },
	{ MT, MTERASE, { 2, 1 } },
	{ MT, MTLOAD, { 3, 2 } },
	{ MT, MTRETEN, { 2, 1 } },
	{ MT, MTOFFL, { 1, 1 } },
	{ MT, MTUNLOAD, { 1, 1 } },
	{ MT, MTMKPART, { 1, 1 } },
	{ MT, MTNOP, { 2, 1 } },
	{ MT, MTLOCK, { 2, 1 } },
	{ MT, MTUNLOCK, { 2, 1 } },
	{ MT, MTCOMPRESSION, { 2, 1 } },
	{ MT, MTSETDENSITY, { 2, 1 } },
	{ MT, MTSETDRVBUFFER, { 2, 1 } },
	{ MT, -1, { 6, 2 } },			/* any number at all */
	{ SET, 0, { 8, 6 } },
	{ UNSET, 0, { 4, 2 } },
	{ OPTIONS, 0, { 2, 1 } },
	{ DEFAULT, 0, { 3, 1 } },
	{ GET, 0, { 30, 8 } },
	{ TELL, 0, { 14, 4 } },
	{ SG, 0, { 10, 4 } },
	{ ODD, 0, { 4, 1 } },
	{ FCNTL, 0, { 2, 1 } },
	{ MEMORY, 0, { 3, 1 } },
	{ LOCATE, 0, { 0, 20 } },
	{ NEWVOL, 0, { 0, 6 } },
	{ MASK, 0, { 0, 12 } },
	{ SEARCH, 0, { 0, 2 } },
	{ STATUS, 0, { 0, 4 } },
	{ LAYOUT, 0, { 0, 1 } },
	{ RESET, 0, { 0, 12 } },
	{ SG_RESET, 0, { 0, 3 } },
	{ LINK, 0, { 0, 1 } },
	{ ATTENTION, 0, { 0, 2 } },
	{ ARM, 0, { 0, 24 } },
	{ SWAP, 0, { 0, 1 } },
	{ POLL, 0, { 0, 8 } },
	{ PEEK, 0, { 0, 3 } },
	{ STRAY, 0, { 0, 3 } },
};

struct chooser {
	uint64_t random;
	struct sequence *sequence;
	bool with_faults;
	int weights[ARRAY_SIZE(choices)];
	int total;
};

static int below(struct chooser *c, size_t limit)
{
	return limit ? next_random(&c->random) % limit : 0;
}

static bool one_in(struct chooser *c, int n)
{
	return !below(c, n);
}

static void add(struct chooser *c, enum kind what, int first, int second, int third)
{
	if (c->sequence->length < MAX_STEPS)
		c->sequence->steps[c->sequence->length++] =
			(struct step){ what, { first, second, third } };
}

static int any_zone(struct chooser *c)
{
	const int zones = c->sequence->tape->zones;

	return below(c, one_in(c, 8) || !zones ? zones + 2 : zones);
}

static int any_option(struct chooser *c)
{
	const int option = below(c, OPTION_COUNT);

	return option == OPTION_DEBUG ? OPTION_PARTITIONS : option;
}

/* Without partitions and with no-wait, many calls fail. So those come less often. */
static int any_options(struct chooser *c)
{
	const int options = below(c, 1 << OPTION_COUNT) & ~(1 << OPTION_DEBUG);

	return one_in(c, 3) ? options : (options | 1 << OPTION_PARTITIONS) & ~(1 << OPTION_NO_WAIT);
}

static int count_for(struct chooser *c, int op)
{
	switch (op) {
	case MTFSF:
	case MTBSF:
	case MTFSR:
	case MTBSR:
	case MTFSFM:
	case MTBSFM:
		return one_in(c, 8) ? PICK(c, 0, -1, 100, 0x7fffff, 0x1000001) : PICK(c, 1, 1, 2);
	case MTWEOF:
	case MTWEOFI:
		return one_in(c, 8) ? PICK(c, 0, 0, 2, 0x1000001) : 1;
	case MTSEEK:
		return one_in(c, 8) ? PICK(c, 30, 1000, -1) : below(c, 6);
	case MTSETPART:
		return any_zone(c);
	case MTSETBLK:
		return one_in(c, 16) ? PICK(c, 0x1000200, 0xffffff) : PICK(c, 0, 0, 512, 1024);
	case MTSETDENSITY:
		return PICK(c, 0, 0, 0x4c, 0x7f, 0x100);
	case MTMKPART:
		return PICK(c, 0, 1, 1, 60000);
	case MTERASE:
	case MTCOMPRESSION:
	case MTSETDRVBUFFER:
		return PICK(c, 0, 1, 1);
	default:
		return 0;
	}
}

static void add_mt(struct chooser *c, int op)
{
	if (op < 0)
		op = PICK(c, MTRESET, MTRAS1, MTRAS2, MTRAS3, 17, 18, 19, MTTELL, MTFSS, MTBSS,
			  MTWSM, MTWEOFI + 1);
	add(c, MT, op, count_for(c, op), 0);
	if ((op == MTOFFL || op == MTUNLOAD) && !one_in(c, 8))
		add(c, MT, MTLOAD, 0, 0);
}

/*
 * The oracle knows a write by a tag in each 512 bytes. An odd read makes st buffer.
 *
 * No read gets an unmapped buffer. st keeps the block that it could not deliver,
 * puts the next write behind it, and then divides by a block size of 0.
 */
static void add_transfer(struct chooser *c, enum kind kind)
{
	int buffer = PICK(c, ALIGNED, UNALIGNED);
	int bytes = PICK(c, 1024, 1024, 1024, 2048, 4096);

	if (kind == WRITE && one_in(c, 50))
		buffer = UNMAPPED;
	if (kind == READ && one_in(c, 4))
		bytes = 700;
	else if (one_in(c, 12))
		bytes = PICK(c, 0, 512, 512, 8192, 40960, c->with_faults ? 1536 : 701);
	add(c, kind, bytes, buffer, 0);
}

static void add_default(struct chooser *c)
{
	const int which = below(c, DEF_THRESHOLD + 1);
	int value = PICK(c, -1, 0, 1);

	if (which == DEF_BLOCK_SIZE)
		value = PICK(c, -1, 0, 1024);
	else if (which >= DEF_TIMEOUT)
		value = PICK(c, 1000, 2000);
	add(c, DEFAULT, which, value, 0);
}

/* No mask binds SG_IO, so with faults it does not write. */
static void add_sg(struct chooser *c)
{
	const int command = below(c, (c->with_faults ? SG_READ : SG_FILEMARK) + 1);
	int count = 0;

	if (command == SG_LOCATE || command == SG_PARTITION)
		count = below(c, 6);
	else if (command == SG_SPACE)
		count = PICK(c, -1, 1, 2);
	add(c, SG, command, count, command == SG_PARTITION ? any_zone(c) : 0);
}

static void add_mask(struct chooser *c)
{
	const int action = PICK(c, MASK_SET, MASK_SET, MASK_SET, MASK_RESTORE, MASK_CLEAR);
	const int all = (1 << (c->sequence->tape->zones + 2)) - 1;
	const int zones = one_in(c, 2) ? all : below(c, all + 1);

	if (c->sequence->tape->alp && !one_in(c, 8))
		add(c, MT, MTREW, 0, 0);
	add(c, MASK, action, action == MASK_SET ? zones : 0,
	    action != MASK_CLEAR && one_in(c, 3));
}

static void add_locate(struct chooser *c)
{
	const int target = PICK(c, TO_START, TO_START, TO_BLOCK, TO_END);
	const int zone = any_zone(c);

	add(c, LOCATE, zone, target, target == TO_BLOCK ? below(c, 7) : 0);
}

/* A call that sends one of command_names[] */
static void add_call_that_sends(struct chooser *c, const char *command)
{
	if (!strcmp(command, "write"))
		add_transfer(c, WRITE);
	else if (!strcmp(command, "read"))
		add_transfer(c, READ);
	else if (!strcmp(command, "filemarks"))
		add_mt(c, PICK(c, MTWEOF, MTWEOFI));
	else if (!strcmp(command, "space"))
		add_mt(c, PICK(c, MTFSF, MTBSF, MTFSR, MTBSR, MTBSFM, MTEOM));
	else if (!strcmp(command, "rewind"))
		add_mt(c, MTREW);
	else if (!strcmp(command, "load"))
		add_mt(c, PICK(c, MTLOAD, MTRETEN));
	else if (one_in(c, 3))
		add_mt(c, MTSEEK);
	else
		add_locate(c);
}

static int any_fault(struct chooser *c)
{
	int count = 1;

	while (faults[count].name)
		count++;
	return below(c, count);
}

static void add_fault(struct chooser *c)
{
	int fault, command;

	/* A new SCSI device costs as much as hundreds of calls. */
	do {
		fault = any_fault(c);
	} while (faults[fault].drops_link && !one_in(c, 4));

	/* The oracle must know which command ran twice. */
	command = 1 + below(c, COMMAND_NAMES - 1);
	if (!strcmp(faults[fault].name, "deferred"))
		command = 1;
	else if (faults[fault].effect != REPEATS && one_in(c, 3))
		command = 0;
	add(c, ARM, fault, command, command ? PICK(c, 1, 1, 1, 2) : 1 + below(c, 8));
	if (command && !one_in(c, 4))
		add_call_that_sends(c, command_names[command]);
}

/* A locate moves the tape and fails. The program then counts blocks in its old volume. */
static void add_failed_locate(struct chooser *c)
{
	int fault, command = 0;

	do {
		fault = any_fault(c);
	} while (!strstr(faults[fault].name, "-after") || faults[fault].resent ||
		 faults[fault].drops_link);
	while (strcmp(command_names[command], "locate") != 0)
		command++;

	add(c, ARM, fault, command, 1);
	add_locate(c);
	add(c, MT, MTSEEK, below(c, 3), 0);
	add(c, WRITE, 1024, ALIGNED, 0);
}

static void add_link_loss(struct chooser *c)
{
	if (one_in(c, 2))
		add(c, CLOSE, 0, 0, 0);
	add(c, LINK, LINK_DOWN, 0, 0);
	if (one_in(c, 2))
		add(c, RESET, RESET_POWER, 0, 0);
	if (one_in(c, 2))
		add(c, LINK, LINK_UP, 0, 0);
}

static void add_choice(struct chooser *c, const struct choice *choice)
{
	const enum kind kind = choice->kind;
	int first = 0, second = 0;

	switch (kind) {
	case READ:
	case WRITE:
		return add_transfer(c, kind);
	case MT:
		return add_mt(c, choice->op);
	case DEFAULT:
		return add_default(c);
	case SG:
		return add_sg(c);
	case MASK:
		return add_mask(c);
	case LOCATE:
		return add_locate(c);
	case ARM:
		return add_fault(c);
	case LINK:
		return add_link_loss(c);
	case OPEN:
		first = PICK(c, READ_WRITE, READ_WRITE, READ_ONLY, WRITE_ONLY);
		second = one_in(c, 2);
		break;
	case SET:
	case UNSET:
		first = any_option(c);
		break;
	case OPTIONS:
		first = any_options(c);
		break;
	case ODD:
		first = below(c, ODD_DUP + 1);
		break;
	case FCNTL:
		first = one_in(c, 2);
		break;
	case MEMORY:
		first = below(c, MEMORY_LOCKED + 1);
		break;
	case NEWVOL:
		first = any_zone(c);
		break;
	case SEARCH:
		first = below(c, 8);
		break;
	case LAYOUT:
		first = 1 + below(c, 4);
		break;
	case RESET:
		first = one_in(c, 2) ? RESET_POWER : below(c, RESET_POWER);
		break;
	case SG_RESET:
		first = below(c, SG_RESET_HOST + 1);
		break;
	case ATTENTION:
		first = below(c, 3);
		break;
	default:
		break;
	}
	add(c, kind, first, second, 0);
}

static void add_absolute_move(struct chooser *c)
{
	if (one_in(c, 4))
		add_locate(c);
	else
		add_mt(c, PICK(c, MTREW, MTSEEK, MTSEEK, MTEOM));
}

/* Only a write shows that the tape is in the wrong place. So one often follows a fault. */
static void add_aftermath(struct chooser *c)
{
	if (one_in(c, 3))
		add(c, one_in(c, 2) ? POLL : CLOSE, 0, 0, 0);
	while (one_in(c, 2))
		add_absolute_move(c);
	if (one_in(c, 3))
		add(c, MASK, MASK_RESTORE, 0, UNTIED);
	add_transfer(c, WRITE);
}

/* Faults, masks and descriptors that only read would soon leave no write to succeed. */
static void add_way_back(struct chooser *c)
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
}

static bool suits(const struct choice *choice, const struct tape *tape)
{
	return choice->kind != NEWVOL || tape->alp;
}

static void choose_weights(struct chooser *c)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(choices); i++) {
		const struct choice *choice = &choices[i];
		const bool essential = choice->kind == WRITE || choice->kind == CLOSE ||
				       choice->op == MTREW || choice->op == MTLOAD;
		const int factor = essential ? 1 : PICK(c, 0, 0, 1, 1, 1, 4);

		if (suits(choice, c->sequence->tape))
			c->weights[i] = choice->weight[c->with_faults] * factor;
		c->total += c->weights[i];
	}
}

static const struct tape *choose_tape(struct chooser *c)
{
	const struct tape *tape;
	int count = 0;

	while (tapes[count].name)
		count++;
	/* st cannot set a mask. A tape of one zone has fewer ways to go wrong. */
	do {
		tape = &tapes[below(c, count)];
	} while ((tape->alp && !c->with_faults) || (tape->zones < 2 && one_in(c, 2)) ||
		 (tape->protected && one_in(c, 2)));
	return tape;
}

/* Most sequences begin by getting where the interesting steps can succeed. */
static void add_opening(struct chooser *c)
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
}

/* Keeps @sequence->tape if it is set. */
void choose_sequence(struct sequence *sequence, uint64_t seed, int length, bool with_faults)
{
	struct chooser c = {
		.random = seed * 0x9e3779b97f4a7c15ULL,
		.sequence = sequence,
		.with_faults = with_faults,
	};
	const struct tape *tape = choose_tape(&c);

	if (!sequence->tape)
		sequence->tape = tape;
	sequence->length = 0;
	choose_weights(&c);
	add_opening(&c);
	while (sequence->length < length) {
		int roll = below(&c, c.total), i;

		for (i = 0; roll >= c.weights[i]; i++)
			roll -= c.weights[i];
		add_choice(&c, &choices[i]);
		if (choices[i].kind >= RESET && choices[i].kind <= SWAP && !one_in(&c, 3))
			add_aftermath(&c);
		if (with_faults && one_in(&c, 12)) {
			add_way_back(&c);
			if (length >= LONG_SEQUENCE && sequence->tape->zones > 1 && one_in(&c, 4))
				add_failed_locate(&c);
		}
	}
}
