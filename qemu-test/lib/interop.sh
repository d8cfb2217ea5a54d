# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For running other people's software against a simulated drive, in a guest.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

PACKAGES=$ST_ALP_TOP/build/packages
PATH+=:$PACKAGES/usr/sbin:$PACKAGES/sbin

# need PROGRAM...: skip the test without them.
need() {
	local program

	for program; do
		command -v "$program" >/dev/null ||
			skip "$program is missing: run 'make test-packages'"
	done
}

# find_nodes DIR: set NST, NALP and SG for the SCSI device in this sysfs directory.
# shellcheck disable=SC2034 # they are for the caller
find_nodes() {
	local node

	for node in "$1"/scsi_tape/nst*[0-9]; do NST=/dev/${node##*/}; done
	for node in "$1"/scsi_generic/sg*; do SG=/dev/${node##*/}; done
	NALP=${NST/nst/nalp}
	[ -c "$NST" ] && [ -c "$SG" ]
}

# new_drive MODEL [CARTRIDGE OPTION...]: replace the drive "d", and find its nodes.
new_drive() {
	local config=/sys/kernel/config/tapesim/d

	[ -d /sys/module/st_alp ] || modprobe -a sg st_alp
	[ -d /sys/module/tapesim ] || modprobe tapesim drives=0
	[ ! -d $config ] || tapesim remove d
	tapesim add d --model "$1" >/dev/null
	tapesim load d --memory "${@:2}"
	find_nodes "/sys/bus/scsi/devices/$(<$config/address)"
	mt -f "$NST" rewind
}

iscsi_node() {
	iscsiadm -m node -T "$iscsi_target" -p 127.0.0.1 "$@" >/dev/null
}

# iscsi_login TARGET LUN: attach a tape drive that this guest serves, and find its nodes.
iscsi_login() {
	iscsi_target=$1
	modprobe -a crc32c_generic iscsi_tcp
	mkdir -p /etc/iscsi /run/lock/iscsi
	echo InitiatorName=iqn.2000-01.invalid.guest:initiator >/etc/iscsi/initiatorname.iscsi
	: >/etc/iscsi/iscsid.conf
	# At its end iscsid signals its whole process group.
	setsid iscsid -f >iscsid.log 2>&1 &
	iscsid_pid=$!
	wait_for grep -q ISCSIADM /proc/net/unix
	iscsi_node -o new
	iscsi_node --login
	wait_for iscsi_nodes "$2"
}

iscsi_nodes() {
	local devices=(/sys/class/iscsi_session/session*/device/target*/*:"$1")

	find_nodes "${devices[0]}"
}

iscsi_logout() {
	iscsi_node --logout
	iscsi_node -o delete
	kill "$iscsid_pid"
	wait "$iscsid_pid" || true
}
