// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "escape.h"
#include "output.h"
#include "progress.h"

void complain(const char *format, ...)
{
	char message[8192];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);

	progress_pause();
	fflush(stdout);
	fprintf(stderr, "%s: ", program_invocation_short_name);
	escape_print(stderr, message, strlen(message));
	fputc('\n', stderr);
	progress_resume();
}

void output_init(void)
{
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
