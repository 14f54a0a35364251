#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "twise/io/options.hpp"
#include "twise/model/products.hpp"
#include "twise/support/random.hpp"

// Random small models in the four languages of parameters, each with its valid rows. Those come from
// evaluating every row against the expressions as they were generated, which shares no code with the readers.

namespace twise::test {

/// The name of a value for each parameter.
using ValueRow = std::vector<std::string>;

inline ValueRow row_of(const FeatureModel& model, const Product& product) {
  ValueRow row;
  for (const Parameter& parameter : model.parameters()) row.push_back(parameter.value_in(product).name);
  return row;
}

/// As the library finds them.
inline std::multiset<ValueRow> value_rows(const FeatureModel& model) {
  std::multiset<ValueRow> rows;
  for (const Product& product : all_products(model)) rows.insert(row_of(model, product));
  return rows;
}

class RandomValueModel {
 public:
  std::string text;
  std::multiset<ValueRow> rows;

  RandomValueModel(ModelFormat language, std::uint64_t seed) : language_(language), random_(seed) {
    for (std::size_t i = 0, count = 2 + random_.below(3); i < count; ++i) columns_.push_back(column(i));
    std::vector<Condition> rules;
    for (std::size_t left = random_.below(4); left > 0; --left) rules.push_back(rule());
    text = declarations();
    if (language == ModelFormat::casa) text += std::to_string(rules.size()) + "\n";
    for (const Condition& each : rules)
      text += language == ModelFormat::ctwedge ? " # " + each.text + " #\n" : each.text + "\n";
    enumerate({}, rules);
  }

 private:
  enum class Type : std::uint8_t { boolean, number, word };
  /// How tightly an expression binds.
  enum Level : std::uint8_t { conditional, any, all, comparison, sum, product, atom };

  struct Column {
    std::string name;
    Type type;
    std::vector<std::string> values;
    std::size_t valid;  // the values from here on are negative
  };
  /// The place of a value for each parameter.
  using Places = std::vector<std::size_t>;
  template <class Result>
  struct Expression {
    std::string text;
    Level level;
    std::function<Result(const Places&)> value;

    [[nodiscard]] std::string within(int least) const { return level < least ? "(" + text + ")" : text; }
  };
  using Condition = Expression<bool>;
  /// Empty after a division by zero.
  using Number = Expression<std::optional<long>>;

  [[nodiscard]] bool is_pict() const { return language_ == ModelFormat::pict; }
  std::string pick(const std::vector<std::string>& among) { return among[random_.below(among.size())]; }
  std::string any_word() { return pick({"ash", "elm", "fir", "oak", "yew", "alder"}); }
  std::string any_number() { return std::to_string(static_cast<int>(random_.below(16)) - 4); }

  Column column(std::size_t place) {
    Column made{"P" + std::to_string(place), static_cast<Type>(random_.below(3)), {}, 0};
    if (made.type == Type::boolean) made.values = {"true", "false"};
    std::set<std::string> seen;
    for (std::size_t left = made.type == Type::boolean ? 0 : 1 + random_.below(5); left > 0; --left) {
      const std::string value = made.type == Type::number ? any_number() : any_word();
      if (seen.insert(value).second) made.values.push_back(value);
    }
    if (language_ == ModelFormat::casa) {
      for (std::string& value : made.values) value = std::to_string(casa_values_++);
    }
    const bool has_negatives = (is_pict() || language_ == ModelFormat::acts) && made.type != Type::boolean;
    made.valid =
        has_negatives && random_.below(2) == 0 ? 1 + random_.below(made.values.size()) : made.values.size();
    return made;
  }

  [[nodiscard]] std::string declaration(const Column& column) const {
    if (language_ == ModelFormat::casa) return std::to_string(column.values.size()) + " ";
    std::string list;
    for (std::size_t i = 0; i < column.values.size(); ++i) {
      if (i > 0) list += i == column.valid && !is_pict() ? "; " : ", ";
      list += (i >= column.valid && is_pict() ? "~" : "") + column.values[i];
    }
    if (is_pict()) return column.name + ": " + list + "\n";
    if (language_ == ModelFormat::ctwedge)
      return column.name + (column.type == Type::boolean ? " : Boolean\n" : " : {" + list + "}\n");
    const std::vector<std::string> types{" (boolean) : ", " (int) : ", " (enum) : "};
    return column.name + types[static_cast<std::size_t>(column.type)] + list + "\n";
  }

  [[nodiscard]] std::string declarations() const {
    std::string lines;
    for (const Column& each : columns_) lines += declaration(each);
    if (language_ == ModelFormat::casa) return "2\n" + std::to_string(columns_.size()) + "\n" + lines + "\n";
    if (language_ == ModelFormat::acts) return "[System]\nName: m\n[Parameter]\n" + lines + "[Constraint]\n";
    return is_pict() ? lines : "Model m\nParameters:\n" + lines + "Constraints:\n";
  }

  template <class T>
  static bool compares(const T& a, const std::string& sign, const T& b) {
    if (sign == "=" || sign == "==") return a == b;
    if (sign == "<>" || sign == "!=") return a != b;
    return sign[0] == '<' ? a < b || (sign == "<=" && a == b) : a > b || (sign == ">=" && a == b);
  }

  std::string any_sign() { return pick({"=", is_pict() ? "<>" : "!=", "<", "<=", ">", ">="}); }

  /// Another parameter of the same type, if chance finds one.
  std::optional<std::size_t> partner(std::size_t place) {
    const std::size_t other = random_.below(columns_.size());
    return other != place && columns_[other].type == columns_[place].type ? std::optional(other)
                                                                          : std::nullopt;
  }

  Condition plain_comparison(std::size_t place) {
    const Column& left = columns_[place];
    const bool is_number = left.type == Type::number;
    const std::string sign = is_number || is_pict() ? any_sign() : pick({"=", "==", "!="});
    const std::optional<std::size_t> other = partner(place);
    const std::string constant = left.type == Type::boolean ? pick(left.values)
                                 : is_number                ? any_number()
                                                            : any_word();
    const auto name = [&](const Column& column) { return is_pict() ? "[" + column.name + "]" : column.name; };
    const bool is_bare = is_number || (!is_pict() && left.type == Type::boolean);
    const std::string right = other ? name(columns_[*other]) : is_bare ? constant : '"' + constant + '"';
    return {name(left) + " " + sign + " " + right, comparison, [=, this](const Places& row) {
              const std::string& a = columns_[place].values[row[place]];
              const std::string& b = other ? columns_[*other].values[row[*other]] : constant;
              return is_number ? compares(std::stol(a), sign, std::stol(b)) : compares(a, sign, b);
            }};
  }

  Condition pict_term(std::size_t place) {
    const Column column = columns_[place];
    const bool is_negated = random_.below(2) == 0;
    const std::string subject = "[" + column.name + (is_negated ? "] NOT " : "] ");
    const std::size_t kind = random_.below(3);
    if (kind == 0) {
      return {(is_negated ? "IsPositive(" : "IsNegative(") + column.name + ")", atom,
              [=](const Places& row) { return (row[place] >= column.valid) != is_negated; }};
    }
    if (kind == 1 && column.type != Type::number) {
      const char letter = pick({"a", "e", "l", "r"})[0];
      return {subject + "LIKE \"?*" + letter + "*\"", atom, [=](const Places& row) {
                return (column.values[row[place]].find(letter, 1) != std::string::npos) != is_negated;
              }};
    }
    const std::string first = pick(column.values);
    const std::string second = pick(column.values);
    const std::string quote = column.type == Type::number ? "" : "\"";
    return {subject + "IN {" + quote + first + quote + ", " + quote + second + quote + "}", atom,
            [=](const Places& row) {
              return (column.values[row[place]] == first || column.values[row[place]] == second) !=
                     is_negated;
            }};
  }

  Number number(std::size_t depth) {
    if (depth == 0 || random_.below(4) == 0) {
      for (int attempt = 0; attempt < 3; ++attempt) {
        const std::size_t place = random_.below(columns_.size());
        if (columns_[place].type != Type::number) continue;
        return {columns_[place].name, atom,
                [=, this](const Places& row) { return std::stol(columns_[place].values[row[place]]); }};
      }
      const std::string constant = any_number();
      return {constant, atom, [=](const Places& /*row*/) { return std::stol(constant); }};
    }
    const char sign = pick({"+", "+", "-", "*", "/", "%"})[0];
    const Level level = sign == '+' || sign == '-' ? sum : product;
    const Number left = number(depth - 1);
    const Number right = number(depth - 1);
    return {left.within(level) + " " + sign + " " + right.within(level + 1), level,
            [=](const Places& row) -> std::optional<long> {
              const auto a = left.value(row);
              const auto b = right.value(row);
              if (!a || !b || (*b == 0 && (sign == '/' || sign == '%'))) return std::nullopt;
              if (level == sum) return sign == '+' ? *a + *b : *a - *b;
              return sign == '*' ? *a * *b : sign == '/' ? *a / *b : *a % *b;
            }};
  }

  Condition term() {
    const std::size_t place = random_.below(columns_.size());
    if (random_.below(2) == 0) return plain_comparison(place);
    if (is_pict()) return pict_term(place);
    if (columns_[place].type == Type::boolean)
      return {columns_[place].name, atom, [=](const Places& row) { return row[place] == 0; }};
    const Number left = number(2);
    const std::string sign = any_sign();
    const Number right = number(random_.below(3));
    return {left.text + " " + sign + " " + right.text, comparison, [=](const Places& row) {
              const auto a = left.value(row);
              const auto b = right.value(row);
              return a && b && compares(*a, sign, *b);
            }};
  }

  Condition condition(std::size_t depth) {
    if (depth == 0 || random_.below(4) == 0) return term();
    const Condition left = condition(depth - 1);
    const std::size_t kind = random_.below(is_pict() ? 4 : 7);
    if (kind == 0) {
      return {is_pict() ? "NOT " + left.within(comparison) : pick({"!", "not "}) + left.within(atom), atom,
              [=](const Places& row) { return !left.value(row); }};
    }
    const Condition right = condition(depth - 1);
    const Level level = kind == 1 ? all : kind <= 3 ? any : kind <= 5 ? conditional : comparison;
    const std::vector<std::string> words{"", "AND", "OR", "or", "=>", "<=>", "!="};
    const std::vector<std::string> signs{"", "&&", "||", "|", "->", "<->", "!="};
    const std::string joint = is_pict() || random_.below(2) == 0 ? words[kind] : signs[kind];
    return {left.within(level + (level == comparison ? 1 : 0)) + " " + joint + " " + right.within(level + 1),
            level, [=](const Places& row) {
              const bool a = left.value(row);
              const bool b = right.value(row);
              if (level == all || level == any) return level == all ? a && b : a || b;
              return kind == 4 ? !a || b : (a == b) == (kind == 5);
            }};
  }

  Condition casa_clause() {
    const std::size_t length = 1 + random_.below(3);
    Condition clause{std::to_string(length) + "\n", any, [](const Places& /*row*/) { return false; }};
    for (std::size_t i = 0; i < length; ++i) {
      const std::size_t place = random_.below(columns_.size());
      const std::size_t value = random_.below(columns_[place].values.size());
      const bool is_taken = random_.below(3) == 0;
      clause.text += (is_taken ? "+ " : "- ") + columns_[place].values[value] + " ";
      clause.value = [=, before = clause.value](const Places& row) {
        return before(row) || (row[place] == value) == is_taken;
      };
    }
    return clause;
  }

  Condition rule() {
    if (language_ == ModelFormat::casa) return casa_clause();
    Condition first = condition(2);
    if (!is_pict()) return first;
    if (random_.below(4) == 0) return {first.text + ";", atom, first.value};
    const Condition then = condition(1);
    const Condition otherwise = condition(1);
    const bool has_else = random_.below(3) == 0;
    return {"IF " + first.text + "\nTHEN " + then.text + (has_else ? " ELSE " + otherwise.text : "") + ";",
            atom, [=](const Places& row) {
              return first.value(row) ? then.value(row) : !has_else || otherwise.value(row);
            }};
  }

  void enumerate(Places row, const std::vector<Condition>& rules) {
    if (row.size() < columns_.size()) {
      for (row.push_back(0); row.back() < columns_[row.size() - 1].values.size(); ++row.back())
        enumerate(row, rules);
      return;
    }
    ValueRow names;
    std::size_t negatives = 0;
    for (std::size_t place = 0; place < row.size(); ++place) {
      names.push_back(columns_[place].values[row[place]]);
      negatives += row[place] >= columns_[place].valid ? 1U : 0U;
    }
    bool is_valid_row = negatives <= 1;
    for (const Condition& each : rules) is_valid_row = is_valid_row && each.value(row);
    if (is_valid_row) rows.insert(names);
  }

  ModelFormat language_;
  Random random_;
  std::vector<Column> columns_;
  std::size_t casa_values_ = 0;
};

}  // namespace twise::test
