// SPDX-License-Identifier: GPL-2.0
/* From the names that a user gives to the files that they stand for. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "alpstore/disk/attributes.h"
#include "alpstore/input/spelling.h"
#include "run.h"

struct lookup {
	struct store *store;
	unsigned int flags;
	bool failed;
};

static bool is_stored(const char *name, void *context)
{
	struct lookup *lookup = context;
	unsigned int flags = lookup->flags;
	int64_t found;

	if (!*name || lookup->failed)
		return false;
	/* "$DIR/" with DIR unset must not stand for every name that starts with a slash. */
	if (!strcmp(name, "/"))
		flags &= ~SELECT_BELOW;
	store_select_none(lookup->store);
	found = store_select(lookup->store, name, flags);
	lookup->failed = found < 0;
	return found > 0;
}

static void name_near_match(const struct lookup *lookup, const char *text)
{
	struct file file;

	store_select_none(lookup->store);
	if (store_select(lookup->store, NULL, lookup->flags & SELECT_DELETED) < 0)
		return;
	store_walk(lookup->store, ORDER_NAME);
	while (store_next(lookup->store, &file) > 0) {
		if (names_alike(file.name, text)) {
			remark("did you mean '%s'?", file.name);
			return;
		}
	}
}

static void report_missing(const struct lookup *lookup, const char *text)
{
	enum agreement agreement = store_agreement(lookup->store);
	static bool searched;

	if (lookup->flags & SELECT_DELETED &&
	    (agreement == AGREE_IN_STEP || agreement == AGREE_UNCHECKED)) {
		set_status(STATUS_NO_FILE);
		complain("the catalog has no removed file '%s' that can still come back", text);
	} else {
		store_missing(lookup->store, text);
	}
	/* The search reads every name, so a long list of missing ones gets just one. */
	if (!searched)
		name_near_match(lookup, text);
	searched = true;
}

/* A directory's name has no slash at its end, though the name of a file from put may. */
static void drop_final_slash(struct store *store, char *name)
{
	size_t length = strlen(name);
	struct file file;

	if (length > 1 && name[length - 1] == '/' && !store_find(store, name, &file))
		name[length - 1] = '\0';
}

char *resolve_name(struct run *run, const char *text, unsigned int flags)
{
	struct lookup lookup = { .store = run->store, .flags = flags };
	char *name = respell(text, is_stored, &lookup);
	char *as_added = name_of_path(text);

	if (!name)
		name = respell(as_added, is_stored, &lookup);
	if (name && strcmp(name, text) != 0 && strcmp(name, as_added) != 0)
		remark("note: taking the name that was given for the stored '%s'", name);
	if (name)
		drop_final_slash(run->store, name);
	else if (!lookup.failed)
		report_missing(&lookup, text);
	free(as_added);
	store_select_none(run->store);
	return name;
}

int select_tree(struct run *run, const char *name, unsigned int flags)
{
	struct file file;
	int found = flags & SELECT_DELETED ? 0 : store_find(run->store, name, &file);

	if (found < 0)
		return -1;
	if (found && !S_ISDIR(attributes_type(file.meta)))
		flags &= ~SELECT_BELOW;
	return store_select(run->store, name, flags) < 0 ? -1 : 0;
}

int resolve_operands(struct run *run, unsigned int flags, struct names *names)
{
	int result = 0;

	for (char **text = run->cli->args; *text; text++) {
		char *name = resolve_name(run, *text, flags);

		if (name)
			names_add(names, name);
		else
			result = -1;
		free(name);
	}
	return result;
}

int select_trees(struct run *run, const struct names *names, unsigned int flags)
{
	store_select_none(run->store);
	for (size_t i = 0; i < names->count; i++)
		if (select_tree(run, names->name[i], flags))
			return -1;
	return 0;
}

int select_operands(struct run *run, unsigned int flags)
{
	struct names names = { 0 };
	int result;

	if (!run->cli->arg_count)
		return store_select(run->store, NULL, flags & ~SELECT_BELOW) < 0 ? -1 : 0;
	result = resolve_operands(run, flags, &names);
	if (!result)
		result = select_trees(run, &names, flags);
	names_free(&names);
	return result;
}
