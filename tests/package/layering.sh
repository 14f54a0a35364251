#!/usr/bin/env bash
# Holds the layout of docs/architecture.md: what a layer may include, what is public, and where the twins are.
# An argument names another copy of the project to judge, as layering_faults.sh does.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
project=${1:-$root}

below() {
  case $1 in
    support) ;;
    sat) echo support ;;
    model) echo support sat ;;
    coverage) echo support sat model ;;
    io) echo support model ;;
    metrics | bounds) echo support sat model coverage ;;
    generators) echo support sat model coverage metrics bounds ;;
    experiment) echo support sat model coverage metrics bounds generators io ;;
    *) fail "include/twise/$1 is not a known layer" ;;
  esac
}

check_layers() {
  local folder layer allowed pattern
  for folder in */ detail/*/; do
    layer=$(basename "$folder")
    [[ $layer != detail ]] || continue
    allowed=$(below "$layer")
    pattern="version.hpp|(detail/)?($layer${allowed:+|${allowed// /|}})/"
    if grep -rnE '^ *# *include *("|<twise/)' "$folder" | grep -vE "\"twise/($pattern)[a-z0-9_/-]*(\.hpp)?\""; then
      fail "$layer may include only itself${allowed:+ and: $allowed}"
    fi
  done
}

check_examples() {
  if grep -rnE '^ *# *include.*twise/detail/' "$project/examples"; then
    fail "the examples and the command may include only public headers"
  fi
  if grep -rnE --include='*.[ch]pp' '\bdetail *::|:: *detail\b|namespace +detail\b' "$project/examples"; then
    fail "the examples and the command may name no namespace detail"
  fi
}

# ICPL shows that the public headers are enough for a generator.
check_icpl() {
  if grep -nE 'twise/detail/|detail *::' generators/icpl.hpp detail/generators/icpl-inl.hpp |
    grep -v '"twise/detail/generators/icpl-inl.hpp"'; then
    fail "ICPL may use only public headers"
  fi
}

# A header is named in backquotes: by its path, with or without twise/, or by its bare name in a table whose
# first heading names its folder.
documented_headers() {
  awk '
    !/^\|/ { folder = "" }
    /^\| Header in `twise\// { folder = $0; sub(/^[^`]*`twise\//, "", folder); sub(/`.*/, "", folder) }
    {
      count = split($0, parts, "`")
      for (i = 2; i <= count; i += 2) {
        name = parts[i]
        if (name !~ /^[a-z0-9_\/]+\.hpp$/) continue
        if (!sub(/^twise\//, "", name) && name !~ /\//) name = folder name
        print name
      }
    }' "$project/docs/api.md" | sort -u
}

public_headers() { find . -name '*.hpp' ! -path './detail/*' | cut -c 3- | sort; }

check_documentation() {
  if comm -23 <(public_headers) <(documented_headers) | grep .; then
    fail "docs/api.md must name every header outside detail/"
  fi
  if comm -13 <(public_headers) <(documented_headers) | grep .; then
    fail "docs/api.md may name only public headers that exist"
  fi
}

check_twins() {
  local twin header owners=(./detail/support/definitions.hpp)
  while read -r twin; do
    [[ $twin =~ ^\./detail/([a-z]+/[a-z0-9_]+)-inl\.hpp$ ]] || fail "$twin: a twin is detail/LAYER/NAME-inl.hpp"
    header=./${BASH_REMATCH[1]}.hpp
    [[ -f $header ]] || fail "$twin has no public header"
    [[ $(tail -n 3 "$header") == $'#if TWISE_DEFINITIONS\n#include "twise/'"${twin#./}"$'"\n#endif' ]] ||
      fail "$header must end by including its twin, under #if TWISE_DEFINITIONS"
    owners+=("$header")
  done < <(find . -name '*-inl.hpp')

  # Prints the lines that match, but for one in each header that has a twin.
  others_with() { grep -rnE "$1" . | awk -F : -v owners=" ${owners[*]} " '!index(owners, " " $1 " ") || seen[$1]++'; }
  if others_with '^ *# *(el)?if.*TWISE_DEFINITIONS' | grep .; then
    fail "only the last lines of a header with a twin may ask for TWISE_DEFINITIONS"
  fi
  if others_with '^ *# *include.*-inl\.hpp' | grep .; then fail "only its own header may include a twin"; fi
}

# In a cycle, what compiles depends on which header comes first. A twin may include its own header, which includes it
# last, and so may the table of format names.
check_cycles() {
  grep -roE '^#include "twise/[^"]+' . | sed -E 's|^\./||; s|:#include "twise/| |' |
    grep -vxE 'detail/(.+)-inl\.hpp \1\.hpp|detail/io/format_names\.hpp io/options\.hpp' | tsort >/dev/null ||
    fail "headers may not include each other in a cycle"
}

# These would make every user's build slow, or need a library that only some have.
check_heavy_headers() {
  "${compile[@]}" "-I$project/include" -M -x c++ - <<<'#include "twise/twise.hpp"' >"$work/dependencies"
  if grep -m 3 -E 'boost/(multiprecision|math)/|/regex|cadical.hpp|twise/(detail/)?experiment/' "$work/dependencies"; then
    fail "twise.hpp includes a heavy header"
  fi
}

cd "$project/include/twise"
check_layers
check_examples
check_icpl
check_documentation
check_twins
check_cycles
check_heavy_headers
