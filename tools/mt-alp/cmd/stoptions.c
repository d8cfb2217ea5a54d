// SPDX-License-Identifier: GPL-2.0
/* stoptions, stsetoptions and stclearoptions: change st's boolean options */
#include <ctype.h>
#include <string.h>

#include "commands.h"
#include "mt-alp/names.h"

void help_stoptions(const struct cli_command *command)
{
	puts("\nKeywords:");
	for (const struct named_bit *keyword = st_keywords; keyword->name; keyword++)
		printf("  %-15s %s\n", keyword->name, keyword->help);
}

static int add_keyword(const char *word, uint32_t *bits)
{
	const struct named_bit *found = NULL;

	for (const struct named_bit *keyword = st_keywords; keyword->name; keyword++) {
		if (strncmp(keyword->name, word, strlen(word)) != 0)
			continue;
		if (found)
			return fail_usage("ambiguous keyword '%s': it could be %s or %s",
					  word, found->name, keyword->name);
		found = keyword;
	}
	if (!found)
		return fail_usage("unknown keyword '%s'; 'mt-alp help stoptions' lists them",
				  word);
	if (!found->bit)
		return fail(EXIT_FAILED, MT_ALP_UNSUPPORTED,
			    "st has no flag for cleaning; set how it sees a request with stsetcln");
	*bits |= found->bit;
	return EXIT_OK;
}

int cmd_stoptions(struct run *run)
{
	const struct mt_op *op = run->command->data;
	int status = EXIT_OK;
	uint32_t bits = 0;

	for (int i = 0; !status && i < run->arg_count; i++) {
		int64_t number = 0;

		if (isdigit((unsigned char)*run->args[i]))
			status = get_count(run, run->args[i], 0, ~MT_ST_OPTIONS, &number);
		else
			status = add_keyword(run->args[i], &bits);
		bits |= (uint32_t)number;
	}
	if (!status)
		status = open_drive(run, MTALP_KEEP_MODE | MTALP_EMPTY_OK);
	if (status)
		return status;
	return check(mtalp_op(run->tape, op->op, (int)(op->request | bits)));
}
