// SPDX-License-Identifier: GPL-2.0
#include <endian.h>
#include <sqlite3.h>
#include <xxhash.h>

#include "alpstore/store/tests/first.h"
#include "alpstore/store/model.h"
#include "alpstore/util.h"
#include "common/tests/check.h"

#define TAPE_ID		0x1234ULL
#define TOKEN		0x5678ULL
#define FIRST_ID	0x100ULL
#define BLOCK		KIB(8)
#define ALP_SIZE	KIB(256)

static struct mtalp *drive;
static sqlite3 *db;
static unsigned long long start_time;

static void run_sql(char *sql)
{
	CHECK_FOR(sql, sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK);
	free(sql);
}

static void write_record(const char *kind, char *keys)
{
	char *lines = xasprintf("ALPSTORE 1 %016llx %s\n%s", TAPE_ID, kind, keys);
	char *block = xasprintf("%scheck=" ID_FORMAT "\n", lines, XXH64(lines, strlen(lines), 0));

	CHECK(!mtalp_write(drive, block, strlen(block)));
	free(block);
	free(lines);
	free(keys);
}

static void start_volume(unsigned int alp, unsigned int count)
{
	struct mtalp_set mask = { 0 };

	mtalp_set_add_range(&mask, alp, count);
	CHECK(!mtalp_rewind(drive) && !mtalp_set_mask_with(drive, &mask, MT_ALP_MAP_UNTIL_CLOSE) &&
	      !mtalp_new_volume(drive, alp));
}

static void write_file(const struct first_file *file, uint64_t id, unsigned int alp)
{
	char *keys = xasprintf("name=%s\nid=" ID_FORMAT "\ngeneration=1\ncreated=%llu\n"
			       "expires=never\nhot=0\npart=0\noffset=0\nalp=%u\nblock=0\n",
			       file->name, id, start_time, alp);
	const char *data = file->data;
	char alps[16], sum[CHECKSUM_DIGITS + 1];
	uint64_t fill = file->size % ALP_SIZE + 2 * BLOCK;
	struct mt_alp_position end;

	snprintf(sum, sizeof(sum), ID_FORMAT, XXH64(data, file->size, 0));
	start_volume(alp, 3);
	write_record("header", xstrdup(keys));
	for (uint64_t done = 0; done < file->size; done += BLOCK)
		CHECK(!mtalp_write(drive, data + done, min_u64(BLOCK, file->size - done)));
	CHECK(!mtalp_write_filemarks(drive, 1) && !mtalp_tell(drive, &end));
	snprintf(alps, sizeof(alps), end.alp == alp ? "%u" : "%u-%u", alp, end.alp);
	write_record("trailer",
		     xasprintf("%ssize=%" PRIu64 "\nalps=%s\nend_block=%llu\nstart_fill=0\n"
			       "end_fill=%" PRIu64 "\nxxh64=%s\n", keys, file->size, alps,
			       end.block, fill, sum));
	CHECK(!mtalp_write_filemarks(drive, 1));

	run_sql(xasprintf("INSERT INTO files VALUES (%llu, '%s', 0, %" PRIu64 ", 1, %llu, %" PRIu64
			  ", %" PRIu64 ", '%s', 0, 0, '%s')", TAPE_ID, file->name, id, start_time,
			  NEVER, file->size, sum, alps));
	run_sql(xasprintf("INSERT INTO parts VALUES (%llu, %" PRIu64 ", 0, '%s', %" PRIu64
			  ", %llu, 0, %" PRIu64 ", 0)", TAPE_ID, id, alps, file->size, end.block,
			  fill));
	free(keys);
}

static void write_label(unsigned int alp, size_t count)
{
	char list[FIRST_FILES_MAX * (CHECKSUM_DIGITS + 1) + 1], *end = list;
	uint64_t ids[FIRST_FILES_MAX];

	for (size_t i = 0; i < count; i++) {
		ids[i] = htobe64(FIRST_ID + i);
		end += sprintf(end, "%016llx\n", FIRST_ID + i);
	}
	start_volume(alp, 1);
	write_record("label", xasprintf("name=test\ncreated=%llu\nalp_count=%u\nsections=5\n"
					"alp_size=%" PRIu64 "\nblock_size=%" PRIu64
					"\ngeneration=2\n"
					"token=%016llx\nfiles=%zu\nlist_check=" ID_FORMAT "\n",
					start_time, mock->cartridge[0].alps, ALP_SIZE, BLOCK, TOKEN,
					count,
					XXH64(ids, count * sizeof(*ids), 0)));
	CHECK(!mtalp_write(drive, list, end - list) && !mtalp_write_filemarks(drive, 1));
}

void write_first_format(const char *catalog, uint64_t created, const struct first_file *files,
			size_t count)
{
	CHECK(count && count <= FIRST_FILES_MAX);
	start_time = created;
	CHECK(sqlite3_open(catalog, &db) == SQLITE_OK);
	run_sql(xasprintf("CREATE TABLE tapes (id INTEGER PRIMARY KEY, name, created, alp_count,"
			  " sections, alp_size, block_size, generation, token, staged_token);"
			  "CREATE TABLE files (tape INT, name TEXT, staged INT, id INT, generation,"
			  " created, expires, size, xxh64, hot, damaged, alps,"
			  " PRIMARY KEY (tape, name, staged)) WITHOUT ROWID;"
			  "CREATE UNIQUE INDEX files_by_id ON files (tape, id);"
			  "CREATE TABLE parts (tape INT, file INT, part INT, alps, size, end_block,"
			  " start_fill, end_fill, block, PRIMARY KEY (tape, file, part)) WITHOUT ROWID;"
			  "CREATE TABLE changes (tape, file, added);"
			  "PRAGMA application_id = 1095520339; PRAGMA user_version = 1;"
			  "INSERT INTO tapes VALUES (%llu, 'test', %llu, %u, 5, %" PRIu64
			  ", %" PRIu64
			  ", 2, %llu, 0)", TAPE_ID, start_time, mock->cartridge[0].alps, ALP_SIZE,
			  BLOCK, TOKEN));

	drive = mtalp_open("mock0", MTALP_WRITE);
	CHECK(!mtalp_set_mode(drive, MT_ALP_FORMAT_ALP, MT_ALP_MODE_ERASE));
	for (size_t i = 0; i < count; i++)
		write_file(&files[i], FIRST_ID + i, 1 + 3 * i);
	write_label(0, count);
	write_label(10, count);
	mtalp_close(drive);
	sqlite3_close(db);
}
