// SPDX-License-Identifier: GPL-2.0
/* Load and unload the four modules in every order, under programs that use them. */
#include <sys/syscall.h>

#include "tape-churn.h"

#define DRIVE		"drive0"	/* the one that comes with tapesim */
#define ORDERS		24

enum module { ST, SG, ST_ALP, TAPESIM, MODULES };

static const char *const names[MODULES] = { "st", "sg", "st_alp", "tapesim" };
static int files[MODULES];

static void make_order(unsigned int number, enum module order[MODULES])
{
	unsigned int i;

	for (i = 0; i < MODULES; i++) {
		const unsigned int other = number % (i + 1);

		number /= i + 1;
		order[i] = i;
		order[i] = order[other];
		order[other] = i;
	}
}

static void load(enum module m)
{
	if (syscall(SYS_finit_module, files[m], "", 0))
		err(1, "%s", names[m]);
}

static int try_unload(enum module m)
{
	return syscall(SYS_delete_module, names[m], O_NONBLOCK) ? errno : 0;
}

/* Catch a moment between two opens. */
static void unload(enum module m)
{
	int tries, err = EWOULDBLOCK;

	for (tries = 0; tries < 30000 && err == EWOULDBLOCK; tries++, usleep(1000))
		err = try_unload(m);
	must(err, names[m]);
}

/* An open descriptor holds three of them, and its job goes on. */
static void unload_in_use(const char *node, enum job job)
{
	static const enum module held[] = { ST, ST_ALP, TAPESIM };
	const int fd = open_prepared(node);
	struct worker w;
	size_t i;

	start_worker(&w, job, fd, node);
	await_pass(&w);
	for (i = 0; i < ARRAY_SIZE(held); i++)
		if (try_unload(held[i]) != EWOULDBLOCK)
			errx(1, "%s is not held by an open descriptor", names[held[i]]);
	await_pass(&w);
	stop_worker(&w);
	if (w.failures || close(fd))
		errx(1, "job %d failed although nothing was unloaded", job);
}

static void run_order(unsigned int number)
{
	char node[WORD_LEN], sg[WORD_LEN];
	enum module order[MODULES];
	struct worker workers[3];
	size_t i;

	make_order(number, order);
	for (i = 0; i < MODULES; i++)
		load(order[i]);
	unload_in_use(drive_node(DRIVE, "scsi_tape_alp", node), number % JOB_REOPEN);

	start_worker(&workers[0], JOB_REOPEN, -1, node);
	start_worker(&workers[1], JOB_SYSFS, -1, node);
	start_worker(&workers[2], JOB_SG, -1, drive_node(DRIVE, "scsi_generic", sg));
	await_pass(&workers[0]);

	/* Each in turn comes back under the other three. */
	unload(order[0]);
	load(order[0]);
	await_pass(&workers[0]);

	for (i = 0; i < MODULES; i++)
		unload(order[i]);
	for (i = 0; i < ARRAY_SIZE(workers); i++)
		stop_worker(&workers[i]);
	if (!access(node, F_OK))
		errx(1, "%s outlived its module", node);
}

void churn_modules(char *const *paths)
{
	unsigned int i;

	for (i = 0; i < MODULES; i++)
		files[i] = must_open(paths[i], O_RDONLY);
	for (i = 0; i < ORDERS; i++)
		run_order(i);
	printf("%d orders\n", ORDERS);
}
