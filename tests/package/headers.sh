#!/usr/bin/env bash
# The headers are good guests: they survive the macros of Windows and Qt, leak no macro but TWISE_*, and link
# from two translation units, and a file with TWISE_IMPLEMENTATION holds every twin. With the argument "alone",
# each header must compile by itself instead, which takes long.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

(cd "$root/include" && find twise -name '*.hpp' | sort) >headers

# Every header is compiled with TWISE_SEPARATE_COMPILATION, where it can lean on no twin. Header-only, which is
# much slower, can fail besides only for a header that brings its own twin, since layering.sh allows no cycle.
each_alone() {
  local header unit
  mkdir alone
  while read -r header; do
    unit=alone/${header//\//_}
    printf '#define TWISE_SEPARATE_COMPILATION\n#include "%s"\n' "$header" >"$unit.separate.cpp"
    if grep -q '^#if TWISE_DEFINITIONS' "$root/include/$header"; then echo "#include \"$header\"" >"$unit.cpp"; fi
  done <headers
  find alone -name '*.cpp' -print0 |
    xargs -0 -n 1 -P "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" "${compile_in_tree[@]}" -fsyntax-only ||
    fail "a header does not compile alone"
  echo "$(wc -l <headers) headers passed, in $(find alone -name '*.cpp' | wc -l) units"
}

if [[ ${1:-} == alone ]]; then
  each_alone
  exit
fi

sed 's/.*/#include "&"/' headers >ours.hpp
# Other libraries come first: they are not on trial, and libstdc++ would undefine min and max.
grep -rhoE '^#include <[^>]+>' "$root/include" | sort -u |
  sed -E 's/#include (.*)/#if __has_include(\1)\n&\n#endif/' >theirs.hpp

macros() { cat "$@" | "${compile_in_tree[@]}" -E -dM -x c++ - | sed -E 's/#define (\w+).*/\1/' | sort; }
macros theirs.hpp >macros_before
macros theirs.hpp ours.hpp >macros_after
if comm -3 macros_before macros_after | grep -vE '^\s*TWISE_'; then fail "these macros leak or get lost"; fi

{
  cat theirs.hpp
  for macro in 'min(a, b)' 'max(a, b)' near far small interface ERROR IN OUT emit signals slots; do
    echo "#define $macro this is a macro here"
  done
  cat ours.hpp
} >all.cpp
"${compile_in_tree[@]}" -c all.cpp || fail "the headers do not survive the macros"
cp all.o again.o
"$CXX" -r all.o again.o -o both.o || fail "a header defines something that is not inline"

# Separate compilation without CMake, as docs/building.md has it.
printf '#define TWISE_IMPLEMENTATION\n#include <twise/twise.hpp>\n#include <twise/experiment/runner.hpp>\n' >twise.cpp
"${compile_in_tree[@]}" -DTWISE_SEPARATE_COMPILATION -MD -c twise.cpp
while read -r twin; do
  grep -qF "$twin" twise.d || fail "the file with TWISE_IMPLEMENTATION lacks $twin"
done < <(grep -e '-inl\.hpp$' headers)
for program in "$root"/tests/releases/*/programs/*.cpp; do
  "${compile_in_tree[@]}" -DTWISE_SEPARATE_COMPILATION "$program" twise.o -pthread -o program
  "$root/tests/releases/run.sh" "$(basename "${program%/programs/*}")" program "$work/program" >/dev/null
done
