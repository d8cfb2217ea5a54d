# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For tests of st_alp: one simulated drive "d", as nalp0, nst0 and sg0. The
# functions are exported, so that the "sh:" step of the nalp program has them.
. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

export TAPE=/dev/nalp0
modprobe st_alp

# blank_tape MODEL: a drive with a blank standard cartridge
blank_tape() {
	loaded_drive "$1" --alp-size 256K
}

# partitioned_tape MODEL COUNT: the same with that many partitions, and st told to use them
partitioned_tape() {
	loaded_drive "$1" --capacity 256M
	mt-st stsetoptions can-partitions
	steps open mt:rewind "layout:$2"
}

# new_alp_tape MASK: converted, with one file in ALP 0, and rewound.
new_alp_tape() {
	blank_tape t10000c
	steps open convert "mask:$1" write:Z mt:rewind
}

steps() {
	nalp "$TAPE" "$@"
}

# Every fault that was armed has fired.
expect_faults_fired() {
	expect_eq "$(drive_stat unfired)" 0 'faults that never fired'
}

# "MASK/CAUSE POSITION/CAUSE", as the "state" step gives it, from sysfs.
sysfs_state() {
	local dir=/sys/class/scsi_tape_alp/nalp0

	echo "$(<$dir/mask_state)/$(<$dir/mask_cause) $(<$dir/position_state)/$(<$dir/position_cause)"
}

sg_takes_attentions() {
	take_attentions /dev/sg0
}

# sg_set_mask BYTE: MODE SELECT of a mask whose first byte is given, in octal.
sg_set_mask() {
	printf '\0\0\0\020\0\0\0\0\121\340\0\214ALPp\3\0\0\0\0\0\0\0%b' "\\0$1" >"$TMP/page"
	truncate -s 152 "$TMP/page"
	sg_raw -s 152 -i "$TMP/page" /dev/sg0 55 10 00 00 00 00 00 00 98 00
}

export -f fail expect_eq expect_match wait_for drive_stat stat_reached is_held sysfs_state
export -f take_attentions sg_takes_attentions sg_set_mask

# chains: the link table as "0>1 2>3>4 5", without the blank ALPs.
chains() {
	mt-alp --json alp-links | jq -r '.links as $l
		| def chain: if ($l[.] | type) == "number" then "\(.)>\($l[.] | chain)" else "\(.)" end;
		[range($l | length) | . as $n | select($l[.] != "blank" and all($l[]; . != $n)) | chain]
		| join(" ")'
}

# where: "ALP BLOCK"
where() {
	[[ $(mt-alp --json alp-tell) =~ \"alp\":\ *([0-9]+).*\"block\":\ *([0-9]+) ]]
	echo "${BASH_REMATCH[1]} ${BASH_REMATCH[2]}"
}
