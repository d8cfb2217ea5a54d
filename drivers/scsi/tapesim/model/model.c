// SPDX-License-Identifier: GPL-2.0
/* The drives and their media. A new model is a row in each table. */
#include "model.h"

#define MIB(n)		((u64)(n) << 20)
#define MB(n)		((n) * 1000000ULL)
#define GB(n)		((n) * 1000000000ULL)
#define MEDIA(name)	BIT(TS_MEDIA_##name)

#define LTO_WIND_SPEED	10	/* [P] metres a second */

/* [I] The size of an LTO-6 partition shows the rule of two wraps. */
#define LTO_PARTITIONED(n)						\
	.name = "lto" #n, .barcode = "L" #n, .worm = true,		\
	.max_record = 0xffffff, .early_warning = MIB(1024), .partition_wraps = 2

/*
 * Density names, early-warning margins and times to wind are [P].
 *
 * T10000: codes, capacities, ALP counts and partition counts are [D] unless
 * marked. The maximum capacities are [I]. The wraps are [P], and so is the rate
 * of the B.
 *
 * LTO-1 to LTO-3: codes are [I], and the rates of the first two [P].
 *
 * LTO-5 to LTO-9 are as third parties report them. Four partitions on LTO-7 and
 * LTO-9 are [I]. LTO-5 and LTO-6 have the capacity that real drives gave in
 * their partition page, and the others their nominal one.
 */
static const struct ts_media ts_media_table[TS_MEDIA_END] = {
	/* [I] It is here because the later drives list its density. */
	[TS_MEDIA_T10000A] = {
		.name = "t10000a", .barcode = "T1", .worm = true, .partitions = 1,
		.density = { 0x4a, "STK", "T10000A", "T10000A 500 GB" },
		.capacity = GB(500), .early_warning = MIB(512), .max_record = MIB(2),
		.rate = 120, .wraps = 24, .wind_s = 60,
	},
	[TS_MEDIA_T10000B] = {
		.name = "t10000b", .barcode = "T1", .worm = true, .partitions = 1,
		.density = { 0x4b, "STK", "T10000B", "T10000B 1 TB" },
		.capacity = MIB(0xe8d4a), .max_record = MIB(2),
		.alps = 192, .alp_size = WHOLE_KIB(MIB(0xe8d4a) / 192),	/* [P] */
		.rate = 120, .wraps = 36, .wind_s = 60,
	},
	[TS_MEDIA_T10000C] = {
		.name = "t10000c", .barcode = "T2", .worm = true, .partitions = 2,
		.density = { 0x4c, "STK", "T10000C", "T10000C 5 TB" },
		.capacity = MIB(0x48c273), .max_capacity = GB(5500), .max_record = MIB(2),
		.alps = 480, .alp_size = WHOLE_KIB(9680000000ULL),
		.rate = 240, .wraps = 96, .wind_s = 60,
	},
	[TS_MEDIA_T10000D] = {
		.name = "t10000d", .barcode = "T2", .worm = true, .partitions = 10,
		.density = { 0x4d, "STK", "T10000D", "T10000D 8 TB" },
		.capacity = MIB(0x746a52), .max_capacity = GB(8500), .max_record = MIB(2),
		.alps = 600, .alp_size = WHOLE_KIB(GB(11)),
		.rate = 250, .wraps = 120, .wind_s = 60,
	},
	[TS_MEDIA_LTO1] = {
		.name = "lto1", .barcode = "L1", .partitions = 1,
		.density = { 0x40, "LTO-CVE", "U-18", "Ultrium 1/8T", 384 },
		.capacity = GB(100), .early_warning = MIB(128), .max_record = MIB(2),
		.rate = 20, .wraps = 48, .wind_s = 60,
	},
	[TS_MEDIA_LTO2] = {
		.name = "lto2", .barcode = "L2", .partitions = 1,
		.density = { 0x42, "LTO-CVE", "U-28", "Ultrium 2/8T", 512 },
		.capacity = GB(200), .early_warning = MIB(256), .max_record = MIB(2),
		.rate = 35, .wraps = 64, .wind_s = 60,
	},
	[TS_MEDIA_LTO3] = {
		.name = "lto3", .barcode = "L3", .worm = true, .partitions = 1,
		.density = { 0x44, "LTO-CVE", "U-316", "Ultrium 3/16T", 704 },
		.capacity = GB(400), .early_warning = MIB(512), .max_record = MIB(2),
		.rate = 80, .wraps = 44, .length_m = 680, .wind_s = 60,
	},
	[TS_MEDIA_LTO5] = {
		LTO_PARTITIONED(5), .partitions = 2,
		.density = { 0x58, "LTO-CVE", "U-516", "Ultrium 5/16T", 1280, 1500 },
		.capacity = GB(1529),
		.rate = 140, .wraps = 80, .length_m = 846, .wind_s = 846 / LTO_WIND_SPEED,
	},
	[TS_MEDIA_LTO6] = {
		LTO_PARTITIONED(6), .partitions = 4,
		.density = { 0x5a, "LTO-CVE", "U-616", "Ultrium 6/16T", 2176, 2500 },
		.capacity = MB(2620400),
		.rate = 160, .wraps = 136, .length_m = 846, .wind_s = 846 / LTO_WIND_SPEED,
	},
	[TS_MEDIA_LTO7] = {
		LTO_PARTITIONED(7), .partitions = 4,
		.density = { 0x5c, "LTO-CVE", "U-732", "Ultrium 7/32T", 3584 },
		.capacity = GB(6000),
		.rate = 300, .wraps = 112, .length_m = 960, .wind_s = 960 / LTO_WIND_SPEED,
	},
	[TS_MEDIA_LTO8] = {
		LTO_PARTITIONED(8), .partitions = 4,
		.density = { 0x5e, "LTO-CVE", "U-832", "Ultrium 8/32T", 6656 },
		.capacity = GB(12000),
		.rate = 360, .wraps = 208, .length_m = 960, .wind_s = 960 / LTO_WIND_SPEED,
	},
	[TS_MEDIA_LTO9] = {
		LTO_PARTITIONED(9), .partitions = 4,
		.density = { 0x60, "LTO-CVE", "U-932", "Ultrium 9/32T", 8960 },
		.capacity = GB(18000),
		.rate = 400, .wraps = 280, .length_m = 1034, .wind_s = 1034 / LTO_WIND_SPEED,
	},
};

#define SAM_2		0x0040
#define SAM_3		0x0060
#define SAM_4		0x0080
#define SPC_3		0x0300
#define SPC_4		0x0460
#define SSC_2		0x0360
#define SSC_3		0x0400

#define T10000_B	(TS_HAS_T10000_RULES | TS_HAS_ALP | TS_HAS_DIV | TS_HAS_ENCRYPTION)
#define T10000_C	(T10000_B | TS_HAS_ALP_ERASE | TS_HAS_SSA | TS_HAS_DIV_CHOICE | \
			 TS_HAS_MAX_CAPACITY)
#define LTO_5		(TS_HAS_SSC4 | TS_HAS_ENCRYPTION)
#define LTO_6		(LTO_5 | TS_HAS_PARTITION_LOG)

/* Standards, interface rates and buffer sizes are [P], but for the Ultrium 960's. */
static const struct ts_model ts_models[] = {
	{
		.name = "t10000b", .vendor = "STK", .product = "T10000B",
		.standards = { SAM_3, SPC_3, SSC_3 },
		.features = T10000_B,
		.media = TS_MEDIA_T10000B,
		.reads = MEDIA(T10000A) | MEDIA(T10000B),
		.writes = MEDIA(T10000B),
		.interface_rate = 400, .buffer_size = SZ_256M,
	}, {
		.name = "t10000c", .vendor = "STK", .product = "T10000C",
		.standards = { SAM_3, SPC_3, SSC_3 },
		.features = T10000_C,
		.media = TS_MEDIA_T10000C,
		.reads = MEDIA(T10000A) | MEDIA(T10000B) | MEDIA(T10000C),
		.writes = MEDIA(T10000C),
		.interface_rate = 400, .buffer_size = SZ_2G,
	}, {
		/* The product name and SSA are [I]. */
		.name = "t10000d", .vendor = "STK", .product = "T10000D",
		.standards = { SAM_3, SPC_3, SSC_3 },
		.features = T10000_C,
		.media = TS_MEDIA_T10000D,
		.reads = MEDIA(T10000A) | MEDIA(T10000B) | MEDIA(T10000C) | MEDIA(T10000D),
		.writes = MEDIA(T10000D),
		.interface_rate = 800, .buffer_size = SZ_2G,
	}, {
		/* The product name is [I]. */
		.name = "ultrium960", .vendor = "HP", .product = "Ultrium 3-SCSI",
		.standards = { SAM_2, SPC_3, SSC_2 },
		.features = TS_HAS_UCI,
		.media = TS_MEDIA_LTO3,
		.reads = MEDIA(LTO1) | MEDIA(LTO2) | MEDIA(LTO3),
		.writes = MEDIA(LTO2) | MEDIA(LTO3),
		.min_rate = 27, .interface_rate = 320, .buffer_size = SZ_128M,
	}, {
		.name = "lto5", .vendor = "HP", .product = "Ultrium 5-SCSI",
		.standards = { SAM_4, SPC_4, SSC_3 },
		.features = LTO_5,
		.media = TS_MEDIA_LTO5,
		.reads = MEDIA(LTO5),
		.writes = MEDIA(LTO5),
		.interface_rate = 600, .buffer_size = SZ_256M,
	}, {
		.name = "lto6", .vendor = "HP", .product = "Ultrium 6-SCSI",
		.standards = { SAM_4, SPC_4, SSC_3 },
		.features = LTO_6,
		.media = TS_MEDIA_LTO6,
		.reads = MEDIA(LTO5) | MEDIA(LTO6),
		.writes = MEDIA(LTO5) | MEDIA(LTO6),
		.interface_rate = 600, .buffer_size = SZ_512M,
	}, {
		.name = "lto7", .vendor = "HP", .product = "Ultrium 7-SCSI",
		.standards = { SAM_4, SPC_4, SSC_3 },
		.features = LTO_6,
		.media = TS_MEDIA_LTO7,
		.reads = MEDIA(LTO5) | MEDIA(LTO6) | MEDIA(LTO7),
		.writes = MEDIA(LTO6) | MEDIA(LTO7),
		.interface_rate = 800, .buffer_size = SZ_1G,
	}, {
		.name = "lto8", .vendor = "HPE", .product = "Ultrium 8-SCSI",
		.standards = { SAM_4, SPC_4, SSC_3 },
		.features = LTO_6,
		.media = TS_MEDIA_LTO8,
		.reads = MEDIA(LTO7) | MEDIA(LTO8),
		.writes = MEDIA(LTO7) | MEDIA(LTO8),
		.interface_rate = 800, .buffer_size = SZ_1G,
	}, {
		.name = "lto9", .vendor = "HPE", .product = "Ultrium 9-SCSI",
		.standards = { SAM_4, SPC_4, SSC_3 },
		.features = LTO_6,
		.media = TS_MEDIA_LTO9,
		.reads = MEDIA(LTO8) | MEDIA(LTO9),
		.writes = MEDIA(LTO8) | MEDIA(LTO9),
		.interface_rate = 1200, .buffer_size = SZ_1G,
	},
};

const struct ts_media *ts_media_get(u32 id)
{
	return id && id < TS_MEDIA_END ? &ts_media_table[id] : NULL;
}

/* Takes the name of a medium or of its drive. Returns 0 if it is neither. */
u32 ts_media_find(const char *name)
{
	const struct ts_model *model = ts_model_find(name);
	u32 id;

	if (model)
		return model->media;
	for (id = 1; id < TS_MEDIA_END; id++)
		if (!strcmp(name, ts_media_table[id].name))
			return id;
	return 0;
}

const struct ts_model *ts_model_get(u32 index)
{
	return index < ARRAY_SIZE(ts_models) ? &ts_models[index] : NULL;
}

const struct ts_model *ts_model_find(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(ts_models); i++)
		if (!strcmp(name, ts_models[i].name))
			return &ts_models[i];
	return NULL;
}
