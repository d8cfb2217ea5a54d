#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Completion offers the commands and options that each tool's tables have, no more
# and no fewer, and the manual page has them all.
# timeout: 300
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

# offered LINE: what Tab offers at its end
offered() {
	COMP_LINE=$1 bash -c '
		. /usr/share/bash-completion/bash_completion
		. "$ST_ALP_TOP/packaging/st-alp.bash"
		compopt() { :; }
		read -ra COMP_WORDS <<<"${COMP_LINE//=/ = }"
		[[ $COMP_LINE != *" " ]] || COMP_WORDS+=("")
		COMP_CWORD=$((${#COMP_WORDS[@]} - 1)) COMP_POINT=${#COMP_LINE}
		read -r _ _ function _ < <(complete -p "${COMP_WORDS[0]}")
		"$function" "${COMP_WORDS[0]}"
		echo "${COMPREPLY[@]}"' | words
}

words() {
	tr -s ' \n' '\n' | sort -u | paste -sd ' '
}

commands_of() {
	"$1" --json help | jq -r '.commands[] | .name, .aliases[]' | words
}

# options_of TOOL COMMAND: the JSON has no second name of an option
options_of() {
	"$1" --json help | jq -r --arg name "$2" '
		.options[], (.commands[] | select(any(.name, .aliases[]; . == $name)).options[]) |
		"--\(.)"' | words
}

for tool in mt-alp alpstore tapesim; do
	manual=$(sed 's/\\-/-/g; s/\\f[BIRP]//g' "$ST_ALP_TOP/tools/$tool/$tool".[18])
	commands=$(commands_of $tool)
	expect_eq "$(offered "$tool ")" "$commands" "commands of $tool"
	all=
	for command in $commands; do
		options=$(offered "$tool $command -")
		expect_eq "$(tr ' ' '\n' <<<"$options" | grep -vx -- --volsafe | words)" \
			"$(options_of $tool "$command")" \
			"options of $tool $command"
		all+=" $options"
	done
	all=$(words <<<"$all")
	for word in $commands $all; do
		grep -qw -- "$word" <<<"$manual" || fail "the manual page of $tool lacks $word"
	done
	for word in $(grep -A 1 '^\.TP' <<<"$manual" | grep -oP -- '--[a-z][-a-z]*' | words); do
		[[ " $all " = *" $word "* ]] || fail "only the manual page of $tool has $word"
	done
done

expect_eq "$(offered 'mt-alp stsetoptions debug ')" \
	"$(mt-alp help stoptions | grep -v 'not a flag' | grep -oP '^  \K\S+' | words)"
expect_match "$(offered 'tapesim inject d ')" busy
expect_match "$(offered 'tapesim inject d busy ')" nth
help=$(tapesim help inject; tapesim help reset; tapesim models)
for word in $(offered 'tapesim inject d ') $(offered 'tapesim inject d busy ') \
	$(offered 'tapesim add d --model ') $(offered 'tapesim reset d --kind '); do
	grep -qw -- "${word%=}" <<<"$help" || fail "tapesim's help lacks $word"
done

touch some-file
expect_eq "$(offered 'mt-alp -f /dev/nst0 --json alp-m')" 'alp-map alp-mask'
expect_eq "$(offered 'mt-alp -f search alp-mask --r')" --rewind
expect_eq "$(offered 'mt-alp search --engine ')" 'auto drive host'
expect_eq "$(offered 'mt-alp search --engine=h')" host
expect_eq "$(offered 'mt-alp help rew')" 'rewind rewoffl'
expect_eq "$(offered 'mt-alp rewind ')" ''
expect_eq "$(offered 'alpstore --catalog so')" some-file
expect_eq "$(offered 'alpstore put --expires 1d name so')" some-file
expect_eq "$(offered 'alpstore get so')" ''
expect_eq "$(offered 'tapesim load d so')" some-file
expect_eq "$(offered 'tapesim set d timing ')" 'count off real'
expect_eq "$(offered 'tapesim add d --model lt')" 'lto5 lto6 lto7 lto8 lto9'
expect_eq "$(offered 'tapesim reset d --kind ')" 'bus host lu target'
expect_eq "$(offered 'alpstore add dir so')" some-file
