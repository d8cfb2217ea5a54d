// SPDX-License-Identifier: GPL-2.0
/* The steps that any tape device has. */
#include <errno.h>
#include <fcntl.h>
#include <scsi/sg.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/mtio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "nalp.h"

#define SENSE_BLANK_CHECK	8

/* The C library lacks this one. */
#ifndef MTWEOFI
#define MTWEOFI	35
#endif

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

static int step_read_nowhere(struct session *s, const char *arg)
{
	void *page = mmap(NULL, 1024, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	return page == MAP_FAILED || read(s->fd, page, 1024) < 0 ? -1 : 0;
}

static int is_at_end(struct session *s)
{
	struct mt_alp_status status = {};

	return !ioctl(s->fd, MTALPSTATUS, &status) &&
	       (status.last.sense[2] & 0xf) == SENSE_BLANK_CHECK;
}

/* Reads to the end of the data, which st shows as a second empty read or as EIO. */
static int step_rest(struct session *s, const char *arg)
{
	char letters[sizeof(s->answer)] = "";
	struct mtget get;
	size_t len;

	for (len = 0; len + 1 < sizeof(letters); len++) {
		const ssize_t done = read(s->fd, buffer, 1024);
		const int read_errno = errno;

		if (done <= 0 && ioctl(s->fd, MTIOCGET, &get))
			return -1;
		if (!done && GMT_EOD(get.mt_gstat))
			break;
		if (done < 0) {
			errno = read_errno;
			if (errno != EIO || !is_at_end(s))
				return -1;
			break;
		}
		letters[len] = done ? buffer[0] : '|';
	}
	return answer(s, "%s", letters);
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
		{ "weofi", MTWEOFI }, { "setpart", MTSETPART }, { "retension", MTRETEN },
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

	return ioctl(s->fd, MTIOCPOS, &pos) ? -1 : answer(s, "%ld", pos.mt_blkno);
}

static int step_block_size(struct session *s, const char *arg)
{
	struct mtget get;

	if (ioctl(s->fd, MTIOCGET, &get))
		return -1;
	return answer(s, "%ld", get.mt_dsreg & MT_ST_BLKSIZE_MASK);
}

static int step_sg(struct session *s, const char *arg)
{
	unsigned char cdb[16], sense[32] = {};
	struct sg_io_hdr io = {
		.interface_id = 'S', .dxfer_direction = SG_DXFER_NONE, .cmdp = cdb,
		.sbp = sense, .mx_sb_len = sizeof(sense),
	};
	char *end;

	for (; *arg && io.cmd_len < sizeof(cdb); arg = *end ? end + 1 : end)
		cdb[io.cmd_len++] = strtoul(arg, &end, 16);
	if (ioctl(s->fd, SG_IO, &io))
		return -1;
	if (!(io.info & SG_INFO_CHECK))
		return 0;
	return answer(s, "%x/%02x/%02x", sense[2] & 0xf, sense[12], sense[13]);
}

static int step_memory(struct session *s, const char *arg)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_AS, &limit))
		return -1;
	limit.rlim_cur = strcmp(arg, "full") ? limit.rlim_max : 0;
	return setrlimit(RLIMIT_AS, &limit);
}

static void on_signal(int number)
{
}

static int step_catch(struct session *s, const char *arg)
{
	const struct sigaction action = { .sa_handler = on_signal };

	return sigaction(SIGUSR1, &action, NULL);
}

static int step_die(struct session *s, const char *arg)
{
	return raise(SIGKILL);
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

static int await(struct session *s, pid_t pid)
{
	int status;

	if (waitpid(pid, &status, 0) < 0)
		return -1;
	return status ? answer(s, "status %#x", status) : 0;
}

static int step_wait(struct session *s, const char *arg)
{
	return await(s, WAIT_ANY);
}

/* sh:COMMAND does both. */
static int step_sh(struct session *s, const char *arg)
{
	const pid_t pid = spawn(arg);

	return pid < 0 ? -1 : await(s, pid);
}

const struct step io_steps[] = {
	{ "open", step_open }, { "close", step_close },
	{ "write", step_write }, { "write-odd", step_write_odd }, { "read", step_read },
	{ "mt", step_mt }, { "get", step_get }, { "tell", step_tell },
	{ "read-nowhere", step_read_nowhere },
	{ "rest", step_rest }, { "block-size", step_block_size }, { "sg", step_sg },
	{ "memory", step_memory }, { "catch", step_catch }, { "die", step_die },
	{ "sh", step_sh }, { "bg", step_bg }, { "wait", step_wait },
	{}
};
