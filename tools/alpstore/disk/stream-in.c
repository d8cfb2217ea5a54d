// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <sys/wait.h>
#include <unistd.h>

#include "alpstore/store/model.h"
#include "alpstore/util.h"
#include "io.h"
#include "stream-in.h"

static bool is_null_device(const struct stat *stat)
{
	return S_ISCHR(stat->st_mode) && stat->st_rdev == makedev(1, 3);
}

static void measure(struct stream_in *in)
{
	off_t end = in->stat.st_size;

	if (!S_ISREG(in->stat.st_mode) && !S_ISBLK(in->stat.st_mode))
		return;
	in->start = lseek(in->fd, 0, SEEK_CUR);
	if (S_ISBLK(in->stat.st_mode))
		end = lseek(in->fd, 0, SEEK_END);
	/* A file of /proc has data, but a size of 0. */
	if (in->start >= 0 && in->start < end)
		in->size = end - in->start;
	posix_fadvise(in->fd, 0, 0, POSIX_FADV_SEQUENTIAL);
}

int stream_in_open(struct stream_in *in, const char *path)
{
	*in = (struct stream_in){
		.name = path ? path : "standard input",
		.named = path,
		.fd = path ? open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC) : STDIN_FILENO,
		.start = -1,
		.size = SIZE_UNKNOWN,
	};
	if (in->fd < 0 || fstat(in->fd, &in->stat))
		return fail("cannot open %s: %s", in->name, strerror(errno));
	if (S_ISDIR(in->stat.st_mode))
		return fail("%s is a directory: use 'alpstore add'", in->name);
	if (!path && is_null_device(&in->stat))
		return fail("no FILE was given, and standard input is /dev/null, %s",
			    "as under cron or xargs: name the file, or use 'alpstore add'");
	if (is_null_device(&in->stat))
		in->start = 0;
	measure(in);
	return 0;
}

void stream_in_command(struct stream_in *in, char * const *command)
{
	*in = (struct stream_in){
		.name = command[0], .command = command, .fd = -1, .start = -1, .size = SIZE_UNKNOWN,
	};
}

static int spawn(struct stream_in *in)
{
	posix_spawn_file_actions_t actions;
	int ends[2], error;

	if (pipe2(ends, O_CLOEXEC))
		return fail("cannot make a pipe: %s", strerror(errno));
	in->fd = ends[0];
	/* With $TAPE set, tar would write to the drive. With SIGCHLD ignored, no status is kept. */
	unsetenv("TAPE");
	signal(SIGCHLD, SIG_DFL);

	error = posix_spawn_file_actions_init(&actions);
	if (!error) {
		error = posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
		if (!error)
			error = posix_spawnp(&in->child, in->name, &actions, NULL, in->command,
					     environ);
		posix_spawn_file_actions_destroy(&actions);
	}
	close(ends[1]);
	if (!error)
		return 0;
	in->child = 0;
	return fail("cannot run %s: %s", in->name, strerror(error));
}

int stream_in_start(struct stream_in *in)
{
	if (in->start >= 0 && lseek(in->fd, in->start, SEEK_SET) < 0)
		return fail("cannot read %s: %s", in->name, strerror(errno));
	if (in->start < 0 && in->touched)
		return fail("%s%s cannot be read again, to write it elsewhere: repeat the put",
			    in->command ? "the output of " : "", in->name);
	if (in->command && in->fd < 0 && spawn(in))
		return -1;
	/* A pipe that holds a whole block lets its writer go on while the tape takes one. */
	fcntl(in->fd, F_SETPIPE_SZ, BLOCK_SIZE_MAX);
	return 0;
}

ssize_t stream_in_read(struct stream_in *in, void *buffer, size_t size)
{
	ssize_t got = read_some(in->fd, buffer, size);

	in->touched = true;
	return got < 0 ? fail("cannot read %s: %s", in->name, strerror(errno)) : got;
}

static int check_command(struct stream_in *in)
{
	int status;

	while (waitpid(in->child, &status, 0) < 0)
		if (errno != EINTR || interrupted())
			return fail("cannot wait for %s: %s", in->name, strerror(errno));
	in->child = 0;
	if (WIFSIGNALED(status))
		return fail("%s was ended by a signal: %s", in->name, strsignal(WTERMSIG(status)));
	if (WEXITSTATUS(status))
		return fail("%s exited with status %d", in->name, WEXITSTATUS(status));
	return 0;
}

int stream_in_check(struct stream_in *in)
{
	struct stat after;

	if (in->command)
		return check_command(in);
	if (!S_ISREG(in->stat.st_mode))
		return 0;
	if (fstat(in->fd, &after))
		return fail("cannot read %s: %s", in->name, strerror(errno));
	if (file_changed(&in->stat, &after))
		return fail("%s changed while it was read: put it when it is at rest, or put a copy",
			    in->name);
	return 0;
}

void stream_in_close(struct stream_in *in)
{
	if (in->fd > STDERR_FILENO)
		close(in->fd);
	if (in->child)
		kill(in->child, SIGTERM);
}
