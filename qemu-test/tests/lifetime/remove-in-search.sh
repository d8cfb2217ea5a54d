# SPDX-License-Identifier: GPL-2.0
# cpus: parallel
#
# Taking a drive away does not wait for a search that would run for hours. The
# search ends with ENODEV, or ESPIPE if the link fails before the drive is gone.
. "$ST_ALP_TOP/qemu-test/lib/proof.sh"

remove() {
	tapesim remove "$1"
}

delete() {
	echo 1 >"/sys/bus/scsi/devices/$ADDRESS/delete"
}

unbind() {
	echo "$ADDRESS" >/sys/bus/scsi/drivers/st/unbind
}

for way in remove delete unbind; do
	written_drive $way
	hold_call $way search
	$way $way &
	wait_for test -s $way.out
	wait $!
	wait "$JOB"
	expect_match "$(<$way.out)" '^(ENODEV|ESPIPE)$' "$way: the end of the search"
	[ ! -e "$NALP" ] || fail "$way: $NALP is still there"
done
