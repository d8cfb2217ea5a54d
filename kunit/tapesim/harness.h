/* SPDX-License-Identifier: GPL-2.0 */
/*
 * As much of KUnit's interface as these suites use, for a kernel without KUnit,
 * such as Debian's. Each suite is a parameter of the module: reading it runs the
 * suite, and gives a line for each case.
 */
#ifndef TAPESIM_HARNESS_H
#define TAPESIM_HARNESS_H

#include <linux/err.h>
#include <linux/list.h>
#include <linux/moduleparam.h>
#include <linux/slab.h>
#include <linux/string.h>

struct kunit {
	void *priv;
};

struct kunit_case {
	const char *name;
	void (*run_case)(struct kunit *test);
};

struct kunit_suite {
	const char *name;
	int (*init)(struct kunit *test);
	void (*exit)(struct kunit *test);
	struct kunit_case *test_cases;
};

extern const struct kernel_param_ops harness_suite_ops;

__printf(2, 3) void kunit_err(struct kunit *test, const char *fmt, ...);
void harness_fail(struct kunit *test, bool stop);
void *kunit_kzalloc(struct kunit *test, size_t size, gfp_t gfp);

#define kunit_test_suite(suite)	module_param_cb(suite, &harness_suite_ops, &(suite), 0400)
#define KUNIT_CASE(function)	{ #function, function }

#define HARNESS_CHECK(test, stop, condition, fmt, ...) do {				\
	if (!(condition)) {								\
		kunit_err(test, "%s:%d: " fmt "\n", kbasename(__FILE__), __LINE__,	\
			  ##__VA_ARGS__);						\
		harness_fail(test, stop);						\
	}										\
} while (0)

#define HARNESS_COMPARE(test, stop, left, op, right, fmt, ...) do {			\
	const typeof(left) _left = (left);						\
	const typeof(right) _right = (right);						\
											\
	HARNESS_CHECK(test, stop, _left op _right, "%#llx is not %s %#llx" fmt,		\
		      (u64)_left, #op, (u64)_right, ##__VA_ARGS__);			\
} while (0)

#define KUNIT_ASSERT_EQ(test, a, b)	HARNESS_COMPARE(test, true, a, ==, b, "")
#define KUNIT_EXPECT_EQ(test, a, b)	HARNESS_COMPARE(test, false, a, ==, b, "")
#define KUNIT_EXPECT_NE(test, a, b)	HARNESS_COMPARE(test, false, a, !=, b, "")
#define KUNIT_EXPECT_GE(test, a, b)	HARNESS_COMPARE(test, false, a, >=, b, "")
#define KUNIT_EXPECT_GT(test, a, b)	HARNESS_COMPARE(test, false, a, >, b, "")
#define KUNIT_EXPECT_LE(test, a, b)	HARNESS_COMPARE(test, false, a, <=, b, "")
#define KUNIT_EXPECT_LT(test, a, b)	HARNESS_COMPARE(test, false, a, <, b, "")
#define KUNIT_EXPECT_EQ_MSG(test, a, b, fmt, ...) \
	HARNESS_COMPARE(test, false, a, ==, b, ": " fmt, ##__VA_ARGS__)

#define KUNIT_ASSERT_TRUE(test, c)	HARNESS_CHECK(test, true, c, "%s is false", #c)
#define KUNIT_EXPECT_TRUE(test, c)	HARNESS_CHECK(test, false, c, "%s is false", #c)
#define KUNIT_EXPECT_FALSE(test, c)	HARNESS_CHECK(test, false, !(c), "%s is true", #c)
#define KUNIT_ASSERT_NOT_NULL(test, p)	KUNIT_ASSERT_TRUE(test, p)
#define KUNIT_EXPECT_STREQ(test, a, b)	KUNIT_EXPECT_FALSE(test, strcmp(a, b))
#define KUNIT_EXPECT_MEMEQ(test, a, b, size)	KUNIT_EXPECT_FALSE(test, memcmp(a, b, size))
#define KUNIT_ASSERT_NOT_ERR_OR_NULL(test, p)	KUNIT_ASSERT_TRUE(test, !IS_ERR_OR_NULL(p))

#endif
