#!/usr/bin/env bash
# Checks the hand-written C++, from the root of the checkout.
#   format    clang-format, on all of it; header guards and the direction of includes, on src/
#   warnings  the compiler's warnings, on src/; headers through the files that use them
#   tidy      clang-tidy, likewise
set -euo pipefail

require() {
  command -v "$1" >/dev/null || { echo "$1 is needed: install it and run again." >&2; exit 1; }
}

check_format() {
  require clang-format
  find . \( -path ./build -o -path ./.git \) -prune -o \
    \( -name '*.cpp' -o -name '*.h' \) ! -name 'RcppExports.*' -print0 |
    xargs -0 -r clang-format --dry-run --Werror
  echo "clang-format: no problems"
}

sources() { find src -name '*.cpp' ! -name RcppExports.cpp | sort; }

# The folders of src/core/, from the bottom up.
layers=(tools data passes losses solving starts counts search timeline)

# Prints a pattern for the project's headers that a file may include, or nothing if it is misplaced.
may_include() {
  local layer below=
  for layer in "${layers[@]}"; do
    below+=${below:+|}$layer
    if [[ $1 == src/core/$layer/* ]]; then echo "core/($below)/"; fi
  done
  case $1 in
    src/text/*) echo 'text/' ;;
    src/bind*) echo "(core/($below)/|text/)?" ;;
  esac
}

check_structure() {
  local file allowed guard problems
  problems=$(find src \( -name '*.cpp' -o -name '*.h' \) ! -name RcppExports.cpp | sort |
    while read -r file; do
      allowed=$(may_include "$file")
      [[ -n $allowed ]] || { echo "$file: is in none of the layers that $0 lists"; continue; }
      grep -HnE '^# *include *("|<(core|text)/)' "$file" | grep -vE "\"$allowed\w+\.h\"" |
        sed 's|$|: give the path from src/ of a header in this layer or a lower one|' || true
      if [[ $file == src/*/* ]]; then
        grep -HnE '^# *include *<R' "$file" | sed 's|$|: only the bindings may use R|' || true
      fi
      guard=NTFNET_$(tr 'a-z/.' 'A-Z__' <<<"${file#src/}")
      if [[ $file == *.h ]] && (($(grep -cxE "#(ifndef|define) $guard" "$file") != 2)); then
        echo "$file: its guard must be $guard"
      fi
    done)
  [[ -z $problems ]] || { echo "$problems" >&2; exit 1; }
  echo "layers and guards: no problems"
}

# Compiles as R does, so that ccache can give the objects to later installations.
check_warnings() {
  local work=build/warnings file
  rm -rf "$work"
  mkdir -p "$work/ntfnet" "$work/library"
  cp -R DESCRIPTION NAMESPACE src "$work/ntfnet"
  find "$work" \( -name '*.o' -o -name '*.so' \) -delete
  if ! LC_ALL=C R_MAKEVARS_USER="$PWD/tools/warnings.mk" R CMD INSTALL --libs-only --no-test-load \
    --library="$work/library" "$work/ntfnet" >"$work/log" 2>&1 || grep -q ' warning: ' "$work/log"; then
    grep -v -e ' -Wextra ' "$work/log" >&2
    exit 1
  fi
  for file in $(sources); do
    [[ -f $work/ntfnet/${file%.cpp}.o ]] || { echo "src/Makevars omits $file" >&2; exit 1; }
  done
  echo "compiler: no warnings"
}

# Runs clang-tidy on files joined into one, and reports each finding at its own file and line.
#   $1 a name for the joined file   $2 further checks to leave out   the rest: the files
tidy_together() {
  local joined=$PWD/build/tidy/$1.cpp without=$2
  shift 2
  bash tools/unite-cpp.sh "$@" >"$joined"
  # Its count of warnings is of those in third-party headers, which it does not show.
  clang-tidy --quiet --checks="$without" "$joined" -- "${flags[@]}" 2>&1 |
    awk -F: -v OFS=: -v joined="$joined" '
      FILENAME == joined {
        if (/^#line 1 "/) { split($0, part, "\""); start = FNR }
        file[FNR] = part[2]; line[FNR] = FNR - start
        next
      }
      / warnings? generated\.$/ { next }
      $1 == joined { $1 = file[$2]; $2 = line[$2] }
      { print }' "$joined" -
}

# Most checks spend their time walking through Armadillo and Rcpp, so they see many files at once.
# The vector paths define the same names, and stay apart.
match_patterns() {
  local file status=0
  for file in $(sources | grep '/kernels_'); do
    tidy_together "$(basename "$file" .cpp)" '-clang-analyzer-*' "$file" || status=1
  done
  # shellcheck disable=SC2046 # no source has a space in its name
  tidy_together all '-clang-analyzer-*' $(sources | grep -v '/kernels_') || status=1
  return "$status"
}

# The analyser would skip a function once it had followed a call into it, so it sees one at a time.
follow_paths() {
  local checks
  checks=$(clang-tidy --list-checks | grep -o 'clang-analyzer-.*' | paste -sd, -)
  # Each function gets a third of the default steps. With all, CI would take over 20 minutes.
  sources | xargs -I {} clang-tidy --quiet --checks="-*,$checks" {} -- "${flags[@]}" \
    -Xclang -analyzer-config -Xclang max-nodes=75000 2>&1 |
    sed '/ warnings* generated\.$/d'
}

check_tidy() {
  require clang-tidy
  local package_flags folders folder flags patterns status=0
  # shellcheck disable=SC2016 # make expands these
  package_flags=$(printf 'flags:\n\t@echo $(PKG_CPPFLAGS) $(PKG_CXXFLAGS)\n' |
    make -s -f src/Makevars -f - flags)
  read -ra flags <<<"-std=c++17 -DNDEBUG -Isrc $package_flags"
  folders=$(Rscript -e 'source("tools/setup.R")' \
    -e 'writeLines(c(R.home("include"), file.path(find.package(names(declared("LinkingTo"))), "include")))')
  while read -r folder; do flags+=(-isystem "$folder"); done <<<"$folders"

  mkdir -p build/tidy
  match_patterns >build/tidy/patterns.log &
  patterns=$!
  follow_paths || status=1
  wait "$patterns" || status=1
  cat build/tidy/patterns.log
  ((status == 0)) || exit 1
  echo "clang-tidy: no problems"
}

case "${1:-}" in
  format) check_format; check_structure ;;
  warnings) check_warnings ;;
  tidy) check_tidy ;;
  *) echo "usage: $0 format|warnings|tidy" >&2; exit 2 ;;
esac
