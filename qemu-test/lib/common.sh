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

set -Eeuo pipefail
shopt -s inherit_errexit
trap 'echo "${BASH_SOURCE[0]##*/}:$LINENO: status $?: $BASH_COMMAND" >&2' ERR

fail() {
	local i

	echo "$*" >&2
	for ((i = 1; i < ${#BASH_SOURCE[@]}; i++)); do
		echo "  at ${BASH_SOURCE[i]##*/}:${BASH_LINENO[i - 1]}" >&2
	done
	exit 1
}

# skip REASON
skip() {
	echo "$*"
	exit 77
}

# expect_eq ACTUAL EXPECTED [WHAT]
expect_eq() {
	[ "$1" = "$2" ] || fail "${3:+$3: }got '$1', expected '$2'"
}

# expect_match TEXT REGEX [WHAT]
expect_match() {
	[[ $1 =~ $2 ]] || fail "${3:+$3: }got '$1', expected a match for '$2'"
}

# expect_fail REGEX COMMAND...: it fails, and what it prints matches.
expect_fail() {
	local regex=$1 output

	shift
	! output=$("$@" 2>&1) || fail "'$*' succeeded: $output"
	expect_match "$output" "$regex" "$*"
}

# expect_status STATUS COMMAND...
expect_status() {
	local expected=$1 status=0

	shift
	"$@" || status=$?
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

# drive_stat NAME [DRIVE]: one of the statistics of a simulated drive, by default "d"
drive_stat() {
	local name value

	while read -r name value; do
		[ "$name" != "$1" ] || break
	done <"/sys/kernel/config/tapesim/${2:-d}/stats"
	echo "${value:-0}"
}

# stat_reached NAME VALUE: that statistic of drive "d" is at least VALUE.
stat_reached() {
	[ "$(drive_stat "$1")" -ge "$2" ]
}

# is_held [DRIVE]: an injected fault holds one of its commands.
is_held() {
	[ "$(drive_stat held "${1:-d}")" != 0 ]
}
