// SPDX-License-Identifier: GPL-2.0
/* The drives and their recording formats. */
#include <linux/sizes.h>

#include "tapesim.h"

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
		if (sysfs_streq(name, ts_models[i].name))
			return &ts_models[i];
	return NULL;
}

const struct ts_density *ts_density_of(u32 media)
{
	return &ts_densities[media];
}

/* That of the loaded cartridge, or else the drive's own. */
const struct ts_density *ts_current_density(const struct ts_drive *drive)
{
	if (!ts_ready(drive))
		return ts_density_of(drive->model->media);
	return ts_density_of(le32_to_cpu(drive->medium.cart->img.label.media));
}
