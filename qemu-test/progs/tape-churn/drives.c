// SPDX-License-Identifier: GPL-2.0
/* Add a drive and take it away again, in every way and at every kind of moment. */
#include <sys/stat.h>

#include "tape-churn.h"

#define DRIVE		"churn"
#define DRIVE_DIR	TAPESIM_ROOT "/" DRIVE

enum way { SWITCH_OFF, RMDIR, DELETE, UNBIND, WAY_COUNT };

static uint64_t rng;
static unsigned long round_number, in_use[WAY_COUNT], interrupted;

static void add(void)
{
	if (mkdir(DRIVE_DIR, 0755))
		err(1, DRIVE_DIR);
	drive_set(DRIVE, "live", "1");
}

static void remove_directory(void)
{
	if (rmdir(DRIVE_DIR))
		err(1, "rmdir " DRIVE_DIR);
}

static void take_away(enum way way)
{
	char path[PATH_MAX], address[WORD_LEN];

	switch (way) {
	case SWITCH_OFF:
		drive_set(DRIVE, "live", "0");
		break;
	case RMDIR:
		remove_directory();
		break;
	case DELETE:
		snprintf(path, sizeof(path), "/sys/bus/scsi/devices/%s/delete",
			 drive_address(DRIVE, address));
		must(write_file(path, "1"), path);
		break;
	default:
		must(write_file("/sys/bus/scsi/drivers/st/unbind", drive_address(DRIVE, address)),
		     "unbind");
	}
}

static void expect_gone(int fd, const char *node)
{
	struct worker w = { .fd = fd };
	int err;

	if (!access(node, F_OK))
		errx(1, "round %lu: %s is still there", round_number, node);
	for (w.job = 0; fd >= 0 && w.job < JOB_REOPEN; w.job++) {
		err = do_job(&w);
		if (err != ENODEV)
			errx(1, "round %lu: job %d on a drive that is gone: %s", round_number, w.job,
			     errno_name(err));
	}
}

/* One job on the tape, and one that needs no descriptor of it. */
static int take_away_in_use(enum way way, enum job job)
{
	const enum job other = next_random(&rng) % 2 ? JOB_SYSFS : JOB_SG;
	char node[WORD_LEN], sg[WORD_LEN];
	struct worker workers[2];
	int fd;

	drive_set(DRIVE, "load_blank", "alp_size=16777216");
	fd = open_prepared(drive_node(DRIVE, "scsi_tape_alp", node));
	if (job == JOB_REOPEN) {
		must(close(fd) ? errno : 0, "close");
		fd = -1;
	}
	start_worker(&workers[0], job, fd, node);
	start_worker(&workers[1], other, -1,
		     other == JOB_SG ? drive_node(DRIVE, "scsi_generic", sg) : node);
	await_pass(&workers[0]);
	usleep(next_random(&rng) % 3000);

	take_away(way);
	stop_worker(&workers[0]);
	stop_worker(&workers[1]);
	expect_gone(fd, node);
	in_use[way]++;
	interrupted += workers[0].failures > 0;
	return fd;
}

void churn_drives(uint64_t seed, unsigned long rounds)
{
	int old_fd = -1;

	rng = seed;
	for (round_number = 0; round_number < rounds; round_number++) {
		const enum way way = next_random(&rng) % WAY_COUNT;
		int fd = -1;

		/* Without a user, the drive goes while st may still be probing it. */
		add();
		if (round_number % 3 == 0)
			fd = take_away_in_use(way, round_number / 3 % (JOB_REOPEN + 1));
		else
			take_away(way == UNBIND ? DELETE : way);
		if (way != RMDIR)
			remove_directory();

		/* The last descriptor outlives its drive, and sees the next get its number. */
		if (old_fd >= 0) {
			expect_gone(old_fd, "");
			close(old_fd);
		}
		old_fd = fd;
	}

	printf("seed %llu: %lu rounds; in use: %lu switched off, %lu rmdir, %lu deleted, %lu unbound; %lu jobs interrupted\n",
	       (unsigned long long)seed, rounds, in_use[SWITCH_OFF], in_use[RMDIR], in_use[DELETE],
	       in_use[UNBIND], interrupted);
	if (!interrupted)
		errx(1, "no job was ever interrupted");
}
