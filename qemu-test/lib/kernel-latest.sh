# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # qemu-test/kernel sets the variables
#
# For qemu-test/kernel: the newest kernel of Debian's backports. It comes through
# a sources list and a state directory of our own, so the host's apt set-up stays
# as it is.

LATEST_SUITE=${ST_ALP_LATEST_SUITE:-trixie}
backports_dir=$cache/apt-$LATEST_SUITE

# The mirror from which this machine takes Debian's own packages
configured_mirror() {
	# shellcheck disable=SC2016 # apt expands it
	apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Identifier: Packages' |
		sort -u | sed -n 1p
}

use_backports() {
	apt_options=(-o "Dir::Etc::SourceList=$backports_dir/sources.list"
		-o Dir::Etc::SourceParts=/dev/null -o Dir::Etc::Preferences=/dev/null
		-o Dir::Etc::PreferencesParts=/dev/null -o "Dir::State=$backports_dir"
		-o "Dir::State::status=$backports_dir/status" -o "Dir::Cache=$backports_dir"
		-o APT::Architecture=amd64 -o Acquire::Languages=none -o Acquire::Retries=1
		-o "APT::Sandbox::User=$(id -un)")
}

# The configuration given first replaces the host's directory of parts, whose
# hooks would act on the host. Its proxies still apply.
update_backports() {
	local keyring=/usr/share/keyrings/debian-archive-keyring.gpg mirror suite

	mirror=$(configured_mirror)
	[ -n "$mirror" ] || {
		say "apt's lists name no Debian mirror"
		return 1
	}
	mkdir -p "$backports_dir"/{lists,archives}/partial
	: >"$backports_dir/status"
	for suite in "$LATEST_SUITE"{,-backports}; do
		echo "deb [signed-by=$keyring] $mirror $suite main"
	done >"$backports_dir/sources.list"
	{
		echo 'Dir::Etc::Parts "/dev/null";'
		apt-config dump Acquire | grep -iE 'proxy|::https::' || true
	} >"$backports_dir/apt.conf"
	APT_CONFIG=$backports_dir/apt.conf \
		apt-get -qq "${apt_options[@]}" --error-on=any update >&2
}

# Keep the release behind the meta-package in a file, and ask again after a day.
resolve_latest() {
	local file=$backports_dir/release image

	[ -z "$(find "$file" -mtime -1 2>/dev/null)" ] || return 0
	if update_backports; then
		image=$(depends "linux-image-amd64/$LATEST_SUITE-backports" '^linux-image-')
		echo "${image#linux-image-}" >"$file"
	elif [ -s "$file" ] && [ -e "$cache/$(<"$file")/release" ]; then
		say "cannot reach $LATEST_SUITE-backports; staying with $(<"$file")"
		touch "$file"
	else
		say "apt cannot read $LATEST_SUITE-backports from this machine's Debian mirror," \
			"for the reason above"
		exit 77
	fi
}

# This kernel's compiler and build tools need a newer C library than the host's.
# Pointing each program at the unpacked one takes neither root nor a chroot.
unpack_toolchain() {
	local root=$dir/root packages program
	local libraries=$root/usr/lib/x86_64-linux-gnu

	mapfile -t packages < <(apt-get "${apt_options[@]}" -s --no-install-recommends \
		-t "$LATEST_SUITE-backports" install "$@" | awk '$1 == "Inst" { print $2 }')
	[ ${#packages[@]} -gt 0 ] || die "apt cannot resolve $*"
	unpack "$dir" "${packages[@]}"
	while read -r program; do
		patchelf --print-interpreter "$program" >/dev/null 2>&1 || continue
		patchelf --set-interpreter "$libraries/ld-linux-x86-64.so.2" "$program"
		patchelf --force-rpath --set-rpath "$libraries" "$program"
	done < <(find "$root"/usr/{bin,libexec,lib/linux-kbuild-*} -type f -executable)
}

latest() {
	local release headers common kbuild compiler

	use_backports
	dir=$backports_dir
	lock
	resolve_latest
	release=$(<"$backports_dir/release")
	dir=$cache/$release
	[ ! -e "$dir/release" ] || return 0
	command -v patchelf >/dev/null ||
		die "patchelf is missing. Run 'scripts/install-packages guest'."

	headers=linux-headers-$release
	common=$(depends "$headers" '^linux-headers-')
	kbuild=$(depends "$headers" '^linux-kbuild-')
	compiler=$(depends "$headers" '^gcc-[0-9]+')
	rm -rf "$dir"
	unpack_toolchain "$compiler" "$kbuild"
	unpack "$dir" linux-{base,binary,modules}-"$release" "$headers" "$common"
	# shellcheck disable=SC2016 # make expands it
	sed -i "1i export PATH := \$(PATH):$dir/root/usr/bin" "$dir/root/usr/src/$headers/Makefile"
	finish_stock "$release" "root/usr/lib/modules/$release/vmlinuz"
}
