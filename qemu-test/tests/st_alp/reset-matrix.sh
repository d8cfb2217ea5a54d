# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# timeout: 400
# quick: no
#
# Each event, by who sees its unit attention first, by when it comes. After
# each: the state is true, nothing is written, and recovery works.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

tapesim mkcart a --alp-size 256K
tapesim mkcart b --alp-size 256K
blank_tape t10000c
tapesim unload d
for cartridge in b a; do
	tapesim load d $cartridge
	steps open convert mask:0-2 write:Z newvol:1 write:A write:B write:C
	[ $cartridge = a ] || tapesim unload d
done

event() {
	case $1 in
	lu) sg_reset -N -d /dev/sg0 ;;
	target) sg_reset -N -t /dev/sg0 ;;
	bus) sg_reset -N -b /dev/sg0 ;;
	host) sg_reset -N -H /dev/sg0 ;;
	outside) tapesim reset d ;;
	power) tapesim reset d --power ;;
	swap) tapesim unload d --force && tapesim load d "$TMP/b" ;;
	mode-change) tapesim inject d attention=2a/01 ;;
	# The error handler resets the drive, and its own command takes the attention.
	handler)
		tapesim inject d fail-abort
		tapesim inject d timeout op=4d
		! sg_raw -t 1 -r 4 /dev/sg0 4d 00 40 00 00 00 00 00 04 00 2>/dev/null
		;;
	esac
}
export -f event

# expected EVENT OPEN: the state afterwards
expected() {
	case $1-$2 in
	power-*) echo 'lost/power-on lost/power-on' ;;
	handler-*) echo 'lost/@(reset|timeout) lost/@(reset|timeout)' ;;
	mode-change-*) echo 'unknown/mode-change lost/mode-change' ;;
	swap-open) echo 'none/load lost/load' ;;
	swap-closed) echo 'none/load valid/none' ;;
	*) echo 'lost/reset lost/reset' ;;
	esac
}

# The steps that show a lost position, and the way back after EVENT
refused=(write:X==ESPIPE read==ESPIPE mt:weof==ESPIPE mt:erase==ESPIPE mt:fsf==ESPIPE
	search:A==ESPIPE tell==ESPIPE 'get==-1,-1')
recovery() {
	case $1 in
	swap) recovery=(mask:restore==ENOENT "locate:1,1" read==B write:X==EROFS) ;;
	mode-change) recovery=("locate:1,1" read==B) ;;
	*)
		recovery=("locate:1,1" read==B write:X==ESTALE mt:weof==ESTALE newvol:1==ESTALE
			mt:rewind mask:restore 'state==valid/none valid/none')
		;;
	esac
}

# one_case EVENT OPEN STEP...: the steps bring about the event, from ALP 1.
one_case() {
	local event=$1 state events

	state=$(expected "$1" "$2")
	echo "$*"
	shift 2
	steps open mt:rewind mask:0-2 locate:1,1
	events=$(</sys/class/scsi_tape_alp/nalp0/events)
	recovery "$event"
	if [[ $state = *' lost/'* ]]; then
		recovery=("${refused[@]}" "${recovery[@]}")
	fi
	steps "$@" "state==$state" "sh:shopt -s extglob; s='$state'; [[ \$(sysfs_state) = \$s ]]" \
		"${recovery[@]}" close
	[ "$(</sys/class/scsi_tape_alp/nalp0/events)" -gt "$events" ]

	if [ "$event" = swap ]; then
		steps open mt:rewind read==Z locate:2 read==EIO
		tapesim unload d
		tapesim load d a
	fi
	steps open mt:rewind read==Z 'read==|' locate:1 read==A read==B read==C 'read==|'
}

for e in lu target bus host outside power handler swap mode-change; do
	one_case $e closed "sh:event $e" open
	one_case $e closed "sh:event $e; sg_takes_attentions" open
	one_case $e closed "sh:event $e; mt-st -f /dev/nst0 status >/dev/null" open
	one_case $e open open "sh:event $e" read==ESPIPE
	one_case $e open open "sh:event $e; sg_requests /dev/sg0 >/dev/null 2>&1"
	one_case $e open open newvol:2 write:W "sh:event $e" write:X==ESPIPE
	one_case $e open open newvol:2 write-odd:W write-odd:W "sh:event $e; sg_takes_attentions"

	# In the middle of a command. The handler's turn is in timeouts.sh.
	case $e in
	handler | swap | mode-change) continue ;;
	esac
	for call in read:read write:write:X locate:locate:1,2 'locate nth=2:locate:1,2' \
		search:search:CC; do
		one_case $e open open locate:2 "sh:tapesim inject d hold op=${call%%:*}" \
			"bg:wait_for is_held; event $e; sg_takes_attentions" "${call#*:}==ESPIPE" wait
	done
done
expect_faults_fired
