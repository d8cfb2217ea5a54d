// SPDX-License-Identifier: GPL-2.0
/*
 * Whole command lines, on the engine's mock of a drive: the corners that would
 * take a guest too long. With an argument, it runs the lines of standard input
 * on a tape of real size, and says how much memory each took.
 */
#include <fcntl.h>
#include <regex.h>
#include <signal.h>
#include <sqlite3.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wordexp.h>

#include "alpstore/store/tests/medium.h"
#include "alpstore/tests/wrapped.h"
#include "alpstore/util.h"
#include "common/tests/check.h"

/* As a shell gives the status of a program that a signal has ended */
#define BY_SIGNAL(number)	(128 + (number))

static char output[1 << 16];
static struct rusage usage;

static void run_in_child(const char *line)
{
	char *whole = xasprintf("alpstore %s", line);
	int fd = open("output", O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0644);
	wordexp_t words;

	CHECK_FOR(line, !wordexp(whole, &words, WRDE_NOCMD));
	free(whole);
	CHECK(dup2(fd, STDOUT_FILENO) >= 0 && dup2(fd, STDERR_FILENO) >= 0);
	signal(SIGINT, SIG_DFL);
	signal(SIGPIPE, SIG_DFL);
	exit(__real_main((int)words.we_wordc, words.we_wordv));
}

/* Gives the exit status, and leaves all that it printed in output. */
static int run(const char *line)
{
	pid_t child;
	FILE *file;
	int status;

	fflush(NULL);
	child = fork();
	if (!child)
		run_in_child(line);
	CHECK_FOR(line, wait4(child, &status, 0, &usage) == child);
	file = xcheck(fopen("output", "r"));
	output[fread(output, 1, sizeof(output) - 1, file)] = '\0';
	fclose(file);
	return WIFEXITED(status) ? WEXITSTATUS(status) : BY_SIGNAL(WTERMSIG(status));
}

static void expect(const char *line, int status, const char *pattern)
{
	int got = run(line);
	regex_t regex;

	CHECK_FOR(pattern, !regcomp(&regex, pattern, REG_EXTENDED | REG_NOSUB));
	if (got != status || regexec(&regex, output, 0, NULL, 0))
		CHECK_FAILED("'%s' should give %d and /%s/, but gave %d and:\n%s", line, status,
			     pattern, got, output);
	regfree(&regex);
}

static void ok(const char *line)
{
	expect(line, STATUS_OK, "^");
}

static void make_file(const char *path, const char *text, size_t times)
{
	FILE *file = xcheck(fopen(path, "w"));

	while (times--)
		fputs(text, file);
	CHECK(!fclose(file));
}

static void test_directories(void)
{
	ok("add tree tree-too");
	ok("put /absolute tree/a");
	expect("rm tree/", STATUS_FAILED, "--recursive");
	expect("rm -r /", STATUS_NO_FILE, "not on this tape");
	expect("rm -r ''", STATUS_NO_FILE, "not on this tape");
	expect("rm -r --dry-run ./tree/", STATUS_OK, "^(would remove tree(/[a-z]+)?\n){4}$");
	expect("rm tree/empty/", STATUS_OK, "^removed tree/empty\n");
	expect("get tree", STATUS_FAILED, "not a regular file");
	ok("set tree/ --rename moved");
	expect("ls", STATUS_OK, "/absolute\n.* moved\n.* moved/a\n.* moved/b\n.* tree-too\n$");

	/* One held file stops a removal, but not the replacing of the others. */
	ok("set moved --rename tree");
	ok("set tree/a --hold");
	expect("rm -r tree", STATUS_FAILED, "held.*nothing was removed");
	make_file("tree/b", "new b", 1);
	expect("add --replace tree", STATUS_FAILED, "held.*3 files added.*1 failed");

	/* Undeleting a directory takes no file back to an older version, unless asked. */
	expect("undelete tree", STATUS_FAILED, "3 stay removed");
	expect("get tree/b", STATUS_OK, "^new b$");
	ok("undelete tree --replace");
	expect("get tree/b", STATUS_OK, "^b$");
	expect("undelete tree --rename x", STATUS_USAGE, "takes one file");
	expect("undelete tree/b --rename tree/a", STATUS_FAILED, "exists");
	expect("undelete tree/b --id 0", STATUS_NO_FILE, "nothing was brought back");
	expect("find --deleted 'tree/?'", STATUS_OK, " tree/b\n$");
}

/* The disk is not mounted on the later nights, so add finds only an empty directory. */
static void test_broken_source(void)
{
	ok("add --expires now --prefix night1 tree");
	ok("add --expires now --prefix night2 tree/empty");
	ok("add --expires now --prefix night3 tree/empty");
	ok("expire --keep-last 2 night");
	expect("get night1/tree/a", STATUS_OK, "^a$");
}

static void test_reports(void)
{
	expect("--json get missing", STATUS_NO_FILE, "\"reason\": \"no-file\"");
	expect("--json get tree/a", STATUS_OK, "^a$");
	expect("--json ls tree/a missing", STATUS_NO_FILE, "\"parts\".*\"error\"");
	expect("ls tree/a", STATUS_OK, "held.*stored .*-rw-r--r-- .*part 0: header at");
	expect("verify tree/a", STATUS_OK, "^1 file checked");
	expect("add --prefix once tree/a", STATUS_OK, "^1 file added");
	expect("map --svg", STATUS_OK, "<svg.*tree-too");
	expect("extract -C tree/a", STATUS_FAILED, "cannot extract into tree/a");
	expect("copy --to mock1", STATUS_FAILED, "no alpstore label.*cannot copy");
}

static void test_compaction(void)
{
	CHECK(!mkdir("mixed", 0755));
	for (int i = 0; i < 24; i++) {
		char *path = xasprintf("mixed/%s%d", i % 6 ? "gone" : "kept", i);

		make_file(path, "0123456789", 4000);
		free(path);
	}
	ok("add mixed/*[02468] mixed/*[13579]");
	ok("rm mixed/gone*");
	expect("compact --dry-run --spool .", STATUS_OK, "^would move [0-9]+ files? .*that gains");
	expect("compact --limit 1 --spool .", STATUS_OK, "^nothing is worth moving");
	expect("compact --spool .", STATUS_OK, "^moving [0-9]+ files? .*that gains");
	expect("verify mixed", STATUS_OK, "^4 files checked.* 0 damaged");
}

static void new_tape(const char *model)
{
	mock_init(model, 40, KIB(256));
	unlink("catalog");
	ok("init --yes --name t");
	ok("put a tree/a");
}

static void copy_file(const char *from, const char *to)
{
	FILE *in = xcheck(fopen(from, "r")), *out = xcheck(fopen(to, "w"));
	char buffer[BUFSIZ];
	size_t length;

	while ((length = fread(buffer, 1, sizeof(buffer), in)))
		CHECK(fwrite(buffer, 1, length, out) == length);
	CHECK(!fclose(in) && !fclose(out));
}

static void save_all(void)
{
	mock_save();
	copy_file("catalog", "saved");
}

static void restore_all(void)
{
	mock_restore();
	unlink("catalog-journal");
	copy_file("saved", "catalog");
}

/* Runs a line from the saved state, with a signal or else a fault at one of its steps. */
static int run_struck(const char *line, unsigned int step, int signal_number, enum fault fault)
{
	int status;

	restore_all();
	mock->fault_step = mock->steps + step;
	mock->signal = signal_number;
	mock->fault = fault;
	status = run(line);
	CHECK_FOR(line, mock->fired);
	mock->fault_step = 0;
	return status;
}

static unsigned int count_steps(const char *line)
{
	unsigned int first;

	restore_all();
	first = mock->steps;
	run(line);
	return mock->steps - first;
}

/* A put is killed when the tape has the file, and the catalog has not. */
static void test_unsettled_crash(void)
{
	static const char * const questions[] = {
		"ls --tape t b", "ls --tape t", "ls --tape t --deleted b", "find b", "find a",
		"find --tape t b", "rm --tape t --dry-run b", "df --tape t", "tapes",
	};
	const char *put = "put b tree/b";
	unsigned int step;

	new_tape("t10000c");
	save_all();
	step = count_steps(put);
	do
		CHECK_EQ(run_struck(put, step--, 0, FAULT_KILL), MOCK_KILLED);
	while (run("ls --tape t b") == STATUS_OK);

	for (size_t i = 0; i < ARRAY_SIZE(questions); i++) {
		char *line = xasprintf("--json %s", questions[i]);

		expect(line, STATUS_FAILED, "'alpstore ls'.*\"reason\": \"out-of-step\"");
		CHECK_FOR(line, strstr(output, "\"catalog_state\": \"unsettled\""));
		CHECK_FOR(line, !strstr(output, "not on this tape") && !strstr(output, "no name"));
		free(line);
	}
	expect("ls", STATUS_OK, " b\n");
	ok("find b");
	expect("ls --tape t c", STATUS_NO_FILE, "not on this tape");
	expect("--json find c", STATUS_NO_FILE, "\"catalog_state\": \"unchecked\"");
}

static void test_catalog_that_lost_a_file(void)
{
	sqlite3 *db;

	new_tape("t10000c");
	CHECK(!sqlite3_open("catalog", &db) &&
	      !sqlite3_exec(db, "DELETE FROM files", NULL, NULL, NULL) && !sqlite3_close(db));
	expect("get a", STATUS_FAILED, "'alpstore rebuild'");
	expect("--json ls a", STATUS_FAILED, "\"catalog_state\": \"diverged\"");
	ok("rebuild");
	expect("get a", STATUS_OK, "^a$");
}

static void test_df_after_a_new_lock(void)
{
	new_tape("t10000c");
	expect("--json df", STATUS_OK, "\"free_alps\": 37,");
	mtalp_set_add(&mock->cartridge[0].locks, 24);
	expect("--json df", STATUS_OK, "\"free_alps\": 36,");
}

static void test_rebuild_from_doubtful_label(void)
{
	new_tape("t10000c");
	expect("--json rebuild", STATUS_OK, "\"label_state\": \"current\"");

	/* The tape goes back to before a removal, and the catalog does not. */
	mock_save();
	ok("rm a");
	mock_restore();
	save_all();
	expect("--json rebuild", STATUS_FAILED, "\"label_state\": \"stale\".*\"out-of-step\"");
	expect("get a", STATUS_OK, "^a$");
	restore_all();
	expect("--json rebuild --keep", STATUS_OK, "\"label_state\": \"stale\"");
	restore_all();
	expect("--json rebuild --drop", STATUS_OK, "\"label_state\": \"stale\"");

	/* Only the catalog can tell that the label which is left has the last change. */
	mock_object(&mock->cartridge[0], 0, 0)->unreadable = true;
	expect("--json rebuild", STATUS_OK, "\"label_state\": \"current\"");
	CHECK(!unlink("catalog"));
	expect("--json rebuild", STATUS_DAMAGE, "\"label_state\": \"unconfirmed\".*\"damaged\"");
	expect("get a", STATUS_OK, "^a$");
	mock_object(&mock->cartridge[0], 10, 0)->unreadable = true;
	expect("--json rebuild --salvage", STATUS_OK, "\"label_state\": \"none\"");
}

static void test_interrupted_rebuild(void)
{
	unsigned int stopped = 0;
	char *old;

	new_tape("t10000c");
	copy_file("catalog", "older");
	ok("add tree");
	ok("rm a");
	copy_file("older", "catalog");
	save_all();
	ok("--json ls --tape t");
	old = xstrdup(output);
	for (unsigned int step = count_steps("rebuild"); step; step--) {
		int status = run_struck("rebuild", step, SIGINT, 0);

		CHECK(status == STATUS_OK || status == BY_SIGNAL(SIGINT));
		ok("--json ls --tape t");
		CHECK(status ? !strcmp(output, old) : !!strstr(output, "tree/b"));
		stopped += !!status;
	}
	CHECK(stopped);
	free(old);
}

static void check_parked(const char *line, unsigned int step)
{
	const struct mock_drive *drive = &mock->drive[0];

	if (drive->zone || drive->index != zone_objects(zone_here(drive)))
		CHECK_FAILED("'%s', struck at step %u, left the tape at block %u of partition %u",
			     line, step, drive->index, drive->zone);
}

static void test_parking(void)
{
	static const char * const lines[] = { "ls", "init --yes", "get a", "put b tree/b" };

	new_tape("lto8");
	save_all();
	for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
		/* The last step closes the drive. */
		for (unsigned int step = count_steps(lines[i]) - 1; step; step--) {
			run_struck(lines[i], step, step % 3 ? SIGINT : SIGPIPE, 0);
			check_parked(lines[i], step);
			run_struck(lines[i], step, 0, step % 2 ? FAULT_RESET : FAULT_WRITE);
			check_parked(lines[i], step);
		}
	}
	CHECK_EQ(run_struck("ls", 1, SIGINT, 0), BY_SIGNAL(SIGINT));

	restore_all();
	mock->drive[0].settings.value[MT_ALP_SETTING_DIV] = 1;
	mock->drive[0].settings_fixed = true;
	expect("ls", STATUS_FAILED, "cannot set the drive up");
	check_parked("ls", 0);
}

static int run_input(const char *model)
{
	char line[256];

	mock_init(model, 0, 0);
	while (fgets(line, sizeof(line), stdin)) {
		int status = run(strtok(line, "\n"));

		printf("%s: status %d, %ld KiB\n%.500s", line, status, usage.ru_maxrss, output);
	}
	return 0;
}

int __wrap_main(int argc, char **argv)
{
	setenv("TAPE", "mock0", true);
	setenv("ALPSTORE_CATALOG", "catalog", true);
	if (argc > 1)
		return run_input(argv[1]);

	umask(022);
	CHECK(!mkdir("tree", 0755) && !mkdir("tree/empty", 0755));
	make_file("tree/a", "a", 1);
	make_file("tree/b", "b", 1);
	make_file("tree-too", "", 1);
	mock_init("t10000c", 40, KIB(256));
	ok("init --yes");
	test_directories();
	test_reports();
	test_compaction();
	test_broken_source();
	test_unsettled_crash();
	test_catalog_that_lost_a_file();
	test_df_after_a_new_lock();
	test_rebuild_from_doubtful_label();
	test_interrupted_rebuild();
	test_parking();
	return 0;
}
