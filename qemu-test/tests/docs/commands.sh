#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# timeout: 600
# quick: no
# unfired: the examples of faults only arm them
#
# To try some pages alone, at the top of the tree:
#
#	qemu-test/run -c 'TMP=$(mktemp -d) qemu-test/tests/docs/commands.sh README.md'
#
# Every block of commands in the README, the manual and the manual pages runs as printed,
# unless the file not-run says why not. A page starts in an empty directory with no module
# loaded, and its blocks hand on their directory and exported variables. They get no
# function or alias. A block with prompts that shows any output must print just that.
. "$ST_ALP_TOP/qemu-test/lib/drive.sh"
. "$ST_ALP_TOP/qemu-test/lib/docs.sh"

# reader COMMAND: a step that the text or a program, and no block, asks the reader to take
reader() {
	echo "$1" >>"$TMP/state"
}

guarded_drive() {
	modprobe st_alp
	loaded_drive "$@"
}

# prepare TITLE: the drive and the files that the text before this block takes for granted
prepare() {
	case $1 in
	'alpstore.1: '*)
		guarded_drive t10000c --alp-size 1M
		;;
	'alpstore-format.rst: printf'*)
		guarded_drive t10000c --alp-size 256K
		alpstore --catalog catalog init --yes
		echo data | alpstore --catalog catalog put etc.tar
		reader 'export TAPE=/dev/nalp0 NAME=etc.tar'
		;;
	'developing.rst: cc '*)
		reader "cd ${ST_ALP_TOP@Q}"
		;;
	'mt-alp.1: mt-alp -f /dev/nst0 alp-mask'*)
		guarded_drive t10000c --alp-size 256K
		mkdir directory
		mt-alp alp-format --yes
		mt-alp alp-mask 0
		mt-alp weof
		;;
	'tapesim.rst: tapesim salvage'*)
		tapesim unload mydrive
		# The page shows the output for a damaged cartridge.
		compare=no
		;;
	'tapesim.rst: cd /sys/kernel/config'*)
		tapesim remove mydrive
		mkdir -p /srv
		tapesim mkcart /srv/backup.tape --model t10000d
		;;
	'tapesim-encryption.rst: stenc -g'*)
		loaded_drive t10000c
		reader 'exec <<<"the keys that stenc asks the reader to type"'
		;;
	'tapesim-faults.rst: tapesim inject d link-down' | 'tapesim-commands.rst: mt -f'* | \
		'wire-format.rst: mt-alp'*)
		loaded_drive t10000c
		;;
	'zos.rst: cat >create.ccw'*)
		guarded_drive t10000c --alp-size 256K
		;;
	esac
}

start_page() {
	local drive

	for drive in /sys/kernel/config/tapesim/*/; do
		[[ ! -d $drive || $(<"$drive/slots") = 0 ]] || echo 0 >"$drive/live"
	done
	for drive in /sys/kernel/config/tapesim/*/; do
		# The module's own drives cannot be removed, and go with it.
		[ ! -d "$drive" ] || rmdir "$drive" 2>/dev/null || true
	done
	[ ! -d /sys/module/st_alp ] || rmmod st_alp
	[ ! -d /sys/module/tapesim ] || rmmod tapesim
	mkdir "$TMP/$1"
	cd "$TMP/$1"
	: >"$TMP/state"
}

# Each command of a block with prompts is echoed, and a failure is noted as the pages do.
with_prompts() {
	local line

	while IFS= read -r line; do
		[[ $line = [#$]' '* ]] || continue
		echo "echo ${line@Q}"
		printf '{ %s\n} || echo "(exit status $?)"\n' "${line:2}"
	done <"$1"
}

# Line breaks, the ids of tapes and dates differ from one run to the next.
comparable() {
	tr -s ' \n' '\n' <"$1" |
		sed -E 's/\b[0-9a-f]{16}\b/ID/; s/[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9:]+Z?)?/DATE/
			s/^[0-9]{2}:[0-9]{2}(:[0-9]{2})?/TIME/'
}

# run_block FILE: leaves what it printed in $TMP/output.
run_block() {
	local prompts=no

	[[ $(<"$1") != [#$]' '* ]] || prompts=yes
	{
		echo "$(<"$TMP/state")"
		if [ $prompts = yes ]; then with_prompts "$1"; else echo "$(<"$1")"; fi
		echo "{ export -p; echo \"cd \${PWD@Q}\"; } >${TMP@Q}/state"
	} >"$TMP/script"
	env -i PATH="$PATH" HOME="$PWD" LANG=C.UTF-8 timeout 120 \
		bash -e -o pipefail "$TMP/script" >"$TMP/output" 2>&1 </dev/null || return
	[ $prompts = yes ] || return 0
	if [ "$compare" = yes ] && grep -q '^[^#$]' "$1"; then
		[ "$(comparable "$1")" = "$(comparable "$TMP/output")" ]
	else
		[[ $(<"$TMP/output") != *'(exit status '* ]]
	fi
}

is_left_out() {
	local entry

	for entry in "${left_out[@]}"; do
		[[ $1 != "${entry%%$'\t'*}"* ]] || return 0
	done
	return 1
}

find_blocks "$TMP/blocks" "$@" >"$TMP/titles"
not_run_entries >"$TMP/left-out"
mapfile -t blocks <"$TMP/titles"
mapfile -t left_out <"$TMP/left-out"
page='' passed=0
for block in "${blocks[@]}"; do
	title=${block#*$'\t'}
	! is_left_out "$title" || continue
	[ "$page" = "${title%%:*}" ] || start_page "${title%%:*}"
	page=${title%%:*} compare=yes
	prepare "$title" >/dev/null
	if run_block "${block%%$'\t'*}"; then
		passed=$((passed + 1))
		echo "passed at $SECONDS s: $title"
		[ -z "${VERBOSE-}" ] || cat "$TMP/output"
	else
		printf 'FAILED: %s\n%s\n' "$title" "$(<"$TMP/output")" >>"$TMP/failures"
	fi
done
[ ! -e "$TMP/failures" ] || fail "$(<"$TMP/failures")"
[ $passed -gt 0 ] || fail "no block was found"
