// SPDX-License-Identifier: GPL-2.0
/*
 * nftw(3) takes an error of readdir(3) for the end of the directory, and gives up
 * the whole tree at most others. fts(3) holds each directory whole in memory.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#include "alpstore/input/spelling.h"
#include "alpstore/util.h"
#include "io.h"
#include "walk.h"

/* Hashes, so that a million fit in little memory. A collision is reported as a clash. */
struct seen {
	uint64_t name;
	uint64_t inode;
	bool found;
	bool entered;
};

/* The names of a directory's own directories, which wait until it is closed */
struct postponed {
	char **entry;
	size_t count;
};

static int compare_names(const void *left, const void *right)
{
	const struct seen *a = left, *b = right;

	return compare_u64(a->name, b->name);
}

/*
 * Gives what was done with this name so far, or NULL if it is another file's. Paths
 * overlap in a list from find(1), which has a directory and also all that is in it.
 */
static struct seen *claim_name(struct walk *walk, const char *path, const char *name,
			       const struct stat *stat)
{
	struct seen *new = xcalloc(1, sizeof(*new)), *old;
	uint64_t inode[] = { stat->st_dev, stat->st_ino };

	new->name = XXH3_64bits(name, strlen(name));
	new->inode = XXH3_64bits(inode, sizeof(inode));
	old = *(struct seen **)xcheck(tsearch(new, &walk->seen, compare_names));
	if (old == new)
		return new;
	if (old->inode != new->inode) {
		complain("cannot add %s: another path has given the name '%s' already; %s", path,
			 name, "add it apart, with --prefix");
		walk->missed(walk, path);
		old = NULL;
	}
	free(new);
	return old;
}

static char *name_for(const struct walk *walk, const char *path)
{
	char *name = name_of_path(path), *whole;

	if (!walk->prefix)
		return name;
	whole = xasprintf("%s%s%s", walk->prefix, *name ? "/" : "", name);
	free(name);
	return whole;
}

static void miss(struct walk *walk, const char *path)
{
	complain("cannot read %s: %s", path, strerror(errno));
	walk->missed(walk, path);
}

static DIR *open_directory(struct walk *walk, const char *path)
{
	int fd = open_unnoticed(path, O_DIRECTORY);

	if (fd >= 0)
		return xcheck(fdopendir(fd));
	miss(walk, path);
	return NULL;
}

/* Hands over one file. If it is a directory whose turn has come, this opens it. */
static int visit(struct walk *walk, const char *path, const struct stat *stat, DIR **directory)
{
	bool enter = S_ISDIR(stat->st_mode) &&
		     (!walk->one_file_system || stat->st_dev == walk->top);
	/* "." and "/" have no name, and stand only for what is in them. */
	struct seen nameless = { .found = true }, *seen;
	char *name = name_for(walk, path);
	int result = 0;

	seen = *name ? claim_name(walk, path, name, stat) : &nameless;
	if (seen && enter && !seen->entered) {
		*directory = open_directory(walk, path);
		seen->entered = true;
		seen->found |= !*directory;
	}
	if (seen && !seen->found) {
		seen->found = true;
		if (S_ISSOCK(stat->st_mode))
			remark("note: %s is a socket, and is left out", path);
		else
			result = walk->found(walk, path, name, stat);
	}
	free(name);
	return result;
}

static char *path_below(const char *parent, const char *entry)
{
	return xasprintf("%s%s%s", parent, parent[strlen(parent) - 1] == '/' ? "" : "/", entry);
}

static int visit_entry(struct walk *walk, const char *parent, const char *entry,
		       struct postponed *postponed)
{
	char *path = path_below(parent, entry);
	struct stat stat;
	int result = 0;

	if (lstat(path, &stat)) {
		miss(walk, path);
	} else if (S_ISDIR(stat.st_mode)) {
		postponed->entry = xgrow(postponed->entry, postponed->count,
					 sizeof(*postponed->entry));
		postponed->entry[postponed->count++] = xstrdup(entry);
	} else {
		result = visit(walk, path, &stat, NULL);
	}
	free(path);
	return result;
}

static int read_directory(struct walk *walk, const char *path, DIR *directory,
			  struct postponed *postponed)
{
	while (!interrupted()) {
		const struct dirent *entry;

		errno = 0;
		entry = readdir(directory);
		if (!entry && errno)
			miss(walk, path);
		if (!entry)
			return 0;
		if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0 &&
		    visit_entry(walk, path, entry->d_name, postponed))
			return -1;
	}
	return -1;
}

/* Only one directory is open at a time, however deep the tree is. */
static int walk_tree(struct walk *walk, const char *path, bool top)
{
	struct postponed postponed = { 0 };
	DIR *directory = NULL;
	struct stat stat;
	int result;

	if (interrupted())
		return -1;
	if (lstat(path, &stat)) {
		miss(walk, path);
		return 0;
	}
	if (top)
		walk->top = stat.st_dev;
	result = visit(walk, path, &stat, &directory);
	if (!directory)
		return result;
	if (!result)
		result = read_directory(walk, path, directory, &postponed);
	closedir(directory);

	for (size_t i = 0; i < postponed.count; i++) {
		char *below = path_below(path, postponed.entry[i]);

		if (!result)
			result = walk_tree(walk, below, false);
		free(below);
		free(postponed.entry[i]);
	}
	free(postponed.entry);
	return result;
}

int walk_path(struct walk *walk, const char *path)
{
	return walk_tree(walk, path, true);
}

void walk_end(struct walk *walk)
{
	tdestroy(walk->seen, free);
	walk->seen = NULL;
}
