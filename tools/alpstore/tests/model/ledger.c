// SPDX-License-Identifier: GPL-2.0
/* What the operator is owed: each file's bytes and retention, less the blocks that went bad. */
#include <time.h>
#include <unistd.h>
#include <xxhash.h>

#include "model.h"

/* A file is a row of these, so a block on the tape tells whose it is. */
struct cell {
	uint64_t content;
	uint64_t offset;
};

/* No text holds these bytes. The rest of a cell's content is an index into contents. */
#define CONTENT_MARK	(0xffffULL << 48)

struct content {
	uint64_t checksum;
	uint64_t size;
};

struct bad_block {
	struct cell first;
	uint64_t length;
};

struct ledger owed;

static struct content *contents;
static size_t content_count;
static struct bad_block *bad_blocks;
static size_t bad_count;

const char *name_of(unsigned int name)
{
	static const char * const names[NAMES] = {
		"f0", "f1", "f2", "f3", "f4", "f5", "f6", "f7", "d/f8", "d/f9", "d/fa", "d/fb", "d",
	};

	return names[name];
}

void ledger_start(void)
{
	memset(&owed, 0, sizeof(owed));
	free(contents);
	contents = NULL;
	content_count = 0;
	forget_write_offs();
}

struct version make_file(const char *path, uint64_t size)
{
	size_t count = size / sizeof(struct cell);
	struct cell *cells = xcalloc(count + 1, sizeof(*cells));
	struct content content = { .size = count * sizeof(*cells) };

	for (size_t i = 0; i < count; i++)
		cells[i] = (struct cell){ CONTENT_MARK | content_count, i * sizeof(*cells) };
	content.checksum = XXH64(cells, content.size, 0);
	write_whole(path, cells, content.size);
	free(cells);
	contents = xgrow(contents, content_count, sizeof(*contents));
	contents[content_count++] = content;
	note("%s has %" PRIu64 " bytes\n", path, content.size);
	return (struct version){
		.live = true, .checksum = content.checksum, .created = now, .expires = NEVER,
	};
}

static size_t content_of(const struct version *version)
{
	for (size_t i = 0; i < content_count; i++)
		if (contents[i].checksum == version->checksum)
			return i;
	CHECK_FAILED("no file with the checksum " ID_FORMAT " was ever made", version->checksum);
}

bool is_empty(const struct version *version)
{
	return !contents[content_of(version)].size;
}

static uint64_t time_of(const char *json, const char *key)
{
	char value[VALUE_TEXT];
	struct tm parts = { 0 };

	if (value_is(json, key, "null"))
		return NEVER;
	CHECK_FOR(key, strptime(value_of(json, key, value), "%Y-%m-%dT%H:%M:%SZ", &parts));
	return timegm(&parts);
}

struct version listed_version(const char *json)
{
	char value[VALUE_TEXT];

	return (struct version){
		.live = true,
		.checksum = strtoull(value_of(json, "xxh64", value), NULL, 16),
		.created = time_of(json, "created"),
		.expires = time_of(json, "expires"),
		.held = value_is(json, "held", "true"),
		.failed = value_is(json, "sound", "false"),
	};
}

void read_listing(struct ledger *listed, char stranger[VALUE_TEXT])
{
	memset(listed, 0, sizeof(*listed));
	*stranger = '\0';
	for (const char *at = output; (at = strstr(at, "{ \"name\"")); at++) {
		char name[VALUE_TEXT];
		unsigned int number = 0;

		value_of(at, "name", name);
		while (number < NAMES && strcmp(name, name_of(number)))
			number++;
		if (number == NAMES) {
			value_of(at, "name", stranger);
			continue;
		}
		CHECK_FOR(name, !listed->file[number].live);
		CHECK_FOR(name, value_is(at, "type", number == DIRECTORY ? "directory" : "file"));
		listed->file[number] = listed_version(at);
	}
}

static bool same_version(const struct version *a, const struct version *b)
{
	return a->checksum == b->checksum && a->created == b->created &&
	       a->expires == b->expires && a->held == b->held;
}

bool ledger_matches(const struct ledger *expected, const struct ledger *listed, bool more)
{
	for_each_name(name) {
		const struct version *due = &expected->file[name], *there = &listed->file[name];

		if (due->live && !(there->live && same_version(due, there)))
			return false;
		if (!due->live && there->live && !more)
			return false;
	}
	return true;
}

void note_ledger(const char *title, const struct ledger *ledger)
{
	note("%s:\n", title);
	for_each_name(name) {
		const struct version *file = &ledger->file[name];

		if (file->live)
			note("  %s " ID_FORMAT " from %" PRIu64 " to %" PRIu64 "%s\n",
			     name_of(name), file->checksum, file->created, file->expires,
			     file->held ? " held" : "");
	}
}

unsigned int count_files(const struct ledger *ledger)
{
	unsigned int count = 0;

	for_each_name(name)
		count += ledger->file[name].live;
	return count;
}

static struct cell first_cell(const struct mock_extent *block)
{
	struct cell cell = { 0 };

	if (block->length >= sizeof(cell))
		memcpy(&cell, block->data, sizeof(cell));
	return cell;
}

bool is_file_data(const struct mock_extent *block)
{
	return (first_cell(block).content & CONTENT_MARK) == CONTENT_MARK;
}

void write_off(const struct mock_extent *block)
{
	bad_blocks = xgrow(bad_blocks, bad_count, sizeof(*bad_blocks));
	bad_blocks[bad_count++] = (struct bad_block){ first_cell(block), block->length };
}

void forget_write_offs(void)
{
	free(bad_blocks);
	bad_blocks = NULL;
	bad_count = 0;
}

bool may_be_damaged(const struct version *version)
{
	for (size_t i = 0; i < bad_count; i++)
		if (bad_blocks[i].first.content == (CONTENT_MARK | content_of(version)))
			return true;
	return false;
}

static bool is_written_off(const struct cell *cell)
{
	for (size_t i = 0; i < bad_count; i++)
		if (bad_blocks[i].first.content == cell->content &&
		    cell->offset - bad_blocks[i].first.offset < bad_blocks[i].length)
			return true;
	return false;
}

bool check_bytes(const char *path, const struct version *version)
{
	size_t content = content_of(version), size = 0;
	struct cell *cells = (struct cell *)read_whole(path, &size);
	bool whole = true;

	CHECK_FOR(path, cells && size == contents[content].size);
	for (size_t i = 0; i < size / sizeof(*cells); i++) {
		struct cell due = { CONTENT_MARK | content, i * sizeof(*cells) };

		if (cells[i].content == due.content && cells[i].offset == due.offset)
			continue;
		CHECK_FOR(path, !cells[i].content && !cells[i].offset && is_written_off(&due));
		whole = false;
	}
	free(cells);
	CHECK_FOR(path, !unlink(path));
	return whole;
}
