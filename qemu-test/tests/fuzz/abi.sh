# SPDX-License-Identifier: GPL-2.0
#
# Every ioctl from a 64-bit and a 32-bit program, as root and as nobody on a
# read-only descriptor, with every byte of each reply accounted for.
. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

modprobe st_alp
add_drive d
chmod 644 "$NALP"
for program in ioctl-abi ioctl-abi32; do
	tapesim load d --memory --alp-size 256K
	$program owner "$NALP" 262144 "$SG"
	$program reader "$NALP" 262144 "$SG"
	tapesim unload d
done
