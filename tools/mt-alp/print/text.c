// SPDX-License-Identifier: GPL-2.0
/* Reports as text */
#include <inttypes.h>
#include <string.h>
#include <sys/utsname.h>

#include "common/escape.h"
#include "common/number.h"
#include "mt-alp/ccw/ccw.h"
#include "mt-alp/names.h"
#include "mt-alp/probe/probe.h"
#include "mt-alp/selftest/selftest.h"
#include "text.h"

#define CCW_READ_BYTES	64	/* shown of a block */

static void print_st_options(uint32_t bits)
{
	fputs("The options set:", stdout);
	for (const struct named_bit *keyword = st_keywords; keyword->name; keyword++)
		if (bits & keyword->bit)
			printf(" %s", keyword->name);
	putchar('\n');
}

static void print_append_only(bool offered, bool on)
{
	if (offered)
		printf("Append-only mode is %s.\n", on ? "on" : "off");
	else
		puts("The drive has no append-only mode.");
}

static void print_densities(void)
{
	unsigned int codes[DENSITY_CODES], count = 0, rows;

	for (unsigned int code = 0; code < DENSITY_CODES; code++)
		if (density_name(code))
			codes[count++] = code;
	rows = (count + 1) / 2;
	printf("%-37s%s\n", "code   density", "code   density");
	for (unsigned int row = 0; row < rows; row++) {
		unsigned int left = codes[row];

		if (row + rows < count)
			printf("0x%02x   %-30s0x%02x   %s\n", left, density_name(left),
			       codes[row + rows], density_name(codes[row + rows]));
		else
			printf("0x%02x   %s\n", left, density_name(left));
	}
}

static void print_tell(const struct mt_alp_position *position)
{
	printf("At block %" PRIu64 ".\n", (uint64_t)position->block);
	if (position->flags & MT_ALP_POS_ALP)
		printf("In ALP %u.\n", position->alp);
	if ((position->flags & MT_ALP_POS_PARTITION) && position->alp)
		printf("In partition %u.\n", position->alp);
}

static void print_position_line(const struct mt_alp_position *position)
{
	print_position(position);
	putchar('\n');
}

static void print_set(const char *label, const struct mtalp_set *set)
{
	char text[MTALP_SET_TEXT];

	mtalp_set_format(set, text, sizeof(text));
	printf("%s: %s\n", label, text);
}

static void print_mask(const struct mask_report *report)
{
	if (report->of_partitions && report->needless) {
		puts("There is no mask, so every partition is writable.");
	} else if (report->state.mask_state == MT_ALP_MASK_STATE_VALID) {
		print_set("Writable", &report->mask);
	} else if (report->of_partitions) {
		print_set("Last set", &report->mask);
		print_partition_mask_state(report->path, &report->state);
	} else if (report->needless) {
		puts("The cartridge is a standard one, which needs no mask.");
	} else {
		if (report->saved)
			print_set("Last set", &report->mask);
		print_mask_state(report->path, &report->state, report->saved);
	}
}

static void print_locks(const struct mtalp_set *locks)
{
	print_set("Locked", locks);
}

static void print_chain(const struct volumes *v, const struct mtalp_chain *chain)
{
	int width = 0;

	for (unsigned int alp = chain->first; alp <= chain->last; alp = v->links.next[alp])
		width += printf("%s%u", width ? ">" : "", alp);
	if (chain->flags & MTALP_CHAIN_LINK_UNKNOWN)
		width += printf(">?");
	if (v->inspected) {
		printf("%*s%s, ", width < 22 ? 24 - width : 2, "", chain_kind(chain));
		if (chain->first_block == chain->end_block)
			fputs("empty", stdout);
		else
			printf("blocks %" PRIu64 "-%" PRIu64, chain->first_block,
			       chain->end_block - 1);
		if (chain->flags & MTALP_CHAIN_NO_START)
			fputs(", no block 0", stdout);
		if (chain->flags & MTALP_CHAIN_NO_END)
			fputs(", no end of data", stdout);
	}
	putchar('\n');
}

static void print_chains(const struct volumes *v)
{
	struct mtalp_set blank = { 0 };
	bool unknown = false;

	for (int i = 0; i < v->count; i++) {
		print_chain(v, &v->chains[i]);
		unknown |= v->chains[i].flags & MTALP_CHAIN_LINK_UNKNOWN;
	}
	for (unsigned int alp = 0; alp < v->links.alp_count; alp++)
		if (v->links.next[alp] == MT_ALP_LINK_BLANK)
			mtalp_set_add(&blank, alp);
	print_set("Blank", &blank);
	if (unknown)
		puts("? is a link that the drive lost with its power. Reading across it finds it.");
	if (v->count && !v->inspected)
		puts("--inspect visits each chain to tell complete volumes from partial ones.");
}

static void print_size_column(bool known, uint64_t bytes)
{
	char text[SIZE_TEXT];

	printf("%12s", known ? format_size(bytes, text) : "-");
}

static void print_layout(const struct layout_report *report)
{
	if (report->alp_tape) {
		puts("The cartridge is an ALP one, which has no ordinary partitions.");
		return;
	}
	printf("%9s%12s%12s%12s\n", "Partition", "Size", "Used", "Left");
	for (unsigned int i = 0; i < report->layout.count; i++) {
		const struct mt_alp_space *space = &report->space[i];

		printf("%9u", i);
		print_size_column(partition_size(report, i), partition_size(report, i));
		print_size_column(space->info & MT_ALP_SPACE_USED, space->used);
		print_size_column(space->info & MT_ALP_SPACE_LEFT, space->left);
		putchar('\n');
	}
	if (report->layout.max_count > 1)
		printf("The drive makes up to %u partitions.\n", report->layout.max_count);
	else
		puts("The drive makes no partitions on this cartridge.");
}

static void print_map(const struct alpmap *map, const struct volumes *volumes,
		      enum map_style style)
{
	if (style == MAP_SVG)
		alpmap_print_svg(map, stdout);
	else
		alpmap_print(map, stdout, style == MAP_COLOUR);
}

static void print_hit(const struct search_report *report, const struct hit *hit)
{
	print_position(&hit->position);
	printf(", offset %u: ", hit->offset);
	escape_print(stdout, hit->excerpt, hit->excerpt_length);
	putchar('\n');
}

static void print_search_end(const struct search_report *report)
{
	if (report->count || report->failed)
		return;
	printf("Not found. The tape is %s: ",
	       report->end.outcome == MT_SSA_EOD ? "at the end of the data" : "after a filemark");
	print_position(&report->end.position);
	puts(".");
}

static void print_ccw(const struct ccw_result *result)
{
	const struct ccw_type *type = &ccw_types[result->kind];
	size_t length = result->reply_length;

	printf("%3u  X'%02X' %s%s%s\n", result->line, type->code, type->name,
	       *result->note ? ": " : "", result->note);
	if (result->kind == CCW_READ && length > CCW_READ_BYTES)
		length = CCW_READ_BYTES;
	for (size_t at = 0; at < length; at++)
		printf("%s%02X%s", at % 32 ? "" : "     X'", result->reply[at],
		       at % 32 == 31 || at + 1 == length ? "'\n" : "");
	if (length < result->reply_length)
		puts("     ...");
}

/* Lines that repeat the one before are shown as one star, as hexdump does. */
static void print_dump(const uint8_t *data, size_t length)
{
	bool starred = false;

	for (size_t at = 0; at < length; at += 16) {
		if (at && at + 16 < length && !memcmp(data + at, data + at - 16, 16)) {
			if (!starred)
				puts("  *");
			starred = true;
			continue;
		}
		starred = false;
		printf("  %04zx ", at);
		for (size_t i = at; i < at + 16 && i < length; i++)
			printf(" %02x", data[i]);
		putchar('\n');
	}
}

static void print_probe(const struct reply *replies)
{
	struct mt_alp_position position = probe_position(replies);

	fputs("Drive: ", stdout);
	escape_print(stdout, replies[ASK_INQUIRY].data + INQUIRY_NAME, INQUIRY_NAME_LENGTH);
	puts(drive_has_alp(&replies[ASK_INQUIRY]) ? ", with ALP" : ", without ALP");
	if (position.flags) {
		fputs("Position, as we read it: ", stdout);
		print_position_line(&position);
	}
	putchar('\n');
	for (int question = 0; question < QUESTIONS; question++) {
		const uint8_t *data;
		const char *why;
		size_t length = probe_answer(replies, question, &data, &why);

		printf("%s:\n", requests[question].title);
		if (length)
			print_dump(data, length);
		else
			printf("  %s\n", why);
	}
	puts("\nOur inferred [I] and provisional [P] facts:");
	for (const struct fact *fact = facts; fact->name; fact++)
		printf("  %-12s  [%c] %s\n", verdict_name(fact->judge(replies)), fact->grade,
		       fact->claim);
}

static void print_selftest_start(const struct identity *identity, unsigned int density)
{
	struct utsname system = { 0 };

	uname(&system);
	printf("mt-alp %s on Linux %s\n", ST_ALP_VERSION, system.release);
	print_identity(identity);
	printf("Density: 0x%02x (%s)\n\n", density,
	       density_name(density) ? density_name(density) : "no translation");
}

static void print_finding(const struct finding *finding)
{
	printf("%-8s %s: %s\n",
	       finding->outcome == OUTCOME_DIFFERS ? "DIFFERS" : outcome_name(finding->outcome),
	       finding->name, finding->assumption);
	if (*finding->detail)
		printf("%11s%s\n", "", finding->detail);
	fflush(stdout);
}

static void print_selftest_end(const unsigned int *totals)
{
	printf("\n%u passed, %u differ, %u skipped.\n", totals[OUTCOME_PASSED],
	       totals[OUTCOME_DIFFERS], totals[OUTCOME_SKIPPED]);
}

/* A command that changes something prints nothing when it succeeds. */
const struct printer text_printer = {
	.st_status	= print_st_status,
	.st_position	= print_st_position,
	.driver_status	= print_driver_status,
	.alp_status	= print_alp_status,
	.append_only	= print_append_only,
	.st_options	= print_st_options,
	.densities	= print_densities,
	.tell		= print_tell,
	.position	= print_position_line,
	.mask		= print_mask,
	.locks		= print_locks,
	.volumes	= print_chains,
	.layout		= print_layout,
	.map		= print_map,
	.hit		= print_hit,
	.search_end	= print_search_end,
	.ccw		= print_ccw,
	.probe		= print_probe,
	.selftest_start	= print_selftest_start,
	.finding	= print_finding,
	.selftest_end	= print_selftest_end,
};
