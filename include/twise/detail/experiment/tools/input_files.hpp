#pragma once

#include <array>
#include <cstdint>
#include <ostream>
#include <sstream>
#include <string>
#include <string_view>

#include "twise/coverage/options.hpp"
#include "twise/detail/experiment/tools/scoped_dimacs.hpp"
#include "twise/io/casa.hpp"
#include "twise/io/model_io.hpp"

// The files that an outside tool's command can ask for by a placeholder, and how each is written. Tools tell
// formats by suffix, so some formats are here under several. A new format of models needs one more row.

namespace twise::detail::tools {

struct ToolInput {
  enum class Kind : std::uint8_t {
    scoped_dimacs,
    whole_model,
    parameters,
    casa_factors,
    casa_constraints,
    scope
  };

  std::string_view placeholder;
  std::string_view file;
  Kind kind;
  ModelFormat format = ModelFormat::automatic;  // of a whole model, or one with parameters
};

inline constexpr std::array<ToolInput, 14> tool_inputs{
    {{"model", "scope.dimacs", ToolInput::Kind::scoped_dimacs},
     {"model.uvl", "model.uvl", ToolInput::Kind::whole_model, ModelFormat::uvl},
     {"model.xml", "model.xml", ToolInput::Kind::whole_model, ModelFormat::featureide},
     {"model.featureide", "model.xml", ToolInput::Kind::whole_model, ModelFormat::featureide},
     {"model.sxfm", "model.sxfm", ToolInput::Kind::whole_model, ModelFormat::sxfm},
     {"model.sxfm.xml", "model.sxfm.xml", ToolInput::Kind::whole_model, ModelFormat::sxfm},
     {"model.dimacs", "model.dimacs", ToolInput::Kind::whole_model, ModelFormat::dimacs},
     {"model.cnf", "model.cnf", ToolInput::Kind::whole_model, ModelFormat::dimacs},
     {"model.pict", "model.pict", ToolInput::Kind::parameters, ModelFormat::pict},
     {"model.acts", "model.acts", ToolInput::Kind::parameters, ModelFormat::acts},
     {"model.ctw", "model.ctw", ToolInput::Kind::parameters, ModelFormat::ctwedge},
     {"model.citmodel", "model.citmodel", ToolInput::Kind::casa_factors},
     {"model.constraints", "model.constraints", ToolInput::Kind::casa_constraints},
     {"features", "features.txt", ToolInput::Kind::scope}}};

/// Null for a placeholder that stands for no input.
inline const ToolInput* find_tool_input(std::string_view placeholder) {
  for (const ToolInput& input : tool_inputs) {
    if (input.placeholder == placeholder) return &input;
  }
  return nullptr;
}

inline void write_names_in_scope(std::ostream& out, const FeatureModel& model, const Scope& scope) {
  for (const Feature feature : scope.features(model)) {
    const std::string& name = model.name(feature);
    if (has_any(name, "\n\r")) refuse_output({"a list of lines cannot hold the name ", cite(name)});
    put(out, {name, "\n"});
  }
}

/// Throws `OutputError` if the stream fails, or the format cannot hold the model.
inline void write_tool_input(std::ostream& out, const ToolInput& input, const FeatureModel& model,
                             const Options& options) {
  std::ostringstream other_half;
  switch (input.kind) {
    case ToolInput::Kind::scoped_dimacs:
      return write_scoped_dimacs(out, model, options.scope);
    case ToolInput::Kind::whole_model:
      return write_model(out, model, {.format = input.format});
    case ToolInput::Kind::parameters:
      if (model.parameters().empty())
        refuse_output({"{", input.placeholder, "} needs a model with parameters; 'twise convert' makes one"});
      return write_model(out, model, {.format = input.format});
    case ToolInput::Kind::casa_factors:
      return write_casa(out, other_half, model, options.strength);
    case ToolInput::Kind::casa_constraints:
      return write_casa(other_half, out, model, options.strength);
    case ToolInput::Kind::scope:
      return write_names_in_scope(out, model, options.scope);
  }
}

}  // namespace twise::detail::tools
