/* SPDX-License-Identifier: GPL-2.0 */
/* What a parsed cartridge holds, in the terms that a user knows. */
#ifndef TAPESIM_SURVEY_H
#define TAPESIM_SURVEY_H

#include "tool.h"

/* The records up to a filemark, a damaged ALP, or the end of their volume. */
struct tape_file {
	u64 number;
	u32 seg;
	u64 block;
	u64 records;
	u64 bytes;
	u64 encrypted;		/* records */
	u64 lost;		/* records that stand for what salvage could not read */
	bool closed;
};

typedef void file_visitor(const struct ts_image *img, const struct tape_file *file);

/* On failure, img->why has the cause. */
int visit_files(struct ts_image *img, u32 head, file_visitor *visit);

bool starts_volume(const struct ts_image *img, u32 nr);
bool is_complete(const struct ts_image *img, u32 nr);
bool is_listed(const struct ts_image *img, u32 nr);
const char *link_word(const struct ts_segment *seg);

#endif
