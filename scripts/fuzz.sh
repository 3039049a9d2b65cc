#!/usr/bin/env bash
# Runs the libFuzzer targets of tests/fuzz under ASan and UBSan, each for SECONDS (600).
# Usage: fuzz.sh [SECONDS [TARGET…]]
# What they learn stays in build/fuzz/corpus. Inputs that fail go to build/fuzz/findings, and
# `build/fuzz/fuzz_TARGET FILE` runs one again.
cd "$(dirname "$0")/.."
source scripts/common.sh

seconds=${1:-600}
[[ $seconds =~ ^[1-9][0-9]*$ ]] || fail "Usage: ./run fuzz [SECONDS [TARGET…]]"
targets=("${@:2}")
((${#targets[@]})) || mapfile -t targets < <(basename -s .cpp tests/fuzz/*.cpp)

build native quern
build fuzz "${targets[@]/#/fuzz_}"
quern=build/native/quern

# Fills a folder with valid inputs for a target, for the fuzzer to start from.
write_seeds() {
  local target=$1 to=$2 name
  [[ -d tests/fuzz/seeds/$target ]] && cp "tests/fuzz/seeds/$target"/* "$to"
  case $target in
    chart) cp assets/charts/*.somg "$to" ;;
    sound)
      cp tests/engine/audio_file/sounds/tones* "$to"
      $quern render seed:1 --seconds 0.001 --speakers 3 --format f32 -o "$to/three.wav"
      ;;
    project)
      $quern project assets/charts/first-steps.somg -o "$to/chart.quern"
      $quern project tests/fuzz/seeds/patch/own-sound.json -o "$to/stored.quern"
      rm -f "$to/deflated.quern"
      zip -qj "$to/deflated.quern" tests/fuzz/seeds/patch/own-sound.json
      ;;
    patch | link | grain_list)
      for name in seed:{1..8} $($quern presets | sed 's/^/preset:/'); do
        case $target in
          grain_list) $quern grains "$name" --count 3 ;;
          *) $quern "$target" "$name" ;;
        esac >"$to/${name/:/-}" 2>/dev/null
      done
      ;;
  esac
}

fuzz() {
  local target=$1 log=build/fuzz/$1.log words=()
  [[ -f tests/fuzz/$target.dict ]] && words=("-dict=tests/fuzz/$target.dict")
  if "build/fuzz/fuzz_$target" "build/fuzz/corpus/$target" "build/fuzz/seeds/$target" \
    -max_total_time="$seconds" -max_len=16384 -len_control=5 -timeout=20 -rss_limit_mb=2048 "${words[@]}" \
    -artifact_prefix="build/fuzz/findings/$target-" >"$log" 2>&1; then
    echo "$target: $(grep '^Done' "$log")"
  else
    echo "$target: FAILED, see $log"
    return 1
  fi
}

for target in "${targets[@]}"; do
  mkdir -p build/fuzz/{corpus/"$target",seeds/"$target",findings}
  write_seeds "$target" "build/fuzz/seeds/$target"
done
export -f fuzz
export seconds
printf '%s\n' "${targets[@]}" | xargs -P "$CORES" -I{} bash -c 'fuzz {}'
