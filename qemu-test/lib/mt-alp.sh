# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For the tests of mt-alp. The drive is "d". To st_alp, a drive that replaces it has been
# off, so its position is lost until a rewind.
. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

modprobe st

# alp_drive MODEL [SIZE]: a converted cartridge; by default an ALP holds 16 of the blocks below
alp_drive() {
	modprobe st_alp
	loaded_drive "$1" --alp-size "${2:-256K}"
	mt-alp alp-format --rewind --yes
}

# strict_drive MODEL [CARTRIDGE OPTION...]
strict_drive() {
	modprobe st_alp
	add_drive d --model "$1" --strict
	tapesim load d --memory --capacity 64M "${@:2}"
	mt-alp rewind
}

# put_blocks COUNT [TEXT [NODE]]: a file of 16 KiB blocks, the last of which starts with TEXT
put_blocks() {
	printf "%$((($1 - 1) * 16384))s%-16384s" '' "${2-}" >block-file
	dd if=block-file of="${3:-$NALP}" bs=16k status=none
}

# json FILTER ARG...: a part of mt-alp's report. The command may fail only if the filter
# looks at .error, and the report must then have that.
json() {
	local report status=0

	report=$(LOST_FAILURES='' mt-alp --json "${@:2}" 2>/dev/null) || status=$?
	[[ $status = [04] || ($status -lt 4 && $1 = *.error* && $report = *'"error": {'*) ]] ||
		fail "mt-alp ${*:2}: status $status, with '$report'"
	jq -c "$1" <<<"$report"
}
