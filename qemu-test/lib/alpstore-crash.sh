# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Strikes a change at a few of its SCSI commands, through the real driver.
# ALPSTORE_STRIDE=1 takes each command; the host test 'alpstore-crash 1' takes each step.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

held_or_ended() {
	is_held d || [ ! -d "/proc/$1" ]
}

# strike FAULT N COMMAND...: sets $status to the command's, and counts the fault if it fired.
strike() {
	status=0
	tapesim stats d --clear
	if [ "$1" = kill ]; then
		tapesim inject d hold nth="$2"
		alpstore "${@:3}" &
		wait_for held_or_ended $!
		kill -KILL $! || true
		tapesim inject d clear
		wait $! || status=$?
	else
		# shellcheck disable=SC2086 # a fault may have several words
		tapesim inject d $1 nth="$2"
		alpstore "${@:3}" || status=$?
		tapesim inject d clear
	fi
	expect_fired "$1 at command $2"
	[ $status = 0 ] || failures=$((failures + 1))
}

tape_state() {
	query '[.files, .live]' df
}

# The tape has a hole between two live files, and the tree "new" is added and removed.
set_up_crashes() {
	random_files 100K before after
	random_files 500K hole
	mkdir -p new
	random_files 220K new/1 new/2
	alpstore add before hole after >/dev/null
	alpstore rm hole >/dev/null
	without=$(tape_state)
	tapesim stats d --clear
	alpstore add new >/dev/null
	add_commands=$(drive_stat commands)
	with=$(tape_state)
	tapesim stats d --clear
	alpstore rm -r new >/dev/null
	rm_commands=$(drive_stat commands)
	state=$without
}

# crash FAULT N CHANGE: from the state before the change, to that or the one after
crash() {
	local change=(add new) undo=(rm -r new) from=$without to=$with

	[ "$3" = add ] || change=(rm -r new) undo=(add new) from=$with to=$without
	if [ "$state" = "$from" ]; then
		# This mends what the last crash left, so that the count of commands holds.
		alpstore expire
	else
		alpstore "${undo[@]}" >/dev/null
	fi
	echo "$1 at command $2 of $3"
	strike "$1" "$2" "${change[@]}"
	state=$(tape_state)
	[ "$state" = "$to" ] || [[ $status != 0 && $state = "$from" ]] ||
		fail "status $status, and then: $state"
	alpstore verify
}

# crash_through FAULT CHANGE COMMANDS TIMES. Placement varies the count, so the last tenth is spared.
crash_through() {
	local last=$(($3 * 9 / 10)) n

	for ((n = last; n > 0; n -= ${ALPSTORE_STRIDE:-last / $4 + 1})); do
		crash "$1" $n "$2"
	done
}

crash_this_tape() {
	failures=0
	set_up_crashes
	crash_through "$1" add "$add_commands" 4
	crash_through "$1" rm "$rm_commands" 2
	[ "$failures" != 0 ] || fail "no command noticed '$1'"

	# Any change mends a label that the last crash has torn.
	alpstore expire >/dev/null
	rm catalog
	alpstore rebuild
	expect_eq "$(tape_state)" "$state"
	reads_back before after
}

# crash_everywhere FAULT
crash_everywhere() {
	new_store
	crash_this_tape "$1"
	partitioned_store lto8
	crash_this_tape "$1"
}
