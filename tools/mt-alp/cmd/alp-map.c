// SPDX-License-Identifier: GPL-2.0
/* alp-map: draw the tape */
#include <string.h>

#include "commands.h"
#include "common/json.h"
#include "common/number.h"
#include "mt-alp/drive.h"

static int get_style(const struct run *run, enum map_style *style)
{
	const char *when = run->option[OPT_COLOR] ? run->option[OPT_COLOR] : "auto";

	if (!strcmp(when, "always"))
		*style = MAP_COLOUR;
	else if (!strcmp(when, "auto"))
		*style = output_colour(stdout) ? MAP_COLOUR : MAP_PLAIN;
	else if (strcmp(when, "never") != 0)
		return fail_usage("--color takes auto, always or never, not '%s'", when);
	if (run->option[OPT_SVG] && json_wanted())
		return fail_usage("choose one of --json and --svg");
	if (run->option[OPT_SVG])
		*style = MAP_SVG;
	return EXIT_OK;
}

static int map_alps(struct run *run, const char *product, enum map_style style)
{
	char title[192], size[SIZE_TEXT];
	static struct volumes volumes;
	struct mt_alp_status drive;
	struct alpmap map;
	int status = get_alp_status(run, &drive);

	if (!status)
		status = check(alpmap_read(&map, run->tape));
	if (status)
		return status;
	snprintf(title, sizeof(title), "%s: %u ALPs of %s, mask %s", product, drive.alp_count,
		 format_size(drive.alp_size, size), mtalp_mask_state_name(drive.state.mask_state));
	map.title = title;
	volumes.links = map.links;
	status = find_chains(&volumes);
	if (!status)
		SHOW(run, map, &map, &volumes, style);
	return status;
}

static int map_partitions(struct run *run, const char *product, enum map_style style)
{
	struct alpmap map;
	char title[192];

	if (alpmap_read_partitions(&map, run->tape))
		return fail_library(EXIT_FAILED);
	snprintf(title, sizeof(title), "%s: %u ordinary partition%s", product, map.partition_count,
		 map.partition_count == 1 ? "" : "s");
	map.title = title;
	SHOW(run, map, &map, NULL, style);
	return EXIT_OK;
}

/* Without its ALP Control page, a T10000 shows only a partitioned tape to be no ALP one. */
static int is_standard(struct run *run, bool *standard)
{
	struct mt_alp_layout layout;
	struct mt_alp_status drive;

	if (mtalp_status(run->tape, &drive))
		return fail_library(EXIT_FAILED);
	if ((drive.info & MT_ALP_INFO_CONTROL) || !(drive.info & MT_ALP_INFO_ALP)) {
		*standard = !(drive.info & MT_ALP_INFO_ALP_TAPE);
		return EXIT_OK;
	}
	if (mtalp_get_layout(run->tape, &layout))
		return fail_library(EXIT_FAILED);
	*standard = layout.count > 1;
	return EXIT_OK;
}

int cmd_alp_map(struct run *run)
{
	enum map_style style = MAP_PLAIN;
	struct identity identity;
	bool standard = false;
	int status = get_style(run, &style);

	if (!status)
		status = open_drive(run, MTALP_NEED_DRIVER | MTALP_PARTITIONS);
	if (!status)
		status = is_standard(run, &standard);
	if (status)
		return status;
	get_identity(run, &identity);
	if (standard)
		return map_partitions(run, identity.product, style);
	return map_alps(run, identity.product, style);
}
