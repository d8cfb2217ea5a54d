# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For running other people's software against a simulated drive, in a guest.
. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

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

# ready_drive MODEL [CARTRIDGE OPTION...]: as loaded_drive, with st_alp and no unit attention.
ready_drive() {
	[ -d /sys/module/st_alp ] || modprobe st_alp
	loaded_drive "$@"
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
