// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "alpstore/store/catalog.h"
#include "alpstore/store/tests/first.h"
#include "alpstore/store/tests/harness.h"

const struct kind alp_kind = { "ALPs", "t10000c", 0, 32 };
const struct kind two_kind = { "2 partitions", "lto5", 2, 32 };
const struct kind four_kind = { "4 partitions", "lto8", 4, 32 };
const struct kind ten_kind = { "10 partitions", "t10000d", 10, 32 };

struct store_options options;

static char *directory, *catalog, *journal, *log_path;
static int real_stderr;
static char *saved_catalog;
static size_t saved_size;
static uint64_t saved_now;

static char *slurp(const char *path, size_t *size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	off_t length = fd < 0 ? 0 : lseek(fd, 0, SEEK_END);
	char *text = xcalloc(length + 1, 1);

	CHECK(!length || pread(fd, text, length, 0) == length);
	if (fd >= 0)
		close(fd);
	*size = length;
	return text;
}

static void clean_up(int status, void *context)
{
	size_t size;
	char *messages = slurp(log_path, &size);

	if (status)
		dprintf(real_stderr, "%s", messages + excess(size, KIB(4)));
	free(messages);
	lose_catalog();
	unlink(log_path);
	rmdir(directory);
}

void harness_start(void)
{
	const char *parent = access("/dev/shm", W_OK) ? "/tmp" : "/dev/shm";
	int fd;

	directory = xasprintf("%s/alpstore-test-XXXXXX", parent);
	CHECK(mkdtemp(directory));
	catalog = xasprintf("%s/catalog", directory);
	journal = xasprintf("%s-journal", catalog);
	log_path = xasprintf("%s/messages", directory);
	setenv("TMPDIR", directory, 1);

	fd = open(log_path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
	real_stderr = dup(STDERR_FILENO);
	CHECK(fd >= 0 && dup2(fd, STDERR_FILENO) >= 0);
	close(fd);
	setvbuf(stdout, NULL, _IOLBF, 0);
	on_exit(clean_up, NULL);
	options = (struct store_options){ .device = "mock0", .catalog = catalog,
					  .now = START_TIME };
}

bool said(const char *text)
{
	size_t size;
	char *messages = slurp(log_path, &size);
	bool found = strstr(messages, text);

	free(messages);
	if (found)
		CHECK(!truncate(log_path, 0));
	return found;
}

void lose_catalog(void)
{
	unlink(catalog);
	unlink(journal);
}

void new_tape(const struct kind *kind)
{
	mock_init(kind->model, kind->zones, kind->zones ? SMALL_ZONE : 0);
	lose_catalog();
	options.now = START_TIME;
	CHECK_EQ(do_init("test", kind->partitions, false), STATUS_OK);
	said("");
}

void new_first_format_tape(const struct item *items, size_t count)
{
	struct first_file files[FIRST_FILES_MAX] = { 0 };
	char *data[FIRST_FILES_MAX];

	CHECK(count <= FIRST_FILES_MAX);
	mock_init(alp_kind.model, alp_kind.zones, SMALL_ZONE);
	lose_catalog();
	options.now = START_TIME;
	for (size_t i = 0; i < count; i++) {
		data[i] = xmalloc(items[i].size + 1);
		item_bytes(&items[i], 0, data[i], items[i].size);
		files[i] = (struct first_file){ items[i].name, data[i], items[i].size };
	}
	write_first_format(catalog, START_TIME, files, count);
	while (count--)
		free(data[count]);
}

void save_all(void)
{
	mock_save();
	free(saved_catalog);
	saved_catalog = slurp(catalog, &saved_size);
	saved_now = options.now;
}

void restore_all(void)
{
	int fd;

	mock_restore();
	lose_catalog();
	fd = open(catalog, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
	CHECK(fd >= 0 && write(fd, saved_catalog, saved_size) == (ssize_t)saved_size);
	close(fd);
	options.now = saved_now;
	said("");
}

int finish(struct store *store, int result)
{
	enum status status;

	store_close(store);
	status = take_status();
	if (status)
		return status;
	return result || !store ? STATUS_FAILED : STATUS_OK;
}

int in_child(int (*command)(void))
{
	pid_t child = fork();
	int status;

	CHECK(child >= 0);
	if (!child)
		_exit(command());
	CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status));
	return WEXITSTATUS(status);
}

int do_init(const char *name, unsigned int partitions, bool force)
{
	return finish(store_init(&options, name, partitions, force), 0);
}

/* A hollow tape keeps no large blocks, so their bytes need not be made. */
void item_bytes(const struct item *item, uint64_t offset, void *buffer, size_t length)
{
	uint64_t key = (item->seed + 1) * 0x9e3779b97f4a7c15ULL;
	uint8_t *bytes = buffer;

	if (mock->hollow && item->size >= mock->hollow) {
		for (size_t i = 0; i < length; i += mock->hollow)
			bytes[i] = 0;
		return;
	}
	for (size_t i = 0; i < length; i++)
		bytes[i] = (offset + i + 1) * key >> 56;
}

struct feed {
	const struct item *items;
	const struct item *item;
	uint64_t offset;
	const struct item *stream;
};

static enum source_result open_item(void *context, struct file *file, const char *origin)
{
	struct feed *feed = context;

	feed->item = &feed->items[strtoul(origin, NULL, 10)];
	feed->offset = 0;
	if (feed->item == feed->stream) {
		complain("the input cannot be read again");
		return SOURCE_ABORT;
	}
	if (feed->item->flags & ITEM_STREAM)
		feed->stream = feed->item;
	return SOURCE_OK;
}

static ssize_t read_item(void *context, void *buffer, size_t size)
{
	struct feed *feed = context;

	size = min_u64(size, feed->item->size - feed->offset);
	item_bytes(feed->item, feed->offset, buffer, size);
	feed->offset += size;
	return (ssize_t)size;
}

static enum source_result close_item(void *context, const struct file *file, bool whole)
{
	const struct feed *feed = context;

	if (whole && feed->item->flags & ITEM_FAILS)
		return SOURCE_ABORT;
	return whole && feed->item->flags & ITEM_CHANGES ? SOURCE_SKIP : SOURCE_OK;
}

static int add_items(struct store *store, const struct item *items, size_t count, bool replace)
{
	struct feed feed = { .items = items };
	const struct source source = { open_item, read_item, close_item, .context = &feed };
	uint64_t previous = 0;

	if (store_check_clock(store))
		return -1;
	for (size_t i = 0; i < count; i++) {
		struct file file = {
			.name = items[i].name,
			.meta = items[i].seed % 2 ? "mode=644\towner=%\n" : "",
			.data = items[i].flags & ITEM_LINK ? previous : 0,
			.created = store_now(store),
			.expires = items[i].expires ? items[i].expires : NEVER,
			.size = items[i].flags & ITEM_STREAM ? SIZE_UNKNOWN : items[i].size,
			.hot = items[i].flags & ITEM_HOT,
		};
		char origin[24];

		snprintf(origin, sizeof(origin), "%zu", i);
		if (store_queue(store, &file, origin, replace))
			return -1;
		previous = file.id;
	}
	return store_write(store, &source) ? -1 : store_commit(store, NULL);
}

int do_add(const struct item *items, size_t count, bool replace)
{
	struct store *store = store_open(&options, STORE_WRITE);

	return finish(store, !store || add_items(store, items, count, replace));
}

int do_put(const char *name, uint64_t size, uint64_t seed)
{
	return do_add(&(struct item){ .name = name, .size = size, .seed = seed }, 1, true);
}

/* Takes a step for each selected file, and commits. */
static int change_each(struct store *store, int (*take)(struct store *, const struct file *))
{
	struct file file;
	int more;

	store_walk(store, ORDER_TAPE);
	while ((more = store_next(store, &file)) > 0)
		if (take(store, &file))
			return -1;
	return more < 0 ? -1 : store_commit(store, NULL);
}

static int select_some(struct store *store, const char *name, unsigned int flags)
{
	int64_t count = store ? store_select(store, name, flags) : -1;

	if (!count)
		return store_missing(store, name);
	return count < 0 ? -1 : 0;
}

int do_remove(const char *pattern)
{
	struct store *store = store_open(&options, STORE_WRITE);

	return finish(store, select_some(store, pattern, SELECT_GLOB) ||
			     change_each(store, store_remove));
}

int do_expire(uint64_t keep_last)
{
	struct store *store = store_open(&options, STORE_WRITE);

	return finish(store, !store || store_check_clock(store) ||
			     store_select_expired(store, NULL, keep_last) < 0 ||
			     change_each(store, store_remove));
}

static int swap_back(struct store *store, const struct file *file)
{
	return store_undelete(store, file, true);
}

int do_undelete(const char *name)
{
	struct store *store = store_open(&options, STORE_WRITE);

	return finish(store, select_some(store, name, SELECT_DELETED | SELECT_LATEST) ||
			     change_each(store, swap_back));
}

int do_set(const char *name, const char *new_name, uint64_t expires, bool held)
{
	struct store *store = store_open(&options, STORE_WRITE);
	struct file file;

	if (!store)
		return finish(store, -1);
	if (store_find(store, name, &file) <= 0)
		return finish(store, store_missing(store, name));
	file.name = new_name;
	file.expires = expires;
	file.held = held;
	return finish(store, store_update(store, &file) || store_commit(store, NULL));
}

int do_retire(unsigned int zone)
{
	struct store *store = store_open(&options, STORE_WRITE);
	struct mtalp_set zones = { 0 };

	mtalp_set_add(&zones, zone);
	return finish(store, !store || store_retire(store, &zones) || store_commit(store, NULL));
}

int do_compact(void)
{
	struct store *store = store_open(&options, STORE_WRITE);
	struct compaction plan;

	return finish(store, !store || store_plan_compaction(store, UINT64_MAX, &plan) ||
			     store_compact(store, NULL));
}

/* From drive 1 to drive 0, which is the one that faults strike */
int do_copy(void)
{
	struct store_options second = options;
	struct store *from, *to = store_open(&options, STORE_WRITE);
	struct copy_report report;
	int result;

	second.device = "mock1";
	from = store_open(&second, STORE_READ);
	result = !from || !to || store_select(from, NULL, 0) < 0 ||
		 store_copy(from, to, true, &report);
	store_close(from);
	return finish(to, result);
}

int do_rebuild(unsigned int flags)
{
	struct rebuild_report report;
	struct store *store = store_rebuild(&options, flags, &report);

	if (report.lost)
		set_status(STATUS_DAMAGE);
	return finish(store, 0);
}

int do_relabel(const char *name, bool new_id)
{
	return finish(store_relabel(&options, name, new_id), 0);
}

int do_verify(void)
{
	struct store *store = store_open(&options, STORE_READ);
	bool labels_current, locked;
	struct file file;

	if (!store || store_select(store, NULL, 0) < 0 ||
	    store_check_guards(store, &labels_current, &locked))
		return finish(store, -1);
	store_walk(store, ORDER_TAPE);
	while (store_next(store, &file) > 0) {
		int soundness = store_check(store, &file);

		if (soundness < 0)
			return finish(store, -1);
		if (soundness != FILE_SOUND)
			set_status(STATUS_DAMAGE);
	}
	return finish(store, store_save_checks(store) || store_agreement(store) != AGREE_IN_STEP);
}

bool reads_back(const struct item *item)
{
	static char expected[BLOCK_SIZE_MAX];
	struct store *store = store_open(&options, STORE_READ);
	struct piece piece;
	struct file file;
	bool same = store && store_find(store, item->name, &file) > 0 && file.size == item->size;

	if (same)
		store_read_begin(store, &file);
	while (same && store_read(store, &piece) == PIECE_DATA) {
		item_bytes(item, piece.offset, expected, piece.length);
		same = !memcmp(expected, piece.data, piece.length);
	}
	same = same && store_read_end(store) != FILE_DAMAGED;
	finish(store, 0);
	return same;
}

char *listing(void)
{
	struct store *store = store_open(&options, STORE_READ);
	struct file file;
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	CHECK(store && store_agreement(store) == AGREE_IN_STEP &&
	      store_select(store, NULL, 0) >= 0);
	store_walk(store, ORDER_NAME);
	while (store_next(store, &file) > 0) {
		CHECK_FOR(file.name, store_check(store, &file) == FILE_SOUND);
		fprintf(out, "%s %" PRIu64 " " ID_FORMAT " %" PRIu64 " %" PRIu64 " %d %zu\n",
			file.name,
			file.size, file.checksum, file.created, file.expires, file.held,
			strlen(file.meta));
	}
	CHECK_EQ(finish(store, 0), STATUS_OK);
	fclose(out);
	return text;
}

static struct store *open_catalog(void)
{
	struct store *store = store_open(&options, STORE_CATALOG);

	CHECK(store && !store_choose(store, "test"));
	return store;
}

struct space space_now(void)
{
	struct store *store = open_catalog();
	struct space space;

	CHECK(!store_space(store, &space));
	store_close(store);
	return space;
}

struct label label_now(void)
{
	struct store *store = open_catalog();
	struct label label = *store_label(store);

	store_close(store);
	return label;
}

bool find_file(const char *name, unsigned int flags, struct file *file)
{
	static struct kept_file kept;
	struct store *store = open_catalog();
	bool found;

	CHECK(store_select(store, name, flags) >= 0);
	store_walk(store, ORDER_NAME);
	found = store_next(store, file) > 0;
	if (found) {
		keep_file(&kept, file);
		*file = kept.file;
	}
	store_close(store);
	return found;
}

struct part first_part(const char *name)
{
	struct file file;
	struct part part;

	CHECK_FOR(name, find_file(name, 0, &file) && part_next(&file.parts, &part) > 0);
	return part;
}
