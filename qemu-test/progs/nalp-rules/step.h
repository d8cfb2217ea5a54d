/* SPDX-License-Identifier: GPL-2.0 */
/* The steps that a sequence is made of, and the tapes that it can start on. */
#ifndef STEP_H
#define STEP_H

#include "../simdrive.h"

#define MAX_STEPS	2000
#define MAX_ARGS	3
#define STEP_TEXT_LEN	80

/* What <linux/mtio.h> has and the C library's header lacks */
#ifndef MTWEOFI
#define MTWEOFI		35
#endif

/* The bits of st's boolean options */
#define OPTION_DEBUG		3	/* is global, and floods the kernel's log */
#define OPTION_PARTITIONS	10
#define OPTION_NO_WAIT		13
#define OPTION_COUNT		16

enum kind {
	/* Calls that /dev/nstN has too */
	OPEN,		/* enum access, enum blocking */
	CLOSE,
	READ,		/* bytes, enum buffer */
	WRITE,		/* bytes, enum buffer */
	MT,		/* the operation of MTIOCTOP, its count */
	SET,		/* the bit number of a boolean option of st */
	UNSET,		/* the same */
	OPTIONS,	/* all boolean options at once */
	DEFAULT,	/* enum st_default, its value or -1 */
	GET,		/* MTIOCGET */
	TELL,		/* MTIOCPOS */
	SG,		/* enum sg_command, its count or block, its partition */
	ODD,		/* enum odd_call */
	FCNTL,		/* enum blocking */
	/* Calls of /dev/nalpN alone */
	LOCATE,		/* the ALP or partition, enum target, the block */
	NEWVOL,		/* the ALP */
	MASK,		/* enum mask_action, bit n for ALP or partition n, enum tie */
	SEARCH,		/* the tag of a record */
	STATUS,
	LAYOUT,		/* the number of partitions */
	/* What happens around the program */
	MEMORY,		/* enum memory, for all later calls */
	RESET,		/* enum reset */
	SG_RESET,	/* enum sg_reset */
	LINK,		/* enum link */
	ATTENTION,	/* an index into attention_names[] */
	ARM,		/* an index into faults[], enum command, the nth */
	MEDDLE,		/* a program on sg sends a command; as for SG */
	SWAP,		/* the other cartridge goes in */
	POLL,		/* a program on sg sends TEST UNIT READY */
	PEEK,		/* a program opens and closes /dev/nstN */
	STRAY,		/* a program writes to /dev/nstN, if the mask is empty */
	NEW_DRIVER,	/* st_alp is unloaded, and loaded again */
	KINDS
};

enum access { READ_WRITE, READ_ONLY, WRITE_ONLY };
enum blocking { BLOCKING, NONBLOCKING };
enum buffer { ALIGNED, UNALIGNED, UNMAPPED };
enum st_default { DEF_BLOCK_SIZE, DEF_DENSITY, DEF_COMPRESSION, DEF_BUFFERING, DEF_TIMEOUT,
		  DEF_LONG_TIMEOUT, DEF_CLEANING, DEF_THRESHOLD };
enum sg_command { SG_TEST_READY, SG_INQUIRY, SG_POSITION, SG_REWIND, SG_LOCATE, SG_PARTITION,
		  SG_SPACE, SG_FLUSH, SG_READ, SG_WRITE, SG_FILEMARK, SG_VERIFY };
enum odd_call { ODD_UNKNOWN_IOCTL, ODD_WRONG_SIZE, ODD_NULL_OP, ODD_NULL_GET, ODD_IDLUN,
		ODD_LSEEK, ODD_PREAD, ODD_FSYNC, ODD_DUP };
enum target { TO_START, TO_BLOCK, TO_END };
enum mask_action { MASK_SET, MASK_RESTORE, MASK_CLEAR };
enum tie { UNTIED, TIED };
enum memory { MEMORY_FREE, MEMORY_NO_SPACE, MEMORY_LOCKED };
enum reset { RESET_LU, RESET_TARGET, RESET_BUS, RESET_HOST, RESET_POWER, RESET_POWER_LOAD };
enum command { CMD_ANY, CMD_WRITE, CMD_FILEMARKS, CMD_READ, CMD_SPACE, CMD_LOCATE, CMD_REWIND,
	       CMD_POSITION, CMD_TEST_READY, CMD_LOAD, CMD_MODE_SELECT, COMMANDS };
enum sg_reset { SG_RESET_DEVICE, SG_RESET_TARGET, SG_RESET_BUS, SG_RESET_HOST };
enum link { LINK_DOWN, LINK_UP };

struct step {
	enum kind kind;
	int arg[MAX_ARGS];
};

/* What a fault can do to a call that succeeds all the same */
enum effect {
	HARMLESS,	/* nothing: the tape is where the call was to leave it */
	REPEATS,	/* a command runs twice */
	DISPLACES,	/* the drive moves the tape by itself */
};

struct fault {
	const char *name;
	const char *inject;	/* in tapesim's words */
	enum effect effect;
	bool resent;		/* the midlayer sends the command again, and the call goes on */
	bool hides_news;	/* a unit attention can get lost */
	bool drops_link;
};

struct tape {
	const char *name;
	const char *model;
	const char *options;	/* of tapesim mkcart */
	int zones;		/* the partitions or ALPs that hold files */
	int filler;		/* further records in each */
	bool alp;
	bool protected;
};

struct sequence {
	const struct tape *tape;
	int length;
	struct step steps[MAX_STEPS];
};

static inline bool is_mt(const struct step *step, int op)
{
	return step->kind == MT && step->arg[0] == op;
}

static inline bool is_sg(const struct step *step, enum sg_command command)
{
	return step->kind == SG && step->arg[0] == (int)command;
}

/* These start the tape anew, at the beginning of zone 0. */
static inline bool reloads(const struct step *step)
{
	return is_mt(step, MTLOAD) || is_mt(step, MTRETEN) || is_mt(step, MTOFFL) ||
	       is_mt(step, MTUNLOAD) || is_mt(step, MTMKPART) || step->kind == LAYOUT;
}

/* step.c. Each list ends with NULL, or with an entry that has no name. */
extern const struct fault faults[];
extern const char *const command_names[COMMANDS + 1];
extern const char *const reset_names[];
extern const char *const attention_names[];
const char *step_text(const struct step *step, char text[STEP_TEXT_LEN]);
struct step step_parse(const char *text);
void step_print_language(void);

/* tape.c */
extern const struct tape tapes[];
const struct tape *tape_find(const char *name);

/* sequence.c */
void choose_sequence(struct sequence *sequence, uint64_t seed, int length, bool with_faults);

#endif
