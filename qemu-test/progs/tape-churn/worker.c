// SPDX-License-Identifier: GPL-2.0
/* Threads that keep a drive busy. */
#include <scsi/sg.h>

#include "tape-churn.h"

#define BLOCK_LEN	3000

/* At an odd address, so that st returns from a write while it is in flight. */
static int write_block(int fd)
{
	static const char block[BLOCK_LEN + 1] __attribute__((aligned(8))) = "-needle";

	return write(fd, &block[1], BLOCK_LEN) < 0 ? errno : 0;
}

/* Open the drive, with an ALP cartridge whose ALP 0 holds one block. */
int open_prepared(const char *node)
{
	struct mt_alp_mode mode = { .flags = MT_ALP_MODE_ERASE, .format = MT_ALP_FORMAT_ALP };
	struct mt_alp_mask mask = { .flags = MT_ALP_MAP_SET, .map = { 0xff } };
	const int fd = must_open(node, O_RDWR);

	must(try_op(fd, MTREW, 1), "rewind");
	must(try_ioctl(fd, MTALPMODE, &mode), "convert");
	must(try_ioctl(fd, MTALPMASK, &mask), "mask");
	must(write_block(fd), "write");
	return fd;
}

static int read_block(int fd)
{
	char block[BLOCK_LEN];

	return try_op(fd, MTREW, 1) ?: read(fd, block, sizeof(block)) < 0 ? errno : 0;
}

static int locate(int fd)
{
	struct mt_alp_newvol newvol = { .alp = 1 };
	struct mt_alp_locate to = { .alp = 0 };

	return try_ioctl(fd, MTALPNEWVOL, &newvol) ?: try_ioctl(fd, MTALPLOCATE, &to);
}

static int search(int fd)
{
	struct mt_ssa_search arg = { .length = 6, .pattern = "needle" };

	return try_ioctl(fd, MTSSASEARCH, &arg);
}

static int status(int fd)
{
	struct mt_alp_status arg = {};

	return try_ioctl(fd, MTALPSTATUS, &arg);
}

static int ask(int fd)
{
	struct mt_alp_links links = {};

	return status(fd) ?: try_ioctl(fd, MTALPLINKS, &links);
}

static int test_unit_ready(int fd)
{
	uint8_t cdb[6] = {};
	struct sg_io_hdr io = {
		.interface_id = 'S', .dxfer_direction = SG_DXFER_NONE,
		.cmd_len = sizeof(cdb), .cmdp = cdb, .timeout = 60000,
	};

	return try_ioctl(fd, SG_IO, &io);
}

static int visit(const char *node, int (*call)(int fd))
{
	const int fd = open(node, O_RDWR | O_NONBLOCK);
	int err;

	if (fd < 0)
		return errno;
	err = call(fd);
	close(fd);
	return err;
}

static int read_sysfs(const char *node)
{
	char path[PATH_MAX], word[WORD_LEN];

	snprintf(path, sizeof(path), "/sys/class/scsi_tape_alp/%s/mask_state", basename(node));
	return *read_word(path, word) ? 0 : ENOENT;
}

/* 0, or the errno */
int do_job(const struct worker *w)
{
	switch (w->job) {
	case JOB_WRITE:
		return write_block(w->fd);
	case JOB_READ:
		return read_block(w->fd);
	case JOB_LOCATE:
		return locate(w->fd);
	case JOB_SEARCH:
		return search(w->fd);
	case JOB_ASK:
		return ask(w->fd);
	case JOB_REOPEN:
		return visit(w->node, status);
	case JOB_SYSFS:
		return read_sysfs(w->node);
	default:
		return visit(w->node, test_unit_ready);
	}
}

static void *work(void *arg)
{
	struct worker *w = arg;

	while (!w->stop) {
		const int err = do_job(w);

		if (err)
			w->failures++;
		else
			w->passes++;
		/* Leave the modules unused now and then, and the processor to others. */
		if (err || w->job >= JOB_REOPEN)
			usleep(3000);
	}
	return NULL;
}

void start_worker(struct worker *w, enum job what, int fd, const char *node)
{
	*w = (struct worker){ .job = what, .fd = fd, .node = node };
	must(pthread_create(&w->thread, NULL, work, w), "pthread_create");
}

/* Wait until the job has succeeded once more. */
void await_pass(struct worker *w)
{
	const unsigned long before = w->passes;
	int tries;

	for (tries = 0; w->passes == before; tries++, usleep(1000))
		if (tries == 30000)
			errx(1, "job %d does not succeed: %s", w->job, errno_name(do_job(w)));
}

void stop_worker(struct worker *w)
{
	w->stop = true;
	must(pthread_join(w->thread, NULL), "pthread_join");
}
