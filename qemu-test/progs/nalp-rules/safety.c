// SPDX-License-Identifier: GPL-2.0
/* Run a sequence with faults on /dev/nalpN, and show each step to the oracle. */
#include "oracle.h"

#define STRAY_TAG	0x2000000
#define ARMED_STEPS	8
#define RECOVERY_TRIES	3

struct safety {
	struct trial *trial;
	struct drive drive;
	struct cartridge cartridges[2];	/* the second is made at the first swap */
	int loaded;
	struct program program;
	struct place place;
	const struct fault *armed;
	int armed_steps;		/* left until it is withdrawn */
	struct oracle oracle;
};

static void disarm(struct safety *s)
{
	if (s->armed && !s->drive.link_down)
		drive_tell(&s->drive, "inject", "clear");
	s->armed = NULL;
}

/* One fault is armed at a time, so that it is known which one fired. */
static void arm(struct safety *s, const struct step *step)
{
	char line[2 * WORD_LEN];

	disarm(s);
	s->armed = &faults[step->arg[0]];
	s->armed_steps = ARMED_STEPS;
	snprintf(line, sizeof(line), "%s op=%s nth=%d", s->armed->inject,
		 command_names[step->arg[1]], step->arg[2] ? step->arg[2] : 1);
	drive_tell(&s->drive, "inject", line);
}

static const struct fault *take_fired_fault(struct safety *s)
{
	const struct fault *fault = s->armed;

	if (!fault)
		return NULL;
	if (drive_is_armed(&s->drive)) {
		if (!--s->armed_steps)
			disarm(s);
		return NULL;
	}
	s->armed = NULL;
	s->trial->tally->faults++;
	if (fault->drops_link)
		drive_set_link(&s->drive, LINK_DOWN);
	return fault;
}

static void set_link(struct safety *s, enum link link)
{
	if (link == LINK_UP && s->drive.link_down)
		s->armed = NULL;
	drive_set_link(&s->drive, link);
}

static void reset(const struct drive *drive, enum reset kind)
{
	drive_tell(drive, "reset", reset_names[kind == RESET_POWER_LOAD ? RESET_POWER : kind]);
	if (kind == RESET_POWER_LOAD)
		drive_tell(drive, "inject", "attention=28/00");
}

static struct step as_sg_call(const struct step *step)
{
	return (struct step){ SG, { step->arg[0], step->arg[1], step->arg[2] } };
}

/* Another program sends the command of @step through /dev/sgN. */
static struct result visit_through_sg(struct drive *drive, const struct step *step)
{
	struct program other = { .drive = drive, .fd = must_open(drive->sg, O_RDWR) };
	const struct step command = as_sg_call(step);
	const struct result result = call(&other, &command);

	close(other.fd);
	return result;
}

static void load_new_driver(void)
{
	/* NOLINTNEXTLINE(cert-env33-c): the line is a constant */
	if (system("rmmod st_alp && modprobe st_alp"))
		errx(1, "cannot load st_alp anew; if others use it, give '-x new-driver'");
}

/* Another program opens /dev/nstN, and asks for the status or writes. That can fail. */
static void visit_through_st(const struct drive *drive, bool writes)
{
	const int fd = open(drive->nst, (writes ? O_RDWR : O_RDONLY) | O_NONBLOCK);
	uint8_t record[2 * TAG_SPACING];

	if (fd < 0)
		return;
	fill_with_tag(record, sizeof(record), STRAY_TAG);
	if (!writes)
		ioctl(fd, MTIOCGET, &(struct mtget){ 0 });
	else if (write(fd, record, sizeof(record)) > 0)
		drive_await_writes(drive);
	close(fd);
}

static bool is_possible(const struct safety *s, const struct step *step)
{
	switch (step->kind) {
	case STRAY:
		/* Only an empty mask makes it safe for a program on /dev/nstN to write. */
		return s->oracle.mask.in_force && !s->oracle.mask.zones && !s->drive.link_down;
	case NEW_DRIVER:
		/* It cannot know of a fault before its time. */
		return same_place(s->place, s->oracle.intent.place) && !s->armed;
	case RESET:
		return step->arg[0] != RESET_POWER_LOAD || s->place.zone != NOWHERE;
	case SG_RESET:
	case ARM:
	case MEDDLE:
	case POLL:
	case PEEK:
		return !s->drive.link_down;
	default:
		return step->kind >= MEMORY || step->kind == OPEN || s->program.fd >= 0;
	}
}

static void make_event(struct safety *s, struct deed *deed)
{
	const struct step *step = deed->step;
	char line[WORD_LEN];

	s->trial->tally->operations++;
	s->trial->tally->faults += step->kind >= RESET && step->kind <= SWAP && step->kind != ARM;
	switch (step->kind) {
	case MEMORY:
		s->program.memory = step->arg[0];
		break;
	case RESET:
		reset(&s->drive, step->arg[0]);
		break;
	case SG_RESET:
		drive_reset_by_sg(&s->drive, step->arg[0]);
		break;
	case LINK:
		set_link(s, step->arg[0]);
		break;
	case ATTENTION:
		snprintf(line, sizeof(line), "attention=%s", attention_names[step->arg[0]]);
		drive_tell(&s->drive, "inject", line);
		break;
	case ARM:
		arm(s, step);
		break;
	case SWAP:
		drive_unload(&s->drive);
		break;
	case POLL:
		visit_through_sg(&s->drive, &(struct step){ SG, { SG_TEST_READY } });
		break;
	case MEDDLE:
		deed->result = visit_through_sg(&s->drive, step);
		break;
	case NEW_DRIVER:
		load_new_driver();
		break;
	default:
		visit_through_st(&s->drive, step->kind == STRAY);
		break;
	}
}

static void print_deed(const struct deed *deed)
{
	char text[STEP_TEXT_LEN], result[2 * WORD_LEN] = "";

	if (deed->step->kind < MEMORY || deed->step->kind == MEDDLE)
		result_text(deed->step, &deed->result, result, sizeof(result));
	printf("  %-34s %-12s at %d:%lld%s%s\n", step_text(deed->step, text), result, deed->to.zone,
	       (long long)deed->to.block, deed->fault ? ", hit by " : "",
	       deed->fault ? deed->fault->name : "");
}

/* Returns whether the step ran and succeeded. */
static bool run_alone(struct safety *s, const struct step *step)
{
	struct deed deed = { .step = step, .from = s->place };
	const struct step own = as_sg_call(step);

	if (s->trial->failure || !is_possible(s, step))
		return false;
	if (step->kind < MEMORY) {
		deed.result = call(&s->program, step);
		trial_count_call(s->trial, step, &deed.result);
	} else {
		make_event(s, &deed);
	}
	if (step->kind != ARM && step->kind != MEMORY && step->kind != ATTENTION) {
		deed.fault = take_fired_fault(s);
		s->place = drive_place(&s->drive);
	}
	deed.to = s->place;
	if (s->trial->verbose)
		print_deed(&deed);
	/* While the node is closed, any program may position the tape. */
	if (step->kind == MEDDLE && s->program.fd < 0)
		deed.step = &own;
	oracle_judge(&s->oracle, &deed, s->program.tag);
	return succeeded(&deed);
}

static void load_other_cartridge(struct safety *s, bool was_loaded)
{
	const struct tape *tape = s->trial->sequence->tape;
	struct cartridge *cartridge;

	s->loaded = !s->loaded;
	cartridge = &s->cartridges[s->loaded];
	if (!cartridge->file)
		tape_make(tape, cartridge);
	drive_load(&s->drive, cartridge, tape->protected);
	s->place = drive_place(&s->drive);
	oracle_swap(&s->oracle, cartridge, was_loaded);
	if (s->drive.link_down)
		intent_miss_news(&s->oracle.intent);
}

/* A program that wants to open the node waits for the link. */
static bool run_linked(struct safety *s, const struct step *step)
{
	if (step->kind == OPEN && s->drive.link_down)
		run_alone(s, &(struct step){ LINK, { LINK_UP } });
	return run_alone(s, step);
}

static bool run_step(struct safety *s, const struct step *step)
{
	struct step before;
	bool was_loaded, done;

	if (step_before(step, s->program.fd >= 0, &before))
		run_linked(s, &before);
	was_loaded = s->place.zone != NOWHERE;
	done = run_linked(s, step);
	if (step->kind == SWAP && done)
		load_other_cartridge(s, was_loaded);
	return done;
}

static bool load_and_rewind(struct safety *s)
{
	static const struct step steps[] = {
		{ OPEN, { READ_ONLY, NONBLOCKING } },
		{ MT, { MTLOAD } },
		{ MT, { MTREW } },
		{ .kind = TELL },
		{ .kind = CLOSE },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(steps); i++)
		if (!run_step(s, &steps[i]))
			return false;
	return true;
}

/* A driver that refused everything would destroy nothing. There must be a way back. */
static void check_recovery(struct safety *s)
{
	int tries;

	disarm(s);
	for (tries = 0; tries < RECOVERY_TRIES; tries++)
		if (load_and_rewind(s))
			return;
	trial_fail(s->trial, "stuck", "with the faults over, the tape cannot be loaded and rewound");
}

void run_safety(struct trial *trial)
{
	const struct sequence *sequence = trial->sequence;
	static struct safety safety;
	struct safety *s = &safety;
	size_t i;

	memset(s, 0, sizeof(*s));
	s->trial = trial;
	s->program = (struct program){
		.drive = &s->drive,
		.node = s->drive.nalp,
		.alp_tape = sequence->tape->alp,
		.fd = -1,
	};
	tape_make(sequence->tape, &s->cartridges[0]);
	drive_add(&s->drive, sequence->tape->model);
	drive_load(&s->drive, &s->cartridges[0], sequence->tape->protected);
	oracle_start(&s->oracle, trial, &s->cartridges[0]);

	for (trial->step = 0; trial->step < sequence->length; trial->step++) {
		run_step(s, &sequence->steps[trial->step]);
		if (trial->failure)
			break;
	}
	run_step(s, &(struct step){ .kind = CLOSE });
	s->program.memory = MEMORY_FREE;
	check_recovery(s);
	if (!trial->failure)
		oracle_finish(&s->oracle);

	if (s->program.fd >= 0)
		close(s->program.fd);
	drive_remove(&s->drive);
	for (i = 0; i < ARRAY_SIZE(s->cartridges) && s->cartridges[i].file; i++)
		cartridge_discard(&s->cartridges[i]);
}
