/* SPDX-License-Identifier: GPL-2.0 */
/* A simulated drive's files in configfs and sysfs, for loops too long for the tapesim tool. */
#ifndef SIMDRIVE_H
#define SIMDRIVE_H

#include <glob.h>

#include "checks.h"

#define TAPESIM_ROOT	"/sys/kernel/config/tapesim"
#define WORD_LEN	64

/* 0, or the errno */
static inline int write_file(const char *path, const char *text)
{
	const int fd = open(path, O_WRONLY);
	int err;

	if (fd < 0)
		return errno;
	err = write(fd, text, strlen(text)) < 0 ? errno : 0;
	close(fd);
	return err;
}

/* The file's first line; empty if it cannot be read. */
static inline char *read_word(const char *path, char word[WORD_LEN])
{
	const int fd = open(path, O_RDONLY);
	const ssize_t len = fd < 0 ? 0 : read(fd, word, WORD_LEN - 1);

	if (fd >= 0)
		close(fd);
	word[len < 0 ? 0 : len] = '\0';
	word[strcspn(word, "\n")] = '\0';
	return word;
}

static inline void drive_set(const char *drive, const char *attribute, const char *value)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), TAPESIM_ROOT "/%s/%s", drive, attribute);
	must(write_file(path, value), path);
}

static inline char *drive_address(const char *drive, char address[WORD_LEN])
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), TAPESIM_ROOT "/%s/address", drive);
	return read_word(path, address);
}

/* Wait for the drive's node of a sysfs class, and put its path in @node. */
static inline char *drive_node(const char *drive, const char *class, char node[WORD_LEN])
{
	char pattern[PATH_MAX], address[WORD_LEN];
	glob_t found;
	int tries;

	for (tries = 0; tries < 30000; tries++, usleep(2000)) {
		snprintf(pattern, sizeof(pattern), "/sys/bus/scsi/devices/%s/%s/*",
			 drive_address(drive, address), class);
		if (glob(pattern, 0, NULL, &found))
			continue;
		snprintf(node, WORD_LEN, "/dev/%.32s", basename(found.gl_pathv[0]));
		globfree(&found);
		if (!access(node, F_OK))
			return node;
	}
	errx(1, "%s has no %s node", drive, class);
}

#endif
