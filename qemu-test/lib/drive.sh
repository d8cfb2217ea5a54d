# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Simulated drives and test data, for every guest test. A test that wants
# /dev/nalpN loads st_alp first.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

# find_nodes DIR: set NST, NALP and SG for the SCSI device in this sysfs directory.
find_nodes() {
	local node

	NST='' SG=''
	for node in "$1"/scsi_tape/nst*[0-9]; do NST=/dev/${node##*/}; done
	for node in "$1"/scsi_generic/sg*; do SG=/dev/${node##*/}; done
	NALP=${NST/nst/nalp}
	export NST NALP SG
	[ -c "$NST" ] && [ -c "$SG" ]
}

# add_drive NAME [OPTION OF "tapesim add"...]: add an empty drive, or replace the one of
# that name. It sets CONFIG, ADDRESS, NST, NALP and SG, and TAPE to NALP if there is one.
add_drive() {
	CONFIG=/sys/kernel/config/tapesim/$1
	[ -d /sys/module/sg ] || modprobe sg
	[ -d /sys/module/tapesim ] || modprobe tapesim drives=0
	if [ -d "$CONFIG" ]; then
		[[ -n ${ST_ALP_UNFIRED_OK-} || ! $(<"$CONFIG/stats") =~ unfired\ [1-9] ]] ||
			fail "a fault of $1 never fired: $(<"$CONFIG/inject")"
		tapesim remove "$1"
		# st_alp would take the same serial number for the old drive, come back.
		tapesim add "$1" --serial "R$SRANDOM" "${@:2}" >/dev/null
	else
		tapesim add "$@" >/dev/null
	fi
	read -r ADDRESS <"$CONFIG/address"
	find_nodes "/sys/bus/scsi/devices/$ADDRESS"
	TAPE=$NST
	[ ! -d /sys/module/st_alp ] || TAPE=$NALP
	export CONFIG ADDRESS TAPE
	wait_for test -c "$TAPE"
}

# loaded_drive MODEL [CARTRIDGE OPTION...]: the drive "d", with a blank cartridge in memory
loaded_drive() {
	add_drive d --model "$1"
	tapesim load d --memory "${@:2}"
}

# take_attentions NODE: a program on this sg node takes every pending unit attention.
take_attentions() {
	[ -c "$1" ] || fail "no node '$1' to take the unit attentions"
	sg_turs -n 4 "$1" >/dev/null 2>&1 || true
}

# random_files SIZE NAME...
random_files() {
	local name

	for name in "${@:2}"; do
		head -c "$1" /dev/urandom >"$name"
	done
}
