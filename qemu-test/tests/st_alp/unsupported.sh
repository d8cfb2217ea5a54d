# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# No vendor command goes to a drive that has not shown the feature, and the
# provisional MODE SELECT never goes to a drive without the signature.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

modprobe st_alp
tapesim add d --model ultrium960 >/dev/null
tapesim load d --memory
steps open write:A mt:rewind info==4,0,0,0 where==-,0 locate:0==EOPNOTSUPP why==1 \
	newvol:0==EOPNOTSUPP convert==EOPNOTSUPP revert==EOPNOTSUPP mask:0==EOPNOTSUPP \
	mask:get==EOPNOTSUPP locks:0==EOPNOTSUPP links==EOPNOTSUPP search:A==EOPNOTSUPP read==A
for name in alp_commands alp_selects op_c5 op_04 op_55 op_5a; do
	expect_eq "$(drive_stat $name)" 0 "$name"
done
tapesim remove d

MODEL=t10000b new_drive
steps open convert mask:0 write:A 'info==7d,192,0,*' locate:191 locate:192==EINVAL \
	search:A==EOPNOTSUPP why==1
expect_eq "$(drive_stat op_c5)" 0
tapesim remove d

# The right name is not enough: the INQUIRY bit decides.
MODEL=t10000d new_drive
steps open 'info==f,600,5,*'
tapesim inject d patch=55:00 op=inquiry count=all
echo 1 >/sys/class/scsi_tape/nst0/device/delete
echo '0 0 0' >"/sys/class/scsi_host/host$(cut -d: -f1 /sys/kernel/config/tapesim/d/address)/scan"
steps open 'info==6,0,0,0' locate:0==EOPNOTSUPP convert==EOPNOTSUPP
expect_eq "$(drive_stat alp_commands)" 0
tapesim remove d

# As a real drive: the published commands work, the others are not sent.
new_alp_tape 0-3
tapesim set d signature off
tapesim stats d --clear
steps open info==47,480,5,0 convert==EOPNOTSUPP why==2 revert==EOPNOTSUPP \
	mask:0==EOPNOTSUPP mask:restore==EOPNOTSUPP locks:1==EOPNOTSUPP locks:get==EOPNOTSUPP \
	links==EOPNOTSUPP why==2 newvol:2 write:A write:B locate:2 where==2,0 search:BB==match,1
expect_fail 'layout|provisional' mt-alp alp-format --yes
tapesim unload d
tapesim load d --memory
steps open where==-,0 locate:1==EMEDIUMTYPE convert==EOPNOTSUPP search:A==eod,0
expect_eq "$(drive_stat op_55) $(drive_stat op_15)" "0 0" "MODE SELECT commands"
