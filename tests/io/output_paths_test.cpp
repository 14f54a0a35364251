#include <doctest/doctest.h>

#include <filesystem>
#include <sstream>
#include <string>
#include <vector>

#include "fixtures.hpp"
#include "twise/bounds/certificate_file.hpp"

#ifndef _WIN32
#include <sys/stat.h>
#endif

namespace twise::test::io::output_paths {

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

/// The text with other line ends, marks and encodings.
std::vector<std::string> ways_to_save(const std::string& text) {
  return {text,
          "\n \n" + text,
          replaced(text, "\n", "\r\n"),
          replaced(text, "\n", "\r"),
          "\xEF\xBB\xBF" + text,
          "\xFF\xFE" + utf16(text, false),
          "\xFE\xFF" + utf16(text, true),
          utf16(text, false),
          utf16(text, true)};
}

void check_kind(const std::string& text, FileKind kind) {
  const Scratch scratch;
  INFO(text.substr(0, 100));
  for (const std::string& bytes : ways_to_save(text)) CHECK(file_kind(scratch.save("file", bytes)) == kind);
}

FeatureModel lamp() { return parse_model("features\n\tLamp\n\t\toptional\n\t\t\tDimmer\n"); }
Sample lamps() { return sample_of(lamp(), {"10", "11"}); }
Certificate two_lamps() {
  const auto dimmer = [](bool selected) {
    return Certificate::Block{Certificate::Block::Kind::tset, {{Feature(1), selected}}};
  };
  return {.strength = 1, .blocks = {dimmer(true), dimmer(false)}};
}

TEST_CASE("a model is told by its content, however it opens and was saved") {
  for (const auto& format : feature_formats)
    check_kind(written(lamp(), {.format = format.second}), FileKind::model);
  const std::string prose = repeated("a long licence, ", 8) + "\n";
  for (const std::string& text : std::vector<std::string>{
           "// a comment\n/* and\n1,0\nanother */ namespace Shop\n\nfeatures // here\n    X\n",
           "imports\n  parts.Motor as m\nfeatures\n  Car\n", "include\nfeatures\n\t\"1\"\n", "p cnf 0 0",
           "p cnf 1 1\n1 0\n", "c\nc----\nc 1 A\n\np  cnf\t1 0\n",
           "<!-- <configuration> -->\n<feature_model name=\"x\">\n<feature_tree>\n",
           "<?xml version=\"1.0\"?><!DOCTYPE m [<!ENTITY a \"b\">]><extendedFeatureModel><struct>",
           "c-----\n" + repeated("c " + prose, 600) + "p cnf 1 0\n",
           repeated("// " + prose, 600) + "features\n\tA\n",
           "<!--\n" + repeated(prose, 600) + "-->\n<featureModel/>"})
    check_kind(text, FileKind::model);
  // One byte of U+4E0A is that of a line feed.
  const std::string wide = "\xFF\xFE" + utf16("//", false) + "\x0A\x4E" + utf16("x\nfeatures\n\tA\n", false);
  CHECK(file_kind(Scratch().save("file", wide)) == FileKind::model);
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(cases())) {
    const fs::path suffix = entry.path().extension();
    if (suffix == ".uvl" || suffix == ".xml" || suffix == ".dimacs")
      CHECK_MESSAGE(file_kind(entry.path()) == FileKind::model, entry.path().filename().string());
  }
}

TEST_CASE("no sample is taken for a model or a certificate, whatever its features are called") {
  for (const std::string first : {"A", "features", "namespace", "namespace A", "imports", "c", "c 1 A",
                                  "p cnf", "// x", "/*", "<featureModel>", "<!--", "twise-certificate 1"}) {
    for (const bool alone : {false, true}) {
      const FeatureModel model = alone ? free_model({first}) : free_model({first, "B"});
      const Sample sample = sample_of(model, {alone ? "1" : "10", alone ? "0" : "11"});
      for (const auto& format : sample_formats) {
        INFO(first, " in ", std::string(format.first));
        const Scratch scratch;
        const auto write = [&] { write_sample(scratch / "out", sample, {.format = format.second}); };
        if (refusal<OutputError>(write).find("cannot hold") != std::string::npos) continue;
        CHECK_NOTHROW(write());
        if (!alone && fs::is_regular_file(scratch / "out"))
          CHECK(file_kind(scratch / "out") == FileKind::sample);
      }
    }
  }
}

TEST_CASE("samples and certificates are told by their content, and other files are left alone") {
  for (const std::string& text : std::vector<std::string>{
           "Tests of May\n\nA;B\n\"TRUE\";\"FALSE\"\n",
           "<?xml version=\"1.0\"?>\n<configuration>\n</configuration>\n",
           "#\n# Linux\n#\n# CONFIG_A is not set\n", repeated("CONFIG_OPTION=y\n", 5'000),
           "c\t" + repeated("Feature\t", 9'000) + "\n1\t0\n", "/*,B\n" + repeated("1,0\n", 17'000)})
    check_kind(text, FileKind::sample);
  std::ostringstream certificate;
  write_certificate(certificate, two_lamps(), lamp());
  check_kind(certificate.str(), FileKind::certificate);
  for (const std::string text :
       {"", "old", "features\nthat we want\n", "1\n2\n2 2\n", "2\n1\n+ 0\n1\n- 2\n", "<html>\n</html>\n"})
    check_kind(text, FileKind::other);
}

#ifndef _WIN32
TEST_CASE("a pipe is not opened to tell its kind") {
  const Scratch scratch;
  REQUIRE(mkfifo((scratch / "pipe").c_str(), 0600) == 0);
  CHECK(file_kind(scratch / "pipe") == FileKind::other);
  CHECK_NOTHROW(require_sample_path(scratch / "pipe"));
}
#endif

TEST_CASE("the writers of samples and certificates replace only their own kind") {
  const Scratch scratch;
  const auto sample_to = [&](const char* name) {
    write_sample(scratch / name, lamps(), {.format = SampleFormat::csv});
  };
  const auto certificate_to = [&](const char* name) {
    write_certificate(scratch / name, two_lamps(), lamp());
  };
  const std::string model = written(lamp(), {});
  scratch.save("model", model);
  scratch.save("draft.uvl", "feat");
  for (int round = 0; round < 2; ++round) {
    sample_to("sample");
    certificate_to("proof");
  }
  for (const char* name : {"model", "draft.uvl"}) {
    check_says(refusal<OutputError>([&] { sample_to(name); }), "would overwrite a model");
    check_says(refusal<OutputError>([&] { certificate_to(name); }), "would overwrite a model");
  }
  CHECK_THROWS_AS(write_products(scratch / "model", lamp().names(), [] { return nullptr; }), OutputError);
  check_says(refusal<OutputError>([&] { sample_to("proof"); }), "would overwrite a certificate");
  check_says(refusal<OutputError>([&] { certificate_to("sample"); }), "would overwrite a sample");
  CHECK(content(scratch / "model") == model);
  CHECK(read_sample(scratch / "sample", lamp()) == lamps());
  CHECK(read_certificate(scratch / "proof", lamp()) == two_lamps());

  const fs::path version =
      scratch.save("versions/00001.xml", written(lamp(), {.format = ModelFormat::featureide}));
  check_says(refusal<OutputError>([&] { write_sample(scratch / "versions/", lamps()); }),
             "would overwrite a model");
  CHECK(read_model(version).size() == 2);
}

TEST_CASE("a sample is not written under a suffix that promises something else") {
  const Scratch scratch;
  for (const char* name : {"s.xlsx", "s.XLS", "s.ods", "s.csv.gz", "s.zip", "s.pdf"}) {
    CHECK_THROWS_AS(write_sample(scratch / name, lamps()), OutputError);
    CHECK_THROWS_AS(write_sample(scratch / name, lamps(), {.format = SampleFormat::csv}), OutputError);
    CHECK_THROWS_AS(write_certificate(scratch / name, two_lamps(), lamp()), OutputError);
    CHECK_THROWS_AS(require_model_path(scratch / name, ModelFormat::uvl), OutputError);
  }
  for (const char* name : {"s.xml", "s.Uvl", "s.dimacs", "s.html", "s.yaml", ".config"}) {
    check_says(refusal<OutputError>([&] { write_sample(scratch / name, lamps()); }), "would be CSV");
    CHECK(require_sample_path(scratch / name, SampleFormat::csv) == SampleFormat::csv);
  }
  CHECK(scratch.entries() == 0);
  for (const char* name : {"s.txt", "s", "s.v1.2", "s.xml.csv"})
    CHECK(require_sample_path(scratch / name) == SampleFormat::csv);
  CHECK(require_sample_path(scratch / "s.xml/") == SampleFormat::config);
}

}  // namespace twise::test::io::output_paths
