#include <doctest/doctest.h>

#include <array>
#include <sstream>
#include <string>
#include <vector>

#include "helpers/value_models.hpp"
#include "io/fixtures.hpp"
#include "twise/model/parameter_builder.hpp"
#include "twise/model/validity.hpp"

namespace twise::test::io::value_tables {

using Table = std::vector<ValueRow>;

constexpr std::array table_formats{SampleFormat::csv, SampleFormat::pict, SampleFormat::json,
                                   SampleFormat::casa};

FeatureModel shop() {
  return parse_model("OS: Linux | Debian, macOS\nSize: 2.50, -3, ~0\nFast: true, false\n");
}

Sample all_of_them(const FeatureModel& model) {
  Sample sample(model.names());
  for (const Product& product : all_products(model)) sample.add(product);
  return sample;
}

Table table_in(std::string_view text, const FeatureModel& model = shop(),
               const ReadSampleOptions& options = {}) {
  Table table;
  for (const Product& product : parse_sample(text, model, options)) table.push_back(row_of(model, product));
  return table;
}

/// The values that the partial products select.
std::string taken_in(const std::vector<PartialProduct>& products, const FeatureModel& model) {
  std::string text;
  for (const PartialProduct& product : products) {
    for (const Choice choice : product)
      text += choice.selected && !model.is_abstract(choice.feature) ? model.name(choice.feature) + " " : "";
    text += "/ ";
  }
  return text;
}

TEST_CASE("a sample of parameters is a table of values, with aliases in rotation") {
  const Sample sample = parse_sample("OS,Size,Fast\nLinux,-3,true\nLinux,0,false\nLinux,2.50,true\n", shop());
  CHECK(written(sample) == "OS,Size,Fast\nLinux,-3,true\nDebian,~0,false\nLinux,2.50,true\n");
  CHECK(written(sample, SampleFormat::pict) == replaced(written(sample), ",", "\t"));
  CHECK(written(sample, SampleFormat::casa) == "3\n0 3 5\n0 4 6\n0 2 5\n");
  CHECK(written(Sample(sample.names(), {sample[1]}), SampleFormat::json) ==
        "{\n  \"parameters\": [\"OS\", \"Size\", \"Fast\"],\n  \"products\": [\n"
        "    {\"OS\": \"Linux\", \"Size\": \"~0\", \"Fast\": \"false\"}\n  ]\n}\n");
}

TEST_CASE("tables of values read back, whole and streamed, and so do those of features") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const FeatureModel model = parse_model(RandomValueModel(ModelFormat::pict, seed).text);
    const Sample sample = all_of_them(model);
    for (const SampleFormat format : table_formats) {
      std::ostringstream out;
      std::size_t next = 0;
      write_products(out, model.names(), [&] { return next < sample.size() ? &sample[next++] : nullptr; },
                     {.format = format});
      CHECK(out.str() == written(sample, format));
      CHECK(parse_sample(out.str(), model) == sample);
      CHECK(parse_sample(out.str(), model, {.format = format}) == sample);
    }
    for (const SampleFormat format : {SampleFormat::featjar_csv, SampleFormat::icpl, SampleFormat::plain}) {
      if (!sample.empty()) CHECK(parse_sample(written(sample, format), model) == sample);
    }
    const Sample plain(FeatureNames({model.names().begin(), model.names().end()}),
                       {sample.begin(), sample.end()});
    for (const SampleFormat format : {SampleFormat::csv, SampleFormat::json})
      CHECK(parse_sample(written(plain, format), model) == sample);
  }
}

TEST_CASE("any value reads back as itself, or the format refuses it") {
  const std::vector<std::string> odd{"",    " ",  "a",  "A",   " a", "a,b", ";",   "\"",  "\"a\"",
                                     "'=a", "=a", "-1", "'-1", "?",  "*",   "1",   "1.0", "a\nb",
                                     "#",   "P",  "~a", "P=a", "é",  "{",   "null"};
  for (const std::size_t columns : {1U, 2U}) {
    ParameterBuilder setup;
    setup.add("P", odd);
    if (columns == 2) setup.add("=Q, \"R\"", {"", "P", "=Q, \"R\""});
    const FeatureModel model = setup.build();
    for (const SampleFormat format : {SampleFormat::csv, SampleFormat::json, SampleFormat::casa})
      CHECK(parse_sample(written(all_of_them(model), format), model) == all_of_them(model));
    check_says(refusal<OutputError>([&] { written(all_of_them(model), SampleFormat::pict); }),
               "a tab or a line break");
  }
  const FeatureModel clashes = parse_model("A: a | b | c, b, ~a, \"x, y\", , =1\nB: , 1 | 1.0, 1.0\n");
  for (const SampleFormat format : table_formats)
    CHECK(parse_sample(written(all_of_them(clashes), format), clashes) == all_of_them(clashes));
}

TEST_CASE("a spreadsheet runs no value of a CSV file, and numbers stay numbers") {
  const Sample sample = all_of_them(parse_model("@A: =1+1, -5, --help\n"));
  for (const char* line : {"'@A\n", "\n'=1+1\n", "\n-5\n", "\n'--help\n"}) check_says(written(sample), line);
  Warnings warnings;
  std::ostringstream out;
  write_sample(out, sample, {.format = SampleFormat::pict, .on_warning = warnings.handler()});
  check_says(out.str(), "\n=1+1\n");
  check_says(warnings.text, "as a formula; for one, choose the format 'csv'");
}

TEST_CASE("a table of values is read as people and other tools save it") {
  for (
      const char* text : {
          "OS;Size;Fast\r\nDEBIAN;2.5;TRUE\r\n;;\r\nmacOS;0;FALSE\r\n",
          "OS;Size;Fast\nLinux;2,5;true\nmacOS;0;false\n",
          "\xEF\xBB\xBFsep=,\nTests for OS\n\nid,fast,os,size,notes\n1,true,Linux,2.50,\"a,\nb\"\n2,false, "
          "macOS ,~0,\n",
          "\"OS\"\t\"Size\"\t\"Fast\"\n\"Linux\"\t2.50\ttrue\n\n\"OS\"\t\"Size\"\t\"Fast\"\nmacOS\t~"
          "0\tfalse\t\n",
          R"([{"OS": "Linux", "Size": 2.5, "Fast": true}, {"Fast": false, "Size": 0, "OS": "macOS"}])",
          R"([[{"key": "OS", "value": "Linux"}, {"key": "Size", "value": "2.50"}, {"key": "Fast", "value": "true"}],
               [{"key": "OS", "value": "macOS"}, {"key": "Size", "value": "0"}, {"key": "Fast", "value": "false"}]])",
          R"({"size": 2, "products": [{"product": 1}], "sample": {"parameters": ["OS", "Size", "Fast"], "products": [
               {"OS": "Linux", "Size": "2.50", "Fast": "true"}, {"OS": "macOS", "Size": "~0", "Fast": "false"}]}})",
      }) {
    CAPTURE(text);
    CHECK(table_in(text) == Table{{"Linux", "2.50", "true"}, {"macOS", "0", "false"}});
  }
}

TEST_CASE("a table that does not fit its parameters is refused with the cause") {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"OS,Size,Fast\nLinus,0,true", "s:2: the model has no value 'OS=Linus' (did you mean 'OS=Linux'?)"},
      {"OS,Sise,Fast\nLinux,0,true", "s:1: the model has no parameter 'Sise' (did you mean 'Size'?)"},
      {"OS,Fast\nLinux,true", "s:1: the sample lacks parameter 'Size'"},
      {"OS,Size,Fast\nLinux,?,true", "s:2: product 1 leaves parameter 'Size' undecided"},
      {"OS,Size,Fast\nLinux,0", "s:2: the row ends after 2 of 3 cells"},
      {"OS,Size,Fast\nLinux,0,true,x", "s:2: the row has 'x' beyond the table's 3 columns"},
      {"OS,Size,os,Fast\n", "s:1: parameter 'os' occurs twice"},
      {"1\n0 1 5", "s:2: expected a number from 2 to 4 for 'Size'"},
      {"2\n0 2 5", "s:1: CASA's output promises 2 rows, but has 1"},
      {R"([{"OS": "Linux", "OS": "macOS"}])", "s:1: the row has 'OS' twice"},
      {R"({"size": 3})", "s: the JSON has no sample"},
  };
  for (const auto& fault : faults)
    check_says(refusal([&] { parse_sample(fault.first, shop(), {.name = "s"}); }), fault.second);
  const FeatureModel model = shop();
  std::ostringstream out;
  check_says(refusal<OutputError>([&] {
               write_sample(out, Sample(model.names(), {model.product({"OS=Linux", "OS=macOS"})}));
             }),
             "product 1 gives 'OS' several values");
  CHECK(out.str().empty());
}

TEST_CASE("an open cell is solved for on request, and never in silence") {
  Warnings warnings;
  const FeatureModel model = shop().with(on(shop()["Size=-3"]));
  CHECK(table_in("OS,Size,Fast\nmacOS,*,true\n", model,
                 {.on_warning = warnings.handler(), .complete = true}) == Table{{"macOS", "-3", "true"}});
  check_says(warnings.text, "product 1 gains 'Size=-3'");
}

TEST_CASE("a seed file may have short rows, and columns and values that the model lacks") {
  Warnings warnings;
  std::istringstream seeds("Colour\tSize\tOS\nred\t~0\nblue\t\tDebian\n\t7\tmacOS\n");
  const auto products = read_partial_products(seeds, shop(), {.on_warning = warnings.handler(), .name = "s"});
  CHECK(taken_in(products, shop()) == "Size=0 / OS=Linux / OS=macOS / ");
  check_says(warnings.text, "s:1: 'Colour' is not a parameter of the model, and is passed over");
  check_says(warnings.text, "s:4: 'Size=7' is not a value of the model");
  std::istringstream table("Colour,OS\nred,Linux\n");
  check_says(refusal([&] { read_partial_products(table, shop()); }), "the model has no parameter 'Colour'");
}

TEST_CASE("an old table tells which parameters and values have gone, and follows their new names") {
  const std::string text = "System,Size,Fast\nLinux,7,true\nOSX,-3,yes\n";
  std::istringstream first(text);
  const OldSample old = read_old_sample(first, shop());
  CHECK(old.unknown == std::vector<std::string>{"System", "Size=7", "Fast=yes"});
  CHECK(taken_in(old.products, shop()) == "Fast=true / Size=-3 / ");
  CHECK(old.origins[0].lost == std::vector<std::string>{"Size=7"});
  REQUIRE(old.likely_renamed.size() == 2);
  CHECK((old.likely_renamed[1].from == "Fast=yes" && old.likely_renamed[1].to == "Fast=false"));
  CHECK((old.likely_renamed[0].from == "System" && old.likely_renamed[0].to == "OS"));
  std::istringstream second(text);
  const OldSample renamed = read_old_sample(
      second, shop(), {.renamed = {{"System", "OS"}, {"Fast=yes", "Fast=true"}, {"System=OSX", "OS=macOS"}}});
  CHECK(taken_in(renamed.products, shop()) == "OS=Linux Fast=true / OS=macOS Size=-3 Fast=true / ");
}

TEST_CASE("a result that the constraints leave open is a question mark") {
  const FeatureModel model = parse_model("A: 1, 2\n$R: ok, fails\nIF [A] = 1 THEN [$R] = \"fails\";");
  Warnings warnings;
  const std::string text = "A,$R\n1,fails\n2,?\n";
  const Sample sample = parse_sample(text, model, {.on_warning = warnings.handler()});
  CHECK((is_valid(model, sample[1]) && warnings.text.empty()));
  std::ostringstream out;
  write_sample(out, sample, {.model = model});
  CHECK(out.str() == text);
}

}  // namespace twise::test::io::value_tables
