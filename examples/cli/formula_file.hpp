#pragma once

#include <CLI/CLI.hpp>
#include <cstddef>
#include <string>

#include "input_files.hpp"
#include "twise/bounds/certificate.hpp"
#include "twise/sat/cnf.hpp"

namespace twise::cli {

/// The option `--formula`, which saves a refutation's formula as DIMACS. Without it, nothing is done.
class FormulaFile {
 public:
  void add_to(CLI::App& command);

  /// Throws `OutputError` if the file would replace an input, a model, a sample or a certificate. Warns if
  /// there is no formula to save.
  void prepare(const InputFiles& inputs, const Certificate& certificate) const;

  void save(const Cnf& formula, std::size_t bound) const;

 private:
  std::string file_;
};

}  // namespace twise::cli
