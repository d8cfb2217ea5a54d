# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For the model, fuzz and lifetime tests. ST_ALP_SEED in the guest replaces
# their fixed seed.

. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

# shellcheck disable=SC2034 # the tests use it
SEED=${ST_ALP_SEED:-1}

# by_kernel STOCK DEBUG: a count, lower for the much slower debug kernel.
by_kernel() {
	if [ "$ST_ALP_KERNEL" = debug ]; then echo "$2"; else echo "$1"; fi
}

# new_drive NAME [OPTION...]: add_drive, with st_alp loaded.
new_drive() {
	[ -e /sys/module/st_alp ] || modprobe st_alp
	add_drive "$@"
}

# model_drive NAME: an empty drive and two cartridges, as alp-model wants them.
model_drive() {
	new_drive "$1"
	tapesim mkcart "$1.a" --alp-size 16K
	tapesim mkcart "$1.b" --alp-size 16K --checksums
}

# run_model NAME SEED OPERATIONS [-s]
run_model() {
	alp-model "${@:4}" "$1" "$PWD/$1.a" "$PWD/$1.b" "$2" "$3"
}

# written_drive NAME: a drive at BOT of an ALP tape that holds "needle", with mask 0-3.
written_drive() {
	new_drive "$1"
	tapesim load "$1" --memory --alp-size 256K
	mt-alp -f "$NALP" alp-format --yes >/dev/null
	mt-alp -f "$NALP" alp-mask 0-3 >/dev/null
	echo needle >"$NALP"
	mt-alp -f "$NALP" rewind
}

# hold_call NAME search|locate: start that call as job $JOB, and let it never end.
# How it ends goes to the file NAME.out.
hold_call() {
	tapesim inject "$1" hold "op=$2"
	tape-churn "$2" "$NALP" >"$1.out" &
	# shellcheck disable=SC2034
	JOB=$!
	wait_for is_held "$1"
}
