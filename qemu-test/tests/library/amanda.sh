#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12
# quick: no
# timeout: 400
# Amanda's chg-robot labels two cartridges, and finds one again by its label.
. "$ST_ALP_TOP/qemu-test/lib/interop.sh"
. "$ST_ALP_TOP/qemu-test/lib/library.sh"
need amtape

libraries=$PACKAGES/usr/lib/x86_64-linux-gnu/amanda
new_library --model lto7 --slots 3
tapesim insert lib AMA001L7 --capacity 16M
tapesim insert lib AMA002L7 --capacity 16M
use_drive 0
install -d -o backup -g backup -m 700 /var/log/amanda /tmp/amanda /etc/amanda{,/test}
chown backup "$CHANGER" "$NST"
cat >/etc/amanda/test/amanda.conf <<END
dumpuser "backup"
logdir "/etc/amanda/test"
labelstr "^TEST-[0-9]+$"
define tapetype small {
	length 8 mbytes
}
tapetype "small"
define changer robot {
	tpchanger "chg-robot:$CHANGER"
	changerfile "/etc/amanda/test/state"
	property "tape-device" "0=tape:$NST"
	property "mtx" "$(command -v mtx)"
	property "status-interval" "0"
}
tpchanger "robot"
END
install -o backup /dev/null /etc/amanda/test/tapelist

# The packages may lie where only root can look.
mkdir /run/amanda
mount --bind "$PACKAGES" /run/amanda
amanda() {
	local libraries=/run/amanda${libraries#"$PACKAGES"}

	LD_LIBRARY_PATH=$libraries PERL5LIB=$libraries/perl \
		setpriv --reuid backup --regid backup --clear-groups \
		env -C / "/run/amanda/usr/sbin/$1" test "${@:2}" 2>&1
}

expect_match "$(amanda amlabel TEST-1 slot 1)" Success
expect_match "$(amanda amlabel TEST-2 slot 2)" Success
expect_eq "$(places)" "drive0=AMA002L7 slot1=AMA001L7"
expect_match "$(amanda amtape label TEST-1)" 'label TEST-1 is now loaded from slot 1'
expect_eq "$(places)" "drive0=AMA001L7 slot2=AMA002L7"
umount /run/amanda
