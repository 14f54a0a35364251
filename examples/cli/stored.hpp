#pragma once

#include <CLI/CLI.hpp>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "console.hpp"
#include "input.hpp"
#include "time_limit.hpp"
#include "twise/io/io.hpp"

namespace twise::cli {

/// Reads the products that a subcommand is given, and remembers what reading made of each: for the report,
/// and to write Kconfig's settings again.
class StoredProducts {
 public:
  /// `model` is as its file has it, since `--on` and `--off` must not change what a stored product means.
  /// Their `fixed` choices only guide the solving for open features. The first two arguments must outlive it.
  StoredProducts(const Input& input, const TimeLimit& time_limit, const FeatureModel& model,
                 PartialProduct fixed = {});

  // One of these three is called, once. `renamed` has the texts of `--renamed`.
  [[nodiscard]] Sample read_whole(const std::string& source);
  [[nodiscard]] std::vector<PartialProduct> read_partial(const std::string& source);
  [[nodiscard]] OldSample read_old(const std::string& source, const std::vector<std::string>& renamed);

  /// Notes, and warns of, the features that `result` has beyond what product `index` was `given`.
  void note_filling(std::size_t index, const PartialProduct& given, const Product& result);

  /// Says which configuration files the first products of the new sample come from. `places` are theirs here.
  void tell_order(const std::vector<std::size_t>& places) const;

  /// `product 3`, with its file if it has one of its own, or its line in a table of values.
  [[nodiscard]] std::string title(std::size_t index) const;
  /// `file`, `line`, `implied`, `changes`, `doubtful`, `lost`, `filled` and `settings`.
  [[nodiscard]] Json facts(std::size_t index) const;
  /// Those facts with the `product`'s number, for each product that differs from its file.
  [[nodiscard]] Json differences() const;

  [[nodiscard]] const std::vector<Origin>& origins() const { return origins_; }
  /// The values of each stored product that gives a result one, as its file has them.
  [[nodiscard]] const std::vector<PartialProduct>& with_results() const { return with_results_; }
  [[nodiscard]] bool is_kconfig() const;
  /// For a sample that starts with the stored products.
  [[nodiscard]] std::vector<std::vector<Setting>> settings() const;
  /// For a `result` that has some of the stored products, which are `given`, in any order.
  [[nodiscard]] std::vector<std::vector<Setting>> settings(const Sample& given, const Sample& result) const;

 private:
  template <class Read>
  auto read(const std::string& source, ReadSampleOptions options, Read read_from);

  void note_results(const std::vector<PartialProduct>& products);

  const Input& input_;
  const TimeLimit& time_limit_;
  FeatureModel model_;
  PartialProduct fixed_;
  std::vector<Origin> origins_;
  std::vector<PartialProduct> with_results_;
  std::vector<std::vector<Feature>> filled_;  // by product
};

/// `'A', 'B'`, cut short after a few dozen.
std::string quoted_names(std::span<const std::string> names);

/// Adds `--omit-prefix` and `--like-pict`.
void add_format_flags(CLI::App& command, WriteSampleOptions& options);

/// For a sample that is made of the `stored` products. A folder that came from Kconfig is written for
/// Kconfig, unless the user has named a format, and with its names spelt as they were. `by_path` is the
/// format that the output's name suggests. A result keeps the value that a stored product gives it.
void follow_input(const StoredProducts& stored, SampleFormat by_path, WriteSampleOptions& options);

}  // namespace twise::cli
