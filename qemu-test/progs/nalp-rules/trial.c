// SPDX-License-Identifier: GPL-2.0
/* What both tests do with a sequence: complete it, count it, fail it and shrink it. */
#include <stdarg.h>

#include "trial.h"

/* Only the first failure counts. */
void trial_fail(struct trial *trial, const char *failure, const char *format, ...)
{
	va_list args;

	if (trial->failure)
		return;
	trial->failure = failure;
	va_start(args, format);
	vsnprintf(trial->message, sizeof(trial->message), format, args);
	va_end(args);
}

void trial_count_call(struct trial *trial, const struct step *step, const struct result *result)
{
	trial->tally->operations++;
	trial->tally->failed_calls += result->error || result->refused;
	trial->tally->writes += step->kind == WRITE && result->value > 0;
}

/*
 * A call opens the node if it is closed, and a step that opens a node first
 * closes ours. So whatever is left of a sequence is a sequence too.
 */
bool step_before(const struct step *step, bool is_open, struct step *before)
{
	if (step->kind == OPEN || step->kind == PEEK || step->kind == STRAY ||
	    step->kind == NEW_DRIVER) {
		*before = (struct step){ .kind = CLOSE };
		return is_open;
	}
	*before = (struct step){ .kind = OPEN };
	return !is_open && step->kind != CLOSE && step->kind < MEMORY;
}

/* Takes @count steps at @start out of @sequence, if it fails in the same way without them. */
static bool try_without(struct sequence *sequence, int start, int count, const char *failure,
			void (*run)(struct trial *trial))
{
	static struct sequence shorter;
	struct tally uncounted = { 0 };
	struct trial trial = { .sequence = &shorter, .tally = &uncounted };

	shorter = *sequence;
	shorter.length -= count;
	memmove(&shorter.steps[start], &shorter.steps[start + count],
		(shorter.length - start) * sizeof(shorter.steps[0]));
	run(&trial);
	if (!trial.failure || strcmp(trial.failure, failure) != 0)
		return false;
	if (trial.step < shorter.length)
		shorter.length = trial.step + 1;
	*sequence = shorter;
	return true;
}

/* Drops ever smaller runs of steps, until the failure needs each step that is left. */
void shrink(struct sequence *sequence, const char *failure, void (*run)(struct trial *trial))
{
	int count = sequence->length, start;
	bool shorter;

	do {
		count = (count + 1) / 2;
		shorter = false;
		for (start = 0; count && start + count <= sequence->length;) {
			if (try_without(sequence, start, count, failure, run))
				shorter = true;
			else
				start += count;
		}
	} while (count > 1 || shorter);
}
