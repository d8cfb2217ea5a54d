# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Taking samples. A measurement is a command that prints one number.

MAX_ROUNDS=1000

# sample TITLE TARGET OURS BESIDE
# TARGET is "-", or a comparison that the ratio must pass, such as ">= 0.85", or one
# that our own figure must, such as "first <= 16".
sample() {
	# shellcheck disable=SC2154 # run sets it
	printf '%s\t%s\t%s\t%s\n' "$@" >>"$results/samples"
}

# compare ROUNDS TITLE TARGET OURS BESIDE
# The two measurements, each a line of shell, take turns at going first. Round 0 warms up.
compare() {
	local round ours beside

	for ((round = 0; round <= $1 && round <= MAX_ROUNDS; round++)); do
		((round % 2)) || beside=$(eval "$5")
		ours=$(eval "$4")
		((round % 2 == 0)) || beside=$(eval "$5")
		((round == 0)) || sample "$2" "$3" "$ours" "$beside"
	done
}

# rate BYTES NANOSECONDS: in MB/s
rate() {
	echo "$(($1 * 1000000 / $2))e-3"
}

# elapsed COMMAND...: in nanoseconds
elapsed() {
	local start=${EPOCHREALTIME/./}

	"$@" >/dev/null
	echo $(((${EPOCHREALTIME/./} - start) * 1000))
}

# dd_rate BLOCK-SIZE COUNT OPERAND...: by dd's own clock, which covers close but not open
dd_rate() {
	local report

	report=$(dd bs="$1" count="$2" "${@:3}" 2>&1) || fail "$report"
	expect_match "$report" "^$2\+0 records in.* copied, ([0-9]+)\.?([0-9]*) s"
	report=${BASH_REMATCH[2]}000000000
	rate $(($1 * $2)) $((10#${BASH_REMATCH[1]}${report:0:9}))
}

# blank_cartridge NAME DEVICE: in place of the one that file_drive made
blank_cartridge() {
	tapesim unload "$1"
	rm "$1.cart"
	tapesim mkcart "$1.cart"
	tapesim load "$1" "$1.cart"
	mt -f "$2" rewind
}

# tape_rewrite, tape_read DEVICE BLOCK-SIZE COUNT: from BOT
tape_rewrite() {
	mt -f "$1" rewind
	dd_rate "$2" "$3" if=/dev/zero of="$1"
}

# tape_write NAME DEVICE BLOCK-SIZE COUNT: on a blank cartridge
tape_write() {
	blank_cartridge "$1" "$2"
	dd_rate "$3" "$4" if=/dev/zero of="$2"
}

tape_read() {
	mt -f "$1" rewind
	dd_rate "$2" "$3" if="$1" of=/dev/null
}

# file_drive NAME [CARTRIDGE OPTION...]: a T10000C with a blank cartridge on tmpfs.
# Prints its st node.
file_drive() {
	tapesim mkcart "$1.cart" "${@:2}"
	tapesim add "$1"
	tapesim load "$1" "$1.cart"
}
