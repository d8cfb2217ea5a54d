/* SPDX-License-Identifier: GPL-2.0 */
/* Descriptors that may be pipes, or were inherited non-blocking. */
#ifndef ALPSTORE_IO_H
#define ALPSTORE_IO_H

#include <stdbool.h>
#include <sys/stat.h>
#include <sys/types.h>

/* As read(2) and write(2) of all. They give EINTR only once interrupted() is true. */
ssize_t read_some(int fd, void *buffer, size_t size);
int write_all(int fd, const void *data, size_t size);

/* Opens to read, following no final link, and if it may, without changing the access time. */
int open_unnoticed(const char *path, int flags);

/* Whether a regular file may have been written between two looks at it */
bool file_changed(const struct stat *before, const struct stat *after);

/* Renames within a directory, and fails with EEXIST if the new name is taken. */
int rename_anew(int directory, const char *from, const char *to);

#endif
