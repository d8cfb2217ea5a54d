// SPDX-License-Identifier: GPL-2.0
/* Reports for people. */
#include <string.h>
#include <sys/stat.h>

#include "common/escape.h"
#include "common/number.h"
#include "disk/attributes.h"
#include "input/when.h"
#include "print.h"
#include "util.h"

static void print_escaped(const char *text)
{
	escape_print(stdout, text, strlen(text));
}

static void print_title(const struct label *label)
{
	char title[TAPE_TITLE];

	print_escaped(tape_title(label, title));
}

static void print_zones(const struct mtalp_set *zones)
{
	char text[MTALP_SET_TEXT];

	mtalp_set_format(zones, text, sizeof(text));
	fputs(text, stdout);
}

/* The one that matters most */
static const char *flag_of(const struct file *file)
{
	mode_t type = attributes_type(file->meta);

	if (file->lost)
		return "LOST";
	if (file->failed)
		return "BAD";
	if (file->held)
		return "held";
	if (file->hot)
		return "hot";
	if (S_ISREG(type))
		return "-";
	if (S_ISDIR(type))
		return "dir";
	return S_ISLNK(type) ? "link" : "node";
}

static void print_attributes(const struct file *file)
{
	struct attributes attributes;
	struct archive_entry *entry;
	char when[WHEN_TEXT];

	if (attributes_decode(&attributes, file->meta, file->size)) {
		entry = attributes.entry;
		printf("%15s %s%" PRId64 "/%" PRId64 ", modified %s", "",
		       archive_entry_strmode(entry), archive_entry_uid(entry),
		       archive_entry_gid(entry),
		       archive_entry_mtime(entry) < 0 ? "before 1970" :
		       when_format(archive_entry_mtime(entry), when));
		if (archive_entry_symlink(entry)) {
			fputs(", points to ", stdout);
			print_escaped(archive_entry_symlink(entry));
		}
		putchar('\n');
	}
	attributes_free(&attributes);
}

static void print_details(const struct label *label, const struct file *file)
{
	const char *parts = file->parts;
	char when[WHEN_TEXT];
	struct part part;

	printf("%15s stored %s, xxh64 " ID_FORMAT "\n", "", when_format(file->created, when),
	       file->checksum);
	if (*file->meta)
		print_attributes(file);
	if (file->verified)
		printf("%15s verified %s: %s\n", "", when_format(file->verified, when),
		       file->failed ? "damaged" : "sound");
	for (size_t i = 0; part_next(&parts, &part) > 0; i++)
		printf("%15" PRIu64 " part %zu: header at %s %" PRIu64 ", block %" PRIu64 "\n",
		       part.size, i, zone_noun(&label->geometry), part.first_zone,
		       part.header_block);
}

static void print_heading(const struct listing *listing)
{
	printf("%15s %-20s %-4s ", "SIZE", listing->deleted ? "REMOVED" : "EXPIRES", "FLAG");
	if (listing->deleted)
		printf("%-16s ", "ID");
	if (listing->many_tapes)
		printf("%-16s NAME\n", "TAPE");
	else
		printf("%-15s NAME\n", listing->label->geometry.linked ? "ALPS" : "PARTITIONS");
}

static void listed(const struct listing *listing, const struct file *file, bool in_detail)
{
	char when[WHEN_TEXT], text[MTALP_SET_TEXT];
	struct mtalp_set zones;

	if (!listing->count)
		print_heading(listing);
	printf("%15" PRIu64 " %-20s %-4s ", attributes_length(file->meta, file->size),
	       when_format(listing->deleted ? file->deleted : file->expires, when), flag_of(file));
	if (listing->deleted)
		printf(ID_FORMAT " ", file->id);
	if (listing->many_tapes) {
		print_title(listing->label);
		putchar(' ');
	} else {
		file_zones(file, &zones);
		mtalp_set_format(&zones, text, sizeof(text));
		printf("%-15s ", text);
	}
	print_escaped(file->name);
	putchar('\n');
	if (in_detail && !file->lost)
		print_details(listing->label, file);
}

/* An outcome without words has been complained of already. */
static void name(enum outcome outcome, const char *text)
{
	static const char * const words[] = {
		[OUTCOME_REMOVED] = "removed",
		[OUTCOME_WOULD_REMOVE] = "would remove",
		[OUTCOME_UNDELETED] = "undeleted",
		[OUTCOME_CHANGED] = "changed",
		[OUTCOME_REMAINING] = "still there:",
		[OUTCOME_LOST] = "lost:",
		[OUTCOME_DAMAGED] = "damaged:",
		[OUTCOME_SCRATCHED] = "readable, but put it again:",
	};

	if (!words[outcome])
		return;
	printf("%s ", words[outcome]);
	print_escaped(text);
	putchar('\n');
}

static void tape(const struct label *label, const struct space *space, bool first)
{
	char live[SIZE_TEXT], free[SIZE_TEXT];

	if (first)
		printf("%8s %10s %10s %s\n", "FILES", "LIVE", "FREE", "TAPE");
	printf("%8" PRIu64 " %10s %10s ", space->files, format_size(space->live, live),
	       format_size(space->free, free));
	print_title(label);
	putchar('\n');
}

static void print_share(const char *what, uint64_t bytes, const struct space *space)
{
	char size[SIZE_TEXT];

	printf("%-9s %10s %5.1f%%", what, format_size(bytes, size),
	       space->capacity ? 100.0 * (double)bytes / (double)space->capacity : 0);
}

static void print_retired(const struct label *label)
{
	printf("retired %ss: ", zone_noun(&label->geometry));
	print_zones(&label->retired);
	putchar('\n');
}

static void space(const struct label *label, const struct space *space)
{
	const char *noun = zone_noun(&label->geometry);
	char size[SIZE_TEXT], when[WHEN_TEXT];

	fputs("tape ", stdout);
	print_title(label);
	printf(": %" PRIu64 " %ss%s of %s\n", label->geometry.zone_count, noun,
	       label->geometry.linked ? "" : ", those for files",
	       format_size(label->geometry.zone_size, size));
	print_share("live", space->occupied, space);
	printf("  files: %" PRIu64, space->files);
	if (space->live != space->occupied)
		printf(", which hold %s", format_size(space->live, size));
	putchar('\n');
	print_share("free", space->free, space);
	printf("  whole %ss: %" PRIu64 "; a file of %s fits\n", noun, space->free_zones,
	       format_size(space->available, size));
	print_share("stranded", space->stranded, space);
	putchar('\n');
	if (mtalp_set_count(&label->retired))
		print_retired(label);
	if (space->next_time != NEVER)
		printf("next, expire frees %s from %s\n", format_size(space->next_bytes, size),
		       when_format(space->next_time, when));
}

/* Standard output may be carrying the file. */
static void holes(const struct holes *holes)
{
	for (size_t i = 0; i < holes->count; i++)
		remark("hole in '%s': %" PRIu64 " byte%s at offset %" PRIu64, holes->hole[i].name,
		       holes->hole[i].length, plural(holes->hole[i].length), holes->hole[i].offset);
}

static void print_tally(const char *verb, const struct tally *tally)
{
	char size[SIZE_TEXT];

	printf("%" PRIu64 " file%s %s, %s", tally->files, plural(tally->files), verb,
	       format_size(tally->bytes, size));
	if (tally->failed.count)
		printf("; %zu failed", tally->failed.count);
}

static void added(const struct label *label, const struct tally *tally)
{
	print_tally("added", tally);
	putchar('\n');
}

static void extracted(const struct tally *tally, const struct names *damaged)
{
	print_names(&text_printer, OUTCOME_DAMAGED, damaged);
	print_tally("extracted", tally);
	if (damaged->count)
		printf("; %zu damaged", damaged->count);
	putchar('\n');
}

static void removal(const struct label *label, uint64_t files, const struct mtalp_set *freed,
		    bool dry_run)
{
	if (dry_run || !files)
		return;
	printf("%ss freed: ", zone_noun(&label->geometry));
	print_zones(freed);
	putchar('\n');
}

static void print_findings(enum outcome outcome, const struct findings *findings)
{
	for (size_t i = 0; i < findings->names.count; i++) {
		name(outcome, findings->names.name[i]);
		fputs("    ", stdout);
		print_escaped(findings->errors.name[i]);
		putchar('\n');
	}
}

static void verified(const struct verification *report)
{
	char size[SIZE_TEXT];

	print_findings(OUTCOME_DAMAGED, &report->damaged);
	print_findings(OUTCOME_SCRATCHED, &report->scratched);
	printf("%" PRIu64 " file%s checked, %s read, %zu damaged\n", report->files,
	       plural(report->files), format_size(report->bytes, size),
	       report->damaged.names.count + report->scratched.names.count);
}

static void rebuilt(const struct label *label, const struct rebuild_report *report)
{
	uint64_t whole = report->restored - report->lost;

	fputs("tape ", stdout);
	print_title(label);
	printf(": %" PRIu64 " file%s restored, %" PRIu64 " damaged", whole, plural(whole),
	       report->lost);
	if (report->kept)
		printf(", %" PRIu64 " kept from the catalog", report->kept);
	if (report->dropped)
		printf(", %" PRIu64 " dropped", report->dropped);
	putchar('\n');
}

static void compaction(const struct label *label, const struct compaction *plan, bool dry_run)
{
	char bytes[SIZE_TEXT], gain[SIZE_TEXT];

	if (!plan->files) {
		puts("nothing is worth moving");
		return;
	}
	printf("%s %" PRIu64 " file%s of %s out of %s%s ", dry_run ? "would move" : "moving",
	       plan->files, plural(plan->files), format_size(plan->bytes, bytes),
	       zone_noun(&label->geometry), plural(mtalp_set_count(&plan->zones)));
	print_zones(&plan->zones);
	printf("\nthat gains %s, and takes a drive about %" PRIu64 " min\n",
	       format_size(plan->gain, gain), (plan->seconds + 59) / 60);
	fflush(stdout);
}

static void copied(const struct label *to, const struct copy_report *report)
{
	char size[SIZE_TEXT];

	printf("%" PRIu64 " file%s of %s copied to tape ", report->copied, plural(report->copied),
	       format_size(report->bytes, size));
	print_title(to);
	printf("; %" PRIu64 " there already, %" PRIu64 " damaged\n", report->present,
	       report->damaged);
}

static void forgotten(const struct label *label)
{
	fputs("forgot tape ", stdout);
	print_title(label);
	puts("; with it loaded, 'alpstore rebuild' brings it back");
}

/* Text needs no frame around a list, and says nothing where all is as it should be. */
static void listing_begin(const struct listing *listing) {}
static void names_begin(enum outcome outcome) {}
static void nothing(void) {}
static void agreement(enum agreement state) {}
static void transferred(const struct file *file) {}

const struct printer text_printer = {
	.listing_begin = listing_begin,
	.listed = listed,
	.names_begin = names_begin,
	.name = name,
	.tapes_begin = nothing,
	.tape = tape,
	.list_end = nothing,
	.agreement = agreement,
	.space = space,
	.map = print_map_picture,
	.transferred = transferred,
	.holes = holes,
	.added = added,
	.extracted = extracted,
	.removal = removal,
	.retired = print_retired,
	.verified = verified,
	.rebuilt = rebuilt,
	.compaction = compaction,
	.copied = copied,
	.forgotten = forgotten,
};
