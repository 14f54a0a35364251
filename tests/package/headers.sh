#!/usr/bin/env bash
# The headers are good guests: they survive the macros of Windows and Qt, leak no macro but TWISE_*, and link
# from two translation units. With the argument "alone", each must also compile by itself, which takes long.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

(cd "$root/include" && find twise -name '*.hpp' | sort) >headers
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

[[ ${1:-} == alone ]] || exit 0
mkdir alone
while read -r header; do echo "#include \"$header\"" >"alone/${header//\//_}.cpp"; done <headers
# Once more with declarations only, where that makes a difference.
(cd "$root/include" && grep -rl '^#if TWISE_DEFINITIONS' twise) | while read -r header; do
  printf '#define TWISE_SEPARATE_COMPILATION\n#include "%s"\n' "$header" >"alone/separate_${header//\//_}.cpp"
done
find alone -name '*.cpp' -print0 |
  xargs -0 -n 1 -P "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" "${compile_in_tree[@]}" -fsyntax-only ||
  fail "a header does not compile alone"
echo "$(wc -l <headers) headers passed"
