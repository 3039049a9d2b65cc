# Settings and helpers for the other scripts, which source this from the root of the checkout.
set -euo pipefail

# Debian's Emscripten finds its JavaScript tools here.
export NODE_PATH="/usr/share/nodejs${NODE_PATH:+:$NODE_PATH}"
# Where set-up.sh puts a newer Node, if the machine's is too old.
PATH="$PWD/build/node/node_modules/.bin:$PATH"
# Relative paths let every checkout share one compiler cache.
export CCACHE_BASEDIR="$PWD" CCACHE_NOHASHDIR=1 CCACHE_DEPEND=1
CORES=$(getconf _NPROCESSORS_ONLN)

have() { command -v "$1" >/dev/null; }

on_debian_12() { grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release; }

fail() {
  echo "$*" >&2
  exit 1
}

configure() {
  local preset=$1 options=(--preset "$1")
  [[ -f build/$preset/build.ninja && build/$preset/build.ninja -nt CMakePresets.json ]] && return
  # Another compiler may warn of new things, which must not stop a user's build.
  if on_debian_12; then
    options+=(-DQUERN_WERROR=ON)
  fi
  if have ccache; then
    options+=(-DCMAKE_C_COMPILER_LAUNCHER=ccache -DCMAKE_CXX_COMPILER_LAUNCHER=ccache)
  fi
  if [[ $preset == wasm ]]; then
    emcmake cmake "${options[@]}" || return
  else
    CC=clang CXX=clang++ cmake "${options[@]}" || return
  fi
  touch "build/$preset/build.ninja"
}

# build PRESET [TARGET…]
build() {
  configure "$1" && ninja -C "build/$1" -j "$CORES" "${@:2}"
}
