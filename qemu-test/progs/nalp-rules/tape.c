// SPDX-License-Identifier: GPL-2.0
/*
 * The tapes that sequences start on. Each is written once, through sg, and then
 * copied for every sequence. A zone holds two files, "AB|C|", with any filler
 * before the last filemark.
 */
#include <scsi/sg.h>
#include <sys/sendfile.h>
#include <sys/stat.h>

#include "rig.h"

#define CAPACITY_KB	96
#define SMALL		"--capacity 96K --early-warning 4K"
#define SMALL_ALPS	"--capacity 4M --alp-size 8K --early-warning 2K"
#define RECORD_LEN	1024
#define FIRST_TAG	0x1000000

#define CDB(...)	((const uint8_t [16]) { __VA_ARGS__ })

const struct tape tapes[] = {
	{ .name = "plain", .model = "t10000c", .options = SMALL, .zones = 1 },
	{ .name = "blank", .model = "ultrium960", .options = SMALL },
	{ .name = "full", .model = "t10000b", .options = SMALL, .zones = 1, .filler = 84 },
	{ .name = "worm", .model = "ultrium960", .options = SMALL " --worm", .zones = 1 },
	{ .name = "protected", .model = "ultrium960", .options = SMALL, .zones = 1,
	  .protected = true },
	{ .name = "two", .model = "t10000c", .options = SMALL, .zones = 2 },
	{ .name = "four", .model = "lto8", .options = SMALL, .zones = 4 },
	{ .name = "six", .model = "t10000d", .options = SMALL, .zones = 6 },
	{ .name = "alp", .model = "t10000c", .options = SMALL_ALPS, .zones = 6, .alp = true },
	{ .name = "chains", .model = "t10000b", .options = SMALL_ALPS, .zones = 6, .filler = 8,
	  .alp = true },
	{ 0 }
};

const struct tape *tape_find(const char *name)
{
	const struct tape *tape;

	for (tape = tapes; tape->name; tape++)
		if (!strcmp(name, tape->name))
			return tape;
	errx(2, "there is no tape '%s'; see --help", name);
}

static void must_send(int fd, const uint8_t *cdb, int direction, void *data, size_t len)
{
	const struct result result = send_cdb(fd, cdb, direction, data, len);

	if (result.error || result.refused)
		errx(1, "cannot prepare a tape: command %02x gives %lx", cdb[0], result.value);
}

static void command(int fd, const uint8_t *cdb)
{
	must_send(fd, cdb, SG_DXFER_NONE, NULL, 0);
}

/* Sizes are in kB, and the last partition gets the rest. */
static void make_partitions(int fd, int count)
{
	uint8_t list[64] = { 0 }, *page = list + 4;
	int i, len;

	must_send(fd, CDB(0x1a, 0x08, 0x11, 0, sizeof(list)), SG_DXFER_FROM_DEV, list,
		  sizeof(list));
	len = 4 + 2 + page[1];
	list[0] = 0;
	page[3] = count - 1;
	page[4] = 0x3c;
	page[6] = 3;
	for (i = 0; i < count - 1; i++) {
		page[8 + 2 * i] = 0;
		page[9 + 2 * i] = CAPACITY_KB / count;
	}
	memset(page + 8 + 2 * i, 0xff, 2);
	must_send(fd, CDB(0x15, 0x10, 0, 0, len), SG_DXFER_TO_DEV, list, len);
	command(fd, CDB(0x04, 0, 2));
}

/* Through the ALP Control page */
static void alp_action(int fd, uint8_t action, uint8_t first_alps)
{
	uint8_t list[152] = { [3] = 0x10, [8] = 0x51, 0xe0, 0, 140, 'A', 'L', 'P', 'p', action };

	list[24] = first_alps;
	must_send(fd, CDB(0x55, 0x10, 0, 0, 0, 0, 0, 0, sizeof(list)), SG_DXFER_TO_DEV, list,
		  sizeof(list));
}

static void write_file_of(int fd, int records, uint32_t *tag)
{
	uint8_t record[RECORD_LEN];

	while (records--) {
		fill_with_tag(record, sizeof(record), (*tag)++);
		must_send(fd, CDB(0x0a, 0, 0, RECORD_LEN >> 8), SG_DXFER_TO_DEV, record,
			  sizeof(record));
	}
	command(fd, CDB(0x10, 0, 0, 0, 1));
}

static void write_zones(int fd, const struct tape *tape)
{
	/* Filler makes each volume run on into the next ALP. */
	const int stride = tape->alp && tape->filler ? 2 : 1;
	uint32_t tag = FIRST_TAG;
	int zone;

	if (tape->alp) {
		alp_action(fd, 1, 0);
		alp_action(fd, 3, 0xff);
	} else if (tape->zones > 1) {
		make_partitions(fd, tape->zones);
	}
	for (zone = 0; zone < tape->zones; zone += stride) {
		if (zone && tape->alp) {
			command(fd, CDB(0x2b, 0x02, 0, 0, 0, 0, 0, 0, zone, 0x40));
			command(fd, CDB(0x04, 0, 0x08, 0, 0, 0x40));
		} else if (zone) {
			command(fd, CDB(0x2b, 0x02, 0, 0, 0, 0, 0, 0, zone));
		}
		write_file_of(fd, 2, &tag);
		write_file_of(fd, 1 + tape->filler, &tag);
	}
}

/* Returns the file, open and without a name. */
static int make_original(const struct tape *tape)
{
	struct cartridge cartridge;
	struct drive drive;
	char line[256];
	int fd, tries = 0;

	snprintf(cartridge.path, sizeof(cartridge.path), "/dev/shm/rules-%d", getpid());
	snprintf(line, sizeof(line), "tapesim mkcart %s --model %s %s >/dev/null", cartridge.path,
		 tape->model, tape->options);
	if (system(line))	/* NOLINT(cert-env33-c): the line is made of constants */
		errx(1, "'%s' failed", line);

	drive_add(&drive, tape->model);
	drive_load(&drive, &cartridge, false);
	fd = must_open(drive.sg, O_RDWR);
	while (send_cdb(fd, CDB(0), SG_DXFER_NONE, NULL, 0).refused && tries < 8)
		tries++;
	write_zones(fd, tape);
	close(fd);
	drive_remove(&drive);

	fd = must_open(cartridge.path, O_RDONLY);
	unlink(cartridge.path);
	return fd;
}

static void copy_with_holes(int from, int to)
{
	off_t data, hole = 0;

	while ((data = lseek(from, hole, SEEK_DATA)) >= 0) {
		hole = lseek(from, data, SEEK_HOLE);
		lseek(to, data, SEEK_SET);
		while (data < hole)
			if (sendfile(to, from, &data, hole - data) <= 0)
				err(1, "cannot copy a cartridge");
	}
	if (ftruncate(to, lseek(from, 0, SEEK_END)))
		err(1, "cannot copy a cartridge");
}

void tape_make(const struct tape *tape, struct cartridge *cartridge)
{
	static int originals[ARRAY_SIZE(tapes)];
	int *original = &originals[tape - tapes];
	int fd;

	if (!*original)
		*original = make_original(tape);
	strcpy(cartridge->path, "/dev/shm/rules-XXXXXX");
	fd = mkstemp(cartridge->path);
	if (fd < 0)
		err(1, "%s", cartridge->path);
	copy_with_holes(*original, fd);
	close(fd);
	cartridge_map(cartridge);
}
