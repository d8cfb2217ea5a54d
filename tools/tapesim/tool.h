/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPESIM_TOOL_H
#define TAPESIM_TOOL_H

#include "../../drivers/scsi/tapesim/cart/layout.h"

#define STATUS_FAILED	1
#define STATUS_USAGE	2

#define CONFIG_ROOT	"/sys/kernel/config/tapesim"
#define ATTR_SIZE	4097

/* The options of all commands; each command names those that it takes. */
struct options {
	const char *model;
	const char *media;
	const char *timing;
	const char *serial;
	const char *kind;
	struct ts_blank blank;
	bool memory;
	bool write_protect;
	bool no_signature;
	bool force;
	bool clear;
	bool json;
};

/* A cartridge file, open for reading. */
struct cartridge {
	struct ts_image img;	/* first, for its read function */
	int fd;
};

/* configfs.c: but for attr_read(), whatever returns -1 has complained. */
bool configfs_ready(void);
int module_load(void);
int drive_check_name(const char *name);
bool drive_is_live(const char *name);
int drive_require(const char *name);
int attr_read(const char *name, const char *attr, char value[ATTR_SIZE]);
int attr_write(const char *name, const char *attr, const char *value);

/* nodes.c */
struct nodes {
	char address[32];
	char nst[32];		/* empty if st is not bound to it */
	char sg[32];
};

void nodes_find(const char *name, struct nodes *nodes);
int nodes_await(const char *name, struct nodes *nodes);

/* cartridge.c: on failure, img.why has the cause. */
int cartridge_parse(struct cartridge *cart);

/* Commands take their arguments as a list that ends with NULL, and return a status. */
int cmd_mkcart(const struct options *opt, char *const *args);
int cmd_inspect(const struct options *opt, char *const *args);
int cmd_add(const struct options *opt, char *const *args);
int cmd_remove(const struct options *opt, char *const *args);
int cmd_load(const struct options *opt, char *const *args);
int cmd_unload(const struct options *opt, char *const *args);
int cmd_set(const struct options *opt, char *const *args);
int cmd_reset(const struct options *opt, char *const *args);
int cmd_inject(const struct options *opt, char *const *args);
int cmd_list(const struct options *opt, char *const *args);
int cmd_stats(const struct options *opt, char *const *args);

#endif
