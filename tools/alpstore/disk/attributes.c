// SPDX-License-Identifier: GPL-2.0
/*
 * Words of the form KEY=VALUE, as ATTRIBUTES in alpstore(1) describes them. A pax
 * header would do, but takes 1.5 kB for each file, in every copy of the index.
 */
#include <archive.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <xxhash.h>

#include "alpstore/util.h"
#include "attributes.h"
#include "common/number.h"

#define NANOSECONDS	1000000000L
#define ACL_STYLE	(ARCHIVE_ENTRY_ACL_STYLE_EXTRA_ID | ARCHIVE_ENTRY_ACL_STYLE_SEPARATOR_COMMA)

void attributes_init(struct attributes *attributes)
{
	*attributes = (struct attributes){ .entry = xcheck(archive_entry_new()) };
}

void attributes_free(struct attributes *attributes)
{
	archive_entry_free(attributes->entry);
	free(attributes->extents);
	*attributes = (struct attributes){ 0 };
}

void attributes_add_extent(struct attributes *attributes, uint64_t offset, uint64_t length)
{
	attributes->extents = xgrow(attributes->extents, attributes->extent_count,
				    sizeof(*attributes->extents));
	attributes->extents[attributes->extent_count++] = (struct extent){ offset, length };
}

static void put_text(FILE *out, const char *key, const char *text)
{
	if (!text || !*text)
		return;
	fprintf(out, " %s=", key);
	for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
		if (*at <= ' ' || *at > '~' || *at == '\\')
			fprintf(out, "\\%02x", *at);
		else
			fputc(*at, out);
	}
}

/* The text of an ACL has no way to quote a name. */
static bool fits_acl_text(const char *name)
{
	return !strpbrk(name, ",:# \t\n") && name[strspn(name, "0123456789")];
}

/* An entry that is added again replaces the old one, so the number alone remains. */
static void drop_unfit_names(struct archive_entry *entry, int wanted)
{
	int type, permissions, tag, id;
	const char *name;

	archive_entry_acl_reset(entry, wanted);
	while (archive_entry_acl_next(entry, wanted, &type, &permissions, &tag, &id, &name) ==
	       ARCHIVE_OK)
		if (name && id != -1 && !fits_acl_text(name))
			archive_entry_acl_add_entry(entry, type, permissions, tag, id, NULL);
}

static void put_acl(FILE *out, const char *key, struct archive_entry *entry, int type)
{
	char *text;

	if (!(archive_entry_acl_types(entry) & type))
		return;
	drop_unfit_names(entry, type);
	text = archive_entry_acl_to_text(entry, NULL, type | ACL_STYLE);
	put_text(out, key, text);
	free(text);
}

static void put_xattrs(FILE *out, struct archive_entry *entry)
{
	const void *value;
	const char *name;
	size_t size;

	archive_entry_xattr_reset(entry);
	while (archive_entry_xattr_next(entry, &name, &value, &size) == ARCHIVE_OK) {
		put_text(out, "xattr", name);
		fputc('=', out);
		hex_print(out, value, size);
	}
}

char *attributes_encode(const struct attributes *attributes)
{
	struct archive_entry *entry = attributes->entry;
	mode_t mode = archive_entry_mode(entry);
	char *text;
	size_t size;
	FILE *out = xcheck(open_memstream(&text, &size));

	fprintf(out, "mode=%o uid=%" PRId64 " gid=%" PRId64, mode, archive_entry_uid(entry),
		archive_entry_gid(entry));
	put_text(out, "user", archive_entry_uname(entry));
	put_text(out, "group", archive_entry_gname(entry));
	put_text(out, "link", archive_entry_symlink(entry));
	if (S_ISCHR(mode) || S_ISBLK(mode))
		fprintf(out, " device=%ju,%ju", (uintmax_t)archive_entry_rdevmajor(entry),
			(uintmax_t)archive_entry_rdevminor(entry));
	if (attributes->sparse)
		fprintf(out, " length=%" PRId64, archive_entry_size(entry));
	for (size_t i = 0; i < attributes->extent_count; i++)
		fprintf(out, " extent=%" PRIu64 ",%" PRIu64, attributes->extents[i].offset,
			attributes->extents[i].length);
	put_acl(out, "acl", entry, ARCHIVE_ENTRY_ACL_TYPE_ACCESS);
	put_acl(out, "default_acl", entry, ARCHIVE_ENTRY_ACL_TYPE_DEFAULT);
	put_xattrs(out, entry);
	fprintf(out, " mtime=%jd,%ld atime=%jd,%ld", (intmax_t)archive_entry_mtime(entry),
		archive_entry_mtime_nsec(entry), (intmax_t)archive_entry_atime(entry),
		archive_entry_atime_nsec(entry));
	return xcheck(fclose(out) ? NULL : text);
}

static bool unescape(char *text)
{
	char *out = text;

	while (*text) {
		uint8_t byte = *text++;
		size_t length;

		if (byte == '\\') {
			if (strnlen(text, 2) < 2 ||
			    parse_hex((char []){ text[0], text[1], '\0' }, &byte, 1, &length) ||
			    length != 1 || !byte)
				return false;
			text += 2;
		}
		*out++ = (char)byte;
	}
	*out = '\0';
	return true;
}

/* Reads count numbers with commas between them. */
static bool read_numbers(const char *text, int base, int64_t *numbers, int count)
{
	char *end;

	errno = 0;
	for (int i = 0; i < count; i++, text = end + 1) {
		numbers[i] = strtoll(text, &end, base);
		if (errno || end == text || *end != (i + 1 < count ? ',' : '\0'))
			return false;
	}
	return true;
}

static bool decode_xattr(struct archive_entry *entry, char *name)
{
	char *digits = strrchr(name, '=');
	size_t length = 0;
	uint8_t *value;
	bool valid;

	if (!digits)
		return false;
	*digits++ = '\0';
	value = xmalloc(strlen(digits) / 2 + 1);
	valid = !*digits || !parse_hex(digits, value, strlen(digits) / 2, &length);
	if (valid)
		archive_entry_xattr_add_entry(entry, name, value, length);
	free(value);
	return valid;
}

static bool decode_pair(struct attributes *attributes, const char *key, const char *value)
{
	struct archive_entry *entry = attributes->entry;
	int64_t n[2];

	if (!read_numbers(value, 10, n, 2) || n[1] < 0)
		return false;
	if (!strcmp(key, "extent")) {
		attributes_add_extent(attributes, n[0], n[1]);
		return n[0] >= 0;
	}
	if (!strcmp(key, "device")) {
		archive_entry_set_rdevmajor(entry, n[0]);
		archive_entry_set_rdevminor(entry, n[1]);
		return n[0] >= 0;
	}
	if (!strcmp(key, "mtime"))
		archive_entry_set_mtime(entry, n[0], n[1]);
	else
		archive_entry_set_atime(entry, n[0], n[1]);
	return n[1] < NANOSECONDS;
}

static bool decode_number(struct attributes *attributes, const char *key, const char *value)
{
	struct archive_entry *entry = attributes->entry;
	int64_t number;

	if (!read_numbers(value, strcmp(key, "mode") ? 10 : 8, &number, 1) || number < 0)
		return false;
	if (!strcmp(key, "mode")) {
		archive_entry_set_mode(entry, number);
	} else if (!strcmp(key, "uid")) {
		archive_entry_set_uid(entry, number);
	} else if (!strcmp(key, "gid")) {
		archive_entry_set_gid(entry, number);
	} else {
		archive_entry_set_size(entry, number);
		attributes->sparse = true;
	}
	return true;
}

/* A file's data can be had without its ACL. */
static bool decode_acl(struct attributes *attributes, const char *text, int type)
{
	if (archive_entry_acl_from_text(attributes->entry, text, type) != ARCHIVE_OK)
		attributes->acl_lost = true;
	if (attributes->acl_lost)
		archive_entry_acl_clear(attributes->entry);
	return true;
}

/* A key that a later version has added is passed over. */
static bool decode_word(struct attributes *attributes, const char *key, char *value)
{
	struct archive_entry *entry = attributes->entry;

	if (!strcmp(key, "mode") || !strcmp(key, "uid") || !strcmp(key, "gid") ||
	    !strcmp(key, "length"))
		return decode_number(attributes, key, value);
	if (!strcmp(key, "mtime") || !strcmp(key, "atime") || !strcmp(key, "device") ||
	    !strcmp(key, "extent"))
		return decode_pair(attributes, key, value);
	if (!strcmp(key, "xattr"))
		return decode_xattr(entry, value);
	if (!strcmp(key, "acl"))
		return decode_acl(attributes, value, ARCHIVE_ENTRY_ACL_TYPE_ACCESS);
	if (!strcmp(key, "default_acl"))
		return decode_acl(attributes, value, ARCHIVE_ENTRY_ACL_TYPE_DEFAULT);
	if (!strcmp(key, "user"))
		archive_entry_copy_uname(entry, value);
	else if (!strcmp(key, "group"))
		archive_entry_copy_gname(entry, value);
	else if (!strcmp(key, "link"))
		archive_entry_copy_symlink(entry, value);
	return true;
}

static bool extents_fit(const struct attributes *attributes, uint64_t stored)
{
	uint64_t end = 0, total = 0;

	for (size_t i = 0; i < attributes->extent_count; i++) {
		const struct extent *extent = &attributes->extents[i];

		if (extent->offset < end || !extent->length)
			return false;
		end = extent->offset + extent->length;
		total += extent->length;
	}
	if (!attributes->sparse)
		return !total;
	return total == stored && end <= (uint64_t)archive_entry_size(attributes->entry);
}

static bool fits_type(const struct attributes *attributes, uint64_t stored)
{
	bool has_link = archive_entry_symlink(attributes->entry);

	switch (archive_entry_filetype(attributes->entry)) {
	case AE_IFREG:
		return !has_link;
	case AE_IFLNK:
		return has_link && !stored && !attributes->sparse;
	case AE_IFDIR:
	case AE_IFIFO:
	case AE_IFCHR:
	case AE_IFBLK:
		return !has_link && !stored && !attributes->sparse;
	default:
		return false;
	}
}

bool attributes_decode(struct attributes *attributes, const char *text, uint64_t stored)
{
	char *words = xstrdup(text), *rest = words;
	bool valid = true;

	attributes_init(attributes);
	archive_entry_set_filetype(attributes->entry, AE_IFREG);
	archive_entry_set_size(attributes->entry, (int64_t)stored);
	while (valid && rest && *rest) {
		char *value = strsep(&rest, " "), *key = strsep(&value, "=");

		valid = value && unescape(value) && decode_word(attributes, key, value);
	}
	free(words);
	return valid && extents_fit(attributes, stored) && fits_type(attributes, stored);
}

mode_t attributes_type(const char *text)
{
	if (strncmp(text, "mode=", strlen("mode=")) != 0)
		return S_IFREG;
	return strtoul(text + strlen("mode="), NULL, 8) & S_IFMT;
}

uint64_t attributes_length(const char *text, uint64_t stored)
{
	const char *word = strstr(text, " length=");

	return word ? strtoull(word + strlen(" length="), NULL, 10) : stored;
}

uint64_t attributes_hash(const char *text)
{
	const char *end = strstr(text, " atime=");

	return XXH3_64bits(text, end ? (size_t)(end - text) : strlen(text));
}

struct extent cursor_peek(struct cursor *cursor, const struct attributes *attributes, size_t most)
{
	const struct extent *extents = attributes->extents;

	if (!attributes->sparse)
		return (struct extent){ cursor->done, most };
	if (cursor->extent < attributes->extent_count &&
	    cursor->done == extents[cursor->extent].length)
		*cursor = (struct cursor){ .extent = cursor->extent + 1 };
	if (cursor->extent == attributes->extent_count)
		return (struct extent){ archive_entry_size(attributes->entry), 0 };
	return (struct extent){ extents[cursor->extent].offset + cursor->done,
				min_u64(most, extents[cursor->extent].length - cursor->done) };
}
