# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Under any fault, a record is overwritten only if the program put the tape there.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

blank_tape t10000c
steps open write:A write:B mt:weof write:C
intact() {
	steps open mt:rewind 'rest==AB|C|'
}

# st's PREVENT MEDIUM REMOVAL takes the unit attention, and st writes anyway.
mt-st stsetoptions auto-lock
for write in write:N write-odd:N; do
	steps open mt:eod 'sh:tapesim reset d' $write==ESPIPE
	intact
done
mt-st stclearoptions auto-lock

# The SCSI device is deleted, and the drive restarts before it is found again.
mt-st eod
echo 1 >"/sys/bus/scsi/devices/$ADDRESS/delete"
tapesim reset d --power
echo '0 0 0' >"/sys/class/scsi_host/host${ADDRESS%%:*}/scan"
expect_match "$(sysfs_state)" ' lost/reattach$'
steps open write:N==ESPIPE
intact

# st would write the block that it could not deliver, and then divide by zero.
steps open mt:rewind read-nowhere==EFAULT write-odd:N==EPIPE close
intact

# Another host has had the drive.
steps open mt:eod 'sh:tapesim inject d reserved' write:N==EIO why:last==reserved \
	'sh:tapesim inject d clear' 'state==* lost/reservation' write:N==ESPIPE
intact
steps open mt:eod 'sh:tapesim inject d attention=2a/03' 'state==* lost/reservation' write:N==ESPIPE
intact

# The midlayer sends a requeued command again, although the drive has run it.
steps open mt:rewind 'sh:tapesim inject d host=requeue op=space after' mt:fsr==ESPIPE \
	write:N==ESPIPE
intact
steps open mt:eod 'sh:tapesim inject d host=requeue op=write after' write:D==ESPIPE \
	mt:rewind 'rest==AB|C|D'

# A read that the drive gave up may have moved the tape by any amount.
steps open mt:rewind 'sh:tapesim inject d sense=4/44/00 op=read after' read==EIO write:N==ESPIPE

# A locate moves and then fails, so a block number could be another volume's.
steps open mt:rewind convert mask:0,5 write:A write:B newvol:5 write:X write:Y mt:rewind \
	'sh:tapesim inject d sense=3/15/02 op=locate after' locate:5==EIO
steps open mt:seek,1==ESPIPE mt:eod==ESPIPE write:N==ESPIPE
mt-st -f /dev/nst0 seek 1
steps open write:N==ESPIPE locate:5 'rest==XY|'

# So does one that fails only after it has reached ALP 0.
steps open locate:5 'sh:tapesim inject d sense=3/15/02 op=locate nth=2' locate:0==EIO \
	mt:seek,1==ESPIPE
expect_faults_fired
