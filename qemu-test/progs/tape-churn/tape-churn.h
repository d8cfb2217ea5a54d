/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPE_CHURN_H
#define TAPE_CHURN_H

#include <pthread.h>
#include <stdatomic.h>

#include "../simdrive.h"

/* The jobs before JOB_REOPEN work on a descriptor that they are given. */
enum job {
	JOB_WRITE,
	JOB_READ,
	JOB_LOCATE,
	JOB_SEARCH,
	JOB_ASK,
	JOB_REOPEN,
	JOB_SYSFS,
	JOB_SG,
	JOB_COUNT,
};

/**
 * struct worker - a thread that repeats a job until it is stopped, whether it fails or not
 * @job: what it does
 * @fd: on what, for the jobs that take a descriptor
 * @node: on what, for the others
 * @thread: the thread
 * @stop: tells it to end
 * @passes: how often the job succeeded
 * @failures: how often it failed
 */
struct worker {
	enum job job;
	int fd;
	const char *node;
	pthread_t thread;
	atomic_bool stop;
	atomic_ulong passes;
	atomic_ulong failures;
};

/* worker.c */
int open_prepared(const char *node);
int do_job(const struct worker *w);
void start_worker(struct worker *w, enum job what, int fd, const char *node);
void await_pass(struct worker *w);
void stop_worker(struct worker *w);

/* drives.c */
void churn_drives(uint64_t seed, unsigned long rounds);

/* modules.c */
void churn_modules(char *const *files);

#endif
