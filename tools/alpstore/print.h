/* SPDX-License-Identifier: GPL-2.0 */
/* What the commands report, and the two printers: text for people, and JSON. */
#ifndef ALPSTORE_PRINT_H
#define ALPSTORE_PRINT_H

#include "common/alpmap.h"
#include "store/store.h"

struct names {
	char **name;
	size_t count;
};

/* What became of the files in a list of names */
enum outcome {
	OUTCOME_REMOVED,
	OUTCOME_WOULD_REMOVE,
	OUTCOME_UNDELETED,
	OUTCOME_CHANGED,
	OUTCOME_REMAINING,
	OUTCOME_LOST,
	OUTCOME_FAILED,
	OUTCOME_DAMAGED,
	OUTCOME_SCRATCHED,
};

/* label is the tape of the next file, and count the files before it. */
struct listing {
	const struct label *label;
	bool deleted;
	bool many_tapes;
	size_t count;
};

/* The files that were added or extracted, and those that could not be */
struct tally {
	uint64_t files;
	uint64_t bytes;
	struct names failed;
};

/* Bytes of a file that could not be read */
struct hole {
	char *name;
	uint64_t offset;
	uint64_t length;
};

struct holes {
	struct hole *hole;
	size_t count;
};

/* Files, and what is wrong with each */
struct findings {
	struct names names;
	struct names errors;
};

struct verification {
	bool ok;
	uint64_t files;
	uint64_t bytes;
	struct findings damaged;
	struct findings scratched;
	bool labels_current;
	bool locked;
};

struct tape_map {
	const struct label *label;
	struct space space;
	struct zone_report zone[ZONES_MAX];
	struct mtalp_links links;
	struct mtalp_set locked;
	struct alpmap_file files[ALPMAP_MAX_FILES];
	size_t file_count;
	bool svg;
};

/* list_end() ends whatever a member with "begin" in its name has started. */
struct printer {
	void (*listing_begin)(const struct listing *listing);
	void (*listed)(const struct listing *listing, const struct file *file, bool in_detail);
	void (*names_begin)(enum outcome outcome);
	void (*name)(enum outcome outcome, const char *name);
	void (*tapes_begin)(void);
	void (*tape)(const struct label *label, const struct space *space, bool first);
	void (*list_end)(void);

	void (*agreement)(enum agreement agreement);
	void (*space)(const struct label *label, const struct space *space);
	void (*map)(const struct tape_map *map);
	void (*transferred)(const struct file *file);
	void (*holes)(const struct holes *holes);
	void (*added)(const struct label *label, const struct tally *tally);
	void (*extracted)(const struct tally *tally, const struct names *damaged);
	void (*removal)(const struct label *label, uint64_t files, const struct mtalp_set *freed,
			bool dry_run);
	void (*retired)(const struct label *label);
	void (*verified)(const struct verification *verification);
	void (*rebuilt)(const struct label *label, const struct rebuild_report *report);
	void (*compaction)(const struct label *label, const struct compaction *plan, bool dry_run);
	void (*copied)(const struct label *to, const struct copy_report *report);
	void (*forgotten)(const struct label *label);
};

extern const struct printer text_printer;
extern const struct printer json_printer;

/* The text printer's map, which is in print-map.c */
void print_map_picture(const struct tape_map *map);

static inline void print_names(const struct printer *print, enum outcome outcome,
			       const struct names *names)
{
	print->names_begin(outcome);
	for (size_t i = 0; i < names->count; i++)
		print->name(outcome, names->name[i]);
	print->list_end();
}

#endif
