/* SPDX-License-Identifier: GPL-2.0 */
#ifndef NALP_H
#define NALP_H

#include <linux/mtio_alp.h>

/* One descriptor, and what its last step left behind */
struct session {
	const char *path;
	int fd;
	struct mt_alp_result result;
	char answer[256];
};

/* A step returns 0, maybe with an answer, or -1 with errno set. */
struct step {
	const char *name;
	int (*run)(struct session *s, const char *arg);
};

extern const struct step io_steps[], alp_steps[];

int answer(struct session *s, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
