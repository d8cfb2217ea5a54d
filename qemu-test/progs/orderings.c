// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: orderings DEVICE variable|variable-odd|fixed|fixed-buffered DEPTH
 *
 * Run every sequence of DEPTH steps out of read, write, filemark and the ALP
 * calls on one descriptor, close it, and compare each answer and then the tape
 * with a model. The cartridge must be an ALP one with ALPs 0 to 2 in the mask.
 *
 * The model is two strings, one letter for each block and '|' for a filemark.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/mtio_alp.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mtio.h>
#include <unistd.h>

#define BLOCK	512
#define FIRST	1	/* the ALP of the first volume */
#define STEPS	"rwflLnst"

static struct {
	char volumes[2][32];
	int volume;
	size_t block;
	bool writing;
	bool fresh;	/* a new volume that has not been written yet */
} model;

static char aligned[2 * 4096] __attribute__((aligned(4096)));
static char *data = aligned;
static const char *device;
static char sequence[16];
static bool buffered;
static int fd;

static void check(bool ok, const char *what)
{
	if (!ok)
		err(1, "sequence '%s': %s (model '%s' '%s', volume %d, block %zu)", sequence, what,
		    model.volumes[0], model.volumes[1], model.volume, model.block);
}

static void mt(short op, int count)
{
	const struct mtop mtop = { .mt_op = op, .mt_count = count };

	check(!ioctl(fd, MTIOCTOP, &mtop), "MTIOCTOP");
}

static void model_put(char letter)
{
	char *volume = model.volumes[model.volume];

	volume[model.block++] = letter;
	volume[model.block] = '\0';
	model.writing = letter != '|';
	model.fresh = false;
}

static void model_end_file(void)
{
	if (model.writing)
		model_put('|');
}

static void model_go(int volume, size_t block)
{
	model_end_file();
	model.volume = volume;
	model.block = block;
	model.fresh = false;
}

static void put(char letter)
{
	if (letter == '|') {
		mt(MTWEOF, 1);
	} else {
		memset(data, letter, BLOCK);
		check(write(fd, data, BLOCK) == BLOCK, "write");
	}
	model_put(letter);
}

static void get(void)
{
	const char want = model.volumes[model.volume][model.block];
	ssize_t done = read(fd, data, BLOCK);

	model.writing = false;
	if (!want) {
		/* st gives 0 for the end of data just after a filemark, else EIO. */
		check(done == 0 || (done < 0 && errno == EIO), "read at the end of data");
		return;
	}
	check(want == '|' ? done == 0 : done == BLOCK && data[0] == want && data[BLOCK - 1] == want,
	      "read");
	model.block++;
}

/* st must not go on counting files from the old position. */
static void check_st_forgot(void)
{
	struct mtget status;

	check(!ioctl(fd, MTIOCGET, &status), "MTIOCGET");
	check(!GMT_EOD(status.mt_gstat) && status.mt_fileno == (model.block ? -1 : 0),
	      "st's file number");
}

static void locate(int volume, size_t block)
{
	struct mt_alp_locate arg = {
		.alp = FIRST + volume, .block = block, .flags = block ? MT_ALP_LOCATE_BLOCK : 0,
	};

	check(!ioctl(fd, MTALPLOCATE, &arg), "MTALPLOCATE");
	model_go(volume, block);
	check_st_forgot();
}

static void new_volume(int volume)
{
	struct mt_alp_newvol arg = { .alp = FIRST + volume };

	check(!ioctl(fd, MTALPNEWVOL, &arg), "MTALPNEWVOL");
	model_go(volume, 0);
	model.fresh = true;
}

static void search(void)
{
	struct mt_ssa_search arg = { .length = 2, .pattern = "cc" };
	const char *volume = model.volumes[model.volume], *match;

	check(!ioctl(fd, MTSSASEARCH, &arg), "MTSSASEARCH");
	model_end_file();
	match = strchr(volume + model.block, 'c');
	model_go(model.volume, match ? (size_t)(match - volume) : strlen(volume));
	check(arg.outcome == (match ? MT_SSA_MATCH : MT_SSA_EOD) &&
	      arg.position.block == model.block, "the outcome");
	check_st_forgot();
}

static void tell(void)
{
	struct mt_alp_status arg = {};

	check(!ioctl(fd, MTALPSTATUS, &arg), "MTALPSTATUS");
	check(arg.position.alp == (__u32)(FIRST + model.volume) &&
	      arg.position.block == model.block, "the position");
}

/* Returns false for a step whose result the specification leaves open. */
static bool step(char kind, char letter)
{
	switch (kind) {
	case 'r':
		if (model.fresh)
			return false;
		get();
		break;
	case 'w':
		put(letter);
		break;
	case 'f':
		put('|');
		break;
	case 'l':
		locate(1, 0);
		break;
	case 'L':
		locate(0, 1);
		break;
	case 'n':
		new_volume(1);
		break;
	case 's':
		if (model.fresh)
			return false;
		search();
		break;
	default:
		tell();
	}
	return true;
}

static void open_device(void)
{
	fd = open(device, O_RDWR);
	check(fd >= 0, "open");
}

static void lay_out(int volume, const char *blocks)
{
	if (!strcmp(model.volumes[volume], blocks))
		return;
	new_volume(volume);
	while (*blocks)
		put(*blocks++);
}

static void verify(int volume)
{
	locate(volume, 0);
	while (model.volumes[volume][model.block])
		get();
	get();
}

static void run_sequence(void)
{
	size_t i;

	lay_out(0, "abc|de|");
	lay_out(1, "ghc|");
	if (buffered) {
		/* Half a block turns direct I/O off, and read-ahead and buffering on. */
		locate(0, 0);
		check(read(fd, data, BLOCK / 2) == BLOCK / 2, "reading half a block");
	}
	locate(0, 1);
	for (i = 0; sequence[i] && step(sequence[i], 'W' + i); i++)
		;
	check(!close(fd), "close");
	model_end_file();

	open_device();
	tell();
	verify(0);
	verify(1);
}

int main(int argc, char **argv)
{
	const size_t kinds = strlen(STEPS);
	size_t depth, total = 1, n, i, rest;

	depth = argc == 4 ? strtoul(argv[3], NULL, 10) : 0;
	if (!depth || depth > 4)
		errx(2, "usage: orderings DEVICE MODE 1..4");
	device = argv[1];
	buffered = strstr(argv[2], "buffered");
	if (strstr(argv[2], "odd"))
		data++;

	open_device();
	mt(MTSETBLK, strstr(argv[2], "fixed") ? BLOCK : 0);
	for (i = 0; i < depth; i++)
		total *= kinds;
	for (n = 0; n < total; n++) {
		for (i = 0, rest = n; i < depth; i++, rest /= kinds)
			sequence[i] = STEPS[rest % kinds];
		run_sequence();
	}
	printf("%s: %zu sequences\n", argv[2], total);
	return 0;
}
