#!/usr/bin/env bash
# A type that does not meet a concept gets a short error that names the concept and what is lacking.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
longest=60

# expect_error HEADER CODE WORD...
expect_error() {
  printf '#include "twise/%s"\nusing namespace twise;\n%s\n' "$1" "$2" >wrong.cpp
  ! LC_ALL=C "${compile_in_tree[@]}" -DTWISE_SEPARATE_COMPILATION -fsyntax-only wrong.cpp 2>errors || fail "this compiled: $2"
  cat errors
  [[ $(grep -c 'error:' errors) -eq 1 ]] || fail "more than one error for: $2"
  [[ $(wc -l <errors) -le $longest ]] || fail "more than $longest lines for: $2"
  for word in "${@:3}"; do
    grep -qF "$word" errors || fail "the error does not mention $word"
  done
}

expect_error generators/generator.hpp '
  struct Nameless { Sample operator()(const FeatureModel&, const Options&) const; };
  Result run(const FeatureModel& model) { return generate(model, Nameless()); }' Generator 'generator.name()'

expect_error generators/generator.hpp '
  struct Counting { static std::string name(); int operator()(const FeatureModel&, const Options&) const; };
  Result run(const FeatureModel& model) { return generate(model, Counting()); }' Generator SampleOrResult

expect_error metrics/metric.hpp '
  struct Wordy { static std::string name(); std::string operator()(const TestSuite&) const; };
  std::vector<AnyMetric> held{Wordy()};' 'double operator()(const TestSuite&) const' 'metric(suite)'

expect_error generators/generator.hpp '
  struct Changing { static std::string name(); Sample operator()(const FeatureModel&, const Options&); };
  void add(std::vector<AnyGenerator>& list) { list.push_back(Changing()); }' 'const Options&) const' 'generator(model, options)'

expect_error coverage/valid_tsets.hpp '
  auto run(const FeatureModel& model) { return valid_tsets<7>(model); }' Strength max_strength

expect_error model/analysis.hpp '
  struct Idle { explicit Idle(const Cnf&); };
  bool run(const FeatureModel& model) { return is_void<Idle>(model); }' Solver 'solver.add_clause'
