#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>

// Finds a parameter or a value by one of its spellings, for the readers of models and tables. A spelling that
// two of them share finds neither.

namespace twise::detail {

class SpellingIndex {
 public:
  [[gnu::noinline]] void add(std::string spelling, std::size_t place) {
    std::size_t& known = places_.try_emplace(std::move(spelling), place).first->second;
    if (known != place) known = shared;
  }

  [[nodiscard, gnu::noinline]] std::optional<std::size_t> find(const std::string& spelling) const {
    const auto found = places_.find(spelling);
    return found == places_.end() || found->second == shared ? std::nullopt : std::optional(found->second);
  }

 private:
  static constexpr std::size_t shared = ~std::size_t{0};

  std::map<std::string, std::size_t> places_;
};

}  // namespace twise::detail
