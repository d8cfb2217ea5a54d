// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: ioctl-abi owner|reader DEVICE ALP-SIZE SG-DEVICE
 *
 * Call every ioctl and compare every byte that comes back with what the header
 * promises, so that none can be kernel memory. Each argument ends at the end of
 * a mapping, and its output fields start as junk. This file is also built as
 * the 32-bit program ioctl-abi32.
 *
 * "owner" converts and writes the cartridge of a T10000C. "reader" then gives
 * up root, opens the device read-only, and tries to change it.
 */
#include <scsi/sg.h>

#include "checks.h"

#define ALPS		480
#define MIB		1048576ULL
#define MAKE_LAYOUT	(MT_ALP_LAYOUT_SET | MT_ALP_LAYOUT_ERASE)
#define JUNK		0x5a
#define SENSE_LEN	26
#define BLOCK_LEN	512
#define VOLUME		3	/* holds "alpha", "beta" and a filemark */
#define LOCKED		9

static int fd;
static uint8_t *arena_end;
static uint64_t alp_size;
static struct mt_alp_state state;
static struct mt_alp_result last;
static unsigned int calls;

static void compare(const char *what, const void *got, const void *want, size_t size)
{
	const uint8_t *g = got, *w = want;
	size_t i = 0;

	calls++;
	if (!memcmp(got, want, size))
		return;
	while (!memcmp(&g[i], &w[i], 1))
		i++;
	errx(1, "%s: byte %zu is %02x, which is not what was expected", what, i, g[i]);
}

static void expect_errno(const char *what, int got, int want)
{
	if (got != want)
		errx(1, "%s: %s, expected %s", what, errno_name(got), errno_name(want));
}

static void *call(const char *what, unsigned long cmd, const void *in, int want)
{
	void *arg = memcpy(arena_end - _IOC_SIZE(cmd), in, _IOC_SIZE(cmd));

	expect_errno(what, try_ioctl(fd, cmd, arg), want);
	return arg;
}

/*
 * Fill in @want for a call that ends with @reason and @sense (key, ASC, ASCQ).
 * The flags, information, field pointer and tape type are the drive's choice.
 */
static void set_result(struct mt_alp_result *want, const struct mt_alp_result *got,
		       uint32_t reason, uint32_t sense)
{
	*want = (struct mt_alp_result){ .reason = reason };
	if (!sense)
		return;
	want->sense_len = SENSE_LEN;
	want->sense[0] = 0x70 | (got->sense[0] & 0x80);
	want->sense[2] = sense >> 16 | (got->sense[2] & 0x40);
	if (got->sense[0] & 0x80)
		memcpy(&want->sense[5], &got->sense[5], 2);
	want->sense[7] = SENSE_LEN - 8;
	want->sense[12] = sense >> 8;
	want->sense[13] = sense;
	if (sense >> 16 == 5 && (got->sense[15] & 0xb0) == 0x80) {
		want->sense[15] = got->sense[15];
		want->sense[17] = got->sense[17];
	}
	want->sense[24] = 0x10;
}

static struct mt_alp_position at(uint32_t alp, uint64_t block)
{
	return (struct mt_alp_position){ block, alp, MT_ALP_POS_BLOCK | MT_ALP_POS_ALP };
}

/* Take the event counter from sysfs, a second way to the same number. */
static void set_state(const char *device, uint32_t mask_state, uint32_t mask_cause)
{
	char path[PATH_MAX], text[32] = "";
	int file;

	snprintf(path, sizeof(path), "/sys/class/scsi_tape_alp/%s/events", basename(device));
	file = must_open(path, O_RDONLY);
	if (read(file, text, sizeof(text) - 1) < 1)
		err(1, "%s", path);
	close(file);
	state = (struct mt_alp_state){ strtoull(text, NULL, 10), mask_state, mask_cause, 0, 0 };
}

static void status(struct mt_alp_position position, uint32_t last_reason, uint32_t last_sense)
{
	struct mt_alp_status arg = {}, *got;

	memset(&arg.info, JUNK, offsetof(struct mt_alp_status, padding) - sizeof(arg.flags));
	got = call("status", MTALPSTATUS, &arg, 0);
	set_result(&last, &got->last, last_reason, last_sense);
	arg = (struct mt_alp_status){
		.info = MT_ALP_INFO_ALP | MT_ALP_INFO_SSA | MT_ALP_INFO_READY |
			MT_ALP_INFO_CONTROL | MT_ALP_INFO_ALP_TAPE | MT_ALP_INFO_ALP0_WRITTEN |
			MT_ALP_INFO_MASK_SAVED,
		.alp_count = ALPS, .sections = 5, .alp_size = alp_size,
		.position = position, .state = state, .last = last,
	};
	compare("status", got, &arg, sizeof(arg));
}

static void mode(uint32_t format, uint32_t reason)
{
	struct mt_alp_mode arg = { .flags = MT_ALP_MODE_ERASE, .format = format }, *got;

	memset(&arg.result, JUNK, sizeof(arg.result));
	got = call("mode", MTALPMODE, &arg, errno_of_reason(reason));
	set_result(&arg.result, &got->result, reason, 0);
	compare("mode", got, &arg, sizeof(arg));
}

/* Whatever is asked, the answer is the one mask that is ever accepted: 0 and VOLUME. */
static void mask(uint32_t flags, unsigned int alp, uint32_t reason, uint32_t sense)
{
	struct mt_alp_mask arg = { .flags = flags, .saved = JUNK }, *got;

	map_add(arg.map, 0);
	map_add(arg.map, alp);
	memset(&arg.state, JUNK, sizeof(arg.state));
	memset(&arg.result, JUNK, sizeof(arg.result));
	got = call("mask", MTALPMASK, &arg, errno_of_reason(reason));
	arg = (struct mt_alp_mask){ .flags = flags, .saved = 1, .state = state };
	map_add(arg.map, 0);
	map_add(arg.map, VOLUME);
	set_result(&arg.result, &got->result, reason, sense);
	compare("mask", got, &arg, sizeof(arg));
}

static void locks(uint32_t flags, uint32_t reason)
{
	struct mt_alp_locks arg = { .flags = flags, .alp_count = JUNK }, *got;

	if (!flags)
		memset(arg.map, JUNK, sizeof(arg.map));
	else if (!reason)
		map_add(arg.map, LOCKED);
	memset(&arg.result, JUNK, sizeof(arg.result));
	got = call("locks", MTALPLOCKS, &arg, errno_of_reason(reason));
	arg = (struct mt_alp_locks){ .flags = flags, .alp_count = reason ? 0 : ALPS };
	if (!reason)
		map_add(arg.map, LOCKED);
	set_result(&arg.result, &got->result, reason, 0);
	compare("locks", got, &arg, sizeof(arg));
}

static void locate(uint64_t block, uint64_t ends_at, uint32_t reason, uint32_t sense)
{
	struct mt_alp_locate arg = { .flags = MT_ALP_LOCATE_BLOCK, .alp = VOLUME, .block = block };
	struct mt_alp_locate *got;

	memset(&arg.position, JUNK, sizeof(arg.position));
	memset(&arg.result, JUNK, sizeof(arg.result));
	got = call("locate", MTALPLOCATE, &arg, errno_of_reason(reason));
	arg.position = at(VOLUME, ends_at);
	set_result(&arg.result, &got->result, reason, sense);
	compare("locate", got, &arg, sizeof(arg));
}

static void newvol(uint32_t alp, uint32_t reason, uint32_t sense)
{
	struct mt_alp_newvol arg = { .alp = alp }, *got;

	memset(&arg.result, JUNK, sizeof(arg.result));
	got = call("newvol", MTALPNEWVOL, &arg, errno_of_reason(reason));
	set_result(&arg.result, &got->result, reason, sense);
	compare("newvol", got, &arg, sizeof(arg));
}

static void links(void)
{
	struct mt_alp_links arg = { .alp_count = JUNK }, *got;
	unsigned int alp;

	memset(arg.next, JUNK, sizeof(arg.next));
	memset(&arg.result, JUNK, sizeof(arg.result));
	got = call("links", MTALPLINKS, &arg, 0);
	arg = (struct mt_alp_links){ .alp_count = ALPS };
	for (alp = 0; alp < MT_ALP_MAX; alp++)
		arg.next[alp] = alp < ALPS ? MT_ALP_LINK_BLANK : MT_ALP_LINK_UNUSED;
	arg.next[0] = MT_ALP_LINK_UNLINKED;
	arg.next[VOLUME] = MT_ALP_LINK_UNLINKED;
	compare("links", got, &arg, sizeof(arg));
}

static void search(const char *text, uint32_t outcome, uint64_t block)
{
	struct mt_ssa_search arg = { .length = strlen(text), .outcome = JUNK }, *got;

	memset(arg.pattern, JUNK, sizeof(arg.pattern));
	memcpy(arg.pattern, text, arg.length);
	memset(&arg.position, JUNK, sizeof(arg.position));
	memset(&arg.result, JUNK, sizeof(arg.result));
	got = call("search", MTSSASEARCH, &arg, 0);
	arg.outcome = outcome;
	arg.position = at(VOLUME, block);
	set_result(&arg.result, &got->result, MT_ALP_OK, 0);
	compare("search", got, &arg, sizeof(arg));
}

/* An ALP cartridge counts as one partition. The tape's size is the drive's to round. */
static void layout(uint32_t flags, uint32_t reason)
{
	struct mt_alp_layout arg = { .flags = flags, .max_count = JUNK, .reserved = JUNK }, *got;

	if (flags) {
		arg.count = 1;
		arg.size[0] = MT_ALP_SIZE_REST;
	} else {
		memset(&arg.count, JUNK, offsetof(struct mt_alp_layout, result) - sizeof(arg.flags));
	}
	memset(&arg.result, JUNK, sizeof(arg.result));
	got = call("layout", MTALPLAYOUT, &arg, errno_of_reason(reason));
	if (!reason) {
		arg = (struct mt_alp_layout){ .count = 1, .max_count = 2, .unit = got->unit };
		if (got->unit && got->unit <= MIB)
			arg.size[0] = ALPS * alp_size / got->unit * got->unit;
	}
	arg.reserved = 0;
	set_result(&arg.result, &got->result, reason, 0);
	compare("layout", got, &arg, sizeof(arg));
}

/* The serial number and the change reference are the cartridge's own. */
static void cartridge(void)
{
	struct mt_alp_cartridge arg = {}, *got;

	memset(&arg.info, JUNK, offsetof(struct mt_alp_cartridge, padding) - sizeof(arg.flags));
	got = call("cartridge", MTALPCARTRIDGE, &arg, 0);
	arg = (struct mt_alp_cartridge){
		.info = MT_ALP_CARTRIDGE_CHANGES | (got->info & MT_ALP_CARTRIDGE_SERIAL),
		.density = 0x4c, .max_block = 2 * MIB, .changes = (uint32_t)got->changes,
	};
	if (got->info & MT_ALP_CARTRIDGE_SERIAL)
		memcpy(arg.serial, got->serial, strnlen(got->serial, 32));
	compare("cartridge", got, &arg, sizeof(arg));
}

/* The tape holds less than one of the units in which the drive counts. */
static void space(void)
{
	struct mt_alp_space arg = {}, *got;

	memset(&arg.info, JUNK,
	       offsetof(struct mt_alp_space, padding) - offsetof(struct mt_alp_space, info));
	got = call("space", MTALPSPACE, &arg, 0);
	arg = (struct mt_alp_space){
		.info = MT_ALP_SPACE_CAPACITY | MT_ALP_SPACE_USED | MT_ALP_SPACE_LEFT, .unit = MIB,
		.capacity = ALPS * alp_size, .used = got->used <= MIB ? got->used : 0,
		.left = ALPS * alp_size - MIB,
	};
	compare("space", got, &arg, sizeof(arg));
}

static void settings(uint32_t compression)
{
	struct mt_alp_settings arg = { .change = MT_ALP_SETTING_BIT(MT_ALP_SETTING_COMPRESSION) };
	struct mt_alp_settings *got;

	memset(&arg.known, JUNK,
	       offsetof(struct mt_alp_settings, padding) - offsetof(struct mt_alp_settings, known));
	arg.value[MT_ALP_SETTING_COMPRESSION] = compression;
	got = call("settings", MTALPSETTINGS, &arg, 0);
	arg = (struct mt_alp_settings){
		.change = arg.change,
		.known = MT_ALP_SETTING_BIT(MT_ALP_SETTING_DIV) |
			 MT_ALP_SETTING_BIT(MT_ALP_SETTING_BUFFERED) |
			 MT_ALP_SETTING_BIT(MT_ALP_SETTING_COMPRESSION) |
			 (got->known & MT_ALP_SETTING_BIT(MT_ALP_SETTING_ENCRYPTION)),
		.value[MT_ALP_SETTING_BUFFERED] = 1,
		.value[MT_ALP_SETTING_COMPRESSION] = compression,
	};
	compare("settings", got, &arg, sizeof(arg));
}

/* These two have other sizes, and so other numbers, in a 32-bit program. */
static void classic(long block, int file_number, int block_number, unsigned long gstat)
{
	struct mtget get;
	struct mtpos pos = { JUNK };
	void *got = call("MTIOCPOS", MTIOCPOS, &pos, block < 0 ? ESPIPE : 0);

	if (block >= 0)
		pos.mt_blkno = block;
	compare("MTIOCPOS", got, &pos, sizeof(pos));

	memset(&get, JUNK, sizeof(get));
	got = call("MTIOCGET", MTIOCGET, &get, 0);
	get = (struct mtget){
		.mt_type = MT_ISSCSI2, .mt_dsreg = 0x4c << MT_ST_DENSITY_SHIFT,
		.mt_gstat = gstat, .mt_fileno = file_number, .mt_blkno = block_number,
	};
	compare("MTIOCGET", got, &get, sizeof(get));
}

static int raw_rewind(int node)
{
	uint8_t cdb[6] = { 0x01 };
	struct sg_io_hdr io = {
		.interface_id = 'S', .dxfer_direction = SG_DXFER_NONE,
		.cmd_len = sizeof(cdb), .cmdp = cdb, .timeout = 60000,
	};

	if (ioctl(node, SG_IO, &io) < 0)
		return errno;
	return io.status ? EIO : 0;
}

static int put(const char *text)
{
	char block[BLOCK_LEN] = "";

	snprintf(block, sizeof(block), "%s", text);
	return write(fd, block, sizeof(block)) == sizeof(block) ? 0 : errno;
}

/* The rest of the buffer must stay as it was, or be zeroed. */
static void get(const char *text)
{
	uint8_t got[2 * BLOCK_LEN], want[2 * BLOCK_LEN] = "";

	memset(got, JUNK, sizeof(got));
	if (read(fd, got, sizeof(got)) != BLOCK_LEN)
		err(1, "read of '%s'", text);
	snprintf((char *)want, BLOCK_LEN, "%s", text);
	memset(&want[BLOCK_LEN], got[BLOCK_LEN] ? JUNK : 0, BLOCK_LEN);
	compare("read", got, want, sizeof(got));
}

static void look_around(void)
{
	const unsigned long ready = GMT_ONLINE(~0U) | GMT_IM_REP_EN(~0U);

	must(try_op(fd, MTREW, 1), "rewind");
	classic(0, 0, 0, ready | GMT_BOT(~0U));
	mask(0, 1, MT_ALP_OK, 0);
	locks(0, MT_ALP_OK);
	links();
	layout(0, MT_ALP_OK);
	cartridge();
	space();
	settings(1);
	settings(0);
	locate(7, 3, MT_ALP_PAST_END, 0x080005);
	locate(1ULL << 32, 3, MT_ALP_PAST_END, 0x080005);
	locate(0, 0, MT_ALP_OK, 0);
	search("beta", MT_SSA_MATCH, 1);
	classic(1, -1, -1, ready);
	get("beta");
	search("alpha", MT_SSA_EOD, 3);
}

static void owner(const char *device, const char *generic)
{
	fd = must_open(device, O_RDWR);
	must(try_op(fd, MTREW, 1), "rewind");
	mode(MT_ALP_FORMAT_ALP, MT_ALP_OK);
	set_state(device, MT_ALP_MASK_STATE_VALID, MT_ALP_CAUSE_NONE);
	mask(MT_ALP_MAP_SET, VOLUME, MT_ALP_OK, 0);
	newvol(VOLUME, MT_ALP_ALP0_BLANK, 0x053c00);
	newvol(0, MT_ALP_OK, 0);
	must(put("label"), "write");
	newvol(VOLUME, MT_ALP_OK, 0);
	must(put("alpha"), "write");
	must(put("beta"), "write");
	locks(MT_ALP_MAP_SET, MT_ALP_OK);
	mask(MT_ALP_MAP_SET, 1, MT_ALP_NOT_AT_BOT, 0x053c00);
	status(at(VOLUME, 2), MT_ALP_OK, 0);

	newvol(1, MT_ALP_NOT_WRITABLE, 0x053005);
	expect_errno("write outside the mask", put("stray"), EROFS);
	status(at(1, 0), MT_ALP_NOT_WRITABLE, 0x053005);

	/* A move through another node loses the position. */
	must(raw_rewind(must_open(generic, O_RDWR)), "SG_IO");
	classic(-1, -1, -1, GMT_ONLINE(~0U));
	set_state(device, MT_ALP_MASK_STATE_VALID, MT_ALP_CAUSE_NONE);
	must(try_op(fd, MTREW, 1), "rewind");
	layout(MAKE_LAYOUT, MT_ALP_IS_ALP_TAPE);
	mask(MT_ALP_MAP_SET, LOCKED, MT_ALP_LOCKED, 0x072700);
	mask(MT_ALP_MAP_RESTORE, 1, MT_ALP_OK, 0);
	look_around();
}

static void reader(const char *device)
{
	static const short writes[] = { MTWEOF, MTWSM, MTERASE, MTMKPART, 35 /* MTWEOFI */ };
	size_t i;

	become_nobody();
	expect_errno("open for writing", open(device, O_RDWR) < 0 ? errno : 0, EACCES);
	fd = must_open(device, O_RDONLY);
	set_state(device, MT_ALP_MASK_STATE_VALID, MT_ALP_CAUSE_NONE);

	/* At BOT and inside the mask, the drive itself would allow all of this. */
	must(try_op(fd, MTREW, 1), "rewind");
	status(at(0, 0), MT_ALP_OK, 0);
	mode(MT_ALP_FORMAT_ALP, MT_ALP_READ_ONLY);
	mode(MT_ALP_FORMAT_STANDARD, MT_ALP_READ_ONLY);
	mask(MT_ALP_MAP_SET, 1, MT_ALP_READ_ONLY, 0);
	mask(MT_ALP_MAP_RESTORE, 1, MT_ALP_READ_ONLY, 0);
	locks(MT_ALP_MAP_SET, MT_ALP_READ_ONLY);
	newvol(VOLUME, MT_ALP_READ_ONLY, 0);
	layout(MAKE_LAYOUT, MT_ALP_READ_ONLY);
	expect_errno("write", put("stray"), EBADF);
	for (i = 0; i < ARRAY_SIZE(writes); i++)
		expect_errno("an operation that writes", try_op(fd, writes[i], 1), EACCES);
	expect_errno("MTSETDRVBUFFER", try_op(fd, MTSETDRVBUFFER, 0), EPERM);
	expect_errno("SG_IO", raw_rewind(fd), EPERM);
	get("label");
	look_around();
}

int main(int argc, char **argv)
{
	if (argc != 5 || (strcmp(argv[1], "owner") && strcmp(argv[1], "reader")))
		errx(2, "usage: ioctl-abi owner|reader DEVICE ALP-SIZE SG-DEVICE");
	arena_end = guarded_end(1);
	alp_size = parse_number(argv[3]);
	if (!strcmp(argv[1], "owner"))
		owner(argv[2], argv[4]);
	else
		reader(argv[2]);
	if (close(fd))
		err(1, "close");
	printf("%zu-bit %s: %u replies as expected\n", 8 * sizeof(long), argv[1], calls);
	return 0;
}
