// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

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
 * @last_data: the data of the file that was last written whole, for hard links to it
 */
struct extraction {
	struct run *run;
	struct disk_writer *writer;
	struct tally tally;
	struct names damaged;
	struct holes holes;
	uint64_t last_data;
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
	if (disk_end(job->writer, ending) && reception == RECEIVE_WHOLE)
		return RECEIVE_UNWRITTEN;
	return reception;
}

static enum reception extract_file(struct extraction *job, const struct file *file)
{
	enum reception reception = RECEIVE_DAMAGED;
	struct attributes attributes;

	if (job->last_data && file->data == job->last_data)
		return disk_link(job->writer, file->name) ? RECEIVE_UNWRITTEN : RECEIVE_WHOLE;
	if (!prepare_reception(file, &attributes))
		reception = write_file(job, file, &attributes);
	attributes_free(&attributes);

	job->last_data = reception == RECEIVE_WHOLE ? file->data : 0;
	if (reception == RECEIVE_WHOLE)
		job->tally.bytes += file->size;
	return reception;
}

static void count(struct extraction *job, const struct file *file, enum reception reception)
{
	if (reception == RECEIVE_WHOLE) {
		job->tally.files++;
	} else if (reception == RECEIVE_DAMAGED) {
		set_status(STATUS_DAMAGE);
		names_add(&job->damaged, file->name);
	} else {
		names_add(&job->tally.failed, file->name);
	}
}

static int make_directories(struct extraction *job)
{
	struct file file;
	int more;

	store_walk(job->run->store, ORDER_NAME);
	while ((more = store_next(job->run->store, &file)) > 0)
		if (S_ISDIR(attributes_type(file.meta)))
			count(job, &file, disk_make_directory(job->writer, file.name, file.meta) ?
			      RECEIVE_UNWRITTEN : RECEIVE_WHOLE);
	return more;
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
		count(job, &file, reception);
		if (reception == RECEIVE_STOPPED || interrupted())
			return fail("the extraction stopped at '%s'", file.name);
		progress_files(job->tally.files + job->tally.failed.count + job->damaged.count,
			       total);
	}
	return more;
}

static int extract_selection(struct extraction *job, uint64_t files, uint64_t bytes)
{
	struct run *run = job->run;
	int result;

	progress_start("extract", bytes);
	result = make_directories(job);
	if (!result)
		result = extract_files(job, files);
	store_detach(run->store);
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
