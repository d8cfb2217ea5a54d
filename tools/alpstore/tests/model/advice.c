// SPDX-License-Identifier: GPL-2.0
/* An operator who knows nothing but what the messages say, and does it. */
#include "model.h"

#define ADVICE_START	"'alpstore "

/* Faults strike repairs too, so a few may be needed. */
#define ROUNDS_MAX	24

/* Advice whose condition does not hold here, or that only tells how to do something else */
static const char * const offers[] = {
	"relabel --new-id",	/* only clone_cartridge() loads a copy */
	"init",			/* the tape is not new */
	"copy",			/* leave_tape() takes this up */
	"ls",			/* settle() does */
	"undelete", "set ", "add", "get --keep-going",
};

static bool is_offer(const char *command)
{
	for (size_t i = 0; i < ARRAY_SIZE(offers); i++)
		if (!strncmp(command, offers[i], strlen(offers[i])))
			return true;
	return false;
}

/* Finds the first command that the messages tell the operator to run. */
static bool find_advice(char command[VALUE_TEXT])
{
	for (const char *at = messages; (at = strstr(at, ADVICE_START));) {
		at += strlen(ADVICE_START);
		snprintf(command, VALUE_TEXT, "%.*s", (int)strcspn(at, "'"), at);
		if (!is_offer(command))
			return true;
	}
	return false;
}

bool advised_to_leave(void)
{
	return said("'alpstore copy --to'") || said("no room for its index") ||
	       said("clean the drive, or use another") || said("the tape takes no data");
}

void init_tape(const char *device)
{
	char partitions[VALUE_TEXT] = "";

	if (history.partitions)
		snprintf(partitions, sizeof(partitions), "--partitions %u", history.partitions);
	CHECK_EQ(alpstore("-f %s init --yes --force %s", device, partitions), STATUS_OK);
}

static void swap_cartridges(void)
{
	struct mock_cartridge *first = mock->drive[0].cartridge;

	mock_load(&mock->drive[0], mock->drive[1].cartridge);
	mock_load(&mock->drive[1], first);
}

/* Gives false if the files do not fit. The old tape's id serves if its labels are gone. */
static bool copy_to_new_tape(const char *id)
{
	init_tape("mock1");
	if (alpstore("--tape %s copy --to mock1", id) == STATUS_FULL)
		return false;
	swap_cartridges();
	history = (struct history){ .partitions = history.partitions };
	seen[SEEN_COPY]++;
	return true;
}

/* The id of the tape that was last listed */
static char tape_id[VALUE_TEXT];

/* A damaged file stays behind, on the tape that the operator is told to keep. */
static void leave_behind(struct ledger *ledger, const char *copy_said)
{
	for_each_name(name) {
		char text[VALUE_TEXT];

		snprintf(text, sizeof(text), "'%s' is not copied", name_of(name));
		if (ledger->file[name].live && strstr(copy_said, text) &&
		    may_be_damaged(&ledger->file[name]))
			ledger->file[name].live = false;
	}
}

void leave_tape(void)
{
	history.given_up = !copy_to_new_tape(tape_id);
	if (history.given_up)
		return;
	leave_behind(&owed, messages);
	forget_write_offs();
	*messages = '\0';
	settle(&owed, &owed);
}

/* What is done to either of the two must not touch the other's files. */
void clone_cartridge(void)
{
	struct mock_cartridge *original = mock->drive[0].cartridge;
	struct mock_cartridge *copy = mock->drive[1].cartridge;
	uint64_t writes;

	if (history.worn || history.label_harmed)
		return;
	note("the cartridge is copied\n");
	mock_clone(copy, original);
	mock_load(&mock->drive[1], copy);
	/* With the same serial number, a torn label would explain the difference too. */
	if (one_in(2) && !history.scarred)
		memcpy(copy->serial, original->serial, sizeof(copy->serial));
	if (alpstore("relabel --name original") != STATUS_OK || *messages) {
		history.worn = history.scarred = history.label_harmed = true;
		settle(&owed, &owed);
		return;
	}
	writes = copy->writes;
	CHECK_EQ(alpstore("-f mock1 expire"), STATUS_FAILED);
	CHECK(said("'alpstore relabel --new-id'") && copy->writes == writes);
	for (unsigned int zone = 0; zone < copy->zones; zone++)
		copy->zone[zone].bad = false;
	CHECK_EQ(alpstore("-f mock1 relabel --new-id --name copy"), STATUS_OK);
	if (one_in(2))
		swap_cartridges();
	for_each_name(name)
		if (owed.file[name].live && one_in(6))
			alpstore("-f mock1 rm %s", name_of(name));
	*messages = '\0';
	seen[SEEN_CLONE]++;
	settle(&owed, &owed);
}

/* Gives whether the tape still takes changes. */
static bool follow(const char *command)
{
	bool struck;
	int status = run_at_risk(command, &struck);

	if (status == STATUS_FAILED && said("give --tape with this one's")) {
		char *naming = xasprintf("--tape %s %s", tape_id, command);

		status = run_at_risk(naming, &struck);
		free(naming);
	}
	if (!status && strstr(command, "--keep"))
		seen[SEEN_KEEP]++;
	if (!status && strstr(command, "--salvage"))
		seen[SEEN_SALVAGE]++;
	return !(status && history.worn && advised_to_leave());
}

/* A repair may bring back too much, as long as the operator can remove that. */
static bool remove_stranger(const char *name)
{
	return !alpstore("set --release %s", name) && !alpstore("rm %s", name);
}

void settle(const struct ledger *one, const struct ledger *other)
{
	char command[VALUE_TEXT], stranger[VALUE_TEXT];
	struct ledger either[2] = { *one, *other }, listed;
	bool repaired = false, takes_changes = true;
	unsigned int read_errors = mock->read_errors;

	for (unsigned int round = 0;; round++) {
		CHECK(round < ROUNDS_MAX);
		if (takes_changes && find_advice(command)) {
			repaired |= !strncmp(command, "rebuild", strlen("rebuild"));
			takes_changes = follow(command);
			continue;
		}
		if (!takes_changes) {
			history.given_up = !copy_to_new_tape(tape_id);
			if (history.given_up)
				return;
			leave_behind(&either[0], messages);
			leave_behind(&either[1], messages);
			takes_changes = true;
		}
		if (alpstore("--json ls") != STATUS_OK) {
			CHECK(find_advice(command));
			continue;
		}
		CHECK(value_is(output, "catalog_state", "current"));
		value_of(output, "tape", tape_id);
		read_listing(&listed, stranger);
		if (!*stranger)
			break;
		CHECK_FOR(stranger, repaired);
		takes_changes = remove_stranger(stranger);
	}
	seen[SEEN_BAD_LABEL] += history.label_harmed && mock->read_errors != read_errors;
	if (!ledger_matches(&either[0], &listed, repaired) &&
	    !ledger_matches(&either[1], &listed, repaired)) {
		note_ledger("owed", &either[0]);
		if (one != other)
			note_ledger("or else", &either[1]);
		note_ledger("listed", &listed);
		CHECK_FAILED("%s", "the tape does not list what is owed");
	}
	owed = listed;
}
