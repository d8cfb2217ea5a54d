// SPDX-License-Identifier: GPL-2.0
/* search: find bytes on the tape */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "common/number.h"
#include "common/progress.h"

struct search {
	struct run *run;
	struct mtalp_query query;
	uint8_t pattern[MT_SSA_MAX_PATTERN];
	struct search_report report;
};

static int get_pattern(struct search *s)
{
	const char *hex = s->run->option[OPT_HEX], *file = s->run->option[OPT_FILE];
	struct run *run = s->run;
	char *data = NULL;
	size_t length = 0;

	if (!!hex + !!file + run->arg_count != 1)
		return fail_usage("search needs one pattern: TEXT, --hex HEX or --file FILE");
	if (hex) {
		int err = parse_hex(hex, s->pattern, sizeof(s->pattern), &length);

		if (err == -EINVAL)
			return fail_usage("--hex takes pairs of hex digits, not '%s'", hex);
		if (err)
			length = SIZE_MAX;
	} else if (file) {
		int status = read_file(file, sizeof(s->pattern), &data, &length);

		if (status)
			return status;
		memcpy(s->pattern, data, length);
		free(data);
	} else {
		length = strlen(run->args[0]);
		memcpy(s->pattern, run->args[0], length > sizeof(s->pattern) ? 0 : length);
	}
	if (!length || length > sizeof(s->pattern))
		return fail_usage("the pattern is %s; it takes 1 to %d bytes",
				  length ? "too long" : "empty", MT_SSA_MAX_PATTERN);
	s->query.pattern = s->pattern;
	s->query.length = (uint32_t)length;
	return EXIT_OK;
}

static int get_options(struct run *run, struct mtalp_query *query)
{
	const char *engine = run->option[OPT_ENGINE] ? run->option[OPT_ENGINE] : "auto";
	uint64_t offset = 0;

	if (!strcmp(engine, "drive"))
		query->engine = MTALP_ENGINE_DRIVE;
	else if (!strcmp(engine, "host"))
		query->engine = MTALP_ENGINE_HOST;
	else if (strcmp(engine, "auto") != 0)
		return fail_usage("--engine takes auto, drive or host, not '%s'", engine);
	if (run->option[OPT_STOP_AT_FILEMARK])
		query->flags |= MTALP_SEARCH_STOP_AT_FILEMARK;
	if (run->option[OPT_ALL_VOLUMES])
		query->flags |= MTALP_SEARCH_ALL_VOLUMES;
	if (!run->option[OPT_OFFSET])
		return EXIT_OK;
	if (get_number("offset", run->option[OPT_OFFSET], MT_SSA_MAX_OFFSET, &offset))
		return EXIT_USAGE;
	query->flags |= MTALP_SEARCH_AT_OFFSET;
	query->offset = (uint32_t)offset;
	return EXIT_OK;
}

static struct hit hit_of(const struct mtalp_match *match)
{
	struct hit hit = {
		.position = match->position,
		.offset = match->offset,
		.block_length = match->length,
	};
	size_t length = match->length - match->offset;

	if (length > sizeof(hit.excerpt))
		length = sizeof(hit.excerpt);
	memcpy(hit.excerpt, (const uint8_t *)match->data + match->offset, length);
	/* Padding says nothing, and takes four columns for each byte. */
	while (length > 1 && !hit.excerpt[length - 1])
		length--;
	hit.excerpt_length = length;
	return hit;
}

static bool on_match(const struct mtalp_match *match, void *context)
{
	struct hit hit = hit_of(match);
	struct search *s = context;

	if (!s->report.count)
		s->report.first = hit;
	s->report.count++;
	progress_pause();
	SHOW(s->run, hit, &s->report, &hit);
	progress_resume();
	return s->report.all && !ferror(stdout);
}

static bool on_progress(uint64_t bytes, void *context)
{
	const struct search *s = context;

	/* The drive does not say how far it is, so only the clock runs. */
	if (s->report.end.engine == MTALP_ENGINE_HOST)
		progress_update(bytes);
	return !stop_signal();
}

int cmd_search(struct run *run)
{
	struct search s = {
		.run = run,
		.query = { .found = on_match, .progress = on_progress, .context = &s },
		.report.all = run->option[OPT_ALL],
	};
	int found, status = get_pattern(&s);

	if (!status)
		status = get_options(run, &s.query);
	if (!status)
		status = open_drive(run, 0);
	if (status)
		return status;

	catch_signals();
	progress_start("searching", 0);
	found = mtalp_search(run->tape, &s.query, &s.report.end);
	progress_end();
	s.report.failed = found < 0;
	s.report.interrupted = found < 0 && mtalp_error()->errnum == EINTR;
	SHOW(run, search_end, &s.report);
	if (!found)
		return EXIT_NOT_FOUND;
	return check(found);
}
