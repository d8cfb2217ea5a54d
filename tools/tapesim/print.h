/* SPDX-License-Identifier: GPL-2.0 */
/* What the commands report, as text or as JSON. */
#ifndef TAPESIM_PRINT_H
#define TAPESIM_PRINT_H

#include <limits.h>

#include "common/json.h"
#include "salvage/salvage.h"
#include "tool.h"

/* A text is empty if the drive has no such value. */
struct drive_facts {
	char name[NAME_MAX + 1];
	struct nodes nodes;
	char model[ATTR_SIZE];
	char serial[ATTR_SIZE];
	char timing[ATTR_SIZE];
	char state[ATTR_SIZE];
	char cartridge[ATTR_SIZE];
	bool strict;
};

struct printer {
	int (*cartridge)(struct ts_image *img);		/* may fail, with img->why */
	void (*salvage)(const struct ts_image *img, const struct salvage_report *report);
	void (*models)(void);
	void (*added)(const char *name, const struct nodes *nodes);
	void (*drives)(const struct drive_facts *drives, int count);
	void (*stats)(const char *lines);
	void (*faults)(const char *lines);
};

extern const struct printer text_printer, json_printer;

static inline const struct printer *printer(void)
{
	return json_wanted() ? &json_printer : &text_printer;
}

static inline const char *or_else(const char *text, const char *otherwise)
{
	return text[0] ? text : otherwise;
}

#endif
