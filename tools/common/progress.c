// SPDX-License-Identifier: GPL-2.0
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "number.h"
#include "progress.h"

static struct {
	pthread_mutex_t lock;	/* guards running, drawn and the terminal's line */
	pthread_cond_t ended;
	pthread_t thread;
	bool running;
	bool drawn;
	const char *label;
	uint64_t total;
	atomic_uint_least64_t done;
} line = {
	.lock = PTHREAD_MUTEX_INITIALIZER,
	.ended = PTHREAD_COND_INITIALIZER,
};

static void draw(unsigned int seconds)
{
	uint64_t done = atomic_load(&line.done);
	char size[SIZE_TEXT], rate[SIZE_TEXT];

	fprintf(stderr, "\r%.30s: %u:%02u:%02u", line.label, seconds / 3600,
		seconds / 60 % 60, seconds % 60);
	if (done)
		fprintf(stderr, ", %s, %s/s", format_size(done, size),
			format_size(done / seconds, rate));
	if (line.total && done <= line.total)
		fprintf(stderr, ", %d%%",
			(int)(100 * (double)done / (double)line.total));
	fputs("\033[K", stderr);
	line.drawn = true;
}

static void erase(void)
{
	if (line.drawn)
		fputs("\r\033[K", stderr);
	line.drawn = false;
}

static void *tick(void *unused)
{
	struct timespec next;

	(void)unused;
	clock_gettime(CLOCK_MONOTONIC, &next);
	pthread_mutex_lock(&line.lock);
	for (unsigned int seconds = 1; line.running; seconds++) {
		next.tv_sec++;
		while (line.running &&
		       !pthread_cond_clockwait(&line.ended, &line.lock,
					       CLOCK_MONOTONIC, &next))
			;
		if (line.running)
			draw(seconds);
	}
	erase();
	pthread_mutex_unlock(&line.lock);
	return NULL;
}

void progress_start(const char *label, uint64_t total)
{
	sigset_t all, old;

	progress_end();
	if (!isatty(STDERR_FILENO))
		return;
	line.label = label;
	line.total = total;
	progress_update(0);
	line.running = true;

	/* A signal must reach the thread that waits for the drive. */
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	if (pthread_create(&line.thread, NULL, tick, NULL))
		line.running = false;
	pthread_sigmask(SIG_SETMASK, &old, NULL);
}

void progress_update(uint64_t done)
{
	atomic_store_explicit(&line.done, done, memory_order_relaxed);
}

void progress_pause(void)
{
	pthread_mutex_lock(&line.lock);
	erase();
}

void progress_resume(void)
{
	pthread_mutex_unlock(&line.lock);
}

void progress_end(void)
{
	if (!line.running)
		return;
	pthread_mutex_lock(&line.lock);
	line.running = false;
	pthread_cond_signal(&line.ended);
	pthread_mutex_unlock(&line.lock);
	pthread_join(line.thread, NULL);
}
