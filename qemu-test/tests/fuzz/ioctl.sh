# SPDX-License-Identifier: GPL-2.0
#
# Spoilt ioctls are refused before they reach the drive, and no ioctl of an
# unprivileged reader changes the cartridge.
. "$ST_ALP_TOP/qemu-test/lib/proof.sh"

modprobe st_alp
add_drive d
chmod 644 "$NALP"
for program in ioctl-fuzz ioctl-fuzz32; do
	tapesim load d --memory --alp-size 256K
	$program owner "$NALP" "$SEED" "$(by_kernel 2000 700)"
	tapesim unload d --force
	SEED=$((SEED + 1))
done

tapesim mkcart tape --alp-size 256K
tapesim load d tape
ioctl-abi owner "$NALP" 262144 "$SG"
tapesim unload d --force
tapesim inspect tape | grep -v ^Loads >before
tapesim load d tape
ioctl-fuzz reader "$NALP" "$SEED" 500
ioctl-fuzz32 reader "$NALP" $((SEED + 1)) 500
tapesim unload d --force
tapesim inspect tape | grep -v ^Loads >after
diff before after
