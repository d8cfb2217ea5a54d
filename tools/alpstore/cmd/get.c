// SPDX-License-Identifier: GPL-2.0
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "alpstore/disk/stream-out.h"
#include "common/json.h"
#include "common/progress.h"
#include "receive.h"

static int write_out(void *out, const void *data, size_t length, uint64_t offset)
{
	return stream_out_write(out, data, length, offset);
}

/* "get one two" may have meant two names. Gives 1 if so, 0 or -1. */
static int warn_of_second_name(struct run *run, const char *name, const struct stream_out *out)
{
	struct file other;
	int found;

	if (!out->temporary || !strcmp(name, out->name))
		return 0;
	found = store_find(run->store, out->name, &other);
	if (found > 0)
		remark("warning: '%s' is a stored name too, but here it is the file to write '%s' to; %s",
		       out->name, name, "'alpstore extract' takes several names");
	return found;
}

/* Damaged data never replaces a file, and takes the name that was asked for only on request. */
static int keep_damaged(struct run *run, const struct file *file, struct stream_out *out)
{
	bool keep_going = option(run, OPT_KEEP_GOING);
	bool cut = !keep_going && out->length < attributes_length(file->meta, file->size);

	set_status(STATUS_DAMAGE);
	if (cut)
		complain("'%s' is damaged after %" PRIu64 " bytes: --keep-going reads the rest",
			 file->name, out->length);
	else
		complain("'%s' is damaged: %s", file->name, out->temporary && !keep_going ?
			 "no file was written; --keep-going writes one" : "do not trust the output");

	if (!out->temporary || (keep_going && !out->exists))
		stream_out_keep(out, false);
	else if (keep_going || (cut && out->length))
		stream_out_keep_aside(out);
	return -1;
}

static int fetch(struct run *run, const struct file *file, const struct attributes *attributes,
		 struct stream_out *out, bool backup)
{
	uint64_t length = archive_entry_size(attributes->entry);
	struct sink sink = { write_out, out };
	struct holes holes = { 0 };
	enum reception reception;
	bool at_end;
	int result = -1;

	if (out->fd == STDOUT_FILENO && json_wanted())
		json_set_output(stderr);
	progress_start("get", file->size);
	reception = receive_file(run, file, attributes, &sink, &holes);
	progress_end();
	store_detach(run->store);

	at_end = reception == RECEIVE_WHOLE ||
		 (reception == RECEIVE_DAMAGED && (option(run, OPT_KEEP_GOING) || !holes.count));
	/* A sparse file may end with a hole. */
	if (at_end && stream_out_write(out, "", 0, length))
		reception = RECEIVE_UNWRITTEN;
	if (reception == RECEIVE_WHOLE)
		result = stream_out_keep(out, backup);
	else if (reception == RECEIVE_DAMAGED)
		keep_damaged(run, file, out);

	/* Beside data on standard output, only a failure is reported. */
	if (!result && out->fd == STDOUT_FILENO)
		json_set_output(NULL);
	if (!result || reception == RECEIVE_DAMAGED) {
		run->print->transferred(file);
		run->print->holes(&holes);
	}
	holes_free(&holes);
	return result;
}

static int get_named(struct run *run, const char *name, struct stream_out *out)
{
	int second_name = warn_of_second_name(run, name, out), result;
	struct attributes attributes;
	struct file file;

	if (second_name < 0)
		return -1;
	if (store_find(run->store, name, &file) <= 0)
		return store_missing(run->store, name);
	if (!S_ISREG(attributes_type(file.meta)))
		return fail("'%s' is not a regular file: use 'alpstore extract'", name);
	result = prepare_reception(&file, &attributes);
	if (!result)
		result = fetch(run, &file, &attributes, out, second_name);
	attributes_free(&attributes);
	return result;
}

static int get_to(struct run *run, struct stream_out *out)
{
	char *name;
	int result;

	if (open_store(run, STORE_READ))
		return -1;
	name = resolve_name(run, run->cli->args[0], 0);
	result = name ? get_named(run, name, out) : -1;
	free(name);
	return report_agreement(run) ? -1 : result;
}

int cmd_get(struct run *run)
{
	const char *path = run->cli->args[1];
	struct stream_out out;
	int result = stream_out_open(&out, path && strcmp(path, "-") != 0 ? path : NULL);

	/* A reader that goes away must not end us with the drive's settings changed. */
	signal(SIGPIPE, SIG_IGN);
	if (!result)
		result = get_to(run, &out);
	stream_out_close(&out);
	return result;
}
