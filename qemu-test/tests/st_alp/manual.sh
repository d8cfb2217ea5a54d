# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# kernels: 6.12
#
# The commands of resets.rst get an operator out of the trouble that it describes.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"
. "$ST_ALP_TOP/qemu-test/lib/docs.sh"

follow() {
	rst_block resets.rst "$1" >commands
	bash -e commands
}

random_files 30k first second data
interrupted_file=(write:X 'sh:tapesim reset d --power' write:X==ESPIPE close==ESPIPE)

blank_tape t10000c
tar cf "$TAPE" first
tar cf "$TAPE" second
steps open "${interrupted_file[@]}"
expect_fail 'Illegal seek' tar cf "$TAPE" data
expect_match "$(follow ask)" $'lost.*\npower-on$'
expect_eq "$(follow check)" first
follow append
for file in 0:first 1:second 2:data; do
	mt-st asf "${file%:*}"
	tar xOf "$TAPE" "${file#*:}" | cmp - "${file#*:}"
done

steps open mt:rewind convert mask:0-3
tar cf "$TAPE" first
steps open newvol:1 "${interrupted_file[@]}"
expect_eq "$(follow check)" first
expect_fail 'Stale file handle' tar cf "$TAPE" data
follow restore
steps open locate:1
tar xOf "$TAPE" data | cmp - data

partitioned_tape t10000c 2
steps open write:A partition:1 close 'sh:tapesim reset d --power; tapesim inject d attention=28/00' \
	open mt:rewind==ESPIPE
follow reload
steps open read==A

# The table of the tests' steps leaves none out.
nalp >names
[ -s names ]
while read -r name; do
	grep -qE "\`\`${name}[\`:[]" "$ST_ALP_TOP/Documentation/inside-st_alp.rst" ||
		fail "the step $name is not described"
done <names
