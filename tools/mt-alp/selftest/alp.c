// SPDX-License-Identifier: GPL-2.0
/* Automatically linked partitions, on a drive whose ALP Control page we know */
#include <errno.h>

#include "selftest.h"

#define OTHER_ALP	5

static bool converted;

static bool lacks_alps(struct selftest *t)
{
	if (!(t->status.info & MT_ALP_INFO_ALP))
		return skip(t, "the drive has no ALP");
	if (!(t->status.info & MT_ALP_INFO_CONTROL))
		return skip(t, "the layout of its ALP Control page is not known");
	return false;
}

static bool not_converted(struct selftest *t)
{
	return lacks_alps(t) || (!converted && skip(t, "the cartridge was not converted"));
}

static bool change_format(struct selftest *t, enum mt_alp_format format)
{
	struct mt_alp_status status;

	if (!done(t, mtalp_rewind(t->tape)) ||
	    !done(t, mtalp_set_mode(t->tape, format, MT_ALP_MODE_ERASE)) ||
	    !done(t, mtalp_status(t->tape, &status)))
		return false;
	converted = status.info & MT_ALP_INFO_ALP_TAPE;
	return holds(t, converted == (format == MT_ALP_FORMAT_ALP),
		     "the drive reports the old format");
}

static struct mtalp_set set_of(unsigned int alp)
{
	struct mtalp_set set = { 0 };

	mtalp_set_add(&set, alp);
	return set;
}

static bool allow(struct selftest *t, unsigned int alp)
{
	struct mtalp_set mask = set_of(alp);

	return done(t, mtalp_rewind(t->tape)) && done(t, mtalp_set_mask(t->tape, &mask));
}

static bool convert(struct selftest *t)
{
	if (lacks_alps(t))
		return true;
	return change_format(t, MT_ALP_FORMAT_ALP) && allow(t, 0) && write_sample(t, 0);
}

static bool new_volume(struct selftest *t)
{
	struct mtalp_links links;

	if (not_converted(t))
		return true;
	return allow(t, OTHER_ALP) && done(t, mtalp_new_volume(t->tape, OTHER_ALP)) &&
	       write_sample(t, 10) && is_in(t, OTHER_ALP, SAMPLE_END) &&
	       done(t, mtalp_locate(t->tape, 0, NULL)) && reads_sample(t, 0) &&
	       done(t, mtalp_locate(t->tape, OTHER_ALP, NULL)) && reads_sample(t, 10) &&
	       done(t, mtalp_get_links(t->tape, &links)) &&
	       holds(t, links.next[OTHER_ALP] == MT_ALP_LINK_UNLINKED &&
		     links.next[1] == MT_ALP_LINK_BLANK, "the links are not those written");
}

static bool mask_protects(struct selftest *t)
{
	if (not_converted(t))
		return true;
	return allow(t, OTHER_ALP) &&
	       refuses(t, mtalp_write_filemarks(t->tape, 1), "ALP 0 took a filemark") &&
	       done(t, mtalp_rewind(t->tape)) && reads_sample(t, 0);
}

static bool locks_protect(struct selftest *t)
{
	struct mtalp_set locks = set_of(0), none = { 0 }, read;

	if (not_converted(t))
		return true;
	return done(t, mtalp_rewind(t->tape)) && done(t, mtalp_set_locks(t->tape, &locks)) &&
	       done(t, mtalp_get_locks(t->tape, &read)) &&
	       holds(t, mtalp_set_equal(&read, &locks), "the drive reports other locks") &&
	       refuses(t, mtalp_set_mask(t->tape, &locks), "a mask could name a locked ALP") &&
	       done(t, mtalp_set_locks(t->tape, &none));
}

static bool revert(struct selftest *t)
{
	if (not_converted(t))
		return true;
	return change_format(t, MT_ALP_FORMAT_STANDARD);
}

const struct check alp_checks[] = {
	{ "alp-convert", "a cartridge converts, and ALP 0 takes data", convert },
	{ "alp-new-volume", "a new volume starts at block 0, and spares the others", new_volume },
	{ "alp-mask", "an ALP outside the mask cannot be written", mask_protects },
	{ "alp-locks", "a mask cannot name a locked ALP", locks_protect },
	{ "alp-revert", "the cartridge reverts to a standard one", revert },
	{ 0 }
};
