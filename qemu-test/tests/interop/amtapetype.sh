#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# quick: no
# timeout: 300
# Amanda's amtapetype finds the capacity up to early warning, and that filemarks are free.
. "$ST_ALP_TOP/qemu-test/lib/interop.sh"
need amtapetype

libraries=$PACKAGES/usr/lib/x86_64-linux-gnu/amanda
export LD_LIBRARY_PATH=$libraries PERL5LIB=$libraries/perl
install -d -o backup -g backup -m 700 /var/log/amanda /tmp/amanda /etc/amanda

# expect_tapetype DEVICE KIB: early warning comes after that much.
expect_tapetype() {
	local log

	# It expects a minute of random data not to fill the tape, and then writes as much
	# of a pattern. On a small tape that fits only with compression, which needs -f.
	mt -f "$1" compression 1
	log=$(amtapetype -f "tape:$1" 2>&1) || fail "amtapetype failed: $log"
	expect_match "$log" 'length ([0-9]+) kbytes'
	# It measures in blocks of 32 KiB.
	((BASH_REMATCH[1] >= $2 - 32 && BASH_REMATCH[1] <= $2 + 32)) ||
		fail "${BASH_REMATCH[0]}, expected $2"
	expect_match "$log" 'filemark 0 kbytes'
}

ready_drive ultrium960 --capacity 8M --early-warning 1M
expect_tapetype "$NST" $((7 * 1024))

ready_drive t10000c --alp-size 2M --early-warning 512K
mt-alp -f "$NALP" alp-format --yes
mt-alp -f "$NALP" alp-mask 0,3,4
expect_tapetype "$NALP" $((3 * 2048 - 512))
