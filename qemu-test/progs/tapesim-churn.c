// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: tapesim-churn ROUNDS
 *
 * Sixteen threads each add a drive, check that it keeps their own data, and
 * remove it; every fourth time in the middle of writing, which must then fail.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mtio.h>
#include <sys/stat.h>
#include <unistd.h>

#define DRIVES	16
#define BLOCK	8192

struct drive {
	pthread_t thread;
	char dir[64];
	int number;
	int fd;
};

static pthread_barrier_t all_loaded;
static long rounds;

static int attr_open(const struct drive *d, const char *attr, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", d->dir, attr);
	fd = open(path, flags);
	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

static void attr_set(const struct drive *d, const char *attr, const char *value)
{
	int fd = attr_open(d, attr, O_WRONLY);

	if (write(fd, value, strlen(value)) < 0)
		err(1, "%s/%s", d->dir, attr);
	close(fd);
}

static void open_tape(struct drive *d)
{
	int fd = attr_open(d, "address", O_RDONLY);
	char address[32] = "", path[PATH_MAX];
	glob_t found;

	if (read(fd, address, sizeof(address) - 1) < 0)
		err(1, "address");
	close(fd);
	snprintf(path, sizeof(path), "/sys/bus/scsi/devices/%s/scsi_tape/nst*[0-9]",
		 strtok_r(address, "\n", &(char *){ NULL }));
	if (glob(path, 0, NULL, &found))
		errx(1, "no %s", path);
	snprintf(path, sizeof(path), "/dev%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	d->fd = open(path, O_RDWR);
	if (d->fd < 0)
		err(1, "%s", path);
}

static int rewind_tape(const struct drive *d)
{
	struct mtop op = { .mt_op = MTREW, .mt_count = 1 };

	return ioctl(d->fd, MTIOCTOP, &op);
}

static void check_data(const struct drive *d, long round)
{
	char out[BLOCK], in[BLOCK];

	memset(out, d->number, sizeof(out));
	memcpy(out, &round, sizeof(round));
	if (write(d->fd, out, BLOCK) != BLOCK || rewind_tape(d) || read(d->fd, in, BLOCK) != BLOCK)
		err(1, "%s", d->dir);
	if (memcmp(in, out, BLOCK) != 0)
		errx(1, "%s gave back other data", d->dir);
}

static void *write_until_error(void *arg)
{
	static const char block[BLOCK];
	const struct drive *d = arg;

	while (write(d->fd, block, BLOCK) == BLOCK && !rewind_tape(d))
		;
	if (errno != EIO && errno != ENODEV && errno != ENXIO && errno != EBUSY)
		err(1, "%s, after its removal", d->dir);
	return NULL;
}

static void remove_drive(struct drive *d, int during_io)
{
	pthread_t writer;

	if (during_io && pthread_create(&writer, NULL, write_until_error, d))
		errx(1, "no thread");
	if (during_io)
		usleep(1000 * d->number);
	if (rmdir(d->dir))
		err(1, "rmdir %s", d->dir);
	if (during_io)
		pthread_join(writer, NULL);
	close(d->fd);
}

static void *churn(void *arg)
{
	struct drive *d = arg;

	for (long round = d->number; round < rounds; round += DRIVES) {
		if (mkdir(d->dir, 0755))
			err(1, "%s", d->dir);
		attr_set(d, "model", round % 8 ? "ultrium960" : "t10000c");
		attr_set(d, "live", "1");
		attr_set(d, "load_blank", "\n");
		open_tape(d);
		if (round < DRIVES)
			pthread_barrier_wait(&all_loaded);
		check_data(d, round);
		remove_drive(d, (round + round / DRIVES) % 4 == 0);
	}
	return NULL;
}

int main(int argc, char **argv)
{
	static struct drive drives[DRIVES];

	rounds = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
	if (rounds < DRIVES)
		errx(2, "usage: tapesim-churn ROUNDS, at least %d", DRIVES);
	pthread_barrier_init(&all_loaded, NULL, DRIVES);
	for (int i = 0; i < DRIVES; i++) {
		drives[i].number = i;
		snprintf(drives[i].dir, sizeof(drives[i].dir),
			 "/sys/kernel/config/tapesim/churn%d", i);
		if (pthread_create(&drives[i].thread, NULL, churn, &drives[i]))
			errx(1, "no thread");
	}
	for (int i = 0; i < DRIVES; i++)
		pthread_join(drives[i].thread, NULL);
	return 0;
}
