// SPDX-License-Identifier: GPL-2.0
/* Runs the suites on a kernel without KUnit. See harness.h. */
#include <linux/completion.h>
#include <linux/kthread.h>

#include "rig.h"

#if !IS_ENABLED(CONFIG_KUNIT)

/* A case runs in a thread of its own, so that a failed assertion can end it. */
struct harness_run {
	struct kunit test;
	const struct kunit_case *test_case;
	struct completion done;
	struct list_head allocations;
	bool failed;
	char *report;		/* a page */
	int len;
};

struct harness_allocation {
	struct list_head node;
	u8 bytes[];
};

static struct harness_run *run_of(struct kunit *test)
{
	return container_of(test, struct harness_run, test);
}

void kunit_err(struct kunit *test, const char *fmt, ...)
{
	struct harness_run *run = run_of(test);
	va_list args;

	va_start(args, fmt);
	run->len += vscnprintf(run->report + run->len, PAGE_SIZE - run->len, fmt, args);
	va_end(args);
}

void harness_fail(struct kunit *test, bool stop)
{
	run_of(test)->failed = true;
	if (stop)
		kthread_complete_and_exit(&run_of(test)->done, 0);
}

/* It is freed when the case ends. */
void *kunit_kzalloc(struct kunit *test, size_t size, gfp_t gfp)
{
	struct harness_allocation *a = kzalloc(struct_size(a, bytes, size), gfp);

	if (!a)
		return NULL;
	list_add(&a->node, &run_of(test)->allocations);
	return a->bytes;
}

static int harness_thread(void *data)
{
	struct harness_run *run = data;

	run->test_case->run_case(&run->test);
	kthread_complete_and_exit(&run->done, 0);
}

static bool harness_passes(const struct kunit_suite *suite, struct harness_run *run)
{
	struct harness_allocation *a, *next;

	init_completion(&run->done);
	INIT_LIST_HEAD(&run->allocations);
	run->test.priv = NULL;
	run->failed = false;
	if (suite->init(&run->test) || IS_ERR(kthread_run(harness_thread, run, "tapesim_test")))
		run->failed = true;
	else
		wait_for_completion(&run->done);
	suite->exit(&run->test);
	list_for_each_entry_safe(a, next, &run->allocations, node)
		kfree(a);
	return !run->failed;
}

static int harness_run_suite(char *report, const struct kernel_param *param)
{
	const struct kunit_suite *suite = param->arg;
	struct harness_run run = { .report = report };

	for (run.test_case = suite->test_cases; run.test_case->name; run.test_case++) {
		const char *verdict = harness_passes(suite, &run) ? "ok" : "not ok";

		kunit_err(&run.test, "%s %s\n", verdict, run.test_case->name);
	}
	return run.len;
}

static int harness_refuse(const char *value, const struct kernel_param *param)
{
	return -EPERM;
}

const struct kernel_param_ops harness_suite_ops = {
	.set = harness_refuse,
	.get = harness_run_suite,
};

#endif
