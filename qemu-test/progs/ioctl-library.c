// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: ioctl-library read|write DEVICE STEP...
 *
 * Give up root, open the drive through libmtalp, and run the steps on that one
 * handle. A failure prints "REASON/DETAIL: message" and ends with status 1.
 *
 *	layout			print "COUNT of MAX:" and the sizes
 *	make SIZE,...		make partitions; a size is bytes or "share"
 *	cartridge		print its facts
 *	changes			print its volume change reference
 *	space P			print the capacity, used and left of partition P
 *	settings		print those that the drive has
 *	set NAME=VALUE		change one
 *	block-size N		choose a block mode
 *	locate P, overwrite P	go to the start of P; the second allows a write there
 *	write TEXT, fill BYTES	write one block; write blocks of 64 KiB
 *	queue, filemark		write a filemark without and with a flush
 *	read			print the next block, "filemark" or "eod"
 *	find TEXT		print "P:BLOCK" for each match on the whole tape
 *	rewind
 */
#include <inttypes.h>

#include "checks.h"
#include "mtalp.h"

#define FILL_BLOCK	65536

static struct mtalp *tape;

static void print_layout(const struct mt_alp_layout *layout)
{
	printf("%u of %u:", layout->count, layout->max_count);
	for (unsigned int i = 0; i < layout->count; i++)
		printf(" %" PRIu64, (uint64_t)layout->size[i]);
	putchar('\n');
}

static int step_layout(char *unused)
{
	struct mt_alp_layout layout;

	if (mtalp_get_layout(tape, &layout))
		return -1;
	print_layout(&layout);
	return 0;
}

static int step_make(char *list)
{
	uint64_t sizes[MT_ALP_MAX_PARTITIONS];
	struct mt_alp_layout layout;
	unsigned int count = 0;

	while (list && count < ARRAY_SIZE(sizes)) {
		const char *size = strsep(&list, ",");

		sizes[count++] = !strcmp(size, "share") ? MTALP_SIZE_SHARE : parse_number(size);
	}
	if (mtalp_set_layout(tape, count, sizes, MT_ALP_LAYOUT_ERASE, &layout))
		return -1;
	print_layout(&layout);
	return 0;
}

static int step_cartridge(char *unused)
{
	struct mt_alp_cartridge facts;

	if (mtalp_get_cartridge(tape, &facts))
		return -1;
	printf("density=%02x max-block=%u serial=%s%s%s\n", facts.density, facts.max_block,
	       facts.info & MT_ALP_CARTRIDGE_SERIAL ? facts.serial : "none",
	       facts.info & MT_ALP_CARTRIDGE_PROTECTED ? " protected" : "",
	       facts.info & MT_ALP_CARTRIDGE_WORM ? " worm" : "");
	return 0;
}

static int step_changes(char *unused)
{
	struct mt_alp_cartridge facts;

	if (mtalp_get_cartridge(tape, &facts))
		return -1;
	if (!(facts.info & MT_ALP_CARTRIDGE_CHANGES))
		errx(1, "there is no volume change reference");
	printf("%" PRIu64 "\n", (uint64_t)facts.changes);
	return 0;
}

static int step_space(char *partition)
{
	const unsigned int all = MT_ALP_SPACE_CAPACITY | MT_ALP_SPACE_USED | MT_ALP_SPACE_LEFT;
	struct mt_alp_space space;

	if (mtalp_get_space(tape, parse_number(partition), &space))
		return -1;
	if (space.info != all)
		errx(1, "only the figures %#x are known", space.info);
	printf("%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", (uint64_t)space.capacity,
	       (uint64_t)space.used, (uint64_t)space.left);
	return 0;
}

static int step_settings(char *unused)
{
	struct mt_alp_settings settings;
	const char *separator = "";

	if (mtalp_get_settings(tape, &settings))
		return -1;
	for (unsigned int i = 0; i < MT_ALP_MAX_SETTINGS; i++) {
		if (!(settings.known & MT_ALP_SETTING_BIT(i)))
			continue;
		printf(i == MT_ALP_SETTING_DIV ? "%s%s=%#x" : "%s%s=%u", separator,
		       mtalp_setting_name(i), settings.value[i]);
		separator = " ";
	}
	putchar('\n');
	return 0;
}

static int step_set(char *value)
{
	struct mt_alp_settings settings = { 0 };
	const char *name = strsep(&value, "=");

	for (unsigned int i = 0; value && i < MT_ALP_MAX_SETTINGS; i++) {
		if (strcmp(name, mtalp_setting_name(i)) != 0)
			continue;
		settings.value[i] = parse_number(value);
		return mtalp_set_settings(tape, &settings, MT_ALP_SETTING_BIT(i));
	}
	errx(2, "'%s' is no setting with a value", name);
}

static int step_block_size(char *size)
{
	return mtalp_set_block_size(tape, parse_number(size));
}

static int step_locate(char *partition)
{
	return mtalp_locate_partition(tape, parse_number(partition), 0, 0, NULL);
}

static int step_overwrite(char *partition)
{
	return mtalp_locate_partition(tape, parse_number(partition), 0, MT_ALP_LOCATE_OVERWRITE,
				      NULL);
}

static int step_write(char *text)
{
	return mtalp_write(tape, text, strlen(text));
}

/* Random bytes, which no compression shortens */
static int step_fill(char *bytes)
{
	static uint32_t block[FILL_BLOCK / sizeof(uint32_t)];
	uint64_t rng = 1;

	for (size_t i = 0; i < ARRAY_SIZE(block); i++)
		block[i] = next_random(&rng);
	for (unsigned long done = 0; done < parse_number(bytes); done += sizeof(block))
		if (mtalp_write(tape, block, sizeof(block)))
			return -1;
	return 0;
}

static int step_queue(char *unused)
{
	return mtalp_queue_filemarks(tape, 1);
}

static int step_filemark(char *unused)
{
	return mtalp_write_filemarks(tape, 1);
}

static int step_read(char *unused)
{
	char block[256];
	size_t length;
	int object = mtalp_read(tape, block, sizeof(block), &length);

	if (object < 0)
		return -1;
	if (object == MTALP_BLOCK)
		printf("%.*s\n", (int)length, block);
	else
		puts(object == MTALP_FILEMARK ? "filemark" : "eod");
	return 0;
}

static bool print_match(const struct mtalp_match *match, void *context)
{
	if (match->position.flags & MT_ALP_POS_PARTITION)
		printf("%u:", match->position.alp);
	printf("%" PRIu64 "\n", (uint64_t)match->position.block);
	return true;
}

static int step_find(char *text)
{
	const struct mtalp_query query = {
		.pattern = text, .length = strlen(text), .flags = MTALP_SEARCH_ALL_VOLUMES,
		.found = print_match,
	};
	struct mtalp_match match;

	return mtalp_search(tape, &query, &match) < 0 ? -1 : 0;
}

static int step_rewind(char *unused)
{
	return mtalp_rewind(tape);
}

static const struct step {
	const char *name;
	int (*run)(char *argument);
	bool has_argument;
} steps[] = {
	{ "block-size", step_block_size, true },
	{ "cartridge", step_cartridge, false },
	{ "changes", step_changes, false },
	{ "filemark", step_filemark, false },
	{ "fill", step_fill, true },
	{ "find", step_find, true },
	{ "layout", step_layout, false },
	{ "locate", step_locate, true },
	{ "make", step_make, true },
	{ "overwrite", step_overwrite, true },
	{ "queue", step_queue, false },
	{ "read", step_read, false },
	{ "rewind", step_rewind, false },
	{ "set", step_set, true },
	{ "settings", step_settings, false },
	{ "space", step_space, true },
	{ "write", step_write, true },
};

static const struct step *find_step(char **words)
{
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++)
		if (!strcmp(words[0], steps[i].name) && (!steps[i].has_argument || words[1]))
			return &steps[i];
	errx(2, "'%s' is no step, or lacks its argument", words[0]);
}

static void fail(void)
{
	const struct mtalp_failure *failure = mtalp_failure();

	errx(1, "%s/%s: %s", mtalp_reason_name(failure->reason), mtalp_detail_name(failure->detail),
	     mtalp_strerror());
}

int main(int argc, char **argv)
{
	if (argc < 4)
		errx(2, "usage: ioctl-library read|write DEVICE STEP...");
	become_nobody();
	tape = mtalp_open(argv[2], MTALP_EMPTY_OK | (!strcmp(argv[1], "write") ? MTALP_WRITE : 0));
	if (!tape)
		fail();
	for (char **word = &argv[3]; *word; word++) {
		const struct step *step = find_step(word);

		if (step->run(step->has_argument ? word[1] : NULL))
			fail();
		word += step->has_argument;
	}
	if (mtalp_close(tape))
		fail();
	return 0;
}
