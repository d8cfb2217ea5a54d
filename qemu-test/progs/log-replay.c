// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: log-replay LOG DISK FLUSH SEED
 *
 * Brings DISK, a copy of what dm-log-writes began with, to a state in which a
 * crash could leave it just before flush number FLUSH of the LOG ends. All that
 * earlier flushes covered is written, and of the writes since, a random part.
 *
 * It prints the last mark before that moment. The exit status is 3 if the log
 * has fewer flushes.
 */
#include <endian.h>
#include <fcntl.h>
#include <unistd.h>

#include "common/tests/check.h"

#define LOG_MAGIC	0x6a736677736872
#define SECTOR		512
#define BLOCK		4096

enum { FLUSH = 1, FUA = 2, DISCARD = 4, MARK = 8 };

struct log_super {
	uint64_t magic;
	uint64_t version;
	uint64_t entries;
	uint32_t sector_size;
};

/* One sector. The sectors that were written follow it. */
struct log_entry {
	uint64_t sector;
	uint64_t sectors;
	uint64_t flags;
	uint64_t mark_len;
	char mark[SECTOR - 32];
};

static int log_fd, disk_fd;

/* The disk stores each block whole or not at all. */
static void replay_write(const struct log_entry *entry, off_t from, bool durable)
{
	off_t to = (off_t)le64toh(entry->sector) * SECTOR;
	size_t left = le64toh(entry->sectors) * SECTOR;
	char block[BLOCK];

	while (left) {
		ssize_t len = left < BLOCK ? (ssize_t)left : BLOCK;

		if (durable || random() % 2) {
			CHECK_EQ(pread(log_fd, block, len, from), len);
			CHECK_EQ(pwrite(disk_fd, block, len, to), len);
		}
		from += len;
		to += len;
		left -= len;
	}
}

int main(int argc, char **argv)
{
	char mark[SECTOR] = "";
	struct log_super super;
	struct log_entry entry;
	off_t at = SECTOR;
	long flushes_left;

	CHECK_EQ(argc, 5);
	log_fd = open(argv[1], O_RDONLY);
	disk_fd = open(argv[2], O_WRONLY);
	flushes_left = strtol(argv[3], NULL, 10);
	srandom(strtoul(argv[4], NULL, 10));
	CHECK(log_fd >= 0 && disk_fd >= 0 && flushes_left > 0);
	CHECK_EQ(pread(log_fd, &super, sizeof(super), 0), sizeof(super));
	CHECK(le64toh(super.magic) == LOG_MAGIC && le32toh(super.sector_size) == SECTOR);

	for (uint64_t nr = 0; nr < le64toh(super.entries); nr++) {
		uint64_t flags;

		CHECK_EQ(pread(log_fd, &entry, sizeof(entry), at), sizeof(entry));
		at += SECTOR;
		flags = le64toh(entry.flags);
		if ((flags & FLUSH) && !--flushes_left)
			return puts(mark) < 0;
		if (flags & MARK)
			snprintf(mark, sizeof(mark), "%.*s", (int)le64toh(entry.mark_len), entry.mark);
		if (flags & (MARK | DISCARD))
			continue;
		replay_write(&entry, at, flushes_left > 1 || (flags & FUA));
		at += (off_t)le64toh(entry.sectors) * SECTOR;
	}
	return 3;
}
