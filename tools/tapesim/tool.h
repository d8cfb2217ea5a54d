/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPESIM_TOOL_H
#define TAPESIM_TOOL_H

#include "../../drivers/scsi/tapesim/cart/layout.h"
#include "../../drivers/scsi/tapesim/model/barcode.h"
#include "common/cli.h"

#define STATUS_FAILED	1
#define STATUS_USAGE	2
#define STATUS_PARTIAL	3

#define CONFIG_ROOT	"/sys/kernel/config/tapesim"
#define ATTR_SIZE	4097
#define DEFAULT_MODEL	"t10000c"
#define DEFAULT_SLOTS	8
#define BLANK_WORDS_SIZE	160

enum option_id {
	OPT_MODEL,
	OPT_MEDIA,
	OPT_CAPACITY,
	OPT_ALP_SIZE,
	OPT_EARLY_WARNING,
	OPT_WORM,
	OPT_CHECKSUMS,
	OPT_BARCODE,
	OPT_MEMORY,
	OPT_WRITE_PROTECT,
	OPT_TIMING,
	OPT_SERIAL,
	OPT_NO_SIGNATURE,
	OPT_STRICT,
	OPT_FORCE,
	OPT_POWER,
	OPT_KIND,
	OPT_CLEAR,
	OPT_DRIVES,
	OPT_SLOTS,
	OPT_MAIL_SLOTS,
	OPT_DIR,
	OPT_MAIL,
};

#define CARTRIDGE_OPTIONS								\
	(CLI_BIT(OPT_MEDIA) | CLI_BIT(OPT_CAPACITY) | CLI_BIT(OPT_ALP_SIZE) |		\
	 CLI_BIT(OPT_EARLY_WARNING) | CLI_BIT(OPT_WORM) | CLI_BIT(OPT_CHECKSUMS))

/* What a command works with. */
struct run {
	const char *const *option;	/* by enum option_id; NULL if it was not given */
	char *const *args;		/* ends with NULL */
};

/* A cartridge file, open for reading. */
struct cartridge {
	struct ts_image img;	/* first, for its read function */
	int fd;
	u64 size;
};

struct nodes {
	char address[32];
	char nst[32];		/* empty if st is not bound to it */
	char sg[32];
};

/* Unless a comment says otherwise, whatever returns -1 or NULL has complained. */

/* blank.c: what the command line says of a new cartridge */
const struct ts_model *model_named(const char *name);
int blank_from_options(const struct run *run, struct ts_blank *blank);
int blank_choose_media(const struct ts_model *model, struct ts_blank *blank);
bool blank_is_described(const struct ts_blank *blank);
void blank_to_words(const struct ts_blank *blank, char words[BLANK_WORDS_SIZE]);

/* cartridge.c: sync_directory() returns an errno, and does not complain. */
int sync_directory(const char *path);
int cartridge_open(struct cartridge *cart, const char *path);
int cartridge_read(struct ts_image *img, void *buf, size_t len, u64 offset);
int cartridge_create(const char *path, unsigned int mode);
int cartridge_write(int fd, const void *buf, size_t len, u64 offset);
int cartridge_finish(int fd, const char *path, struct ts_image *img);
int cartridge_make(const char *path, struct ts_blank *blank);

/* configfs.c: attr_read() does not complain. */
bool configfs_ready(void);
int module_load(void);
int drive_check_name(const char *name);
bool drive_is_live(const char *name);
int drive_require(const char *name);
int drive_set(const char *name, const char *attr, const char *value);
int drive_delete(const char *name);
int attr_read(const char *name, const char *attr, char value[ATTR_SIZE]);
int attr_write(const char *name, const char *attr, const char *value);

/* library.c */
bool is_library(const char *name);
int library_require(const char *name);
u32 library_media(const char *name);
int library_delete_drives(char *names);

/* drive.c */
int drive_make_directory(const char *name);
int drive_add(const char *name, const struct ts_model *model, const char *const *option,
	      struct nodes *nodes);

/* nodes.c */
void nodes_find(const char *name, struct nodes *nodes);
int nodes_await(const char *name, struct nodes *nodes);

extern const char fault_help[];

/* cmd/: each returns the exit status. */
int cmd_add(struct run *run);
int cmd_add_library(struct run *run);
int cmd_eject(struct run *run);
int cmd_inject(struct run *run);
int cmd_insert(struct run *run);
int cmd_inspect(struct run *run);
int cmd_list(struct run *run);
int cmd_load(struct run *run);
int cmd_mkcart(struct run *run);
int cmd_models(struct run *run);
int cmd_remove(struct run *run);
int cmd_reset(struct run *run);
int cmd_salvage(struct run *run);
int cmd_set(struct run *run);
int cmd_stats(struct run *run);
int cmd_unload(struct run *run);

#endif
