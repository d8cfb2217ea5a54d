// SPDX-License-Identifier: GPL-2.0
/*
 * Fails each write and each sync of two jobs in turn, and then goes on or unloads.
 * Before the next syncs and after the next steps, it also looks at what a
 * crash would leave. Each time the cartridge must load undamaged, hold all that
 * was acknowledged, and hold no record that differs from what was written.
 */
#include "common/tests/check.h"
#include "disk.h"

#define MAX_OBJECTS	600
#define MAX_LEN		70000
#define ALP_SIZE	8192

/* A long run of like operations is tried only at every this many. */
#define STRIDE		47

/* The moments after a fault at which the quick run looks at a crash */
#define LOOKS		12

enum action { WRITE, MARKS, FLUSH, GO, CONVERT, PARTITION, VOLUME, LOCK, WIPE, RELOAD, POWER, END };

struct step {
	enum action action;
	u32 a;		/* WRITE and MARKS: how many. GO: the segment. */
	u32 b;		/* WRITE: about how long. GO: the place in it. */
};

static const struct step partition_job[] = {
	{ WRITE, 3, 5000 }, { MARKS, 1, 0 }, { FLUSH, 0, 0 },
	{ WRITE, 1, 66000 }, { FLUSH, 0, 0 }, { WRITE, 2, 700 }, { FLUSH, 0, 0 },
	{ GO, 0, 2 }, { WRITE, 2, 3000 }, { FLUSH, 0, 0 },
	{ MARKS, 260, 0 }, { WRITE, 1, 100 }, { FLUSH, 0, 0 }, { RELOAD, 0, 0 },
	{ GO, 0, 5 }, { WRITE, 1, 900 }, { POWER, 0, 0 }, { GO, 0, 1 }, { WIPE, 0, 0 },
	{ PARTITION, 0, 0 }, { WRITE, 2, 4500 }, { GO, 1, 0 }, { WRITE, 2, 1500 }, { FLUSH, 0, 0 },
	{ GO, 0, 0 }, { WRITE, 1, 6000 }, { FLUSH, 0, 0 }, { END, 0, 0 },
};

static const struct step alp_job[] = {
	{ WRITE, 1, 2000 }, { FLUSH, 0, 0 }, { CONVERT, 0, 0 },
	{ WRITE, 7, 3000 }, { MARKS, 1, 0 }, { FLUSH, 0, 0 }, { LOCK, 0, 0 },
	{ GO, 1, 0 }, { VOLUME, 0, 0 }, { WRITE, 3, 3500 }, { FLUSH, 0, 0 },
	{ GO, 3, 1 }, { WRITE, 1, 1000 }, { FLUSH, 0, 0 }, { POWER, 0, 0 },
	{ GO, 2, 0 }, { WIPE, 0, 0 }, { END, 0, 0 },
};

/* All that the host has written. A record's bytes come from its number here. */
static struct object {
	enum { GONE, BUFFERED, ACKNOWLEDGED } state;
	u32 seg;
	u32 index;
	u32 len;
} objects[MAX_OBJECTS];
static u32 nr_objects;

static struct ts_medium tape;
static char trial[200];
static u64 crashes, trials;
static u32 looks_left;
static bool thorough;

static void fill(u8 *data, u32 number)
{
	memset(data, (int)(number % 255) + 1, objects[number].len);
	memcpy(data, &number, sizeof(number));
}

/* Returns the length of an object, having checked a record's bytes. */
static u32 check_object(struct ts_cart *cart, u32 seg, u32 index, u32 *number)
{
	static u8 data[MAX_LEN], expected[MAX_LEN];
	struct iov_iter iter = { data, sizeof(data), false };
	struct ts_entry prev, e;
	u32 len;

	CHECK_FOR(trial, !ts_segment_totals(cart, seg, index, &prev));
	CHECK_FOR(trial, !ts_segment_totals(cart, seg, index + 1, &e));
	len = e.data - prev.data;
	if (!len)
		return 0;
	CHECK_FOR(trial, len <= MAX_LEN);
	CHECK_FOR(trial, !ts_segment_transfer(cart, seg, prev.data, &iter, len));
	memcpy(number, data, sizeof(*number));
	CHECK_FOR(trial, *number < nr_objects && objects[*number].len == len);
	fill(expected, *number);
	CHECK_FOR(trial, !memcmp(data, expected, len));
	return len;
}

static void check_contents(struct ts_cart *cart)
{
	u32 found = 0;

	for (u32 seg = 0; seg < cart->img.nr_segments; seg++) {
		CHECK_FOR(trial, !cart->img.seg[seg].damaged);
		for (u32 index = 0; index < cart->img.seg[seg].count; index++)
			check_object(cart, seg, index, &found);
	}
	for (u32 number = 0; number < nr_objects; number++) {
		const struct object *o = &objects[number];

		if (o->state != ACKNOWLEDGED)
			continue;
		CHECK_FOR(trial, o->index < cart->img.seg[o->seg].count);
		CHECK_FOR(trial, check_object(cart, o->seg, o->index, &found) == o->len);
		CHECK_FOR(trial, !o->len || found == number);
	}
}

static struct ts_cart *open_cart(const char *path)
{
	char why[TS_WHY_SIZE];
	struct ts_cart *cart = ts_cart_open(path, false, why);

	if (IS_ERR(cart))
		CHECK_FAILED("%s: %s", trial, why);
	return cart;
}

static void check_crashes(void)
{
	/* Until the disk fails, each trial is the same as the one without a fault. */
	if ((disk.fail_from && !disk.failed) || !looks_left)
		return;
	looks_left--;
	for (enum luck luck = 0; luck < LUCK_END; luck++) {
		struct ts_cart *cart;

		disk.crash_luck = luck;
		disk.crash_seed = crashes++;
		cart = open_cart("crashed");
		check_contents(cart);
		ts_cart_close(cart);
	}
}

/* The host has asked for these to go, so they may, even if the command fails. */
static void give_up(u32 seg, u32 from)
{
	for (u32 number = 0; number < nr_objects; number++)
		if ((seg == TS_NO_SEGMENT || objects[number].seg == seg) &&
		    objects[number].index >= from)
			objects[number].state = GONE;
}

static void end_buffer(bool saved)
{
	for (u32 number = 0; number < nr_objects; number++)
		if (objects[number].state == BUFFERED)
			objects[number].state = saved ? ACKNOWLEDGED : GONE;
}

static void write_object(u32 len)
{
	static u8 data[MAX_LEN];
	struct iov_iter iter = { data, len, true };
	u32 target = ts_medium_find_room(&tape, len), number = nr_objects++;
	struct object *o = &objects[number];

	CHECK(nr_objects <= MAX_OBJECTS);
	*o = (struct object){ .len = len };
	fill(data, number);
	give_up(tape.seg, tape.fresh ? 0 : tape.index);
	if (target != tape.seg && target != TS_NO_SEGMENT)
		give_up(target, 0);
	if (ts_medium_write(&tape, &iter, len, len, 0))
		end_buffer(false);
	else
		*o = (struct object){ BUFFERED, tape.seg, tape.index - 1, len };
}

static void flush(void)
{
	end_buffer(!ts_medium_flush(&tape));
}

static void start_tape(void)
{
	ts_cart_mount(tape.cart);
	CHECK_FOR(trial, !tape.cart->broken);
	ts_medium_restart(&tape);
	tape.mask[0] = 0xff;
}

static void load(void)
{
	/* backing.c sees to this after a failed sync. */
	disk_drop_cache();
	tape.cart = open_cart("live");
	start_tape();
}

static void unload(void)
{
	end_buffer(!ts_cart_unmount(tape.cart));
	ts_cart_close(tape.cart);
}

static void format(u32 partitions)
{
	static const u64 sizes[] = { KIB(256), KIB(256) };

	give_up(TS_NO_SEGMENT, 0);
	ts_medium_format(&tape, sizes, partitions);
	tape.mask[0] = 0xff;
}

static void erase(void)
{
	if (!ts_is_alp(&tape)) {
		give_up(tape.seg, tape.index);
		ts_medium_erase(&tape);
		return;
	}
	give_up(tape.seg, 0);
	tape.mask[0] = 0x80 >> tape.seg % 8;
	ts_alp_erase(&tape);
}

/* After a failure the place may not exist. */
static void go(u32 seg, u32 index)
{
	if (!ts_seg(&tape, seg)->size)
		return;
	ts_medium_goto(&tape, seg);
	tape.index = index;
	ts_medium_settle(&tape);
}

static void take_step(const struct step *step)
{
	static const u8 locks[TS_MAX_SEGMENTS / 8] = { [1] = 0x80 };

	if (step->action != WRITE && step->action != MARKS && step->action != POWER)
		flush();
	switch (step->action) {
	case WRITE:
	case MARKS:
		for (u32 i = 0; i < step->a; i++)
			write_object(step->b ? step->b + nr_objects % 300 : 0);
		break;
	case GO:
		go(step->a, step->b);
		break;
	case CONVERT:
	case PARTITION:
		format(step->action == CONVERT ? 0 : 2);
		break;
	case VOLUME:
		if (ts_is_alp(&tape))
			ts_alp_new_volume(&tape);
		break;
	case LOCK:
		ts_alp_set_locks(&tape, locks);
		break;
	case WIPE:
		erase();
		break;
	case RELOAD:
		unload();
		load();
		break;
	case POWER:
		end_buffer(false);
		ts_medium_drop_buffer(&tape);
		start_tape();
		break;
	default:
		break;
	}
}

/* Once the disk is well again, the cartridge takes and keeps a record. */
static void check_recovery(void)
{
	disk.fail_to = 0;
	load();
	check_contents(tape.cart);
	ts_medium_to_eod(&tape);
	write_object(1000);
	unload();
	CHECK_FOR(trial, objects[nr_objects - 1].state == ACKNOWLEDGED);
	check_crashes();
}

struct fault {
	u64 at;
	u64 lasts;
	enum luck luck;
	bool unloads;
};

static bool is_sync[4096];

static void note_sync(void)
{
	CHECK(disk.operations < ARRAY_SIZE(is_sync));
	is_sync[disk.operations] = true;
	check_crashes();
}

/* Returns the number of writes and syncs that the job took. */
static u64 run_job(const struct step *job, const struct ts_blank *blank, struct fault fault)
{
	u64 operations;

	snprintf(trial, sizeof(trial), "%s, operation %llu fails for %llu, luck %d, then %s",
		 ts_media_get(blank->media)->name, fault.at, fault.lasts, fault.luck,
		 fault.unloads ? "unload" : "go on");
	disk_format(blank);
	disk.fail_from = fault.at;
	disk.fail_to = fault.at ? fault.at + fault.lasts - 1 : 0;
	disk.fail_luck = fault.luck;
	disk.drops_cache = trials++ % 2;
	disk.before_sync = fault.at ? check_crashes : note_sync;
	nr_objects = 0;
	looks_left = thorough || !fault.at ? U32_MAX : LOOKS;

	load();
	for (const struct step *step = job; step->action != END; step++) {
		if (fault.unloads && disk.failed)
			break;
		take_step(step);
		check_crashes();
	}
	unload();
	looks_left = thorough ? U32_MAX : 2;
	check_crashes();
	CHECK_FOR(trial, !fault.at == !disk.failed);
	operations = disk.operations;
	disk.before_sync = check_crashes;
	check_recovery();
	return operations;
}

static bool is_near_sync(u64 at)
{
	for (u64 near = at > 5 ? at - 5 : 0; near <= at + 5; near++)
		if (is_sync[near])
			return true;
	return false;
}

static void fail_each(const struct step *job, const struct ts_blank *blank)
{
	/* Once; through the attempt to repair it; and until the end of the job */
	static const u64 lengths[] = { 1, 2, 100000 };
	u64 operations;

	memset(is_sync, 0, sizeof(is_sync));
	operations = run_job(job, blank, (struct fault){ 0 });
	CHECK(operations > 100);
	for (u64 at = 1; at <= operations; at++) {
		if (!thorough && !is_near_sync(at) && at % STRIDE)
			continue;
		for (u32 kind = 0; kind < 2 * LUCK_END * ARRAY_SIZE(lengths); kind++) {
			struct fault fault = { at, lengths[kind / 2 / LUCK_END],
					       kind / 2 % LUCK_END, kind % 2 };

			/* A failed write has few consequences, and each gets two kinds. */
			if (thorough || is_sync[at] || kind % 9 == at % 9)
				run_job(job, blank, fault);
		}
	}
}

/* With any argument, it tries every kind of fault at every operation, and every later crash. */
int main(int argc, char **argv)
{
	thorough = argc > 1;
	fail_each(partition_job, &(struct ts_blank){ .media = TS_MEDIA_LTO6 });
	fail_each(alp_job, &(struct ts_blank){ .media = TS_MEDIA_T10000B, .alp_size = ALP_SIZE });
	printf("%llu jobs, %llu crashes\n", trials, crashes);
	return 0;
}
