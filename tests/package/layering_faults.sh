#!/usr/bin/env bash
# Each rule of layering.sh can fail: a copy of the project gets one fault at a time.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
mkdir copy
cp -R "$root"/{include,examples,docs} copy
headers=copy/include/twise

# expect_refusal WORDS FILE LINE: with the line at the end of the file, which may be new, the rule that has those
# words must fail.
expect_refusal() {
  rm -f saved
  [[ ! -e $2 ]] || cp "$2" saved
  mkdir -p "$(dirname "$2")"
  echo "$3" >>"$2"
  ! bash "$root/tests/package/layering.sh" "$work/copy" >output 2>&1 || fail "$2 passed with: $3"
  grep -q "^FAILED: .*$1" output || fail "$2 was refused for another reason: $(cat output)"
  if [[ -e saved ]]; then mv saved "$2"; else rm "$2"; fi
}

expect_refusal 'sat may include only' $headers/sat/cnf.hpp '#include "twise/model/sample.hpp"'
expect_refusal 'io may include only' $headers/detail/io/extra.hpp '#include "twise/detail/sat/extra.hpp"'
expect_refusal 'only public headers' copy/examples/cli/main.cpp '#include <twise/detail/support/assert.hpp>'
expect_refusal 'no namespace detail' copy/examples/quickstart.cpp 'using namespace twise::detail;'
expect_refusal 'no namespace detail' copy/examples/cli/main.cpp 'auto text = CLI::detail::join(words);'
expect_refusal 'ICPL may use only' $headers/detail/generators/icpl-inl.hpp '#include "twise/detail/support/assert.hpp"'
expect_refusal 'must name every header' $headers/model/extra.hpp ''
expect_refusal 'must name every header' $headers/model/options.hpp ''
expect_refusal 'that exist' copy/docs/api.md $'See \x60twise/model/extra.hpp\x60.'
expect_refusal 'a twin is detail/LAYER' $headers/detail/model/job/extra-inl.hpp ''
expect_refusal 'has no public header' $headers/detail/model/extra-inl.hpp ''
expect_refusal 'must end by including' $headers/generators/greedy.hpp 'int after_the_twin();'
expect_refusal 'ask for TWISE_DEFINITIONS' $headers/detail/model/extra.hpp '#if TWISE_DEFINITIONS'
expect_refusal 'only its own header' $headers/detail/model/extra.hpp '#include "twise/detail/model/builder-inl.hpp"'
expect_refusal 'in a cycle' $headers/detail/coverage/counting/plain_check.hpp '#include "twise/coverage/check.hpp"'
expect_refusal 'heavy header' $headers/version.hpp '#include <regex>'
expect_refusal 'not a known layer' $headers/detail/extra/extra.hpp ''
