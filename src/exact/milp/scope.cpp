#include "exact/milp/scope.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace batchwright::milp {
namespace {

/// Of tasks that may meet in a vessel. Each takes a few rows; HiGHS finds no schedule in models far smaller.
constexpr double kMostPairs = 400'000;

class Audit {
 public:
  Audit(const Problem& problem, Formulation formulation) : problem_(problem), formulation_(formulation) {}

  std::vector<Diagnostic> run(const Goal& goal) {
    count_stays();
    for (int vessel = 0; vessel < std::ssize(problem_.vessels); ++vessel) {
      if (stays_[vessel] > 0) audit_vessel(vessel);
    }
    for (const ProblemProduct& product : problem_.products) {
      if (product.most > 0) audit_recipe(product);
    }
    audit_plant();
    audit_goal(goal);
    return std::move(found_);
  }

 private:
  void lacks(const std::string& key, const std::string& rule,
             const char* fix = "The engines cpsat and search have it") {
    if (!named_.insert(rule).second) return;
    found_.push_back({"", 0, key, fmt::format("the {} formulation lacks {}", name_of(formulation_), rule), fix});
  }

  void count_stays() {
    stays_.resize(problem_.vessels.size());
    has_instant_.resize(problem_.vessels.size());
    for (const ProblemProduct& product : problem_.products) {
      for (const ProblemStage& stage : product.stages) {
        for (const Mode& mode : stage.modes) {
          stays_[mode.unit] += product.most;
          if (product.most > 0 && stage.load + mode.time == 0) has_instant_[mode.unit] = true;
        }
        for (const int tank : stage.tanks) stays_[tank] += product.most;
      }
    }
  }

  void audit_vessel(int index) {
    const ProblemVessel& vessel = problem_.vessels[index];
    const std::string key = fmt::format("{}.{}.", index < problem_.units ? "units" : "tanks", vessel.name);
    if (!vessel.downtime.empty()) lacks(key + "downtime", "downtime");
    if (vessel.calendar != kNone) lacks(key + "calendar", "calendars");
    if (vessel.changeovers == kNone) return;
    if (vessel.max_dirty_hold != kNever) lacks(key + "max_dirty_hold", "dirty hold times");
    if (vessel.max_clean_hold != kNever) lacks(key + "max_clean_hold", "clean hold times");
    if (vessel.clean_every > 0) lacks("changeovers", "cleaning `every` so many batches");
    if (formulation_ == Formulation::general_precedence) {
      lacks("changeovers", "changeovers", "The engines immediate-precedence, cpsat and search have them");
    }
  }

  void audit_recipe(const ProblemProduct& product) {
    for (std::size_t index = 0; index < product.stages.size(); ++index) {
      const ProblemStage& stage = product.stages[index];
      const std::string key = fmt::format("products.{}.recipe[{}].", product.name, index + 1);
      if (!stage.needs.empty()) lacks(key + "needs", "resources");
      if (stage.start_in != kNone) lacks(key + "start_in", "calendars");
      if (index > 0 && stay_matters(product.stages[index - 1], stage)) {
        lacks(key + "units",
              "two stages in one stay, on a unit with changeovers, with `prepare` or `unload` between them, or with "
              "stages of no length");
      }
    }
  }

  /// The formulations take each task for a stay of its own. Where that makes no difference, it is no restriction.
  [[nodiscard]] bool stay_matters(const ProblemStage& before, const ProblemStage& stage) const {
    return std::ranges::any_of(stage.modes, [&](const Mode& mode) {
      const Mode* earlier = before.mode_on(mode.unit);
      if (earlier == nullptr || (before.link == Link::in_line && earlier->time > 0)) return false;
      return before.unload + stage.prepare > 0 || has_instant_[mode.unit] ||
             problem_.vessels[mode.unit].changeovers != kNone;
    });
  }

  void audit_plant() {
    if (problem_.history) lacks("progress", "batches under way", "The engine search has them");
    if (std::ranges::any_of(problem_.cleaning_needs, [](const auto& needs) { return !needs.empty(); })) {
      lacks("changeovers", "resources (`needs`) for cleaning");
    }
    if (std::ranges::any_of(problem_.tasks, [](const ProblemTask& task) {
          return task.pinned_unit != kNone || task.pinned_load != kNever;
        })) {
      lacks("pins", "pins");
    }
    if (problem_.same_sequence && formulation_ == Formulation::immediate_precedence) {
      lacks("sequence", "`sequence: same`", "The engines general-precedence, cpsat and search have it");
    }
    double pairs = 0;
    for (const double stays : stays_) pairs += stays * (stays - 1) / 2;
    if (formulation_ == Formulation::immediate_precedence) pairs *= 2;
    if (pairs > kMostPairs) {
      found_.push_back({"", 0, "",
                        fmt::format("the plant is too large for the {} formulation: it would order {:.0f} pairs of "
                                    "tasks, and the most is {:.0f}",
                                    name_of(formulation_), pairs, kMostPairs),
                        "The default engine takes it"});
    }
  }

  /// The model holds times from below only, so nothing may gain by a greater one.
  void audit_goal(const Goal& goal) {
    const auto rewards_time = [](const Term& term) {
      const Metric::Kind kind = term.metric.kind;
      return term.weight < 0 && (kind == Metric::makespan || kind == Metric::tardiness || kind == Metric::earliness);
    };
    for (const Term& term : goal.terms) {
      if (rewards_time(term)) lacks("objective", "a time to be maximised");
      if (term.metric.is_ratio() && (goal.terms.size() > 1 || (term.weight < 0) != term.metric.maximised())) {
        lacks("objective", "a ratio as part of a sum");
      }
    }
    for (const Limit& limit : goal.limits) {
      for (const Term& term : limit.terms) {
        if (rewards_time(term)) lacks("", "a lower limit on makespan, tardiness or earliness");
        if (term.metric.is_ratio()) lacks("", "a limit on a ratio");
      }
    }
  }

  const Problem& problem_;
  const Formulation formulation_;
  std::vector<double> stays_;      // By vessel: how many there may be.
  std::vector<bool> has_instant_;  // By unit: a batch may leave as it enters.
  std::set<std::string> named_;
  std::vector<Diagnostic> found_;
};

}  // namespace

const char* name_of(Formulation formulation) {
  return formulation == Formulation::immediate_precedence ? "immediate-precedence" : "general-precedence";
}

std::vector<Diagnostic> misfits(const Problem& problem, const Goal& goal, Formulation formulation) {
  return Audit(problem, formulation).run(goal);
}

}  // namespace batchwright::milp
