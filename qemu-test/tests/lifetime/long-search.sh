# SPDX-License-Identifier: GPL-2.0
# cpus: parallel
#
# A search or locate that outlasts the hung-task detector's patience does not
# trip it, and the searching process can be killed.
. "$ST_ALP_TOP/qemu-test/lib/proof.sh"

written_drive locating
hold_call locating locate
locate_job=$JOB
written_drive searching
hold_call searching search
state=/sys/class/scsi_tape_alp/${NALP##*/}

patience=/proc/sys/kernel/hung_task_timeout_secs
# shellcheck disable=SC2064 # the value as it is now
trap "echo $(<$patience) >$patience" EXIT
echo 2 >$patience
sleep 5
is_held searching
is_held locating
expect_eq "$(<"$state/position_state")" valid
[[ $(dmesg) != *"blocked for more than"* ]] || fail "the detector reports a hung task"

kill -KILL "$JOB"
expect_status 137 wait "$JOB"
expect_eq "$(<"$state/position_state") $(<"$state/position_cause")" "lost interrupted"
expect_eq "$(<"$state/mask_state")" valid
expect_eq "$(tape-churn search "$NALP")" ESPIPE
mt-alp -f "$NALP" rewind
expect_eq "$(tape-churn search "$NALP")" success

tapesim inject locating clear
wait "$locate_job"
expect_eq "$(<locating.out)" success
