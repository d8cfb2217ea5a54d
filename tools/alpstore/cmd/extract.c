// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "alpstore/disk/writer.h"
#include "common/progress.h"
#include "receive.h"

/**
 * struct extraction - the work so far
 * @run: the run
 * @writer: writes to the disk
 * @tally: what was written, and what not
 * @damaged: the files that could not be read whole
 * @holes: where they could not
 * @done: the files that were dealt with, in any way
 * @last_data: the data of the file that was last written whole, for hard links to it
 * @last_reception: how it went; its links lack any attribute that it lacks
 * @awaiting: for each directory, in the order of names, whether it awaits its attributes
 * @directories: how many have been through disk_make_directory()
 */
struct extraction {
	struct run *run;
	struct disk_writer *writer;
	struct tally tally;
	struct names damaged;
	struct holes holes;
	uint64_t done;
	uint64_t last_data;
	enum reception last_reception;
	bool *awaiting;
	size_t directories;
};

/* Directories that cannot be finished before the names that follow, the innermost last */
struct unfinished {
	struct names names;
	struct names metas;
};

static int write_to_disk(void *writer, const void *data, size_t length, uint64_t offset)
{
	return disk_write(writer, data, length, offset);
}

static enum reception write_file(struct extraction *job, const struct file *file,
				 struct attributes *attributes)
{
	struct sink sink = { write_to_disk, job->writer };
	enum ending ending = END_DISCARD;
	enum reception reception;
	int ended;

	if (disk_begin(job->writer, file->name, attributes))
		return RECEIVE_UNWRITTEN;
	reception = receive_file(job->run, file, attributes, &sink, &job->holes);
	if (reception == RECEIVE_WHOLE)
		ending = END_WHOLE;
	else if (reception == RECEIVE_DAMAGED && option(job->run, OPT_KEEP_GOING))
		ending = END_DAMAGED;
	else if (reception == RECEIVE_DAMAGED)
		complain("'%s' is damaged, and was not written: --keep-going writes what can be read",
			 file->name);
	ended = disk_end(job->writer, ending);
	if (reception != RECEIVE_WHOLE)
		return reception;
	if (ended >= 0)
		job->last_data = file->data;
	return ended ? RECEIVE_UNWRITTEN : RECEIVE_WHOLE;
}

static enum reception extract_file(struct extraction *job, const struct file *file)
{
	enum reception reception = RECEIVE_DAMAGED;
	struct attributes attributes;

	if (job->last_data && file->data == job->last_data)
		return disk_link(job->writer, file->name) ? RECEIVE_UNWRITTEN : job->last_reception;
	job->last_data = 0;
	if (!prepare_reception(file, &attributes))
		reception = write_file(job, file, &attributes);
	attributes_free(&attributes);

	job->last_reception = reception;
	if (reception == RECEIVE_WHOLE)
		job->tally.bytes += file->size;
	return reception;
}

static void count(struct extraction *job, const char *name, enum reception reception)
{
	if (reception == RECEIVE_WHOLE) {
		job->tally.files++;
	} else if (reception == RECEIVE_DAMAGED) {
		set_status(STATUS_DAMAGE);
		names_add(&job->damaged, name);
	} else {
		names_add(&job->tally.failed, name);
	}
}

/* Gives 1, 0 or -1. */
static int next_directory(struct extraction *job, struct file *file)
{
	int more;

	do
		more = store_next(job->run->store, file);
	while (more > 0 && !S_ISDIR(attributes_type(file->meta)));
	return more;
}

static int make_directories(struct extraction *job, uint64_t total)
{
	struct file file;
	int more;

	store_walk(job->run->store, ORDER_NAME);
	while ((more = next_directory(job, &file)) > 0) {
		int result = disk_make_directory(job->writer, file.name);

		job->awaiting = xgrow(job->awaiting, job->directories, sizeof(*job->awaiting));
		job->awaiting[job->directories++] = !result;
		if (result)
			count(job, file.name, result < 0 ? RECEIVE_UNWRITTEN : RECEIVE_WHOLE);
		if (interrupted())
			return fail("the extraction stopped at '%s'", file.name);
		progress_files(++job->done, total);
	}
	return more;
}

/* In the order of names, "a-b" comes between "a" and "a/b". */
static bool may_have_more(const char *directory, const char *next)
{
	size_t length = strlen(directory);

	return !strncmp(directory, next, length) && (unsigned char)next[length] <= '/';
}

/* Finishes those directories that hold nothing from the name next on. For all, give "". */
static void finish_before(struct extraction *job, struct unfinished *stack, const char *next)
{
	while (stack->names.count &&
	       !may_have_more(stack->names.name[stack->names.count - 1], next)) {
		char *name = stack->names.name[--stack->names.count];
		char *meta = stack->metas.name[--stack->metas.count];

		count(job, name, disk_finish_directory(job->writer, name, meta) ?
		      RECEIVE_UNWRITTEN : RECEIVE_WHOLE);
		free(name);
		free(meta);
	}
}

/* They are read from the catalog again, since a million would not fit in memory. */
static int finish_directories(struct extraction *job)
{
	struct unfinished stack = { 0 };
	struct file file;
	int more = 0;

	if (job->directories)
		store_walk(job->run->store, ORDER_NAME);
	for (size_t i = 0; i < job->directories && (more = next_directory(job, &file)) > 0; i++) {
		if (!job->awaiting[i])
			continue;
		finish_before(job, &stack, file.name);
		names_add(&stack.names, file.name);
		names_add(&stack.metas, file.meta);
	}
	finish_before(job, &stack, "");
	names_free(&stack.names);
	names_free(&stack.metas);
	return more < 0 ? -1 : 0;
}

static int extract_files(struct extraction *job, uint64_t total)
{
	struct file file;
	int more;

	store_walk(job->run->store, ORDER_TAPE);
	while ((more = store_next(job->run->store, &file)) > 0) {
		enum reception reception;

		if (S_ISDIR(attributes_type(file.meta)))
			continue;
		reception = extract_file(job, &file);
		count(job, file.name, reception);
		if (reception == RECEIVE_STOPPED || interrupted())
			return fail("the extraction stopped at '%s'", file.name);
		progress_files(++job->done, total);
	}
	return more;
}

static int extract_selection(struct extraction *job, uint64_t files, uint64_t bytes)
{
	struct run *run = job->run;
	int result;

	progress_start("extract", bytes);
	result = make_directories(job, files);
	if (!result)
		result = extract_files(job, files);
	store_detach(run->store);
	if (finish_directories(job))
		result = -1;
	if (disk_writer_close(job->writer))
		result = -1;
	progress_end();

	run->print->extracted(&job->tally, &job->damaged);
	run->print->holes(&job->holes);
	return job->tally.failed.count || job->damaged.count ? -1 : result;
}

static int extract(struct run *run, const char *directory)
{
	struct extraction job = { .run = run };
	uint64_t files, bytes;
	int result;

	if (select_operands(run, SELECT_BELOW) || store_selected(run->store, &files, &bytes))
		return -1;
	job.writer = disk_writer_open(directory,
				      (option(run, OPT_OVERWRITE) ? WRITER_OVERWRITE : 0) |
				      (option(run, OPT_NUMERIC_OWNER) ? WRITER_NUMERIC_OWNER : 0));
	if (!job.writer)
		return -1;
	result = extract_selection(&job, files, bytes);
	names_free(&job.tally.failed);
	names_free(&job.damaged);
	holes_free(&job.holes);
	free(job.awaiting);
	return result;
}

int cmd_extract(struct run *run)
{
	const char *directory = option(run, OPT_DIRECTORY);
	int result;

	if (open_store(run, STORE_READ))
		return -1;
	result = extract(run, directory ? directory : ".");
	return report_agreement(run) ? -1 : result;
}
