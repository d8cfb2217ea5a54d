// SPDX-License-Identifier: GPL-2.0
/* Facts about the loaded cartridge that several commands report. */
#include "command.h"

/* To standard commands an ALP tape has one partition: the current volume [P]. */
u32 ts_partition_count(const struct ts_medium *m)
{
	return max(le32_to_cpu(m->cart->img.state.nr_partitions), 1U);
}

u32 ts_current_partition(const struct ts_medium *m)
{
	return ts_is_alp(m) ? 0 : m->seg;
}

/* What is left is what lies after the partition's EOD. ALPs count together [P]. */
struct ts_space ts_partition_space(const struct ts_drive *drive, u32 partition)
{
	const struct ts_medium *m = &drive->medium;
	struct ts_space space = { 0 };
	u32 nr;

	if (!ts_ready(drive))
		return space;
	for (nr = 0; nr < m->cart->img.nr_segments; nr++) {
		if (partition != (ts_is_alp(m) ? 0 : nr))
			continue;
		space.size += ts_medium_size(m, nr);
		space.used += ts_seg(m, nr)->end.used;
		space.left += ts_medium_left(m, nr);
	}
	return space;
}

/* Blanks on a T10000 [P], whose attributes have no serial number [D p.150]. */
void ts_put_volume_serial(const struct ts_drive *drive, u8 *field)
{
	char serial[TS_VOLUME_SERIAL_LEN + 1] = "";

	if (!ts_has(drive, TS_HAS_T10000_RULES))
		snprintf(serial, sizeof(serial), "%5phN", drive->medium.cart->img.label.id);
	ts_put_text(field, serial, TS_VOLUME_SERIAL_LEN);
}

bool ts_is_worm(const struct ts_drive *drive)
{
	return ts_ready(drive) && ts_label_has(&drive->medium.cart->img, TS_LABEL_WORM);
}

/* The host chooses how many MB before early warning this one comes. */
bool ts_past_programmed_warning(struct ts_drive *drive)
{
	return drive->mode.warning_mb &&
	       ts_medium_until_warning(&drive->medium) <= drive->mode.warning_mb * 1000000LL;
}
