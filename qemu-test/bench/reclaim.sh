#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: qemu-test/run qemu-test/bench/reclaim.sh [space [ROUNDS] | catalog]
#        qemu-test/bench/reclaim.sh catalog
#
# space:   how much of a T10000C tape alpstore keeps usable as files come and go,
#          beside plain tapes that reclaim by copying; 20 rounds by default.
# catalog: the time of ls and of planning a put with 100,000 files. Outside a
#          guest it leaves out what needs a drive.
top=$(cd "$(dirname "$0")/../.." && pwd)
. "$top/qemu-test/lib/common.sh"
PATH=$top/build/bin:$top/build/helpers:$PATH

work=$(mktemp -d -p /dev/shm)
trap 'rm -rf "$work"' EXIT
cd "$work"
export ALPSTORE_CATALOG=catalog TAPE

# drive NAME CARTRIDGE-OPTION...
drive() {
	tapesim mkcart "$1.cart" --model t10000c "${@:2}" >/dev/null
	tapesim add "$1" --model t10000c --timing count
	tapesim load "$1" "$1.cart"
}

# The model's seeks are those of a real tape, but it streams only the bytes that it
# gets. "At full size" adds the streaming of 9 GB for each ALP, at 240 MB/s.
print_space() {
	awk -v rounds="$1" '
	function hours(what, bytes) {
		return ms[what] / 3.6e6 + bytes * (9e9 / 262144 - 1) / 240e6 / 3600
	}
	function row(title, format, left, right) {
		printf "%-44s %10" format " %10" format "\n", title, left, right
	}
	$1 == "share" {
		sum += $2
		if (!fills++ || $2 < least) least = $2
		next
	}
	{ bytes[$1] = $2; ms[$1] = $4 }
	END {
		added = bytes["added"]; copied = bytes["plain_reclaim"]
		printf "live share of the whole tape when full: least %.1f%%, mean %.1f%% of %d fills\n",
		       100 * least, 100 * sum / fills, fills
		printf "%-44s %10s %10s\n", "in " rounds " rounds", "alpstore", "plain"
		row("new files, MiB", ".1f", added / 2^20, bytes["plain_refill"] / 2^20)
		row("live data rewritten, MiB", ".1f", bytes["moved"] / 2^20, copied / 2^20)
		row("all sent to the drives, MiB", ".1f",
		    (bytes["alp_reclaim"] + bytes["alp_refill"]) / 2^20,
		    (copied + bytes["plain_refill"]) / 2^20)
		row("drive hours to reclaim, as modelled", ".2f", hours("alp_reclaim", 0),
		    hours("plain_reclaim", 0))
		row("drive hours to refill, as modelled", ".2f", hours("alp_refill", 0),
		    hours("plain_refill", 0))
		row("drive hours to reclaim, at full size", ".2f", hours("alp_reclaim", 0),
		    hours("plain_reclaim", 2 * copied))
		row("drive hours to refill, at full size", ".2f", hours("alp_refill", added),
		    hours("plain_refill", added))
	}' results
}

space() {
	local stats=/sys/kernel/config/tapesim first second

	TAPE=$(drive alp --alp-size 256K)
	first=$(drive first --capacity 120M --early-warning 32K)
	second=$(drive second --capacity 120M --early-warning 32K)
	head -c 2M /dev/urandom >data
	alpstore init --yes >/dev/null
	alpstore-reclaim results "$1" $stats/alp/stats $stats/first/stats "$first" \
		$stats/second/stats "$second" <data >/dev/null 2>log || fail "$(tail log)"
	print_space "$1"
	alpstore verify
	for name in alp first second; do tapesim remove $name; done
}

# timed TITLE COMMAND...: the median of five runs
timed() {
	local i start

	for i in {1..5}; do
		start=${EPOCHREALTIME/[.,]/}
		"${@:2}" >/dev/null </dev/null
		echo $(((${EPOCHREALTIME/[.,]/} - start) / 1000))
	done | sort -n | sed -n "3s/.*/$1, 100,000 files: & ms/p"
}

catalog() {
	rm -f catalog
	alpstore-crowd fill catalog 100000
	expect_eq "$(alpstore --tape crowd ls | wc -l)" 100001
	timed 'ls' alpstore --tape crowd ls
	timed 'ls in JSON' alpstore --tape crowd --json ls
	timed 'planning a put' alpstore-crowd plan catalog
	[ -d /sys/module/tapesim ] || return 0

	TAPE=$(drive crowd --alp-size 9G)
	alpstore --catalog scratch init --yes >/dev/null
	alpstore-crowd label catalog
	timed 'a whole empty put, labels included' alpstore put empty --replace
	tapesim remove crowd
}

if [ -n "${ST_ALP_KERNEL-}" ]; then
	modprobe tapesim drives=0
	modprobe st_alp
elif [ "${1-}" != catalog ]; then
	fail "run this in a guest: qemu-test/run $0"
fi
[ "${1-}" = catalog ] || space "${2:-20}"
[ "${1-}" = space ] || catalog
