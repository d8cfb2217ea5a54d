// SPDX-License-Identifier: GPL-2.0
/* Lists as people save them, and names as they write them */
#include "alpstore/input/list.h"
#include "alpstore/input/spelling.h"
#include "alpstore/util.h"
#include "common/tests/check.h"

#define COMPOSED	"caf\xc3\xa9"
#define DECOMPOSED	"cafe\xcc\x81"

/* The text is a literal, which may have a NUL in it. */
#define CHECK_LIST(text, null_ended, expected) \
	check_list(text, sizeof(text) - 1, null_ended, expected)

static const char * const stored[] = {
	"a b", COMPOSED, "Icon\r", "tab\there", "back\\slash", "back\\\\slash", "\xff",
	"say \"so\"", " padded ", "n\xcc\x83",
};

static bool is_stored(const char *name, void *unused)
{
	for (size_t i = 0; i < ARRAY_SIZE(stored); i++)
		if (!strcmp(name, stored[i]))
			return true;
	return false;
}

static int collect(const char *item, void *out)
{
	char *name = respell(item, is_stored, NULL);

	fprintf(out, "<%s>", name ? name : "?");
	free(name);
	return 0;
}

static void check_list(const char *bytes, size_t length, bool null_ended, const char *expected)
{
	FILE *list = xcheck(fopen("list", "w"));
	char *names;
	size_t size;
	FILE *out = xcheck(open_memstream(&names, &size));

	CHECK_EQ(fwrite(bytes, 1, length, list), length);
	CHECK(!fclose(list));
	CHECK_EQ(list_read("list", null_ended, collect, out), expected ? 0 : -1);
	CHECK(!fclose(out));
	if (expected)
		CHECK_TEXT(names, expected);
	free(names);
}

static void test_lists(void)
{
	static const char both[] = "<a b><" COMPOSED ">";

	CHECK_LIST("a b\n" COMPOSED "\n", false, both);
	CHECK_LIST("a b\n" COMPOSED, false, both);
	CHECK_LIST("a b\r\n\r\n" DECOMPOSED "\r\n", false, both);
	CHECK_LIST("a b\r" COMPOSED "\r", false, both);
	CHECK_LIST("\357\273\277a b\n\x20\n" COMPOSED "\n", false, both);
	CHECK_LIST("\"a b\"\r\n\t" COMPOSED " \xc2\xa0\n", false, both);
	CHECK_LIST("\377\376a\0 \0b\0\r\0\n\0c\0a\0f\0\xe9\0", false, both);
	CHECK_LIST("\xfe\xff\0a\0 \0b\0\n\0c\0a\0f\0\xe9", false, both);
	CHECK_LIST("a\0 \0b\0\n\0c\0a\0f\0\xe9\0", false, both);
	CHECK_LIST("a b\0" COMPOSED "\0", true, both);
	CHECK_LIST("Icon\r\n padded\x20\n\xff\n", false, "<Icon\r>< padded ><\xff>");
	CHECK_LIST("Icon\r\r\n padded \r\n", false, "<Icon\r>< padded >");
	CHECK_LIST("\"say \"\"so\"\"\"\n", false, "<say \"so\">");
	CHECK_LIST("", false, "");

	/* Two lists that were joined, and the output of "git ls-files" and "tar t" */
	CHECK_LIST("\357\273\277a b\r\n\357\273\277" COMPOSED "\r\n", false, both);
	CHECK_LIST("a b\n\"caf\\303\\251\"\n", false, both);
	CHECK_LIST("\"say \\\"so\\\"\"\ntab\\there\n\\377\n", false,
		   "<say \"so\"><tab\there><\xff>");

	/* No code page is guessed. */
	CHECK_LIST("caf\xe9\n", false, "<?>");
	CHECK_LIST("a b\0" COMPOSED "\0", false, NULL);
	CHECK_LIST("\377\376a\0 ", false, NULL);
	CHECK_EQ(list_read(".", false, collect, stdout), -1);
}

static int count_faces(const char *item, void *count)
{
	CHECK_TEXT(item, "\xf0\x9f\x99\x82");
	++*(size_t *)count;
	return 0;
}

/* With six bytes to a line, one of any three chunks ends inside a pair of surrogates. */
static void test_long_list(void)
{
	FILE *list = xcheck(fopen("list", "w"));
	size_t lines = 40000, count = 0;

	fputs("\xff\xfe", list);
	for (size_t i = 0; i < lines; i++)
		fwrite("\x3d\xd8\x42\xde\n", 6, 1, list);
	CHECK(!fclose(list) && !list_read("list", false, count_faces, &count));
	CHECK_EQ(count, lines);

	list = xcheck(fopen("list", "w"));
	for (size_t i = 0; i < lines; i++)
		fputs("\xf0\x9f\x99\x82\r", list);
	CHECK(!fclose(list) && !list_read("list", false, count_faces, &count));
	CHECK_EQ(count, 2 * lines);
}

static void test_spellings(void)
{
	static const char * const cases[][2] = {
		{ "tab\\x09here", "tab\there" }, { "\\xff", "\xff" }, { "\xc3\xb1", "n\xcc\x83" },
		{ "back\\slash", "back\\slash" }, { "back\\\\slash", "back\\\\slash" },
		{ "back\\\\\\\\slash", "back\\\\slash" }, { "a b\\x00c", NULL }, { "A B", NULL },
		{ "a\\", NULL }, { "\\x", NULL }, { " ", NULL },
		{ "a b\\000", NULL }, { "\\777", NULL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char *name = respell(cases[i][0], is_stored, NULL);

		if (cases[i][1])
			CHECK_TEXT(name, cases[i][1]);
		else
			CHECK_FOR(cases[i][0], !name);
		free(name);
	}
	CHECK(names_alike("CAF\xc3\x89", DECOMPOSED));
	CHECK(!names_alike("cafe", COMPOSED));
	CHECK(!names_alike("\xff", "\xfe"));
}

static void test_paths(void)
{
	static const char * const cases[][2] = {
		{ "/etc/apt/", "etc/apt" }, { "./a//b/./c", "a/b/c" }, { "../../a", "a" },
		{ "a/../b", "b" }, { ".", "" }, { "/", "" }, { "..a/.b/...", "..a/.b/..." },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char *name = name_of_path(cases[i][0]);

		CHECK_TEXT(name, cases[i][1]);
		free(name);
	}
	CHECK(name_climbs("..") && name_climbs("a/../b") && name_climbs("a/.."));
	CHECK(!name_climbs("..a/b../..."));
}

int main(void)
{
	test_lists();
	test_long_list();
	test_spellings();
	test_paths();
	return 0;
}
