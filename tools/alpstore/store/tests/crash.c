// SPDX-License-Identifier: GPL-2.0
/*
 * Every fault at every step of each kind of change: it happens wholly or not at
 * all, and wholly if it was acknowledged; no other file and no space is lost.
 */
#include <string.h>
#include <unistd.h>

#include "harness.h"

enum start {
	WITH_HOLE,
	OLD_LABEL,	/* the same, but the removal that made the hole reached one label only */
	FULL,
};

struct scenario {
	const char *command;
	uint64_t input;
	enum start start;
	int status;
};

/* What the store looks like from outside */
struct view {
	char files[512];
	uint64_t free;
	uint64_t available;
};

static const struct scenario scenarios[] = {
	{ "put new", 3001, WITH_HOLE, 0 },				/* beside a live file */
	{ "put new --expires 9d", KIB(270), OLD_LABEL, 0 },	/* through freed ALPs */
	{ "put c --replace", KIB(40), WITH_HOLE, 0 },
	{ "rm a c", 0, WITH_HOLE, 0 },
	{ "rm a rest", 0, FULL, 0 },
	{ "put new", KIB(300), FULL, 0 },			/* in parts, in the last tails */
	{ "|put new", KIB(1100), FULL, 5 },			/* runs out of tape */
};

static const char * const fault_names[] = { "kill", "reset", "power", "blackout", "swap" };

static struct mock saved;

static void set_up(const struct scenario *scenario)
{
	start_afresh();
	CHECK(!put_file("foreign", 77));
	saved.other = mock->cartridge;

	start_afresh();
	CHECK(!put_file("a", KIB(70)) && !put_file("b", KIB(600)) && !put_file("c", KIB(150)));
	CHECK(!put_file("d --expires 1y", KIB(20)));
	if (scenario->start == FULL) {
		/* Two half-empty ALPs are all that is left. */
		CHECK(!put_file("rest --expires 2d", df("free_alps") * KIB(256) - KIB(128)));
		CHECK(df("free_alps") == 0);
	} else {
		saved.cartridge.alp[10] = mock->cartridge.alp[10];
		CHECK(!run("rm b"));
		if (scenario->start == OLD_LABEL)
			mock->cartridge.alp[10] = saved.cartridge.alp[10];
	}
	make_input(scenario->input);
	copy_file("in", "saved-in");
	copy_file(CATALOG, "saved-catalog");
	mock->other = saved.other;
	saved = *mock;
}

static void restore(void)
{
	memcpy(mock, &saved, offsetof(struct mock, other));
	unlink(CATALOG "-journal");
	copy_file("saved-catalog", CATALOG);
	copy_file("saved-in", "in");
	mock->steps = 0;
}

static void look(struct view *view)
{
	struct json_object *listing = report("ls"), *space = report("df");
	struct json_object *files = json_object_object_get(listing, "files");
	char *end = view->files;

	memset(view, 0, sizeof(*view));
	for (size_t i = 0; i < json_object_array_length(files); i++) {
		struct json_object *file = json_object_array_get_idx(files, i);

		end += sprintf(end, "%s=%s ",
			       json_object_get_string(json_object_object_get(file, "name")),
			       json_object_get_string(json_object_object_get(file, "xxh64")));
	}
	view->free = member(space, "free");
	view->available = member(space, "available");
	json_object_put(listing);
	json_object_put(space);
}

static bool same(const struct view *a, const struct view *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* All the free space can be used, and using it harms nothing. */
static void check_usable(const struct view *view)
{
	CHECK(!truncate("in", 0) && !truncate("in", (off_t)view->available));
	CHECK(!run("put filler"));
	CHECK(!run("verify") && !*errors());
}

/* Many steps change nothing, so each outcome is examined once. */
static bool seen_before(uint64_t *last)
{
	uint64_t digest = mock->lost;

	for (int i = 0; i < MOCK_ALPS; i++) {
		const struct mock_alp *alp = &mock->cartridge.alp[i];

		digest = digest * 1000003 + alp->count * 64ULL + alp->next * 2ULL +
			 mtalp_set_has(&mock->cartridge.locks, i);
	}
	digest = digest * 2 + !access(CATALOG "-journal", F_OK);
	if (digest == *last)
		return true;
	*last = digest;
	return false;
}

static unsigned int try_each_step(const struct scenario *scenario, enum fault fault,
				  const struct view *before, const struct view *after)
{
	uint64_t last = 0;
	struct view view;

	for (unsigned int step = 1; ; step++) {
		int status;
		bool known;

		restore();
		snprintf(context, sizeof(context), "%s, %s at step %u", scenario->command,
			 fault_names[fault], step);
		mock->fault = fault;
		mock->fault_step = step;
		status = run("%s", scenario->command);
		if (mock->steps < step) {
			CHECK(status == scenario->status);
			CHECK(mock_same(&mock->other, &saved.other, sizeof(saved.other)));
			return step - 1;
		}
		mock->fault_step = 0;
		mock->swapped = false;
		known = seen_before(&last);

		look(&view);
		CHECK(same(&view, after) || (status && same(&view, before)));
		if (!known) {
			check_store();
			check_usable(&view);
		}
	}
}

int main(void)
{
	struct view before, after;
	unsigned int crashes = 0;

	for (size_t i = 0; i < sizeof(scenarios) / sizeof(*scenarios); i++) {
		const struct scenario *scenario = &scenarios[i];

		set_up(scenario);
		look(&before);
		CHECK(run("%s", scenario->command) == scenario->status);
		look(&after);
		CHECK(same(&before, &after) == !!scenario->status);
		for (enum fault fault = 0; fault < FAULT_COUNT; fault++)
			crashes += try_each_step(scenario, fault, &before, &after);
	}
	printf("%u crashes\n", crashes);
	return 0;
}
