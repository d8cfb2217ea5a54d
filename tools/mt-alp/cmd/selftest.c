// SPDX-License-Identifier: GPL-2.0
/* selftest: check our assumptions on a drive, with a scratch cartridge */
#include "commands.h"
#include "common/progress.h"
#include "mt-alp/drive.h"
#include "mt-alp/selftest/selftest.h"

/* These would disturb the checks. All but append-only mode are put back afterwards. */
#define TURNED_OFF	(MT_ALP_SETTING_BIT(MT_ALP_SETTING_DIV) | \
			 MT_ALP_SETTING_BIT(MT_ALP_SETTING_EARLY_WARNING) | \
			 MT_ALP_SETTING_BIT(MT_ALP_SETTING_COMPRESSION))
#define PUT_BACK	(TURNED_OFF | MT_ALP_SETTING_BIT(MT_ALP_SETTING_BUFFERED))

/* Changes nothing. */
static int look_at_drive(struct run *run, struct selftest *t)
{
	const char *path = mtalp_path(t->tape), *why = NULL;
	int status = probe_drive(t->tape, t->replies);

	if (status)
		return status;
	if (mtalp_status(t->tape, &t->status) || mtalp_get_cartridge(t->tape, &t->cartridge) ||
	    mtalp_get_settings(t->tape, &t->settings))
		return fail_library(EXIT_FAILED);
	if (t->settings.value[MT_ALP_SETTING_APPEND_ONLY])
		return fail(EXIT_FAILED, MT_ALP_PROTECTED,
			    "%s: the drive is in append-only mode, and selftest overwrites; see 'mt-alp help append-only'",
			    path);
	if (t->cartridge.info & MT_ALP_CARTRIDGE_WORM)
		why = "the cartridge is a WORM one";
	else if (t->status.info & MT_ALP_INFO_PARTITION_MASK)
		why = "a mask protects the cartridge's partitions, until 'partition-mask off'";
	if (why)
		return fail(EXIT_FAILED, MT_ALP_PROTECTED,
			    "%s: %s; selftest needs a scratch cartridge that it may erase", path,
			    why);
	return refuse_if_locked(run);
}

static int prepare_drive(struct selftest *t)
{
	const struct mt_alp_settings off = { 0 };

	if (mtalp_rewind(t->tape) || mtalp_set_block_size(t->tape, 0) ||
	    mtalp_set_settings(t->tape, &off, TURNED_OFF))
		return fail_library(EXIT_FAILED);
	if ((t->status.info & MT_ALP_INFO_ALP_TAPE) &&
	    mtalp_set_mode(t->tape, MT_ALP_FORMAT_STANDARD, MT_ALP_MODE_ERASE))
		return fail_library(EXIT_FAILED);
	return check(mtalp_get_layout(t->tape, &t->layout));
}

static void report(struct run *run, const struct finding *finding, unsigned int *totals)
{
	totals[finding->outcome]++;
	progress_end();
	SHOW(run, finding, finding);
}

/* A real drive is not expected to confirm the provisional facts. */
static void judge_facts(struct run *run, const struct selftest *t, unsigned int *totals)
{
	static const enum outcome outcomes[] = {
		[VERDICT_OPEN] = OUTCOME_SKIPPED,
		[VERDICT_CONFIRMED] = OUTCOME_PASSED,
		[VERDICT_CONTRADICTED] = OUTCOME_DIFFERS,
	};

	if (!drive_has_alp(&t->replies[ASK_INQUIRY]))
		return;
	for (const struct fact *fact = facts; fact->name; fact++) {
		struct finding finding = { .name = fact->name, .assumption = fact->claim };

		if (fact->grade != 'I')
			continue;
		finding.outcome = outcomes[fact->judge(t->replies)];
		if (finding.outcome != OUTCOME_PASSED)
			snprintf(finding.detail, sizeof(finding.detail), "%s",
				 finding.outcome == OUTCOME_SKIPPED ?
				 "the drive's replies leave it open" : "alp-probe shows the replies");
		report(run, &finding, totals);
	}
}

/* Each check erases the tape, and only the cartridge that was there at first may be erased. */
static int require_same_cartridge(struct selftest *t)
{
	struct mt_alp_status now;

	if (mtalp_status(t->tape, &now))
		return fail_library(EXIT_FAILED);
	switch (now.state.position_cause) {
	case MT_ALP_CAUSE_LOAD:
	case MT_ALP_CAUSE_UNLOAD:
	case MT_ALP_CAUSE_POWER_ON:
		return fail(EXIT_FAILED, MT_ALP_POSITION_LOST,
			    "the selftest stopped after %s, since the cartridge may be another; check it, and run the selftest again",
			    mtalp_cause_text(now.state.position_cause));
	default:
		return EXIT_OK;
	}
}

static int run_checks(struct run *run, struct selftest *t, unsigned int *totals)
{
	static const struct check *const lists[] = {
		stream_checks, sense_checks, search_checks, partition_checks, alp_checks,
		setting_checks, NULL,
	};

	for (size_t i = 0; lists[i]; i++) {
		for (const struct check *row = lists[i]; row->name && !stop_signal(); row++) {
			if (require_same_cartridge(t))
				return EXIT_FAILED;
			t->finding = (struct finding){
				.name = row->name,
				.assumption = row->assumption,
			};
			progress_start(row->name, 0);
			if (!row->run(t))
				t->finding.outcome = OUTCOME_DIFFERS;
			if (!stop_signal())
				report(run, &t->finding, totals);
		}
	}
	return EXIT_OK;
}

static void put_back(struct selftest *t, unsigned int block_size)
{
	if (mtalp_rewind(t->tape) || mtalp_set_block_size(t->tape, block_size) ||
	    mtalp_set_settings(t->tape, &t->settings, PUT_BACK & t->settings.known))
		remark("the drive's settings may not be as they were: %s", mtalp_strerror());
}

int cmd_selftest(struct run *run)
{
	unsigned int totals[OUTCOMES] = { 0 }, block_size = 0;
	static struct selftest t;
	struct identity identity;
	int status = require_yes(run);

	if (!status)
		status = open_drive(run, MTALP_NEED_DRIVER | MTALP_WRITE | MTALP_PARTITIONS);
	if (status)
		return status;
	t.tape = run->tape;
	t.fill = run->option[OPT_FILL];
	status = look_at_drive(run, &t);
	if (!status)
		status = check(mtalp_get_block_size(t.tape, &block_size));
	if (status)
		return status;

	catch_signals();
	status = prepare_drive(&t);
	if (!status) {
		get_identity(run, &identity);
		SHOW(run, selftest_start, &identity, t.cartridge.density);
		judge_facts(run, &t, totals);
		status = run_checks(run, &t, totals);
		progress_end();
		SHOW(run, selftest_end, totals);
	}
	put_back(&t, block_size);
	if (!status && stop_signal())
		return fail(EXIT_FAILED, MT_ALP_INTERRUPTED, "the selftest was interrupted");
	if (status || !totals[OUTCOME_DIFFERS])
		return status;
	complain_as("drive-differs",
		    "the drive differs from what st-alp assumes; keep no data with it yet, and please send this report to the project");
	return EXIT_FAILED;
}
