#pragma once

#include <string_view>
#include <vector>

#include "twise/model/builder.hpp"

namespace twise::test {

/// The Graph Product Line of Lopez-Herrejon and Batory: 18 features, 73 products.
inline FeatureModel gpl() {
  return ModelBuilder("GPL")
      .mandatory("GPL", {"Driver", "GraphType"})
      .optional("GPL", {"Weight", "Search"})
      .mandatory("GPL", {"Algorithms"})
      .mandatory("Driver", {"Benchmark"})
      .exclusive_or("GraphType", {"Directed", "Undirected"})
      .exclusive_or("Search", {"DFS", "BFS"})
      .inclusive_or("Algorithms", {"Num", "CC", "SCC", "Cycle", "Shortest", "Prim", "Kruskal"})
      .require("Num", "Search")
      .require("CC", "Search")
      .require("CC", "Undirected")
      .require("SCC", "DFS")
      .require("SCC", "Directed")
      .require("Cycle", "DFS")
      .require("Shortest", "Directed")
      .require("Shortest", "Weight")
      .require("Prim", "Undirected")
      .require("Prim", "Weight")
      .require("Kruskal", "Undirected")
      .require("Kruskal", "Weight")
      .exclude("Prim", "Kruskal")
      .build();
}

/// The products fs0 to fs7 of the study by Lopez-Herrejon et al. They are valid, and miss 24 pairs.
/// `model` is any model with gpl's feature names.
inline Sample gpl_paper_sample(const FeatureModel& model = gpl()) {
  const std::vector<std::vector<std::string_view>> variant_parts = {
      {"Weight", "Undirected", "Prim"},
      {"Weight", "Search", "Undirected", "DFS", "CC", "Kruskal"},
      {"Search", "Directed", "DFS", "Num", "Cycle"},
      {"Weight", "Search", "Directed", "BFS", "Num", "Shortest"},
      {"Weight", "Search", "Directed", "DFS", "Num", "SCC", "Cycle", "Shortest"},
      {"Weight", "Search", "Undirected", "DFS", "Num", "CC", "Cycle", "Prim"},
      {"Weight", "Search", "Undirected", "BFS", "Num", "CC", "Kruskal"},
      {"Weight", "Search", "Undirected", "DFS", "Num", "CC", "Cycle"}};
  Sample sample(model.names());
  for (std::vector<std::string_view> selected : variant_parts) {
    selected.insert(selected.end(), {"GPL", "Driver", "GraphType", "Algorithms", "Benchmark"});
    sample.add(model.product(selected));
  }
  return sample;
}

}  // namespace twise::test
