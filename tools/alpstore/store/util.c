// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util.h"

static enum status first_status;
static sig_atomic_t caught;

void set_status(enum status status)
{
	if (!first_status)
		first_status = status;
}

enum status take_status(void)
{
	enum status status = first_status;

	first_status = STATUS_OK;
	return status;
}

static void note_signal(int number)
{
	__atomic_store_n(&caught, number, __ATOMIC_RELAXED);
}

void catch_signals(void)
{
	static const int numbers[] = { SIGHUP, SIGINT, SIGTERM };
	struct sigaction action = { .sa_handler = note_signal, .sa_flags = SA_RESETHAND };
	struct sigaction old;

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		if (!sigaction(numbers[i], NULL, &old) && old.sa_handler != SIG_IGN)
			sigaction(numbers[i], &action, NULL);
}

int interrupted(void)
{
	return __atomic_load_n(&caught, __ATOMIC_RELAXED);
}

void *must(void *allocation)
{
	if (!allocation) {
		complain("out of memory");
		exit(STATUS_FAILED);
	}
	return allocation;
}

void *alloc_pages(size_t size)
{
	void *pages;

	return must(posix_memalign(&pages, sysconf(_SC_PAGESIZE), size) ? NULL : pages);
}

void *grow(void *array, size_t count, size_t size)
{
	/* The room is always the next power of two. */
	if (count & (count - 1))
		return array;
	return must(reallocarray(array, count ? 2 * count : 1, size));
}

uint64_t random_id(void)
{
	uint64_t id;

	do {
		if (getentropy(&id, sizeof(id))) {
			complain("cannot get random numbers: %s", strerror(errno));
			exit(STATUS_FAILED);
		}
		id >>= 1;
	} while (!id);
	return id;
}

void id_list_add(struct id_list *list, uint64_t id)
{
	list->id = grow(list->id, list->count, sizeof(id));
	list->id[list->count++] = id;
}

static int compare_ids(const void *a, const void *b)
{
	uint64_t left = *(const uint64_t *)a, right = *(const uint64_t *)b;

	return (left > right) - (left < right);
}

void id_list_sort(struct id_list *list)
{
	if (list->count)
		qsort(list->id, list->count, sizeof(*list->id), compare_ids);
}

bool id_list_has(const struct id_list *sorted, uint64_t id)
{
	return sorted->count && bsearch(&id, sorted->id, sorted->count, sizeof(id), compare_ids);
}

bool id_list_equal(const struct id_list *a, const struct id_list *b)
{
	return a->count == b->count &&
	       (!a->count || !memcmp(a->id, b->id, a->count * sizeof(*a->id)));
}

void id_list_free(struct id_list *list)
{
	free(list->id);
	*list = (struct id_list){ 0 };
}

void part_list_add(struct part_list *list, const struct part *part)
{
	list->part = grow(list->part, list->count, sizeof(*part));
	list->part[list->count++] = *part;
}

void part_list_free(struct part_list *list)
{
	free(list->part);
	*list = (struct part_list){ 0 };
}

void set_merge(struct mtalp_set *set, const struct mtalp_set *more)
{
	for (size_t i = 0; i < sizeof(set->map); i++)
		set->map[i] |= more->map[i];
}

void set_subtract(struct mtalp_set *set, const struct mtalp_set *less)
{
	for (size_t i = 0; i < sizeof(set->map); i++)
		set->map[i] &= ~less->map[i];
}
