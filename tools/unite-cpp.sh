#!/usr/bin/env bash
# Prints the given C++ files as one, so that the headers they share are parsed once.
set -euo pipefail

number=0
for file in "$@"; do
  echo "#line 1 \"$file\""
  # Two files may each have a constant of the same name, so each file's get its number.
  number=$((number + 1))
  renames=$(sed -nE "s|^constexpr [^=(]* (k[A-Za-z0-9]+) =.*|s/([^A-Za-z0-9_])\1([^A-Za-z0-9_]\|\$)/\\\\1\1_$number\\\\2/g|p" "$file")
  sed -E "$renames" "$file"
done
