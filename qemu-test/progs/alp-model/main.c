// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: alp-model [-es] DRIVE CARTRIDGE CARTRIDGE SEED OPERATIONS
 *
 * Run random operations on /dev/nalpN and on a reference model, and stop at the
 * first difference. DRIVE is an empty simulated T10000C, and the cartridges are
 * new files with ALPs of 16 KiB. The run also fails if an important outcome
 * never occurred, unless -s says that it is too short for that. With -e the
 * links and the status are compared after every step, to find where a
 * difference begins; without it, most sequences run undisturbed by questions.
 *
 * An operation is one read, write, ioctl, reopening, reset or cartridge change.
 */
#include "model.h"

struct host host;
struct cartridge cartridges[2];

static void some_writes(void)
{
	unsigned int count = 1 + below(24);

	while (count-- && op_write())
		if (!below(16))
			check_tell();
}

static void some_reads(void)
{
	unsigned int count = 1 + below(40);

	while (count-- && op_read())
		;
}

static void some_filemarks(void)
{
	op_filemarks(below(4) ? 1 : below(4));
}

static void space(void)
{
	static const short ops[] = { MTFSF, MTBSF, MTFSR, MTBSR };
	const unsigned int i = below(ARRAY_SIZE(ops));

	op_space(ops[i], 1 + below(i < 2 ? 2 : 8));
}

static void seek(void)
{
	op_seek(choose_block(drive.alp));
}

static void locate(void)
{
	const int alp = choose_alp();
	const uint64_t block = choose_block(alp) + (below(30) ? 0 : 1ULL << 32);

	op_locate(alp, below(2) ? &block : NULL);
}

static void new_volume(void)
{
	int alp = choose_alp(), tries = 2;

	while (tries-- && !map_has(drive.mask, alp))
		alp = choose_alp();
	op_new_volume(alp);
}

/* Mostly one that the drive will take */
static void mask(void)
{
	uint8_t map[MT_ALP_MAP_BYTES];
	size_t i;

	if (below(6))
		op_rewind();
	if (!below(5)) {
		op_mask(NULL);
		return;
	}
	choose_map(map, below(3) ? 80 : 25);
	if (below(4))
		for (i = 0; i < sizeof(map); i++)
			map[i] &= ~drive.tape->locks[i];
	op_mask(map);
}

static void locks(void)
{
	uint8_t map[MT_ALP_MAP_BYTES];

	choose_map(map, 12);
	op_locks(map);
}

static void erase(void)
{
	op_erase(!below(4));
}

static void convert(void)
{
	if (below(2))
		op_rewind();
	op_convert();
}

static void reset(void)
{
	op_reset(below(2));

	/* A program that finds its place again, but forgets the mask */
	if (!below(4)) {
		locate();
		op_write();
	}
}

static void reload(void)
{
	if (below(2))
		op_load(below(2));
	else
		op_swap(below(2));
}

static const struct {
	unsigned int weight;
	void (*run)(void);
} choices[] = {
	{ 150, some_writes }, { 150, some_reads }, { 30, some_filemarks }, { 70, space },
	{ 50, seek }, { 10, op_end_of_data }, { 30, op_rewind }, { 60, locate }, { 30, op_search },
	{ 30, new_volume }, { 15, mask }, { 8, locks }, { 6, erase }, { 1, convert },
	{ 12, op_reopen }, { 12, reset }, { 6, reload },
	{ 40, check_tell }, { 25, check_status }, { 25, check_links }, { 4, check_locks },
	{ 4, check_mask },
};

static void step(void)
{
	unsigned int total = 0, pick, i;

	/* Do not stay long where everything is refused. */
	if ((lost() || all_zero(drive.mask, MT_ALP_MAP_BYTES)) && !below(4)) {
		mask();
		return;
	}
	for (i = 0; i < ARRAY_SIZE(choices); i++)
		total += choices[i].weight;
	pick = below(total);
	for (i = 0; pick >= choices[i].weight; i++)
		pick -= choices[i].weight;
	choices[i].run();
}

/* Read back every volume, so that no misplaced write goes unnoticed. */
static void read_everything(void)
{
	int alp;

	check_status();
	check_links();
	check_locks();
	for (alp = 0; alp < ALPS; alp++) {
		if (drive.tape->alps[alp].used && drive.tape->alps[alp].prev == NO_ALP) {
			op_locate(alp, NULL);
			while (op_read())
				;
		}
	}
}

int main(int argc, char **argv)
{
	bool is_short = false, eager = false;
	unsigned long seed, count, steps = 0;
	int option;

	while ((option = getopt(argc, argv, "es")) != -1 && option != '?') {
		eager |= option == 'e';
		is_short |= option == 's';
	}
	if (option == '?' || argc - optind != 5)
		errx(2, "usage: alp-model [-es] DRIVE CARTRIDGE CARTRIDGE SEED OPERATIONS");
	argv += optind;
	host.name = argv[0];
	cartridges[0].path = argv[1];
	cartridges[1].path = argv[2];
	seed = parse_number(argv[3]);
	count = parse_number(argv[4]);

	setlinebuf(stdout);
	report_start(seed);
	choose_start(seed);
	insert_blank_cartridges();
	while (operations_done() < count) {
		step();
		if (eager) {
			check_links();
			check_status();
		}
		if (++steps % 200 == 0)
			read_everything();
	}
	read_everything();
	return !report_counts(!is_short);
}
