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

/**
 * struct mtalp - an open drive
 * @fd: the descriptor
 * @path: the node that it belongs to
 * @node: that node's device number
 * @has_driver: the node is st_alp's
 * @partitions: positions are to name the partition
 * @st_is_current: st has met the tape through this handle, so its flags hold
 * @buffered_is_known: @buffered is valid
 * @buffered_is_set: the caller chose it
 * @buffered: the drive's buffered mode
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
	bool partitions;
	bool st_is_current;
	bool buffered_is_known;
	bool buffered_is_set;
	uint32_t buffered;
	bool writing;
	bool counting;
	uint64_t next_block;
	uint8_t *block;
	size_t block_room;
};

/* A failure, whole. Copy it to bring it back after a clean-up that may fail too. */
struct mtalp__last {
	struct mtalp_error error;
	struct mtalp_failure failure;
};

/* error.c. Each mtalp__fail*() records the thread's failure, sets errno and returns -1. */
struct mtalp__last *mtalp__last(void);
__printf(5, 6) int mtalp__fail(const char *path, int errnum, unsigned int reason,
			       unsigned int detail, const char *format, ...);
int mtalp__fail_again(const struct mtalp__last *saved);
int mtalp__fail_no_driver(const char *path);

/* path is the drive, with which the message starts, or NULL. */
#define mtalp__invalid(path, ...) \
	mtalp__fail(path, EINVAL, MT_ALP_BAD_ARGUMENT, MTALP_DETAIL_CALLER, __VA_ARGS__)
#define mtalp__bad_list(...) \
	mtalp__fail(NULL, EINVAL, MT_ALP_BAD_ARGUMENT, MTALP_DETAIL_LIST, __VA_ARGS__)

/*
 * diagnose.c. what completes "cannot ...". The three are for a read, write or
 * MTIOCTOP, of which st_alp keeps a record; for st's other calls; and for st_alp's.
 */
int mtalp__fail_tape(struct mtalp *tape, int errnum, const char *what);
int mtalp__fail_query(struct mtalp *tape, int errnum, const char *what);
int mtalp__fail_alp(struct mtalp *tape, int errnum, const struct mt_alp_result *result,
		    const char *what);
unsigned int mtalp__reason_of(int errnum);

/* text.c: a file's bytes as a string of UTF-8 for the caller to free, or NULL */
char *mtalp__decode_text(const uint8_t *data, size_t length);

/* settings.c: after st has sent the drive the buffered mode that it found at open */
int mtalp__keep_buffered_mode(struct mtalp *tape);

/* The tape may have moved, or its file have been ended. */
static inline void mtalp__moved(struct mtalp *tape)
{
	tape->writing = false;
	tape->counting = false;
}

/* alp.c: one of st_alp's ioctls, where result points into arg; and MTALPLOCATE */
int mtalp__call(struct mtalp *tape, unsigned long request, void *arg,
		const struct mt_alp_result *result, const char *what);
int mtalp__locate(struct mtalp *tape, struct mt_alp_locate *arg,
		  struct mt_alp_position *position, const char *what);

#endif
