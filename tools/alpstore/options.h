/* SPDX-License-Identifier: GPL-2.0 */
/* The command line. */
#ifndef ALPSTORE_OPTIONS_H
#define ALPSTORE_OPTIONS_H

#include <stdbool.h>

/* A null device or catalog is the default one. */
struct options {
	const char *device;
	const char *catalog;
	const char *tape;
	const char *name;
	const char *expires;
	bool json;
	bool yes;
	bool force;
	bool hot;
	bool replace;
	bool dry_run;
	bool svg;
	bool salvage;
	char **args;
	int arg_count;
};

/* Each gives 0, or complains and gives -1. */
int cmd_init(const struct options *options);
int cmd_put(const struct options *options);
int cmd_get(const struct options *options);
int cmd_ls(const struct options *options);
int cmd_rm(const struct options *options);
int cmd_expire(const struct options *options);
int cmd_df(const struct options *options);
int cmd_map(const struct options *options);
int cmd_tapes(const struct options *options);
int cmd_verify(const struct options *options);
int cmd_rebuild(const struct options *options);

/* Runs a command line, and gives the exit status. */
int alpstore(int argc, char **argv);

#endif
