#pragma once

#include <sys/types.h>

#include <csignal>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace twise::test {

/// Whether a process can inherit the orphans below it. Linux lets it, but qemu-user does not.
inline bool system_has_subreapers() {
#ifdef __linux__
  int is_subreaper = 0;
  return prctl(PR_GET_CHILD_SUBREAPER, &is_subreaper, 0UL, 0UL, 0UL) == 0;
#else
  return false;
#endif
}

/// For a tool's script: starts children that never end, and adds their numbers and its own to the file
/// `$pids`. Where there are subreapers, one of them leaves the session, loses its parent and ignores SIGTERM.
inline std::string script_that_leaves_children() {
  std::string script = "echo $$ >>\"$pids\"; sleep 100000 & echo $! >>\"$pids\"\n";
  if (system_has_subreapers()) {
    script +=
        "(setsid sh -c 'trap \"\" TERM; echo $$ >>\"$0\"; : >escaped; exec sleep 100000' \"$pids\" &)\n"
        "until [ -e escaped ]; do sleep 0.01; done\n";
  }
  return script;
}

inline std::vector<pid_t> processes_listed_in(const std::filesystem::path& file) {
  std::vector<pid_t> processes;
  std::ifstream in(file);
  for (pid_t pid = 0; in >> pid;) processes.push_back(pid);
  return processes;
}

inline std::size_t count_living(const std::vector<pid_t>& processes) {
  std::size_t living = 0;
  for (const pid_t pid : processes) living += kill(pid, 0) == 0 ? 1U : 0U;
  return living;
}

}  // namespace twise::test
