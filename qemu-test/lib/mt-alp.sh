# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For the tests of mt-alp. The drive is "d", its st node $TAPE, and st_alp's $NALP.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

modprobe -a st sg
modprobe tapesim drives=0

# empty_drive MODEL [OPTION...] replaces the drive.
empty_drive() {
	[ -z "${NALP-}" ] || tapesim remove d
	TAPE=$(tapesim add d --model "$@")
	NALP=${TAPE/nst/nalp}
	export TAPE
}

# loaded_drive MODEL [CARTRIDGE OPTION...]
loaded_drive() {
	empty_drive "$1"
	tapesim load d --memory "${@:2}"
}

# alp_drive MODEL [SIZE]: a converted cartridge; by default an ALP holds 16 of the blocks below
alp_drive() {
	modprobe st_alp
	loaded_drive "$1" --alp-size "${2:-256K}"
	mt-alp alp-format --yes
}

# put_blocks COUNT [TEXT]: a file of 16 KiB blocks, the last of which starts with TEXT
put_blocks() {
	printf "%$((($1 - 1) * 16384))s%-16384s" '' "${2-}" >block-file
	dd if=block-file of="${3:-$NALP}" bs=16k status=none
}

# json FILTER ARG...: a part of mt-alp's report, whatever its exit status
json() {
	{ mt-alp --json "${@:2}" 2>/dev/null || true; } | jq -c "$1"
}
