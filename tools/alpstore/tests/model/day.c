// SPDX-License-Identifier: GPL-2.0
/* An operator's commands and mistakes, each with what the manual promises of it. */
#include <stdarg.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model.h"

#define COMMANDS_A_DAY	5
#define YEAR_2000	946684800ULL
#define YEAR_2062	2903299200ULL
#define LINE_TEXT	256

#define MAY(status)	(1U << (status))

/* The clock is wrong, and the operator does not claim otherwise. */
static bool clock_wrong;

static void __printf(2, 3) append(char line[LINE_TEXT], const char *format, ...)
{
	size_t length = strlen(line);
	va_list args;

	va_start(args, format);
	vsnprintf(line + length, LINE_TEXT - length, format, args);
	va_end(args);
}

/*
 * Runs a command that should give one of the statuses in done, and leave after.
 * With one of those in refused it changes nothing, and under a fault it may do
 * either. Gives the status, or -1 if anything else has happened since.
 */
static int attempt(char line[LINE_TEXT], const struct ledger *after, unsigned int done,
		   unsigned int refused)
{
	bool struck, leave, happened;
	int status = run_at_risk(line, &struck);

	if (status == STATUS_FAILED && !clock_wrong && said("give --trust-clock")) {
		char *trusting = xasprintf("--trust-clock %s", line);

		status = run_at_risk(trusting, &struck);
		free(trusting);
	}
	CHECK_FOR(line, status <= STATUS_BUSY || (struck && status == MOCK_KILLED));
	happened = status <= STATUS_BUSY && done & MAY(status);
	leave = history.worn && advised_to_leave();
	CHECK_FOR(line, status || happened);
	CHECK_FOR(line, struck || happened || leave || refused & MAY(status));
	if (!status && !struck && !ledger_matches(&owed, after, false))
		history.catalog_young = false;

	if (struck && status && one_in(4))
		mishap();
	if (!status || (happened && !struck && !leave))
		settle(after, after);
	else
		settle(&owed, struck || happened ? after : &owed);
	/* A tape that has still taken the change tempts the operator to put that off. */
	if (leave && !status && history.partitions && !one_in(4)) {
		history.label_harmed = true;
		seen[SEEN_ONE_LABEL]++;
	} else if (leave && !history.given_up) {
		leave_tape();
	}
	return struck || leave || history.given_up ? -1 : status;
}

static int expect_refusal(char line[LINE_TEXT], enum status status)
{
	struct ledger same = owed;

	return attempt(line, &same, 0, MAY(status));
}

/* A live file's name, if there is any */
static unsigned int some_file(void)
{
	unsigned int name = below(FILES);

	for (unsigned int tries = FILES; tries && !owed.file[name].live; tries--)
		name = (name + 1) % FILES;
	return name;
}

static bool is_held(unsigned int name)
{
	return owed.file[name].live && owed.file[name].held;
}

static struct version revived(struct version version)
{
	if (version.expires <= now)
		version.expires = NEVER;
	return version;
}

/* The files that the last command removed or replaced must come back. */
static void undo(const struct ledger *before)
{
	char line[LINE_TEXT] = "undelete";
	struct ledger after = owed;
	unsigned int count = 0;

	for (unsigned int name = 0; name < FILES; name++) {
		const struct version *old = &before->file[name], *new = &owed.file[name];

		if (!old->live || (new->live && (new->created == old->created || new->held)) ||
		    may_be_damaged(old) || (is_empty(old) && history.scarred))
			continue;
		after.file[name] = revived(*old);
		append(line, " %s", name_of(name));
		count++;
	}
	if (count && attempt(line, &after, MAY(STATUS_OK), 0) == STATUS_OK)
		seen[SEEN_UNDELETE]++;
}

/* A change that the operator sometimes regrets */
static int change(char line[LINE_TEXT], const struct ledger *after, unsigned int refused)
{
	struct ledger before = owed;
	int status = attempt(line, after, MAY(STATUS_OK), refused);

	if (status == STATUS_OK && one_in(3))
		undo(&before);
	return status;
}

static uint64_t some_size(void)
{
	static const uint64_t limits[] = { 1, KIB(8), KIB(8), KIB(100), KIB(600), KIB(2400) };

	return below(limits[below(ARRAY_SIZE(limits))]);
}

static void choose_retention(char line[LINE_TEXT], struct version *version)
{
	uint64_t days = 1 + below(5);

	if (!one_in(4)) {
		version->expires = now + days * DAY;
		append(line, " --expires %" PRIu64 "d", days);
	}
	version->held = one_in(10);
	if (version->held)
		append(line, " --hold");
}

static void remove_file(void)
{
	unsigned int name = some_file();
	struct ledger after = owed;
	char line[LINE_TEXT] = "";

	append(line, "rm %s", name_of(name));
	after.file[name].live = false;
	if (!owed.file[name].live)
		expect_refusal(line, STATUS_NO_FILE);
	else if (owed.file[name].held)
		expect_refusal(line, STATUS_FAILED);
	else
		change(line, &after, 0);
}

static uint64_t available(void)
{
	char value[VALUE_TEXT];

	CHECK_EQ(alpstore("--json df"), STATUS_OK);
	return strtoull(value_of(output, "available", value), NULL, 10);
}

/* df must not have promised the room. The message says to remove files. */
static void make_room(uint64_t wanted)
{
	CHECK(!wanted || wanted > available());
	seen[SEEN_FULL]++;
	remove_file();
}

/* A stream may end a run in each zone, and each run leaves up to an eighth of one unused. */
#define STREAM_EXCESS	7

static void put_of_size(uint64_t size)
{
	unsigned int name = below(FILES);
	char line[LINE_TEXT] = "put";
	bool piped = one_in(3), replace = !one_in(8);
	const struct version *old = &owed.file[name];
	struct ledger after = owed;

	after.file[name] = make_file("input", size);
	choose_retention(line, &after.file[name]);
	append(line, "%s %s %s", replace ? " --replace" : "", name_of(name),
	       piped ? "--command -- cat input" : "input");
	if (old->live && (old->held || !replace || (piped && is_empty(&after.file[name]))))
		attempt(line, &after, 0, MAY(STATUS_FAILED) | MAY(STATUS_FULL));
	else if (change(line, &after, MAY(STATUS_FULL)) == STATUS_FULL)
		make_room(piped ? size + size / STREAM_EXCESS : size);
}

static void put(void)
{
	put_of_size(some_size());
}

/* This overwrites whatever alpstore takes for free. */
static void fill_tape(void)
{
	put_of_size(available() + (one_in(3) ? KIB(500) : 0));
}

/* Several files, of which some are hard links, and one may be missing */
static void add_files(void)
{
	char line[LINE_TEXT] = "add --replace", path[VALUE_TEXT], last[VALUE_TEXT] = "";
	struct version retention = { .expires = NEVER }, file = { 0 };
	struct ledger after = owed;

	choose_retention(line, &retention);
	for_each_name(name) {
		if (name == DIRECTORY || !one_in(4) || is_held(name))
			continue;
		snprintf(path, sizeof(path), "%s", name_of(name));
		unlink(path);
		if (*last && one_in(3))
			CHECK(!link(last, path));
		else
			file = make_file(path, some_size() / 2);
		file.expires = retention.expires;
		file.held = retention.held;
		after.file[name] = file;
		append(line, " %s", path);
		memcpy(last, path, sizeof(last));
	}
	if (*last && one_in(6)) {
		append(line, " missing");
		attempt(line, &after, MAY(STATUS_FAILED), MAY(STATUS_FULL));
	} else if (*last) {
		change(line, &after, MAY(STATUS_FULL));
	}
}

/* What is held stays, and what has gone from the disk stays on the tape. */
static void add_tree(void)
{
	struct version retention = { .expires = NEVER };
	char line[LINE_TEXT] = "add --replace d";
	struct ledger after = owed;
	bool refused = false;

	choose_retention(line, &retention);
	for_each_in_tree(name) {
		struct version file;

		unlink(name_of(name));
		if (name != DIRECTORY && one_in(3))
			continue;
		file = name == DIRECTORY ? make_file("input", 0) :
					   make_file(name_of(name), some_size() / 2);
		file.expires = retention.expires;
		file.held = retention.held;
		refused |= is_held(name);
		if (!is_held(name))
			after.file[name] = file;
	}
	if (refused)
		attempt(line, &after, MAY(STATUS_FAILED), MAY(STATUS_FULL));
	else
		change(line, &after, MAY(STATUS_FULL));
}

/* The directory's name stands for all below it, whether or not it is stored itself. */
static void change_tree(void)
{
	bool removing = !one_in(3), any = false, held = false;
	struct ledger after = owed;
	char line[LINE_TEXT] = "";

	append(line, "%s", removing ? "rm -r d" : "set --release d");
	for_each_in_tree(name) {
		any |= owed.file[name].live;
		held |= is_held(name);
		after.file[name].live &= !removing;
		after.file[name].held = false;
	}
	if (!any)
		expect_refusal(line, STATUS_NO_FILE);
	else if (removing && held)
		expect_refusal(line, STATUS_FAILED);
	else
		change(line, &after, 0);
}

static void put_in_vain(void)
{
	static const char * const inputs[] = {
		"--command -- cat input missing", "--command -- false", "--command -- ./missing",
		"missing", "",
	};
	struct ledger same = owed;
	char line[LINE_TEXT] = "";

	make_file("input", some_size());
	append(line, "put --replace %s %s", name_of(some_file()),
	       inputs[below(ARRAY_SIZE(inputs))]);
	if (attempt(line, &same, 0, MAY(STATUS_FAILED) | MAY(STATUS_FULL)) == STATUS_FAILED)
		seen[SEEN_FAILED_PRODUCER]++;
}

/* Of two puts or adds, the one with data counts as later, and else the one that was. */
static uint64_t rank_of_batch(uint64_t created)
{
	uint64_t rank = 0;

	for_each_name(name) {
		const struct version *file = &owed.file[name];

		if (file->live && !file->failed && file->created == created)
			rank = max_u64(rank, created + (is_empty(file) ? 0 : YEAR_2062));
	}
	return rank;
}

/* The lowest rank among the latest so many */
static uint64_t lowest_kept(uint64_t keep_last)
{
	uint64_t lowest = UINT64_MAX;

	while (keep_last--) {
		uint64_t next = 0;

		for_each_name(name) {
			uint64_t rank = rank_of_batch(owed.file[name].created);

			if (rank < lowest)
				next = max_u64(next, rank);
		}
		lowest = next ? next : lowest;
	}
	return lowest;
}

static struct ledger after_expiry(uint64_t keep_last)
{
	uint64_t lowest = lowest_kept(keep_last);
	struct ledger after = owed;

	for_each_name(name) {
		struct version *file = &after.file[name];

		if (file->expires <= now && !file->held && rank_of_batch(file->created) < lowest)
			file->live = false;
	}
	return after;
}

static void expire_files(void)
{
	uint64_t keep_last = below(4);
	struct ledger after = after_expiry(keep_last);
	char line[LINE_TEXT] = "";

	append(line, "expire --keep-last %" PRIu64, keep_last);
	change(line, &after, 0);
}

static void run_with_wrong_clock(void)
{
	char early[LINE_TEXT] = "put --replace --expires 7y f0 input", late[LINE_TEXT] = "expire";
	struct ledger before = owed, after;
	uint64_t right = now;
	int status;

	clock_wrong = true;
	if (one_in(2)) {
		make_file("input", KIB(1));
		now = YEAR_2000;
		status = expect_refusal(early, STATUS_FAILED);
		seen[SEEN_EARLY_CLOCK] += status == STATUS_FAILED;
	} else {
		now = YEAR_2062;
		after = after_expiry(0);
		status = attempt(late, &after, MAY(STATUS_OK), 0);
		seen[SEEN_LATE_CLOCK] += !status && count_files(&owed) < count_files(&before);
	}
	now = right;
	clock_wrong = false;
	if (status == STATUS_OK)
		undo(&before);
}

static void set_retention(void)
{
	unsigned int name = some_file(), other = below(FILES);
	struct ledger after = owed;
	struct version *file = &after.file[name];
	char line[LINE_TEXT] = "";

	if (!file->live)
		return;
	append(line, "set %s", name_of(name));
	file->held = !file->held && one_in(2);
	append(line, file->held ? " --hold" : " --release");
	if (one_in(2)) {
		file->expires = now + (1 + below(5)) * DAY;
		append(line, " --expires @%" PRIu64, file->expires);
	}
	if (other != name && one_in(2)) {
		append(line, " --rename %s", name_of(other));
		if (owed.file[other].live) {
			expect_refusal(line, STATUS_FAILED);
			return;
		}
		after.file[other] = *file;
		file->live = false;
	}
	attempt(line, &after, MAY(STATUS_OK), 0);
}

/* What ls --deleted offers comes back, unless a fault has overwritten it. */
static void undelete_older(void)
{
	unsigned int name = below(FILES);
	char line[LINE_TEXT] = "", id[VALUE_TEXT];
	struct ledger after = owed;

	if (is_held(name) || alpstore("--json ls --deleted %s", name_of(name)) == STATUS_NO_FILE)
		return;
	after.file[name] = revived(listed_version(output));
	append(line, "undelete --id %s %s", value_of(output, "id", id), name_of(name));
	attempt(line, &after, MAY(STATUS_OK), history.scarred ? MAY(STATUS_DAMAGE) : 0);
}

static void compact(void)
{
	uint64_t written = mock->drive[0].bytes_written;
	char line[LINE_TEXT] = "compact";
	struct ledger same = owed;

	if (!attempt(line, &same, MAY(STATUS_OK) | (history.scarred ? MAY(STATUS_DAMAGE) : 0), 0))
		seen[SEEN_COMPACTION] += mock->drive[0].bytes_written != written;
}

static void look_after_tape(void)
{
	char line[LINE_TEXT] = "";
	struct ledger same = owed;

	if (one_in(4)) {
		leave_tape();
	} else if (one_in(3)) {
		clone_cartridge();
	} else if (one_in(2)) {
		append(line, "retire %" PRIu64, below(mock->drive[0].cartridge->zones));
		history.worn = true;
		attempt(line, &same, MAY(STATUS_OK), 0);
	} else {
		append(line, "%s", one_in(2) ? "rebuild" : "relabel --name other");
		attempt(line, &same, MAY(STATUS_OK), 0);
	}
}

static void verify_tape(void)
{
	int status = alpstore("--json verify");

	CHECK(status == STATUS_OK || (status == STATUS_DAMAGE && history.scarred));
	if (value_is(output, "labels_current", "true"))
		history.label_harmed = false;
	settle(&owed, &owed);
	for_each_name(name)
		CHECK(!owed.file[name].failed || may_be_damaged(&owed.file[name]));
}

static void meet_mishap(void)
{
	mishap();
	*messages = '\0';
	settle(&owed, &owed);
}

void audit(void)
{
	int status = alpstore("extract --keep-going -C restored");
	bool whole = true;
	struct stat tree;

	for (unsigned int name = 0; name < FILES; name++) {
		char path[VALUE_TEXT];

		snprintf(path, sizeof(path), "restored/%s", name_of(name));
		if (owed.file[name].live)
			whole &= check_bytes(path, &owed.file[name]);
	}
	if (owed.file[DIRECTORY].live) {
		CHECK(!stat("restored/d", &tree) && tree.st_mode == (S_IFDIR | DIRECTORY_MODE));
		seen[SEEN_TREE]++;
	}
	rmdir("restored/d");
	CHECK(!rmdir("restored"));
	CHECK_EQ(status, whole ? STATUS_OK : STATUS_DAMAGE);
	seen[SEEN_BAD_BLOCK] += !whole;
}

void live_a_day(void)
{
	static void (* const deeds[])(void) = {
		put, put, put, put, add_files, add_files, put_in_vain, remove_file, remove_file,
		expire_files, set_retention, undelete_older, compact, run_with_wrong_clock,
		look_after_tape, verify_tape, fill_tape, meet_mishap, meet_mishap, meet_mishap,
		add_tree, change_tree,
	};

	now += DAY;
	for (unsigned int i = 0; i < COMMANDS_A_DAY && !history.given_up; i++) {
		now += MINUTE;
		deeds[below(ARRAY_SIZE(deeds))]();
	}
}
