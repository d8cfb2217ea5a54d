// SPDX-License-Identifier: GPL-2.0
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "alpstore/store/checksum.h"
#include "alpstore/tape/geometry.h"
#include "alpstore/util.h"

/* So much of each file is summed at once, since waking the thread would cost more. */
#define DIRECT_BYTES	(1 << 20)

/* The thread is woken when half of them are waiting. */
#define SLOTS		8

#define HUGE_PAGE	(2 << 20)

struct slot {
	char *buffer;
	size_t length;
};

/**
 * struct checksum - a sum, and the buffers that wait for it
 * @state: the thread's while @summed is less than @queued, and otherwise the caller's
 * @bytes: all that was added since the last reset
 * @thread: the one that sums, if @started
 * @started: it is to be joined
 * @lock: guards the next three
 * @queued: counts the buffers that were given to the thread
 * @summed: and those that it has finished
 * @ending: it is to return
 * @changed: wakes the one of the two threads that waits for the other
 * @slot: a ring, whose index is either count modulo SLOTS
 */
struct checksum {
	XXH64_state_t state;
	uint64_t bytes;
	pthread_t thread;
	bool started;
	pthread_mutex_t lock;
	uint64_t queued;
	uint64_t summed;
	bool ending;
	pthread_cond_t changed;
	struct slot slot[SLOTS];
};

/* Inlined, and given a copy that the data cannot overlap, XXH64 keeps its state in registers. */
static void sum_now(struct checksum *sum, const char *data, size_t length)
{
	XXH64_state_t state = sum->state;

	XXH64_update(&state, data, length);
	sum->state = state;
}

static void *sum_slots(void *context)
{
	struct checksum *sum = context;

	pthread_mutex_lock(&sum->lock);
	while (!sum->ending) {
		const struct slot *slot = &sum->slot[sum->summed % SLOTS];

		if (sum->summed == sum->queued) {
			pthread_cond_wait(&sum->changed, &sum->lock);
			continue;
		}
		pthread_mutex_unlock(&sum->lock);
		sum_now(sum, slot->buffer, slot->length);
		pthread_mutex_lock(&sum->lock);
		sum->summed++;
		pthread_cond_signal(&sum->changed);
	}
	pthread_mutex_unlock(&sum->lock);
	return NULL;
}

/* Signals must interrupt the caller's system calls, so the thread takes none. */
static bool start_thread(struct checksum *sum)
{
	sigset_t all, old;

	if (sum->started)
		return true;
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	sum->started = !pthread_create(&sum->thread, NULL, sum_slots, sum);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	return sum->started;
}

/* Returns once no more than so many buffers are left to sum. */
static void wait_for_thread(struct checksum *sum, unsigned int left)
{
	pthread_mutex_lock(&sum->lock);
	while (sum->queued - sum->summed > left) {
		pthread_cond_signal(&sum->changed);
		pthread_cond_wait(&sum->changed, &sum->lock);
	}
	pthread_mutex_unlock(&sum->lock);
}

/* In a huge page, a block is quick to pin and takes one entry of a scatter list. */
static char *new_buffer(void)
{
	char *buffer = xcheck(aligned_alloc(HUGE_PAGE, HUGE_PAGE));

	_Static_assert(BLOCK_SIZE_MAX <= HUGE_PAGE, "a buffer must hold any block");
	madvise(buffer, HUGE_PAGE, MADV_HUGEPAGE);
	return buffer;
}

static void queue_buffer(struct checksum *sum, char **buffer, size_t length)
{
	struct slot *slot = &sum->slot[sum->queued % SLOTS];
	char *spare;

	wait_for_thread(sum, SLOTS - 1);
	spare = slot->buffer ? slot->buffer : new_buffer();
	*slot = (struct slot){ *buffer, length };
	*buffer = spare;

	pthread_mutex_lock(&sum->lock);
	if (++sum->queued - sum->summed >= SLOTS / 2)
		pthread_cond_signal(&sum->changed);
	pthread_mutex_unlock(&sum->lock);
}

struct checksum *checksum_new(void)
{
	struct checksum *sum = xcalloc(1, sizeof(*sum));

	pthread_mutex_init(&sum->lock, NULL);
	pthread_cond_init(&sum->changed, NULL);
	checksum_reset(sum);
	return sum;
}

void checksum_free(struct checksum *sum)
{
	if (sum->started) {
		pthread_mutex_lock(&sum->lock);
		sum->ending = true;
		pthread_cond_signal(&sum->changed);
		pthread_mutex_unlock(&sum->lock);
		pthread_join(sum->thread, NULL);
	}
	for (size_t i = 0; i < SLOTS; i++)
		free(sum->slot[i].buffer);
	pthread_cond_destroy(&sum->changed);
	pthread_mutex_destroy(&sum->lock);
	free(sum);
}

void checksum_reset(struct checksum *sum)
{
	wait_for_thread(sum, 0);
	XXH64_reset(&sum->state, 0);
	sum->bytes = 0;
}

/* Where no thread can be had, the sum is only slower. */
void checksum_add(struct checksum *sum, char **buffer, size_t length)
{
	sum->bytes += length;
	if (sum->bytes > DIRECT_BYTES && start_thread(sum))
		queue_buffer(sum, buffer, length);
	else
		sum_now(sum, *buffer, length);
}

uint64_t checksum_value(struct checksum *sum)
{
	wait_for_thread(sum, 0);
	return XXH64_digest(&sum->state);
}
