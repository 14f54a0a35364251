#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "twise/detail/io/text/json_cursor.hpp"
#include "twise/detail/io/text/text_input.hpp"
#include "twise/detail/io/values/value_recorder.hpp"

// Reads a table of values in JSON: an object with `parameters`, a list of names, and `products`, which has an
// object of values for each. It may be the member `sample` of one of the command's reports. A bare list of
// products is read too, and so is PICT's form, in which a product is a list of `{"key": ..., "value": ...}`.

namespace twise::detail {

class ValueJsonReader {
 public:
  ValueJsonReader(TextInput& input, ValueRecorder& recorder)
      : input_(input), recorder_(recorder), json_(input) {}

  void read() {
    recorder_.begin();
    if (json_.peek() == '[') {
      read_products();
    } else {
      read_object(/*is_outermost=*/true);
    }
    if (json_.peek() != '\0') json_.fail_to_find("nothing more");
    if (!has_products_) {
      input_.fail(
          0,
          {R"(the JSON has no sample, which looks like {"parameters": ["OS"], "products": [{"OS": "Linux"}]})"});
    }
  }

 private:
  void read_object(bool is_outermost) {
    // A report has `products` of its own, after other members.
    bool is_sample = true;
    for (json_.open('{'); json_.more();) {
      const std::string key = json_.key();
      if (key == "sample" && is_outermost && json_.peek() == '{') {
        read_object(/*is_outermost=*/false);
      } else if (key == "parameters" && json_.peek() == '[') {
        for (json_.open('['); json_.more();) column(json_.string());
        is_sample = true;
      } else if (key == "products" && json_.peek() == '[' && (is_sample || !is_outermost)) {
        read_products();
      } else {
        json_.skip_value();
        is_sample = is_sample && has_columns_;
      }
    }
  }

  std::optional<std::size_t> column(std::string_view name) {
    has_columns_ = true;
    return recorder_.add_column(name, input_.line());
  }

  void read_products() {
    if (has_products_) input_.fail(input_.line(), {"the JSON has 'products' twice; remove one"});
    has_products_ = true;
    for (json_.open('['); json_.more();) {
      const bool is_picts = json_.peek() == '[';
      json_.open(is_picts ? '[' : '{');
      recorder_.add_row(input_.line(), SampleFormat::json);
      while (json_.more()) {
        if (is_picts) {
          read_pair();
        } else {
          read_value(json_.key());
        }
      }
    }
  }

  void read_pair() {
    json_.open('{');
    if (!json_.more() || json_.key() != "key") json_.fail_to_find("a \"key\"");
    const std::string name(json_.string());
    if (!json_.more() || json_.key() != "value") json_.fail_to_find("a \"value\"");
    read_value(name);
    if (json_.more()) json_.fail_to_find("'}'");
  }

  void read_value(std::string_view name) {
    const auto place = column(name);
    if (!place) return json_.skip_value();
    const bool is_string = json_.peek() == '"';
    const std::string_view cell = is_string ? json_.string() : json_.word();
    if (is_string || cell != "null") recorder_.record(*place, cell, input_.line());
  }

  TextInput& input_;
  ValueRecorder& recorder_;
  JsonCursor json_;
  bool has_columns_ = false;
  bool has_products_ = false;
};

}  // namespace twise::detail
