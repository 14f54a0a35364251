#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "twise/model/feature_model.hpp"
#include "twise/support/error.hpp"

namespace twise {

/// `automatic` goes by the content when reading, and by the file's suffix when writing.
enum class ModelFormat : std::uint8_t {
  automatic,
  uvl,
  featureide,
  sxfm,
  dimacs,
  pict,  ///< this and the following have parameters with values
  acts,
  ctwedge,
  casa,  ///< a `.citmodel` with the `.constraints` beside it; in text or a stream, one after the other
};

/// `automatic` goes by the content when reading, and by the file's suffix, or else CSV, when writing.
enum class SampleFormat : std::uint8_t {
  automatic,
  csv,             ///< a header of names, then a row of `1` and `0` per product
  featureide_csv,  ///< `Configuration;A;B`, with `1` and `0`
  featjar_csv,     ///< `Configuration;A;B`, with `+` and `-`
  icpl,            ///< `Feature\Product`, a column of `X` and `-` per product
  pict,            ///< tab-separated
  plain,           ///< rows of `0` and `1` with no header, as SamplingCA writes them
  casa,            ///< CASA's output
  config,          ///< a folder of FeatureIDE `.config` files
  config_xml,      ///< a folder of FeatureIDE XML configurations
  json,            ///< `{"features": ["A", "B"], "products": [["A"]]}`
  kconfig,         ///< a folder of Kconfig `.config` files
};

/// `automatic` goes by a byte-order mark or an XML declaration. Without one, text is UTF-8 if it can be,
/// and else Windows-1252 (which includes Latin-1), with a warning.
enum class Encoding : std::uint8_t { automatic, utf8, utf16le, utf16be, windows1252 };

/// Which variables of a DIMACS file are features. The others are auxiliary.
enum class DimacsFeatures : std::uint8_t {
  automatic,  ///< those of `c ind` or `c p show`; else those named without `$`; else, with no names, all
  named,      ///< all that have a name, with or without `$`
  all,        ///< all; one without a name is called by its number
};

/// The formats and encodings by the names that the command and the manual give them. All three are
/// `constexpr`.
extern const std::span<const std::pair<std::string_view, ModelFormat>> model_formats;
extern const std::span<const std::pair<std::string_view, SampleFormat>> sample_formats;
extern const std::span<const std::pair<std::string_view, Encoding>> encodings;

/// Input beyond one of these is refused with `LimitError`.
struct ReadLimits {
  /// Of a model with its imports, and of one line of a sample.
  std::uint64_t model_bytes = 200'000'000;
  /// Of each file of a sample.
  std::uint64_t sample_bytes = 8'000'000'000;
  /// Of a model, where each parameter and each value is one; and of the unknown names in a sample.
  std::size_t features = 1'000'000;
  /// Of a DIMACS file, auxiliary ones included; and of the steps, about one a gate, to compile
  /// arithmetic and comparisons.
  std::size_t variables = 4'000'000;
  /// Of a sample.
  std::size_t products = 2'000'000;
  /// Levels of a tree, of brackets, of XML elements or of JSON. Only XML uses the stack, about 200 bytes a
  /// level.
  std::size_t nesting = 1'000;
  /// Levels of UVL imports within imports.
  std::size_t import_depth = 32;
};

/// Receives each warning, as `file:line: cause`.
using WarningHandler = std::function<void(const std::string&)>;

/// How a PICT model is spelt: PICT's options `/d`, `/a`, `/n` and `/c`.
struct PictSyntax {
  char value_separator = ',';
  char alias_separator = '|';
  /// Tables of values show it too.
  char negative_prefix = '~';
  bool case_sensitive = false;
};

/// For `read_model` and `parse_model`.
struct ReadModelOptions {
  ModelFormat format = ModelFormat::automatic;
  Encoding encoding = Encoding::automatic;
  ReadLimits limits{};
  WarningHandler on_warning{};
  /// What messages call text or a stream.
  std::string name{};
  /// Lets a UVL import leave the model's folder through a symbolic link. For text or a stream, which has
  /// no folder, it lets imports be read from the working directory.
  bool allow_outside_imports = false;
  DimacsFeatures dimacs_features = DimacsFeatures::automatic;
  /// If not empty, DIMACS variables whose names start with this, such as `_X`, are auxiliary.
  std::string auxiliary_prefix{};
  /// Further such prefixes.
  std::vector<std::string> auxiliary_prefixes{};
  /// Told of each file that is read because a UVL model imports it, and of CASA's `.constraints`.
  std::function<void(const std::filesystem::path&)> on_import{};
  PictSyntax pict{};
};

/// For `write_model`.
struct WriteModelOptions {
  ModelFormat format = ModelFormat::automatic;
  /// Told of every feature that was added or renamed, and of abstract marks, types and attributes that were
  /// lost.
  WarningHandler on_warning{};
  /// Replace a name that the format cannot hold by one that it can, rather than throw `OutputError`.
  bool rename = false;
};

/// A feature that has had another name.
struct Renaming {
  std::string from{};
  std::string to{};
};

/// A line of a Kconfig `.config` file that says more than which features are selected.
struct Setting {
  /// As the file spells it, such as `CONFIG_HZ`.
  std::string option{};
  /// `y`, `m`, `n` for "is not set", a number, or text in its quotes.
  std::string value{};

  bool operator==(const Setting&) const = default;
};

/// Where a stored product came from, and how it differs from what its file selects. Abstract features count
/// only in a format that always records them.
struct Origin {
  Location where{};
  /// `csv` stands for every table.
  SampleFormat format = SampleFormat::automatic;
  /// Selected features that the file leaves out, but that go without saying, such as parents and mandatory
  /// children.
  std::vector<Feature> implied{};
  /// Every other difference: what constraints imply, and what `ReadSampleOptions::complete` chose.
  PartialProduct changes{};
  /// Names that the file selects, and the model does not have.
  std::vector<std::string> lost{};
  /// The values given to features that the file can be read in two ways about: FeatureIDE's `automatic`
  /// values that no longer follow, and Kconfig's options that are 0 or empty text but cannot be on.
  PartialProduct doubtful{};
  /// These two are of a Kconfig file, for their namesakes in `WriteSampleOptions`. A table of values has a
  /// setting for each value with aliases: the parameter, and the name that was used.
  std::vector<Setting> settings{};
  bool omit_prefix = false;
  /// The values that the file gives to a model's results, and does not leave open.
  PartialProduct results{};
};

/// For `read_sample`, `parse_sample`, `read_partial_products` and `read_old_sample`.
struct ReadSampleOptions {
  SampleFormat format = SampleFormat::automatic;
  Encoding encoding = Encoding::automatic;
  ReadLimits limits{};
  WarningHandler on_warning{};
  /// What messages call text or a stream.
  std::string name{};
  /// Solve for every feature that a table leaves undecided; otherwise only abstract ones may be. In a
  /// configuration that is invalid as its tool reads it, solve for the features that it does not mention.
  bool complete = false;
  /// Choices that are tried first wherever a feature is solved for. They overrule nothing in the file.
  PartialProduct preferred{};
  /// The file's old names of features. A name that the file or the model lacks is an `InputError`.
  std::vector<Renaming> renamed{};
  /// Is called for each product, in order. `on_warning` gets the same differences in words.
  std::function<void(const Origin&)> on_origin{};
};

/// Gives one product at each call, and null after the last. A product need last only until the next call.
using ProductSource = std::function<const Product*()>;

/// For `write_sample` and `write_products`.
struct WriteSampleOptions {
  SampleFormat format = SampleFormat::automatic;
  /// The sample's model. With it, configurations leave out the abstract features that the others decide, and
  /// Kconfig's get modules and defaults. A table of values gets `?` for a result that the constraints leave
  /// open.
  std::optional<FeatureModel> model{};
  /// Told of what the format cannot record, or its own tool may not read.
  WarningHandler on_warning{};
  /// For each of the first products, the settings that it was read with. Only `kconfig` records them,
  /// and tables of values, where they tell which of its aliases a value is shown by.
  std::vector<std::vector<Setting>> settings{};
  /// Lets `kconfig` write names as the model has them, without putting `CONFIG_` before those that lack it.
  bool omit_prefix = false;
  /// If it returns true for a product and one of the model's results, that has its value in a table, and not
  /// `?`.
  std::function<bool(const Product&, const Parameter&)> shows_result{};
  /// Gives a table of values in `json` the form of PICT's: for each row a list of `{"key": …, "value": …}`.
  bool like_pict = false;
};

}  // namespace twise

#include "twise/detail/io/format_names.hpp"
