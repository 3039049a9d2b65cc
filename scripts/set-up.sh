#!/usr/bin/env bash
# Installs what is missing, and does nothing when nothing is.
# Usage: set-up.sh [test] [bench]   adds what the tests or the benchmarks need.
cd "$(dirname "$0")/.."
source scripts/common.sh

# RtMidi would otherwise bring JACK 1, which removes SuperCollider and other users of JACK 2.
packages=(ca-certificates ccache clang cmake debian-archive-keyring emscripten g++ libgl-dev
  libjack-jackd2-dev librtmidi-dev libsdl2-dev ninja-build pkg-config python3-fonttools xz-utils)
commands=(clang++ cmake emcmake git ninja node npm pyftsubset)
have node && have npm || packages+=(nodejs npm)
for extra in "$@"; do
  case $extra in
    test)
      packages+=(chromium clang-format clang-tidy dpkg-dev ffmpeg file firefox-esr flac lame
        libclang-rt-14-dev libgl1-mesa-dri libegl1 pulseaudio pulseaudio-utils sox unzip
        vorbis-tools xvfb zip)
      commands+=(chromium clang-format clang-tidy ffmpeg firefox-esr pulseaudio sox Xvfb)
      ;;
    bench)
      packages+=(chromium csound sox supercollider-language supercollider-server time)
      commands+=(chromium csound sclang scsynth sox)
      ;;
  esac
done

install_packages() {
  local missing=() root=() package installed
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n')
  for package in "${packages[@]}"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || root=(sudo)
  echo "Installing ${missing[*]}"
  "${root[@]}" apt-get update -qq
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends -o Acquire::Retries=3 "${missing[@]}"
}

name_missing_commands() {
  local missing=() command
  for command in "${commands[@]}"; do
    have "$command" || missing+=("$command")
  done
  ((${#missing[@]} == 0)) || fail "Please install: ${missing[*]} (see docs/building.md)"
}

# Reads Debian 13's source packages from the mirror that apt already uses, with lists of our own,
# so that the machine's apt configuration stays as it is.
source_apt() {
  local state=$PWD/build/apt mirror
  local options=(-qq -o Acquire::Retries=3 -o "APT::Sandbox::User=$(id -un)"
    -o "Dir::Etc::SourceList=$state/sources.list" -o "Dir::Etc::SourceParts=$state/parts"
    -o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state/cache")
  if [[ ! -f $state/updated ]]; then
    mkdir -p "$state"/{parts,lists/partial,cache/archives/partial}
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Codename: bookworm')
    [[ -n $mirror ]] || fail "apt knows no Debian mirror. Run apt-get update, and try again."
    echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${mirror%%$'\n'*}" \
      "trixie main" >"$state/sources.list"
    apt-get "${options[@]}" update
    touch "$state/updated"
  fi
  (cd "$1" && apt-get "${options[@]}" source --tar-only --download-only "$2" >/dev/null)
}

unpack_libraries() {
  local cache=${XDG_CACHE_HOME:-$HOME/.cache}/quern/tarballs name package hash tarball
  mkdir -p "$cache" build/libraries
  while read -r name package hash _; do
    [[ $(cat "build/libraries/$name/.sha256" 2>/dev/null) == "$hash" ]] && continue
    if [[ ! -f $cache/$hash ]]; then
      echo "Fetching $name"
      rm -rf build/download && mkdir build/download
      source_apt build/download "$package" </dev/null
      tarball=$(sha256sum build/download/* | sed -n "s/^$hash  //p")
      [[ -n $tarball ]] || fail "Debian's $package is not the version in cmake/libraries.txt."
      mv "$tarball" "$cache/$hash"
    fi
    rm -rf "build/libraries/$name" && mkdir "build/libraries/$name"
    tar -xf "$cache/$hash" -C "build/libraries/$name" --strip-components=1 --no-same-owner
    echo "$hash" >"build/libraries/$name/.sha256"
  done < <(grep '^[a-z]' cmake/libraries.txt)
}

node_is_recent() { (($(node -p 'parseInt(process.versions.node)') >= 20)); }

# Debian 12 has Node 18, and Playwright needs 20.
fetch_node() {
  echo "Fetching Node"
  npm install --prefix build/node --no-audit --no-fund --ignore-scripts \
    "node-linux-$(node -p process.arch)@20.20.2"
  hash -r
}

if on_debian_12; then
  install_packages
  unpack_libraries
  node_is_recent || fetch_node
else
  name_missing_commands
  node_is_recent || fail "Please install Node 20 or later (see docs/building.md)"
fi
if ! cmp -s package-lock.json node_modules/.installed; then
  npm ci --no-audit --no-fund --ignore-scripts
  cp package-lock.json node_modules/.installed
fi
node scripts/copy-assets.js
