/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CRASH_H
#define CRASH_H

#include <err.h>
#include <mtalp.h>

#define ALPS		24		/* those in use; a uint32_t holds any set of them */
#define ALP_SIZE	(256 << 10)
#define MAX_BLOCK	(32 << 10)
#define MAX_FILES	4096

/* A line of the journal. Of the kind "acked", it is a file that the tape must hold. */
struct entry {
	uint32_t id;
	uint32_t alp;
	uint32_t block;
	uint32_t blocks;
	uint32_t alps;
};

struct journal {
	int fd;
	uint32_t next_id;
	unsigned int nr_files;
	struct entry files[MAX_FILES];
};

#define must(call) ({								\
	int result_ = (call);							\
	if (result_ < 0)							\
		errx(1, "%s: %s", #call, mtalp_strerror());			\
	result_;								\
})

void journal_open(struct journal *journal, const char *path);
void journal_add(struct journal *journal, const char *kind, const struct entry *entry);

size_t make_block(uint64_t *buf, uint32_t id, uint32_t index);
void verify(struct mtalp *tape, const struct journal *journal);

#endif
