// SPDX-License-Identifier: GPL-2.0
/*
 * Random puts and removals against a list of what must be there, on drives whose
 * ALPs hold just what alpstore estimates, less, and more. An argument is a seed.
 */
#include <string.h>

#include "harness.h"

#define NAMES	24
#define ROUNDS	200
#define FULL	5

static uint64_t state = 1;

static uint64_t random_size(void)
{
	switch (next_random(&state) % 4) {
	case 0:
		return next_random(&state) % 3000;
	case 1:
		return KIB(8) * (next_random(&state) % 70);
	case 2:
		/* So that records meet the end of an ALP */
		return KIB(248) + next_random(&state) % KIB(8);
	default:
		return next_random(&state) % KIB(1200);
	}
}

static void check_locks_and_mask(void)
{
	struct json_object *map = report("map");
	struct json_object *alps = json_object_object_get(map, "alps");

	for (int alp = 0; alp < MOCK_ALPS; alp++) {
		bool used = member(json_object_array_get_idx(alps, alp), "files");

		CHECK(mtalp_set_has(&mock->cartridge.locks, alp) == (used || !alp || alp == 10));
	}
	CHECK(!mtalp_set_count(&mock->mask));
	json_object_put(map);
}

/* Gives whether the file fitted, which it must if df said so and the estimates hold. */
static bool put_random(unsigned int name, uint64_t size)
{
	static const char * const options[] = { "", " --expires 3d", " --expires 2y" };
	uint64_t available = df("available");
	bool piped = size && next_random(&state) % 3 == 0;
	int status;

	make_input(size);
	status = run("%sput f%u --replace%s", piped ? "|" : "", name,
		     options[next_random(&state) % 3]);
	CHECK(!status || (status == FULL && (mock->overhead || size >= available)));
	CHECK(status || !*errors());
	return !status;
}

static void soak(unsigned int overhead, unsigned int percent, bool ssa)
{
	unsigned int live = 0, stored = 0;
	uint64_t size[NAMES] = { 0 };
	char name[8];

	start_afresh();
	mock->overhead = overhead;
	mock->percent = percent;
	mock->ssa = ssa;
	for (int round = 0; round < ROUNDS; round++) {
		unsigned int i = next_random(&state) % NAMES;
		uint64_t new_size = round % 16 == 15 ? df("available") : random_size();

		snprintf(context, sizeof(context), "overhead %u, round %d", overhead, round);
		if (live & 1U << i && next_random(&state) % 8) {
			CHECK(!run("rm f%u", i));
			live &= ~(1U << i);
		} else if (put_random(i, new_size)) {
			live |= 1U << i;
			size[i] = new_size;
			stored++;
		}
		check_locks_and_mask();
		if (round % 10 == 9)
			check_store();
	}
	CHECK(stored > ROUNDS / 5 && df("files") == (uint64_t)__builtin_popcount(live));
	for (unsigned int i = 0; i < NAMES; i++) {
		snprintf(name, sizeof(name), "f%u", i);
		CHECK(!(live & 1U << i) || (reads_back(name, size[i]) && !run("rm %s", name)));
	}
	CHECK(df("free") == df("capacity"));
}

int main(int argc, char **argv)
{
	if (argc > 1)
		state = strtoul(argv[1], NULL, 10);
	soak(0, 100, true);
	soak(300, 100, false);
	soak(0, 85, true);
	return 0;
}
