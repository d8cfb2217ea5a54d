// SPDX-License-Identifier: GPL-2.0
/* Numbers and escapes */
#include <errno.h>
#include <stdlib.h>

#include "check.h"
#include "common/escape.h"
#include "common/number.h"

static void test_numbers(void)
{
	static const char *const malformed[] = { "", " 1", "1 ", "-1", "+1", "0x", "1k", "1.0" };
	uint64_t value = 0;

	CHECK(!parse_number("010", 10, &value) && value == 10);
	CHECK(!parse_number("0x1f", 31, &value) && value == 31);
	CHECK(parse_number("11", 10, &value) == -ERANGE);
	CHECK(parse_number("18446744073709551616", UINT64_MAX, &value) == -ERANGE);
	for (size_t i = 0; i < ARRAY_SIZE(malformed); i++)
		CHECK_FOR(malformed[i], parse_number(malformed[i], UINT64_MAX, &value) == -EINVAL);
}

static void test_sizes(void)
{
	char text[SIZE_TEXT];
	uint64_t value = 0;

	CHECK(!parse_size("256K", UINT64_MAX, &value) && value == 262144);
	CHECK(!parse_size("2 MiB", UINT64_MAX, &value) && value == 2097152);
	CHECK(!parse_size("9GB", UINT64_MAX, &value) && value == 9000000000);
	CHECK(parse_size("16384P", UINT64_MAX, &value) == -ERANGE);
	CHECK(parse_size("1Mb", UINT64_MAX, &value) == -EINVAL);
	CHECK(parse_size("1.5G", UINT64_MAX, &value) == -EINVAL);
	CHECK_TEXT(format_size(1023, text), "1023 B");
	CHECK_TEXT(format_size(1536, text), "1.5 KiB");
	CHECK_TEXT(format_size(1048575, text), "1.0 MiB");
}

static void test_counts(void)
{
	int64_t count = 0;

	CHECK(!parse_count("010", 0, 99, &count) && count == 8);
	CHECK(!parse_count("-2k", -9999, 0, &count) && count == -2048);
	CHECK(!parse_count("0x10M", 0, INT64_MAX, &count) && count == 16777216);
	CHECK(parse_count("4G", 0, INT32_MAX, &count) == -ERANGE);
	CHECK(parse_count("17179869184G", 0, INT64_MAX, &count) == -ERANGE);
	CHECK(parse_count("08", 0, 99, &count) == -EINVAL);
	CHECK(parse_count("1kk", 0, INT64_MAX, &count) == -EINVAL);
	CHECK(parse_count("--1", -9, 9, &count) == -EINVAL);
}

static void test_hex(void)
{
	uint8_t bytes[4];
	size_t length = 0;

	CHECK(!parse_hex("0xDE ad,00:ff", bytes, 4, &length) && length == 4 &&
	      !memcmp(bytes, "\xde\xad\x00\xff", 4));
	CHECK(parse_hex("abc", bytes, 4, &length) == -EINVAL);
	CHECK(parse_hex("a b", bytes, 4, &length) == -EINVAL);
	CHECK(parse_hex("0102030405", bytes, 4, &length) == -ERANGE);
}

static void test_escapes(void)
{
	static const char *const cases[][2] = {
		{ "caf\xc3\xa9 \xf0\x9f\x93\xbc", "caf\xc3\xa9 \xf0\x9f\x93\xbc" },
		{ "a\\b\n\033[2J\x7f", "a\\\\b\\x0a\\x1b[2J\\x7f" },
		{ "\xc2\x9b", "\\xc2\\x9b" },			/* CSI */
		{ "\xe2\x80\x8f", "\\xe2\\x80\\x8f" },		/* right-to-left mark */
		{ "\xc0\xaf", "\\xc0\\xaf" },			/* overlong */
		{ "\xed\xa0\x80", "\\xed\\xa0\\x80" },		/* surrogate */
		{ "\xe2\x82", "\\xe2\\x82" },			/* cut short */
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char *text = escape_dup(cases[i][0], strlen(cases[i][0]));

		CHECK_TEXT(text ? text : "", cases[i][1]);
		CHECK_FOR(cases[i][1], utf8_valid(cases[i][0], strlen(cases[i][0])) == (i < 4));
		free(text);
	}
}

int main(void)
{
	test_numbers();
	test_sizes();
	test_counts();
	test_hex();
	test_escapes();
	return 0;
}
