// SPDX-License-Identifier: GPL-2.0
/* First every file is found and queued. Then the store takes them in one pass. */
#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "alpstore/disk/reader.h"
#include "alpstore/disk/walk.h"
#include "alpstore/input/list.h"
#include "alpstore/input/spelling.h"
#include "common/escape.h"
#include "common/progress.h"
#include "run.h"

#define CLASHES_NAMED	10

/* A directory's attributes while it is queued. Other files have none, or if linked their own. */
#define SOME_DIRECTORY	"mode=40000"

/* A queued file with more names than one */
struct inode {
	dev_t device;
	ino_t number;
	uint64_t id;
	uint64_t meta_hash;
};

/**
 * struct addition - the work so far
 * @walk: finds the files; it comes first, so that its callbacks can find the rest
 * @run: the run
 * @pattern: what all the files have in common
 * @reader: reads them
 * @inodes: a tree of struct inode
 * @queued: the files to store
 * @links: those of them that share another's data, and so are not opened
 * @queued_bytes: an estimate of their data
 * @clashes: the names that are on the tape already
 * @opened: the files that the store has begun
 * @read_failed: the open one cannot be stored
 * @incomplete: a file was stored without some attribute
 * @tally: what was stored, and what not
 */
struct addition {
	struct walk walk;
	struct run *run;
	struct file pattern;
	struct disk_reader reader;
	void *inodes;
	uint64_t queued;
	uint64_t links;
	uint64_t queued_bytes;
	uint64_t clashes;
	uint64_t opened;
	bool read_failed;
	bool incomplete;
	struct tally tally;
};

static void note_missed(struct walk *walk, const char *path)
{
	names_add(&((struct addition *)walk)->tally.failed, path);
}

static int compare_inodes(const void *left, const void *right)
{
	const struct inode *a = left, *b = right;

	if (a->device != b->device)
		return a->device < b->device ? -1 : 1;
	return (a->number > b->number) - (a->number < b->number);
}

static int queue(struct addition *job, struct file *file, const char *path)
{
	bool is_link = file->data;
	int result = store_queue(job->run->store, file, path, option(job->run, OPT_REPLACE));

	if (result == STORE_REFUSED)
		note_missed(&job->walk, path);
	if (!result) {
		job->links += is_link;
		job->queued_bytes += is_link ? 0 : file->size;
		progress_files(++job->queued, 0);
	}
	return result;
}

/* The names of one file share its data, so its attributes are read now, and must not change. */
static int queue_linked(struct addition *job, struct file *file, const char *path)
{
	struct inode key, **first;
	int result;

	if (disk_open(&job->reader, path)) {
		note_missed(&job->walk, path);
		return STORE_REFUSED;
	}
	file->meta = job->reader.meta;
	key = (struct inode){ job->reader.stat.st_dev, job->reader.stat.st_ino,
			      .meta_hash = attributes_hash(file->meta) };
	first = tfind(&key, &job->inodes, compare_inodes);
	if (first && (*first)->meta_hash == key.meta_hash)
		file->data = (*first)->id;
	result = queue(job, file, path);
	if (!result && !first) {
		key.id = file->id;
		xcheck(tsearch(memcpy(xmalloc(sizeof(key)), &key, sizeof(key)), &job->inodes,
			       compare_inodes));
	}
	return result;
}

/* The old files would stay below the new one, and extract would write them in its place. */
static int check_emptied(struct addition *job, const char *path, const char *name)
{
	char *below = xasprintf("%s/", name);
	int64_t count = store_select(job->run->store, below, SELECT_PREFIX);

	store_select_none(job->run->store);
	free(below);
	if (count <= 0)
		return (int)count;
	complain("cannot add %s: on this tape, '%s' is a directory with files in it; %s", path,
		 name, "remove it first, with 'alpstore rm --recursive'");
	note_missed(&job->walk, path);
	return 1;
}

/* Gives 1 if the name is on the tape and stays as it is, else 0 or -1. */
static int check_clash(struct addition *job, const char *path, const char *name,
		       const struct stat *stat)
{
	struct file old;
	int found = store_find(job->run->store, name, &old);
	bool was_directory;

	if (found <= 0)
		return found;
	was_directory = S_ISDIR(attributes_type(old.meta));
	if (option(job->run, OPT_REPLACE))
		return was_directory && !S_ISDIR(stat->st_mode) ? check_emptied(job, path, name) : 0;
	if (was_directory && S_ISDIR(stat->st_mode))
		return 1;
	if (job->clashes++ < CLASHES_NAMED)
		complain_as("exists", "'%s' exists on this tape already", name);
	return 1;
}

static int queue_found(struct walk *walk, const char *path, const char *name,
		       const struct stat *stat)
{
	struct addition *job = (struct addition *)walk;
	struct file file = job->pattern;
	int result;

	if (strlen(name) > FILE_NAME_MAX) {
		complain("cannot add %s: a name has at most %d bytes", path, FILE_NAME_MAX);
		note_missed(walk, path);
		return 0;
	}
	result = check_clash(job, path, name, stat);
	if (result)
		return result < 0 ? -1 : 0;

	file.name = name;
	if (S_ISDIR(stat->st_mode))
		file.meta = SOME_DIRECTORY;
	if (S_ISREG(stat->st_mode))
		file.size = min_u64(stat->st_size, (uint64_t)stat->st_blocks * S_BLKSIZE);
	if (stat->st_nlink > 1 && !S_ISDIR(stat->st_mode))
		result = queue_linked(job, &file, path);
	else
		result = queue(job, &file, path);
	return result < 0 ? -1 : 0;
}

static bool is_on_disk(const char *path, void *unused)
{
	struct stat stat;

	return !lstat(path, &stat) || (errno != ENOENT && errno != ENOTDIR);
}

static int walk_listed(const char *item, void *walk)
{
	char *path = respell(item, is_on_disk, NULL);
	int result = walk_path(walk, path ? path : item);

	if (!path && !utf8_valid(item, strlen(item)))
		remark("that line is not UTF-8: if the list is in a code page, convert it with iconv");
	free(path);
	return result;
}

static int keep_listed(const char *item, void *spool)
{
	if (fwrite(item, strlen(item) + 1, 1, spool) == 1)
		return 0;
	return fail("cannot keep the list in a temporary file: %s", strerror(errno));
}

static int fill_spool(const struct run *run, FILE *spool)
{
	if (list_read(option(run, OPT_FILES_FROM), option(run, OPT_NULL), keep_listed, spool))
		return -1;
	/* A list whose writer failed looks just so. */
	if (!ftell(spool) && !run->cli->arg_count)
		return fail("the list names no file, so nothing was added");
	if (fseek(spool, 0, SEEK_SET))
		return fail("cannot keep the list in a temporary file: %s", strerror(errno));
	return 0;
}

/* The list is read whole before the drive is opened, so that a bad one moves no tape. */
static FILE *spool_list(const struct run *run)
{
	FILE *spool = tmpfile();

	if (!spool) {
		complain("cannot make a temporary file: %s", strerror(errno));
		return NULL;
	}
	if (!fill_spool(run, spool))
		return spool;
	fclose(spool);
	return NULL;
}

static int queue_list(struct addition *job, FILE *spool)
{
	char *item = NULL;
	size_t room = 0;
	int result = 0;

	while (!result && getdelim(&item, &room, '\0', spool) > 0) {
		if (option(job->run, OPT_NULL))
			result = walk_path(&job->walk, item);
		else
			result = walk_listed(item, &job->walk);
	}
	free(item);
	if (!result && !feof(spool))
		return fail("cannot read the list again: %s", strerror(errno));
	return result;
}

static int queue_all(struct addition *job, FILE *list)
{
	int result = 0;

	progress_start("looking for files", 0);
	for (char **path = job->run->cli->args; !result && *path; path++)
		result = walk_path(&job->walk, *path);
	if (!result && list)
		result = queue_list(job, list);
	progress_end();
	walk_end(&job->walk);
	tdestroy(job->inodes, free);
	if (!result && job->clashes)
		return fail("%" PRIu64 " of the names exist: give another --prefix, or --replace",
			    job->clashes);
	return result;
}

/* A file that has become a directory would be stored without what is in it. */
static int check_as_queued(const struct disk_reader *reader, const char *meta)
{
	bool was_directory = !strcmp(meta, SOME_DIRECTORY);

	if (was_directory != S_ISDIR(reader->stat.st_mode))
		return fail("%s changed its type after it was found, and is not stored",
			    reader->path);
	if (!was_directory && *meta && attributes_hash(meta) != attributes_hash(reader->meta))
		return fail("%s changed while its hard links were sought, and is not stored",
			    reader->path);
	return 0;
}

static enum source_result open_file(void *context, struct file *file, const char *path)
{
	struct addition *job = context;
	uint64_t to_open = job->queued - job->links;

	progress_files(min_u64(job->opened++, to_open), to_open);
	if (disk_open(&job->reader, path) || check_as_queued(&job->reader, file->meta)) {
		note_missed(&job->walk, path);
		return SOURCE_SKIP;
	}
	job->read_failed = false;
	job->incomplete |= job->reader.incomplete;
	file->meta = job->reader.meta;
	return SOURCE_OK;
}

static ssize_t read_file(void *context, void *buffer, size_t size)
{
	struct addition *job = context;
	ssize_t got = disk_read(&job->reader, buffer, size);

	job->read_failed |= got < 0;
	return got;
}

static enum source_result close_file(void *context, const struct file *file, bool whole)
{
	struct addition *job = context;

	if (!job->read_failed)
		return SOURCE_OK;
	note_missed(&job->walk, job->reader.path);
	return SOURCE_SKIP;
}

/* The store has said why it left out a file, but not why it left out a link. */
static void note_skipped(void *context, const struct file *file)
{
	struct addition *job = context;

	if (file->data != file->id)
		complain("'%s' is not stored, since it is a hard link to a file that is not",
			 file->name);
	note_missed(&job->walk, file->name);
}

static int write_all(struct addition *job)
{
	struct source source = { open_file, read_file, close_file, note_skipped, .context = job };
	int result;

	progress_start("add", job->queued_bytes);
	result = store_write(job->run->store, &source);
	progress_end();
	return result;
}

static int add(struct addition *job, FILE *list)
{
	struct run *run = job->run;
	struct tally *tally = &job->tally;

	if (open_store(run, STORE_WRITE) || describe_new_file(run, &job->pattern))
		return -1;
	if (queue_all(job, list) || (job->queued && write_all(job)))
		return fail("nothing was added");
	if (job->queued && (store_commit(run->store, NULL) || store_select_added(run->store) < 0 ||
			    store_selected(run->store, &tally->files, &tally->bytes)))
		return -1;
	store_detach(run->store);
	run->print->added(store_label(run->store), tally);
	return tally->failed.count || job->incomplete ? -1 : 0;
}

static int check_usage(const struct run *run)
{
	const char *prefix = option(run, OPT_PREFIX);
	uint64_t expires;

	if (!run->cli->arg_count && !option(run, OPT_FILES_FROM))
		return fail_as(STATUS_USAGE, "add needs a PATH or --files-from");
	if (option(run, OPT_NULL) && !option(run, OPT_FILES_FROM))
		return fail_as(STATUS_USAGE, "--null needs --files-from");
	/* "$NIGHT/" with NIGHT unset must not stand for no prefix. */
	if (prefix && (!prefix[strspn(prefix, "/")] || name_climbs(prefix)))
		return fail_as(STATUS_USAGE, "--prefix cannot be empty or '/', or hold '..'");
	return read_expiry(run, &expires);
}

static int check_any_exists(const struct run *run)
{
	char **path;

	for (path = run->cli->args; *path; path++)
		if (is_on_disk(*path, NULL))
			return 0;
	for (path = run->cli->args; *path; path++)
		if (!is_on_disk(*path, NULL))
			complain("cannot read %s: %s", *path, strerror(errno));
	return fail("nothing was added");
}

int cmd_add(struct run *run)
{
	struct addition job = { .run = run };
	FILE *list = NULL;
	char *prefix;
	int result;

	if (check_usage(run))
		return -1;
	if (option(run, OPT_FILES_FROM)) {
		list = spool_list(run);
		if (!list)
			return -1;
	} else if (check_any_exists(run)) {
		return -1;
	}
	prefix = name_of_path(option(run, OPT_PREFIX) ? option(run, OPT_PREFIX) : "");
	job.walk = (struct walk){
		.prefix = *prefix ? prefix : NULL,
		.one_file_system = option(run, OPT_ONE_FILE_SYSTEM),
		.found = queue_found,
		.missed = note_missed,
	};
	disk_reader_init(&job.reader);
	result = add(&job, list);
	disk_reader_free(&job.reader);
	names_free(&job.tally.failed);
	free(prefix);
	if (list)
		fclose(list);
	return result;
}
