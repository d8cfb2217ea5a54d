# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# kernels: 6.12
#
# A cartridge grows within the quota of the user who loaded it, whoever writes to the tape.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

# set_quota DEVICE USER KIB: quotactl(Q_SETQUOTA), with only the limits on blocks valid
set_quota() {
	perl -e 'my ($device, $user, $kib) = @ARGV;
		my $limits = pack("Q8 L x4", $kib, $kib, (0) x 6, 1);
		syscall(179, 0x800008 << 8, $device, 0 + getpwnam($user), $limits) == 0 or die $!' "$@"
}

modprobe -a loop ext4 quota_v2
add_drive d --model t10000c
truncate -s 32M disk
mkfs.ext4 -q -O quota disk
mnt=/dev/shm/quota
mkdir $mnt
trap 'tapesim remove d; umount -q $mnt || :' EXIT
mount -o loop,usrquota disk $mnt
set_quota "$(findmnt -n -o SOURCE $mnt)" nobody 2048

tapesim mkcart $mnt/cart
chown nobody $mnt/cart "$CONFIG/load"
setpriv --reuid nobody --regid nogroup --clear-groups sh -c "echo $mnt/cart >$CONFIG/load"
: <"$TAPE"
expect_fail 'Input/output error' dd if=/dev/zero of="$TAPE" bs=256k count=32
tapesim unload d
used=$(kib_used $mnt/cart)
((used > 1000 && used <= 2048)) || fail "with a quota of 2048 KiB, the cartridge has $used"

# No quota binds root, so the same writes succeed when root loads it.
sim_load $mnt/cart
dd if=/dev/zero of="$TAPE" bs=256k count=32 status=none
