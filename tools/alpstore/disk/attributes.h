/* SPDX-License-Identifier: GPL-2.0 */
/* What is kept of a file beside its data, and the line of text that the tape holds it in. */
#ifndef ALPSTORE_ATTRIBUTES_H
#define ALPSTORE_ATTRIBUTES_H

#include <archive_entry.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>

struct extent {
	uint64_t offset;
	uint64_t length;
};

/**
 * struct attributes - a file's attributes
 * @entry: its type, mode, owner, times, length, link, extended attributes and ACLs
 * @sparse: only @extents are stored, one after another, and the rest is holes
 * @extents: in ascending order
 * @extent_count: how many
 * @acl_lost: an ACL could not be decoded, so @entry has none
 */
struct attributes {
	struct archive_entry *entry;
	bool sparse;
	struct extent *extents;
	size_t extent_count;
	bool acl_lost;
};

void attributes_init(struct attributes *attributes);
void attributes_free(struct attributes *attributes);
void attributes_add_extent(struct attributes *attributes, uint64_t offset, uint64_t length);

/* A string to free() */
char *attributes_encode(const struct attributes *attributes);

/*
 * Reads the attributes of a file of which so many bytes are stored. An empty text
 * is a regular file with none. Gives false if they are malformed or do not fit it.
 */
bool attributes_decode(struct attributes *attributes, const char *text, uint64_t stored);

/* These look at the text without decoding it all. The type is S_IFREG or the like. */
mode_t attributes_type(const char *text);
uint64_t attributes_length(const char *text, uint64_t stored);

/* The same for two texts that differ only in the time of the last access */
uint64_t attributes_hash(const char *text);

/* A place in a file's stored bytes. Zero it to start. */
struct cursor {
	size_t extent;
	uint64_t done;
};

/* Where in the file the next stored bytes belong. The length is 0 after the last extent. */
struct extent cursor_peek(struct cursor *cursor, const struct attributes *attributes, size_t most);

#endif
