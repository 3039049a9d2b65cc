#!/usr/bin/env bash
# Builds and runs the benchmarks. Usage: bench.sh [PART…]
# ROUNDS sets how many runs a median is taken of, and LIVE_SECONDS how long the page plays.
cd "$(dirname "$0")/.."
source scripts/common.sh

(($#)) || set -- peers features growth real-time sequencer charts analysis seeds
status=0
for part in "$@"; do
  echo "== $part"
  if [[ -f tests/bench/$part.bench.js ]]; then
    build native quern bench_render >/dev/null
    build wasm "$([[ $part == real-time ]] && echo site || echo web_engine)" >/dev/null
    node "tests/bench/$part.bench.js" || status=1
  elif [[ -f tests/bench/$part.cpp && $part != render ]]; then
    build native "bench_$part" >/dev/null
    "build/native/bench_$part" || status=1
    if [[ $part != charts ]]; then
      echo "== $part, as wasm under V8"
      build wasm "bench_$part" >/dev/null
      node --no-experimental-fetch "build/wasm/bench_$part.js" || status=1
    fi
  else
    fail "There is no benchmark named $part."
  fi
done
exit $status
