# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For tests of a simulated library. It is "lib", and $CHANGER its generic node.
. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

# new_library OPTION OF "tapesim add-library"...
new_library() {
	CHANGER=$(tapesim add-library lib "$@")
	export CHANGER
}

# use_drive N: sets NST and SG to the nodes of that drive of the library.
use_drive() {
	find_nodes "/sys/bus/scsi/devices/$(<"/sys/kernel/config/tapesim/lib-$1/address")"
}

# places: where mtx sees each cartridge, as "drive0=AAAAAAL8 slot2=BBBBBBL8 mail4=CCCCCCL8"
places() {
	mtx -f "$CHANGER" status | sed -nE '
		s/^Data Transfer Element ([0-9]+):Full.*VolumeTag = (\w+).*/drive\1=\2/p
		s/^ *Storage Element ([0-9]+):Full.*VolumeTag=(\w+).*/slot\1=\2/p
		s/^ *Storage Element ([0-9]+) IMPORT.*:Full.*VolumeTag=(\w+).*/mail\1=\2/p' | xargs
}

# move FROM TO: MOVE MEDIUM between two element addresses
move() {
	local addresses

	printf -v addresses '%02x ' $(($1 >> 8)) $(($1 & 255)) $(($2 >> 8)) $(($2 & 255))
	# shellcheck disable=SC2086 # one word for each byte
	sg_raw "$CHANGER" a5 00 00 00 $addresses 00 00 00 00
}
