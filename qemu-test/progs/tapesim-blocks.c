// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: tapesim-blocks DEVICE [div]
 *
 * Writes blocks of many sizes from buffers at several alignments, and reads
 * them back. With "div", each block ends with its CRC32C.
 */
#include <endian.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mtio.h>
#include <unistd.h>

#define LONGEST		2097152
#define ROOM		(LONGEST + 8192)
#define COUNT(array)	(sizeof(array) / sizeof((array)[0]))

static const size_t sizes[] = { 1, 511, 4097, 65536, 524288, 1048577, LONGEST };
static const size_t offsets[] = { 0, 1, 4092 };

static uint32_t crc32c(const uint8_t *data, size_t len)
{
	static uint32_t table[256];
	uint32_t crc = UINT32_MAX;

	for (uint32_t i = 0; !table[255]; i++) {
		table[i] = i;
		for (int bit = 0; bit < 8; bit++)
			table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0x82f63b78 : 0);
	}
	while (len--)
		crc = crc >> 8 ^ table[(crc ^ *data++) & 0xff];
	return ~crc;
}

static void tape_op(int fd, short op, int count)
{
	struct mtop request = { .mt_op = op, .mt_count = count };

	if (ioctl(fd, MTIOCTOP, &request))
		err(1, "operation %d", op);
}

static void round_trip(int fd, uint8_t *out, uint8_t *in, size_t len, bool div)
{
	if (div) {
		uint32_t crc = htole32(crc32c(out, len));

		memcpy(out + len, &crc, sizeof(crc));
		len += sizeof(crc);
	}
	tape_op(fd, MTREW, 1);
	if (write(fd, out, len) != (ssize_t)len)
		err(1, "write of %zu bytes at %p", len, out);
	tape_op(fd, MTREW, 1);
	if (read(fd, in, len) != (ssize_t)len)
		err(1, "read of %zu bytes at %p", len, in);
	if (memcmp(in, out, len) != 0)
		errx(1, "%zu bytes at %p came back changed", len, out);
}

int main(int argc, char **argv)
{
	uint8_t *out = aligned_alloc(4096, ROOM), *in = aligned_alloc(4096, ROOM);
	int fd = argc > 1 ? open(argv[1], O_RDWR) : -1;
	bool div = argc > 2;

	if (fd < 0 || !out || !in)
		err(1, "cannot start");
	for (size_t i = 0; i < ROOM; i++)
		out[i] = i % 251;
	for (size_t s = 0; s < COUNT(sizes); s++)
		for (size_t o = 0; o < COUNT(offsets); o++)
			round_trip(fd, out + offsets[o], in + offsets[o], sizes[s], div);
	if (write(fd, out, LONGEST + (div ? 5 : 1)) >= 0 || errno != EINVAL)
		errx(1, "a block over the limit was not refused with EINVAL");
	free(out);
	free(in);
	return 0;
}
