#include <iomanip>
#include <locale>

#include "helpers/random_models.hpp"
#include "io/fixtures.hpp"

namespace twise::test::io::saved_files {

/// For ASCII and the characters ö, € and 😀.
std::string utf16(const std::string& text, bool big_endian) {
  std::u16string units;
  for (const char c : replaced(replaced(replaced(text, "ö", "\1"), "€", "\2"), "😀", "\3")) {
    units += c == '\1'   ? u"ö"
             : c == '\2' ? u"€"
             : c == '\3' ? u"😀"
                         : std::u16string(1, static_cast<char16_t>(c));
  }
  std::string bytes;
  for (const char16_t unit : units) {
    for (const bool high : {big_endian, !big_endian})
      bytes += static_cast<char>(high ? unit / 256 : unit % 256);
  }
  return bytes;
}

std::vector<std::string> savings(const std::string& text) {
  const std::string crlf = replaced(text, "\n", "\r\n");
  return {"\xEF\xBB\xBF" + text,
          crlf,
          replaced(text, "\n", "\r"),
          replaced(text, "\n", "\n\n"),
          text.substr(0, text.size() - 1),
          "\xFF\xFE" + utf16(crlf, false),
          "\xFE\xFF" + utf16(text, true),
          utf16(text, false),
          utf16(text, true),
          replaced(replaced(text, "ö", "\xF6"), "€", "\x80")};
}

std::string xml_with_root(const std::string& name) {
  return "<featureModel><struct><feature name='" + name + "'/></struct></featureModel>";
}

FeatureModel context() {
  return ModelBuilder("Shop").exclusive_or("Shop", {"Köln", "5€"}).require("Köln", "Shop").build();
}

TEST_CASE("models and samples read the same in every encoding and with every line end") {
  for (const auto& format : feature_formats) {
    const std::string text = written(context(), {.format = format.second});
    for (const std::string& bytes : savings(text))
      CHECK(named_products(parse_model(bytes)) == named_products(context()));
    CHECK(named_products(parse_model(replaced(text, "\t", "  "))) == named_products(context()));
  }
  const Sample sample = sample_of(context(), {"110", "101"});
  for (const auto& [name, format] : sample_formats) {
    if (name.find("config") != std::string_view::npos) continue;
    for (const std::string& bytes : savings(written(sample, format)))
      CHECK(parse_sample(bytes, context()) == sample);
  }
}

TEST_CASE("a character or a line end may straddle the blocks in which a file is read") {
  for (std::size_t padding = 32'750; padding < 32'775; ++padding) {
    for (const std::string& filler : {std::string(padding, 'x'), std::string(padding + 32'768, 'x')}) {
      const std::string text = "c " + filler + "\r\nc 1 😀\r\np cnf 1 0\r\n";
      for (const std::string& bytes : {text, "\xFF\xFE" + utf16(text, false)})
        CHECK(parse_model(bytes).name(Feature(0)) == "😀");
      check_says(refusal([&] { parse_model(text + "?"); }), "line 4:");
    }
  }
}

TEST_CASE("a guessed encoding is told, and an unclear one is refused") {
  Warnings warnings;
  const std::string latin = "c 1 A\nc 2 K\xF6ln\np cnf 2 0\n";
  parse_model(latin, {.encoding = Encoding::windows1252, .on_warning = warnings.handler()});
  CHECK(warnings.text.empty());
  parse_model(latin, {.on_warning = warnings.handler()});
  check_says(warnings.text, "line 2: the text is not UTF-8, and is read as Windows-1252");
  check_says(refusal([&] { parse_model("c €\n" + latin); }), "line 3: this line is not UTF-8");
  check_says(refusal([&] { parse_model(latin, {.encoding = Encoding::utf8}); }),
             "line 2: this line is not UTF-8");
  check_says(refusal([] { parse_model("\xFF\xFE" + utf16("p cnf 1 0", false) + "x"); }),
             "UTF-16 text is malformed");
  const std::string xml =
      "<?xml version='1.0' encoding='ISO-8859-1'?><featureModel><struct><feature "
      "name='\xC3\xB6'/></struct></featureModel>";
  CHECK(parse_model(xml).name(Feature(0)) == "Ã¶");
  check_says(refusal([&] { parse_model(replaced(xml, "ISO-8859-1", "Shift_JIS")); }),
             "'shift_jis' is not supported");
}

TEST_CASE("the first and last characters of each length survive UTF-8, UTF-16 and XML's references") {
  const std::string name = "\u0080\u07FF\u0800\uD7FF\uE000\uFFFD\U00010000\U0010FFFF";
  CHECK(parse_model("c 1 " + name + "\np cnf 1 0\n", {.encoding = Encoding::utf8}).name(Feature(0)) == name);
  const std::string units("\x00\x80\x07\xFF\x08\x00\xD7\xFF\xE0\x00\xFF\xFD\xD8\x00\xDC\x00\xDB\xFF\xDF\xFF",
                          20);
  CHECK(parse_model(utf16("c 1 ", true) + units + utf16("\np cnf 1 0\n", true)).name(Feature(0)) == name);
  CHECK(parse_model(xml_with_root("&#x80;&#x7FF;&#x800;&#xD7FF;&#xE000;&#xFFFD;&#x10000;&#1114111;"))
            .name(Feature(0)) == name);
}

TEST_CASE("what encodes no character is refused with its line") {
  // Overlong forms, a surrogate, a code point that is too large, and characters that lack their start or end.
  for (const std::string bytes : {"\xC0\x80", "\xE0\x9F\xBF", "\xF0\x8F\xBF\xBF", "\xED\xA0\x80",
                                  "\xF4\x90\x80\x80", "\x80", "\xE2\x82"}) {
    check_says(refusal([&] { parse_model("c ö\nc " + bytes + "\np cnf 1 0\n"); }),
               "line 2: this line is not UTF-8");
  }
  // Surrogates that are alone, or in the wrong order.
  for (const std::string units : {"\xD8\x01", "\xDC\x01", "\xDC\x01\xD8\x01"}) {
    for (const std::string rest : {"", "\np cnf 1 0\n"}) {
      check_says(refusal([&] { parse_model(utf16("c\nc ", true) + units + utf16(rest, true)); }),
                 "line 2: the UTF-16 text is malformed");
    }
  }
  for (const std::string reference : {"&#0;", "&#xD800;", "&#x110000;", "&#x100000041;"}) {
    check_says(refusal([&] { parse_model("\n" + xml_with_root(reference)); }),
               "line 2: a '&' starts no entity");
  }
}

TEST_CASE("a column matches its feature whichever way the accents of Latin-1 are encoded") {
  const FeatureModel model = free_model({"àáâãäåçèéêëìíîïñòóôõöùúûüýÿ", "ÆÐØÞ", "Maß"});
  const std::string decomposed =
      "A\u0300a\u0301a\u0302a\u0303a\u0308a\u030Ac\u0327e\u0300e\u0301e\u0302e\u0308i\u0300i\u0301i\u0302i"
      "\u0308"
      "n\u0303o\u0300o\u0301o\u0302o\u0303o\u0308u\u0300u\u0301u\u0302u\u0308y\u0301y\u0308";
  CHECK(parse_sample("MASS,æðøþ," + decomposed + "\n0,1,1\n", model) == sample_of(model, {"110"}));
}

TEST_CASE("the tables of formats and encodings can be used in constant expressions") {
  constexpr auto model_format = model_formats[0];
  constexpr auto sample_format = sample_formats[0];
  constexpr auto encoding = encodings[0];
  CHECK(model_format.first == "uvl");
  CHECK(sample_format.first == "csv");
  CHECK(encoding.first == "utf-8");
}

TEST_CASE("paths may have any letters, and suffixes any case") {
  const Scratch scratch;
  const std::vector<std::pair<fs::path, std::string>> files{{u8"Größe 日本.UVL", "features"},
                                                            {"m.XML", "<featureModel>"},
                                                            {"m.Sxfm.xml", "<feature_tree>"},
                                                            {"m.CNF", "p cnf"}};
  for (const auto& [name, sign] : files) {
    write_model(scratch / name, context());
    check_says(content(scratch / name), sign);
    CHECK(named_products(read_model(scratch / name)) == named_products(context()));
  }
  check_says(refusal<OutputError>([&] { write_model(scratch / "m.txt", context()); }),
             "the suffix names no model format");
  check_says(refusal([&] { read_model(scratch / "none.uvl"); }), "none.uvl: cannot open the file");
  check_says(refusal([&] { read_model(scratch / ""); }), "this is a folder");
}

TEST_CASE("a stream's locale and flags change nothing") {
  struct Grouping : std::numpunct<char> {
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\1"; }
  };
  const FeatureModel model = random_cnf_model(1, 20);
  std::stringstream stream;
  stream.imbue(std::locale(std::locale::classic(), new Grouping));
  stream << std::hex << std::setw(50);
  write_model(stream, model, {.format = ModelFormat::dimacs});
  check_says(stream.str(), "c 20 F19\np cnf 20 ");
  CHECK(written(read_model(stream), {.format = ModelFormat::dimacs}) == stream.str());
}

}  // namespace twise::test::io::saved_files
