/* SPDX-License-Identifier: GPL-2.0 */
/* Finding the files below some paths, each once, before any of them is read. */
#ifndef ALPSTORE_WALK_H
#define ALPSTORE_WALK_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/stat.h>

/**
 * struct walk - set the first four, and zero the rest
 * @prefix: the directory that every name is put in, or NULL
 * @one_file_system: mount points below a path are kept, but not entered
 * @found: called for each file, a directory before those in it; -1 ends the walk
 * @missed: called, after a complaint, for each path that cannot be looked at or into
 * @seen: the names so far
 * @top: the device of the path being walked
 */
struct walk {
	const char *prefix;
	bool one_file_system;
	int (*found)(struct walk *walk, const char *path, const char *name,
		     const struct stat *stat);
	void (*missed)(struct walk *walk, const char *path);
	void *seen;
	dev_t top;
};

/* Follows no symbolic link, unless the path is one and ends with a slash. Gives 0 or -1. */
int walk_path(struct walk *walk, const char *path);
void walk_end(struct walk *walk);

#endif
