// SPDX-License-Identifier: GPL-2.0
/*
 * Whole command lines, on the engine's mock of a drive: the corners that would
 * take a guest too long. With an argument, it runs the lines of standard input
 * on a tape of real size, and says how much memory each took.
 */
#include <fcntl.h>
#include <regex.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wordexp.h>

#include "alpstore/store/tests/mock.h"
#include "alpstore/tests/wrapped.h"
#include "alpstore/util.h"
#include "common/tests/check.h"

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
	CHECK_FOR(line, wait4(child, &status, 0, &usage) == child && WIFEXITED(status));
	file = xcheck(fopen("output", "r"));
	output[fread(output, 1, sizeof(output) - 1, file)] = '\0';
	fclose(file);
	return WEXITSTATUS(status);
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
	return 0;
}
