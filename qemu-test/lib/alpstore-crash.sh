# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Strikes a change at every so-manyth SCSI command, through the real driver.
# ALPSTORE_STRIDE=1 takes each command; alpstore's host tests always take each step.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

sent() {
	stat_reached commands "$1" || [ ! -d "/proc/$2" ]
}

# strike FAULT N COMMAND...: gives the command's status.
strike() {
	local status=0

	tapesim stats d --clear
	if [ "$1" = kill ]; then
		tapesim inject d hold nth="$2"
		alpstore "${@:3}" &
		wait_for sent "$2" $!
		kill -KILL $! || true
		tapesim inject d clear
		wait $! || status=$?
	else
		# shellcheck disable=SC2086 # a fault may have several words
		tapesim inject d $1 nth="$2"
		alpstore "${@:3}" || status=$?
		tapesim inject d clear
	fi
	return $status
}

# The tape has a hole between two live files, which the file "new" fills and outgrows.
set_up_crashes() {
	new_store
	data 100K before after
	data 500K hole
	data 450K new
	for name in before hole after; do alpstore put $name $name; done
	alpstore rm hole >/dev/null
	without=$(alpstore df)
	tapesim stats d --clear
	alpstore put new new
	put_commands=$(drive_stat commands)
	with=$(alpstore df)
	tapesim stats d --clear
	alpstore rm new >/dev/null
	rm_commands=$(drive_stat commands)
	state=$without
}

# crash FAULT N CHANGE: from the state before the change, to that or the one after
crash() {
	local change=(put new new) undo=(rm new) from=$without to=$with status=0

	[ "$3" = put ] || change=(rm new) undo=(put new new) from=$with to=$without
	[ "$state" = "$from" ] || alpstore "${undo[@]}" >/dev/null
	echo "$1 at command $2 of $3"
	strike "$1" "$2" "${change[@]}" || status=$?
	state=$(alpstore df)
	[ "$state" = "$to" ] || [[ $status != 0 && $state = "$from" ]] ||
		fail "status $status, and then: $state"
	alpstore verify
}

# crash_everywhere FAULT
crash_everywhere() {
	local n

	set_up_crashes
	for ((n = put_commands; n > 0; n -= ${ALPSTORE_STRIDE:-17})); do crash "$1" $n put; done
	for ((n = rm_commands; n > 0; n -= ${ALPSTORE_STRIDE:-13})); do crash "$1" $n rm; done

	rm catalog
	alpstore rebuild
	expect_eq "$(alpstore df)" "$state"
	reads_back before after
}
