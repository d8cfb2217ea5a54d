#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Any bytes are a name, stay text, and are no path to get.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
names=(../escape '-rf %s%0a' $'a\nb\e[2J\\"\' --' $'d\303\251j\303\240 \342\200\256\360\237\223\274'
	"$(printf '\t%.0s' {1..1024})")
mkdir here
cd here
for name in "${names[@]}"; do
	printf %s "$name" | alpstore put -- "$name"
done
rm "$ALPSTORE_CATALOG"
alpstore rebuild
for name in "${names[@]}"; do
	expect_eq "$(alpstore get -- "$name")" "$name"
done
expect_eq "$(ls -A . ..)" $'.:\n\n..:\ncartridge\ncatalog\nhere'

expect_eq "$(query '[.files[].name]' ls)" \
	"$(jq -cn '$ARGS.positional | map(.[1:]) | sort' --args "${names[@]/#/x}")"
listing=$(alpstore ls)
expect_eq "$(wc -l <<<"$listing")" 6
[[ $listing != *[$'\e\t']* && $listing != *$'\342\200\256'* ]] || fail "raw controls: $listing"
expect_match "$listing" $'d\303\251j\303\240'
alpstore rm -- "${names[@]}" >/dev/null

# As ls prints it, and in the other form of Unicode
echo text | alpstore put $'caf\xc3\xa9\t\\'
expect_eq "$(alpstore get "$(alpstore ls | awk 'NR == 2 { print $NF }')")" text
expect_fail 'did you mean .caf' alpstore get $'CAF\xc3\x89\t\\'
alpstore rm $'cafe\xcc\x81\t\\'

# A name that is given twice is removed once.
empty=$(query '[.files, .live, .free_alps]' df)
echo text | alpstore put twice
alpstore rm twice twice >/dev/null
expect_eq "$(query '[.files, .live, .free_alps]' df)" "$empty"
