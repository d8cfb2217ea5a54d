// SPDX-License-Identifier: GPL-2.0
/* Chains of linked ALPs */
#include <string.h>

#include "internal.h"

static bool is_written(uint16_t link)
{
	return link != MT_ALP_LINK_BLANK && link != MT_ALP_LINK_UNUSED;
}

/* Checks the table, so that every walk ends, and collects the ALPs that are linked to. */
static int find_followers(const struct mtalp_links *links, struct mtalp_set *followers)
{
	if (links->alp_count > MT_ALP_MAX)
		return mtalp__fail(NULL, EPROTO, MT_ALP_BAD_REPLY, MTALP_DETAIL_NONE,
				   "the link table has %u ALPs, over %d", links->alp_count, MT_ALP_MAX);
	for (unsigned int alp = 0; alp < links->alp_count; alp++) {
		unsigned int next = links->next[alp];

		if (next >= MT_ALP_LINK_BLANK)
			continue;
		if (next <= alp || next >= links->alp_count || mtalp_set_has(followers, next))
			return mtalp__fail(NULL, EPROTO, MT_ALP_BAD_REPLY, MTALP_DETAIL_NONE,
					   "the link table is damaged: ALP %u cannot link to ALP %u",
					   alp, next);
		mtalp_set_add(followers, next);
	}
	return 0;
}

int mtalp_chain_heads(const struct mtalp_links *links, struct mtalp_set *heads)
{
	struct mtalp_set followers = { 0 };

	memset(heads, 0, sizeof(*heads));
	if (find_followers(links, &followers))
		return -1;
	for (unsigned int alp = 0; alp < links->alp_count; alp++)
		if (is_written(links->next[alp]))
			mtalp_set_add(heads, alp);
	mtalp_set_subtract(heads, &followers);
	return 0;
}

int mtalp_chain_members(const struct mtalp_links *links, unsigned int first,
			struct mtalp_set *members)
{
	struct mtalp_set followers = { 0 };

	memset(members, 0, sizeof(*members));
	if (find_followers(links, &followers))
		return -1;
	if (first >= links->alp_count)
		return mtalp__invalid(NULL, "the link table has no ALP %u", first);
	for (unsigned int alp = first; alp < links->alp_count; alp = links->next[alp])
		mtalp_set_add(members, alp);
	return 0;
}

static struct mtalp_chain follow(const struct mtalp_links *links, unsigned int first)
{
	struct mtalp_chain chain = { .first = first, .last = first, .length = 1 };

	for (; links->next[chain.last] < links->alp_count; chain.length++)
		chain.last = links->next[chain.last];
	if (links->next[chain.last] == MT_ALP_LINK_UNKNOWN)
		chain.flags |= MTALP_CHAIN_LINK_UNKNOWN;
	/* Nothing can link to ALP 0. */
	if (!first)
		chain.flags |= MTALP_CHAIN_HAS_START;
	return chain;
}

int mtalp_chains(const struct mtalp_links *links, struct mtalp_chain *chains, size_t room)
{
	struct mtalp_set heads;
	uint32_t inherited = 0;
	size_t count = 0;

	if (mtalp_chain_heads(links, &heads))
		return -1;
	for (unsigned int alp = 0; alp < links->alp_count; alp++) {
		if (mtalp_set_has(&heads, alp)) {
			if (count < room) {
				chains[count] = follow(links, alp);
				chains[count].flags |= inherited;
			}
			count++;
		}
		if (links->next[alp] == MT_ALP_LINK_UNKNOWN)
			inherited = MTALP_CHAIN_AFTER_UNKNOWN;
	}
	return (int)count;
}

int mtalp_chain_inspect(struct mtalp *tape, struct mtalp_chain *chain)
{
	struct mt_alp_position position;

	if (mtalp_locate(tape, chain->first, &position))
		return -1;
	chain->first_block = position.block;
	if (!position.block)
		chain->flags |= MTALP_CHAIN_HAS_START;
	else if (!(chain->flags & MTALP_CHAIN_AFTER_UNKNOWN))
		chain->flags |= MTALP_CHAIN_NO_START;

	if (mtalp_locate(tape, chain->last, NULL) || mtalp_eod(tape) ||
	    mtalp_tell(tape, &position))
		return -1;
	chain->end_block = position.block;

	/* [I] The address after the last block can be reached only where an EOD was written. */
	if (!mtalp_locate_block(tape, chain->last, chain->end_block, NULL))
		chain->flags |= MTALP_CHAIN_HAS_END;
	else if (errno == ENODATA)
		chain->flags |= MTALP_CHAIN_NO_END;
	else
		return -1;
	return 0;
}
