# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# bash completion for mt-alp, alpstore and tapesim. It reads the commands, options
# and models from the tools themselves, and opens no drive.

_st_alp_offer() {
	mapfile -t COMPREPLY < <(compgen -W "$*" -- "$cur")
}

_st_alp_drives() {
	if [[ -z $cur || $cur = /dev/?(n*) ]]; then
		_st_alp_offer "$(compgen -G '/dev/n@(st|alp)+([0-9])')"
	fi
	[ ${#COMPREPLY[@]} -gt 0 ] || _filedir
}

# _st_alp_help [COMMAND]
_st_alp_help() {
	"${words[0]}" help "$@" 2>/dev/null
}

# The options that every command takes, and those of the one on the line, if it is
# known yet. Each is a line such as "-f, --device DEV".
_st_alp_options() {
	{
		_st_alp_help
		[ ${#operands[@]} = 0 ] || _st_alp_help "${operands[0]}"
	} | sed -nE 's/^  (-[^ ]+( [^ ]+)*).*/\1/p'
}

_st_alp_commands() {
	_st_alp_help | sed -nE 's/^  ([a-z][-a-z]*(, [-a-z]+)*)( .*)?$/\1/p' | tr -d ,
}

# Sets "value" to what the help calls the value of an option, or to nothing.
_st_alp_value_of() {
	value=
	[[ ! $options =~ (^|[[:space:]])"$1"(,\ -[-a-z]+)*\ ([^-[:space:]][^[:space:]]*) ]] ||
		value=${BASH_REMATCH[3]}
}

# Sets "operands" to the words before the cursor that are neither options nor their
# values, and "options" to those that may follow.
_st_alp_parse() {
	local i

	operands=()
	options=$(_st_alp_options)
	for ((i = 1; i < cword; i++)); do
		if [[ ${words[i]} = -* ]]; then
			_st_alp_value_of "${words[i]}"
			[ -z "$value" ] || i=$((i + 1))
			continue
		fi
		operands+=("${words[i]}")
		[ ${#operands[@]} != 1 ] || options=$(_st_alp_options)
	done
}

# tapesim's table has a model in its first column, and media from the fourth on.
_st_alp_value() {
	case $prev:$value in
	--model:*) _st_alp_offer "$("${words[0]}" models | awk 'NR > 1 { print $1 }')" ;;
	--media:*) _st_alp_offer "$("${words[0]}" models | grep -oE '\<(lto|t10000)[0-9a-z]\>')" ;;
	--engine:*) _st_alp_offer auto drive host ;;
	--color:*) _st_alp_offer auto always never ;;
	*:DEV) _st_alp_drives ;;
	*:FILE | *:PATH) _filedir ;;
	*:DIR) _filedir -d ;;
	*:*\|*) _st_alp_offer "${value//|/ }" ;;
	esac
}

_mt_alp_operand() {
	case ${operands[*]} in
	st?(set|clear)options*)
		_st_alp_offer "$(_st_alp_help stoptions | grep -v 'not a flag' |
			sed -nE 's/^  ([a-z][^ ]*).*/\1/p')"
		;;
	alp-mask) _st_alp_offer all none unlocked restore ;;
	partition-mask) _st_alp_offer all none restore off ;;
	append-only) _st_alp_offer on off ;;
	alp-locks) _st_alp_offer all none ;;
	ccw) _filedir ;;
	esac
}

_alpstore_operand() {
	case ${operands[0]}:${#operands[@]} in
	put:[12] | get:2 | add:*) _filedir ;;
	esac
}

_tapesim_operand() {
	local faults='sense= busy status= host= link-down link-up hold timeout reset power
		attention= deferred patch= short= medium-error= fail-abort reserved clear'

	case ${operands[0]}:${#operands[@]} in
	mkcart:1 | inspect:1 | load:2 | salvage:[12]) _filedir ;;
	@(load|unload|remove|set|stats|reset|inject|insert|eject):1)
		_st_alp_offer "$(cd /sys/kernel/config/tapesim 2>/dev/null && compgen -d)"
		;;
	set:2) _st_alp_offer timing signature ;;
	set:3)
		[ "$prev" != timing ] || _st_alp_offer off count real
		[ "$prev" != signature ] || _st_alp_offer on off
		;;
	inject:2) _st_alp_offer "$faults" ;;
	inject:*) _st_alp_offer op= cdb= nth= count= after answer ;;
	esac
	[[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace
}

_st_alp() {
	local cur prev words cword operands options value tool=${1##*/}

	_init_completion -s || return
	_st_alp_parse
	value=
	[[ $prev != -* ]] || _st_alp_value_of "$prev"
	if [ -n "$value" ]; then
		_st_alp_value
	elif [[ $cur = -* ]]; then
		_st_alp_offer "$(grep -oE -- '--[a-z][-a-z]*' <<<"$options")"
	elif [[ ${#operands[@]} = 0 || ${operands[*]} = help ]]; then
		_st_alp_offer "$(_st_alp_commands)"
	else
		"_${tool//-/_}_operand"
	fi
}

complete -F _st_alp mt-alp alpstore tapesim
