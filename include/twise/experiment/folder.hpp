#pragma once

#include <filesystem>
#include <vector>

#include "twise/experiment/results.hpp"
#include "twise/support/definitions.hpp"

namespace twise {

/// Reads the folder of an experiment, or merges those of its shards. A run that is in several counts once.
/// Throws `InputError` if a folder is damaged, or holds no experiment or another than the first.
ExperimentResults read_results(const std::vector<std::filesystem::path>& directories);

}  // namespace twise

#if TWISE_DEFINITIONS

#include "twise/experiment/journal.hpp"

namespace twise {

TWISE_INLINE ExperimentResults read_results(const std::vector<std::filesystem::path>& directories) {
  using detail::folder::RunTable;
  if (directories.empty()) throw InputError("there is no folder to read");
  RunTable merged(detail::folder::read_design(directories.front()));
  for (const std::filesystem::path& directory : directories) {
    detail::folder::require_design(directory, merged.design(), "only shards of one experiment can be merged");
    RunTable shard(merged.design());
    shard.read(directory);
    for (const RunRecord& run : shard.results().runs) merged.add(run);
  }
  return merged.results();
}

}  // namespace twise

#endif
