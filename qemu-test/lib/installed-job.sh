#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: installed-job.sh BINDIR
#
# In a guest whose root has st-alp installed, and no checkout: a drive appears,
# and an operator stores files, reuses the space of one, and searches.
. /srv/trial/common.sh
. /srv/trial/udev.sh

for tool in mt-alp alpstore tapesim; do
	expect_eq "$(command -v $tool)" "$1/$tool"
done
expect_eq "$(dirname "$(modinfo -n st_alp)")" "/lib/modules/$(uname -r)/updates/dkms"

start_udev
modprobe tapesim drives=0
tapesim add d --model t10000c
tapesim load d --memory --alp-size 256K
udevadm settle
TAPE=$(echo /dev/tape/by-id/*-nalp | cut -d ' ' -f 1)
export TAPE ALPSTORE_CATALOG=/run/work/catalog
install -d -o nobody /run/work
cd /run/work || exit

alps() {
	as_operator alpstore --json ls "$1" | jq -c '.files[0].alps'
}

head -c 900K /dev/urandom >old
seq 30000 >kept
head -c 600K /dev/urandom >new
as_operator alpstore init --yes
as_operator alpstore put old old
as_operator alpstore put kept kept
freed=$(alps old)
# Space that was never used goes first, so lock it away.
as_operator mt-alp alp-locks all
as_operator alpstore rm old
as_operator alpstore put new new
expect_eq "$(jq -n "$freed - ($freed - $(alps new)) | length > 0")" true "ALPs reused"
as_operator alpstore get kept | cmp - kept
as_operator alpstore get new | cmp - new
expect_eq "$(as_operator mt-alp --json search --all-volumes $'\n29999\n' | jq -r .engine)" drive
as_operator mt-alp alp-locks none
expect_eq "$(as_operator /srv/trial/example "$TAPE" 400 text)" 'ALP 400, block 0, offset 0'
