// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <string.h>

#include "advice.h"
#include "util.h"

/* In the texts below, this stands for "mt-alp -f DRIVE". */
#define MT	"\1"

/* manual replaces text for a user who controls the tape. Either may be NULL. */
struct advice {
	const char *text;
	const char *manual;
};

#define TRY_AGAIN	"run the command again"

static const struct advice by_detail[] = {
	[MTALP_DETAIL_NO_DEVICE] = { "name a drive with -f or $TAPE ('ls /dev/nst?' lists them)" },
	[MTALP_DETAIL_NOT_A_TAPE] = { "name one such as /dev/nst0" },
	[MTALP_DETAIL_IN_USE] = { "wait for the program that has it open" },
	[MTALP_DETAIL_NO_PERMISSION] = { "run as root, or join the node's group" },
	[MTALP_DETAIL_NO_DRIVER] = { "load it with 'modprobe st_alp'" },
	[MTALP_DETAIL_NO_NODE] = { "name a tape drive, such as /dev/nst0" },
	[MTALP_DETAIL_OLD_DRIVER] = { "install the st_alp of this release, and load it again" },
	[MTALP_DETAIL_OFFLINE] = { "check the drive, or define the mode with '" MT " stoptions'" },
	[MTALP_DETAIL_EMPTY] = { "insert a cartridge" },
	[MTALP_DETAIL_LOADING] = { "wait for it, and " TRY_AGAIN },
	[MTALP_DETAIL_PROTECTED] = { "if it is meant to be written, move its switch" },
	[MTALP_DETAIL_WORM] = {
		"use a cartridge that can be rewritten",
		"append after '" MT " eod', or use a cartridge that can be rewritten" },
	[MTALP_DETAIL_APPEND_ONLY] = { NULL, "append after '" MT " eod'" },
	[MTALP_DETAIL_ENCRYPTION] = { "give the drive the key that the tape was written with" },
	[MTALP_DETAIL_PARTITION_MASK] = { NULL, "'" MT " partition-mask' shows the mask" },
	[MTALP_DETAIL_BLOCK_SIZE] = { "'" MT " status' shows the block size" },
	[MTALP_DETAIL_ST_PARTITION] = {
		NULL,
		"see '" MT " layout'; st needs '" MT " stsetoptions can-partitions', and partition-locate does not" },
	[MTALP_DETAIL_ST_RESET] = {
		TRY_AGAIN, "use '" MT " eod' to append, or rewind or seek to read" },
	[MTALP_DETAIL_NO_SENSE] = { "the kernel log may say more" },
	[MTALP_DETAIL_CLOSE] = { "'" MT " status' shows the drive's state" },
	[MTALP_DETAIL_FALSE_MATCH] = { "search with '--engine host', and see '" MT " alp-probe'" },
	[MTALP_DETAIL_LAYOUT] = { "'" MT " layout' shows the partitions and the drive's limit" },
};

static const struct advice by_reason[] = {
	[MT_ALP_UNSUPPORTED] = { "'" MT " alp-status' shows what it has" },
	[MT_ALP_NO_CONTROL] = {
		"ordinary partitions do not need it",
		"locate, position, new volume, search and ordinary partitions work, and '" MT " alp-probe' shows the page" },
	[MT_ALP_NOT_ALP_TAPE] = {
		NULL, "'" MT " layout' shows its partitions, and 'mt-alp help alp-format' explains ALP cartridges" },
	[MT_ALP_NO_TAPE] = { "insert one, or run '" MT " load'" },
	[MT_ALP_BAD_ARGUMENT] = {
		NULL, "'" MT " alp-status' shows the ALP count, and layout the partitions" },
	[MT_ALP_NOT_AT_BOT] = { NULL, "run '" MT " rewind' first, or add --rewind" },
	[MT_ALP_ALP0_BLANK] = {
		NULL, "rewind, set a mask that has ALP 0, and write a label or a filemark there" },
	[MT_ALP_LOCKED] = {
		"'" MT " alp-locks' shows the locks",
		"leave them out; '" MT " alp-locks' shows the locks" },
	[MT_ALP_NOT_WRITABLE] = {
		NULL, "'" MT " alp-mask' shows the mask, and 'mt-alp help alp-mask' how to set one" },
	[MT_ALP_NO_SAVED_MASK] = { NULL, "set one by giving its list" },
	[MT_ALP_MUST_REOPEN] = { TRY_AGAIN, "open the drive again, and write those blocks again" },
	[MT_ALP_PAST_END] = { NULL, "'" MT " alp-map' shows the volumes" },
	[MT_ALP_BEFORE_START] = { NULL, "'" MT " alp-links' shows the volumes" },
	[MT_ALP_BAD_REPLY] = { "'" MT " alp-probe' shows what it sends" },
	[MT_ALP_DRIVE_GONE] = { "check its cable and power, and the kernel log" },
	[MT_ALP_NOT_READY] = { "wait for it, and " TRY_AGAIN },
	[MT_ALP_RESERVED] = { "wait until that host has finished with it" },
	[MT_ALP_ST_MISMATCH] = { "please report this, with the kernel log" },
	[MT_ALP_IS_ALP_TAPE] = { "'" MT " alp-map' shows its ALPs" },
	[MT_ALP_NOT_APPLIED] = { "'" MT " layout' shows the partitions that it reports" },
};

static bool manual_control;
static _Thread_local char advice_text[2048];

void advice_set_manual_control(bool manual)
{
	manual_control = manual;
}

static __printf(1, 2) void append(const char *format, ...)
{
	size_t used = strlen(advice_text);
	va_list args;

	va_start(args, format);
	vsnprintf(advice_text + used, sizeof(advice_text) - used, format, args);
	va_end(args);
}

/* A command gets the drive's path, lest it go to another drive. */
static void append_for_drive(const char *text, const char *path)
{
	for (; *text; text++) {
		if (*text == *MT)
			append("mt-alp%s%s", *path ? " -f " : "", path);
		else
			append("%c", *text);
	}
}

static const char *mask_advice(const struct mtalp_failure *failure)
{
	bool saved = failure->info & MT_ALP_INFO_MASK_SAVED;

	if (failure->info & MT_ALP_INFO_PARTITION_MASK)
		return saved ? "if the cartridge is still the same, '" MT " partition-mask restore' sets it again" :
			       "set one with '" MT " partition-mask LIST'";
	return saved ? "if the cartridge is still the same, '" MT " alp-mask --rewind restore' sets it again; then go back to where you were writing" :
		       "set one with '" MT " alp-mask --rewind LIST'; then go back to where you were writing";
}

static void advise_after_loss(const struct mtalp_failure *failure)
{
	if (!manual_control) {
		append(TRY_AGAIN);
		return;
	}
	if (failure->reason == MT_ALP_POSITION_LOST) {
		append_for_drive("to read, use '" MT " rewind'; to write, locate the place first, since a write cuts off all that follows it",
				 failure->path);
		if (failure->state.mask_state != MT_ALP_MASK_STATE_LOST)
			return;
		append(". The writable mask is lost too: ");
	}
	append_for_drive(mask_advice(failure), failure->path);
}

/* A detail without advice of its own gets none: that of its reason would mislead. */
static const char *look_up(const struct mtalp_failure *failure)
{
	const struct advice *advice;

	if (failure->detail && failure->detail < ARRAY_SIZE(by_detail))
		advice = &by_detail[failure->detail];
	else if (!failure->detail && failure->reason < ARRAY_SIZE(by_reason))
		advice = &by_reason[failure->reason];
	else
		return NULL;
	return manual_control && advice->manual ? advice->manual : advice->text;
}

const char *advice_for(const struct mtalp_failure *failure)
{
	const char *text = look_up(failure);

	advice_text[0] = '\0';
	if (failure->detail == MTALP_DETAIL_STALE_NODE)
		append("create it with 'mknod %s c %u %u'", failure->node, failure->node_major,
		       failure->node_minor);
	else if (text)
		append_for_drive(text, failure->path);
	else if (failure->reason == MT_ALP_POSITION_LOST || failure->reason == MT_ALP_MASK_LOST)
		advise_after_loss(failure);
	return *advice_text ? advice_text : NULL;
}
