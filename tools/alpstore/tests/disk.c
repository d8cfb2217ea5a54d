// SPDX-License-Identifier: GPL-2.0
/* The disk's reader and writer, joined without a tape */
#include <fcntl.h>
#include <glob.h>
#include <sys/resource.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "alpstore/disk/reader.h"
#include "alpstore/disk/walk.h"
#include "alpstore/disk/writer.h"
#include "alpstore/store/model.h"
#include "common/tests/check.h"

#define BLOCK		4096
#define ACCESS_ACL	"system.posix_acl_access"
#define DEFAULT_ACL	"system.posix_acl_default"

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
		result = disk_make_directory(writer, name);
		if (!result)
			result = disk_finish_directory(writer, name, reader.meta);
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

/* In /proc, a link's size is not that of its target. */
static void test_understated_link(void)
{
	char *here = xcheck(getcwd(NULL, 0));

	CHECK(!disk_open(&reader, "/proc/self/cwd"));
	CHECK_TEXT(archive_entry_symlink(reader.attributes.entry), here);
	free(here);
}

/* user::rwx,user:7:rwx,group::---,mask::rwx,other::--- */
static const char acl[] = "\2\0\0\0\1\0\7\0\xff\xff\xff\xff\2\0\7\0\7\0\0\0"
			  "\4\0\0\0\xff\xff\xff\xff\x10\0\7\0\xff\xff\xff\xff"
			  "\x20\0\0\0\xff\xff\xff\xff";

static void test_default_acl(void)
{
	CHECK(!mkdir("private", 0700));
	if (setxattr("private", DEFAULT_ACL, acl, sizeof(acl) - 1, 0)) {
		puts("this file system has no ACLs");
		return;
	}
	check_copy("private");
	CHECK_EQ(getxattr("out/private", DEFAULT_ACL, buffer, sizeof(buffer)), sizeof(acl) - 1);
	CHECK(!memcmp(buffer, acl, sizeof(acl) - 1));
}

static void test_inherited_acl(void)
{
	CHECK(!mkdir("shared", 0755) && !mkdir("shared/inner", 0755));
	write_at("shared/file", 0, "");
	CHECK(!copy("shared", "shared", 0, END_WHOLE));
	if (setxattr("out/shared", DEFAULT_ACL, acl, sizeof(acl) - 1, 0)) {
		puts("this file system has no ACLs");
		return;
	}
	check_copy("shared/file");
	check_copy("shared/inner");
	CHECK_EQ(getxattr("out/shared/file", ACCESS_ACL, NULL, 0), -1);
	CHECK_EQ(getxattr("out/shared/inner", ACCESS_ACL, NULL, 0), -1);
	CHECK_EQ(getxattr("out/shared/inner", DEFAULT_ACL, NULL, 0), -1);
	CHECK(!copy("shared", "shared", WRITER_OVERWRITE, END_WHOLE));
	CHECK_EQ(getxattr("out/shared", DEFAULT_ACL, NULL, 0), -1);
}

static void test_names_in_acls(void)
{
	static const char * const cases[][2] = {
		{ "staff", "group:staff:r--:70" }, { "a#b", "group:70:r--" },
		{ "a,b", "group:70:r--" }, { "a b", "group:70:r--" }, { "12", "group:70:r--" },
	};
	struct attributes attributes;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char *meta;

		attributes_init(&attributes);
		archive_entry_acl_add_entry(attributes.entry, ARCHIVE_ENTRY_ACL_TYPE_ACCESS,
					    ARCHIVE_ENTRY_ACL_READ, ARCHIVE_ENTRY_ACL_GROUP, 70,
					    cases[i][0]);
		meta = attributes_encode(&attributes);
		CHECK_FOR(meta, strstr(meta, cases[i][1]));
		attributes_free(&attributes);
		free(meta);
	}
}

static void test_unreadable_acl(void)
{
	struct disk_writer *writer = xcheck(disk_writer_open("out", 0));
	struct attributes attributes;
	char *meta = xasprintf("mode=100640 uid=%u gid=%u acl=group:a#b:rw-:70 mtime=1,0", getuid(),
			       getgid());

	CHECK(attributes_decode(&attributes, meta, 4));
	CHECK(!disk_begin(writer, "unlisted", &attributes) && !disk_write(writer, "data", 4, 0));
	CHECK_EQ(disk_end(writer, END_WHOLE), DISK_INCOMPLETE);
	CHECK(!disk_writer_close(writer));
	CHECK_TEXT(text_at("out/unlisted", 0), "data");
	attributes_free(&attributes);
	free(meta);
}

static void test_missing_parents(void)
{
	struct disk_writer *writer;

	write_at("leaf", 0, "");
	umask(0277);
	CHECK(!copy("leaf", "implied/leaf", 0, END_WHOLE));
	CHECK_EQ(stat_of("out/implied").st_mode & 0777, 0700);
	CHECK_EQ(stat_of("out/implied/leaf").st_mode & 0777, 0644);
	CHECK_EQ(umask(022), 0277);

	writer = disk_writer_open("far/below/here", 0);
	CHECK(writer && !disk_writer_close(writer));
	CHECK(S_ISDIR(stat_of("far/below/here").st_mode));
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

static unsigned int leaves;
static int first_free_fd;

/* The descriptor of each directory "bad" becomes one that cannot be listed. */
static int spoil_bad(struct walk *walk, const char *path, const char *name,
		     const struct stat *stat)
{
	leaves += S_ISREG(stat->st_mode);
	if (strcmp(basename(path), "bad") != 0)
		return 0;
	for (int fd = first_free_fd; fd < first_free_fd + 4; fd++) {
		struct stat open;

		if (!fstat(fd, &open) && S_ISDIR(open.st_mode) && open.st_ino == stat->st_ino)
			CHECK(dup2(STDERR_FILENO, fd) == fd);
	}
	return 0;
}

/* Gives the regular files that were found, and leaves what was missed in walked. */
static unsigned int walk_with_few_descriptors(const char *path)
{
	struct walk walk = { .found = spoil_bad, .missed = note_missed };
	struct rlimit old;

	*walked = '\0';
	leaves = 0;
	first_free_fd = dup(STDERR_FILENO);
	CHECK(!close(first_free_fd) && !getrlimit(RLIMIT_NOFILE, &old));
	CHECK(!setrlimit(RLIMIT_NOFILE, &(struct rlimit){ first_free_fd + 4, old.rlim_max }));
	CHECK(!walk_path(&walk, path));
	CHECK(!setrlimit(RLIMIT_NOFILE, &old));
	walk_end(&walk);
	return leaves;
}

static void test_unlistable_directory(void)
{
	CHECK(!mkdir("disk", 0755) && !mkdir("disk/a", 0755) && !mkdir("disk/bad", 0755) &&
	      !mkdir("disk/z", 0755));
	write_at("disk/a/leaf", 0, "");
	write_at("disk/bad/leaf", 0, "");
	write_at("disk/z/leaf", 0, "");
	CHECK_EQ(walk_with_few_descriptors("disk"), 2);
	CHECK_TEXT(walked, "<missed>");
}

static void test_deep_tree(void)
{
	char path[] = "d/d/d/d/d/d/d/d/leaf";

	for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		CHECK(!mkdir(path, 0755));
		*slash = '/';
	}
	write_at(path, 0, "");
	CHECK_EQ(walk_with_few_descriptors("d"), 1);
	CHECK_TEXT(walked, "");
}

static void test_access_time_of_directory(void)
{
	static const struct timespec times[] = { { 5, 0 }, { 6, 0 } };

	CHECK(!mkdir("unread", 0755) && !utimensat(AT_FDCWD, "unread", times, 0));
	CHECK_EQ(walk_with_few_descriptors("unread"), 0);
	CHECK_EQ(stat_of("unread").st_atime, 5);
}

int main(void)
{
	umask(022);
	disk_reader_init(&reader);
	test_kinds();
	test_understated_link();
	test_default_acl();
	test_inherited_acl();
	test_names_in_acls();
	test_unreadable_acl();
	test_missing_parents();
	test_sparse();
	check_change_is_seen(extend);
	check_change_is_seen(shorten);
	check_change_is_seen(alter);
	test_overwriting();
	test_staying_inside();
	test_damaged_attributes();
	test_walk();
	test_unlistable_directory();
	test_deep_tree();
	test_access_time_of_directory();
	disk_reader_free(&reader);
	return 0;
}
