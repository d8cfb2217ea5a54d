# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# No vendor command goes to a drive that has not shown the feature, and the
# provisional MODE SELECT never goes to a drive without the signature.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

loaded_drive ultrium960
steps open write:A mt:rewind info==ready \
	'geometry==alps=0,sections=0,size=0' where==-,0 locate:0==EOPNOTSUPP why==unsupported \
	newvol:0==EOPNOTSUPP convert==EOPNOTSUPP revert==EOPNOTSUPP mask:0==EOPNOTSUPP \
	mask:get==EOPNOTSUPP locks:0==EOPNOTSUPP links==EOPNOTSUPP search:A==EOPNOTSUPP read==A
for name in alp_commands alp_selects op_search op_format op_mode_select_10 \
	op_mode_sense_10; do
	expect_eq "$(drive_stat $name)" 0 "$name"
done

blank_tape t10000b
steps open convert mask:0 write:A info==alp,ready,control,alp-tape,alp0-written,mask-saved \
	'geometry==alps=192,sections=0,size=*' locate:191 locate:192==EINVAL \
	search:A==EOPNOTSUPP why==unsupported
expect_eq "$(drive_stat op_search)" 0

# The right name is not enough: the INQUIRY bit decides.
blank_tape t10000d
steps open info==alp,ssa,ready,control \
	'geometry==alps=600,sections=5,size=*'
tapesim inject d patch=55:00 op=inquiry count=all
echo 1 >/sys/class/scsi_tape/nst0/device/delete
echo '0 0 0' >"/sys/class/scsi_host/host$(cut -d: -f1 /sys/kernel/config/tapesim/d/address)/scan"
steps open mt:rewind info==ssa,ready \
	'geometry==alps=0,sections=0,size=0' locate:0==EOPNOTSUPP convert==EOPNOTSUPP
expect_eq "$(drive_stat alp_commands)" 0
expect_faults_fired

# As a real drive: the published commands work, the others are not sent.
new_alp_tape 0-3
tapesim set d signature off
tapesim stats d --clear
steps open info==alp,ssa,ready,mask-saved \
	'geometry==alps=480,sections=5,size=0' convert==EOPNOTSUPP why==no-control revert==EOPNOTSUPP \
	mask:0==EOPNOTSUPP mask:restore==EOPNOTSUPP locks:1==EOPNOTSUPP locks:get==EOPNOTSUPP \
	links==EOPNOTSUPP why==no-control newvol:2 write:A write:B locate:2 where==2,0 search:BB==match,1
expect_fail 'layout|provisional' mt-alp alp-format --yes
tapesim unload d
tapesim load d --memory
steps open where==-,0 locate:1==EMEDIUMTYPE convert==EOPNOTSUPP search:A==eod,0
expect_eq "$(drive_stat op_mode_select_10) $(drive_stat op_mode_select)" "0 0"
