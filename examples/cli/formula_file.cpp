#include "formula_file.hpp"

#include <fstream>
#include <ostream>
#include <string_view>

#include "console.hpp"
#include "twise/support/file.hpp"

namespace twise::cli {
namespace {

/// The first line. It tells an earlier formula, which may be replaced, from a model in DIMACS.
constexpr std::string_view formula_heading = "c twise-refutation";

bool holds_formula(const std::string& file) {
  std::ifstream in(file);
  std::string line;
  return std::getline(in, line) && line.starts_with(formula_heading);
}

}  // namespace

void FormulaFile::add_to(CLI::App& command) {
  command.add_option("--formula", file_, "Save a refutation's formula as DIMACS, for any SAT solver")
      ->type_name("FILE");
}

void FormulaFile::prepare(const InputFiles& inputs, const Certificate& certificate) const {
  if (file_.empty()) return;
  if (file_ == standard_stream)
    throw OutputError("standard output has the verdict; name a file for --formula");
  inputs.require_spared_by(file_);
  require_output_path(file_, FileKind::model);
  if (file_kind(file_) == FileKind::model && !holds_formula(file_))
    throw OutputError(file_ + ": this would overwrite a model; choose another name");
  if (!certificate.refutation) warn("the certificate has no refutation, so " + file_ + " is not written");
}

void FormulaFile::save(const Cnf& formula, std::size_t bound) const {
  if (file_.empty()) return;
  write_file(file_, [&](std::ostream& out) {
    out << formula_heading << "\nc If this is unsatisfiable, a complete sample has at least " << bound
        << " products.\np cnf " << formula.variables() << ' ' << formula.size() << '\n';
    for (const Clause clause : formula) {
      for (const Literal literal : clause) out << literal.dimacs() << ' ';
      out << "0\n";
    }
  });
}

}  // namespace twise::cli
