// SPDX-License-Identifier: GPL-2.0
/* nalp-rules: test the three rules of /dev/nalpN with random sequences of calls and faults. */
#include <getopt.h>
#include <time.h>

#include "twins.h"

#define MAX_EXCLUDED	64

static const char usage[] =
"Usage: nalp-rules differential|safety [OPTION...]          run random sequences\n"
"       nalp-rules differential|safety -T TAPE STEP...      replay one, and show each step\n"
"       nalp-rules differences                              name the deliberate differences\n"
"\n"
"differential  makes the same calls on /dev/nstN and /dev/nalpN of twin drives\n"
"safety        adds faults, and checks on the cartridge that nothing was destroyed\n"
"              unasked or lost in silence\n"
"\n"
"  -s SEED     of the first sequence (1); each further one has the next\n"
"  -n COUNT    stop after this many operations (10000)\n"
"  -t SECONDS  or after this long\n"
"  -l LENGTH   the steps of a sequence (400)\n"
"  -T TAPE     start every sequence on this tape\n"
"  -x PREFIX   leave out the steps that begin so; can be repeated\n"
"  -k COUNT    go on until this many sequences have failed (1), and report each\n"
"  -u          leave a failure unshrunk, which is quicker\n"
"  -v          show each step\n"
"\n"
"It needs root, and the modules tapesim, sg and st_alp. The status is 1 after a failure.\n"
"A call opens the node if it is closed. Arguments that are left out are the first word, or 0.\n";

struct options {
	const char *test;
	void (*run)(struct trial *trial);
	unsigned long seed, operations, seconds, length, failures;
	const struct tape *tape;
	const char *excluded[MAX_EXCLUDED + 1];
	bool verbose, unshrunk;
};

static void print_help(void)
{
	const struct tape *tape;

	printf("%s\nTapes:", usage);
	for (tape = tapes; tape->name; tape++)
		printf(" %s", tape->name);
	printf("\n\nSteps:\n");
	step_print_language();
}

static void parse_options(struct options *o, int argc, char **argv)
{
	static const struct option long_options[] = { { "help", no_argument, NULL, 'h' }, { 0 } };
	int option, excluded = 0;

	while ((option = getopt_long(argc, argv, "s:n:t:l:T:x:k:uvh", long_options, NULL)) != -1) {
		switch (option) {
		case 's':
			o->seed = parse_number(optarg);
			break;
		case 'n':
			o->operations = parse_number(optarg);
			break;
		case 't':
			o->seconds = parse_number(optarg);
			break;
		case 'l':
			o->length = parse_number(optarg);
			break;
		case 'k':
			o->failures = parse_number(optarg);
			break;
		case 'T':
			o->tape = tape_find(optarg);
			break;
		case 'x':
			if (excluded == MAX_EXCLUDED)
				errx(2, "-x can be given %d times", MAX_EXCLUDED);
			o->excluded[excluded++] = optarg;
			break;
		case 'u':
			o->unshrunk = true;
			break;
		case 'v':
			o->verbose = true;
			break;
		case 'h':
			print_help();
			exit(0);
		default:
			errx(2, "see --help");
		}
	}
	if (!o->length || o->length > MAX_STEPS || !o->failures)
		errx(2, "-l takes 1 to %d, and -k at least 1", MAX_STEPS);
}

static bool is_excluded(const struct options *o, const struct step *step)
{
	const char *const *prefix;
	char text[STEP_TEXT_LEN];

	for (prefix = o->excluded; *prefix; prefix++)
		if (!strncmp(step_text(step, text), *prefix, strlen(*prefix)))
			return true;
	return false;
}

static void choose(const struct options *o, unsigned long seed, struct sequence *sequence)
{
	int i, kept = 0;

	sequence->tape = o->tape;
	choose_sequence(sequence, seed, (int)o->length, o->run == run_safety);
	for (i = 0; i < sequence->length; i++)
		if (!is_excluded(o, &sequence->steps[i]))
			sequence->steps[kept++] = sequence->steps[i];
	sequence->length = kept;
}

static bool replay(const struct options *o, const struct sequence *sequence)
{
	struct tally tally = { 0 };
	struct trial trial = { .sequence = sequence, .verbose = true, .tally = &tally };

	o->run(&trial);
	if (trial.failure)
		printf("  FAILURE (%s): %s\n", trial.failure, trial.message);
	return !trial.failure;
}

static void report(const struct options *o, unsigned long seed, struct sequence *sequence,
		   const struct trial *trial)
{
	char text[STEP_TEXT_LEN];
	int i;

	printf("seed %lu, step %d: %s\n", seed, trial->step + 1, trial->message);
	if (o->unshrunk)
		return;
	if (trial->step < sequence->length)
		sequence->length = trial->step + 1;
	shrink(sequence, trial->failure, o->run);
	printf("nalp-rules %s -T %s", o->test, sequence->tape->name);
	for (i = 0; i < sequence->length; i++)
		printf(" %s", step_text(&sequence->steps[i], text));
	putchar('\n');
	if (replay(o, sequence))
		printf("  This time it passed: the failure depends on timing.\n");
}

static void print_tally(const struct options *o, const struct tally *tally, unsigned long failures)
{
	const struct difference *d;

	printf("%lu operations\n%lu sequences\n%lu failures\n%lu calls that failed\n%lu writes\n",
	       tally->operations, tally->sequences, failures, tally->failed_calls, tally->writes);
	if (o->run == run_safety) {
		printf("%lu faults\n%lu overwrites\n%lu writes lost\n", tally->faults,
		       tally->overwrites, tally->lost_writes);
		return;
	}
	printf("%lu comparisons of the tapes\n", tally->comparisons);
	printf("%lu sequences ended by a difference\n", tally->parted);
	for (d = differences; d->name; d++)
		printf("%lu differences: %s\n", tally->differences[d - differences], d->name);
}

static bool explore(const struct options *o, struct sequence *sequence)
{
	const time_t start = time(NULL);
	unsigned long seed, failures = 0;
	struct tally tally = { 0 };

	for (seed = o->seed; tally.operations < o->operations && failures < o->failures; seed++) {
		struct trial trial = { .sequence = sequence, .verbose = o->verbose, .tally = &tally };

		if (o->seconds && time(NULL) - start >= (time_t)o->seconds)
			break;
		choose(o, seed, sequence);
		o->run(&trial);
		tally.sequences++;
		if (!trial.failure)
			continue;
		failures++;
		report(o, seed, sequence, &trial);
	}
	print_tally(o, &tally, failures);
	return !failures;
}

int main(int argc, char **argv)
{
	struct options o = { .seed = 1, .operations = 10000, .length = 400, .failures = 1 };
	static struct sequence sequence;
	const struct difference *d;

	parse_options(&o, argc, argv);
	if (!o.verbose)
		setvbuf(stdout, NULL, _IOLBF, 0);
	o.test = optind < argc ? argv[optind++] : "";
	if (!strcmp(o.test, "differences")) {
		for (d = differences; d->name; d++)
			puts(d->name);
		return 0;
	}
	if (!strcmp(o.test, "differential"))
		o.run = run_differential;
	else if (!strcmp(o.test, "safety"))
		o.run = run_safety;
	else
		errx(2, "name a test: differential or safety; see --help");

	prepare_memory_limits();
	if (optind == argc)
		return !explore(&o, &sequence);
	if (!o.tape || argc - optind > MAX_STEPS)
		errx(2, "a replay needs -T, and has at most %d steps", MAX_STEPS);
	sequence.tape = o.tape;
	while (optind < argc)
		sequence.steps[sequence.length++] = step_parse(argv[optind++]);
	return !replay(&o, &sequence);
}
