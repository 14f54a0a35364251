#include "twise/generators/update.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "command.hpp"
#include "console.hpp"
#include "options.hpp"
#include "rework.hpp"

namespace twise::cli {
namespace {

/// By `Revision::Fate`.
constexpr std::array fate_names{"kept", "mended", "dropped"};

/// Makes a revision tell the changes since the file, and so those of reading too, unless mending undid them.
void count_from_file(Revision& revision, const Origin& origin) {
  for (const Choice change : origin.changes) {
    if (std::erase(revision.changes, Choice{change.feature, !change.selected}) == 0)
      revision.changes.push_back(change);
  }
  std::sort(revision.changes.begin(), revision.changes.end());
  if (revision.place)
    revision.fate = revision.changes.empty() ? Revision::Fate::kept : Revision::Fate::mended;
}

void tell_names(const OldSample& old, const FeatureModel& model) {
  for (const std::string& name : old.unknown) say("no longer in the model: " + name);
  for (const Feature feature : old.missing) {
    // A parameter stands for its values.
    if (model.parameters().empty() || model.is_abstract(feature))
      say("not in the old sample: " + model.name(feature));
  }
}

void suggest_renamings(const OldSample& old) {
  for (const Renaming& each : old.likely_renamed) {
    const std::string both = each.from + "=" + each.to;
    const bool is_plain = both.find_first_of(" \t\"'$&()*;<>?[\\]`|{}!#~") == std::string::npos;
    warn("if '" + each.from + "' is now called '" + each.to + "', run this again with --renamed " +
         (is_plain ? both : "'" + both + "'"));
  }
}

void tell_revision(const Revision& revision, const std::string& title, const Origin& origin,
                   const FeatureModel& model) {
  std::vector<std::string> implied;
  for (const Feature feature : origin.implied) implied.push_back(model.name(feature));
  if (!implied.empty()) say(title + " also has " + quoted_names(implied) + ", which the file leaves unsaid");
  if (!origin.lost.empty()) say(title + " loses " + quoted_names(origin.lost));
  if (revision.fate == Revision::Fate::kept) return;
  PartialProduct changes = revision.changes;
  if (!model.parameters().empty()) std::erase_if(changes, [](Choice change) { return !change.selected; });
  say(title +
      (revision.place ? " is mended: "
                      : " is dropped, as it would change too much or repeat another, with: ") +
      to_string(changes, model.names()));
}

Json update_facts(const Update& outcome, const OldSample& old, const ReworkArguments::Prepared& job) {
  Json facts{{"kept", 0},
             {"mended", 0},
             {"dropped", 0},
             {"added", outcome.added},
             {"removed_features", old.unknown},
             {"new_features", Json::array()},
             {"likely_renamed", Json::object()},
             {"products", Json::array()}};
  for (const Feature feature : old.missing) facts["new_features"].push_back(job.model.name(feature));
  for (const Renaming& each : old.likely_renamed) facts["likely_renamed"][each.from] = each.to;
  for (std::size_t i = 0; i < outcome.revisions.size(); ++i) {
    const Revision& revision = outcome.revisions[i];
    const char* const fate = fate_names.at(static_cast<std::size_t>(revision.fate));
    facts[fate] = facts[fate].get<std::size_t>() + 1;
    Json product{{"fate", fate}, {"product", revision.place ? Json(*revision.place + 1) : Json()}};
    product.update(job.stored.facts(i));
    product["changes"] = choices_json(revision.changes, job.model);
    facts["products"].push_back(std::move(product));
  }
  return facts;
}

ExitStatus run_update(ReworkArguments& arguments, const std::vector<std::string>& renamed) {
  ReworkArguments::Prepared job = arguments.prepare();
  const OldSample old = job.stored.read_old(arguments.sample, renamed);
  Update outcome = interruptibly([&](const ProgressCallback& on_progress) {
    return update(job.model, old.products, arguments.request.options(job.model, on_progress));
  });
  const bool in_words = !arguments.output.json();
  if (in_words) tell_names(old, job.model);
  std::vector<std::vector<Setting>> settings;
  std::vector<std::size_t> places;
  std::size_t losers = 0;
  for (std::size_t i = 0; i < old.products.size(); ++i) {
    Revision& revision = outcome.revisions[i];
    count_from_file(revision, old.origins[i]);
    if (in_words) tell_revision(revision, job.stored.title(i), old.origins[i], job.model);
    if (!revision.place) continue;
    job.stored.note_filling(i, old.products[i], outcome.result.sample[*revision.place]);
    settings.push_back(old.origins[i].settings);
    places.push_back(i);
    if (!old.origins[i].lost.empty()) ++losers;
  }
  const Json facts = update_facts(outcome, old, job);
  if (in_words) {
    job.stored.tell_order(places);
    say(facts["kept"].dump() + " kept, " + facts["mended"].dump() + " mended, " + facts["dropped"].dump() +
        " dropped, " + facts["added"].dump() + " added" +
        (losers > 0 ? "; " + counted(losers, "product") + " lost a feature that is gone" : ""));
  }
  suggest_renamings(old);
  arguments.output.carry_over(job.stored, std::move(settings));
  return arguments.output.deliver(outcome.result, facts);
}

}  // namespace

Action define_update(CLI::App& command) {
  const auto arguments = std::make_shared<ReworkArguments>(command);
  const auto renamed = std::make_shared<std::vector<std::string>>();
  arguments->request.add_search_options(command);
  add_each(command, "--renamed", "OLD=NEW",
           "The sample's feature or value OLD is now called NEW; may be repeated",
           [renamed](const std::string& text) { renamed->push_back(text); });
  return [arguments, renamed] { return run_update(*arguments, *renamed); };
}

}  // namespace twise::cli
