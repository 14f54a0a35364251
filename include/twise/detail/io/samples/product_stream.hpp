#pragma once

#include <cstddef>
#include <utility>

#include "twise/detail/support/messages/refuse.hpp"
#include "twise/io/options.hpp"
#include "twise/model/sample.hpp"

// The products that a writer of samples is to write, one at a time. They come from a `Sample` or from a
// user's `ProductSource`, so each format has one writer for both, and most need no memory for the whole.

namespace twise::detail {

class ProductStream {
 public:
  /// The arguments of both constructors must outlive the stream.
  explicit ProductStream(const Sample& sample) : collected_(sample.names()), sample_(&sample) {}
  ProductStream(FeatureNames names, const ProductSource& source)
      : collected_(std::move(names)), source_(&source) {}

  [[nodiscard]] const FeatureNames& names() const { return collected_.names(); }
  /// The number of products so far.
  [[nodiscard]] std::size_t taken() const { return taken_; }

  /// Null if the products come one at a time.
  [[nodiscard]] const Sample* whole() const { return sample_; }

  /// Null at the end. Throws `InputError` for a product with another number of features.
  const Product* next() {
    if (sample_ != nullptr) return taken_ < sample_->size() ? &(*sample_)[taken_++] : nullptr;
    const Product* const product = (*source_)();
    if (product == nullptr) return nullptr;
    if (product->size() != names().size())
      refuse_input(
          {"a product has ", product->size(), " features, but there are ", names().size(), " names"});
    ++taken_;
    return product;
  }

  /// Takes all products at once, in place of `next`, for a `format` that cannot be written otherwise.
  const Sample& all(const char* format) {
    if (sample_ != nullptr) {
      taken_ = sample_->size();
      return *sample_;
    }
    constexpr std::size_t most = ReadLimits().products;
    while (const Product* const product = next()) {
      if (taken_ > most) {
        refuse_output({format, " needs all products at once, and there are more than ", most,
                       "; choose another format"});
      }
      collected_.add(*product);
    }
    return collected_;
  }

 private:
  Sample collected_;
  const Sample* sample_ = nullptr;  // exactly one of these two is set
  const ProductSource* source_ = nullptr;
  std::size_t taken_ = 0;
};

}  // namespace twise::detail
