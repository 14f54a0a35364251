#include <twise/model/builder.hpp>
#ifdef TWISE_HAS_CADICAL
#include <twise/sat/cadical.hpp>
#endif

twise::FeatureModel make_model() {
  const twise::FeatureModel model = twise::ModelBuilder("Car")
                                        .exclusive_or("Car", {"Petrol", "Diesel", "Electric"})
                                        .optional("Car", {"Radio"})
                                        .build();
#ifdef TWISE_HAS_CADICAL
  if (twise::CadicalSolver(model.cnf()).solve() != twise::Answer::satisfiable) throw twise::VoidModelError();
#endif
  return model;
}
