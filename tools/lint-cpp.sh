#!/usr/bin/env bash
# Checks the hand-written C++, from the root of the checkout.
#   format   clang-format, on all of it
#   analyse  the compiler's warnings and clang-tidy, on src/; headers through the files that use them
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

# Runs a command on each source file, whose name replaces {}.
for_each_source() {
  find src -name '*.cpp' ! -name RcppExports.cpp -print0 | sort -z |
    xargs -0 -P "$(getconf _NPROCESSORS_ONLN)" -I {} "$@"
}

analyse() {
  require clang-tidy
  local compiler package_flags folders folder flags
  read -ra compiler <<<"$(R CMD config CXX17)"
  # shellcheck disable=SC2016 # make expands these
  package_flags=$(printf 'flags:\n\t@echo $(PKG_CPPFLAGS) $(PKG_CXXFLAGS)\n' |
    make -s -f src/Makevars -f - flags)
  read -ra flags <<<"-std=c++17 -DNDEBUG -Isrc $package_flags"
  folders=$(Rscript -e 'source("tools/setup.R")' \
    -e 'writeLines(c(R.home("include"), file.path(find.package(names(declared("LinkingTo"))), "include")))')
  while read -r folder; do flags+=(-isystem "$folder"); done <<<"$folders"

  # Some warnings come only from the optimiser, so parsing alone is not enough.
  for_each_source "${compiler[@]}" "${flags[@]}" -O2 -Wall -Wextra -Werror -c {} -o /dev/null
  echo "compiler: no warnings"
  # Its count of warnings is of those in third-party headers, which it does not show.
  for_each_source clang-tidy --quiet {} -- "${flags[@]}" 2>&1 | sed '/ warnings* generated\.$/d'
  echo "clang-tidy: no problems"
}

case "${1:-}" in
  format) check_format ;;
  analyse) analyse ;;
  *) echo "usage: $0 format|analyse" >&2; exit 2 ;;
esac
