// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: bench-move SG-DEVICE FULL-ADDRESS EMPTY-ADDRESS
 *
 * Print the mean nanoseconds of a MOVE MEDIUM, to and fro between two elements.
 */
#include <fcntl.h>
#include <scsi/sg.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <time.h>

#include "common/tests/check.h"

#define MOVES	200

static void move(int fd, unsigned int from, unsigned int to)
{
	uint8_t cdb[12] = { 0xa5, 0, 0, 0, from >> 8, from, to >> 8, to };
	struct sg_io_hdr io = {
		.interface_id = 'S', .dxfer_direction = SG_DXFER_NONE, .timeout = 60000,
		.cmdp = cdb, .cmd_len = sizeof(cdb),
	};

	CHECK(!ioctl(fd, SG_IO, &io));
	CHECK(!io.status && !io.host_status);
}

static long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

int main(int argc, char **argv)
{
	unsigned int full, empty;
	long long start;
	int fd;

	CHECK(argc == 4);
	fd = open(argv[1], O_RDWR);
	CHECK(fd >= 0);
	full = strtoul(argv[2], NULL, 10);
	empty = strtoul(argv[3], NULL, 10);
	start = now_ns();
	for (int i = 0; i < MOVES / 2; i++) {
		move(fd, full, empty);
		move(fd, empty, full);
	}
	printf("%lld\n", (now_ns() - start) / MOVES);
	return 0;
}
