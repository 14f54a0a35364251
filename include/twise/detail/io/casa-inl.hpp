#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "twise/detail/io/models/casa_writer.hpp"
#include "twise/detail/io/models/writable_tree.hpp"
#include "twise/detail/io/text/reporter.hpp"
#include "twise/detail/io/values/language_writing.hpp"
#include "twise/detail/model/encoding/projection.hpp"
#include "twise/detail/support/files/file_output.hpp"
#include "twise/detail/support/messages/refuse.hpp"
#include "twise/io/casa.hpp"

// The definition of `write_casa`, which `twise/io/casa.hpp` declares and documents. It writes the input of
// CASA, a covering-array generator. CASA would cover auxiliary variables (variables that are not features) as
// if they were features, so they are first eliminated from the model's clauses by resolution, if that is
// affordable.

namespace twise {

TWISE_INLINE void write_casa(std::ostream& factors, std::ostream& constraints, const FeatureModel& model,
                             std::size_t strength, const WarningHandler& on_warning) {
  if (strength == 0) detail::refuse_input({"the strength must be at least 1"});
  if (model.size() == 0) detail::refuse_output({"CASA cannot hold a model without features"});
  const auto at_most = [&](std::size_t factor_count) {
    if (strength > factor_count) {
      detail::Reporter("", on_warning)
          .warn(0, {"there are fewer factors than the strength, so it is lowered to ", factor_count});
    }
    return (std::min)(strength, factor_count);
  };
  if (!model.parameters().empty()) {
    detail::write_casa_parameters(factors, constraints, model, at_most(model.parameters().size()),
                                  detail::Reporter("", on_warning));
    return detail::finish(constraints);
  }
  std::int64_t steps = detail::Projection::spare_steps;
  const std::optional<Cnf> projected = detail::Projection::of(model.cnf(), model.size(), steps);
  const Cnf& cnf = projected ? *projected : model.cnf();
  if (!projected) {
    const bool determined = model.given_clauses().variables() <= model.size();
    detail::Reporter("", on_warning)
        .warn(0,
              {cnf.variables() - model.size(),
               " auxiliary variables became factors after the features; CASA "
               "will cover them too, and its sample may be larger",
               determined ? "" : "; the features may leave them open, so the number of products may grow"});
  }
  detail::warn_of_lost_values(model, detail::Reporter("", on_warning));
  detail::write_casa_factors(factors, cnf, at_most(cnf.variables()));
  detail::finish(factors);
  detail::write_casa_constraints(constraints, cnf);
  detail::finish(constraints);
}

}  // namespace twise
