// SPDX-License-Identifier: GPL-2.0
/* The commands that change a drive. */
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tool.h"

static int status_of(int err)
{
	return err ? STATUS_FAILED : 0;
}

/* The directories of the module's own drives stay; they only stop being live. */
static int drive_delete(const char *name)
{
	int err = attr_write(name, "live", "0");
	char path[PATH_MAX];

	if (drive_is_live(name))
		return -1;
	snprintf(path, sizeof(path), CONFIG_ROOT "/%s", name);
	if (!rmdir(path) || errno == EPERM)
		return err;
	complain("cannot remove %s: %s", path, strerror(errno));
	return -1;
}

static int drive_configure(const char *name, const struct options *opt)
{
	return attr_write(name, "model", opt->model ? opt->model : "t10000c") ||
	       attr_write(name, "timing", opt->timing ? opt->timing : "off") ||
	       attr_write(name, "signature", opt->no_signature ? "0" : "1") ||
	       (opt->serial && attr_write(name, "serial", opt->serial)) ||
	       attr_write(name, "live", "1");
}

int cmd_add(const struct options *opt, char *const *args)
{
	const char *name = args[0];
	char path[PATH_MAX];
	struct nodes nodes;
	struct stat st;

	if (drive_check_name(name))
		return STATUS_USAGE;
	if (module_load())
		return STATUS_FAILED;
	if (drive_is_live(name)) {
		complain("there is already a drive '%s'", name);
		return STATUS_FAILED;
	}
	snprintf(path, sizeof(path), CONFIG_ROOT "/%s", name);
	if ((stat(path, &st) || !S_ISDIR(st.st_mode)) && mkdir(path, 0755)) {
		complain("cannot make %s: %s", path, strerror(errno));
		return STATUS_FAILED;
	}
	if (drive_configure(name, opt) || nodes_await(name, &nodes)) {
		drive_delete(name);
		return STATUS_FAILED;
	}
	puts(nodes.nst);
	return 0;
}

int cmd_remove(const struct options *opt, char *const *args)
{
	return status_of(drive_require(args[0]) || drive_delete(args[0]));
}

static int load_memory(const char *name, const struct options *opt)
{
	const struct ts_blank *blank = &opt->blank;
	char line[ATTR_SIZE];

	snprintf(line, sizeof(line), "capacity=%llu alp_size=%llu early_warning=%llu%s%s%s%s%s",
		 blank->capacity, blank->alp_size, blank->early_warning,
		 blank->flags & TS_LABEL_WORM ? " worm" : "",
		 blank->flags & TS_LABEL_CHECKSUMS ? " checksums" : "",
		 opt->write_protect ? " ro" : "",
		 opt->media ? " media=" : "", opt->media ? opt->media : "");
	return attr_write(name, "load_blank", line);
}

static int load_file(const char *name, const char *file, bool write_protect)
{
	char path[PATH_MAX], line[PATH_MAX + 3];

	if (!realpath(file, path)) {
		complain("%s: %s", file, strerror(errno));
		return -1;
	}
	snprintf(line, sizeof(line), "%s%s", write_protect ? "ro " : "", path);
	return attr_write(name, "load", line);
}

int cmd_load(const struct options *opt, char *const *args)
{
	const struct ts_blank *blank = &opt->blank;

	if (opt->memory == !!args[1]) {
		complain("load takes either a FILE or --memory");
		return STATUS_USAGE;
	}
	if (args[1] && (opt->media || blank->flags || blank->capacity || blank->alp_size ||
			blank->early_warning)) {
		complain("a file's kind and sizes are chosen by mkcart, not by load");
		return STATUS_USAGE;
	}
	if (drive_require(args[0]))
		return STATUS_FAILED;
	return status_of(args[1] ? load_file(args[0], args[1], opt->write_protect) :
				   load_memory(args[0], opt));
}

int cmd_unload(const struct options *opt, char *const *args)
{
	return status_of(drive_require(args[0]) ||
			 attr_write(args[0], "unload", opt->force ? "force" : "1"));
}

int cmd_set(const struct options *opt, char *const *args)
{
	if (strcmp(args[1], "timing") != 0 && strcmp(args[1], "signature") != 0) {
		complain("the settings are timing and signature");
		return STATUS_USAGE;
	}
	return status_of(drive_require(args[0]) || attr_write(args[0], args[1], args[2]));
}

int cmd_reset(const struct options *opt, char *const *args)
{
	return status_of(drive_require(args[0]) ||
			 attr_write(args[0], "reset", opt->kind ? opt->kind : "lu"));
}

int cmd_inject(const struct options *opt, char *const *args)
{
	char line[ATTR_SIZE] = "";
	size_t len = 0;

	if (drive_require(args[0]))
		return STATUS_FAILED;
	if (!args[1]) {
		attr_read(args[0], "inject", line);
		if (line[0])
			puts(line);
		return 0;
	}
	for (int i = 1; args[i] && len < sizeof(line); i++)
		len += snprintf(line + len, sizeof(line) - len, "%s ", args[i]);
	return status_of(attr_write(args[0], "inject", line));
}
