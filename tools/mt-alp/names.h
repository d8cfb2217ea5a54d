/* SPDX-License-Identifier: GPL-2.0 */
/* The fields of st's status and options, and their names */
#ifndef MT_ALP_NAMES_H
#define MT_ALP_NAMES_H

#include <linux/mtio.h>
#include <stdint.h>

#define DENSITY_CODES	256

/* NULL for a code without a name */
const char *density_name(unsigned int code);

struct named_bit {
	const char *name;
	uint32_t bit;
	const char *help;
};

/* Each ends with a row that has no name. */
extern const struct named_bit st_status_bits[], st_keywords[];

static inline unsigned int st_block_size(const struct mtget *st)
{
	return (st->mt_dsreg & MT_ST_BLKSIZE_MASK) >> MT_ST_BLKSIZE_SHIFT;
}

static inline unsigned int st_density(const struct mtget *st)
{
	return (st->mt_dsreg & MT_ST_DENSITY_MASK) >> MT_ST_DENSITY_SHIFT;
}

static inline unsigned int st_soft_errors(const struct mtget *st)
{
	return (st->mt_erreg & MT_ST_SOFTERR_MASK) >> MT_ST_SOFTERR_SHIFT;
}

#endif
