#!/usr/bin/env bash
# Builds and runs the tests. Usage: test.sh [STAGE…]
cd "$(dirname "$0")/.."
source scripts/common.sh

unit_tests() { ctest --test-dir "build/$1" -j "$CORES" --timeout 900 --output-on-failure; }

# One file at a time: a browser that plays sound wants the machine to itself.
node_tests() { node --test --test-concurrency=1 --test-reporter=spec "tests/$1"/*.test.js; }

stage() {
  case $1 in
    native) build native && unit_tests native ;;
    wasm) build wasm unit_tests && unit_tests wasm ;;
    cli) build native quern && node_tests cli ;;
    desktop) build native quern quern-desktop && node_tests desktop ;;
    browser) build native quern && build wasm site && node_tests browser ;;
    package) bash scripts/package.sh && node_tests package ;;
    asan) build asan unit_tests && unit_tests asan ;;
    tsan) build tsan test_player && build/tsan/test_player '[threads]' ;;
    lint) bash scripts/lint.sh ;;
    *) fail "There is no test stage named $1." ;;
  esac
}

(($#)) || set -- native wasm cli desktop browser package asan tsan lint
failed=()
for name in "$@"; do
  echo "== $name"
  began=$SECONDS
  stage "$name" || failed+=("$name")
  echo "== $name took $((SECONDS - began)) s"
done
((${#failed[@]} == 0)) || echo "Failed: ${failed[*]}"
echo "Stages: $(($# - ${#failed[@]})) passed, ${#failed[@]} failed"
((${#failed[@]} == 0))
