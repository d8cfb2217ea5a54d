// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: nalp DEVICE STEP[:ARG][==EXPECTED]...
 *
 * Run steps on one descriptor through the raw system calls, without libmtalp,
 * and stop at the first whose answer is not the expected one. An answer is "ok"
 * (the default), an errno's name, or what the step reports; EXPECTED is a shell
 * pattern with ksh's @(a|b). Documentation/inside-st_alp.rst describes the steps.
 * Without arguments, print their names.
 */
#include <errno.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "nalp.h"

int answer(struct session *s, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(s->answer, sizeof(s->answer), format, args);
	va_end(args);
	return 0;
}

static const struct step *find(const struct step *table, const char *name)
{
	for (; table->name; table++)
		if (!strcmp(table->name, name))
			return table;
	return NULL;
}

static void print_names(const struct step *table)
{
	for (; table->name; table++)
		puts(table->name);
}

static void run(struct session *s, char *text, int number)
{
	const bool shell = !strncmp(text, "sh:", 3) || !strncmp(text, "bg:", 3);
	char *mark = shell ? NULL : strstr(text, "==");
	const char *expected = mark ? mark + 2 : "ok";
	const struct step *step;
	const char *name;

	if (mark)
		*mark = '\0';
	name = strsep(&text, ":");
	step = find(io_steps, name) ?: find(alp_steps, name);
	if (!step) {
		fprintf(stderr, "nalp: no step '%s'\n", name);
		exit(2);
	}

	answer(s, "ok");
	if (step->run(s, text ?: ""))
		answer(s, "%s", strerrorname_np(errno));
	if (fnmatch(expected, s->answer, FNM_EXTMATCH)) {
		fprintf(stderr, "nalp: step %d, %s:%s: got %s, expected %s\n", number, name,
			text ?: "", s->answer, expected);
		exit(1);
	}
}

int main(int argc, char **argv)
{
	struct session s = { .path = argv[1], .fd = -1 };
	int i;

	if (argc == 1) {
		print_names(io_steps);
		print_names(alp_steps);
		return 0;
	}
	for (i = 2; i < argc; i++)
		run(&s, argv[i], i - 1);
	return argc < 3 ? 2 : 0;
}
