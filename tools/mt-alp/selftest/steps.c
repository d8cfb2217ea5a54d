// SPDX-License-Identifier: GPL-2.0
/* The steps that checks are made of */
#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "selftest.h"

const char *outcome_name(enum outcome outcome)
{
	static const char *const names[OUTCOMES] = {
		[OUTCOME_PASSED] = "passed",
		[OUTCOME_DIFFERS] = "differs",
		[OUTCOME_SKIPPED] = "skipped",
	};

	return names[outcome];
}

bool holds(struct selftest *t, bool condition, const char *format, ...)
{
	va_list args;

	if (condition)
		return true;
	va_start(args, format);
	vsnprintf(t->finding.detail, sizeof(t->finding.detail), format, args);
	va_end(args);
	return false;
}

bool observe(struct selftest *t, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(t->finding.detail, sizeof(t->finding.detail), format, args);
	va_end(args);
	return true;
}

bool skip(struct selftest *t, const char *why)
{
	t->finding.outcome = OUTCOME_SKIPPED;
	return observe(t, "%s", why);
}

/* The message starts with the drive's path, which may hold its serial number. */
bool done(struct selftest *t, int library_result)
{
	const char *message = mtalp_strerror(), *path = mtalp_path(t->tape);

	if (library_result >= 0)
		return true;
	if (!strncmp(message, path, strlen(path)))
		message += strlen(path);
	return holds(t, false, "%s", message + strspn(message, ": "));
}

/* A lost position fails any call, and so shows nothing of the drive. */
bool refuses(struct selftest *t, int library_result, const char *otherwise)
{
	if (library_result < 0 && mtalp_error()->result.reason == MT_ALP_POSITION_LOST)
		return done(t, library_result);
	return holds(t, library_result < 0, "%s", otherwise);
}

const uint8_t *block_of(unsigned int seed, size_t length)
{
	static uint64_t words[LONGEST_BLOCK / sizeof(uint64_t)];
	uint64_t state = (seed + 1ULL) * 0x9e3779b97f4a7c15;

	for (size_t i = 0; i * sizeof(*words) < length; i++) {
		state ^= state << 13;
		state ^= state >> 7;
		state ^= state << 17;
		words[i] = state;
	}
	return (const uint8_t *)words;
}

bool write_block(struct selftest *t, unsigned int seed, size_t length)
{
	return done(t, mtalp_write(t->tape, block_of(seed, length), length));
}

/* Returns the data, or NULL. It asks for more than it expects, as a reader of any tape must. */
static const uint8_t *read_object(struct selftest *t, enum mtalp_object wanted, size_t length)
{
	static const char *const names[] = {
		[MTALP_BLOCK] = "a block",
		[MTALP_FILEMARK] = "a filemark",
		[MTALP_EOD] = "the end of the data",
	};
	static uint8_t data[LONGEST_BLOCK];
	size_t room = length > SAMPLE_BLOCK ? length : 2 * SAMPLE_BLOCK, got;
	int object = mtalp_read(t->tape, data, room, &got);

	if (!done(t, object))
		return NULL;
	if (!holds(t, object == (int)wanted, "read %s in place of %s", names[object],
		   names[wanted]))
		return NULL;
	if (!holds(t, got == length, "read %zu bytes of a block of %zu", got, length))
		return NULL;
	return data;
}

bool reads_block(struct selftest *t, unsigned int seed, size_t length)
{
	const uint8_t *data = read_object(t, MTALP_BLOCK, length);

	return data && holds(t, !memcmp(data, block_of(seed, length), length),
			     "a block of %zu bytes is not the one that was written there", length);
}

bool reads_mark(struct selftest *t, enum mtalp_object mark)
{
	return read_object(t, mark, 0);
}

/* Without its scsi2logical option, st sets a bit that a drive may refuse. st_alp does not. */
bool seek(struct selftest *t, uint64_t block)
{
	int err = mtalp_seek(t->tape, block);

	if (err && mtalp_sense_key(&mtalp_error()->result) == MTALP_KEY_ILLEGAL_REQUEST) {
		t->refuses_seek = true;
		err = mtalp_locate_partition(t->tape, 0, block, 0, NULL);
	}
	return done(t, err);
}

bool is_in(struct selftest *t, unsigned int zone, uint64_t block)
{
	struct mt_alp_position at;

	return done(t, mtalp_tell(t->tape, &at)) &&
	       holds(t, at.alp == zone, "the drive reports partition %u, not %u", at.alp, zone) &&
	       holds(t, at.block == block, "the drive reports block %" PRIu64 ", not %" PRIu64,
		     (uint64_t)at.block, block);
}

bool is_at(struct selftest *t, uint64_t block)
{
	return is_in(t, 0, block);
}

static bool is_filemark(unsigned int block)
{
	return block == SAMPLE_FILEMARK || block == SAMPLE_END - 1;
}

bool write_sample(struct selftest *t, unsigned int seed)
{
	bool good = true;

	for (unsigned int block = 0; good && block < SAMPLE_END; block++) {
		if (is_filemark(block))
			good = done(t, mtalp_write_filemarks(t->tape, 1));
		else
			good = write_block(t, seed + block, SAMPLE_BLOCK);
	}
	return good;
}

bool reads_sample(struct selftest *t, unsigned int seed)
{
	bool good = true;

	for (unsigned int block = 0; good && block < SAMPLE_END; block++) {
		if (is_filemark(block))
			good = reads_mark(t, MTALP_FILEMARK);
		else
			good = reads_block(t, seed + block, SAMPLE_BLOCK);
	}
	return good && reads_mark(t, MTALP_EOD);
}

bool start_with_sample(struct selftest *t, uint64_t block)
{
	if (!done(t, mtalp_rewind(t->tape)) || !write_sample(t, 0))
		return false;
	if (!block)
		return done(t, mtalp_rewind(t->tape));
	return seek(t, block);
}
