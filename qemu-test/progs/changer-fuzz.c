// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: changer-fuzz SG-DEVICE SEED COMMANDS
 *
 * Send damaged commands to a simulated library of a few elements. Each answer
 * must be GOOD or an illegal request, a move that is answered GOOD must be the
 * only change to the inventory, and nothing else may change it.
 */
#include <fcntl.h>
#include <scsi/sg.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>

#include "common/tests/check.h"
#include "common/tests/random.h"
#include "common/util.h"

#define MOVE_MEDIUM	0xa5
#define ILLEGAL_REQUEST	5
#define CDB_LEN		12
#define ADDRESSES	2048
#define TAG_LEN		8

struct inventory {
	char tag[ADDRESSES][TAG_LEN];
};

static const uint8_t read_all[CDB_LEN] = { 0xb8, 0x10, 0, 0, 0xff, 0xff, 0, 0, 0x10 };
static const uint8_t seeds[][CDB_LEN] = {
	{ 0x03, 0, 0, 0, 26 }, { 0x07 }, { 0x12, 1, 0x83, 0, 255 }, { 0x12, 0, 0, 0, 255 },
	{ 0x15, 0x10, 0, 0, 8 }, { 0x1a, 8, 0x3f, 0, 255 }, { 0x1d, 4 }, { 0x2b, 0, 0, 0, 7, 0xd0 },
	{ 0x37, 1, 7, 0xd0 }, { 0x4d, 0, 0x6e, 0, 0, 0, 0, 2 }, { 0x55, 0x10, 0, 0, 0, 0, 0, 0, 12 },
	{ 0x5a, 0, 0x1d, 0, 0, 0, 0, 1 }, { 0xa3, 0x0c, 0x80, 0, 0, 0, 0, 0, 4 },
	{ 0xb8, 0x10, 0, 0, 0, 9, 1, 0, 1 }, { 0xb8, 0x04, 3, 0xe8, 0, 2, 0, 0, 0, 70 },
};

static const uint16_t addresses[] = { 0, 10, 11, 1000, 1001, 1002, 2000, 2001, 2002, 2003, 2004 };

static uint8_t data[4096];
static uint64_t rng;
static int fd;

static uint32_t below(uint32_t limit)
{
	return next_random(&rng) % limit;
}

static unsigned int get16(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

/* Returns whether the command succeeded. */
static bool send_cdb(const uint8_t *cdb, int direction, unsigned int length)
{
	uint8_t sense[32] = { 0 };
	struct sg_io_hdr io = {
		.interface_id = 'S', .dxfer_direction = direction, .timeout = 60000,
		.cmdp = (uint8_t *)cdb, .cmd_len = CDB_LEN, .dxferp = data, .dxfer_len = length,
		.sbp = sense, .mx_sb_len = sizeof(sense),
	};

	CHECK(!ioctl(fd, SG_IO, &io));
	CHECK_EQ(io.host_status, 0);
	CHECK(io.resid >= 0 && io.resid <= (int)length);
	if (io.status)
		CHECK_EQ(sense[2] & 0x0f, ILLEGAL_REQUEST);
	return !io.status;
}

static void read_inventory(struct inventory *inventory)
{
	const uint8_t *page = data + 8, *end;

	memset(inventory, 0, sizeof(*inventory));
	CHECK(send_cdb(read_all, SG_DXFER_FROM_DEV, sizeof(data)));
	for (end = page + get16(data + 6); page < end; page += 8 + get16(page + 6))
		for (unsigned int at = 8; at < 8 + get16(page + 6); at += get16(page + 2))
			memcpy(inventory->tag[get16(page + at) % ADDRESSES], page + at + 12, TAG_LEN);
}

static void choose(uint8_t *cdb)
{
	static const uint8_t select_list[] = { 0, 0, 0, 0, 0x1e, 2, 0, 0, 0x1e, 2, 0, 0 };

	memcpy(cdb, seeds[below(ARRAY_SIZE(seeds))], CDB_LEN);
	if (below(2)) {
		memset(cdb, 0, CDB_LEN);
		cdb[0] = MOVE_MEDIUM;
		for (int at = 4; at <= 6; at += 2) {
			uint16_t address = addresses[below(ARRAY_SIZE(addresses))];

			cdb[at] = address >> 8;
			cdb[at + 1] = address;
		}
	}
	for (uint32_t damage = below(3); damage; damage--)
		cdb[1 + below(CDB_LEN - 1)] ^= 1 << below(8);
	memcpy(data, select_list, sizeof(select_list));
	data[below(2 * sizeof(select_list))] ^= below(256);
}

int main(int argc, char **argv)
{
	static struct inventory expected, found;
	unsigned long moves = 0;

	CHECK(argc == 4);
	fd = open(argv[1], O_RDWR);
	CHECK(fd >= 0);
	rng = strtoul(argv[2], NULL, 10);
	read_inventory(&expected);
	for (unsigned long left = strtoul(argv[3], NULL, 10); left; left--) {
		uint8_t cdb[CDB_LEN];

		choose(cdb);
		if (send_cdb(cdb, below(4) ? SG_DXFER_FROM_DEV : SG_DXFER_TO_DEV, 1 + below(600)) &&
		    cdb[0] == MOVE_MEDIUM && get16(cdb + 4) != get16(cdb + 6)) {
			char *from = expected.tag[get16(cdb + 4) % ADDRESSES];
			char *to = expected.tag[get16(cdb + 6) % ADDRESSES];

			CHECK(from[0] && !to[0]);
			memcpy(to, from, TAG_LEN);
			memset(from, 0, TAG_LEN);
			moves++;
		}
		read_inventory(&found);
		CHECK(!memcmp(&expected, &found, sizeof(found)));
	}
	CHECK(moves > 0);
	printf("%lu moves\n", moves);
	return 0;
}
