#!/usr/bin/env bash
# Runs clang-format, clang-tidy, Prettier, ESLint and tsc. Usage: lint.sh [PATH…]
cd "$(dirname "$0")/.."
source scripts/common.sh

mapfile -t files < <(git ls-files --cached --others --exclude-standard -- "$@")
cpp=() js=() web=
for file in "${files[@]}"; do
  [[ -f $file ]] || continue
  case $file in
    *.cpp | *.h) cpp+=("$file") ;;
    *.js) js+=("$file") ;;
  esac
  [[ $file == web/*.js ]] && web=yes
done

status=0
if ((${#cpp[@]})); then
  clang-format --dry-run --Werror "${cpp[@]}" || status=1
  # clang-tidy reads each file's flags from the builds.
  build native build.ninja >/dev/null
  if [[ " ${cpp[*]}" == *" web/"* ]]; then
    build wasm build.ninja >/dev/null
  fi
  node scripts/tidy.js "${cpp[@]}" || status=1
fi
if ((${#js[@]})); then
  npx prettier --log-level warn --check "${js[@]}" || status=1
  npx eslint --max-warnings 0 "${js[@]}" || status=1
fi
if [[ -n $web ]]; then
  # The page, the worker and the worklet have different globals, so there may be several.
  for config in $(git ls-files --cached --others --exclude-standard 'web/*tsconfig*.json'); do
    npx tsc -p "$config" || status=1
  done
fi
exit $status
