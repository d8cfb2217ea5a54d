#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# quick: no
# selftest passes on each strict model, and finds what differs on a drive that does.
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"

# named OUTCOME: the checks of the last report that had it
named() {
	jq -r "[.checks[] | select(.outcome == \"$1\").name] | join(\" \")" report
}

passes() {
	mt-alp --json selftest --yes >report ||
		fail "$1: $(jq -c '.error, (.checks[]? | select(.outcome == "differs"))' report)"
	expect_match "$(named passed)" "read-back.*sense-filemark.*$2" "$1"
}

# differs CHECKS FAULT...: with this fault armed, just these checks differ.
differs() {
	tapesim inject d "${@:2}"
	expect_status 2 mt-alp --json selftest --yes >report 2>/dev/null
	tapesim inject d clear
	expect_eq "$(jq -r .error.reason report)" drive-differs
	expect_match "$(named differs)" "^$1\$"
}

for model in t10000b ultrium960; do
	strict_drive $model
	passes $model compression
done
for model in lto5 lto6 lto7 lto8 lto9; do
	strict_drive $model
	passes $model 'stopped-write.*partitions-rewind partitions-apart.*early-warning .*append-only'
done

# One that does not let itself be formatted in append-only mode
differs append-only sense=5/24/00 op=82 cdb=2:02

# A drive need not take the BT bit that st sets in LOCATE: nothing here relies on it.
tapesim inject d sense=5/24/00 op=locate cdb=1:04 count=all
passes 'without BT' locate
tapesim inject d clear
expect_match "$(<report)" 'seek needs .* scsi2logical'

# Neither serial number is in the report, even if the drive's path has one.
serial=$(<"$CONFIG/serial")
cartridge=$(sg_read_attr -f 0x401 "$SG" | sed -n 's/.*serial number: *\([^ ]*\).*/\1/p')
expect_match "$serial $cartridge" '^[^ ]{6,} [^ ]{6,}$'
ln -s "$NST" "$serial"
mt-alp setblk 512
tapesim inject d sense=5/20/00 op=space count=all
expect_status 2 mt-alp -f "$serial" selftest --yes >text 2>&1
tapesim inject d clear
expect_match "$(<text)" 'DIFFERS  space: .* differ, '
expect_status 1 grep -e "$serial" -e "$cartridge" -e /dev/ text
expect_eq "$(json .block_size status)" 512

for model in t10000c t10000d; do
	strict_drive $model
	passes $model 'search-offset.*partitions-apart.*early-warning '
	expect_match "$(named skipped)" alp-convert
done

# A drive that garbles a block, and one that claims a match for every search
differs read-back patch=7:00ff00ff op=read nth=2
differs 'search-match search-no-match search-filemark search-offset' sense=1/00/00 op=search count=all

# One that skips a format which changes nothing, and two that fail at rarer commands
differs partitions-again sense=1/00/00 op=format cdb=2:02 nth=2
tapesim inject d sense=4/44/00 op=92
differs 'locate-far partitions-apart' sense=4/44/00 op=82

# One whose adapter cannot carry what st_alp makes of a forbidden write
differs stopped-write host=error op=inquiry cdb=2:0a

# Once the cartridge may be another, nothing more is written.
for fault in attention=28/00 power; do
	tapesim inject d $fault op=space
	expect_status 2 mt-alp --json selftest --yes >report 2>/dev/null
	expect_match "$(jq -r .error.message report)" 'the cartridge may be another'
	expect_eq "$(jq -r '.checks[-1].name' report)" space
done

alp_drive t10000c 4M
passes 'with the ALP Control page' 'alp-new-volume alp-mask alp-locks alp-revert'
strict_drive lto8 --worm
expect_fail 'WORM one; selftest needs a scratch' mt-alp selftest --yes
