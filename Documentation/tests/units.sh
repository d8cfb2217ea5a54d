#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# systemd accepts the service and the timer of backup.rst without a warning.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"
. "$ST_ALP_TOP/qemu-test/lib/docs.sh"

command -v systemd-analyze >/dev/null || skip "systemd-analyze is not installed"

# The files go here, and not into this machine's directories.
rst_block backup.rst backup-units | sed "s|/etc/systemd/system|$TMP|; s|/usr/local/sbin|$TMP|" >units
bash -e units
install /bin/true tape-backup
expect_eq "$(systemd-analyze verify "$TMP"/tape-backup.{service,timer} 2>&1)" ''
