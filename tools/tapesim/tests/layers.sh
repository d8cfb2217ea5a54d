#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# timeout: 600
#
# By the symbols of the modules' objects: each layer of tapesim calls only those
# below it, and in neither module do files call each other in a circle.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"
export LC_ALL=C

# These are the objects that the guests use, so they are built only once.
objects=$ST_ALP_TOP/build/guest/$(basename "$("$ST_ALP_TOP/qemu-test/kernel" 6.12)")/modules
MAKEFLAGS='' flock "$ST_ALP_TOP/build/.lock" \
	make -s -C "$ST_ALP_TOP" -j"$(nproc)" KERNEL=6.12 MODDIR="$objects" modules

# uses MODULE: a line "USER OWNER SYMBOL" for each symbol that one file takes from another.
uses() {
	local files

	mapfile -t files < <(find "$ST_ALP_TOP/drivers/scsi/$1" -name '*.c' -printf '%P\n')
	(cd "$objects/drivers/scsi/$1" && nm -A -P -g "${files[@]/%.c/.o}") | awk '
		{ sub(/\.o:$/, "", $1) }
		$3 == "U" { wanted[$1 " " $2]; next }
		{ owner[$2] = $1 }
		END {
			for (use in wanted) {
				split(use, part)
				if (part[2] in owner)
					print part[1], owner[part[2]], part[2]
			}
		}' | sort
}

for module in tapesim st_alp; do
	uses $module >$module.uses
	[ "$(wc -l <$module.uses)" -gt 50 ] || fail "too few symbols were found in $module"
	cut -d' ' -f1,2 $module.uses | tsort >/dev/null || fail "files of $module form a circle"
done

layers=$(sed -n 's/^tapesim-layers := //p' "$ST_ALP_TOP/drivers/scsi/tapesim/layers.mk")
upward=$(awk -v layers="$layers" '
	function rank(file) { return sub(/\/.*/, "", file) ? ranks[file] : top }
	BEGIN { top = split(layers, names) + 1; for (i in names) ranks[names[i]] = i + 0 }
	rank($1) < rank($2)' tapesim.uses)
[ -z "$upward" ] || fail "calls to a higher layer:"$'\n'"$upward"
