# Settings and helpers for the other scripts, which source this from the root of the checkout.
set -euo pipefail

# Debian's Emscripten finds its JavaScript tools here.
export NODE_PATH="/usr/share/nodejs${NODE_PATH:+:$NODE_PATH}"
# Relative paths let every checkout share one compiler cache.
export CCACHE_BASEDIR="$PWD" CCACHE_NOHASHDIR=1 CCACHE_DEPEND=1
CORES=$(getconf _NPROCESSORS_ONLN)

have() { command -v "$1" >/dev/null; }

fail() {
  echo "$*" >&2
  exit 1
}

configure() {
  local preset=$1 options=(-DQUERN_WERROR=ON)
  [[ -f build/$preset/build.ninja && build/$preset/build.ninja -nt CMakePresets.json ]] && return
  if have ccache; then
    options+=(-DCMAKE_C_COMPILER_LAUNCHER=ccache -DCMAKE_CXX_COMPILER_LAUNCHER=ccache)
  fi
  if [[ $preset == wasm ]]; then
    emcmake cmake --preset wasm "${options[@]}"
  else
    CC=clang CXX=clang++ cmake --preset "$preset" "${options[@]}"
  fi
  touch "build/$preset/build.ninja"
}

# build PRESET [TARGET…]
build() {
  configure "$1" && ninja -C "build/$1" -j "$CORES" "${@:2}"
}
