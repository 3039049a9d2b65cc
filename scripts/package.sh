#!/usr/bin/env bash
# Makes the .deb, the tarball and the site's zip in build/packages.
cd "$(dirname "$0")/.."
source scripts/common.sh

build native quern quern-desktop
build wasm site

packages=$PWD/build/packages
rm -rf "$packages"
umask 022
cpack --config build/native/CPackConfig.cmake -B "$packages" >build/cpack.log 2>&1 ||
  fail "$(cat build/cpack.log)"
rm -rf "$packages/_CPack_Packages"

version=$(build/native/quern --version)
(cd build/site && cmake -E tar cf "$packages/quern-site-${version#quern }.zip" --format=zip -- *)
ls -1 build/packages/*
