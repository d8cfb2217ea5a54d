// SPDX-License-Identifier: GPL-2.0
/* The disk's reader and writer, joined without a tape */
#include <fcntl.h>
#include <glob.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "alpstore/disk/reader.h"
#include "alpstore/disk/walk.h"
#include "alpstore/disk/writer.h"
#include "alpstore/store/model.h"
#include "common/tests/check.h"

#define BLOCK	4096

static struct disk_reader reader;
static char buffer[BLOCK];

static void write_at(const char *path, off_t offset, const char *text)
{
	int fd = open(path, O_WRONLY | O_CREAT, 0644);

	CHECK_EQ(pwrite(fd, text, strlen(text), offset), strlen(text));
	CHECK(!close(fd));
}

static const char *text_at(const char *path, off_t offset)
{
	int fd = open(path, O_RDONLY);
	ssize_t got = pread(fd, buffer, sizeof(buffer) - 1, offset);

	CHECK_FOR(path, got >= 0 && !close(fd));
	buffer[got] = '\0';
	return buffer;
}

static struct stat stat_of(const char *path)
{
	struct stat stat;

	CHECK_FOR(path, !lstat(path, &stat));
	return stat;
}

/* Copies the file at path to out/NAME, as add and extract would. */
static int copy(const char *path, const char *name, unsigned int flags, enum ending ending)
{
	struct attributes attributes;
	struct disk_writer *writer;
	struct cursor cursor = { 0 };
	uint64_t stored = 0;
	ssize_t got;
	int result;

	CHECK(!disk_open(&reader, path));
	CHECK(strlen(reader.meta) < META_MAX);
	while ((got = disk_read(&reader, buffer, sizeof(buffer))) > 0)
		stored += got;
	CHECK(!got && attributes_decode(&attributes, reader.meta, stored));
	reader.cursor = (struct cursor){ 0 };

	writer = xcheck(disk_writer_open("out", flags));
	if (S_ISDIR(attributes_type(reader.meta))) {
		result = disk_make_directory(writer, name, reader.meta);
	} else {
		result = disk_begin(writer, name, &attributes);
		while (!result && (got = disk_read(&reader, buffer, sizeof(buffer))) > 0) {
			CHECK(!disk_write(writer, buffer, got,
					  cursor_peek(&cursor, &attributes, got).offset));
			cursor.done += got;
		}
		if (!result)
			result = disk_end(writer, ending);
	}
	CHECK(!disk_writer_close(writer));
	attributes_free(&attributes);
	return result;
}

static void check_copy(const char *path)
{
	static const struct timespec times[] = { { 5, 6 }, { -86400, 123456789 } };
	char *copied = xasprintf("out/%s", path);
	struct stat from, to;

	CHECK(!utimensat(AT_FDCWD, path, times, AT_SYMLINK_NOFOLLOW));
	CHECK(!copy(path, path, 0, END_WHOLE));
	from = stat_of(path);
	to = stat_of(copied);
	CHECK_FOR(path, from.st_mode == to.st_mode && from.st_uid == to.st_uid);
	CHECK_FOR(path, S_ISDIR(from.st_mode) || from.st_size == to.st_size);
	CHECK_FOR(path, to.st_mtim.tv_sec == -86400 && to.st_mtim.tv_nsec == 123456789);
	free(copied);
}

static void test_kinds(void)
{
	bool has_xattrs;

	write_at("caf\xe9\n ", 0, "text");
	CHECK(!chmod("caf\xe9\n ", 02751));
	check_copy("caf\xe9\n ");
	CHECK_TEXT(text_at("out/caf\xe9\n ", 0), "text");

	CHECK(!symlink("/no where/\xff\\20", "link"));
	CHECK(!mkfifo("fifo", 0640) && !mkdir("empty", 0510));
	check_copy("link");
	check_copy("fifo");
	check_copy("empty");
	CHECK_EQ(readlink("out/link", buffer, sizeof(buffer)), 14);
	CHECK(!memcmp(buffer, "/no where/\xff\\20", 14));

	write_at("tagged", 0, "");
	has_xattrs = !setxattr("tagged", "user.a=b c", "\0\xff", 2, 0);
	CHECK(!has_xattrs || !setxattr("tagged", "user.empty", "", 0, 0));
	check_copy("tagged");
	if (!has_xattrs) {
		puts("this file system has no extended attributes");
		return;
	}
	CHECK_EQ(getxattr("out/tagged", "user.a=b c", buffer, sizeof(buffer)), 2);
	CHECK(!memcmp(buffer, "\0\xff", 2));
	CHECK_EQ(getxattr("out/tagged", "user.empty", buffer, sizeof(buffer)), 0);
}

static void test_sparse(void)
{
	write_at("sparse", 1L << 33, "far");
	CHECK(!truncate("sparse", 1L << 34));
	check_copy("sparse");
	CHECK_TEXT(text_at("out/sparse", 1L << 33), "far");
	CHECK(stat_of("out/sparse").st_blocks < 1000);

	write_at("void", 0, "");
	CHECK(!truncate("void", 1L << 30));
	check_copy("void");

	/* More extents than the attributes can list */
	for (off_t i = 0; i < 2100; i++)
		write_at("comb", i * 2 * BLOCK + (i / 100 << 30), "tooth");
	check_copy("comb");
	for (off_t i = 0; i < 2100; i++)
		CHECK_TEXT(text_at("out/comb", i * 2 * BLOCK + (i / 100 << 30)), "tooth");
}

static void check_change_is_seen(void (*change)(void))
{
	static const struct timespec long_ago[] = { { 1, 0 }, { 1, 0 } };
	ssize_t got;

	write_at("busy", 2 * BLOCK, "end");
	CHECK(!utimensat(AT_FDCWD, "busy", long_ago, 0) && !disk_open(&reader, "busy"));
	CHECK(disk_read(&reader, buffer, 1) == 1);
	change();
	do
		got = disk_read(&reader, buffer, sizeof(buffer));
	while (got > 0);
	CHECK_EQ(got, -1);
	CHECK(!unlink("busy"));
}

static void extend(void)
{
	write_at("busy", 3 * BLOCK, "more");
}

static void shorten(void)
{
	CHECK(!truncate("busy", 10));
}

static void alter(void)
{
	write_at("busy", 2 * BLOCK, "END");
}

static void test_overwriting(void)
{
	write_at("new", 0, "new");
	write_at("out/old", 0, "old");
	CHECK_EQ(copy("new", "old", 0, END_WHOLE), -1);
	CHECK(!copy("new", "old", WRITER_OVERWRITE, END_DISCARD));
	CHECK(!copy("new", "old", WRITER_OVERWRITE, END_DAMAGED));
	CHECK_TEXT(text_at("out/old", 0), "old");
	CHECK_TEXT(text_at("out/old.partial", 0), "new");
	CHECK(!copy("new", "old", WRITER_OVERWRITE, END_WHOLE));
	CHECK_TEXT(text_at("out/old", 0), "new");
	CHECK_EQ(copy("new", "empty", WRITER_OVERWRITE, END_WHOLE), -1);
}

static void test_staying_inside(void)
{
	glob_t found;

	CHECK(!mkdir("beside", 0755));
	write_at("beside/kept", 0, "kept");
	CHECK(!symlink("../beside", "out/door") && !symlink("../beside/kept", "out/window"));
	CHECK(!link("beside/kept", "out/twin"));

	CHECK_EQ(copy("new", "../beside/x", WRITER_OVERWRITE, END_WHOLE), -1);
	CHECK_EQ(copy("new", "door/x", WRITER_OVERWRITE, END_WHOLE), -1);
	CHECK_EQ(copy("new", "door/kept", WRITER_OVERWRITE, END_WHOLE), -1);
	CHECK_EQ(copy("empty", "door/x", WRITER_OVERWRITE, END_WHOLE), -1);
	CHECK_EQ(copy("empty", "door", 0, END_WHOLE), -1);
	CHECK_EQ(copy("empty", "/", WRITER_OVERWRITE, END_WHOLE), -1);
	CHECK(!copy("empty", "door", WRITER_OVERWRITE, END_WHOLE));
	CHECK(!copy("new", "window", WRITER_OVERWRITE, END_WHOLE));
	CHECK(!copy("new", "twin", WRITER_OVERWRITE, END_WHOLE));
	CHECK(!copy("new", "/beside/kept", 0, END_WHOLE));

	CHECK_TEXT(text_at("out/beside/kept", 0), "new");
	CHECK_TEXT(text_at("beside/kept", 0), "kept");
	CHECK_EQ(stat_of("beside").st_mode & 0777, 0755);
	CHECK_EQ(access("beside/x", F_OK), -1);
	CHECK_EQ(glob("out/.alpstore-*", 0, NULL, &found), GLOB_NOMATCH);
}

static void test_damaged_attributes(void)
{
	static const char * const bad[] = {
		"mode", "mode=9", "mode=140644", "mode=120777", "mode=40755", "link=x", "user=\\0",
		"user=\\00", "mtime=1", "mtime=1,1000000000", "xattr=user.a", "xattr=user.a=0",
		"extent=0,10", "length=20", "length=5 extent=0,10",
		"length=20 extent=5,5 extent=0,5",
	};
	struct attributes attributes;

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		CHECK_FOR(bad[i], !attributes_decode(&attributes, bad[i], 10));
		attributes_free(&attributes);
	}
	CHECK(attributes_decode(&attributes, "mode=100644 later=key length=20 extent=5,10", 10));
	attributes_free(&attributes);
}

static char walked[256];

static int note_found(struct walk *walk, const char *path, const char *name,
		      const struct stat *stat)
{
	snprintf(walked + strlen(walked), sizeof(walked) - strlen(walked), "<%s>", name);
	return 0;
}

static void note_missed(struct walk *walk, const char *path)
{
	note_found(walk, path, "missed", NULL);
}

static void test_walk(void)
{
	static const char * const paths[] = {
		"beside/kept", "./beside", "beside/kept", "absent", "shortcut", "out/../shortcut/",
		"out/../new", "out/beside/../old", "old",
	};
	struct walk walk = { .prefix = "p", .found = note_found, .missed = note_missed };

	CHECK(!symlink("beside", "shortcut"));
	write_at("old", 0, "");
	for (size_t i = 0; i < ARRAY_SIZE(paths); i++)
		CHECK(!walk_path(&walk, paths[i]));
	walk_end(&walk);
	CHECK_TEXT(walked,
		   "<p/beside/kept><p/beside><missed><p/shortcut><missed><p/new><p/old><missed>");

	*walked = '\0';
	walk.prefix = NULL;
	CHECK(!walk_path(&walk, "shortcut/"));
	walk_end(&walk);
	CHECK_TEXT(walked, "<shortcut><shortcut/kept>");
}

int main(void)
{
	umask(022);
	disk_reader_init(&reader);
	test_kinds();
	test_sparse();
	check_change_is_seen(extend);
	check_change_is_seen(shorten);
	check_change_is_seen(alter);
	test_overwriting();
	test_staying_inside();
	test_damaged_attributes();
	test_walk();
	disk_reader_free(&reader);
	return 0;
}
