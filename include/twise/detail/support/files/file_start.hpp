#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>

// The first lines of a file, in a form from which its kind can be told whatever way it was saved. The words
// that mark a kind are all ASCII, so nothing is really decoded: letters become lower case, each line ends in
// a line feed, byte-order marks are dropped, and any other character beyond ASCII becomes a `~`.

namespace twise::detail {

struct FileStart {
  std::string text{};
  /// Whether the file goes on, so that the last line may be incomplete.
  bool is_cut = false;
};

/// `bytes` are in UTF-16, or in an encoding that includes ASCII.
inline std::string folded_to_ascii(std::string_view bytes) {
  const bool big_endian = bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0');
  const bool wide = big_endian || bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0');
  const std::string_view wide_mark = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  const std::string_view mark = wide ? wide_mark : "\xEF\xBB\xBF";
  while (bytes.starts_with(mark)) bytes.remove_prefix(mark.size());
  std::string text(bytes.size(), ' ');
  std::size_t length = 0;
  char previous = '\0';
  for (const std::size_t width = wide ? 2 : 1; bytes.size() >= width; bytes.remove_prefix(width)) {
    const char low = bytes[big_endian ? 1 : 0];
    const bool is_ascii = static_cast<unsigned char>(low) < 0x80 && (!wide || bytes[big_endian ? 0 : 1] == 0);
    const char c = is_ascii ? low : '~';
    const bool is_capital = static_cast<unsigned char>(c - 'A') <= 'Z' - 'A';
    text[length] = c == '\r' ? '\n' : static_cast<char>(c + (is_capital ? 'a' - 'A' : 0));
    length += c != '\n' || previous != '\r' ? 1U : 0U;
    previous = c;
  }
  text.resize(length);
  return text;
}

/// Empty unless the path leads to a regular file that can be read. A pipe or a device is not opened, since
/// that could block, or take away what another is to read.
inline FileStart file_start(const std::filesystem::path& path) {
  constexpr std::streamsize most_bytes = 65'536;
  std::error_code ignored;
  std::filebuf file;
  if (!std::filesystem::is_regular_file(path, ignored) ||
      file.open(path, std::ios::in | std::ios::binary) == nullptr)
    return {};
  std::string bytes(most_bytes, '\0');
  const std::streamsize count = file.sgetn(bytes.data(), most_bytes);
  bytes.resize(static_cast<std::size_t>(count));
  return {folded_to_ascii(bytes), count == most_bytes};
}

}  // namespace twise::detail
