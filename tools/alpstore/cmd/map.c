// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "common/alpmap.h"
#include "common/jsonout.h"
#include "common/number.h"
#include "alpstore/store/store.h"
#include "alpstore/store/util.h"

enum kind {
	KIND_LIVE,
	KIND_STRANDED,
	KIND_OPEN,
	KIND_FREED,
	KIND_FREE,
	KIND_LABEL,
};

static const struct alpmap_kind kinds[] = {
	[KIND_LIVE]	= { '#', ALPMAP_BLUE,	"live" },
	[KIND_STRANDED]	= { '%', ALPMAP_ORANGE,	"part stranded" },
	[KIND_OPEN]	= { 'o', ALPMAP_CYAN,	"has room" },
	[KIND_FREED]	= { '-', ALPMAP_GREEN,	"free again" },
	[KIND_FREE]	= { '.', ALPMAP_GREY,	"free" },
	[KIND_LABEL]	= { 'L', ALPMAP_PURPLE,	"label" },
};

static const char * const state_names[] = {
	[ALP_FREE] = "free",
	[ALP_OPEN] = "open",
	[ALP_FULL] = "full",
	[ALP_LABEL] = "label",
};

static uint64_t stranded_in(const struct usage *usage, unsigned int alp)
{
	if (is_label_alp(alp))
		return 0;
	return excess(usage->geometry.alp_size, usage->alp[alp].live + usage_room(usage, alp));
}

static enum kind kind_of(const struct usage *usage, unsigned int alp, unsigned int link)
{
	switch (usage_state(usage, alp)) {
	case ALP_LABEL:
		return KIND_LABEL;
	case ALP_FREE:
		return link == MT_ALP_LINK_BLANK ? KIND_FREE : KIND_FREED;
	case ALP_OPEN:
		return KIND_OPEN;
	default:
		return stranded_in(usage, alp) < usage->geometry.alp_size / 4 ? KIND_LIVE :
										KIND_STRANDED;
	}
}

/* The links and locks are the drive's. Without one, the map shows neither. */
static int read_map(struct store *store, struct alpmap *map)
{
	const struct geometry *geometry = &store->labels.label.geometry;

	map->sections = geometry->sections;
	map->current = -1;
	map->kinds = kinds;
	map->kind_count = ARRAY_SIZE(kinds);
	for (unsigned int alp = 0; alp < MT_ALP_MAX; alp++)
		map->links.next[alp] = MT_ALP_LINK_BLANK;
	if (store->tape && tape_is(store->tape, MT_ALP_INFO_CONTROL) &&
	    (tape_links(store->tape, geometry->alp_count, &map->links) ||
	     tape_locks(store->tape, &map->locked)))
		return -1;
	map->links.alp_count = geometry->alp_count;
	for (unsigned int alp = 0; alp < geometry->alp_count; alp++)
		map->kind[alp] = kind_of(&store->usage, alp, map->links.next[alp]);
	return 0;
}

static void print_json(const struct store *store)
{
	const struct usage *usage = &store->usage;
	struct json_object *report = jo_new(), *alps;
	char id[TAPE_TITLE];

	snprintf(id, sizeof(id), ID_FORMAT, store->labels.label.tape);
	jo_string(report, "tape", id);
	alps = jo_array(report, "alps");
	for (unsigned int alp = 0; alp < usage->geometry.alp_count; alp++) {
		struct json_object *item = jo_object(alps, NULL);

		jo_uint(item, "alp", alp);
		if (usage->geometry.sections)
			jo_uint(item, "section", mtalp_section_of(alp, usage->geometry.sections));
		else
			jo_null(item, "section");
		jo_string(item, "state", state_names[usage_state(usage, alp)]);
		jo_uint(item, "files", usage->alp[alp].parts);
		jo_uint(item, "live", usage->alp[alp].live);
		jo_uint(item, "free", usage_room(usage, alp));
		jo_uint(item, "stranded", stranded_in(usage, alp));
	}
	jo_print(report);
}

static void print_picture(const struct store *store, struct alpmap *map, bool svg)
{
	char title[2 * TAPE_TITLE], tape[TAPE_TITLE], live[SIZE_TEXT], free[SIZE_TEXT];
	struct space space;

	usage_space(&store->usage, false, &space);
	snprintf(title, sizeof(title), "%s: %s live, %s free",
		 tape_title(&store->labels.label, tape), format_size(space.live, live),
		 format_size(space.free, free));
	map->title = title;
	if (svg)
		alpmap_print_svg(map, stdout);
	else
		alpmap_print(map, stdout, output_colour(stdout));
	map->title = NULL;
}

int cmd_map(const struct options *options)
{
	struct alpmap map = { 0 };
	struct store *store;
	int result;

	if (options->json && options->svg)
		return fail_as(STATUS_USAGE, "give either --json or --svg");
	store = store_open(options, STORE_LOOK);
	if (!store)
		return -1;
	result = store_load_usage(store) ?: read_map(store, &map);
	store_detach(store);
	if (!result && options->json)
		print_json(store);
	else if (!result)
		print_picture(store, &map, options->svg);
	store_close(store);
	return result;
}
