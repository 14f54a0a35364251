#pragma once

#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <stdexcept>
#include <string>

namespace twise::test {

inline std::string text_of(const std::filesystem::path& file) {
  std::ostringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  return text.str();
}

/// As one word for the shell.
inline std::string shell_word(const std::filesystem::path& path) {
  std::string word = "'";
  for (const char c : path.string()) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

struct Outcome {
  int status = 0;
  std::string out{}, err{};

  [[nodiscard]] nlohmann::json json() const { return nlohmann::json::parse(out); }
  [[nodiscard]] bool printed(const std::string& text) const { return out.find(text) != std::string::npos; }
  [[nodiscard]] bool said(const std::string& text) const { return err.find(text) != std::string::npos; }
};

/// A temporary folder with phone.uvl in it, and a shell there in which `twise` is the command as built.
class Shell {
 public:
  Shell() {
    std::string name = (std::filesystem::temp_directory_path() / "twise-test-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
    folder_ = name;
    std::filesystem::copy(TWISE_SOURCE_DIR "/examples/models/phone.uvl", folder_);
  }
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;
  ~Shell() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  /// The script that runs a line in the folder.
  [[nodiscard]] std::string script(const std::string& line) const {
    return "cd " + shell_word(folder_) +
           " && PATH=" + shell_word(std::filesystem::path(TWISE_COMMAND).parent_path()) + ":$PATH && " + line;
  }

  Outcome operator()(const std::string& line) const {
    const std::string captured = script("(" + line + "\n) </dev/null >.out 2>.err");
    const int status = std::system(captured.c_str());  // NOLINT(concurrency-mt-unsafe): there is one thread.
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".err")};
  }

  [[nodiscard]] std::filesystem::path path(const std::string& name) const { return folder_ / name; }
  [[nodiscard]] bool has(const std::string& name) const { return std::filesystem::exists(path(name)); }
  [[nodiscard]] std::string read(const std::string& name) const { return text_of(path(name)); }
  void write(const std::string& name, const std::string& text) const {
    std::ofstream(path(name), std::ios::binary) << text;
  }

 private:
  std::filesystem::path folder_;
};

}  // namespace twise::test
