// SPDX-License-Identifier: GPL-2.0
/* Reports as JSON */
#include <string.h>
#include <sys/utsname.h>

#include "common/json.h"
#include "mt-alp/ccw/ccw.h"
#include "mt-alp/names.h"
#include "mt-alp/probe/probe.h"
#include "mt-alp/selftest/selftest.h"
#include "print.h"

static void report_position(const struct mt_alp_position *position)
{
	json_uint_if("alp", position->flags & MT_ALP_POS_ALP, position->alp);
	if (position->flags & MT_ALP_POS_PARTITION)
		json_uint("partition", position->alp);
	json_uint_if("block", position->flags & MT_ALP_POS_BLOCK, position->block);
}

static void report_state(const struct mt_alp_state *state)
{
	json_string("mask_state", mtalp_mask_state_name(state->mask_state));
	json_string("mask_cause", mtalp_cause_name(state->mask_cause));
	json_string("position_state", mtalp_position_state_name(state->position_state));
	json_string("position_cause", mtalp_cause_name(state->position_cause));
	json_uint("events", state->events);
}

static void report_set(const char *key, const struct mtalp_set *set)
{
	json_open_array(key);
	for (int alp = mtalp_set_next(set, 0); alp >= 0; alp = mtalp_set_next(set, alp + 1))
		json_int(NULL, alp);
	json_close();
}

static void report_bits(const char *key, const struct named_bit *names, uint32_t bits)
{
	json_open_array(key);
	for (; names->name; names++)
		if (bits & names->bit)
			json_string(NULL, names->name);
	json_close();
}

static void report_st_status(const struct mtget *st)
{
	json_uint_if("file_number", st->mt_fileno >= 0, st->mt_fileno);
	json_uint_if("block_number", st->mt_blkno >= 0, st->mt_blkno);
	json_uint("partition", st->mt_resid & 0xff);
	json_uint("block_size", st_block_size(st));
	json_uint("density", st_density(st));
	json_string("density_name", density_name(st_density(st)));
	json_uint("soft_errors", st_soft_errors(st));
	report_bits("flags", st_status_bits, (uint32_t)st->mt_gstat);
}

static void report_st_position(const char *path, bool lost)
{
	json_string("position_state", lost ? "lost" : "valid");
}

static void report_driver_status(const char *path, const struct mt_alp_status *status)
{
	bool format_known = (status->info & MT_ALP_INFO_CONTROL) ||
			    !(status->info & MT_ALP_INFO_ALP);

	json_bool("alp_capable", status->info & MT_ALP_INFO_ALP);
	json_bool("ssa_capable", status->info & MT_ALP_INFO_SSA);
	json_bool("alp_control", status->info & MT_ALP_INFO_CONTROL);
	json_bool("ready", status->info & MT_ALP_INFO_READY);
	json_bool("busy", status->info & MT_ALP_INFO_BUSY);
	if (format_known || !(status->info & (MT_ALP_INFO_READY | MT_ALP_INFO_BUSY)))
		json_bool("alp_tape", status->info & MT_ALP_INFO_ALP_TAPE);
	else
		json_null("alp_tape");
	json_bool("alp0_written", status->info & MT_ALP_INFO_ALP0_WRITTEN);
	json_uint("alp_count", status->alp_count);
	json_uint("alp_size", status->alp_size);
	json_uint("sections", status->sections);
	report_position(&status->position);
	json_bool("early_warning", status->position.flags & MT_ALP_POS_EARLY_WARNING);
	json_bool("mask_saved", status->info & MT_ALP_INFO_MASK_SAVED);
	json_bool("partition_mask", status->info & MT_ALP_INFO_PARTITION_MASK);
	report_state(&status->state);
	json_string("drive_result", mtalp_reason_name(status->result.reason));
}

static void report_identity(const struct identity *identity)
{
	json_bytes("vendor", identity->vendor, strlen(identity->vendor));
	json_bytes("product", identity->product, strlen(identity->product));
	json_bytes("revision", identity->revision, strlen(identity->revision));
}

static void report_alp_status(const char *path, const struct identity *identity,
			      const struct mt_alp_status *status)
{
	json_string("device", path);
	report_identity(identity);
	report_driver_status(path, status);
}

static void report_st_options(uint32_t bits)
{
	json_uint("bits", bits);
	report_bits("options", st_keywords, bits);
}

static void report_append_only(bool offered, bool on)
{
	json_bool("append_only_capable", offered);
	json_bool("append_only", on);
}

static void report_densities(void)
{
	json_open_array("densities");
	for (unsigned int code = 0; code < DENSITY_CODES; code++) {
		if (!density_name(code))
			continue;
		json_open_object(NULL);
		json_uint("code", code);
		json_string("name", density_name(code));
		json_close();
	}
	json_close();
}

static void report_mask(const struct mask_report *report)
{
	report_set("mask", &report->mask);
	json_bool("mask_saved", report->saved);
	if (report->of_partitions)
		json_bool("partition_mask", !report->needless);
	report_state(&report->state);
}

static void report_locks(const struct mtalp_set *locks)
{
	report_set("locks", locks);
}

static const char *link_name(unsigned int link)
{
	switch (link) {
	case MT_ALP_LINK_UNLINKED:
		return "unlinked";
	case MT_ALP_LINK_BLANK:
		return "blank";
	case MT_ALP_LINK_UNUSED:
		return "unused";
	default:
		return "unknown";
	}
}

/* Links lead upward, so a chain's members are in its order. */
static void report_chain(const struct volumes *volumes, const struct mtalp_chain *chain)
{
	struct mtalp_set members = { 0 };

	mtalp_chain_members(&volumes->links, chain->first, &members);
	report_set("alps", &members);
	json_string("volume", chain_kind(chain));
	json_bool_if("has_start", chain->flags & (MTALP_CHAIN_HAS_START | MTALP_CHAIN_NO_START),
		     chain->flags & MTALP_CHAIN_HAS_START);
	json_bool_if("has_end", chain->flags & (MTALP_CHAIN_HAS_END | MTALP_CHAIN_NO_END),
		     chain->flags & MTALP_CHAIN_HAS_END);
	json_bool("link_unknown", chain->flags & MTALP_CHAIN_LINK_UNKNOWN);
	if (volumes->inspected) {
		json_uint("first_block", chain->first_block);
		json_uint("end_block", chain->end_block);
	}
}

static void report_volumes(const struct volumes *volumes)
{
	const struct mtalp_links *links = &volumes->links;

	json_open_array("links");
	for (unsigned int alp = 0; alp < links->alp_count; alp++) {
		if (links->next[alp] < links->alp_count)
			json_uint(NULL, links->next[alp]);
		else
			json_string(NULL, link_name(links->next[alp]));
	}
	json_close();
	json_open_array("chains");
	for (int i = 0; i < volumes->count; i++) {
		json_open_object(NULL);
		report_chain(volumes, &volumes->chains[i]);
		json_close();
	}
	json_close();
}

static void report_layout(const struct layout_report *report)
{
	json_bool("alp_tape", report->alp_tape);
	json_uint("max_partitions", report->layout.max_count);
	json_uint_if("unit", report->layout.unit, report->layout.unit);
	json_open_array("partitions");
	for (unsigned int i = 0; i < report->layout.count && !report->alp_tape; i++) {
		const struct mt_alp_space *space = &report->space[i];

		json_open_object(NULL);
		json_uint("partition", i);
		json_uint_if("size", partition_size(report, i), partition_size(report, i));
		json_uint_if("used", space->info & MT_ALP_SPACE_USED, space->used);
		json_uint_if("left", space->info & MT_ALP_SPACE_LEFT, space->left);
		json_close();
	}
	json_close();
}

static void report_partitions(const struct alpmap *map)
{
	json_open_array("partitions");
	for (unsigned int i = 0; i < map->partition_count; i++) {
		const struct alpmap_partition *partition = &map->partition[i];

		json_open_object(NULL);
		json_uint("partition", i);
		json_uint_if("size", partition->size, partition->size);
		json_uint_if("used", partition->used_known, partition->used);
		json_close();
	}
	json_close();
}

static void report_map(const struct alpmap *map, const struct volumes *volumes,
		       enum map_style style)
{
	json_uint("alp_count", map->links.alp_count);
	json_uint("sections", map->sections);
	json_uint_if("current", map->current >= 0, map->current);
	report_set("writable", &map->writable);
	report_set("locks", &map->locked);
	if (volumes)
		report_volumes(volumes);
	else
		report_partitions(map);
}

static void report_hit_members(const struct hit *hit)
{
	report_position(&hit->position);
	json_uint("offset", hit->offset);
	json_uint("block_length", hit->block_length);
	json_bytes("excerpt", hit->excerpt, hit->excerpt_length);
}

static void report_hit(const struct search_report *report, const struct hit *hit)
{
	if (!report->all)
		return;
	if (report->count == 1)
		json_open_array("matches");
	json_open_object(NULL);
	report_hit_members(hit);
	json_close();
}

static void report_search_end(const struct search_report *report)
{
	static const char *const outcomes[] = {
		[MT_SSA_MATCH] = "match", [MT_SSA_FILEMARK] = "filemark", [MT_SSA_EOD] = "eod",
	};

	if (report->all && !report->count)
		json_open_array("matches");
	if (report->all)
		json_close();
	/* A search that failed has not shown that there is no match. */
	json_bool_if("found", report->count || !report->failed, report->count);
	if (report->count) {
		report_hit_members(&report->first);
	} else {
		report_position(&(struct mt_alp_position){ 0 });
		json_null("offset");
	}
	json_uint("count", report->count);
	json_string("engine", report->end.engine == MTALP_ENGINE_DRIVE ? "drive" : "host");
	if (report->failed && !report->interrupted)
		return;
	json_string("stopped_at", report->failed ? "interrupt" : outcomes[report->end.outcome]);
	json_open_object("position");
	report_position(&report->end.position);
	json_close();
}

/* The array stays open for the next command, until the report ends. */
static void report_ccw(const struct ccw_result *result)
{
	const struct ccw_type *type = &ccw_types[result->kind];
	static bool started;

	if (!started)
		json_open_array("commands");
	started = true;
	json_open_object(NULL);
	json_uint("line", result->line);
	json_hex("code", &type->code, 1);
	json_string("name", type->name);
	if (result->reply_length)
		json_hex("data", result->reply, result->reply_length);
	if (result->kind == CCW_READ)
		json_bool("tape_mark", !result->reply_length);
	json_string("note", *result->note ? result->note : NULL);
	json_close();
}

static void report_probe(const struct reply *replies)
{
	struct mt_alp_position position = probe_position(replies);

	json_bytes("identity", replies[ASK_INQUIRY].data + INQUIRY_NAME, INQUIRY_NAME_LENGTH);
	json_bool("alp_capable", drive_has_alp(&replies[ASK_INQUIRY]));
	report_position(&position);
	json_open_object("replies");
	for (int question = 0; question < QUESTIONS; question++) {
		const uint8_t *data;
		const char *why;
		size_t length = probe_answer(replies, question, &data, &why);

		json_open_object(requests[question].key);
		if (length)
			json_hex("hex", data, length);
		else
			json_string("missing", why);
		json_close();
	}
	json_close();
	json_open_object("facts");
	for (const struct fact *fact = facts; fact->name; fact++)
		json_string(fact->name, verdict_name(fact->judge(replies)));
	json_close();
}

static void report_selftest_start(const struct identity *identity, unsigned int density)
{
	struct utsname system = { 0 };

	uname(&system);
	json_string("version", ST_ALP_VERSION);
	json_string("kernel", system.release);
	report_identity(identity);
	json_uint("density", density);
	json_open_array("checks");
}

static void report_finding(const struct finding *finding)
{
	json_open_object(NULL);
	json_string("name", finding->name);
	json_string("assumption", finding->assumption);
	json_string("outcome", outcome_name(finding->outcome));
	json_string("detail", *finding->detail ? finding->detail : NULL);
	json_close();
}

static void report_selftest_end(const unsigned int *totals)
{
	json_close();
	for (int outcome = 0; outcome < OUTCOMES; outcome++)
		json_uint(outcome_name(outcome), totals[outcome]);
}

const struct printer json_printer = {
	.st_status	= report_st_status,
	.st_position	= report_st_position,
	.driver_status	= report_driver_status,
	.alp_status	= report_alp_status,
	.append_only	= report_append_only,
	.st_options	= report_st_options,
	.densities	= report_densities,
	.tell		= report_position,
	.position	= report_position,
	.arrival	= report_position,
	.mask		= report_mask,
	.new_mask	= report_mask,
	.locks		= report_locks,
	.new_locks	= report_locks,
	.volumes	= report_volumes,
	.layout		= report_layout,
	.map		= report_map,
	.hit		= report_hit,
	.search_end	= report_search_end,
	.ccw		= report_ccw,
	.probe		= report_probe,
	.selftest_start	= report_selftest_start,
	.finding	= report_finding,
	.selftest_end	= report_selftest_end,
};
