// SPDX-License-Identifier: GPL-2.0
/* tapesim add-library: a changer and its drives. */
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../print.h"
#include "../tool.h"
#include "common/number.h"

/* Leaves room for "-15" in the name of a drive. */
#define LIBRARY_NAME_MAX	61

struct shape {
	unsigned int drives;
	unsigned int slots;
	unsigned int mail_slots;
	const struct ts_model *model;
	char directory[PATH_MAX];
};

static int take_count(const char *text, const char *what, int least, int most,
		      unsigned int *count)
{
	int64_t value;

	if (!text)
		return 0;
	if (parse_count(text, least, most, &value)) {
		complain("a library has %d to %d %s", least, most, what);
		return -1;
	}
	*count = value;
	return 0;
}

static int take_shape(const char *const *option, struct shape *shape)
{
	if (take_count(option[OPT_DRIVES], "drives", 1, TS_LIBRARY_MAX_DRIVES, &shape->drives) ||
	    take_count(option[OPT_SLOTS], "slots", 1, TS_LIBRARY_MAX_SLOTS, &shape->slots) ||
	    take_count(option[OPT_MAIL_SLOTS], "mail slots", 0, TS_LIBRARY_MAX_MAIL,
		       &shape->mail_slots))
		return -1;
	shape->model = model_named(option[OPT_MODEL]);
	return shape->model ? 0 : -1;
}

/* The module makes no files. Returns 0 or an errno. */
static int make_inventory(const char *directory)
{
	char *path = xasprintf("%s/inventory", directory);
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	int err = 0;

	if (fd >= 0) {
		close(fd);
		err = sync_directory(path);
	} else if (errno != EEXIST) {
		err = errno;
	}
	free(path);
	return err;
}

static int prepare_directory(const char *path, char absolute[PATH_MAX])
{
	int err;

	if ((mkdir(path, 0777) && errno != EEXIST) || !realpath(path, absolute))
		err = errno;
	else
		err = sync_directory(absolute);
	if (!err)
		err = make_inventory(absolute);
	if (err)
		complain("%s: %s", path, strerror(err));
	return err ? -1 : 0;
}

/* @names receives those that were added, also after a failure. */
static int add_drives(const char *library, const struct shape *shape, const char *const *option,
		      char names[ATTR_SIZE])
{
	for (unsigned int nr = 0; nr < shape->drives; nr++) {
		size_t len = strlen(names);
		char name[NAME_MAX];
		struct nodes nodes;

		snprintf(name, sizeof(name), "%s-%u", library, nr);
		if (drive_add(name, shape->model, option, &nodes))
			return -1;
		snprintf(names + len, ATTR_SIZE - len, "%s%s", len ? " " : "", name);
	}
	return 0;
}

static int write_count(const char *name, const char *attr, unsigned int count)
{
	char text[16];

	snprintf(text, sizeof(text), "%u", count);
	return attr_write(name, attr, text);
}

static int start_changer(const char *name, const struct shape *shape, const char *drives,
			 struct nodes *nodes)
{
	char warning[ATTR_SIZE];

	if (write_count(name, "slots", shape->slots) ||
	    write_count(name, "mail_slots", shape->mail_slots) ||
	    attr_write(name, "drives", drives) ||
	    attr_write(name, "directory", shape->directory) ||
	    attr_write(name, "live", "1") || nodes_await(name, nodes))
		return -1;
	if (!attr_read(name, "error", warning) && warning[0])
		remark("%s; it keeps its place, and dmesg names any others", warning);
	return 0;
}

int cmd_add_library(struct run *run)
{
	struct shape shape = { .drives = 1, .slots = DEFAULT_SLOTS };
	const char *name = run->args[0], *directory = run->option[OPT_DIR];
	char drives[ATTR_SIZE] = "";
	struct nodes nodes;

	if (drive_check_name(name) || take_shape(run->option, &shape))
		return STATUS_USAGE;
	if (strlen(name) > LIBRARY_NAME_MAX) {
		complain("the name of a library has at most %d characters", LIBRARY_NAME_MAX);
		return STATUS_USAGE;
	}
	if (drive_make_directory(name))
		return STATUS_FAILED;
	if ((directory && prepare_directory(directory, shape.directory)) ||
	    add_drives(name, &shape, run->option, drives) ||
	    start_changer(name, &shape, drives, &nodes)) {
		drive_delete(name);
		library_delete_drives(drives);
		return STATUS_FAILED;
	}
	printer()->added(name, &nodes);
	return 0;
}
