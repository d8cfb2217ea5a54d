// SPDX-License-Identifier: GPL-2.0
/* alp-links and alp-map */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "common/alpmap.h"
#include "common/number.h"
#include "common/progress.h"
#include "mt-alp.h"

#define WHOLE	(MTALP_CHAIN_HAS_START | MTALP_CHAIN_HAS_END)
#define CUT	(MTALP_CHAIN_NO_START | MTALP_CHAIN_NO_END)

struct volumes {
	struct mtalp_links links;
	struct mtalp_chain chains[MT_ALP_MAX];
	int count;
	bool inspected;
};

static const char *chain_kind(const struct mtalp_chain *chain)
{
	if (chain->flags & CUT)
		return "partial";
	return (chain->flags & WHOLE) == WHOLE ? "complete" : "unknown";
}

static void report_links(struct json_object *report, const struct mtalp_links *links)
{
	struct json_object *list = jo_array(report, "links");

	for (unsigned int alp = 0; alp < links->alp_count; alp++) {
		unsigned int next = links->next[alp];

		if (next < links->alp_count)
			jo_uint(list, NULL, next);
		else
			jo_string(list, NULL, next == MT_ALP_LINK_UNLINKED ? "unlinked" :
					      next == MT_ALP_LINK_BLANK ? "blank" :
					      next == MT_ALP_LINK_UNUSED ? "unused" : "unknown");
	}
}

static void report_fact(struct json_object *entry, const char *key, bool yes, bool no)
{
	if (yes || no)
		jo_bool(entry, key, yes);
	else
		jo_null(entry, key);
}

static void report_chains(struct json_object *report, const struct volumes *v)
{
	struct json_object *list = jo_array(report, "chains");

	for (const struct mtalp_chain *chain = v->chains; chain < v->chains + v->count; chain++) {
		struct json_object *entry = jo_object(list, NULL);
		struct json_object *alps = jo_array(entry, "alps");

		for (unsigned int alp = chain->first; alp <= chain->last; alp = v->links.next[alp])
			jo_uint(alps, NULL, alp);
		jo_string(entry, "volume", chain_kind(chain));
		report_fact(entry, "has_start", chain->flags & MTALP_CHAIN_HAS_START,
			    chain->flags & MTALP_CHAIN_NO_START);
		report_fact(entry, "has_end", chain->flags & MTALP_CHAIN_HAS_END,
			    chain->flags & MTALP_CHAIN_NO_END);
		jo_bool(entry, "link_unknown", chain->flags & MTALP_CHAIN_LINK_UNKNOWN);
		if (v->inspected) {
			jo_uint(entry, "first_block", chain->first_block);
			jo_uint(entry, "end_block", chain->end_block);
		}
	}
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
	char text[MTALP_SET_TEXT];
	bool unknown = false;

	for (int i = 0; i < v->count; i++) {
		print_chain(v, &v->chains[i]);
		unknown |= v->chains[i].flags & MTALP_CHAIN_LINK_UNKNOWN;
	}
	for (unsigned int alp = 0; alp < v->links.alp_count; alp++)
		if (v->links.next[alp] == MT_ALP_LINK_BLANK)
			mtalp_set_add(&blank, alp);
	mtalp_set_format(&blank, text, sizeof(text));
	printf("Blank: %s\n", text);
	if (unknown)
		puts("? is a link that the drive lost with its power. Reading across it finds it.");
	if (v->count && !v->inspected)
		puts("--inspect visits each chain to tell complete volumes from partial ones.");
}

static int find_chains(struct mtalp *tape, struct volumes *v)
{
	if (mtalp_get_links(tape, &v->links))
		return -1;
	v->count = mtalp_chains(&v->links, v->chains, ARRAY_SIZE(v->chains));
	return v->count < 0 ? -1 : 0;
}

static int inspect_chains(struct mtalp *tape, struct volumes *v)
{
	for (int i = 0; i < v->count; i++)
		if (mtalp_chain_inspect(tape, &v->chains[i]))
			return -1;
	v->inspected = true;
	return 0;
}

static int inspect(struct mtalp *tape, struct volumes *v)
{
	struct mt_alp_position start;
	struct mtalp_links after;

	if (mtalp_tell(tape, &start) || inspect_chains(tape, v) || mtalp_get_links(tape, &after))
		return -1;
	/* The drive may have found lost links on the way, which joins chains. */
	if (memcmp(&after, &v->links, sizeof(after)) != 0 &&
	    (find_chains(tape, v) || inspect_chains(tape, v)))
		return -1;
	/* The end of a partial volume is reached, though with an error. */
	return mtalp_locate_block(tape, start.alp, start.block, NULL) && errno != ENODATA ? -1 : 0;
}

int cmd_alp_links(struct run *run)
{
	static struct volumes v;
	int status = open_drive(run, 0);

	if (!status)
		status = check(run, find_chains(run->tape, &v));
	if (!status && run->option[OPT_INSPECT]) {
		progress_start("inspecting the chains", 0);
		status = check(run, inspect(run->tape, &v));
		progress_end();
	}
	if (status)
		return status;
	if (run->report) {
		report_links(run->report, &v.links);
		report_chains(run->report, &v);
	} else {
		print_chains(&v);
	}
	return EXIT_OK;
}

static int report_map(struct run *run, const struct alpmap *map)
{
	static struct volumes v;

	v.links = map->links;
	v.count = mtalp_chains(&v.links, v.chains, ARRAY_SIZE(v.chains));
	if (v.count < 0)
		return fail_library(run, EXIT_FAILED);
	jo_uint(run->report, "alp_count", map->links.alp_count);
	jo_uint(run->report, "sections", map->sections);
	if (map->current < 0)
		jo_null(run->report, "current");
	else
		jo_int(run->report, "current", map->current);
	report_set(run->report, "writable", &map->writable);
	report_set(run->report, "locks", &map->locked);
	report_links(run->report, &v.links);
	report_chains(run->report, &v);
	return EXIT_OK;
}

static int want_colour(struct run *run, bool *colour)
{
	const char *when = run->option[OPT_COLOR] ? run->option[OPT_COLOR] : "auto";

	*colour = !strcmp(when, "always");
	if (!strcmp(when, "auto"))
		*colour = output_colour(stdout);
	else if (!*colour && strcmp(when, "never") != 0)
		return fail_usage(run, "--color takes auto, always or never, not '%s'", when);
	return EXIT_OK;
}

int cmd_alp_map(struct run *run)
{
	char title[128], model[32] = "", size[SIZE_TEXT];
	struct mt_alp_status drive;
	struct alpmap map;
	bool colour;
	int status = want_colour(run, &colour);

	if (!status && run->report && run->option[OPT_SVG])
		status = fail_usage(run, "choose one of --json and --svg");
	if (!status)
		status = open_drive(run, 0);
	if (!status)
		status = get_alp_status(run, &drive);
	if (!status)
		status = check(run, alpmap_read(&map, run->tape));
	if (status)
		return status;
	if (run->report)
		return report_map(run, &map);

	mtalp_attribute(run->tape, "model", model, sizeof(model));
	snprintf(title, sizeof(title), "%s: %u ALPs of %s, mask %s", model, drive.alp_count,
		 format_size(drive.alp_size, size), mtalp_mask_state_name(drive.state.mask_state));
	map.title = title;
	if (run->option[OPT_SVG])
		alpmap_print_svg(&map, stdout);
	else
		alpmap_print(&map, stdout, colour);
	return EXIT_OK;
}
