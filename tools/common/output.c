// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "escape.h"
#include "json.h"
#include "output.h"
#include "progress.h"

#define MESSAGE_SIZE	8192

/* The first complaint of this run. Any thread may complain, so the lock guards it. */
static struct {
	bool made;
	const char *reason;
	char message[MESSAGE_SIZE];
	unsigned char sense[252];
	size_t sense_length;
} first;
static pthread_mutex_t first_lock = PTHREAD_MUTEX_INITIALIZER;

static int failure_status = 2;

static void print_message(const char *message)
{
	int saved_errno = errno;

	progress_pause();
	/* Half a JSON report would share its line with the message. */
	if (!json_wanted())
		fflush(stdout);
	fprintf(stderr, "%s: ", program_invocation_short_name);
	escape_print(stderr, message, strlen(message));
	fputc('\n', stderr);
	progress_resume();
	errno = saved_errno;
}

void complain_with_sense(const char *reason, const char *message, const void *sense,
			 size_t length)
{
	pthread_mutex_lock(&first_lock);
	if (!first.made) {
		first.made = true;
		first.reason = reason;
		snprintf(first.message, sizeof(first.message), "%s", message);
		first.sense_length = length <= sizeof(first.sense) ? length : 0;
		if (first.sense_length)
			memcpy(first.sense, sense, length);
	}
	pthread_mutex_unlock(&first_lock);
	print_message(message);
}

static __printf(2, 0) void vcomplain(const char *reason, const char *format, va_list args)
{
	char message[MESSAGE_SIZE];

	vsnprintf(message, sizeof(message), format, args);
	complain_with_sense(reason, message, NULL, 0);
}

void complain(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vcomplain(NULL, format, args);
	va_end(args);
}

void complain_as(const char *reason, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vcomplain(reason, format, args);
	va_end(args);
}

void remark(const char *format, ...)
{
	char message[MESSAGE_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	print_message(message);
}

void output_set_failure_status(int status)
{
	failure_status = status;
}

void die(const char *reason, const char *format, ...)
{
	static bool dying;
	va_list args;

	va_start(args, format);
	vcomplain(reason, format, args);
	va_end(args);
	/* Writing the report may itself run out of memory. */
	if (!dying) {
		dying = true;
		output_finish(reason);
	}
	exit(failure_status);
}

int output_finish(const char *failure)
{
	if (failure) {
		json_close_members();
		json_open_object("error");
		json_string("reason", first.reason ? first.reason : failure);
		json_string("message", first.made ? first.message : "the command failed");
		if (first.sense_length)
			json_hex("sense", first.sense, first.sense_length);
	}
	json_finish();
	return output_close();
}

void output_init(void)
{
	memset(&first, 0, sizeof(first));
	json_set_output(NULL);
	/* Opened the wrong way round, so that using them still fails. */
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 &&
		    open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) != fd)
			abort();
}

int output_close(void)
{
	errno = 0;
	if (!fflush(stdout) && !ferror(stdout))
		return 0;
	complain("cannot write to standard output: %s", strerror(errno ? errno : EIO));
	return -1;
}

bool output_colour(FILE *out)
{
	const char *no_color = getenv("NO_COLOR");
	const char *term = getenv("TERM");

	if (no_color && *no_color)
		return false;
	return term && strcmp(term, "dumb") != 0 && isatty(fileno(out));
}
