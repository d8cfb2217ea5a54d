# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For system tests that install things. Compiling under emulation is too slow,
# so they install into $root, a throw-away overlay on this machine's root that
# only the test can see, and a guest then runs what is in it. The checkout is
# not visible there, and nothing there can load a module on this machine.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

PATH=$PATH:/usr/sbin:/sbin
root=$TMP/layers/root
changes=$TMP/layers/upper

# Start the test again, in a mount namespace of its own.
private_mounts() {
	[ -z "${ST_ALP_PRIVATE-}" ] || return 0
	[ "$(id -u)" = 0 ] || skip "it needs root, to mount an overlay"
	unshare -m true || skip "it cannot make a mount namespace here"
	ST_ALP_PRIVATE=1 exec unshare -m bash "$0"
}

# overlay LOWER MOUNT-POINT: what is written goes to $changes, in memory.
overlay() {
	mkdir "$TMP/layers"
	mount -t tmpfs tmpfs "$TMP/layers"
	mkdir -p "$changes" "$TMP/layers/work" "$2"
	mount -t overlay -o "lowerdir=$1,upperdir=$changes,workdir=$TMP/layers/work" overlay "$2" ||
		skip "it cannot mount an overlay on $1"
}

# download PACKAGE: prints the path of its file, in the kernels' cache.
download() {
	local dir

	dir=$(dirname "$("$ST_ALP_TOP/qemu-test/kernel" 6.12)")/debs
	mkdir -p "$dir"
	compgen -G "$dir/$1_*.deb" || {
		(cd "$TMP" && apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$1" >&2)
		mv "$TMP/$1"_*.deb "$dir"
		echo "$dir/$1"_*.deb
	}
}

# in_root COMMANDS: they start in /srv/trial, and the first that fails ends them.
in_root() {
	setpriv --bounding-set -sys_module chroot "$root" env -i -C /srv/trial \
		PATH=/srv/trial/bin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin \
		HOME=/root LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
		bash -e -o pipefail -c "$1"
}

# A repository with the checkout's files as they are now, committed or not.
publish_checkout() {
	local git=(git -C "$ST_ALP_TOP" --git-dir "$root/srv/trial/st-alp.git" --work-tree .
		-c user.name=test -c user.email=test@localhost -c commit.gpgsign=false)

	git init -q --bare "$root/srv/trial/st-alp.git"
	"${git[@]}" add -A
	"${git[@]}" commit -q -m test
}

# A root with dkms, udev and no kernel, and with a fresh clone in /srv/trial/st-alp.
make_root() {
	local dkms udev

	dkms=$(download dkms)
	udev=$(download udev)
	overlay / "$root"
	mount -t proc proc "$root/proc"
	mount -t tmpfs tmpfs "$root/run"
	mount -t tmpfs tmpfs "$root/dev"
	cp -a /dev/{null,zero,urandom,fd,stdin,stdout,stderr} "$root/dev"
	mkdir -p "$root/srv/trial/bin"
	publish_checkout
	[ ! -d "$root$ST_ALP_TOP" ] || mount -t tmpfs -o ro tmpfs "$root$ST_ALP_TOP"
	! in_root 'command -v mt-alp' || skip "st-alp is installed on this machine"

	cp "$dkms" "$root/srv/trial/dkms.deb"
	dpkg --fsys-tarfile "$udev" | in_root 'tar -C / -x --keep-directory-symlink'
	cp "$ST_ALP_TOP"/qemu-test/lib/{common,udev,installed-job}.sh "$root/srv/trial"
	in_root 'rm -rf /lib/modules /var/lib/dkms /var/lib/man-db/auto-update
		dpkg -i dkms.deb
		git clone -q file:///srv/trial/st-alp.git' >/dev/null
}

release_of() {
	cat "$("$ST_ALP_TOP/qemu-test/kernel" "$1")/release"
}

# add_kernel KERNEL: its headers, and few enough of its modules for a quick
# depmod. From now on uname in the root names it as the running kernel.
add_kernel() {
	local kdir release to

	kdir=$("$ST_ALP_TOP/qemu-test/kernel" "$1")
	release=$(release_of "$1")
	to=$root/lib/modules/$release
	mkdir -p "$root$kdir" "$to"
	mount -o bind,ro "$kdir" "$root$kdir"
	ln -s "$kdir/build" "$to"
	(cd "$kdir/root/lib/modules/$release" && cp -r --parents -t "$to" \
		modules.{order,builtin,builtin.modinfo} kernel/{lib,fs/configfs,crypto/crc32c*} \
		kernel/{arch/x86/crypto/crc32c*,drivers/scsi/{st,sg,scsi_mod,scsi_common}.ko*})
	in_root "depmod $release"

	printf '#!/bin/sh\n[ "$*" != -r ] || exec echo %s\nexec /bin/uname "$@"\n' "$release" \
		>"$root/srv/trial/bin/uname"
	chmod +x "$root/srv/trial/bin/uname"
}

# expect_built KERNEL: DKMS has installed both modules for it.
expect_built() {
	local release module

	release=$(release_of "$1")
	expect_match "$(in_root "dkms status st-alp -k $release")" ': installed$'
	for module in st_alp tapesim; do
		expect_match "$(in_root "modinfo -k $release -n $module")" /updates/dkms/
		expect_eq "$(in_root "modinfo -k $release -F vermagic $module | cut -d ' ' -f 1")" \
			"$release"
		expect_match "$(in_root "modinfo -k $release -F signer $module")" DKMS
	done
}

build_example() {
	# shellcheck disable=SC2016 # the root's shell expands it
	in_root 'cc -o example st-alp/tools/libmtalp/examples/example.c \
		$(pkg-config --cflags --libs libmtalp)'
}

# run_job KERNEL BINDIR: installed-job.sh in a guest, with the root as its root.
run_job() {
	# shellcheck disable=SC2016 # the guest expands these
	"$ST_ALP_TOP/qemu-test/run" -k "$1" -t 300 -c 'set -e
		for dir in dev proc sys; do mount --rbind /$dir "$1/$dir"; done
		mount -t tmpfs tmpfs "$1/run"
		exec chroot "$1" env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin \
			ST_ALP_LOST_FAILURES=/run/lost bash /srv/trial/installed-job.sh "$2"' "$root" "$2"
}

# Files that the root has gained or lost, but for the test's and DKMS's own.
differences() {
	local type path

	find "$changes" -mindepth 1 -printf '%y /%P\n' | while read -r type path; do
		case $path in
		/srv/trial/* | /var/lib/dkms/mok.* | /var/log/* | /var/cache/*) continue ;;
		esac
		[[ $type != c && (-e $path || -L $path) ]] || echo "$type $path"
	done | sort
}

# expect_clean BEFORE [REGEX]: differences are as in BEFORE, but for those that match.
expect_clean() {
	differences >after
	expect_eq "$(comm -3 "$1" after | sed -E "s/^\t//; ${2:+\\|$2|d}")" "" "left behind"
	expect_eq "$(in_root "grep -ls -e st_alp -e tapesim -e libmtalp \
		/lib/modules/*/modules.{dep,softdep} /etc/ld.so.cache || true")" "" \
		"indexes that name us"
}
