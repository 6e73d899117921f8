#include <algorithm>

#include "problem/stays.hpp"
#include "search/draft.hpp"
#include "search/processing.hpp"

namespace batchwright::search {
namespace {

Tick process_end(const Draft& draft, const Visit& visit) {
  const Hours* hours = pauses_in(draft.layout().problem, visit);
  if (hours == nullptr) return visit.in + visit.busy;
  // A pausable stage may end anywhere in the closed hours that follow its last work.
  if (!visit.may_wait()) return visit.out;
  const Tick done = earliest_done(hours, visit, visit.in);
  if (visit.stage->max_wait == kNever) return done;
  return std::max(done, draft[draft.layout().visit_of_task[visit.task + 1]].in - visit.stage->max_wait);
}

}  // namespace

Plan plan_of(const Draft& draft) {
  const Layout& layout = draft.layout();
  Plan plan{.tasks = std::vector<PlannedTask>(layout.problem.tasks.size())};
  for (int vessel = 0; vessel < layout.vessels(); ++vessel) {
    int rank = 0;
    for (int index = draft[layout.opening(vessel)].next; index != kNone; index = draft[index].next, ++rank) {
      const Visit& visit = draft[index];
      if (visit.option != kNone && !visit.started) {
        const Visit& prev = draft[visit.prev];
        plan.cleanings.push_back({vessel, prev.product, visit.product, visit.option,
                                  layout.floor_rules ? visit.cleaned : prev.leave, visit.task});
      }
      if (visit.batch == kNone || !draft.has(visit.batch)) continue;
      PlannedTask& task = plan.tasks[visit.task];
      if (visit.tank) {
        task.tank = vessel;
        task.tank_rank = rank;
      } else {
        task = {vessel, task.tank, visit.in, process_end(draft, visit), visit.out, rank, task.tank_rank};
      }
    }
  }
  return plan;
}

void take_methods(const Plan& plan, Draft& draft) {
  const Layout& layout = draft.layout();
  const Problem& problem = layout.problem;
  for (const PlannedCleaning& cleaning : plan.cleanings) {
    const int index = layout.visit_behind(cleaning);
    const int method = problem.cleaning_options[cleaning.option].method;
    draft.set_method(index, method);
    draft[index].cleans_early = problem.succession(cleaning.vessel, cleaning.from, cleaning.to).skippable;
  }
}

void take_decisions(const Plan& plan, Draft& draft) {
  const Layout& layout = draft.layout();
  const Problem& problem = layout.problem;
  const auto expected = [&](const Visit& visit) {
    return std::max(visit.floor_in, visit.tank ? plan.tasks[visit.task].unload : plan.tasks[visit.task].load);
  };
  // The visits go in by time, so that each finds its place among the legs at once.
  std::vector<std::pair<Tick, int>> arrivals;
  const auto stays = stays_by_vessel(problem, plan);
  for (int vessel = 0; vessel < layout.vessels(); ++vessel) {
    Tick time = 0;
    for (const PlannedStay& stay : stays[vessel]) {
      const int index = layout.visit_of_task[stay.task] + (vessel < problem.units ? 0 : 1);
      if (draft[index].started || (draft[index].tank && draft[index - 1].fixed_out)) continue;
      time = std::max(time, expected(draft[index]));
      arrivals.emplace_back(time, index);
    }
  }
  std::stable_sort(arrivals.begin(), arrivals.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  for (const auto& [time, index] : arrivals) {
    Visit& visit = draft[index];
    const PlannedTask& task = plan.tasks[visit.task];
    visit.returns = !visit.tank && problem.tasks[visit.task].stage > 0 && plan.tasks[visit.task - 1].unload < task.load;
    draft.place(index, layout.closing(visit.tank ? task.tank : task.unit), time);
  }
  for (int batch = 0; batch < layout.batches(); ++batch) {
    if (plan.makes(problem.batches[batch])) draft.join(batch);
  }
  take_methods(plan, draft);
  draft.settle();
}

}  // namespace batchwright::search
