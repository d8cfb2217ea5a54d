/* SPDX-License-Identifier: GPL-2.0 */
/* What libmtalp's files share. The version script keeps it out of the ABI. */
#ifndef MTALP_INTERNAL_H
#define MTALP_INTERNAL_H

#include <errno.h>
#include <sys/ioctl.h>
#include <sys/mtio.h>
#include <sys/types.h>

#include "mtalp.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define __printf(string, first) __attribute__((__format__(__printf__, string, first)))

#define SENSE_BLANK_CHECK	0x8

/**
 * struct mtalp - an open drive
 * @fd: the descriptor
 * @path: the node that it belongs to
 * @node: that node's device number
 * @has_driver: the node is st_alp's
 * @writing: the last operation wrote a block, so a filemark is owed
 * @counting: @next_block is known
 * @next_block: without st_alp, the block that the next read should get
 * @block: the buffer that searches read into
 * @block_room: its size
 */
struct mtalp {
	int fd;
	char *path;
	dev_t node;
	bool has_driver;
	bool writing;
	bool counting;
	uint64_t next_block;
	uint8_t *block;
	size_t block_room;
};

struct mtalp__sense {
	uint8_t key;
	uint16_t code;		/* ASC << 8 | ASCQ */
	bool deferred;
};

bool mtalp__decode_sense(const uint8_t *data, size_t length, struct mtalp__sense *sense);

/* Each of these records the thread's error, sets errno and returns -1. */
__printf(3, 4) int mtalp__fail(int errnum, unsigned int reason, const char *format, ...);
__printf(4, 5) int mtalp__fail_at(const char *path, int errnum, unsigned int reason,
				  const char *format, ...);
int mtalp__fail_no_driver(const char *path);

/* what completes "cannot ...". The first is for st's calls, the second for st_alp's. */
int mtalp__fail_tape(struct mtalp *tape, int errnum, const char *what);
int mtalp__fail_alp(struct mtalp *tape, int errnum, const struct mt_alp_result *result,
		    const char *what);

/* Brings back an error that a later clean-up may have overwritten. */
int mtalp__fail_again(const struct mtalp_error *error);

#define mtalp__invalid(...)	mtalp__fail(EINVAL, MT_ALP_BAD_ARGUMENT, __VA_ARGS__)

/* The tape may have moved, or its file have been ended. */
static inline void mtalp__moved(struct mtalp *tape)
{
	tape->writing = false;
	tape->counting = false;
}

/* One of st_alp's ioctls; result points into arg. */
int mtalp__call(struct mtalp *tape, unsigned long request, void *arg,
		const struct mt_alp_result *result, const char *what);

#endif
