#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The udev rules, under Debian's udev. A guest has no network, so this runs on
# the host to download udev, and then runs itself in a guest.
# timeout: 1800
. "$ST_ALP_TOP/qemu-test/lib/scratch-root.sh"
. "$ST_ALP_TOP/qemu-test/lib/udev.sh"

if [ -z "${ST_ALP_KERNEL-}" ]; then
	dpkg --fsys-tarfile "$(download udev)" >udev.tar
	exec "$ST_ALP_TOP/qemu-test/run" -t 300 env TMP="$TMP" ST_ALP_LOST_FAILURES=/run/lost \
		bash "$0"
fi

tar -C / -xf udev.tar --keep-directory-symlink ./bin ./lib
cp "$ST_ALP_TOP/packaging/60-st-alp.rules" /lib/udev/rules.d
# shellcheck disable=SC2016 # udev expands it
echo 'SUBSYSTEM=="scsi_tape_alp", ENV{SEEN}="$env{ALP_MASK_STATE}"' >/lib/udev/rules.d/99-seen.rules
start_udev
modprobe tapesim drives=0

# add NAME MODEL SERIAL: prints the drive's nalp node.
add() {
	tapesim add "$1" --model "$2" --serial "$3" | sed s/nst/nalp/
	udevadm settle
}

links() {
	udevadm info -q symlink "$1" | tr ' ' '\n' | sort
}

# The node has the links that udev's own rules give st's.
expect_links() {
	local link

	expect_match "$(links "$1")" tape/by-id/
	expect_eq "$(links "$1")" "$(links "${1/nalp/nst}" | sed 's/-nst$/-nalp/')"
	for link in $(links "$1"); do
		expect_eq "$(readlink -f "/dev/$link")" "$1"
	done
}

commands() {
	tapesim stats "$1" | sed -n 's/^commands //p'
}

echo 'blacklist st_alp' >/etc/modprobe.d/site.conf
udevadm control --reload
add d t10000c FIRST
[ ! -e /sys/module/st_alp ] || fail "st_alp was loaded despite the blacklist"
tapesim remove d
rm /etc/modprobe.d/site.conf
udevadm control --reload

other=$(add other ultrium960 OTHER)
[ -e /sys/module/st_alp ] || fail "st_alp was not loaded for another vendor's drive"

node=$(add d t10000c FIRST)
expect_eq "$(stat -c '%U %G %a' "$node")" "root tape 660"
expect_links "$node"
expect_links "$other"
by_id=/dev/$(links "$node" | grep -m 1 by-id/)

tapesim load d --memory --alp-size 256K
as_operator mt-alp -f "$by_id" alp-format --yes
expect_fail '[Pp]ermission denied' setpriv --reuid nobody --regid nogroup --clear-groups \
	mt-alp -f "$by_id" status

# A change of state keeps the links, and udev sends the drive no command for it.
as_operator mt-alp -f "$by_id" alp-mask 0-3
wait_for grep -qrx E:SEEN=valid /run/udev/data
expect_links "$node"
before=$(commands d)
expect_match "$before" '^[0-9]+$'
udevadm trigger --settle --action change "$node"
expect_eq "$(commands d)" "$before" "commands sent"

# The link follows the drive to another number.
tapesim remove d
udevadm settle
[ ! -L "$by_id" ] || fail "$by_id outlived its drive"
expect_eq "$(add second t10000d SECOND)" "$node"
moved=$(add d t10000c FIRST)
expect_eq "$(readlink -f "$by_id")" "$moved"

# At boot the drives are there before udev is.
rmmod st_alp
udevadm trigger --settle --action add --subsystem-match scsi
udevadm settle
expect_eq "$(readlink -f "$by_id")" "$moved"
