// SPDX-License-Identifier: GPL-2.0
/* A step as a word: its kind, then its arguments after colons. Those left out are 0. */
#include "step.h"

#define WORDS(...)	((const char *const []){ __VA_ARGS__, NULL })

const struct fault faults[] = {
	{ .name = "reset", .inject = "reset", .effect = DISPLACES },
	{ .name = "reset-after", .inject = "reset=bus after", .effect = DISPLACES },
	{ .name = "reset-answered", .inject = "reset answer", .effect = DISPLACES },
	{ .name = "power", .inject = "power", .effect = DISPLACES },
	{ .name = "power-after", .inject = "power after", .effect = DISPLACES },
	{ .name = "power-answered", .inject = "power answer", .effect = DISPLACES },
	{ .name = "deferred", .inject = "deferred", .effect = DISPLACES },
	{ .name = "error", .inject = "sense=4/44/00" },
	{ .name = "not-ready", .inject = "sense=2/04/01" },
	{ .name = "medium-error", .inject = "sense=3/0c/00" },
	{ .name = "error-after", .inject = "sense=3/15/02 after" },
	{ .name = "aborted-after", .inject = "sense=b/47/00 after" },
	{ .name = "busy", .inject = "busy", .resent = true },
	{ .name = "conflict", .inject = "status=conflict" },
	{ .name = "task-aborted-after", .inject = "status=task-aborted after" },
	{ .name = "requeue", .inject = "host=requeue", .resent = true },
	{ .name = "requeue-after", .inject = "host=requeue after", .effect = REPEATS,
	  .resent = true, .hides_news = true },
	{ .name = "retry-after", .inject = "host=imm-retry after", .effect = REPEATS,
	  .resent = true, .hides_news = true },
	{ .name = "transport", .inject = "host=transport-failfast" },
	{ .name = "transport-after", .inject = "host=error after", .hides_news = true },
	/* The error handler may answer this one with a reset. */
	{ .name = "time-out-after", .inject = "host=time-out after", .effect = DISPLACES,
	  .hides_news = true },
	{ .name = "link-down", .inject = "link-down", .hides_news = true, .drops_link = true },
	{ .name = "link-down-after", .inject = "link-down after", .hides_news = true,
	  .drops_link = true },
	{ 0 }
};

/* As tapesim names them. 55 is MODE SELECT(10). */
const char *const command_names[] = {
	"any", "write", "filemarks", "read", "space", "locate", "rewind", "position", "tur",
	"load", "55", NULL
};

/* After the last, the drive reports the cartridge that it has as a new one. */
const char *const reset_names[] = { "lu", "target", "bus", "host", "power", "power-load", NULL };

/* Mode parameters changed; reservations preempted; the list of LUNs changed */
const char *const attention_names[] = { "2a/01", "2a/03", "3f/0e", NULL };

/* By their numbers in <linux/mtio.h>. The last is past them all. */
static const char *const mt_names[] = {
	"reset", "fsf", "bsf", "fsr", "bsr", "weof", "rewind", "offline", "nop", "retension",
	"bsfm", "fsfm", "eom", "erase", "ras1", "ras2", "ras3", "op17", "op18", "op19", "setblk",
	"setdensity", "seek", "tell", "drvbuffer", "fss", "bss", "wsm", "lock", "unlock", "load",
	"unload", "compression", "setpart", "mkpart", "weofi", "op36", NULL
};

/* By their bits */
static const char *const option_names[] = {
	"buffer-writes", "async-writes", "read-ahead", "debug", "two-fms", "fast-eod",
	"auto-lock", "def-writes", "can-bsr", "no-blklimits", "can-partitions", "scsi2logical",
	"sysv", "no-wait", "sili", "weof-no-wait", NULL
};

static const char *const sg_names[] = {
	"tur", "inquiry", "position", "rewind", "locate", "partition", "space", "flush", "read",
	"write", "filemark", "verify", NULL
};

static const char *const blocking_names[] = { "block", "nonblock", NULL };
static const char *const buffer_names[] = { "aligned", "unaligned", "unmapped", NULL };
static const char *fault_names[ARRAY_SIZE(faults)];

/* An argument that has no words is a number. */
static const struct form {
	const char *name;
	int args;
	const char *const *words[MAX_ARGS];
} forms[KINDS] = {
	[OPEN]		= { "open", 2, { WORDS("rw", "ro", "wo"), blocking_names } },
	[CLOSE]		= { .name = "close" },
	[READ]		= { "read", 2, { NULL, buffer_names } },
	[WRITE]		= { "write", 2, { NULL, buffer_names } },
	[MT]		= { "mt", 2, { mt_names } },
	[SET]		= { "set", 1, { option_names } },
	[UNSET]		= { "unset", 1, { option_names } },
	[OPTIONS]	= { "options", 1, { NULL } },
	[DEFAULT]	= { "default", 2, { WORDS("blksize", "density", "compression", "buffering",
						  "timeout", "long-timeout", "cleaning",
						  "threshold") } },
	[GET]		= { .name = "get" },
	[TELL]		= { .name = "tell" },
	[SG]		= { "sg", 3, { sg_names } },
	[ODD]		= { "odd", 1, { WORDS("unknown-ioctl", "wrong-size", "null-op", "null-get",
					      "idlun", "lseek", "pread", "fsync", "dup") } },
	[FCNTL]		= { "fcntl", 1, { blocking_names } },
	[LOCATE]	= { "locate", 3, { NULL, WORDS("start", "block", "end") } },
	[NEWVOL]	= { "newvol", 1, { NULL } },
	[MASK]		= { "mask", 3, { WORDS("set", "restore", "clear"), NULL,
					 WORDS("untied", "tied") } },
	[SEARCH]	= { "search", 1, { NULL } },
	[STATUS]	= { .name = "status" },
	[LAYOUT]	= { "layout", 1, { NULL } },
	[MEMORY]	= { "memory", 1, { WORDS("free", "no-space", "locked") } },
	[RESET]		= { "reset", 1, { reset_names } },
	[SG_RESET]	= { "sg-reset", 1, { WORDS("device", "target", "bus", "host") } },
	[LINK]		= { "link", 1, { WORDS("down", "up") } },
	[ATTENTION]	= { "attention", 1, { attention_names } },
	[ARM]		= { "arm", 3, { fault_names, command_names } },
	[MEDDLE]	= { "meddle", 3, { sg_names } },
	[SWAP]		= { .name = "swap" },
	[POLL]		= { .name = "poll" },
	[PEEK]		= { .name = "peek" },
	[STRAY]		= { .name = "stray" },
	[NEW_DRIVER]	= { .name = "new-driver" },
};

static __attribute__((constructor)) void name_faults(void)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(faults); i++)
		fault_names[i] = faults[i].name;
}

const char *step_text(const struct step *step, char text[STEP_TEXT_LEN])
{
	const struct form *form = &forms[step->kind];
	int len = snprintf(text, STEP_TEXT_LEN, "%s", form->name);
	int args = form->args, i;

	while (args > 1 && !step->arg[args - 1])
		args--;
	for (i = 0; i < args; i++) {
		if (form->words[i])
			len += snprintf(text + len, STEP_TEXT_LEN - len, ":%s",
					form->words[i][step->arg[i]]);
		else
			len += snprintf(text + len, STEP_TEXT_LEN - len, ":%d", step->arg[i]);
	}
	return text;
}

static int parse_argument(const char *const *words, const char *word, const char *text)
{
	int i;

	if (!words)
		return (int)parse_number(word);
	for (i = 0; words[i]; i++)
		if (!strcmp(word, words[i]))
			return i;
	errx(2, "step '%s' cannot have '%s' there; see --help", text, word);
}

struct step step_parse(const char *text)
{
	char copy[STEP_TEXT_LEN], *rest = copy;
	struct step step = { 0 };
	const char *word;
	int i;

	snprintf(copy, sizeof(copy), "%s", text);
	word = strsep(&rest, ":");
	while (strcmp(word, forms[step.kind].name))
		if (++step.kind == KINDS)
			errx(2, "there is no step '%s'; see --help", word);
	for (i = 0; (word = strsep(&rest, ":")); i++) {
		if (i == forms[step.kind].args)
			errx(2, "step '%s' has too many arguments", text);
		step.arg[i] = parse_argument(forms[step.kind].words[i], word, text);
	}
	return step;
}

void step_print_language(void)
{
	const struct form *form;
	int i, w;

	for (form = forms; form < forms + KINDS; form++) {
		printf("  %s", form->name);
		for (i = 0; i < form->args; i++) {
			if (!form->words[i])
				printf(":N");
			for (w = 0; form->words[i] && form->words[i][w]; w++)
				printf("%c%s", w ? '|' : ':', form->words[i][w]);
		}
		putchar('\n');
	}
}
