# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Drives come and go under I/O, and sixteen work at once.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

add_drive d --model t10000c
sim_load --memory

# The module stays while a drive is open, and the drive can go at any time.
exec 3>"$TAPE"
echo data >&3
tapesim remove d
expect_fail 'in use' rmmod tapesim
exec 3>&-

# Deleting the device in sysfs leaves the drive, which a scan finds again.
add_drive d --model t10000c
sim_load --memory
random_files 100000 a
put a
address=$(<"$CONFIG/address")
echo 1 >"/sys/bus/scsi/devices/$address/delete"
echo '- - -' >"/sys/class/scsi_host/host${address%%:*}/scan"
rmmod st sg
modprobe -a st sg
mt-st rewind
holds a
tapesim remove d

tapesim-churn 200
