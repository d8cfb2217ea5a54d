# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What a signal does to a call that waits for the drive.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

blank_tape t10000c
steps open write:A write:B mt:rewind

# A stop and a continue leave a search running.
# shellcheck disable=SC2016 # the inner shell expands $PPID
signal='wait_for is_held; kill -$signal $PPID'
steps open 'sh:tapesim inject d hold op=search' \
	"bg:signal=STOP; $signal; sleep 1; is_held; kill -CONT \$PPID; tapesim inject d clear" \
	search-interruptible:BB==match,1 wait

# A signal with a handler ends it. If the abort fails, it is tried again and nothing is reset.
for abort in : 'tapesim inject d fail-abort'; do
	steps open mt:rewind catch "sh:tapesim inject d hold op=search; $abort" \
		"bg:signal=USR1; $signal" search-interruptible:BB==EINTR wait \
		'state==* lost/interrupted'
done
expect_eq "$(drive_stat resets)" 0 resets
expect_faults_fired
tapesim inject d clear

# A status that the drive keeps answering with BUSY can be killed, and that loses nothing.
# shellcheck disable=SC2016
expect_status 137 steps open mt:rewind 'sh:tapesim stats d --clear' \
	'sh:tapesim inject d busy op=tur count=all' \
	'bg:wait_for stat_reached faults 3; kill -KILL $PPID' state
tapesim inject d clear
steps open 'state==* valid/none' read==A

# A drive may report a match as CONDITION MET.
steps open mt:rewind 'sh:tapesim inject d status=condition-met op=search after' \
	search:BB==match,1 read==B
expect_faults_fired

# If only a reset could stop the search, it runs to its end.
tapesim stats d --clear >/dev/null
steps open mt:rewind catch \
	'sh:tapesim inject d hold op=search; tapesim inject d fail-abort count=all' \
	"bg:signal=USR1; $signal; wait_for stat_reached faults 4; is_held; tapesim inject d clear" \
	search-interruptible:BB==match,1 wait
expect_eq "$(drive_stat resets)" 0 resets
