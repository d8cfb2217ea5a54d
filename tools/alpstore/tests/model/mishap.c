// SPDX-License-Identifier: GPL-2.0
/* What goes wrong, during commands and between them. */
#include <unistd.h>

#include "alpstore/store/tests/medium.h"
#include "model.h"

/* About the steps of a commit, which ends a command and is where a fault matters most */
#define COMMIT_STEPS	30

/* With fewer, a salvage may rightly find no whole file. */
#define FILES_TO_SALVAGE	4

unsigned int seen[SEEN_COUNT];
struct history history;

/* A rehearsal tells how many steps there are to strike at. */
static unsigned int count_steps(const char *line)
{
	unsigned int steps = mock->steps;
	size_t size;
	char *catalog = read_whole("catalog", &size);

	note("a rehearsal:\n");
	mock_save();
	alpstore("%s", line);
	steps = mock->steps - steps;
	mock_restore();
	unlink("catalog");
	if (catalog)
		write_whole("catalog", catalog, size);
	free(catalog);
	return steps;
}

static void arm_fault(const char *line)
{
	unsigned int steps = count_steps(line), step;

	if (!steps)
		return;
	step = steps - below(one_in(2) ? steps : min_u64(steps, COMMIT_STEPS));
	mock->fault = below(FAULT_COUNT);
	mock->fault_step = mock->steps + step;
	note("fault %d at step %u of %u:\n", mock->fault, step, steps);
}

int run_at_risk(const char *line, bool *struck)
{
	struct mock_drive *drive = &mock->drive[0];
	struct mock_cartridge *cartridge = drive->cartridge;
	unsigned int write_errors = mock->write_errors;
	bool armed = one_in(3), write_failed;
	int status;

	mock->fired = false;
	if (armed)
		arm_fault(line);
	status = alpstore("%s", line);
	CHECK_FOR(line, mock->fired == !!mock->fault_step);
	write_failed = mock->write_errors != write_errors;
	/* A write error that has met no write has done nothing. */
	*struck = write_failed || (mock->fired && mock->fault != FAULT_WRITE);
	if (*struck)
		seen[mock->fired ? mock->fault : SEEN_BAD_ZONE]++;
	history.scarred |= *struck;
	history.worn |= write_failed;
	mock->fault_step = 0;
	drive->write_fails = false;

	CHECK_FOR(line, mtalp_set_is_empty(&drive->mask));
	CHECK_FOR(line, !mock->cartridge[MOCK_CARTRIDGES - 1].writes);
	CHECK_FOR(line, !history.locked || (mtalp_set_has(&cartridge->locks, history.locked) &&
					    !cartridge->zone[history.locked].written));
	if (drive->cartridge != cartridge) {
		mock_load(drive, cartridge);
		/* The advice was about the other cartridge. */
		*messages = '\0';
	}
	return status;
}

static bool may_harm_label(void)
{
	return !history.catalog_young && count_files(&owed) >= FILES_TO_SALVAGE;
}

static void harm_label(void)
{
	history.label_harmed = true;
	history.scarred = true;
}

static bool is_header_or_trailer(const struct mock_extent *block)
{
	return memmem(block->data, block->length, "\npart=", strlen("\npart="));
}

static struct mock_zone *any_zone(void)
{
	struct mock_cartridge *cartridge = mock->drive[0].cartridge;

	return &cartridge->zone[below(cartridge->zones)];
}

static void spoil_block(void)
{
	struct mock_zone *zone = any_zone();
	struct mock_extent *block = zone->extents ? &zone->extent[below(zone->extents)] : NULL;

	if (!block || !block->length)
		return;
	if (is_file_data(block)) {
		write_off(block);
	} else if (!is_header_or_trailer(block)) {
		if (!may_harm_label())
			return;
		harm_label();
	}
	note("block %u of zone %td goes bad\n", block->first,
	     zone - mock->drive[0].cartridge->zone);
	block->unreadable = true;
	history.scarred = true;
}

/* Spoils the first label on the tape that can be read, or sometimes them all. */
static void spoil_labels(void)
{
	struct mock_cartridge *cartridge = mock->drive[0].cartridge;
	bool all = one_in(4);

	for (unsigned int zone = 0; may_harm_label() && zone < cartridge->zones; zone++) {
		for (uint32_t i = 0; i < cartridge->zone[zone].extents; i++) {
			struct mock_extent *block = &cartridge->zone[zone].extent[i];

			if (block->unreadable || is_file_data(block) ||
			    !memmem(block->data, block->length, " label\n", strlen(" label\n")))
				continue;
			note("the label in zone %u goes bad\n", zone);
			block->unreadable = true;
			harm_label();
			if (!all)
				return;
		}
	}
}

static void spoil_zone(void)
{
	struct mock_zone *zone = one_in(3) ? mock->drive[0].cartridge->zone : any_zone();

	note("zone %td fails every write\n", zone - mock->drive[0].cartridge->zone);
	zone->bad = true;
}

/* Where alpstore has left the tape, or after a reload at its start */
static void stray_write(void)
{
	struct mock_drive *drive = &mock->drive[0];

	if (!history.partitions)
		return;
	if (one_in(2) && may_harm_label()) {
		mock_load(drive, drive->cartridge);
		harm_label();
	} else if (alpstore("df") != STATUS_OK || history.label_harmed || !drive->index) {
		return;
	}
	note("another program writes at block %u of partition %u\n", drive->index, drive->zone);
	mock_stray_write(drive);
	seen[SEEN_STRAY_WRITE]++;
}

static void lock_alp(void)
{
	struct mock_cartridge *cartridge = mock->drive[0].cartridge;
	unsigned int alp = below(cartridge->zones);

	if (history.partitions || history.locked || cartridge->zone[alp].written ||
	    mtalp_set_has(&cartridge->locks, alp))
		return;
	note("the operator locks ALP %u\n", alp);
	mtalp_set_add(&cartridge->locks, alp);
	history.locked = alp;
	seen[SEEN_LOCK]++;
}

static void back_up_catalog(void)
{
	size_t size;
	char *catalog = read_whole("catalog", &size);

	/* A catalog with a journal beside it is not whole alone. */
	if (catalog && access("catalog-journal", F_OK))
		write_whole("backup", catalog, size);
	free(catalog);
}

static void lose_catalog(void)
{
	if (history.label_harmed)
		return;
	unlink("catalog");
	unlink("catalog-journal");
	history.catalog_young = true;
	if (rename("backup", "catalog")) {
		note("the catalog is lost\n");
		seen[SEEN_LOST_CATALOG]++;
	} else {
		note("the catalog comes back from a backup\n");
		seen[SEEN_OLD_CATALOG]++;
	}
}

void mishap(void)
{
	static void (* const kinds[])(void) = {
		spoil_block, spoil_block, spoil_block, spoil_labels, spoil_labels, spoil_labels,
		spoil_zone, stray_write, stray_write, back_up_catalog, lose_catalog, lose_catalog,
		lock_alp, lock_alp, back_up_catalog,
	};

	kinds[below(ARRAY_SIZE(kinds))]();
}
