#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Side by side with mt-st, over a stand-in for st: the same operations, output
# and exit status for every command, abbreviation, keyword and form of count.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

command -v mt-st >/dev/null || skip "mt-st is not installed"
export TAPE=/dev/null

# outcome PROGRAM ARG...
outcome() {
	local status=0

	LD_PRELOAD=$ST_ALP_TOP/build/helpers/log-ioctl.so "$@" 2>/dev/null || status=$?
	echo "status $status"
}

same() {
	expect_eq "$(outcome mt-alp "$@")" "$(outcome mt-st "$@")" "$*"
}

# refused STATUS ARG...: nothing reaches the drive.
refused() {
	expect_eq "$(outcome mt-alp "${@:2}")" "status $1" "${*:2}"
}

prefixes() {
	local word i

	for word; do
		for ((i = 1; i <= ${#word}; i++)); do
			echo "${word:0:i}"
		done
	done | sort -u
}

read -ra commands < <(mt-st -h 2>&1 | sed -n '/^commands:/,$p' | tr -d ',.\n' | cut -d : -f 2)
expect_eq ${#commands[@]} 46 "mt-st's commands"
for word in $(prefixes "${commands[@]}"); do
	if [[ densities = "$word"* && $word = den* ]]; then
		expect_match "$(mt-alp "$word")" '0x4c +T10000C'
	else
		same "$word"
	fi
done
for command in "${commands[@]}"; do
	[[ $command != densities && $command != stshowoptions ]] || continue
	same "$command" 0
	same "$command" 1
	ST_ERRNO=5 same "$command"
	[[ $command = st*options || $command = partseek ]] || same "$command" 1 1
done

for count in 7 010 0x1F +3 1k 2M 0x7fffff -1 1x 1K; do
	same fsf "$count"
	same weof "$count"
done
for command in defblksize defdensity defdrvbuffer defcompression mkpartition; do
	same "$command" -1
done
same seek 1G
same partseek 1 200
same asf 3
same stsetcln 0x10846
same stlongtimeout 86400

keywords=(buffer-writes async-writes read-ahead debug two-fms fast-eod no-wait auto-lock
	def-writes can-bsr no-blklimits can-partitions scsi2logical sili sysv)
for word in $(prefixes "${keywords[@]}" | grep -vx c) bogus 0x18; do
	same stsetoptions "$word"
done
same stoptions "${keywords[@]}"
same stclearoptions two can-b

for bit in {15..31}; do
	ST_GSTAT=$((1 << bit)) same status
done
ST_GSTAT=0xffffffff ST_DSREG=0x4c000200 same status
ST_SCSI1=1 same status
for code in $(mt-st densities | grep -o '0x[0-9a-f]*' | grep -v 0x93) 0x7f; do
	ST_DSREG=$((code << 24)) same status
done

TAPE=absent same -f /dev/null rewind
TAPE=absent same -t /dev/null rewind
TAPE=absent same rewind
expect_status 2 mt-alp -f "$0" status
same -x
same -f
same

# Where mt-st would move the tape by another amount, or set another value
for count in 8M 0x800000 16777217 4294967297 4G 99999999999999999999 abc '' ' 1'; do
	refused 1 fsf "$count"
	refused 1 bsr "$count"
	refused 1 asf "$count"
done
refused 3 fsf 1.5
refused 3 fsf 1kk
refused 3 fsf 08
refused 1 weof 16M
refused 1 seek 4G
refused 1 setblk 16M
refused 1 setdensity 256
refused 1 compression on
refused 1 compression 2
refused 1 erase short
refused 1 sttimeout 1M
refused 1 partseek 0 -1
refused 2 stoptions cleaning
expect_match "$(outcome mt-alp defblksize 64k)" 'count 0x50010000 '
expect_match "$(outcome mt-alp seek 3G)" 'count 0xc0000000 '
