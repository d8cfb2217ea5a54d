// SPDX-License-Identifier: GPL-2.0
/* The steps that any tape device has. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <sys/mtio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "nalp.h"

static char buffer[(2 << 20) + 4096] __attribute__((aligned(4096)));

/* open, open:ro, open:nonblock */
static int step_open(struct session *s, const char *arg)
{
	s->fd = open(s->path, O_CLOEXEC | (strstr(arg, "ro") ? O_RDONLY : O_RDWR) |
			      (strstr(arg, "nonblock") ? O_NONBLOCK : 0));
	return s->fd < 0 ? -1 : 0;
}

static int step_close(struct session *s, const char *arg)
{
	return close(s->fd);
}

static int write_at(struct session *s, char *data, const char *arg)
{
	size_t size = arg[1] ? strtoul(arg + 2, NULL, 0) : 1024;
	ssize_t done;

	memset(data, arg[0], size);
	done = write(s->fd, data, size);
	if (done < 0)
		return -1;
	return (size_t)done == size ? 0 : answer(s, "%zd", done);
}

/* write:A[,SIZE] writes 1024 bytes, or SIZE, of that letter. */
static int step_write(struct session *s, const char *arg)
{
	return write_at(s, buffer, arg);
}

/* The same from an odd address, which makes st copy and write behind. */
static int step_write_odd(struct session *s, const char *arg)
{
	return write_at(s, buffer + 1, arg);
}

/* read[:SIZE] answers with the block's letter, or "|" for a read of nothing. */
static int step_read(struct session *s, const char *arg)
{
	ssize_t done = read(s->fd, buffer, *arg ? strtoul(arg, NULL, 0) : 1024);

	if (done < 0)
		return -1;
	if (done && memcmp(buffer, buffer + 1, done - 1))
		return answer(s, "mixed");
	return answer(s, "%c", done ? buffer[0] : '|');
}

/* mt:NAME[,COUNT] */
static int step_mt(struct session *s, const char *arg)
{
	static const struct {
		const char *name;
		short op;
	} ops[] = {
		{ "rewind", MTREW }, { "weof", MTWEOF }, { "seek", MTSEEK }, { "eod", MTEOM },
		{ "fsf", MTFSF }, { "bsf", MTBSF }, { "fsr", MTFSR }, { "bsr", MTBSR },
		{ "erase", MTERASE }, { "offline", MTOFFL }, { "load", MTLOAD },
		{ "setblk", MTSETBLK }, { "mkpart", MTMKPART }, { "nop", MTNOP },
	};
	size_t len = strcspn(arg, ","), i;
	struct mtop op = { .mt_count = arg[len] ? (int)strtol(arg + len + 1, NULL, 0) : 1 };

	for (i = 0; i < sizeof(ops) / sizeof(*ops); i++) {
		op.mt_op = ops[i].op;
		if (strlen(ops[i].name) == len && !strncmp(ops[i].name, arg, len))
			return ioctl(s->fd, MTIOCTOP, &op);
	}
	errno = ENOMSG;
	return -1;
}

/* Answers "FILE,BLOCK" as st counts them, with ",BOT" and ",EOD" if set. */
static int step_get(struct session *s, const char *arg)
{
	struct mtget get;

	if (ioctl(s->fd, MTIOCGET, &get))
		return -1;
	return answer(s, "%d,%d%s%s", get.mt_fileno, get.mt_blkno,
		      GMT_BOT(get.mt_gstat) ? ",BOT" : "", GMT_EOD(get.mt_gstat) ? ",EOD" : "");
}

static int step_tell(struct session *s, const char *arg)
{
	struct mtpos pos;

	return ioctl(s->fd, MTIOCPOS, &pos) ?: answer(s, "%ld", pos.mt_blkno);
}

static pid_t spawn(const char *command)
{
	pid_t pid = fork();

	if (!pid) {
		execlp("bash", "bash", "-ec", command, NULL);
		_exit(127);
	}
	return pid;
}

/* bg:COMMAND starts a shell command, and "wait" waits for it. */
static int step_bg(struct session *s, const char *arg)
{
	return spawn(arg) < 0 ? -1 : 0;
}

static int step_wait(struct session *s, const char *arg)
{
	int status;

	if (wait(&status) < 0)
		return -1;
	return status ? answer(s, "status %#x", status) : 0;
}

/* sh:COMMAND does both. */
static int step_sh(struct session *s, const char *arg)
{
	return step_bg(s, arg) ?: step_wait(s, arg);
}

const struct step io_steps[] = {
	{ "open", step_open }, { "close", step_close },
	{ "write", step_write }, { "write-odd", step_write_odd }, { "read", step_read },
	{ "mt", step_mt }, { "get", step_get }, { "tell", step_tell },
	{ "sh", step_sh }, { "bg", step_bg }, { "wait", step_wait },
	{}
};
