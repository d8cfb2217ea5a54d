#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Completion offers the commands and options that each tool's help shows, no more
# and no fewer, and the manual page has them all. If this fails after a change to
# a tool, change packaging/st-alp.bash to match.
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
	case $1 in
	mt-alp) mt-alp --json help | jq -r '.commands[] | .name, .aliases[]' ;;
	alpstore) alpstore --help | grep -oP '^  \K[a-z]+' ;;
	tapesim) tapesim --help | sed '/^M is/q' | grep -oP '^  \K[a-z]+' ;;
	esac | words
}

# options_of TOOL COMMAND
options_of() {
	local usage

	case $1 in
	mt-alp)
		mt-alp --help | grep '^  --'
		mt-alp help "$2" | sed -n '/^  --/s/^  \(\S*\).*/\1/p'
		;;
	alpstore) alpstore "$2" --help | grep '^  \S' ;;
	tapesim)
		usage=$(tapesim --help | grep -m 1 "^  $2 ")
		echo "$usage --help --version"
		[[ $usage != *CARTRIDGE* ]] || tapesim --help | grep '^  --'
		;;
	esac | grep -oP -- '--[a-z][-a-z]*' | words
}

for tool in mt-alp alpstore tapesim; do
	manual=$(sed 's/\\-/-/g; s/\\f[BIRP]//g' "$ST_ALP_TOP/tools/$tool/$tool".[18])
	commands=$(commands_of $tool)
	expect_eq "$(offered "$tool ")" "$commands" "commands of $tool"
	all=
	for command in $commands; do
		options=$(options_of $tool "$command")
		expect_eq "$(offered "$tool $command -")" "$options" "options of $tool $command"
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
help=$(tapesim --help)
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
