#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The guest test docs/commands runs each block of commands that its list does not excuse.
# So blocks of every kind must be found, and each excuse must have a block and a reason.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"
. "$ST_ALP_TOP/qemu-test/lib/docs.sh"

printf '%s\n' '```sh' one '```' '```text' 'make none' '```' '```console' '# two' out '```' >a.md
printf '%s\n' 'Text::' '' '    tar three' '' '    more' 'A picture::' '' '  a | b' '' \
	'.. code-block:: sh' '   :name: x' '' '   four' '' '.. code-block:: c' '' '   cat x;' \
	'Term' '   Indented::' '' '      $ five' '' '   Text' >b.rst
printf '%s\n' .EX 'mt\-alp \(aqsix\(aq' .EE .EX 'int x;' .EE >c.1
expect_eq "$(find_blocks sample a.md b.rst c.1 | cut -f 2 | paste -s -d ,)" \
	"a.md: one,a.md: two,b.rst: tar three,b.rst: four,b.rst: five,c.1: mt-alp 'six'"
expect_eq "$(<sample/3)" $'tar three\n\nmore'
expect_eq "$(<sample/5)" '$ five'

titles=$'\n'$(find_blocks real | cut -f 2)
for page in README.md reclaiming.rst tapesim.rst mt-alp.1 alpstore.1 tapesim.8; do
	expect_match "$titles" $'\n'"$page: "
done

not_run_entries >entries
expect_eq "$(wc -l <entries)" "$(grep -c '^[A-Za-z]' "$NOT_RUN")" "entries with a reason"
while IFS=$'\t' read -r title reason; do
	[[ $titles = *$'\n'"$title"* ]] || fail "no block starts as '$title' does"
	for word in $reason; do
		[[ $word != */* || -e $ST_ALP_TOP/$word ]] || fail "$title: there is no $word"
	done
done <entries
