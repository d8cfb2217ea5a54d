// SPDX-License-Identifier: GPL-2.0
/* search */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "common/escape.h"
#include "common/number.h"
#include "common/progress.h"
#include "mt-alp.h"

/* How much of the block is shown, from the match on */
#define EXCERPT		40

struct search {
	struct run *run;
	struct mtalp_query query;
	uint8_t pattern[MT_SSA_MAX_PATTERN];
	struct mtalp_match end;
	uint64_t count;
};

static volatile sig_atomic_t stop_signal;

static void on_signal(int number)
{
	stop_signal = number;
}

static void catch_signals(void)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGPIPE };
	struct sigaction action = { .sa_handler = on_signal }, old;

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (!sigaction(signals[i], NULL, &old) && old.sa_handler != SIG_IGN)
			sigaction(signals[i], &action, NULL);
}

static int get_pattern(struct search *s)
{
	const char *hex = s->run->option[OPT_HEX], *file = s->run->option[OPT_FILE];
	struct run *run = s->run;
	char *data = NULL;
	size_t length = 0;

	if (!!hex + !!file + run->arg_count != 1)
		return fail_usage(run, "search needs one pattern: TEXT, --hex HEX or --file FILE");
	if (hex) {
		int err = parse_hex(hex, s->pattern, sizeof(s->pattern), &length);

		if (err == -EINVAL)
			return fail_usage(run, "--hex takes pairs of hex digits, not '%s'", hex);
		if (err)
			length = SIZE_MAX;
	} else if (file) {
		int status = read_file(run, file, sizeof(s->pattern), &data, &length);

		if (status)
			return status;
		memcpy(s->pattern, data, length);
		free(data);
	} else {
		length = strlen(run->args[0]);
		memcpy(s->pattern, run->args[0], length > sizeof(s->pattern) ? 0 : length);
	}
	if (!length || length > sizeof(s->pattern))
		return fail_usage(run, "the pattern is %s; it takes 1 to %d bytes",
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
		return fail_usage(run, "--engine takes auto, drive or host, not '%s'", engine);
	if (run->option[OPT_STOP_AT_FILEMARK])
		query->flags |= MTALP_SEARCH_STOP_AT_FILEMARK;
	if (run->option[OPT_ALL_VOLUMES])
		query->flags |= MTALP_SEARCH_ALL_VOLUMES;
	if (!run->option[OPT_OFFSET])
		return EXIT_OK;
	if (get_number(run, "offset", run->option[OPT_OFFSET], MT_SSA_MAX_OFFSET, &offset))
		return EXIT_USAGE;
	query->flags |= MTALP_SEARCH_AT_OFFSET;
	query->offset = (uint32_t)offset;
	return EXIT_OK;
}

static size_t excerpt_length(const struct mtalp_match *match)
{
	const uint8_t *start = (const uint8_t *)match->data + match->offset;
	size_t length = match->length - match->offset;
	const uint8_t *end;

	if (length > EXCERPT)
		length = EXCERPT;
	/* Padding says nothing, and takes four columns for each byte. */
	end = start + length;
	while (end > start + 1 && !end[-1])
		end--;
	return (size_t)(end - start);
}

static void report_match(struct json_object *entry, const struct mtalp_match *match)
{
	report_position(entry, &match->position);
	jo_uint(entry, "offset", match->offset);
	jo_uint(entry, "block_length", match->length);
	jo_bytes(entry, "excerpt", (const uint8_t *)match->data + match->offset,
		 excerpt_length(match));
}

static bool on_match(const struct mtalp_match *match, void *context)
{
	struct search *s = context;
	struct run *run = s->run;

	if (!s->count++ && run->report)
		report_match(run->report, match);
	progress_pause();
	if (!run->report) {
		print_position(&match->position);
		printf(", offset %u: ", match->offset);
		escape_print(stdout, (const uint8_t *)match->data + match->offset,
			     excerpt_length(match));
		putchar('\n');
	} else if (run->option[OPT_ALL]) {
		struct json_object *entry = jo_new();

		report_match(entry, match);
		jo_print_item("matches", entry);
	}
	progress_resume();
	return run->option[OPT_ALL] && !ferror(stdout);
}

static bool on_progress(uint64_t bytes, void *context)
{
	const struct mtalp_match *end = &((struct search *)context)->end;

	/* The drive does not say how far it is, so only the clock runs. */
	if (end->engine == MTALP_ENGINE_HOST)
		progress_update(bytes);
	return !stop_signal;
}

static void report_end(const struct search *s, bool failed)
{
	static const char *const outcomes[] = {
		[MT_SSA_MATCH] = "match", [MT_SSA_FILEMARK] = "filemark", [MT_SSA_EOD] = "eod",
	};
	struct json_object *report = s->run->report;

	/* A search that failed has not shown that there is no match. */
	if (failed && !s->count)
		jo_null(report, "found");
	else
		jo_bool(report, "found", s->count);
	if (!s->count) {
		report_position(report, &(struct mt_alp_position){ 0 });
		jo_null(report, "offset");
		if (s->run->option[OPT_ALL])
			jo_array(report, "matches");
	}
	jo_uint(report, "count", s->count);
	jo_string(report, "engine", s->end.engine == MTALP_ENGINE_DRIVE ? "drive" : "host");
	if (failed && mtalp_error()->errnum != EINTR)
		return;
	jo_string(report, "stopped_at", failed ? "interrupt" : outcomes[s->end.outcome]);
	report_position(jo_object(report, "position"), &s->end.position);
}

/* Ends as the signal would have, so that a shell's loop stops too. */
static void die_of_signal(struct run *run)
{
	close_drive(run, EXIT_FAILED);
	if (run->report)
		jo_print(run->report);
	fflush(stdout);
	signal(stop_signal, SIG_DFL);
	raise(stop_signal);
	exit(EXIT_FAILED);
}

int cmd_search(struct run *run)
{
	struct search s = {
		.run = run,
		.query = { .found = on_match, .progress = on_progress, .context = &s },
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
	found = mtalp_search(run->tape, &s.query, &s.end);
	progress_end();
	if (run->report) {
		report_end(&s, found < 0);
	} else if (!found) {
		printf("Not found. The tape is %s: ", s.end.outcome == MT_SSA_EOD ?
		       "at the end of the data" : "after a filemark");
		print_position(&s.end.position);
		puts(".");
	}
	status = found ? check(run, found) : EXIT_NOT_FOUND;
	if (stop_signal)
		die_of_signal(run);
	return status;
}
