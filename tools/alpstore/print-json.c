// SPDX-License-Identifier: GPL-2.0
/* Reports for scripts. The keys say "alp" for a partition too. alpstore(1) lists them. */
#include <sys/stat.h>

#include "common/json.h"
#include "disk/attributes.h"
#include "input/when.h"
#include "print.h"
#include "util.h"

static void add_id(const char *key, uint64_t id)
{
	char text[CHECKSUM_DIGITS + 1];

	snprintf(text, sizeof(text), ID_FORMAT, id);
	json_string(key, text);
}

static void add_time(const char *key, uint64_t when, bool known)
{
	char text[WHEN_TEXT];

	json_string(key, known && when <= TIME_MAX ? when_format(when, text) : NULL);
}

static void add_zones(const char *key, const struct mtalp_set *zones)
{
	json_open_array(key);
	for (int zone = mtalp_set_next(zones, 0); zone >= 0; zone = mtalp_set_next(zones, zone + 1))
		json_int(NULL, zone);
	json_close();
}

static const char *type_name(mode_t type)
{
	switch (type) {
	case S_IFREG:
		return "file";
	case S_IFDIR:
		return "directory";
	case S_IFLNK:
		return "symlink";
	case S_IFIFO:
		return "fifo";
	default:
		return "device";
	}
}

static void add_attributes(const struct file *file)
{
	struct attributes attributes;

	if (attributes_decode(&attributes, file->meta, file->size)) {
		struct archive_entry *entry = attributes.entry;

		json_uint("mode", archive_entry_perm(entry));
		json_int("uid", archive_entry_uid(entry));
		json_int("gid", archive_entry_gid(entry));
		add_time("modified", archive_entry_mtime(entry), true);
		if (archive_entry_symlink(entry))
			json_name("link", archive_entry_symlink(entry));
	}
	attributes_free(&attributes);
}

static void add_parts(const struct file *file)
{
	const char *parts = file->parts;
	struct part part;

	json_open_array("parts");
	while (part_next(&parts, &part) > 0) {
		json_open_object(NULL);
		json_uint("alp", part.first_zone);
		json_uint("block", part.header_block);
		json_uint("size", part.size);
		add_zones("alps", &part.zones);
		json_close();
	}
	json_close();
}

static void add_file(const struct file *file, bool in_detail)
{
	struct mtalp_set zones;

	file_zones(file, &zones);
	json_name("name", file->name);
	json_uint("size", attributes_length(file->meta, file->size));
	add_zones("alps", &zones);
	add_time("created", file->created, true);
	add_time("expires", file->expires, true);
	json_bool("hot", file->hot);
	json_bool("damaged", file->lost);
	if (file->lost)
		json_string("xxh64", "");
	else
		add_id("xxh64", file->checksum);
	add_id("id", file->id);
	json_string("type", type_name(attributes_type(file->meta)));
	json_uint("stored", file->size);
	json_bool("held", file->held);
	add_time("verified", file->verified, file->verified);
	json_bool_if("sound", file->verified, !file->failed);
	if (file->deleted)
		add_time("deleted", file->deleted, true);
	if (in_detail && *file->meta)
		add_attributes(file);
	if (in_detail)
		add_parts(file);
}

static void listing_begin(const struct listing *listing)
{
	if (!listing->many_tapes)
		add_id("tape", listing->label->tape);
	json_open_array("files");
}

static void listed(const struct listing *listing, const struct file *file, bool in_detail)
{
	json_open_object(NULL);
	add_file(file, in_detail);
	if (listing->many_tapes) {
		add_id("tape", listing->label->tape);
		json_string("tape_name", *listing->label->name ? listing->label->name : NULL);
	}
	json_close();
}

static void transferred(const struct file *file)
{
	add_file(file, true);
}

static void names_begin(enum outcome outcome)
{
	static const char * const keys[] = {
		[OUTCOME_REMOVED] = "removed",
		[OUTCOME_WOULD_REMOVE] = "removed",
		[OUTCOME_UNDELETED] = "undeleted",
		[OUTCOME_CHANGED] = "changed",
		[OUTCOME_REMAINING] = "remaining",
		[OUTCOME_LOST] = "damaged",
		[OUTCOME_FAILED] = "failed",
		[OUTCOME_DAMAGED] = "damaged",
		[OUTCOME_SCRATCHED] = "damaged_records",
	};

	json_open_array(keys[outcome]);
}

static void name(enum outcome outcome, const char *text)
{
	json_string(NULL, text);
}

static void retired(const struct label *label)
{
	add_zones("retired", &label->retired);
}

static void space(const struct label *label, const struct space *space)
{
	add_id("tape", label->tape);
	json_string("name", *label->name ? label->name : NULL);
	add_time("created", label->created, true);
	add_time("changed", label->changed, label->changed);
	json_uint("generation", label->generation);
	json_uint("format", label->format);
	json_string("layout", label->geometry.linked ? "alps" : "partitions");
	json_uint("alp_count", label->geometry.zone_count);
	json_uint("alp_size", label->geometry.zone_size);
	json_uint("block_size", label->geometry.block_size);
	json_uint("files", space->files);
	json_uint("deleted", space->deleted);
	json_uint("max_files", space->max_files);
	json_uint("capacity", space->capacity);
	json_uint("live", space->live);
	json_uint("occupied", space->occupied);
	json_uint("free", space->free);
	json_uint("stranded", space->stranded);
	json_uint("free_alps", space->free_zones);
	json_uint("available", space->available);
	json_uint("available_hot", space->available_hot);
	add_time("next_free_time", space->next_time, true);
	json_uint("next_free_bytes", space->next_bytes);
	retired(label);
}

static void tapes_begin(void)
{
	json_open_array("tapes");
}

static void tape(const struct label *label, const struct space *room, bool first)
{
	json_open_object(NULL);
	space(label, room);
	json_close();
}

static void agreement(enum agreement state)
{
	static const char * const words[] = {
		[AGREE_UNCHECKED] = "unchecked",
		[AGREE_UNSETTLED] = "unsettled",
		[AGREE_IN_STEP] = "current",
		[AGREE_CATALOG_OLDER] = "older",
		[AGREE_CATALOG_NEWER] = "newer",
		[AGREE_DIVERGED] = "diverged",
		[AGREE_CLONE] = "clone",
	};

	json_bool("catalog_current", state == AGREE_IN_STEP);
	json_string("catalog_state", words[state]);
}

static void map(const struct tape_map *map)
{
	static const char * const states[] = {
		[ZONE_FREE] = "free", [ZONE_OPEN] = "open", [ZONE_FULL] = "full",
		[ZONE_LABEL] = "label", [ZONE_RETIRED] = "retired", [ZONE_LOCKED] = "locked",
	};
	const struct geometry *geometry = &map->label->geometry;

	add_id("tape", map->label->tape);
	json_open_array("alps");
	for (unsigned int i = 0; i < geometry->zone_count; i++) {
		const struct zone_report *zone = &map->zone[i];

		json_open_object(NULL);
		json_uint("alp", i);
		if (geometry->sections)
			json_uint("section", mtalp_section_of(i, geometry->sections));
		else
			json_null("section");
		json_string("state", states[zone->state]);
		json_uint("size", zone_size(geometry, i));
		json_uint("files", zone->files);
		json_uint("live", zone->live);
		json_uint("free", zone->free);
		json_uint("stranded", zone->stranded);
		add_time("expires", zone->expires, zone->files);
		json_close();
	}
	json_close();
}

static void holes(const struct holes *holes)
{
	json_open_array("holes");
	for (size_t i = 0; i < holes->count; i++) {
		json_open_object(NULL);
		json_name("name", holes->hole[i].name);
		json_uint("offset", holes->hole[i].offset);
		json_uint("length", holes->hole[i].length);
		json_close();
	}
	json_close();
}

static void add_tally(const char *key, const struct tally *tally)
{
	json_uint(key, tally->files);
	json_uint("bytes", tally->bytes);
	print_names(&json_printer, OUTCOME_FAILED, &tally->failed);
}

static void added(const struct label *label, const struct tally *tally)
{
	add_id("tape", label->tape);
	add_tally("added", tally);
}

static void extracted(const struct tally *tally, const struct names *damaged)
{
	add_tally("extracted", tally);
	print_names(&json_printer, OUTCOME_DAMAGED, damaged);
}

static void removal(const struct label *label, uint64_t files, const struct mtalp_set *freed,
		    bool dry_run)
{
	add_zones("freed_alps", freed);
	json_bool("dry_run", dry_run);
}

static void add_causes(const struct findings *findings)
{
	for (size_t i = 0; i < findings->names.count; i++) {
		json_open_object(NULL);
		json_name("name", findings->names.name[i]);
		json_string("cause", findings->errors.name[i]);
		json_close();
	}
}

static void verified(const struct verification *report)
{
	print_names(&json_printer, OUTCOME_DAMAGED, &report->damaged.names);
	print_names(&json_printer, OUTCOME_SCRATCHED, &report->scratched.names);
	json_open_array("causes");
	add_causes(&report->damaged);
	add_causes(&report->scratched);
	json_close();
	json_bool("ok", report->ok);
	json_uint("checked", report->files);
	json_uint("bytes", report->bytes);
	json_bool("labels_current", report->labels_current);
	json_bool("locked", report->locked);
}

static void rebuilt(const struct label *label, const struct rebuild_report *report)
{
	static const char * const states[] = {
		[LABEL_CURRENT] = "current", [LABEL_UNCONFIRMED] = "unconfirmed",
		[LABEL_STALE] = "stale", [LABEL_NONE] = "none",
	};

	add_id("tape", label->tape);
	json_string("label_state", states[report->label]);
	json_uint("restored", report->restored - report->lost);
	json_uint("skipped", report->skipped);
	json_uint("kept", report->kept);
	json_uint("dropped", report->dropped);
}

static void compaction(const struct label *label, const struct compaction *plan, bool dry_run)
{
	add_zones("alps", &plan->zones);
	json_uint("files", plan->files);
	json_uint("bytes", plan->bytes);
	json_uint("gain", plan->gain);
	json_uint("seconds", plan->seconds);
	json_bool("dry_run", dry_run);
}

static void copied(const struct label *to, const struct copy_report *report)
{
	add_id("to", to->tape);
	json_uint("copied", report->copied);
	json_uint("bytes", report->bytes);
	json_uint("present", report->present);
	json_uint("left_out", report->damaged);
}

static void forgotten(const struct label *label)
{
	add_id("tape", label->tape);
	json_uint("files", label->files);
}

const struct printer json_printer = {
	.listing_begin = listing_begin,
	.listed = listed,
	.names_begin = names_begin,
	.name = name,
	.tapes_begin = tapes_begin,
	.tape = tape,
	.list_end = json_close,
	.agreement = agreement,
	.space = space,
	.map = map,
	.transferred = transferred,
	.holes = holes,
	.added = added,
	.extracted = extracted,
	.removal = removal,
	.retired = retired,
	.verified = verified,
	.rebuilt = rebuilt,
	.compaction = compaction,
	.copied = copied,
	.forgotten = forgotten,
};
