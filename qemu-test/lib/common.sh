# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For every test, on the host or in a guest. A test starts with
#
#	. "$ST_ALP_TOP/qemu-test/lib/common.sh"
#
# and from then on any command that fails ends it, with its line. A command
# that must fail goes through expect_fail or expect_status: "! command" would
# pass silently.
#
# Bash forgets the status of a command substitution that is an argument, so its
# failure would read as empty output. Such a failure is noted in $LOST_FAILURES,
# and fails the next expectation, or else the test at its end. Nothing is noted in a
# condition or before "||", so there take the output into a variable first.

set -Eeuo pipefail
shopt -s inherit_errexit
trap 'report_failure "${BASH_SOURCE[0]##*/}:$LINENO: status $?: $BASH_COMMAND"' ERR

# The runner names the file. The test's own process keeps it, through an exec or a second
# reading of this file. A script that the test starts does not inherit it.
if [ -n "${ST_ALP_LOST_FAILURES-}" ]; then
	export ST_ALP_TEST_PID=$$ ST_ALP_TEST_FAILURES=$ST_ALP_LOST_FAILURES
	unset ST_ALP_LOST_FAILURES
fi
LOST_FAILURES=
[ "${ST_ALP_TEST_PID-}" != $$ ] || LOST_FAILURES=$ST_ALP_TEST_FAILURES

report_failure() {
	echo "$1" >&2
	[[ $BASH_SUBSHELL = 0 || ! -p /dev/stdout || -z ${LOST_FAILURES-} ]] ||
		echo "$1" >>"$LOST_FAILURES"
}

expect_no_lost_failure() {
	[ ! -s "${LOST_FAILURES-}" ] || fail "a command whose output was wanted has failed"
}

fail() {
	local i

	report_failure "$*"
	for ((i = 1; i < ${#BASH_SOURCE[@]}; i++)); do
		echo "  at ${BASH_SOURCE[i]##*/}:${BASH_LINENO[i - 1]}" >&2
	done
	exit 1
}

# skip REASON
skip() {
	echo "skipped: $*"
	exit 77
}

# expect_eq ACTUAL EXPECTED [WHAT]
expect_eq() {
	expect_no_lost_failure
	[ "$1" = "$2" ] || fail "${3:+$3: }got '$1', expected '$2'"
}

# expect_match TEXT REGEX [WHAT]
expect_match() {
	expect_no_lost_failure
	[ -n "$2" ] || fail "${3:+$3: }an empty pattern would match anything"
	[[ $1 =~ $2 ]] || fail "${3:+$3: }got '$1', expected a match for '$2'"
}

# expect_fail REGEX COMMAND...: it runs, exits with an error, and what it prints matches.
expect_fail() {
	local regex=$1 output status=0

	shift
	output=$(LOST_FAILURES='' "$@" 2>&1) || status=$?
	[ $status != 0 ] || fail "'$*' succeeded: $output"
	[ $status -lt 126 ] || fail "'$*' did not run or died by a signal ($status): $output"
	expect_match "$output" "$regex" "$*"
}

# expect_status STATUS COMMAND...
expect_status() {
	local expected=$1 status=0

	shift
	LOST_FAILURES='' "$@" || status=$?
	expect_eq "$status" "$expected" "status of '$*'"
}

# wait_for COMMAND...: until it succeeds, for a minute at most.
wait_for() {
	local end=$((SECONDS + 60))

	until "$@"; do
		[ $SECONDS -lt $end ] || fail "gave up waiting for '$*'"
		sleep 0.05
	done
}

# drive_stat NAME [DRIVE]: one of the statistics of a simulated drive, by default "d".
# A command is counted as op_write or op_0a, and listed only once it was sent.
drive_stat() {
	local -A opcodes=([op_rewind]=01 [op_format]=04 [op_read]=08 [op_write]=0a [op_space]=11
		[op_mode_select]=15 [op_erase]=19 [op_locate]=2b [op_mode_select_10]=55
		[op_mode_sense_10]=5a [op_locate_16]=92 [op_move]=a5 [op_search]=c5)
	local stats

	[ -z "${opcodes[$1]-}" ] || set -- "op_${opcodes[$1]}" "${@:2}"
	stats=$'\n'$(<"/sys/kernel/config/tapesim/${2:-d}/stats") || fail "no drive '${2:-d}'"
	if [[ $stats =~ $'\n'"$1 "([^$'\n']+) ]]; then
		echo "${BASH_REMATCH[1]}"
	elif [[ $1 = op_[0-9a-f][0-9a-f] ]]; then
		echo 0
	else
		fail "the drive has no statistic '$1'"
	fi
}

# stat_reached NAME VALUE [DRIVE]: that statistic is at least VALUE.
stat_reached() {
	local value

	value=$(drive_stat "$1" "${3:-d}") || exit
	[ "$value" -ge "$2" ]
}

# is_held [DRIVE]: an injected fault holds one of its commands.
is_held() {
	local held

	held=$(drive_stat held "${1:-d}") || exit
	[ "$held" != 0 ]
}

export -f report_failure expect_no_lost_failure
