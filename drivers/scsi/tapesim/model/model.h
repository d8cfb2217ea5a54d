/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The drives, their media and their densities. This layer is built into both
 * the module and the tapesim tool.
 */
#ifndef TAPESIM_MODEL_H
#define TAPESIM_MODEL_H

#ifdef __KERNEL__
#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/types.h>
#else
#include "tapesim/userspace.h"
#endif

#define WHOLE_KIB(n)	((u64)(n) & ~1023ULL)

/* Stored in the label: never renumber. */
enum ts_media_id {
	TS_MEDIA_T10000B = 1,
	TS_MEDIA_T10000C = 2,
	TS_MEDIA_T10000D = 3,
	TS_MEDIA_LTO1 = 4,
	TS_MEDIA_LTO2 = 5,
	TS_MEDIA_LTO3 = 6,
	TS_MEDIA_END
};

/* A kind of cartridge. */
struct ts_media {
	const char *name;
	const char *model;	/* the drive whose own format this is, if any */
	u64 capacity;
	u64 alp_size;
	u64 early_warning;
	u16 alps;
	u8 partitions;
	bool worm;		/* an append-only variant exists */
};

/* What a model has. An opcode or a page names what it needs. */
#define TS_HAS_ALP		BIT(0)
#define TS_HAS_ALP_ERASE	BIT(1)	/* long erase of an ALP tape */
#define TS_HAS_SSA		BIT(2)
#define TS_HAS_DIV		BIT(3)
#define TS_HAS_SECTIONS		BIT(4)
#define TS_HAS_UCI		BIT(5)	/* unique cartridge identity */
#define TS_HAS_STK_FIELDS	BIT(6)	/* vendor bytes of INQUIRY and sense */

/* A recording format, as REPORT DENSITY SUPPORT describes it. */
struct ts_density {
	u32 media;
	u8 code;
	u16 wraps;
	u32 rate;		/* native, in bytes a microsecond (MB/s) */
	const char *organisation;
	const char *name;
	const char *description;
};

struct ts_model {
	const char *name;
	const char *vendor;
	const char *product;
	u32 features;
	u32 media;		/* its own format */
	u32 reads;		/* BIT(media) */
	u32 writes;
	u32 min_rate;		/* the floor of rate matching in MB/s, or 0 */
	u64 buffer_size;
};

const struct ts_media *ts_media_get(u32 id);
u32 ts_media_find(const char *name);
const struct ts_model *ts_model_get(u32 index);
const struct ts_model *ts_model_find(const char *name);
const struct ts_density *ts_density_of(u32 media);

#endif
