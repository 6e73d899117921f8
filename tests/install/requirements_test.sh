#!/usr/bin/env bash
# Configures where no header can be found. One message must name every library that scripts/setup installs.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
source scripts/packages.sh

if cmake -S . -B "$scratch/build" -G Ninja -DCMAKE_FIND_ROOT_PATH="$scratch" -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY \
  -DBATCHWRIGHT_TESTS=OFF >"$scratch/output" 2>&1; then
  exit 1
fi
cat "$scratch/output"
install_missing() { printf '%s\n' "$@"; }
# shellcheck disable=SC2119
diff <(install_for_build | grep -e '-dev$' | sort) <(sed -n 's/.*apt-get install //p' "$scratch/output" | xargs -n 1 | sort)
