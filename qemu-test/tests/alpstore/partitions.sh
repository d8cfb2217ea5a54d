#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A member of the tape group runs every command on strict drives, with partitions.
# quick: no
# timeout: 300
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

alpstore() {
	setpriv --reuid 1000 --regid 1000 --groups tape "$(type -P alpstore)" "$@"
}

let_in() {
	chgrp tape "$NST" "$NALP"
	chmod 660 "$NST" "$NALP"
}

every_command() {
	alpstore add tree --expires 1y >/dev/null
	alpstore put stream --command -- cat tree/a
	alpstore set stream --hold --rename held >/dev/null
	alpstore rm tree/b >/dev/null
	alpstore undelete tree/b >/dev/null
	alpstore relabel --name "$1" >/dev/null
	alpstore compact --spool . >/dev/null
	alpstore forget "$1" --yes >/dev/null
	alpstore rebuild
	expect_eq "$(query '[.ok, .checked]' verify)" '[true,4]'
	alpstore get held | cmp - tree/a
	alpstore extract -C "out-$1" tree
	same_trees tree "out-$1/tree"
	expect_eq "$(query '.files | length' --tape "$1" find tree/)" 2
	expect_match "$(alpstore map)" "$1"
	alpstore copy --to "$spare" --replace tree
	alpstore set held --release >/dev/null
	alpstore rm -r held tree >/dev/null
}

# A file of nearly all the space spans the partitions. When it expires, all comes back.
fill_and_expire() {
	local available size

	available=$(query .available df)
	size=$((available - available / 50))
	head -c $size noise >filler
	alpstore put old filler --expires now
	expect_status 5 alpstore put new filler
	expect_match "$(alpstore df)" 'next, expire frees'
	tapesim stats d --clear
	expect_eq "$(query '.freed_alps | length' expire)" $(($1 - 1))
	alpstore put new filler
	[ "$(drive_stat bytes_from_host)" -lt $((size + 100000)) ] || fail "$(tapesim stats d)"
	alpstore get new | cmp - filler
	if [ "$1" = 2 ]; then
		expect_fail 'one partition must stay' alpstore retire 1
	else
		expect_eq "$(query .remaining retire 1)" '["new"]'
	fi
}

mkdir tree
random_files 100K tree/{a,b}
random_files 16M noise
export TMPDIR=$TMP
chown -R 1000:1000 .
add_drive spare --model lto8 --strict
tapesim load spare --memory --capacity 32M
let_in
spare=$TAPE
alpstore init --yes --partitions 2 --name spare >/dev/null

for row in 't10000c 2' 't10000d 10' 'lto5 2' 'lto8 4'; do
	read -r model most <<<"$row"
	add_drive d --model "$model" --strict
	tapesim load d --memory --capacity 16M
	let_in
	expect_fail "at most $most partitions" alpstore init --yes --partitions $((most + 1))
	expect_eq "$(query '[.layout, .alp_count]' init --yes)" "[\"partitions\",$most]"
	every_command "$model"
	fill_and_expire "$most"
done
