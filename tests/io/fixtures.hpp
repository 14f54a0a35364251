#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>
#include <functional>
#include <iterator>
#include <random>
#include <set>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "helpers/brute_force.hpp"
#include "twise/io/io.hpp"
#include "twise/model/builder.hpp"

namespace twise::test::io {

namespace fs = std::filesystem;

inline fs::path cases() { return fs::path(TWISE_SOURCE_DIR) / "tests" / "io" / "cases"; }

/// The formats that keep a model's features, and do not make parameters of them.
inline constexpr auto feature_formats = model_formats.first(4);

/// A new folder that is removed with all in it.
class Scratch {
 public:
  Scratch() : path_(fs::temp_directory_path() / ("twise-io-" + std::to_string(std::random_device()()))) {
    REQUIRE(fs::create_directory(path_));
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  fs::path operator/(const fs::path& name) const { return path_ / name; }

  fs::path save(const fs::path& name, std::string_view bytes) const {  // NOLINT(modernize-use-nodiscard)
    fs::create_directories((path_ / name).parent_path());
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
  }

  [[nodiscard]] auto entries() const { return std::distance(fs::directory_iterator(path_), {}); }

 private:
  fs::path path_;
};

inline std::string content(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

inline std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// The message of the `E` that the call throws.
template <class E = InputError>
std::string refusal(const std::function<void()>& call) {
  try {
    call();
  } catch (const E& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

inline void check_says(const std::string& message, std::string_view part) {
  CHECK_MESSAGE(message.find(part) != std::string::npos, message, " lacks: ", std::string(part));
}

struct Warnings {
  std::string text;
  WarningHandler handler() {
    return [this](const std::string& warning) { text += warning + "\n"; };
  }
};

/// By brute force, each as its selected names among `among`, so that the order of features does not count.
inline std::set<std::set<std::string>> named_products(const FeatureModel& model, const FeatureNames& among) {
  std::set<std::set<std::string>> result;
  for (const Product& product : brute_force::products(model)) {
    std::set<std::string> selected;
    for (const std::string& name : among.all()) {
      if (product.has(model[name])) selected.insert(name);
    }
    result.insert(selected);
  }
  return result;
}
inline auto named_products(const FeatureModel& model) { return named_products(model, model.names()); }

inline std::string written(const FeatureModel& model, const WriteModelOptions& options) {
  std::ostringstream out;
  write_model(out, model, options);
  return out.str();
}

inline std::string written(const Sample& sample, SampleFormat format = SampleFormat::automatic) {
  std::ostringstream out;
  write_sample(out, sample, {.format = format});
  return out.str();
}

/// Features that no rule binds.
inline FeatureModel free_model(std::vector<std::string> names) {
  return {FeatureNames(std::move(names)), Cnf()};
}

/// Rows such as "101", in the model's order.
inline Sample sample_of(const FeatureModel& model, const std::vector<std::string>& rows) {
  Sample sample(model.names());
  for (const std::string& row : rows) sample.add(Product(FeatureSet(std::string(row.rbegin(), row.rend()))));
  return sample;
}

/// A sample with all that was said about it while it was read.
struct Reading {
  Reading(const fs::path& path, const FeatureModel& model, ReadSampleOptions options = {}) {
    options.on_warning = warnings.handler();
    options.on_origin = [&](const Origin& origin) { origins.push_back(origin); };
    sample = read_sample(path, model, options);
  }

  Sample sample;
  std::vector<Origin> origins;
  Warnings warnings;
};

}  // namespace twise::test::io
