// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xxhash.h>

#include "pump.h"
#include "util.h"

#define CHUNKS		8
#define HUGE_PAGE	(2 << 20)

/**
 * struct pump - a ring of chunks that two threads hand back and forth
 * @direction: whether the worker reads or writes
 * @fd: the descriptor
 * @name: what to call it
 * @worker: the thread that owns @fd and @sum until it is joined
 * @running: it has not been joined
 * @for_caller: counts the chunks that the caller may take
 * @for_worker: counts those that the worker may
 * @next: the caller's chunk
 * @error: the errno that ended the worker; atomic
 * @sum: the checksum so far
 * @ring: the chunks
 */
struct pump {
	enum pump_direction direction;
	int fd;
	const char *name;
	pthread_t worker;
	bool running;
	sem_t for_caller;
	sem_t for_worker;
	unsigned int next;
	int error;
	XXH64_state_t *sum;
	struct chunk ring[CHUNKS];
};

/* Whether to repeat a call that failed, as on a descriptor inherited non-blocking */
static bool retry(int fd, short events)
{
	struct pollfd wait = { .fd = fd, .events = events };

	return errno == EINTR || (errno == EAGAIN && poll(&wait, 1, -1) >= 0);
}

static int fill(struct pump *pump, struct chunk *chunk)
{
	for (chunk->length = 0; chunk->length < CHUNK_SIZE;) {
		char *end = chunk->data + chunk->length;
		ssize_t got = read(pump->fd, end, CHUNK_SIZE - chunk->length);

		if (!got)
			break;
		if (got < 0 && !retry(pump->fd, POLLIN))
			return errno;
		if (got > 0) {
			XXH64_update(pump->sum, end, got);
			chunk->length += got;
		}
	}
	return 0;
}

static int drain(struct pump *pump, const struct chunk *chunk)
{
	XXH64_update(pump->sum, chunk->data, chunk->length);
	for (size_t done = 0; pump->fd >= 0 && done < chunk->length;) {
		ssize_t put = write(pump->fd, chunk->data + done, chunk->length - done);

		if (put < 0 && !retry(pump->fd, POLLOUT))
			return errno;
		if (put > 0)
			done += put;
	}
	return 0;
}

static void *work(void *context)
{
	struct pump *pump = context;
	bool more = true;

	for (unsigned int i = 0; more; i = (i + 1) % CHUNKS) {
		struct chunk *chunk = &pump->ring[i];
		int error;

		while (sem_wait(&pump->for_worker))
			;
		error = pump->direction == PUMP_FROM_FD ? fill(pump, chunk) : drain(pump, chunk);
		more = !error && chunk->length == CHUNK_SIZE;
		__atomic_store_n(&pump->error, error, __ATOMIC_RELAXED);
		sem_post(&pump->for_caller);
	}
	return NULL;
}

/* In huge pages, a block is quick to pin and takes one entry of a scatter list. */
static void alloc_ring(struct pump *pump)
{
	size_t size = (size_t)CHUNKS * CHUNK_SIZE;
	char *data = must(aligned_alloc(HUGE_PAGE, size));

	madvise(data, size, MADV_HUGEPAGE);
	for (size_t i = 0; i < CHUNKS; i++)
		pump->ring[i].data = data + i * CHUNK_SIZE;
}

struct pump *pump_start(enum pump_direction direction, int fd, const char *name)
{
	struct pump *pump = must(calloc(1, sizeof(*pump)));
	sigset_t all, old;
	int error;

	pump->direction = direction;
	pump->fd = fd;
	pump->name = name;
	pump->sum = must(XXH64_createState());
	XXH64_reset(pump->sum, 0);
	sem_init(&pump->for_caller, 0, direction == PUMP_TO_FD ? CHUNKS : 0);
	sem_init(&pump->for_worker, 0, direction == PUMP_TO_FD ? 0 : CHUNKS);
	alloc_ring(pump);

	/* Signals are for the caller, and a broken pipe is an ordinary error. */
	sigfillset(&all);
	sigdelset(&all, SIGTTIN);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	error = pthread_create(&pump->worker, NULL, work, pump);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	pump->running = !error;
	if (!error)
		return pump;
	complain("cannot start a thread: %s", strerror(error));
	pump_free(pump);
	return NULL;
}

static int check(const struct pump *pump)
{
	int error = __atomic_load_n(&pump->error, __ATOMIC_RELAXED);

	if (interrupted())
		return fail("interrupted");
	if (error)
		return fail("cannot %s %s: %s", pump->direction == PUMP_FROM_FD ? "read" : "write",
			    pump->name, strerror(error));
	return 0;
}

struct chunk *pump_take(struct pump *pump)
{
	struct chunk *chunk = &pump->ring[pump->next];

	while (!interrupted() && sem_wait(&pump->for_caller))
		;
	if (check(pump))
		return NULL;
	if (pump->direction == PUMP_TO_FD)
		chunk->length = 0;
	return chunk;
}

void pump_pass(struct pump *pump)
{
	pump->next = (pump->next + 1) % CHUNKS;
	sem_post(&pump->for_worker);
}

int pump_finish(struct pump *pump, char checksum[CHECKSUM_DIGITS + 1])
{
	/* Every chunk comes back once it is written. A signal can end this wait. */
	for (unsigned int i = 0; pump->direction == PUMP_TO_FD && i < CHUNKS; i++) {
		while (!interrupted() && sem_wait(&pump->for_caller))
			;
		if (check(pump))
			return -1;
	}
	pthread_join(pump->worker, NULL);
	pump->running = false;
	snprintf(checksum, CHECKSUM_DIGITS + 1, ID_FORMAT, XXH64_digest(pump->sum));
	return check(pump);
}

void pump_free(struct pump *pump)
{
	if (!pump)
		return;
	if (pump->running) {
		pthread_cancel(pump->worker);
		pthread_join(pump->worker, NULL);
	}
	free(pump->ring[0].data);
	sem_destroy(&pump->for_caller);
	sem_destroy(&pump->for_worker);
	XXH64_freeState(pump->sum);
	free(pump);
}
