// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "run.h"

/* Gives NULL if the picture has no room for another name. */
static struct alpmap_file *entry_for(struct tape_map *map, struct names *names, const char *name)
{
	for (size_t i = 0; i < names->count; i++)
		if (!strcmp(names->name[i], name))
			return &map->files[i];
	if (names->count == ALPMAP_MAX_FILES)
		return NULL;
	names_add(names, name);
	map->files[map->file_count].name = names->name[map->file_count];
	return &map->files[map->file_count++];
}

/* The picture names the files, or if they are too many their top directories, or else nothing. */
static int find_files(struct store *store, struct tape_map *map, struct names *names)
{
	const char *ends = map->space.files > ALPMAP_MAX_FILES ? "/" : "";
	struct mtalp_set zones;
	struct file file;
	int more;

	if (store_select(store, NULL, 0) < 0)
		return -1;
	store_walk(store, ORDER_NAME);
	while ((more = store_next(store, &file)) > 0) {
		char *name = xcheck(strndup(file.name, 1 + strcspn(file.name + 1, ends)));
		struct alpmap_file *entry = entry_for(map, names, name);

		free(name);
		if (!entry) {
			map->file_count = 0;
			return 0;
		}
		file_zones(&file, &zones);
		mtalp_set_union(&entry->zones, &zones);
	}
	return more;
}

/* The links and locks are the drive's. Without one, the map shows neither. */
static int read_map(struct store *store, struct tape_map *map)
{
	int from_drive;

	map->label = store_label(store);
	if (store_heed_locks(store) || store_space(store, &map->space))
		return -1;
	for (unsigned int zone = 0; zone < map->label->geometry.zone_count; zone++)
		store_zone(store, zone, &map->zone[zone]);
	from_drive = store_links(store, &map->links, &map->locked);
	for (unsigned int zone = 0; !from_drive && zone < ZONES_MAX; zone++)
		map->links.next[zone] = MT_ALP_LINK_BLANK;
	store_detach(store);
	return from_drive < 0 ? -1 : 0;
}

int cmd_map(struct run *run)
{
	struct names names = { 0 };
	struct tape_map *map;
	int result;

	if (run->print == &json_printer && option(run, OPT_SVG))
		return fail_as(STATUS_USAGE, "give either --json or --svg");
	if (open_store(run, STORE_LOOK))
		return -1;
	map = xcalloc(1, sizeof(*map));
	map->svg = option(run, OPT_SVG);
	result = read_map(run->store, map);
	if (!result && map->svg)
		result = find_files(run->store, map, &names);
	if (!result)
		run->print->map(map);
	names_free(&names);
	free(map);
	return result ? -1 : report_agreement(run);
}
