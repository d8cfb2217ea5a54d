// SPDX-License-Identifier: GPL-2.0
/* The commands that describe drives. */
#include <dirent.h>
#include <stdlib.h>

#include "common/escape.h"
#include "common/jsonout.h"
#include "tool.h"

#define LIST_ROW	"%-12s %-11s %-11s %-10s %-10s %-8s "

static const char *or_else(const char *text, const char *otherwise)
{
	return text[0] ? text : otherwise;
}

static void list_text(const char *name, const struct nodes *nodes)
{
	char model[ATTR_SIZE], state[ATTR_SIZE], cartridge[ATTR_SIZE];
	const char *shown;

	attr_read(name, "model", model);
	attr_read(name, "state", state);
	attr_read(name, "cartridge", cartridge);
	printf(LIST_ROW, name, model, or_else(nodes->nst, "-"), or_else(nodes->sg, "-"),
	       nodes->address, state);
	shown = or_else(cartridge, "-");
	escape_print(stdout, shown, strlen(shown));
	putchar('\n');
}

static void list_json(struct json_object *drive, const char *name, const struct nodes *nodes)
{
	static const char *const attrs[] = { "model", "serial", "timing", "state", "cartridge" };
	char value[ATTR_SIZE];

	jo_string(drive, "name", name);
	jo_string(drive, "nst", or_else(nodes->nst, NULL));
	jo_string(drive, "sg", or_else(nodes->sg, NULL));
	jo_string(drive, "address", nodes->address);
	for (size_t i = 0; i < sizeof(attrs) / sizeof(attrs[0]); i++) {
		attr_read(name, attrs[i], value);
		jo_string(drive, attrs[i], or_else(value, NULL));
	}
}

static int is_drive(const struct dirent *entry)
{
	return entry->d_name[0] != '.' && drive_is_live(entry->d_name);
}

int cmd_list(const struct options *opt, char *const *args)
{
	struct json_object *report = jo_new(), *drives = jo_array(report, "drives");
	struct dirent **entries = NULL;
	struct nodes nodes;
	int nr;

	/* Without the module there are no drives, which is no error. */
	nr = configfs_ready() ? scandir(CONFIG_ROOT, &entries, is_drive, versionsort) : 0;
	if (nr > 0 && !opt->json)
		printf(LIST_ROW "%s\n", "NAME", "MODEL", "TAPE", "GENERIC", "ADDRESS", "STATE",
		       "CARTRIDGE");
	for (int i = 0; i < nr; i++) {
		nodes_find(entries[i]->d_name, &nodes);
		if (opt->json)
			list_json(jo_object(drives, NULL), entries[i]->d_name, &nodes);
		else
			list_text(entries[i]->d_name, &nodes);
		free(entries[i]);
	}
	free(entries);
	if (opt->json)
		jo_print(report);
	else
		json_object_put(report);
	return 0;
}

/* Each line is a name and a number; those of the opcodes are named op_XX. */
static void stats_json(char *lines)
{
	struct json_object *report = jo_new(), *opcodes = jo_object(report, "opcodes");
	char *line;

	while ((line = strsep(&lines, "\n"))) {
		const char *key = strsep(&line, " ");
		bool is_opcode = !strncmp(key, "op_", 3);

		if (line)
			jo_uint(is_opcode ? opcodes : report, is_opcode ? key + 3 : key,
				strtoull(line, NULL, 10));
	}
	jo_print(report);
}

int cmd_stats(const struct options *opt, char *const *args)
{
	char lines[ATTR_SIZE];

	if (drive_require(args[0]))
		return STATUS_FAILED;
	if (opt->clear)
		return attr_write(args[0], "stats", "0") ? STATUS_FAILED : 0;
	if (attr_read(args[0], "stats", lines)) {
		complain("%s: %s", args[0], strerror(errno));
		return STATUS_FAILED;
	}
	if (opt->json)
		stats_json(lines);
	else
		puts(lines);
	return 0;
}
