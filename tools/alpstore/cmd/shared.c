// SPDX-License-Identifier: GPL-2.0
/* Steps that several commands take. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "alpstore/input/when.h"
#include "common/escape.h"
#include "run.h"

int open_store(struct run *run, enum store_mode mode)
{
	/* A signal must not leave the tape wherever the reading of its label has got to. */
	if (mode != STORE_CATALOG)
		catch_signals();
	run->store = store_open(&run->where, mode);
	if (!run->store)
		return -1;
	return interrupted() ? fail("interrupted") : 0;
}

int report_agreement(struct run *run)
{
	enum agreement agreement = store_agreement(run->store);

	run->print->agreement(agreement);
	if (agreement == AGREE_IN_STEP || agreement == AGREE_UNCHECKED)
		return 0;
	if (store_check_settled(run->store))
		return -1;
	complain_as("out-of-step", "the catalog does not agree with the tape, %s",
		    "so this answer may be out of date");
	return -1;
}

int report_settled(struct run *run, bool settled)
{
	run->print->agreement(settled ? AGREE_UNCHECKED : AGREE_UNSETTLED);
	return settled ? 0 : -1;
}

int report_space(struct run *run)
{
	struct space space;

	if (store_space(run->store, &space))
		return -1;
	store_detach(run->store);
	run->print->space(store_label(run->store), &space);
	return 0;
}

int report_selection(struct run *run, enum outcome outcome)
{
	struct file file;
	int more;

	run->print->names_begin(outcome);
	store_walk(run->store, ORDER_NAME);
	while ((more = store_next(run->store, &file)) > 0)
		run->print->name(outcome, file.name);
	run->print->list_end();
	return more;
}

int check_file_name(const char *name)
{
	if (!*name || strlen(name) > FILE_NAME_MAX)
		return fail_as(STATUS_USAGE, "a name must have 1 to %d bytes", FILE_NAME_MAX);
	return 0;
}

int check_tape_name(const char *name)
{
	if (name && (!*name || strlen(name) > TAPE_NAME_MAX || !utf8_valid(name, strlen(name))))
		return fail_as(STATUS_USAGE, "a tape's name must be 1 to %d bytes of UTF-8",
			       TAPE_NAME_MAX);
	return 0;
}

int read_expiry(const struct run *run, uint64_t *expires)
{
	uint64_t now = run->store ? store_now(run->store) : (uint64_t)time(NULL);
	const char *text = option(run, OPT_EXPIRES), *why;

	*expires = NEVER;
	if (!text)
		return 0;
	why = when_parse(text, now, expires);
	if (why)
		return fail_as(STATUS_USAGE, "cannot use --expires '%s': %s", text, why);
	if (!run->store || *expires == NEVER)
		return 0;
	if (store_check_clock(run->store))
		return -1;
	if (*expires <= now)
		remark("note: '%s' is due already, so the next expire will act on it", text);
	return 0;
}

int describe_new_file(const struct run *run, struct file *file)
{
	*file = (struct file){
		.meta = "",
		.created = store_now(run->store),
		.hot = option(run, OPT_HOT),
		.held = option(run, OPT_HOLD),
	};
	if (store_check_clock(run->store))
		return -1;
	return read_expiry(run, &file->expires);
}

void names_add(struct names *names, const char *name)
{
	names->name = xgrow(names->name, names->count, sizeof(*names->name));
	names->name[names->count++] = xstrdup(name);
}

void names_free(struct names *names)
{
	for (size_t i = 0; i < names->count; i++)
		free(names->name[i]);
	free(names->name);
	*names = (struct names){ 0 };
}

static int commit_removal(struct store *store, struct mtalp_set *freed)
{
	bool refused = false;
	struct file file;
	int more;

	store_walk(store, ORDER_NAME);
	while ((more = store_next(store, &file)) > 0) {
		int result = store_remove(store, &file);

		if (result < 0)
			return -1;
		refused |= result == STORE_REFUSED;
	}
	if (more < 0 || refused)
		return fail("nothing was removed");
	return store_commit(store, freed);
}

int remove_selection(struct run *run)
{
	bool dry_run = option(run, OPT_DRY_RUN);
	struct mtalp_set freed = { 0 };
	uint64_t files, bytes;

	if (store_selected(run->store, &files, &bytes) ||
	    (!dry_run && commit_removal(run->store, &freed)))
		return -1;
	store_detach(run->store);
	if (report_selection(run, dry_run ? OUTCOME_WOULD_REMOVE : OUTCOME_REMOVED))
		return -1;
	run->print->removal(store_label(run->store), files, &freed, dry_run);
	return dry_run ? report_agreement(run) : 0;
}
