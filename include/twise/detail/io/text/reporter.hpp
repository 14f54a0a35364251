#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>

#include "twise/detail/support/messages/message.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/io/options.hpp"
#include "twise/support/error.hpp"

// Raises the errors and warnings about one file, each in the form `file:line: cause`. Every reader and every
// writer of models reports through a `Reporter`. Errors are thrown, and warnings go to the user's callback,
// if there is one. Lines count from 1, and line 0 stands for the file as a whole. A cause is given as
// `Pieces`: a braced list of texts and numbers, which are joined.

namespace twise::detail {

class Reporter {
 public:
  Reporter(std::string file, WarningHandler on_warning)
      : file_(std::move(file)), on_warning_(std::move(on_warning)) {}

  [[nodiscard, gnu::noinline]] Location at(std::size_t line) const { return {file_, line}; }

  /// Throws `InputError`.
  [[noreturn]] void fail(std::size_t line, Pieces cause) const { throw InputError(at(line), concat(cause)); }

  /// Throws `LimitError`. `setting` is the member of `ReadLimits`, spelt as the command spells it.
  [[noreturn]] void exceed(std::size_t line, std::uint64_t limit, const char* what,
                           const char* setting) const {
    throw LimitError(located(at(line), concat({"more than ", limit, " ", what,
                                               "; if that is meant, raise the limit '", setting, "'"})));
  }

  /// Only the first few warnings are passed on, so that a file that is wrong on every line does not flood the
  /// caller.
  [[gnu::noinline]] void warn(std::size_t line, Pieces cause) {
    constexpr std::size_t most_warnings = 20;
    if (!on_warning_ || ++warnings_ > most_warnings + 1) return;
    on_warning_(warnings_ > most_warnings ? located(at(0), "further warnings are left out")
                                          : located(at(line), concat(cause)));
  }

  /// For a warning that the user must not miss, however many there are. It names no line.
  void warn_always(Pieces cause) const {
    if (on_warning_) on_warning_(located(at(0), concat(cause)));
  }

 private:
  std::string file_;
  WarningHandler on_warning_;
  std::size_t warnings_ = 0;
};

}  // namespace twise::detail
