#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <string>
#include <system_error>

#include "twise/detail/support/files/durable_output.hpp"
#include "twise/detail/support/files/file_kinds.hpp"
#include "twise/detail/support/files/file_output.hpp"
#include "twise/detail/support/files/file_start.hpp"
#include "twise/detail/support/files/path.hpp"
#include "twise/detail/support/files/suffixes.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/support/file.hpp"

// The definitions of twise/support/file.hpp. `write_file` looks at what the path names: a device or a pipe is
// written directly, and a regular file is replaced through a temporary one by `replace_file`.
// `require_output_path` guards against a slip of the hand: it compares what is to be written with what the
// name promises, and with what is there.

namespace twise {

namespace detail {

/// Whether the path stands for a stream that the process has open, such as standard output.
inline bool names_open_stream(const std::filesystem::path& path) {
  const std::string name = to_utf8(path);
  return name == "/dev/stdout" || name == "/dev/stderr" || name.starts_with("/dev/fd/") ||
         name.starts_with("/proc/self/fd/");
}

inline void require_text_suffix(const std::filesystem::path& path, FileKind kind) {
  const char* remedy = "choose another suffix";
  if (has_suffix_among(path, workbook_suffixes)) {
    if (kind == FileKind::sample) remedy = "use .csv, which spreadsheets open";
  } else if (has_suffix_among(path, archive_suffixes)) {
    remedy = "write a plain file and pack that";
  } else if (!has_suffix_among(path, other_binary_suffixes)) {
    return;
  }
  refuse_output({to_utf8(path), ": twise writes plain text, which is not what this name promises; ", remedy});
}

}  // namespace detail

TWISE_INLINE void write_file(const std::filesystem::path& path,
                             const std::function<void(std::ostream&)>& write) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::file_status old = fs::status(path, ignored);
  if (fs::exists(old) && !fs::is_regular_file(old)) {
    detail::FileOutput(path, detail::WriteMode::overwrite).fill(write, path, detail::SyncToDisk::no);
    return;
  }
  if (detail::names_open_stream(path)) {
    // The shell has opened that file, and has emptied it unless it is to be added to.
    detail::FileOutput(path, detail::WriteMode::append).fill(write, path, detail::SyncToDisk::no);
    return;
  }
  // A rename would replace a read-only file too.
  if (fs::exists(old) && (old.permissions() & fs::perms::owner_write) == fs::perms::none)
    detail::fail_to_write(path, make_error_code(std::errc::permission_denied));
  detail::replace_file(path, old, write);
}

TWISE_INLINE void write_file(const std::filesystem::path& path, std::string_view text) {
  write_file(path, [&](std::ostream& out) { detail::put(out, text); });
}

TWISE_INLINE FileKind file_kind(const std::filesystem::path& path) {
  const detail::FileStart start = detail::file_start(path);
  if (detail::kinds::is_model(start)) return FileKind::model;
  if (detail::kinds::is_certificate(start.text)) return FileKind::certificate;
  const bool has_sample_suffix = detail::has_suffix_among(path, detail::sample_suffixes);
  if (!has_sample_suffix && detail::kinds::has_parameters(start)) return FileKind::model;
  const bool has_model_suffix = detail::has_suffix_among(path, detail::model_suffixes);
  // A model's header may lie beyond the start that was seen.
  if (detail::kinds::is_sample(start))
    return start.is_cut && has_model_suffix ? FileKind::model : FileKind::sample;
  if (start.text.empty()) return FileKind::other;
  if (has_model_suffix) return FileKind::model;
  return has_sample_suffix ? FileKind::sample : FileKind::other;
}

TWISE_INLINE void require_output_path(const std::filesystem::path& path, FileKind kind) {
  namespace fs = std::filesystem;
  if (path.empty()) detail::refuse_output({"the name of the output file is empty"});
  const std::string shown = detail::to_utf8(path);
  std::error_code ignored;
  if (fs::is_directory(path, ignored) || !path.has_filename()) {
    detail::refuse_output({shown, ": cannot write: this names a folder; name a file",
                           kind == FileKind::sample && path.has_filename()
                               ? ", or end the name with a slash for a folder of configurations"
                               : ""});
  }
  if (path.has_parent_path() && !fs::is_directory(path.parent_path(), ignored))
    detail::refuse_output({shown, ": cannot write: its folder does not exist"});
  const FileKind old = file_kind(path);
  if (old != FileKind::other && old != kind && !(old == FileKind::sample && kind == FileKind::other)) {
    constexpr std::array nouns{"", "model", "sample", "certificate"};
    detail::refuse_output({shown, ": this would overwrite a ", nouns.at(static_cast<std::size_t>(old)),
                           "; choose another name, or remove the file if it is no longer needed"});
  }
  detail::require_text_suffix(path, kind);
}

}  // namespace twise
