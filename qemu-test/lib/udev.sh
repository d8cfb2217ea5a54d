# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For guests that run udev.

export SYSTEMD_IGNORE_CHROOT=1

start_udev() {
	/lib/systemd/systemd-udevd --daemon >/run/udev.log 2>&1
	udevadm control --ping
}

# as_operator COMMAND...: as a user who has only the group "tape"
as_operator() {
	setpriv --reuid nobody --regid nogroup --groups tape "$@"
}
