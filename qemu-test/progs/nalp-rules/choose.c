// SPDX-License-Identifier: GPL-2.0
/* Choose the arguments of single steps. */
#include "choose.h"

void add(struct chooser *c, enum kind what, int first, int second, int third)
{
	const struct step step = { what, { first, second, third } };

	if (c->sequence->length < MAX_STEPS)
		c->sequence->steps[c->sequence->length++] = step;
	if (what == LOCATE || is_mt(&step, MTSETPART))
		c->zone = what == LOCATE ? first : second;
}

int any_zone(struct chooser *c)
{
	const int zones = c->sequence->tape->zones;

	return below(c, one_in(c, 8) || !zones ? zones + 2 : zones);
}

int any_option(struct chooser *c)
{
	const int option = below(c, OPTION_COUNT);

	return option == OPTION_DEBUG ? OPTION_PARTITIONS : option;
}

/* Without partitions and with no-wait, many calls fail. So those come less often. */
int any_options(struct chooser *c)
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

void add_mt(struct chooser *c, int op)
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
void add_transfer(struct chooser *c, enum kind kind)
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

void add_default(struct chooser *c)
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
void add_sg(struct chooser *c, enum kind kind)
{
	int command = below(c, (c->with_faults ? SG_READ : SG_FILEMARK) + 1), count = 0;
	bool names_zone;

	if (c->with_faults && one_in(c, 6))
		command = SG_VERIFY;
	names_zone = command == SG_PARTITION || command == SG_VERIFY;
	if (command == SG_LOCATE || names_zone)
		count = below(c, 6);
	else if (command == SG_SPACE)
		count = PICK(c, -1, 1, 2);
	add(c, kind, command, count, names_zone ? any_zone(c) : 0);

	/* st does not know of that move. */
	if (names_zone && one_in(c, 2))
		add_mt(c, MTSETPART);
}

void add_mask(struct chooser *c)
{
	const int action = PICK(c, MASK_SET, MASK_SET, MASK_SET, MASK_RESTORE, MASK_CLEAR);
	const int all = (1 << (c->sequence->tape->zones + 2)) - 1;
	const int zones = one_in(c, 2) ? all : below(c, all + 1);

	if (c->sequence->tape->alp && !one_in(c, 8))
		add(c, MT, MTREW, 0, 0);
	add(c, MASK, action, action == MASK_SET ? zones : 0,
	    action != MASK_CLEAR && one_in(c, 3));
}

void add_locate(struct chooser *c)
{
	const int target = PICK(c, TO_START, TO_START, TO_BLOCK, TO_END);
	const int zone = any_zone(c);

	add(c, LOCATE, zone, target, target == TO_BLOCK ? below(c, 7) : 0);
}
