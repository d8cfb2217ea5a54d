// SPDX-License-Identifier: GPL-2.0
/* Finding a drive's device nodes through sysfs. */
#include <ctype.h>
#include <dirent.h>
#include <limits.h>
#include <unistd.h>

#include "tool.h"

#define AWAIT_STEP_US	10000
#define AWAIT_STEPS	3000

static bool is_numbered(const char *name, const char *prefix)
{
	size_t len = strlen(prefix);

	return !strncmp(name, prefix, len) && name[len] &&
	       strspn(name + len, "0123456789") == strlen(name + len);
}

static void find_node(const char *address, const char *class, const char *prefix,
		      char *node, size_t size)
{
	const struct dirent *entry;
	char path[PATH_MAX];
	DIR *dir;

	node[0] = '\0';
	snprintf(path, sizeof(path), "/sys/bus/scsi/devices/%s/%s", address, class);
	dir = opendir(path);
	if (!dir)
		return;
	while ((entry = readdir(dir)))
		if (is_numbered(entry->d_name, prefix))
			snprintf(node, size, "/dev/%.20s", entry->d_name);
	closedir(dir);
}

void nodes_find(const char *name, struct nodes *nodes)
{
	char address[ATTR_SIZE];

	attr_read(name, "address", address);
	snprintf(nodes->address, sizeof(nodes->address), "%.31s", address);
	find_node(nodes->address, "scsi_tape", "nst", nodes->nst, sizeof(nodes->nst));
	find_node(nodes->address, "scsi_generic", "sg", nodes->sg, sizeof(nodes->sg));
}

/* Waits for st's node of a drive, or sg's of a library. */
int nodes_await(const char *name, struct nodes *nodes)
{
	bool library = is_library(name);
	const char *node = library ? nodes->sg : nodes->nst;

	for (int step = 0; step < AWAIT_STEPS; step++) {
		nodes_find(name, nodes);
		if (node[0] && !access(node, F_OK))
			return 0;
		usleep(AWAIT_STEP_US);
	}
	if (node[0])
		complain("%s: %s did not appear; is /dev a devtmpfs?", name, node);
	else
		complain("%s: %s did not take it; see dmesg", name, library ? "sg" : "st");
	return -1;
}
