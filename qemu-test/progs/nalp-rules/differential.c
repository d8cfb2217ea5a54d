// SPDX-License-Identifier: GPL-2.0
/* Rule 1: with no fault, /dev/nalpN gives the results and the tape that /dev/nstN gives. */
#include "twins.h"

#define RESULT_TEXT_LEN	128

static void twin_start(struct twin *twin, const struct tape *tape, bool through_st)
{
	tape_make(tape, &twin->cartridge);
	drive_add(&twin->drive, tape->model);
	drive_load(&twin->drive, &twin->cartridge, tape->protected);
	twin->program = (struct program){
		.drive = &twin->drive,
		.node = through_st ? twin->drive.nst : twin->drive.nalp,
		.fd = -1,
	};
}

static void twin_stop(struct twin *twin)
{
	if (twin->program.fd >= 0)
		close(twin->program.fd);
	drive_remove(&twin->drive);
	cartridge_discard(&twin->cartridge);
}

static bool same_results(const struct result *a, const struct result *b)
{
	const struct mtget *x = &a->status, *y = &b->status;

	return a->value == b->value && a->error == b->error && a->data == b->data &&
	       x->mt_type == y->mt_type && x->mt_resid == y->mt_resid &&
	       x->mt_dsreg == y->mt_dsreg && x->mt_gstat == y->mt_gstat &&
	       x->mt_erreg == y->mt_erreg && x->mt_fileno == y->mt_fileno &&
	       x->mt_blkno == y->mt_blkno;
}

static const struct difference *replace_st_call(struct twins *twins)
{
	const struct difference *d;

	for (d = differences; d->name; d++)
		if (d->replaces && d->replaces(twins))
			return d;
	return NULL;
}

static void note_what_arises(struct trial *trial, struct twins *twins)
{
	int i;

	for (i = 0; differences[i].name; i++) {
		if (!differences[i].arises || !differences[i].arises(twins))
			continue;
		twins->arisen[i] = true;
		trial->tally->differences[i]++;
	}
}

/* The twins differ. Returns the deliberate difference that is the cause, or NULL. */
static const struct difference *explain(struct trial *trial, struct twins *twins)
{
	const struct difference *d;

	for (d = differences; d->name; d++) {
		if (d->arises ? !twins->arisen[d - differences] : !d->explains)
			continue;
		if (d->explains && !d->explains(twins))
			continue;
		trial->tally->differences[d - differences] += !d->arises;
		trial->tally->parted += d->parts;
		twins->parted = d->parts;
		return d;
	}
	return NULL;
}

static void compare_call(struct trial *trial, struct twins *twins, const struct step *step)
{
	char text[STEP_TEXT_LEN], st[RESULT_TEXT_LEN], alp[RESULT_TEXT_LEN];
	const struct difference *difference;
	bool agree;

	twins->step = step;
	twins->alp.result = call(&twins->alp.program, step);
	trial_count_call(trial, step, &twins->alp.result);
	difference = replace_st_call(twins);
	if (difference)
		trial->tally->differences[difference - differences]++;
	else
		twins->st.result = call(&twins->st.program, step);
	twins->st.program.tag = twins->alp.program.tag;
	if (history_needs_place(twins))
		twins->history.to = drive_place(&twins->st.drive);
	note_what_arises(trial, twins);
	history_follow(twins);

	agree = same_results(&twins->st.result, &twins->alp.result);
	if (!agree) {
		difference = explain(trial, twins);
		agree = difference;
	}
	if (agree && !trial->verbose)
		return;

	step_text(step, text);
	result_text(step, &twins->st.result, st, sizeof(st));
	result_text(step, &twins->alp.result, alp, sizeof(alp));
	if (trial->verbose)
		printf("  %-26s %s%s%s%s%s\n", text, alp, strcmp(st, alp) ? "; st: " : "",
		       strcmp(st, alp) ? st : "", difference ? " # " : "",
		       difference ? difference->name : "");
	if (!agree)
		trial_fail(trial, errno_name(twins->alp.result.error),
			   "%s gives %s, but through st %s", text, alp, st);
}

static void compare_tapes(struct trial *trial, struct twins *twins)
{
	static struct contents st, alp;
	int i;

	cartridge_read(&twins->st.cartridge, &st, true);
	cartridge_read(&twins->alp.cartridge, &alp, true);
	trial->tally->comparisons++;
	for (i = 0; i < MAX_ZONES && !twins->parted; i++) {
		const struct zone *a = &alp.zones[i], *b = &st.zones[i];
		const int common = common_records(a, b);

		if ((common < a->count || common < b->count) && !explain(trial, twins))
			trial_fail(trial, "tape",
				   "partition %d has %d blocks, but through st %d; they differ from block %d",
				   i, a->count, b->count, common);
	}
}

/* Later writes could hide a difference, so look whenever both drives have written all. */
static void compare_after_close(struct trial *trial, struct twins *twins)
{
	const struct place st = twins->history.to, alp = drive_place(&twins->alp.drive);

	if (!st.buffered && !alp.buffered)
		compare_tapes(trial, twins);
	if ((st.zone != alp.zone || st.block != alp.block) && !twins->parted &&
	    !explain(trial, twins))
		trial_fail(trial, "place",
			   "close leaves the tape at %d:%lld, but through st at %d:%lld", alp.zone,
			   (long long)alp.block, st.zone, (long long)st.block);
	/* Whatever could have made them differ did not, and excuses nothing later. */
	if (!st.buffered && !alp.buffered)
		memset(twins->arisen, 0, sizeof(twins->arisen));
}

static void run_step(struct trial *trial, struct twins *twins, const struct step *step)
{
	if (step->kind == MEMORY) {
		twins->st.program.memory = step->arg[0];
		twins->alp.program.memory = step->arg[0];
	} else if (!trial->failure && !twins->parted &&
		   (twins->alp.program.fd >= 0 || step->kind == OPEN)) {
		compare_call(trial, twins, step);
		if (step->kind == CLOSE && !twins->parted)
			compare_after_close(trial, twins);
	}
}

void run_differential(struct trial *trial)
{
	const struct sequence *sequence = trial->sequence;
	struct twins twins = { 0 };
	struct step before;

	twin_start(&twins.st, sequence->tape, true);
	twin_start(&twins.alp, sequence->tape, false);
	for (trial->step = 0; trial->step < sequence->length; trial->step++) {
		const struct step *step = &sequence->steps[trial->step];

		if (step_before(step, twins.alp.program.fd >= 0, &before))
			run_step(trial, &twins, &before);
		run_step(trial, &twins, step);
		if (trial->failure || twins.parted)
			break;
	}
	run_step(trial, &twins, &(struct step){ .kind = CLOSE });
	if (!trial->failure && !twins.parted) {
		drive_unload(&twins.st.drive);
		drive_unload(&twins.alp.drive);
		compare_tapes(trial, &twins);
	}
	twin_stop(&twins.st);
	twin_stop(&twins.alp);
}
