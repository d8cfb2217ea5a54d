// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/progress.h"
#include "list.h"
#include "alpstore/store/reader.h"
#include "alpstore/store/util.h"

/* A regular file is written under a temporary name, and takes its own once it is checked. */
struct output {
	struct destination to;
	char *final;
	char *temporary;
};

static int open_temporary(struct output *output, const struct stat *old)
{
	const char *path = output->to.name;
	char *directory;

	output->final = old ? realpath(path, NULL) : strdup(path);
	if (!output->final || (old && access(path, W_OK)))
		return -1;
	directory = must(strdup(output->final));
	if (asprintf(&output->temporary, "%s/.alpstore-" ID_FORMAT, dirname(directory),
		     random_id()) < 0)
		must(NULL);
	free(directory);

	output->to.fd = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
			     old ? 0600 : 0666);
	if (output->to.fd < 0)
		return -1;
	/* A file that cannot keep its owner stays private. */
	if (old && !fchown(output->to.fd, old->st_uid, old->st_gid))
		fchmod(output->to.fd, old->st_mode & 0777);
	return 0;
}

static int open_output(struct output *output, const char *path)
{
	struct stat old;
	int result;

	output->to.name = path ?: "standard output";
	output->to.fd = path ? -1 : STDOUT_FILENO;
	if (!path)
		return 0;
	if (stat(path, &old)) {
		result = open_temporary(output, NULL);
	} else if (S_ISREG(old.st_mode) && strncmp(path, "/dev/std", strlen("/dev/std")) &&
		   strncmp(path, "/dev/fd/", strlen("/dev/fd/"))) {
		result = open_temporary(output, &old);
	} else {
		output->to.fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
		result = output->to.fd;
	}
	return result < 0 ? fail("cannot write %s: %s", path, strerror(errno)) : 0;
}

static int close_output(struct output *output, bool keep)
{
	int fd = output->to.fd, error = 0;

	if (keep && output->temporary && fsync(fd))
		error = errno;
	if (fd > STDOUT_FILENO && close(fd) && !error)
		error = errno;
	if (keep && !error && output->temporary && rename(output->temporary, output->final))
		error = errno;
	if ((!keep || error) && output->temporary && fd >= 0)
		unlink(output->temporary);
	free(output->temporary);
	free(output->final);
	if (keep && error)
		return fail("cannot write %s: %s", output->to.name, strerror(error));
	return keep ? 0 : -1;
}

static int fetch(struct store *store, const struct file *file, const char *path)
{
	struct output output = { 0 };
	int result = open_output(&output, path);

	if (!result) {
		catch_signals();
		progress_start("get", file->size);
		result = read_file(store, file, &output.to);
		progress_end();
	}
	if (result == FILE_DAMAGED)
		result = fail_as(STATUS_DAMAGE, "'%s' is damaged: %s", file->name, output.temporary ?
				 "no file was written" : "do not trust the output");
	return close_output(&output, result >= 0);
}

int cmd_get(const struct options *options)
{
	bool named = options->arg_count > 1 && strcmp(options->args[1], "-");
	struct store *store = store_open(options, STORE_READ);
	struct part_list parts = { 0 };
	struct entry entry;
	int result;

	if (!store)
		return -1;
	result = store_find(store, options->args[0], &entry) ?:
		 fetch(store, &entry.file, named ? options->args[1] : NULL);
	store_detach(store);
	if (!result && named && options->json) {
		result = catalog_parts(store->catalog, &store->labels.label, entry.file.id, &parts);
		if (!result)
			print_file_json(&entry.file, &parts);
	}
	part_list_free(&parts);
	store_close(store);
	return result;
}
