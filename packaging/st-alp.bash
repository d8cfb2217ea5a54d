# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# bash completion for mt-alp, alpstore and tapesim. It opens no drive.

_st_alp_offer() {
	mapfile -t COMPREPLY < <(compgen -W "$*" -- "$cur")
}

_st_alp_drives() {
	if [[ -z $cur || $cur = /dev/?(n*) ]]; then
		_st_alp_offer "$(compgen -G '/dev/n@(st|alp)+([0-9])')"
	fi
	[ ${#COMPREPLY[@]} -gt 0 ] || _filedir
}

# Set "operands" to the words before the cursor that are neither options nor
# their values. $1 matches the options that take a value.
_st_alp_operands() {
	local i

	operands=()
	for ((i = 1; i < cword; i++)); do
		if [[ ${words[i]} =~ ^($1)$ ]]; then
			i=$((i + 1))
		elif [[ ${words[i]} != -* ]]; then
			operands+=("${words[i]}")
		fi
	done
}

_mt_alp_options() {
	case $1 in
	alp-format | alp-revert) echo --yes --rewind ;;
	alp-mask) echo --rewind ;;
	alp-links) echo --inspect ;;
	alp-map) echo --svg --color ;;
	ccw) echo --yes ;;
	search) echo --hex --file --offset --stop-at-filemark --all --all-volumes --engine ;;
	esac
	echo --device --json --wait --help --version
}

_mt_alp() {
	local cur prev words cword operands
	local commands='status tell densities stshowoptions rewind eod seod fsf fsfm bsf bsfm
		asf fsr bsr fss bss seek setpartition partseek weof eof wset erase mkpartition
		offline rewoffl eject load retension lock unlock setblk setdensity compression
		drvbuffer stoptions stsetoptions stclearoptions defblksize defdensity
		defdrvbuffer defcompression sttimeout stlongtimeout stsetcln stwrthreshold
		alp-status alp-format alp-revert alp-mask alp-locks alp-locate alp-tell
		alp-newvol alp-links alp-map alp-probe search ccw help'
	local keywords='buffer-writes async-writes read-ahead debug two-fms fast-eod auto-lock
		def-writes can-bsr no-blklimits can-partitions scsi2logical no-wait sysv sili
		weof-no-wait'

	_init_completion -s || return
	_st_alp_operands '-f|-t|--device|--hex|--file|--offset|--engine|--color'
	case $prev:$cur in
	-f:* | -t:* | --device:*) _st_alp_drives ;;
	--file:*) _filedir ;;
	--engine:*) _st_alp_offer auto drive host ;;
	--color:*) _st_alp_offer auto always never ;;
	--hex:* | --offset:*) ;;
	*:-*) _st_alp_offer "$(_mt_alp_options "${operands[0]-}")" ;;
	*)
		case ${operands[*]} in
		'' | help) _st_alp_offer "$commands" ;;
		st?(set|clear)options*) _st_alp_offer "$keywords" ;;
		alp-mask) _st_alp_offer all none restore ;;
		alp-locks) _st_alp_offer all none ;;
		ccw) _filedir ;;
		esac
		;;
	esac
}

_alpstore_options() {
	case $1 in
	init) echo --yes --force --name ;;
	put) echo --expires --hot --replace ;;
	expire) echo --dry-run ;;
	map) echo --svg ;;
	rebuild) echo --salvage ;;
	esac
	echo --file --catalog --tape --json --help --version
}

_alpstore() {
	local cur prev words cword operands

	_init_completion -s || return
	_st_alp_operands '-f|--file|--catalog|--tape|--name|--expires'
	case $prev:$cur in
	-f:* | --file:*) _st_alp_drives ;;
	--catalog:*) _filedir ;;
	--tape:* | --name:* | --expires:*) ;;
	*:-*) _st_alp_offer "$(_alpstore_options "${operands[0]-}")" ;;
	*)
		case ${operands[0]-}:${#operands[@]} in
		:0) _st_alp_offer init put get ls rm expire df map tapes verify rebuild ;;
		put:[12] | get:2) _filedir ;;
		esac
		;;
	esac
}

_tapesim_options() {
	local cartridge='--capacity --alp-size --early-warning --worm --volsafe --media --checksums'

	case $1 in
	mkcart) echo --model "$cartridge" ;;
	load) echo --memory --write-protect "$cartridge" ;;
	add) echo --model --timing --serial --no-signature ;;
	inspect | list) echo --json ;;
	unload) echo --force ;;
	stats) echo --json --clear ;;
	reset) echo --power --kind ;;
	esac
	echo --help --version
}

_tapesim_operand() {
	local faults='sense= busy hold timeout reset power attention= deferred patch= short=
		medium-error= fail-abort reserved clear'

	case ${operands[0]-}:${#operands[@]} in
	:0) _st_alp_offer mkcart inspect add load unload remove list set stats reset inject ;;
	mkcart:1 | inspect:1 | load:2) _filedir ;;
	@(load|unload|remove|set|stats|reset|inject):1)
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

_tapesim() {
	local cur prev words cword operands

	_init_completion -s || return
	_st_alp_operands '--(model|media|timing|kind|serial|capacity|alp-size|early-warning)'
	case $prev:$cur in
	--model:*) _st_alp_offer t10000b t10000c t10000d ultrium960 ;;
	--media:*) _st_alp_offer t10000b t10000c t10000d lto1 lto2 lto3 ;;
	--timing:*) _st_alp_offer off count real ;;
	--kind:*) _st_alp_offer lu target bus host ;;
	--serial:* | --capacity:* | --alp-size:* | --early-warning:*) ;;
	*:-*) _st_alp_offer "$(_tapesim_options "${operands[0]-}")" ;;
	*) _tapesim_operand ;;
	esac
}

complete -F _mt_alp mt-alp
complete -F _alpstore alpstore
complete -F _tapesim tapesim
