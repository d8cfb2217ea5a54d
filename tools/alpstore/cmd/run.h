/* SPDX-License-Identifier: GPL-2.0 */
/* The commands, and what they share. Whatever gives -1 has complained. */
#ifndef ALPSTORE_RUN_H
#define ALPSTORE_RUN_H

#include "alpstore/print.h"
#include "alpstore/store/store.h"
#include "alpstore/util.h"
#include "common/cli.h"

enum option_id {
	OPT_FILE, OPT_DEVICE, OPT_CATALOG, OPT_TAPE, OPT_WAIT,
	OPT_YES, OPT_FORCE, OPT_NAME, OPT_PARTITIONS, OPT_NEW_ID,
	OPT_COMMAND, OPT_PREFIX, OPT_FILES_FROM, OPT_NULL, OPT_ONE_FILE_SYSTEM,
	OPT_EXPIRES, OPT_HOLD, OPT_RELEASE, OPT_RENAME, OPT_HOT, OPT_REPLACE, OPT_TRUST_CLOCK,
	OPT_DIRECTORY, OPT_OVERWRITE, OPT_NUMERIC_OWNER, OPT_KEEP_GOING,
	OPT_DELETED, OPT_ID, OPT_RECURSIVE, OPT_KEEP_LAST, OPT_DRY_RUN,
	OPT_SVG, OPT_SPOOL, OPT_LIMIT, OPT_TO, OPT_SALVAGE, OPT_KEEP, OPT_DROP,
	OPT_COUNT
};

/**
 * struct run - one run of one command
 * @cli: its command line
 * @print: the printer of text or of JSON
 * @where: which tape, from the options
 * @store: the store, once the command has opened it. main() closes it.
 */
struct run {
	const struct cli *cli;
	const struct printer *print;
	struct store_options where;
	struct store *store;
};

/* An option's value, "" if it takes none, or NULL if it was not given */
static inline const char *option(const struct run *run, enum option_id id)
{
	return run->cli->option[id];
}

int cmd_add(struct run *run);
int cmd_compact(struct run *run);
int cmd_copy(struct run *run);
int cmd_df(struct run *run);
int cmd_expire(struct run *run);
int cmd_extract(struct run *run);
int cmd_find(struct run *run);
int cmd_forget(struct run *run);
int cmd_get(struct run *run);
int cmd_init(struct run *run);
int cmd_ls(struct run *run);
int cmd_map(struct run *run);
int cmd_put(struct run *run);
int cmd_rebuild(struct run *run);
int cmd_relabel(struct run *run);
int cmd_retire(struct run *run);
int cmd_rm(struct run *run);
int cmd_set(struct run *run);
int cmd_tapes(struct run *run);
int cmd_undelete(struct run *run);
int cmd_verify(struct run *run);

/* table.c */
extern const struct cli_option alpstore_options[OPT_COUNT];
extern const struct cli_group alpstore_commands[];

/* shared.c */

int open_store(struct run *run, enum store_mode mode);

/* Reports whether the catalog agrees with the tape, and fails if it does not. */
int report_agreement(struct run *run);

/* The same for an answer from many tapes, after store_check_settled() of each */
int report_settled(struct run *run, bool settled);

/* Prints what df does. */
int report_space(struct run *run);

/* Prints the names of the selected files. */
int report_selection(struct run *run, enum outcome outcome);

/* These complain of a name that cannot be used. A tape may have none. */
int check_file_name(const char *name);
int check_tape_name(const char *name);

/*
 * Reads --expires; without it, the time is NEVER. Call it before the store is
 * open, to refuse a bad time early, and again after, for the time to use.
 */
int read_expiry(const struct run *run, uint64_t *expires);

/* Starts a file that put or add will store, from the options and the store's time. */
int describe_new_file(const struct run *run, struct file *file);

void names_add(struct names *names, const char *name);
void names_free(struct names *names);

/* Removes the selected files, or with --dry-run only names them. */
int remove_selection(struct run *run);

/* names.c */

/*
 * The stored name that the text stands for, to free(); or NULL, after a complaint.
 * flags are those of store_select(). It empties the selection.
 */
char *resolve_name(struct run *run, const char *text, unsigned int flags);

/* Selects the file of a resolved name. If that is a directory or missing, also all below it. */
int select_tree(struct run *run, const char *name, unsigned int flags);

/* The same two for each operand. It is a failure if any is missing. */
int resolve_operands(struct run *run, unsigned int flags, struct names *names);
int select_trees(struct run *run, const struct names *names, unsigned int flags);

/* Does both, or with no operand selects all. */
int select_operands(struct run *run, unsigned int flags);

#endif
