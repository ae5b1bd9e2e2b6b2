#!/bin/bash
# SPDX-License-Identifier: MIT
# run.sh [RELEASE [STEP [PYTEST OPTION...]]], as root: see "Testing the service" in docs/service.md
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=tests/vm/roots.sh
. tests/vm/roots.sh

# Times are kept, so the builds of the last run are good for this one.
copy_sources() {
	rm -rf "$builder/src"
	mkdir "$builder/src"
	git -c safe.directory="$PWD" ls-files --cached --others --exclude-standard |
		xargs cp --parents --preserve=timestamps -t "$builder/src"
	inside "$builder" git init --quiet --initial-branch=main /src
}

step_package() {
	inside "$builder" /src/run package
	cp "$builder"/src/build-package/lcdstat_*.deb "$work/lcdstat.deb"
}

step_install() {
	inside "$builder" sh -ec '
		cmake --log-level=WARNING -G Ninja -S /src -B /build/native -DBUILD_TESTING=OFF
		ninja --quiet -C /build/native
		rm -rf /build/installed
		DESTDIR=/build/installed cmake --install /build/native >/dev/null'
	tar --create --file="$work/installed.tar" --directory="$builder/build/installed" .
}

step_guest() {
	make_guest "$release"
	cp -r tests/vm "$work/lcdstat.deb" "$work/installed.tar" "$guest/opt/"
	inside "$guest" /opt/vm/prepare.sh
	rm -f "$work/disk"
	mke2fs -q -t ext4 -d "$guest" "$work/disk" 2G >/dev/null
	cc -O1 -D_GNU_SOURCE -I. -o "$work/model-replay" tests/models/*.c
	/usr/bin/python3 -B -m pytest -p no:cacheprovider --verbose --machine="$work" tests/vm "$@"
}

# cross TRIPLET QEMU-ARCHITECTURE
cross() {
	inside "$builder" env PKG_CONFIG_LIBDIR="/usr/lib/$1/pkgconfig" \
		cmake --log-level=WARNING -G Ninja -S /src -B "/build/$1" -DLCDSTAT_WERROR=ON \
		-DCMAKE_SYSTEM_NAME=Linux -DCMAKE_C_COMPILER="$1-gcc" \
		-DCMAKE_CROSSCOMPILING_EMULATOR="qemu-$2"
	inside "$builder" ninja --quiet -k0 -C "/build/$1"
	inside "$builder" ctest --test-dir "/build/$1" --label-regex unit --no-tests=error \
		--output-on-failure -j "$(nproc)"
}

step_arm() {
	cross arm-linux-gnueabihf arm
	cross aarch64-linux-gnu aarch64
}

for release in ${1:-bookworm trixie}; do
	work=$cache/$release builder=$cache/$release/builder guest=$cache/$release/guest
	make_builder "$release"
	copy_sources
	for step in ${2:-package install guest arm}; do
		echo "== $release: $step"
		"step_$step" "${@:3}"
	done
done
