// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/ioctl.h>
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
	atomic_uint_least64_t files;
	atomic_uint_least64_t all_files;
} line = {
	.lock = PTHREAD_MUTEX_INITIALIZER,
	.ended = PTHREAD_COND_INITIALIZER,
};

static void print_time(FILE *out, uint64_t seconds)
{
	fprintf(out, "%" PRIu64 ":%02u:%02u", seconds / 3600, (unsigned int)(seconds / 60 % 60),
		(unsigned int)(seconds % 60));
}

static void describe(FILE *out, unsigned int seconds)
{
	uint64_t done = atomic_load(&line.done), files = atomic_load(&line.files);
	uint64_t all_files = atomic_load(&line.all_files);
	char size[SIZE_TEXT], rate[SIZE_TEXT];

	fprintf(out, "%.30s: ", line.label);
	print_time(out, seconds);
	if (all_files)
		fprintf(out, ", %" PRIu64 "/%" PRIu64 " files", files, all_files);
	else if (files)
		fprintf(out, ", %" PRIu64 " files", files);
	if (done)
		fprintf(out, ", %s, %s/s", format_size(done, size),
			format_size(done / seconds, rate));
	if (!line.total || done > line.total)
		return;
	fprintf(out, ", %d%%", (int)(100 * (double)done / (double)line.total));
	if (done) {
		fputs(", ", out);
		print_time(out, (uint64_t)((double)(line.total - done) / (double)done * seconds));
		fputs(" left", out);
	}
}

/* A line that wrapped could not be erased, so it is cut to the terminal's width. */
static void draw(unsigned int seconds)
{
	struct winsize window = { 0 };
	char text[256] = "";
	FILE *out = fmemopen(text, sizeof(text) - 1, "w");

	if (!out)
		return;
	describe(out, seconds);
	fclose(out);
	if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) || !window.ws_col)
		window.ws_col = sizeof(text);
	fprintf(stderr, "\r%.*s\033[K", window.ws_col - 1, text);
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
	progress_files(0, 0);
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

void progress_files(uint64_t done, uint64_t total)
{
	atomic_store_explicit(&line.files, done, memory_order_relaxed);
	atomic_store_explicit(&line.all_files, total, memory_order_relaxed);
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
