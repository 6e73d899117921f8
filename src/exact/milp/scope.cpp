#include "exact/milp/scope.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "exact/milp/frame.hpp"

namespace batchwright::milp {
namespace {

/// Of tasks that may meet in a vessel. Each takes a few rows; HiGHS finds no schedule in models far smaller.
constexpr double kMostPairs = 400'000;

class Audit {
 public:
  Audit(const Problem& problem, Formulation formulation) : problem_(problem), formulation_(formulation) {}

  std::vector<Diagnostic> run(const Goal& goal) {
    burdens_count_ =
        std::ranges::any_of(std::array{Metric::burden, Metric::profit, Metric::profitability, Metric::relative_impact},
                            [&](Metric::Kind kind) { return goal.involves(kind); });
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
    shortest_stays_.resize(problem_.vessels.size());
    for (int index = 0; index < problem_.idle(); ++index) {
      const ProblemProduct& product = problem_.products[index];
      if (product.most == 0) continue;
      const auto count = [&](int vessel, Tick length) {
        stays_[vessel] += product.most;
        Tick& shortest = shortest_stays_[vessel].try_emplace(index, length).first->second;
        shortest = std::min(shortest, length);
      };
      for (const ProblemStage& stage : product.stages) {
        for (const Mode& mode : stage.modes) {
          count(mode.unit, stage.prepare + stage.load + mode.time + stage.unload);
          if (stage.load + mode.time == 0) has_instant_.insert(mode.unit);
        }
        for (const int tank : stage.tanks) count(tank, stage.unload);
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
    if (formulation_ == Formulation::general_precedence && stays_[index] * stays_[index] <= 2 * kMostPairs) {
      audit_changeovers(index);
    }
  }

  /// General precedence does not know which stays are neighbours. It can only keep a fixed time between any two.
  void audit_changeovers(int vessel) {
    const auto lacks_changeovers = [&](const char* kind) {
      lacks("changeovers", kind, "The engines immediate-precedence, cpsat and search have them");
    };
    const std::map<int, Tick>& users = shortest_stays_[vessel];
    const auto time = [&](int from, int to) { return quickest_cleaning(problem_, vessel, from, to); };
    Tick shortest = kNever;
    for (const auto& user : users) shortest = std::min(shortest, user.second);
    const auto audit = [&](int from, int to) {
      const Succession succession = problem_.succession(vessel, from, to);
      if (succession.forbidden) return lacks_changeovers("changeovers that are forbidden");
      if (succession.count > (succession.skippable ? 0 : 1) ||
          (problem_.cleaning_per_batch && problem_.methods.size() > 1)) {
        return lacks_changeovers("changeovers with a choice of cleaning method");
      }
      if (burdens_count_ && succession.count > 0 && problem_.cleaning_options[succession.first].burden != 0) {
        return lacks_changeovers("changeovers with a cost or an impact");
      }
      const Tick direct = time(from, to);
      if (direct > shortest && std::ranges::any_of(users, [&](const auto& between) {
            return time(from, between.first) + between.second + time(between.first, to) < direct;
          })) {
        lacks_changeovers("changeovers that take longer than running a third batch in between");
      }
    };
    for (const auto& user : users) {
      const int product = user.first;
      audit(problem_.vessels[vessel].last_product, product);
      audit(product, problem_.idle());
      for (const auto& next : users) audit(product, next.first);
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
      return before.unload + stage.prepare > 0 || has_instant_.contains(mode.unit) ||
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
    double pairs = 0;
    for (const double stays : stays_) pairs += stays * (stays - 1) / 2;
    if (formulation_ == Formulation::immediate_precedence) pairs *= 3;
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
  std::vector<double> stays_;                        // By vessel: how many there may be.
  std::vector<std::map<int, Tick>> shortest_stays_;  // By vessel, then product.
  std::set<int> has_instant_;                        // The units that a batch may leave as it enters.
  bool burdens_count_ = false;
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
