// SPDX-License-Identifier: GPL-2.0
#include "common/progress.h"
#include "run.h"

static int check_files(struct store *store, struct verification *report, uint64_t total)
{
	struct file file;
	int more;

	store_walk(store, ORDER_TAPE);
	while ((more = store_next(store, &file)) > 0) {
		int soundness = store_check(store, &file);

		if (soundness < 0)
			return fail("the verification stopped at '%s'", file.name);
		if (soundness != FILE_SOUND) {
			struct findings *findings = soundness == FILE_DAMAGED ? &report->damaged :
										&report->scratched;

			names_add(&findings->names, file.name);
			names_add(&findings->errors, store_read_error(store));
		}
		progress_files(++report->files, total);
	}
	return more;
}

static int check_selection(struct store *store, struct verification *report)
{
	uint64_t files, bytes;
	int result;

	if (store_selected(store, &files, &bytes) ||
	    store_check_guards(store, &report->labels_current, &report->locked))
		return -1;
	progress_start("verify", bytes);
	result = check_files(store, report, files);
	progress_end();
	report->bytes = store_bytes_moved(store);
	store_detach(store);
	/* A catalog that can only be read takes nothing from the result. */
	if (store_save_checks(store)) {
		take_status();
		remark("note: the results are not kept for ls");
	}
	return result;
}

static int conclude(struct run *run, struct verification *report)
{
	size_t damaged = report->damaged.names.count + report->scratched.names.count;
	enum agreement agreement = store_agreement(run->store);
	int result;

	report->ok = !damaged && agreement == AGREE_IN_STEP;
	run->print->verified(report);
	if (damaged)
		set_status(STATUS_DAMAGE);
	result = report_agreement(run);
	if (!result && agreement != AGREE_IN_STEP)
		complain("no label could be read, so the list of files was not checked");
	return report->ok ? 0 : -1;
}

static void findings_free(struct findings *findings)
{
	names_free(&findings->names);
	names_free(&findings->errors);
}

int cmd_verify(struct run *run)
{
	struct verification report = { 0 };
	int result;

	if (open_store(run, STORE_READ))
		return -1;
	if (select_operands(run, SELECT_BELOW)) {
		report_agreement(run);
		return -1;
	}
	result = check_selection(run->store, &report);
	if (!result)
		result = conclude(run, &report);
	findings_free(&report.damaged);
	findings_free(&report.scratched);
	return result;
}
