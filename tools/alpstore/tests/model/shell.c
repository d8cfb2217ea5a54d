// SPDX-License-Identifier: GPL-2.0
/* Running command lines, with a clock and random numbers that a seed repeats. */
#include <fcntl.h>
#include <ftw.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "alpstore/tests/wrapped.h"
#include "common/tests/random.h"
#include "model.h"

#define WORDS_MAX	32
#define DIARY_SHOWN	KIB(6)

uint64_t now;
char *output, *messages;

static uint64_t random_state;
static char *directory;
static pid_t test_process;
static int diary;

void seed_random(uint64_t seed)
{
	random_state = seed * 0x9e3779b97f4a7c15ULL;
}

uint64_t below(uint64_t limit)
{
	return (next_random(&random_state) >> 8) % limit;
}

time_t __wrap_time(time_t *result)
{
	if (result)
		*result = (time_t)now;
	return (time_t)now;
}

int __wrap_getentropy(void *buffer, size_t length)
{
	for (size_t i = 0; i < length; i++)
		((uint8_t *)buffer)[i] = below(256);
	return 0;
}

char *read_whole(const char *path, size_t *size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	struct stat stat;
	char *bytes;

	if (fd < 0)
		return NULL;
	CHECK_FOR(path, !fstat(fd, &stat));
	*size = stat.st_size;
	bytes = xmalloc(*size + 1);
	CHECK_FOR(path, read(fd, bytes, *size) == stat.st_size);
	bytes[*size] = '\0';
	close(fd);
	return bytes;
}

void write_whole(const char *path, const void *bytes, size_t size)
{
	int fd;

	unlink(path);
	fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
	CHECK_FOR(path, fd >= 0 && write(fd, bytes, size) == (ssize_t)size);
	close(fd);
}

static int remove_path(const char *path, const struct stat *stat, int kind, struct FTW *place)
{
	return remove(path);
}

static void clean_up(int status, void *context)
{
	size_t size = 0;
	char *text;

	if (getpid() != test_process)
		return;
	text = status ? read_whole("diary", &size) : NULL;
	if (text)
		fprintf(stderr, "It came after this:\n%s", text + excess(size, DIARY_SHOWN));
	free(text);
	nftw(directory, remove_path, 4, FTW_DEPTH | FTW_PHYS);
}

void shell_start(void)
{
	directory = xasprintf("%s/alpstore-model-XXXXXX",
			      access("/dev/shm", W_OK) ? "/tmp" : "/dev/shm");
	CHECK(mkdtemp(directory) && !chdir(directory));
	messages = xstrdup("");
	test_process = getpid();
	on_exit(clean_up, NULL);
	diary = getenv("VERBOSE") ? STDERR_FILENO :
				    open("diary", O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
	CHECK(diary >= 0);
	setenv("TMPDIR", directory, 1);
	setenv("TAPE", "mock0", 1);
	setenv("ALPSTORE_CATALOG", "catalog", 1);
	setenv("TZ", "UTC", 1);
}

void note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vdprintf(diary, format, args);
	va_end(args);
}

static void redirect(int fd, const char *path, int flags)
{
	int opened = open(path, flags, 0644);

	CHECK_FOR(path, opened >= 0 && dup2(opened, fd) == fd && !close(opened));
}

static void run_in_child(char *line, uint64_t seed)
{
	char program[] = "alpstore", *words[WORDS_MAX + 1] = { program };
	int count = 1, status;

	for (char *word = strtok(line, " "); word; word = strtok(NULL, " ")) {
		CHECK(count < WORDS_MAX);
		words[count++] = word;
	}
	seed_random(seed);
	redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
	redirect(STDOUT_FILENO, "output", O_WRONLY | O_CREAT | O_TRUNC);
	redirect(STDERR_FILENO, "messages", O_WRONLY | O_CREAT | O_TRUNC);
	status = __real_main(count, words);
	fflush(NULL);
	_exit(status);
}

int alpstore(const char *format, ...)
{
	uint64_t seed = below(UINT32_MAX);
	char line[512];
	va_list args;
	size_t size;
	pid_t child;
	int status;

	va_start(args, format);
	CHECK(vsnprintf(line, sizeof(line), format, args) < (int)sizeof(line));
	va_end(args);
	note("$ %s\n", line);
	fflush(NULL);
	child = fork();
	if (!child)
		run_in_child(line, seed);
	CHECK(child > 0 && waitpid(child, &status, 0) == child);
	free(output);
	free(messages);
	output = xcheck(read_whole("output", &size));
	messages = xcheck(read_whole("messages", &size));
	note("%s", messages);
	CHECK_FOR(line, WIFEXITED(status));
	if (status)
		note("status %d\n", WEXITSTATUS(status));
	return WEXITSTATUS(status);
}

bool said(const char *text)
{
	return strstr(messages, text);
}

const char *value_of(const char *json, const char *key, char value[VALUE_TEXT])
{
	const char *at;

	snprintf(value, VALUE_TEXT, "\"%s\": ", key);
	at = strstr(json, value);
	at = at ? at + strlen(value) : "";
	at += *at == '"';
	snprintf(value, VALUE_TEXT, "%.*s", (int)strcspn(at, "\", "), at);
	return value;
}

bool value_is(const char *json, const char *key, const char *wanted)
{
	char value[VALUE_TEXT];

	return !strcmp(value_of(json, key, value), wanted);
}
