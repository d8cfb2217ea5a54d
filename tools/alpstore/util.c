// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "alpstore/util.h"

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

uint64_t random_id(void)
{
	uint64_t id;

	do {
		if (getentropy(&id, sizeof(id)))
			die("failed", "cannot get random numbers: %s", strerror(errno));
		id >>= 1;
	} while (!id);
	return id;
}
