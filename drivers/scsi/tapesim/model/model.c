// SPDX-License-Identifier: GPL-2.0
/* The drives, their media and their recording formats. */
#include "model.h"

#define MIB(n)		((u64)(n) << 20)
#define GB(n)		((n) * 1000000000ULL)

/* Capacities, ALP counts and partition counts are [D] unless marked. */
static const struct ts_media ts_media_table[TS_MEDIA_END] = {
	[TS_MEDIA_T10000B] = {
		.name = "t10000b", .model = "t10000b",
		.capacity = MIB(0xe8d4a),
		.alps = 192,
		.alp_size = WHOLE_KIB(MIB(0xe8d4a) / 192),	/* [P] */
		.partitions = 1, .worm = true,
	},
	[TS_MEDIA_T10000C] = {
		.name = "t10000c", .model = "t10000c",
		.capacity = MIB(0x48c273),
		.alps = 480, .alp_size = WHOLE_KIB(9680000000ULL),
		.partitions = 2, .worm = true,
	},
	[TS_MEDIA_T10000D] = {
		.name = "t10000d", .model = "t10000d",
		.capacity = MIB(0x746a52),
		.alps = 600, .alp_size = WHOLE_KIB(GB(11)),
		.partitions = 10, .worm = true,
	},
	/* The early-warning margins of LTO media are [P]. */
	[TS_MEDIA_LTO1] = {
		.name = "lto1",
		.capacity = GB(100), .early_warning = MIB(128),
		.partitions = 1,
	},
	[TS_MEDIA_LTO2] = {
		.name = "lto2",
		.capacity = GB(200), .early_warning = MIB(256),
		.partitions = 1,
	},
	[TS_MEDIA_LTO3] = {
		.name = "lto3", .model = "ultrium960",
		.capacity = GB(400), .early_warning = MIB(512),
		.partitions = 1, .worm = true,
	},
};

const struct ts_media *ts_media_get(u32 id)
{
	return id && id < TS_MEDIA_END ? &ts_media_table[id] : NULL;
}

/* Takes the name of a medium or of its drive. Returns 0 if it is neither. */
u32 ts_media_find(const char *name)
{
	u32 id;

	for (id = 1; id < TS_MEDIA_END; id++) {
		const struct ts_media *media = &ts_media_table[id];

		if (!strcmp(name, media->name) ||
		    (media->model && !strcmp(name, media->model)))
			return id;
	}
	return 0;
}

#define TS_T10000	(TS_HAS_ALP | TS_HAS_DIV | TS_HAS_STK_FIELDS)
#define TS_T10000_C	(TS_T10000 | TS_HAS_ALP_ERASE | TS_HAS_SSA | TS_HAS_SECTIONS)

/* Buffer sizes are [P], but for the Ultrium's. */
static const struct ts_model ts_models[] = {
	{
		.name = "t10000b", .vendor = "STK", .product = "T10000B",
		.features = TS_T10000,
		.media = TS_MEDIA_T10000B,
		.reads = BIT(TS_MEDIA_T10000B),
		.writes = BIT(TS_MEDIA_T10000B),
		.buffer_size = SZ_256M,
	}, {
		.name = "t10000c", .vendor = "STK", .product = "T10000C",
		.features = TS_T10000_C,
		.media = TS_MEDIA_T10000C,
		.reads = BIT(TS_MEDIA_T10000C),
		.writes = BIT(TS_MEDIA_T10000C),
		.buffer_size = SZ_2G,
	}, {
		/* The product name and SSA are [I], the sections [P]. */
		.name = "t10000d", .vendor = "STK", .product = "T10000D",
		.features = TS_T10000_C,
		.media = TS_MEDIA_T10000D,
		.reads = BIT(TS_MEDIA_T10000D),
		.writes = BIT(TS_MEDIA_T10000D),
		.buffer_size = SZ_2G,
	}, {
		/* The product name is [I]. */
		.name = "ultrium960", .vendor = "HP", .product = "Ultrium 3-SCSI",
		.features = TS_HAS_UCI,
		.media = TS_MEDIA_LTO3,
		.reads = BIT(TS_MEDIA_LTO1) | BIT(TS_MEDIA_LTO2) | BIT(TS_MEDIA_LTO3),
		.writes = BIT(TS_MEDIA_LTO2) | BIT(TS_MEDIA_LTO3),
		.min_rate = 27,
		.buffer_size = SZ_128M,
	},
};

/*
 * The T10000's codes are [D] and the LTO codes [I]. Names and wraps are [P],
 * and so are the rates of the B, LTO-1 and LTO-2.
 */
static const struct ts_density ts_densities[TS_MEDIA_END] = {
	[TS_MEDIA_T10000B] = { TS_MEDIA_T10000B, 0x4b, 36, 120, "STK", "T10000B", "T10000B 1 TB" },
	[TS_MEDIA_T10000C] = { TS_MEDIA_T10000C, 0x4c, 96, 240, "STK", "T10000C", "T10000C 5 TB" },
	[TS_MEDIA_T10000D] = { TS_MEDIA_T10000D, 0x4d, 120, 250, "STK", "T10000D", "T10000D 8 TB" },
	[TS_MEDIA_LTO1] = { TS_MEDIA_LTO1, 0x40, 48, 20, "LTO-CVE", "U-18", "Ultrium 1/8T" },
	[TS_MEDIA_LTO2] = { TS_MEDIA_LTO2, 0x42, 64, 35, "LTO-CVE", "U-28", "Ultrium 2/8T" },
	[TS_MEDIA_LTO3] = { TS_MEDIA_LTO3, 0x44, 44, 80, "LTO-CVE", "U-316", "Ultrium 3/16T" },
};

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

const struct ts_density *ts_density_of(u32 media)
{
	return &ts_densities[media];
}
