# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For alpstore's guest tests. The drive is "d", and $TAPE its node.
. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

export ALPSTORE_CATALOG=$TMP/catalog
modprobe st_alp

# new_store [MODEL [CARTRIDGE-OPTION...]]: an initialised ALP tape in the file "cartridge"
new_store() {
	local model=${1:-t10000c}

	[ $# -gt 0 ] || set -- "$model" --alp-size 256K
	add_drive d --model "$model"
	rm -f cartridge
	tapesim mkcart cartridge --model "$@" >/dev/null
	tapesim load d cartridge
	alpstore init --yes >/dev/null
}

# partitioned_store MODEL [INIT-OPTION...]: the same, of 32 MiB in a strict drive
partitioned_store() {
	add_drive d --model "$1" --strict
	rm -f cartridge
	tapesim mkcart cartridge --model "$1" --capacity 32M >/dev/null
	tapesim load d cartridge
	alpstore init --yes "${@:2}" >/dev/null
}

# query FILTER COMMAND...: part of an alpstore report
query() {
	alpstore --json "${@:2}" | jq -c "$1"
}

# query_failure STATUS FILTER COMMAND...: the same, of a command that ends with that status
query_failure() {
	expect_status "$1" alpstore --json "${@:3}" | jq -c "$2"
}

# names [OPTION...]: the names that ls gives, on one line
names() {
	alpstore --json ls "$@" | jq -r '[.files[].name] | join(" ")'
}

# refused REGEX COMMAND...: it fails with that message, and sends the drive no data.
refused() {
	tapesim stats d --clear
	expect_fail "$1" alpstore "${@:2}"
	expect_eq "$(drive_stat op_0a)" 0 "WRITE commands of '${*:2}'"
}

# reads_back NAME...: each is stored under the name of its source.
reads_back() {
	local name

	for name; do
		alpstore get "$name" | cmp - "$name"
	done
}

# locate NAME: sets $zone and $block to the header of its first part.
locate() {
	local place

	place=$(alpstore --json ls "$1" | jq -r '.files[0].parts[0] | "\(.alp) \(.block)"')
	# shellcheck disable=SC2034 # for the caller
	read -r zone block <<<"$place"
}

expect_fired() {
	[ "$(drive_stat faults)" != 0 ] || fail "no fault fired${1:+: $1}"
}

# flip TEXT: changes a byte of its first occurrence on the cartridge.
flip() {
	local offset

	tapesim unload d
	offset=$(grep -abom 1 -F "$1" cartridge | sed -n '1s/:.*//p')
	printf '~' | dd of=cartridge bs=1 seek="$offset" conv=notrunc status=none
	tapesim load d cartridge
}

# with_clock_off_by SECONDS COMMAND...
with_clock_off_by() {
	local status=0

	date -s "@$((EPOCHSECONDS + $1))" >/dev/null
	"${@:2}" || status=$?
	date -s "@$((EPOCHSECONDS - $1 + 1))" >/dev/null
	return $status
}

# describe_tree DIRECTORY: all that add keeps of it, as text
describe_tree() (
	cd "$1" || exit
	find . -mindepth 1 \( -type d -printf '%p %M %U %G %T@\n' \
		-o -printf '%p %M %U %G %T@ %s %n %l\n' \) | LC_ALL=C sort
	find . -type f -size -100M -print0 | LC_ALL=C sort -z | xargs -0 cksum
)

# same_trees A B
same_trees() {
	describe_tree "$1" >"$TMP/tree.1"
	describe_tree "$2" >"$TMP/tree.2"
	diff -a "$TMP/tree.1" "$TMP/tree.2"
}
