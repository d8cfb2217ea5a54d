/* SPDX-License-Identifier: GPL-2.0 */
/* Copying what can be read of a damaged cartridge into a new one. */
#ifndef TAPESIM_SALVAGE_H
#define TAPESIM_SALVAGE_H

#include "../tool.h"

enum loss_kind {
	LOSS_UNREADABLE,
	LOSS_UNCHECKED,
	LOSS_SEGMENT,
};

struct loss_name {
	const char *word;
	const char *text;
};

extern const struct loss_name loss_names[];

/* A run of blocks. Of a whole segment that is lost, the count is unknown and 0. */
struct loss {
	enum loss_kind kind;
	u32 seg;
	u64 block;
	u64 count;
};

struct salvage_report {
	u64 records;
	u64 marks;
	bool directory_in_doubt;
	size_t nr_losses;
	struct loss *losses;
};

/* A segment's index in memory. */
struct index {
	const struct ts_image *img;
	const struct ts_segment *seg;
	struct ts_disk_entry *entries;
	bool exact;		/* it agrees with its checksum */
};

/* report.c */
void report_loss(struct salvage_report *report, enum loss_kind kind, u32 seg, u64 block,
		 u64 count);

/* directory.c: on failure, img.why has the cause. */
int recover_directory(struct cartridge *cart, struct salvage_report *report);

/* index.c */
void index_recover(struct index *index, struct ts_image *img, u32 nr);
struct ts_entry index_totals(const struct index *index, u32 count);
bool index_is_sound(const struct index *index, u32 i);

/* copy.c: returns 0, or the errno of a write. */
int copy_segments(struct cartridge *from, struct ts_image *to, int fd,
		  struct salvage_report *report);

#endif
