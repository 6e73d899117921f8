#include <algorithm>
#include <map>

#include "exact/model/model.hpp"

namespace batchwright::exact {
namespace {

/// For `cleaning: per_batch`: by batch (kNone for the final cleanings) and method, whether that is the one used.
using Methods = std::map<int, std::map<int, Literal>>;

/// A vessel's stays as a circuit through its idle state. Node 0 is that state, and visit v is node v + 1.
class Circuit {
 public:
  Circuit(Model& model, int vessel, Methods& methods)
      : model_(model),
        problem_(model.problem),
        sat_(model.sat),
        vessel_(vessel),
        own_(problem_.vessels[vessel]),
        visits_(model.visits[vessel]),
        methods_(methods),
        timed_(needs_times()) {}

  void add() {
    const Literal unused = sat_.boolean();
    arcs_.push_back({0, 0, unused});
    run_.emplace_back(0);
    for (int node = 1; node <= std::ssize(visits_); ++node) {
      arcs_.push_back({node, node, !visit(node).present});
      sat_.never({unused, visit(node).present});
      workload_ += Sum(visit(node).present) * visit(node).shortest;
      run_.push_back(own_.clean_every > 0 ? sat_.integer(1, own_.clean_every) : 0);
    }
    for (int node = 0; node <= std::ssize(visits_); ++node) add_gap(node);
    sat_.circuit(arcs_);
    model_.workloads.push_back(workload_);
    if (own_.clean_every > 0) {
      Sum stays;
      for (const Visit& each : visits_) stays += each.present;
      sat_.at_most(stays, (restarts_ + 1) * own_.clean_every);
    }
  }

 private:
  /// What happens ahead of one stay, or after the last.
  struct Gap {
    int to = 0;
    std::vector<sat::Arc> arcs;
    Sum start;  ///< Of the cleaning, if it is timed.
    Sum time;
    Literal cleaned;
  };

  [[nodiscard]] const Visit& visit(int node) const { return visits_[node - 1]; }
  [[nodiscard]] int task_at(int node) const { return node == 0 ? kNone : visit(node).task; }
  [[nodiscard]] Sum free_from(int node) const { return node == 0 ? own_.available_from : visit(node).finish; }

  [[nodiscard]] Succession succession(int from, int to) const {
    return problem_.succession(vessel_, from == 0 ? own_.last_product : model_.product_of(task_at(from)),
                               to == 0 ? problem_.idle() : model_.product_of(task_at(to)));
  }

  /// Otherwise a cleaning can always start when the stay before it is over.
  [[nodiscard]] bool needs_times() const {
    return own_.calendar != kNone || !own_.downtime.empty() || own_.max_clean_hold != kNever ||
           model_.question.delay_pays ||
           std::ranges::any_of(problem_.cleaning_needs, [](const auto& needs) { return !needs.empty(); });
  }

  /// A series that passes the vessel in order enters it by its first batch, leaves by its last, and skips none.
  [[nodiscard]] bool may_follow(int from, int to) const {
    if (from == to || succession(from, to).forbidden) return false;
    const ProblemTask& task = problem_.tasks[task_at(from == 0 ? to : from)];
    const BatchChoice& batch = model_.batches[task.batch];
    const bool in_order = vessel_ < problem_.units && task.stage < batch.stages_in_order;
    if (from == 0) return !in_order || batch.series == task.batch;
    if (to == 0) return !in_order || batch.next == kNone || model_.batches[batch.next].made != kTrue;
    if (known_ahead(model_, vessel_, visit(to), visit(from))) return false;
    const int other = problem_.tasks[task_at(to)].batch;
    return other == task.batch || other == batch.next || !known_ahead(model_, vessel_, visit(from), visit(to));
  }

  [[nodiscard]] Tick least_time(const Succession& between) const {
    return between.skippable ? 0 : std::ranges::min_element(problem_.options(between), {}, &CleaningOption::time)->time;
  }

  void add_gap(int to) {
    model_.checkpoint();
    Gap gap{.to = to};
    for (int from = 0; from <= std::ssize(visits_); ++from) {
      if (may_follow(from, to)) gap.arcs.push_back({from, to, sat_.boolean()});
    }
    if (timed_) gap.start = sat_.integer(0, model_.question.until);
    choose_cleaning(gap);
    if (to != 0) restarts_ += gap.cleaned;
    Sum end = gap.start + gap.time;
    if (to == 0) {
      if (!timed_) end = sat_.integer(0, model_.question.until);
      sat_.at_most(end, model_.question.until, {gap.cleaned});
      model_.ends.push_back(sat_.choose(gap.cleaned, end, 0));
    } else if (timed_) {
      sat_.at_most(end, visit(to).begin, {gap.cleaned});
      if (own_.max_clean_hold != kNever) sat_.at_most(visit(to).begin, end + own_.max_clean_hold, {gap.cleaned});
    }
    for (const sat::Arc& arc : gap.arcs) add_arc(gap, arc, to == 0 ? end : visit(to).begin);
  }

  /// `due` is when the vessel must be clean.
  void add_arc(const Gap& gap, const sat::Arc& arc, const Sum& due) {
    const Succession between = succession(arc.from, arc.to);
    const Tick least = least_time(between);
    const Sum freed = free_from(arc.from);
    arcs_.push_back(arc);
    model_.successions.push_back({arc.taken, vessel_, task_at(arc.from), task_at(arc.to), freed});

    if (arc.from != 0 && arc.to != 0) add_precedence(model_, vessel_, visit(arc.from), visit(arc.to), {arc.taken});
    if (least > 0) sat_.at_most(freed + least, due, {arc.taken});
    if (timed_ && between.count > 0) {
      sat_.at_most(freed, gap.start, {arc.taken, gap.cleaned});
      if (arc.from != 0 && own_.max_dirty_hold != kNever) {
        sat_.at_most(gap.start, freed + own_.max_dirty_hold, {arc.taken, gap.cleaned});
      }
    } else if (arc.to == 0 && between.count > 0) {
      sat_.equal(freed + gap.time, due, {arc.taken, gap.cleaned});
    } else if (between.count > (between.skippable ? 0 : 1)) {
      sat_.at_most(freed + gap.time, due, {arc.taken});
    }
    if (own_.clean_every > 0 && arc.from != 0 && arc.to != 0) {
      sat_.at_most(run_[arc.from] + 1, run_[arc.to], {arc.taken, !gap.cleaned});
    }

    Tick idle = least;
    if (arc.from == 0) idle = std::max(own_.available_from + least, visit(arc.to).earliest);
    if (arc.to == 0) idle = std::max(least, visit(arc.from).tail);
    workload_ += Sum(arc.taken) * idle;
  }

  /// Arcs with the same options share their literals.
  void choose_cleaning(Gap& gap) {
    std::map<int, std::pair<Succession, Literals>> kinds;
    for (const sat::Arc& arc : gap.arcs) {
      const Succession between = succession(arc.from, arc.to);
      if (between.count == 0) continue;
      kinds.try_emplace(between.first, between, Literals{}).first->second.second.push_back(arc.taken);
    }
    Literals all;
    Sum time;
    Tick longest = 0;
    for (const auto& [first, kind] : kinds) {
      const auto& [between, arcs] = kind;
      const Literal applies = sat_.one_of(arcs);
      const bool forced = between.count == 1 && !between.skippable;
      Literals choices{!applies};
      for (int option = first; option < first + between.count; ++option) {
        const Literal taken = forced ? applies : sat_.boolean();
        add_option(gap, option, taken);
        time += Sum(taken) * problem_.cleaning_options[option].time;
        longest = std::max(longest, problem_.cleaning_options[option].time);
        choices.push_back(taken);
        all.push_back(taken);
      }
      if (between.skippable) {
        sat_.at_most_one(choices);
      } else if (!forced) {
        sat_.exactly_one(choices);
      }
    }
    gap.cleaned = sat_.one_of(all);
    gap.time = sat_.integer(0, longest);
    sat_.equal(gap.time, time);
  }

  void add_option(const Gap& gap, int index, Literal taken) {
    const CleaningOption& option = problem_.cleaning_options[index];
    const int task = task_at(gap.to);
    model_.cleanings.push_back({taken, vessel_, index, task, gap.start, timed_});
    if (problem_.cleaning_per_batch && option.method != kNone) {
      const auto [used, is_new] =
          methods_[task == kNone ? kNone : problem_.tasks[task].batch].try_emplace(option.method);
      if (is_new) used->second = sat_.boolean();
      sat_.any_of({used->second}, {taken});
    }
    if (!timed_) return;
    sat_.within(gap.start, starts_clear_of_downtime(own_, option.time), {taken});
    if (own_.calendar != kNone) {
      const Tick latest = model_.sat.range(gap.to == 0 ? gap.start : visit(gap.to).begin).high;
      sat_.within(gap.start, fitting_starts(problem_.hours[own_.calendar], option.time, 0, latest), {taken});
    }
  }

  Model& model_;
  const Problem& problem_;
  sat::Model& sat_;
  int vessel_;
  const ProblemVessel& own_;
  const std::vector<Visit>& visits_;
  Methods& methods_;
  bool timed_;
  std::vector<sat::Arc> arcs_;
  std::vector<Sum> run_;  // By node: the stays since the last cleaning, this one included.
  Sum restarts_;
  Sum workload_;
};

}  // namespace

void add_cleanings(Model& model, const std::vector<int>& vessels) {
  Methods methods;
  for (const int vessel : vessels) Circuit(model, vessel, methods).add();
  for (const auto& [batch, used] : methods) {
    Literals literals;
    for (const auto& [method, literal] : used) literals.push_back(literal);
    model.sat.at_most_one(literals);
  }
}

}  // namespace batchwright::exact
