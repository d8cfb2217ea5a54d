# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For tests of the simulator alone: they use st, sg, mt-st and sg_raw, and
# nothing of st_alp.

. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

# sim_load LOAD ARGUMENT...: loads drive "d", and lets st take the attentions.
sim_load() {
	tapesim load d "$@"
	: <"$TAPE"
}

# cdb [OPTION...] BYTE...: sends a command that must succeed.
cdb() {
	local output

	output=$(sg_raw "$SG" "$@" 2>&1) || fail "sg_raw $*: $output"
}

# attention: takes the next unit attention, and prints it as ASC/ASCQ.
attention() {
	local sense

	read -ra sense < <(sg_raw -b -r 18 "$SG" 03 00 00 00 12 00 2>/dev/null | od -An -w18 -tx1)
	echo "${sense[12]}/${sense[13]}"
}

# alp_action ACTION [MAP]: both as printf escapes, such as '\x03' '\xff\xf0'.
alp_action() {
	{
		printf '\0\0\0\0\0\0\0\0\x51\xe0\0\x8cALPp%b\0\0\0\0\0\0\0%b' "$1" "${2-}"
		printf '\0%.0s' {1..128}
	} >"$TMP/page"
	cdb -s 152 -i "$TMP/page" 55 10 00 00 00 00 00 00 98 00
}

alp_convert() {
	alp_action '\x01'
}

# alp_mask MAP: rewinds first.
alp_mask() {
	mt-st rewind
	alp_action '\x03' "$1"
}

# alp_locate ALP: the rewind makes st forget what it knew of the position.
alp_locate() {
	mt-st rewind
	cdb 2b 02 00 00 00 00 00 00 "$(printf %02x "$1")" 40
}

# alp_volume ALP
alp_volume() {
	alp_locate "$1"
	cdb 04 00 08 00 00 40
}

# set_barcode TEXT: attribute 0806h.
set_barcode() {
	printf '\0\0\0\x25\x08\x06\x01\0\x20%-32s' "$1" >"$TMP/list"
	cdb -s 41 -i "$TMP/list" 8d 00 00 00 00 00 00 00 00 00 00 00 00 29 00 00
}

# chains FILE: as "0>1 2>3".
chains() {
	tapesim inspect "$1" | sed -n 's/^.* volume //p' | xargs
}

# put FILE [BLOCK SIZE]
put() {
	dd if="$1" of="$TAPE" bs="${2:-32k}" status=none
}

# holds FILE [BLOCK SIZE]: the next file on the tape is this one.
holds() {
	dd if="$TAPE" of="$TMP/back" bs="${2:-32k}" status=none
	cmp "$TMP/back" "$1"
}

kib_used() {
	echo $(($(stat -c %b "$1") / 2))
}

# sample FILE [NAME]: unpacks a cartridge of release 0.1.
sample() {
	sed '/^#/d' "$ST_ALP_TOP/tools/tapesim/tests/sample-${2:-v1}.txt" | base64 -d | xz -d >"$1"
}

# extent FILE SEGMENT data|index: where the first extent of that stream starts.
extent() {
	local field=64 unit

	[ "$3" = data ] || field=176
	unit=$(od -An -tu4 -j $((8192 + $2 * 256 + field)) -N 4 "$1")
	echo $((unit * 65536))
}

# overwrite FILE OFFSET BYTES: the bytes as printf escapes.
overwrite() {
	printf %b "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}
