# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The kernel's iSCSI target, passing one SCSI device through on the guest's loopback.

LIO_TARGET=iqn.2000-01.invalid.guest:tapesim
lio_device=/sys/kernel/config/target/core/pscsi_0/tape
lio_group=/sys/kernel/config/target/iscsi/$LIO_TARGET/tpgt_1

# lio_export H:C:T:L
lio_export() {
	modprobe -a crc32c_generic target_core_pscsi iscsi_target_mod
	mkdir -p $lio_device
	echo "scsi_host_id=${1%%:*},scsi_channel_id=0,scsi_target_id=0,scsi_lun_id=0" \
		>$lio_device/control
	echo "$1" >$lio_device/udev_path
	echo 1 >$lio_device/enable

	mkdir -p $lio_group/lun/lun_0 $lio_group/np/127.0.0.1:3260
	ln -s $lio_device $lio_group/lun/lun_0/tape
	echo 0 >$lio_group/attrib/authentication
	echo 1 >$lio_group/attrib/generate_node_acls
	echo 0 >$lio_group/attrib/demo_mode_write_protect
	echo 1 >$lio_group/enable
}

lio_unexport() {
	echo 0 >$lio_group/enable
	rm $lio_group/lun/lun_0/tape
	rmdir $lio_group/{lun/lun_0,np/127.0.0.1:3260,} "${lio_group%/*}" \
		$lio_device "${lio_device%/*}"
}
