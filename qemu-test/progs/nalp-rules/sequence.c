// SPDX-License-Identifier: GPL-2.0
/*
 * Turn a seed into a sequence. Each sequence leaves out some kinds of step and
 * favours others, so that rare combinations come up often in a few sequences.
 */
#include "choose.h"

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
	{ MEDDLE, 0, { 0, 3 } },
	{ SWAP, 0, { 0, 1 } },
	{ POLL, 0, { 0, 8 } },
	{ PEEK, 0, { 0, 3 } },
	{ STRAY, 0, { 0, 3 } },
};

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
	case MEDDLE:
		return add_sg(c, kind);
	case MASK:
		return add_mask(c);
	case LOCATE:
		return one_in(c, 4) ? add_round_trip(c) : add_locate(c);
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
		first = one_in(c, 3) ? RESET_POWER : below(c, RESET_POWER_LOAD + 1);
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

static bool suits(const struct choice *choice, const struct tape *tape)
{
	return choice->kind != NEWVOL || tape->alp;
}

/* Returns their sum. A third of the sequences have only a few kinds of step. */
static int choose_weights(struct chooser *c, int weights[ARRAY_SIZE(choices)])
{
	const bool narrow = one_in(c, 3);
	int total = 0;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(choices); i++) {
		const struct choice *choice = &choices[i];
		const bool essential = choice->kind == WRITE || choice->kind == CLOSE ||
				       choice->op == MTREW || choice->op == MTLOAD;
		const int factor = essential ? 1 : PICK(c, 0, 0, 1, 1, 1, 4);

		weights[i] = 0;
		if (suits(choice, c->sequence->tape) && (essential || !narrow || one_in(c, 2)))
			weights[i] = choice->weight[c->with_faults] * factor;
		total += weights[i];
	}
	return total;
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

/* Keeps @sequence->tape if it is set. */
void choose_sequence(struct sequence *sequence, uint64_t seed, int length, bool with_faults)
{
	struct chooser c = {
		.random = seed * 0x9e3779b97f4a7c15ULL,
		.sequence = sequence,
		.with_faults = with_faults,
	};
	const struct tape *tape = choose_tape(&c);
	int weights[ARRAY_SIZE(choices)], total;

	if (!sequence->tape)
		sequence->tape = tape;
	sequence->length = 0;
	total = choose_weights(&c, weights);
	choose_scenes(&c);
	add_opening(&c);
	while (sequence->length < length) {
		int roll = below(&c, total), i;
		bool is_fault;

		for (i = 0; roll >= weights[i]; i++)
			roll -= weights[i];
		is_fault = choices[i].kind >= RESET && choices[i].kind <= SWAP;
		if (is_fault)
			add_prelude(&c);
		add_choice(&c, &choices[i]);
		if (is_fault)
			add_aftermath(&c);
		if (with_faults && one_in(&c, 12))
			add_way_back(&c);
	}
}
