// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: tapesim-fuzz CARTRIDGE SEED ROUNDS [CONFIGFS-DIRECTORY SG-DEVICE]
 *
 * Fuzzes the cartridge parser with changed copies of a good file.
 *
 * Damage that leaves the checksums wrong must be refused with a cause, mark
 * its segment, or make no difference. A forgery, whose checksums are made right again, may be
 * accepted, but then everything that the module relies on must hold. Given a
 * drive, accepted forgeries are also loaded there, read and written.
 * Otherwise some rounds also go through salvage, whose copy must be whole.
 */
#include <err.h>
#include <fcntl.h>
#include <limits.h>
#include <scsi/sg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../salvage/salvage.h"

#define MAX_CHANGES	64
#define DRIVE_ROUNDS	100
#define SALVAGE_EVERY	15
#define REQUIRE(x)	((x) ? (void)0 : errx(1, "round %lu: not true: %s", round_nr, #x))

static struct ts_image good, img;
static u8 *file, *original;
static size_t good_size, size;
static unsigned long round_nr;

/* The places to put back after a round */
static size_t changes[MAX_CHANGES];
static int nr_changes;

static int read_memory(struct ts_image *unused, void *buf, size_t len, u64 offset)
{
	if (offset > size || len > size - offset)
		return -EIO;
	memcpy(buf, file + offset, len);
	return 0;
}

static u64 below(u64 limit)
{
	return ((u64)random() << 31 | random()) % limit;
}

static u64 peek(size_t at)
{
	u64 value;

	memcpy(&value, file + at, sizeof(value));
	return le64_to_cpu(value);
}

static void poke(size_t at, u64 value, size_t width)
{
	REQUIRE(nr_changes < MAX_CHANGES);
	changes[nr_changes++] = at;
	value = cpu_to_le64(value);
	memcpy(file + at, &value, width);
}

static void restore(void)
{
	while (nr_changes--)
		memcpy(file + changes[nr_changes], original + changes[nr_changes], sizeof(u64));
	nr_changes = 0;
	size = good_size;
}

static size_t segment_at(int copy, u32 nr)
{
	return ts_copy_offset(&good, copy) + TS_PAGE + nr * sizeof(struct ts_disk_segment);
}

/* Changes a field of the first @len bytes at @base to a value near a limit. */
static void change(size_t base, size_t len)
{
	static const u64 edges[] = { 0, 1, 2, 9, 191, 192, 1023, 1024, 0xffff, 0xfffe,
				     INT_MAX, UINT_MAX, 1ULL << 48, ULLONG_MAX };
	size_t width = 1 << below(4), at = base + below(len) / width * width;

	switch (below(3)) {
	case 0:
		poke(at, edges[below(sizeof(edges) / sizeof(edges[0]))], width);
		break;
	case 1:
		poke(at, peek(at) + below(5) - 2, width);
		break;
	default:
		poke(at, peek(at) ^ 1ULL << below(8 * width), width);
	}
}

/* The sample's written ALPs are among its first eight. */
static void change_something(int copy)
{
	u32 nr = below(8);
	const struct ts_segment *seg = &good.seg[nr];
	u64 kind = below(10);

	if (kind == 0)
		change(0, offsetof(struct ts_disk_label, reserved));
	else if (kind == 1 && below(3) == 0)
		change(ts_copy_offset(&good, copy) + offsetof(struct ts_disk_state, capacity), 8);
	else if (kind < 3)
		change(ts_copy_offset(&good, copy), kind == 1 ? 64 : 240);
	else if (kind < 6 || !seg->count)
		change(segment_at(copy, nr), 72);
	else if (kind < 7)
		change(segment_at(copy, nr), sizeof(struct ts_disk_segment));
	else
		change((size_t)seg->index[0] * TS_UNIT, seg->count * sizeof(struct ts_disk_entry));
}

static void reseal_index(u32 nr)
{
	const u8 *index = file + (size_t)good.seg[nr].index[0] * TS_UNIT;
	size_t at = segment_at(0, nr);
	u32 count = (u32)peek(at);
	u64 sum = 0;

	for (u32 i = 0; i < count && i < TS_PAGE_ENTRIES; i++)
		sum += XXH64(index + 16 * (size_t)i, 16, i);
	poke(at + offsetof(struct ts_disk_segment, index_sum), sum, 8);
}

/* Makes the label and copy 0 pass their checksums, and spoils copy 1. */
static void reseal(void)
{
	size_t state = ts_copy_offset(&good, 0);
	u64 sum = 0;

	for (u32 nr = 0; nr < good.nr_segments; nr++) {
		if (good.seg[nr].count)
			reseal_index(nr);
		sum += XXH64(file + segment_at(0, nr), sizeof(struct ts_disk_segment), nr);
	}
	poke(state + offsetof(struct ts_disk_state, table_sum), sum, 8);
	poke(state + TS_PAGE - 8, XXH64(file + state, TS_PAGE - 8, 0), 8);
	poke(TS_PAGE - 8, XXH64(file, TS_PAGE - 8, 0), 8);
	poke(ts_copy_offset(&good, 1) + TS_PAGE - 8, 0, 8);
}

static void check_records(u32 nr)
{
	const struct ts_segment *seg = &img.seg[nr];
	struct ts_disk_entry page[TS_PAGE_ENTRIES];
	struct ts_entry prev = { 0 }, e;
	u64 at, room;

	for (u32 i = 0; i < seg->count; i++, prev = e) {
		REQUIRE(!ts_image_read_index(&img, nr, i / TS_PAGE_ENTRIES, page));
		ts_entry_decode(&e, &page[i % TS_PAGE_ENTRIES]);
		REQUIRE(e.data >= prev.data && e.data - prev.data <= 2097152 + 4 + 96 + 8);
		REQUIRE(e.marks - prev.marks == (e.data == prev.data));
		REQUIRE(e.used >= prev.used && e.used <= seg->end.used);
		if (e.data == prev.data)
			continue;
		at = ts_stream_map(seg->data, TS_DATA_EXTENTS, e.data - 1, &room);
		REQUIRE(at >= ts_copy_offset(&img, 2) && at < size);
	}
	REQUIRE(prev.data == seg->end.data && prev.marks == seg->end.marks);
}

static void check_accepted(void)
{
	REQUIRE(img.nr_segments == good.nr_segments);
	REQUIRE(le32_to_cpu(img.state.mam_length) <= sizeof(img.state.mam));
	REQUIRE(img.seg[0].size);
	for (u32 nr = 0; nr < img.nr_segments; nr++) {
		const struct ts_segment *seg = &img.seg[nr];

		REQUIRE(seg->end.marks <= seg->count && (seg->count || !seg->damaged));
		if (!seg->damaged)
			check_records(nr);
		if (seg->next == TS_NO_SEGMENT)
			continue;
		REQUIRE(seg->next > nr && seg->next < img.nr_segments);
		REQUIRE(img.seg[seg->next].prev == nr);
		REQUIRE(img.seg[seg->next].first_block == seg->first_block + seg->count);
		REQUIRE(img.seg[seg->next].first_mark == seg->first_mark + seg->end.marks);
	}
}

static bool parse(struct ts_image *image)
{
	memset(image, 0, sizeof(*image));
	image->read = read_memory;
	if (!ts_image_parse(image, size))
		return true;
	REQUIRE(image->why[0]);
	return false;
}

static bool damage_round(void)
{
	if (!below(8)) {
		size = below(2) ? below(size) : size - 1 - below(64);
		REQUIRE(!parse(&img) && strstr(img.why, "cut short"));
		return false;
	}
	for (u64 n = 1 + below(3); n; n--)
		change_something((int)below(2));
	if (!parse(&img))
		return false;
	REQUIRE(!memcmp(&img.label, &good.label, sizeof(img.label)));
	REQUIRE(!memcmp(&img.state, &good.state, sizeof(img.state)));
	for (u32 nr = 0; nr < img.nr_segments; nr++) {
		size_t index = (size_t)good.seg[nr].index[0] * TS_UNIT;

		REQUIRE(img.seg[nr].checksum == good.seg[nr].checksum);
		REQUIRE(img.seg[nr].damaged ==
			!!memcmp(file + index, original + index,
				 good.seg[nr].count * sizeof(struct ts_disk_entry)));
	}
	return true;
}

static bool forgery_round(void)
{
	for (u64 n = 1 + below(2); n; n--)
		change_something(0);
	reseal();
	if (!parse(&img))
		return false;
	check_accepted();
	return true;
}

static void parse_copy(struct cartridge *copy, struct ts_image *made)
{
	size_t len = ts_copy_offset(made, 2);
	u8 *directory = xcalloc(1, len);

	ts_image_encode(made, directory);
	REQUIRE(!cartridge_write(copy->fd, directory, len, 0));
	free(directory);
	if (ts_image_parse(&copy->img, lseek(copy->fd, 0, SEEK_END)))
		errx(1, "round %lu: the copy is refused: %s", round_nr, copy->img.why);
}

/* Unless the file is forged, what salvage does not report is as it was written. */
static void check_salvage(bool forged)
{
	static struct cartridge from, copy;
	struct salvage_report report = { 0 };
	static struct ts_image made;

	from = (struct cartridge){ .img.read = cartridge_read, .size = size };
	copy = from;
	from.fd = memfd_create("from", 0);
	copy.fd = memfd_create("copy", 0);
	REQUIRE(!cartridge_write(from.fd, file, size, 0));
	if (!recover_directory(&from, &report)) {
		REQUIRE(!copy_segments(&from, &made, copy.fd, &report));
		parse_copy(&copy, &made);
		for (size_t i = 0; i < report.nr_losses; i++)
			made.seg[report.losses[i].seg].damaged = true;
		for (u32 nr = 0; nr < made.nr_segments; nr++) {
			REQUIRE(!copy.img.seg[nr].damaged);
			REQUIRE(forged || report.directory_in_doubt || made.seg[nr].damaged ||
				copy.img.seg[nr].index_sum == good.seg[nr].index_sum);
		}
	}
	free(report.losses);
	close(from.fd);
	close(copy.fd);
}

static void write_file(const char *dir, const char *name, const void *data, size_t len)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	fd = open(path, O_WRONLY | O_CREAT, 0644);
	if (fd < 0 || write(fd, data, len) != (ssize_t)len)
		err(1, "round %lu: %s", round_nr, path);
	close(fd);
}

/* Any sense will do, as long as the command ends. */
static void command(int sg, const char *cdb, int direction, void *data, unsigned int len)
{
	struct sg_io_hdr io = {
		.interface_id = 'S', .dxfer_direction = direction, .timeout = 60000,
		.cmd_len = cdb[0] & 0x80 ? 16 : 12, .cmdp = (u8 *)cdb,
		.dxferp = data, .dxfer_len = len,
	};

	REQUIRE(!ioctl(sg, SG_IO, &io) && !io.host_status);
}

static void use_in_drive(const char *config, int sg)
{
	static const char in[][16] = {
		"", "", "\x5a\0\x3f\xff\0\0\0\x10", "\x8c\0\0\0\0\0\0\0\0\0\0\0\x10",
		"\x4d\0\x71\0\0\0\0\x10", "\x11\x01\0\0\x01", "\x11\x03", "\x11\0\xff\xff\xfe",
		"\x08\0\0\x10", "\x34\x06", "\x11\x01\xff\xff\xff", "\x01",
	};
	static const char select_mask[16] = { 0x55, 0x10, [8] = (char)152 };
	static const char write_record[16] = { 0x0a, [3] = 0x06 };
	u8 mask[152] = { [8] = 0x51, 0xe0, 0, 0x8c, 'A', 'L', 'P', 'p', 3, [24] = 0x7f };
	char locate[16] = { 0x2b, 0x02, [8] = (char)below(8), 0x40 }, path[PATH_MAX];
	static u8 buf[4096];

	write_file(".", "forged", file, size);
	REQUIRE(realpath("forged", path) && !truncate(path, (off_t)size));
	write_file(config, "load", path, strlen(path));
	for (size_t i = 0; i < sizeof(in) / sizeof(in[0]); i++) {
		command(sg, in[i], SG_DXFER_FROM_DEV, buf, sizeof(buf));
		if (i == 2)
			command(sg, locate, SG_DXFER_NONE, NULL, 0);
	}
	command(sg, select_mask, SG_DXFER_TO_DEV, mask, 152);
	command(sg, locate, SG_DXFER_NONE, NULL, 0);
	for (int i = 0; i < 2; i++)
		command(sg, write_record, SG_DXFER_TO_DEV, buf, 0x600);
	write_file(config, "unload", "1", 1);
}

static void read_good(const char *path)
{
	int fd = open(path, O_RDONLY);
	struct stat st;

	if (fd < 0 || fstat(fd, &st))
		err(2, "%s", path);
	good_size = st.st_size;
	size = good_size;
	file = calloc(1, size + TS_UNIT);
	original = calloc(1, size + TS_UNIT);
	REQUIRE(file && original && read(fd, file, size) == st.st_size && parse(&good));
	memcpy(original, file, size);
	close(fd);
}

int main(int argc, char **argv)
{
	unsigned long rounds, accepted[2] = { 0 };
	int sg = argc == 6 ? open(argv[5], O_RDWR) : -1;

	if (argc != 4 && sg < 0)
		errx(2, "usage: tapesim-fuzz CARTRIDGE SEED ROUNDS [CONFIGFS-DIRECTORY SG-DEVICE]");
	read_good(argv[1]);
	srandom(strtoul(argv[2], NULL, 10));
	rounds = strtoul(argv[3], NULL, 10);
	for (; round_nr < rounds; round_nr++) {
		bool forged = round_nr % 2;
		bool passed = forged ? forgery_round() : damage_round();

		accepted[forged] += passed;
		if (passed && forged && sg >= 0 && accepted[1] <= DRIVE_ROUNDS)
			use_in_drive(argv[4], sg);
		if (sg < 0 && !(round_nr % SALVAGE_EVERY))
			check_salvage(forged);
		restore();
	}
	printf("%lu rounds: %lu harmless changes, %lu forgeries accepted\n", rounds, accepted[0],
	       accepted[1]);
	/* A fuzzer that never gets in, or always does, is testing nothing. */
	REQUIRE(accepted[1] > rounds / 50 && accepted[1] < rounds * 9 / 20);
	return 0;
}
