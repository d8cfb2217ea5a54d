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
	TS_MEDIA_LTO5 = 7,
	TS_MEDIA_LTO6 = 8,
	TS_MEDIA_LTO7 = 9,
	TS_MEDIA_LTO8 = 10,
	TS_MEDIA_LTO9 = 11,
	TS_MEDIA_T10000A = 12,
	TS_MEDIA_END
};

/* A recording format, as REPORT DENSITY SUPPORT describes it. */
struct ts_density {
	u8 code;
	const char *organisation;
	const char *name;
	const char *description;
	u16 tracks;		/* 0 if unknown */
	u32 nominal_gb;		/* the capacity as sold, if a new tape holds more */
};

/* A kind of cartridge. */
struct ts_media {
	const char *name;
	const char *barcode;	/* the two characters that end its barcode */
	struct ts_density density;
	u64 capacity;
	u64 max_capacity;	/* when the drive may use all of the tape, or 0 */
	u64 alp_size;
	u64 early_warning;
	u32 max_record;
	u32 rate;		/* native, in bytes a microsecond (MB/s) */
	u16 wraps;
	u16 length_m;		/* 0 if unknown */
	u16 wind_s;		/* from one end to the other, at locate speed */
	u16 alps;
	u8 partitions;
	/* A partition is a multiple of this many wraps, and as many follow it unused. */
	u8 partition_wraps;
	bool worm;		/* an append-only variant exists */
};

/* What a model has. An opcode or a page names what it needs. */
#define TS_HAS_ALP		BIT(0)
#define TS_HAS_ALP_ERASE	BIT(1)	/* long erase of an ALP tape */
#define TS_HAS_SSA		BIT(2)
#define TS_HAS_T10000_RULES	BIT(3)	/* follows that manual where SSC differs */
#define TS_HAS_DIV		BIT(4)
#define TS_HAS_DIV_CHOICE	BIT(5)	/* Reed-Solomon or CRC32C, and not F0h */
#define TS_HAS_MAX_CAPACITY	BIT(6)	/* mode page 25h */
#define TS_HAS_UCI		BIT(7)	/* unique cartridge identity */
#define TS_HAS_SSC4		BIT(8)	/* what LTO-5 added: append-only mode and more */
#define TS_HAS_PARTITION_LOG	BIT(9)	/* sizes and free space in log page 17h */
#define TS_HAS_ENCRYPTION	BIT(10)

#define TS_STANDARDS		3

struct ts_model {
	const char *name;
	const char *vendor;
	const char *product;
	u16 standards[TS_STANDARDS];	/* INQUIRY's version descriptors */
	u32 features;
	u32 media;		/* its own format */
	u32 reads;		/* BIT(media) */
	u32 writes;
	u32 min_rate;		/* the floor of rate matching in MB/s, or 0 */
	u32 interface_rate;	/* MB/s */
	u64 buffer_size;
};

const struct ts_media *ts_media_get(u32 id);
u32 ts_media_find(const char *name);
const struct ts_model *ts_model_get(u32 index);
const struct ts_model *ts_model_find(const char *name);

#endif
