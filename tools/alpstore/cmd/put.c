// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "alpstore/disk/stream-in.h"
#include "common/progress.h"
#include "run.h"

struct put {
	struct stream_in in;
	bool replacing;
	bool failed;
};

static enum source_result open_input(void *context, struct file *file, const char *origin)
{
	struct put *put = context;

	return stream_in_start(&put->in) ? SOURCE_ABORT : SOURCE_OK;
}

static ssize_t read_input(void *context, void *buffer, size_t size)
{
	struct put *put = context;
	ssize_t got = stream_in_read(&put->in, buffer, size);

	put->failed |= got < 0;
	return got;
}

/* A writer that fails at once leaves nothing, as does tar if it takes $TAPE for its archive. */
static int check_empty(const struct put *put, const struct file *file)
{
	const struct stream_in *in = &put->in;
	bool pipe = !in->command && S_ISFIFO(in->stat.st_mode);
	const char *what = "the input was empty";

	if (file->size || (in->named && !pipe))
		return 0;
	if (pipe)
		what = "the pipe was empty (with $TAPE set, tar needs '-f -')";
	if (put->replacing)
		return fail("%s, so '%s' is kept; to empty it, put /dev/null", what, file->name);
	remark("note: %s", what);
	return 0;
}

static enum source_result close_input(void *context, const struct file *file, bool whole)
{
	struct put *put = context;

	if (put->failed || (whole && (stream_in_check(&put->in) || check_empty(put, file))))
		return SOURCE_ABORT;
	return SOURCE_OK;
}

static int open_stream(const struct run *run, struct stream_in *in)
{
	const struct cli *cli = run->cli;
	const char *path = cli->args[1];

	if (option(run, OPT_COMMAND)) {
		if (cli->arg_count < 2 || cli->args_before_dashes > 1)
			return fail_as(STATUS_USAGE, "usage: alpstore put NAME --command -- COMMAND...");
		stream_in_command(in, cli->args + 1);
		return 0;
	}
	if (cli->arg_count > 2)
		return fail_as(STATUS_USAGE, "too many arguments; usage: alpstore put NAME [FILE]; %s",
			       "'alpstore add' takes several files");
	return stream_in_open(in, path && strcmp(path, "-") != 0 ? path : NULL);
}

static int store_stream(struct run *run, struct put *put, const char *name)
{
	struct source source = { open_input, read_input, close_input, .context = put };
	struct file file, old;
	int found, result;

	if (describe_new_file(run, &file))
		return -1;
	file.name = name;
	file.size = put->in.size;
	found = store_find(run->store, name, &old);
	if (found < 0)
		return -1;
	put->replacing = found;
	if (store_queue(run->store, &file, put->in.name, option(run, OPT_REPLACE)))
		return -1;

	progress_start("put", put->in.size == SIZE_UNKNOWN ? 0 : put->in.size);
	result = store_write(run->store, &source);
	progress_end();
	if (result)
		return fail("'%s' was not stored", name);
	if (store_commit(run->store, NULL))
		return -1;
	store_detach(run->store);
	if (store_find(run->store, name, &file) > 0)
		run->print->transferred(&file);
	return 0;
}

int cmd_put(struct run *run)
{
	const char *name = run->cli->args[0];
	struct put put = { .in.fd = -1 };
	uint64_t expires;
	int result = -1;

	if (!check_file_name(name) && !read_expiry(run, &expires) && !open_stream(run, &put.in) &&
	    !open_store(run, STORE_WRITE))
		result = store_stream(run, &put, name);
	stream_in_close(&put.in);
	return result;
}
