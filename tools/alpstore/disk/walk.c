// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <ftw.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "alpstore/input/spelling.h"
#include "alpstore/util.h"
#include "walk.h"

#define OPEN_DIRECTORIES	64

/* Hashes, so that a million fit in little memory. A collision is reported as a clash. */
struct seen {
	uint64_t name;
	uint64_t inode;
};

/* nftw() passes no context. Unlike fts(3), it holds no whole directory in memory. */
static struct walk *current;

static int compare_names(const void *left, const void *right)
{
	const struct seen *a = left, *b = right;

	return (a->name > b->name) - (a->name < b->name);
}

/* Paths overlap in a list from find(1), which has a directory and also all that is in it. */
static bool claim_name(struct walk *walk, const char *path, const char *name,
		       const struct stat *stat)
{
	struct seen *new = xmalloc(sizeof(*new)), *old;
	uint64_t inode[] = { stat->st_dev, stat->st_ino };

	new->name = XXH3_64bits(name, strlen(name));
	new->inode = XXH3_64bits(inode, sizeof(inode));
	old = *(struct seen **)xcheck(tsearch(new, &walk->seen, compare_names));
	if (old == new)
		return true;
	if (old->inode != new->inode) {
		complain("cannot add %s: another path has given the name '%s' already; %s", path,
			 name, "add it apart, with --prefix");
		walk->missed(walk, path);
	}
	free(new);
	return false;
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

static int visit(const char *path, const struct stat *stat, int kind, struct FTW *place)
{
	struct walk *walk = current;
	int next = FTW_CONTINUE;
	char *name;

	if (interrupted())
		return FTW_STOP;
	if (kind == FTW_NS || kind == FTW_DNR) {
		complain("cannot read %s: %s", path, strerror(errno));
		walk->missed(walk, path);
		return FTW_CONTINUE;
	}
	if (S_ISSOCK(stat->st_mode)) {
		remark("note: %s is a socket, and is left out", path);
		return FTW_CONTINUE;
	}
	if (!place->level)
		walk->top = stat->st_dev;
	if (walk->one_file_system && stat->st_dev != walk->top)
		next = FTW_SKIP_SUBTREE;

	/* "." and "/" have no name, and stand only for what is in them. */
	name = name_for(walk, path);
	if (*name && !claim_name(walk, path, name, stat))
		next = FTW_SKIP_SUBTREE;
	else if (*name && walk->found(walk, path, name, stat))
		next = FTW_STOP;
	free(name);
	return next;
}

int walk_path(struct walk *walk, const char *path)
{
	size_t length = strlen(path);
	char *top;
	int result;

	/* nftw() would drop the slash, and so not follow a link. */
	top = xasprintf("%s%s", path, length && path[length - 1] == '/' ? "." : "");
	current = walk;
	result = nftw(top, visit, OPEN_DIRECTORIES, FTW_PHYS | FTW_ACTIONRETVAL);
	if (result < 0) {
		complain("cannot read %s: %s", path, strerror(errno));
		walk->missed(walk, path);
	}
	current = NULL;
	free(top);
	return result == FTW_STOP ? -1 : 0;
}

void walk_end(struct walk *walk)
{
	tdestroy(walk->seen, free);
	walk->seen = NULL;
}
