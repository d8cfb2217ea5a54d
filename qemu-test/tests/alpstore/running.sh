#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# While a put runs: other runs, memory, progress, and a signal.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store t10000c --alp-size 8M
data 100K a
mt -f "$TAPE" setblk 512
alpstore put a a
expect_match "$(mt -f "$TAPE" status)" 'block size 512 bytes'

mkfifo pipe
alpstore put stream <pipe &
exec 3>pipe
head -c 100M /dev/zero >&3
wait_for stat_reached bytes_from_host $((99 << 20))
peak=$(awk '/^VmHWM/ { print $2 }' /proc/$!/status)
[ "$peak" -lt 16384 ] || fail "$peak KiB of memory"
expect_status 6 alpstore put b a
expect_status 6 alpstore rm a
expect_eq "$(query '[.files[].name]' ls)" '["a"]'

kill -TERM $!
expect_status 143 wait $!
exec 3>&-
expect_eq "$(mt-alp --json alp-mask | jq -c .mask)" '[]'
expect_eq "$(query '[.ok, .checked, .locked]' verify)" '[true,1,true]'

# The writer holds its pipe open until the terminal has shown progress.
script -qfec 'alpstore put slow pipe' terminal >/dev/null </dev/null &
exec 3>pipe
head -c 2M /dev/zero >&3
wait_for grep -q 'put.*2\.0 MiB' terminal
exec 3>&-
wait $!

# Of several at once, each is stored whole or says that the drive is busy.
for i in 1 2 3 4; do
	if alpstore put "race$i" a; then touch "won$i"; else [ $? = 6 ]; fi &
	jobs+=($!)
done
for job in "${jobs[@]}"; do wait "$job"; done
won=(won?)
expect_eq "$(query '[.ok, .checked]' verify)" "[true,$((2 + ${#won[@]}))]"
