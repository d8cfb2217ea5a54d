// SPDX-License-Identifier: GPL-2.0
/*
 * What the tape must hold, kept on the host where a kill cannot touch it. Each
 * step is announced before it starts, and a file is listed after its filemark.
 */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>

#include "crash.h"

/* A cut spares the files that lie before it in its own ALP. */
static bool destroys(const char *kind, const struct entry *step, const struct entry *file)
{
	uint32_t hit = step->alps & file->alps;

	if (!strcmp(kind, "cut") && hit == 1U << step->alp)
		return file->block >= step->block;
	return hit;
}

static void apply(struct journal *journal, const char *kind, const struct entry *entry)
{
	unsigned int kept = 0;

	if (!strcmp(kind, "write")) {
		journal->next_id = entry->id + 1;
	} else if (!strcmp(kind, "acked")) {
		if (journal->nr_files == MAX_FILES)
			errx(1, "too many files");
		journal->files[journal->nr_files++] = *entry;
	} else {
		for (unsigned int i = 0; i < journal->nr_files; i++)
			if (!destroys(kind, entry, &journal->files[i]))
				journal->files[kept++] = journal->files[i];
		journal->nr_files = kept;
	}
}

void journal_open(struct journal *journal, const char *path)
{
	FILE *past = fopen(path, "r");
	struct entry e;
	char kind[16];

	journal->fd = open(path, O_WRONLY | O_APPEND);
	if (!past || journal->fd < 0)
		err(1, "%s", path);
	/* NOLINTNEXTLINE(cert-err34-c): we wrote these numbers */
	while (fscanf(past, "%15s %u %u %u %u %x", kind, &e.id, &e.alp, &e.block, &e.blocks,
		      &e.alps) == 6)
		apply(journal, kind, &e);
	if (!feof(past))
		errx(1, "%s has a bad line", path);
	fclose(past);
}

void journal_add(struct journal *journal, const char *kind, const struct entry *e)
{
	if (dprintf(journal->fd, "%s %u %u %u %u %x\n", kind, e->id, e->alp, e->block, e->blocks,
		    e->alps) < 0)
		err(1, "cannot write the journal");
	apply(journal, kind, e);
}
