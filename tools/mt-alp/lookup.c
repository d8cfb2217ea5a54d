// SPDX-License-Identifier: GPL-2.0
/* Finding a command by its name or an abbreviation */
#include <string.h>

#include "mt-alp.h"

struct candidates {
	const struct command *command;
	unsigned int count;
	bool exact;
	char names[1024];
};

static void consider(struct candidates *found, const struct command *command, const char *name,
		     const char *word)
{
	size_t used = strlen(found->names);

	if (!name || found->exact || strncmp(name, word, strlen(word)) != 0)
		return;
	found->exact = !strcmp(name, word);
	found->command = command;
	found->count++;
	snprintf(found->names + used, sizeof(found->names) - used, "%s%s", used ? ", " : "", name);
}

static void collect(struct candidates *found, bool classic, const char *word)
{
	for (const struct command_group *group = groups; group->title; group++) {
		if (group->classic != classic)
			continue;
		for (const struct command *command = group->commands; command->name; command++) {
			consider(found, command, command->name, word);
			for (size_t i = 0; i < ARRAY_SIZE(command->aliases); i++)
				consider(found, command, command->aliases[i], word);
		}
	}
}

int find_command(struct run *run, const char *word)
{
	struct candidates found = { 0 };

	/* An abbreviation that works in mt-st keeps its meaning: "a" is asf. */
	collect(&found, true, word);
	if (found.count != 1)
		collect(&found, false, word);
	if (!found.count || !*word)
		return fail_usage(run, "unknown command '%s'; 'mt-alp --help' lists them", word);
	if (found.count > 1 && !found.exact)
		return fail_usage(run, "ambiguous command '%s': it could be %s", word, found.names);
	run->command = found.command;
	return EXIT_OK;
}
