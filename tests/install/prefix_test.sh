#!/usr/bin/env bash
# Installs the build folder $1, moves the prefix, and uses its program and its library.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "Failed at line $LINENO" >&2' ERR
unset BATCHWRIGHT_DEPS LD_LIBRARY_PATH

cmake --install "$1" --prefix "$scratch/first" >/dev/null
prefix="$scratch/moved prefix"
mv "$scratch/first" "$prefix"

# Runs a command, and lists the libraries that it loaded from outside the prefix.
strangers() {
  rm -f "$scratch"/loader.*
  LD_DEBUG=files LD_DEBUG_OUTPUT=$scratch/loader "$@" >"$scratch/output"
  sed -n 's/.*calling init: //p' "$scratch"/loader.* | { grep -vF "$prefix/" || true; } >"$scratch/strangers"
}

# Fails if some stranger's name does not match $1.
only() {
  if grep -vE "$1" "$scratch/strangers"; then return 1; fi
}

runtimes='/(ld-linux[^/]*|libc|libm|libdl|librt|libpthread|libstdc\+\+|libgcc_s|libz)\.so'
for engine in cpsat general-precedence; do
  strangers "$prefix/bin/batchwright" solve examples/swap.yaml --engine $engine -o "$scratch/plan.xlsx"
  grep -q optimal "$scratch/output"
  only "$runtimes"
done
strangers "$prefix/bin/batchwright" solve examples/dynamic-reactor.yaml --work-limit 1 --threads 1
grep -qF 'lib/batchwright/libcoinmetis.so.2' "$scratch"/loader.*
only "$runtimes"
# That one is our stand-in. The real METIS must not be there.
[[ -z $(find "$prefix" -path '*casadi*' -iname '*metis*') ]]

cmake -S examples/cpp -B "$scratch/planner" -G Ninja -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build "$scratch/planner"
strangers "$scratch/planner/planner" examples/kondili.yaml "$scratch/chart.svg"
grep -q 'profit 2744' "$scratch/output"
grep -q '<svg' "$scratch/chart.svg"
grep -qF libhighs "$scratch"/loader.*
only '^(/usr)?/lib'

# The manual shows the example as it is.
listing() { awk -v fence="\`\`\`$1" '$0 == "```" { shown = 0 } shown; $0 == fence { shown = 1 }' docs/cpp.md; }
listing cmake | diff - examples/cpp/CMakeLists.txt
listing cpp | diff - examples/cpp/planner.cpp
