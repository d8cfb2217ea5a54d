// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "alpstore/options.h"
#include "harness.h"

#define MAX_WORDS	32
#define KILLED		137

struct content {
	char *bytes;
	size_t size;
};

char context[128];
static char last_command[256];
static int log_fd;
static struct mock at_death;
static bool died;

static void load(struct content *content, const char *path)
{
	int fd = open(path, O_RDONLY);
	struct stat status;

	CHECK(fd >= 0 && !fstat(fd, &status));
	free(content->bytes);
	content->size = status.st_size;
	content->bytes = malloc(content->size + 1);
	CHECK(content->bytes && read(fd, content->bytes, content->size) == status.st_size);
	content->bytes[content->size] = '\0';
	close(fd);
}

/* Unlinking first spares the flush that some file systems give a truncated file. */
static int create(const char *path)
{
	unlink(path);
	return open(path, O_WRONLY | O_CREAT, 0600);
}

static void save(const struct content *content, const char *path)
{
	int fd = create(path);

	CHECK(fd >= 0 && write(fd, content->bytes, content->size) == (ssize_t)content->size);
	close(fd);
}

void copy_file(const char *from, const char *to)
{
	static struct content content;

	load(&content, from);
	save(&content, to);
}

static void *feed(void *fd)
{
	static struct content content;
	sigset_t all;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, NULL);
	load(&content, "in");
	CHECK(write(*(int *)fd, content.bytes, content.size) >= 0 || errno == EPIPE);
	close(*(int *)fd);
	return NULL;
}

static void move_fd(int from, int to)
{
	CHECK(dup2(from, to) == to);
	close(from);
}

static int run_here(char *line)
{
	char program[] = "alpstore", *words[MAX_WORDS] = { program };
	int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO);
	bool piped = *line == '|';
	int count = 1, status, ends[2];
	pthread_t feeder;

	line += piped;
	while (line && count < MAX_WORDS - 1)
		words[count++] = strsep(&line, " ");
	if (piped)
		CHECK(!pipe(ends) && !pthread_create(&feeder, NULL, feed, &ends[1]));
	move_fd(piped ? ends[0] : open("in", O_RDONLY | O_CREAT, 0600), STDIN_FILENO);
	move_fd(create("out"), STDOUT_FILENO);
	move_fd(create("errors"), STDERR_FILENO);

	status = alpstore(count, words);

	move_fd(out, STDOUT_FILENO);
	move_fd(err, STDERR_FILENO);
	move_fd(open("/dev/null", O_RDONLY), STDIN_FILENO);
	if (piped)
		pthread_join(feeder, NULL);
	signal(SIGINT, SIG_DFL);
	signal(SIGTERM, SIG_DFL);
	return status;
}

/* A dead program changes nothing more, so the state of this moment is put back later. */
void mock_death(void)
{
	died = true;
	memcpy(&at_death, mock, offsetof(struct mock, other));
	copy_file(CATALOG, "dead-catalog");
	if (!access(CATALOG "-journal", F_OK))
		copy_file(CATALOG "-journal", "dead-journal");
}

int run(const char *format, ...)
{
	char line[sizeof(last_command)];
	va_list args;
	int status;

	va_start(args, format);
	vsnprintf(last_command, sizeof(last_command), format, args);
	va_end(args);
	memcpy(line, last_command, sizeof(line));
	fflush(NULL);
	died = false;
	status = run_here(line);
	if (!died)
		return status;
	memcpy(mock, &at_death, offsetof(struct mock, other));
	copy_file("dead-catalog", CATALOG);
	rename("dead-journal", CATALOG "-journal");
	return KILLED;
}

static struct content printed;

const char *output(void)
{
	load(&printed, "out");
	return printed.bytes;
}

const char *errors(void)
{
	load(&printed, "errors");
	return printed.bytes;
}

struct json_object *report(const char *command)
{
	struct json_object *object;

	CHECK(run("--json %s", command) == 0);
	object = json_tokener_parse(output());
	CHECK(object);
	return object;
}

uint64_t member(struct json_object *object, const char *key)
{
	CHECK(json_object_object_get(object, key));
	return json_object_get_uint64(json_object_object_get(object, key));
}

uint64_t df(const char *key)
{
	struct json_object *space = report("df");
	uint64_t value = member(space, key);

	json_object_put(space);
	return value;
}

static const struct content *generate(uint64_t size)
{
	static struct content content;
	uint64_t state = size, word;

	free(content.bytes);
	content = (struct content){ malloc(size + sizeof(word)), size };
	CHECK(content.bytes);
	for (size_t i = 0; i < size; i += sizeof(word)) {
		word = next_random(&state);
		memcpy(content.bytes + i, &word, sizeof(word));
	}
	return &content;
}

void make_input(uint64_t size)
{
	save(generate(size), "in");
}

int put_file(const char *name_and_options, uint64_t size)
{
	make_input(size);
	return run("put %s", name_and_options);
}

bool reads_back(const char *name, uint64_t size)
{
	if (run("get %s", name))
		return false;
	load(&printed, "out");
	return printed.size == size && !memcmp(printed.bytes, generate(size)->bytes, size);
}

void check_store(void)
{
	struct json_object *listing = report("ls"), *rebuilt;
	struct json_object *files = json_object_object_get(listing, "files");

	for (size_t i = 0; i < json_object_array_length(files); i++) {
		struct json_object *file = json_object_array_get_idx(files, i);

		CHECK(reads_back(json_object_get_string(json_object_object_get(file, "name")),
				 member(file, "size")));
	}
	unlink("rebuilt");
	CHECK(run("--catalog rebuilt rebuild") == 0);
	rebuilt = report("--catalog rebuilt ls");
	CHECK(json_object_equal(listing, rebuilt));
	json_object_put(listing);
	json_object_put(rebuilt);
}

static void explain_failure(int status, void *unused)
{
	if (status && *last_command)
		dprintf(log_fd, "%s: after 'alpstore %s', which said:\n%s", context, last_command,
			errors());
}

void start_afresh(void)
{
	if (!log_fd) {
		log_fd = dup(STDERR_FILENO);
		on_exit(explain_failure, NULL);
		setenv("ALPSTORE_CATALOG", CATALOG, true);
		/* Fresh pages for each command's buffers would take most of the time. */
		mallopt(M_MMAP_THRESHOLD, 32 << 20);
		mallopt(M_TRIM_THRESHOLD, 64 << 20);
	}
	mock_init();
	unlink(CATALOG);
	CHECK(run("init --yes") == 0);
}
