// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "common/progress.h"
#include "list.h"
#include "alpstore/store/record.h"
#include "alpstore/store/util.h"
#include "alpstore/input/when.h"
#include "alpstore/store/writer.h"

struct source {
	const char *name;
	int fd;
	struct stat stat;
	uint64_t size;
};

static int describe_file(const struct options *options, struct file *file)
{
	const char *name = options->args[0], *why;

	if (!name_valid(name, FILE_NAME_MAX))
		return fail_as(STATUS_USAGE, "a name must be 1 to %d bytes of UTF-8",
			       FILE_NAME_MAX);
	memcpy(file->name, name, strlen(name) + 1);
	file->id = random_id();
	file->created = time(NULL);
	file->hot = options->hot;

	why = when_parse(options->expires ?: "never", file->created, &file->expires);
	if (why)
		return fail_as(STATUS_USAGE, "cannot use --expires '%s': %s", options->expires,
			       why);
	if (file->expires <= file->created)
		complain("note: '%s' is due already, so the next expire will remove it", name);
	return 0;
}

static int open_source(const struct options *options, struct source *source)
{
	bool named = options->arg_count > 1 && strcmp(options->args[1], "-");
	off_t offset;

	source->name = named ? options->args[1] : "standard input";
	source->fd = named ? open(source->name, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
	source->size = SIZE_UNKNOWN;
	if (source->fd < 0 || fstat(source->fd, &source->stat))
		return fail("cannot open %s: %s", source->name, strerror(errno));
	if (S_ISDIR(source->stat.st_mode))
		return fail("%s is a directory: use 'tar cf - DIRECTORY | alpstore put NAME'",
			    source->name);

	offset = lseek(source->fd, 0, SEEK_CUR);
	if (S_ISREG(source->stat.st_mode) && offset >= 0 && offset < source->stat.st_size)
		source->size = source->stat.st_size - offset;
	return 0;
}

static void warn_if_changed(const struct source *source)
{
	const struct stat *before = &source->stat;
	struct stat after;

	if (S_ISREG(before->st_mode) && !fstat(source->fd, &after) &&
	    (after.st_size != before->st_size || after.st_mtim.tv_sec != before->st_mtim.tv_sec ||
	     after.st_mtim.tv_nsec != before->st_mtim.tv_nsec))
		complain("note: %s changed while it was read", source->name);
}

/* Refuses what can be refused before anything is read or written. */
static int admit(struct store *store, const struct options *options, const struct source *source,
		 struct change *change)
{
	const struct label *label = &store->labels.label;
	const struct file *file = change->file;
	struct space space;
	struct entry old;
	int found = catalog_find_name(store->catalog, label->tape, file->name, &old);

	if (found < 0)
		return -1;
	if (found && !options->replace)
		return fail("'%s' exists on this tape already: give --replace to replace it",
			    file->name);
	if (found)
		id_list_add(&change->removed, old.file.id);
	else if (label->files >= max_files(&label->geometry))
		return fail_as(STATUS_FULL, "the tape holds its limit of %" PRIu64 " files: %s",
			       label->files, "remove some, or pack small ones with tar");

	if (file->hot && !label->geometry.sections)
		return fail("this cartridge has no sections, so --hot cannot work: leave it out");
	usage_space(&store->usage, file->hot, &space);
	if (source->size != SIZE_UNKNOWN && source->size > space.free)
		return report_no_room(store, file);
	return 0;
}

/* What a pipe's writer leaves if it fails at once, as tar does that takes $TAPE for its archive */
static int check_empty_pipe(const struct source *source, const struct change *change)
{
	static const char hint[] = "the pipe was empty (with $TAPE set, tar needs '-f -')";

	if (change->file->size || !S_ISFIFO(source->stat.st_mode))
		return 0;
	if (change->removed.count)
		return fail("%s, so '%s' is kept; to empty it, put /dev/null", hint,
			    change->file->name);
	complain("note: %s", hint);
	return 0;
}

static int transfer(struct store *store, const struct source *source, struct file *file,
		    struct part_list *parts)
{
	struct pump *input = pump_start(PUMP_FROM_FD, source->fd, source->name);
	int result;

	if (!input)
		return -1;
	file->generation = store->labels.label.generation;
	progress_start("put", source->size == SIZE_UNKNOWN ? 0 : source->size);
	result = write_file(store, input, source->size, file, parts);
	progress_end();
	pump_free(input);
	if (result)
		return fail("'%s' was not stored", file->name);
	warn_if_changed(source);
	return 0;
}

int cmd_put(const struct options *options)
{
	struct part_list parts = { 0 };
	struct file file = { 0 };
	struct change change = { .file = &file, .parts = &parts };
	struct source source;
	struct store *store;
	int result;

	if (describe_file(options, &file) || open_source(options, &source))
		return -1;
	store = store_open(options, STORE_WRITE);
	if (!store)
		return -1;
	catch_signals();
	result = admit(store, options, &source, &change) ?:
		 transfer(store, &source, &file, &parts) ?: check_empty_pipe(&source, &change) ?:
		 store_commit(store, &change);
	store_close(store);

	if (!result && options->json)
		print_file_json(&file, &parts);
	id_list_free(&change.removed);
	part_list_free(&parts);
	return result;
}
