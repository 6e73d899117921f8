#include "search/layout.hpp"

#include <algorithm>
#include <tuple>

namespace batchwright::search {
namespace {

constexpr int kFewestVisitsToRevise = 48;

/// Whether a batch that stays in its unit can have one stage's phases reach past those of the other.
bool overhangs(const ProblemStage& earlier, const ProblemStage& later) {
  return std::any_of(earlier.modes.begin(), earlier.modes.end(), [&](const Mode& first) {
    const Mode* second = later.mode_on(first.unit);
    return second != nullptr && (later.prepare > earlier.prepare + earlier.load + first.time ||
                                 earlier.unload > later.load + second->time + later.unload);
  });
}

}  // namespace

bool may_revisit(const ProblemProduct& product, bool with_tanks) {
  std::vector<int> vessels;
  for (const ProblemStage& stage : product.stages) {
    for (const Mode& mode : stage.modes) vessels.push_back(mode.unit);
    if (with_tanks) vessels.insert(vessels.end(), stage.tanks.begin(), stage.tanks.end());
  }
  std::sort(vessels.begin(), vessels.end());
  return std::adjacent_find(vessels.begin(), vessels.end()) != vessels.end();
}

bool has_floor_rules(const Problem& problem) {
  return has_floor_rules_beyond_hours(problem) || std::ranges::any_of(problem.vessels, [](const ProblemVessel& vessel) {
           return vessel.cleaning_hours != kNone;
         });
}

bool has_floor_rules_beyond_hours(const Problem& problem) {
  if (problem.history) return true;
  for (const ProblemVessel& vessel : problem.vessels) {
    if (vessel.max_dirty_hold != kNever || vessel.max_clean_hold != kNever) return true;
  }
  for (const ProblemProduct& product : problem.products) {
    for (const ProblemStage& stage : product.stages) {
      if (stage.max_wait != kNever || stage.start_in != kNone || !stage.needs.empty()) return true;
      if (stage.link != Link::last && overhangs(stage, *(&stage + 1))) return true;
    }
  }
  return std::any_of(problem.cleaning_needs.begin(), problem.cleaning_needs.end(),
                     [](const auto& needs) { return !needs.empty(); });
}

double mean_task_time(const Problem& problem) {
  double total = 0;
  for (const ProblemProduct& product : problem.products) {
    for (const ProblemStage& stage : product.stages) {
      double sum = 0;
      for (const Mode& mode : stage.modes)
        sum += static_cast<double>(stage.prepare + stage.load + mode.time + stage.unload);
      total += product.most * sum / static_cast<double>(stage.modes.size());
    }
  }
  return std::max(1.0, total / std::max(1.0, static_cast<double>(problem.tasks.size())));
}

Layout::Layout(const Problem& whole, const Edges* window)
    : problem(whole),
      edges(window),
      now(whole.history ? whole.history->now : 0),
      floor_rules(kFloorRules && has_floor_rules(whole)),
      typical_time(window != nullptr ? window->typical_time : mean_task_time(whole)) {
  blank.reserve(problem.tasks.size() + 2 * problem.vessels.size());
  for (int batch = 0; batch < batches(); ++batch) add_batch(batch);
  batch_visits = static_cast<int>(blank.size());
  first_visit.push_back(batch_visits);
  revisable = batch_visits >= kFewestVisitsToRevise && !problem.history;
  for (int vessel = 0; vessel < vessels(); ++vessel) add_vessel(vessel);
  ceiling.resize(blank.size(), kNever);
  if (problem.history) add_past(*problem.history);
  for (int visit = 0; visit < batch_visits; ++visit) {
    if (ceiling[visit] != kNever) capped.push_back(visit);
  }
  for (const ProblemProduct& product : problem.products) revisits.push_back(may_revisit(product, true));
}

void Layout::add_batch(int batch) {
  const ProblemBatch& own = problem.batches[batch];
  first_visit.push_back(static_cast<int>(blank.size()));
  bool tied = false;
  const auto add = [&](Visit visit, Tick latest) {
    if (!tied) {
      leg_start.push_back(static_cast<int>(blank.size()));
      leg_end.push_back(leg_start.back());
    }
    ++leg_end.back();
    visit.leg = legs() - 1;
    visit.product = own.product;
    visit.batch = batch;
    visit.floor_out = now;
    blank.push_back(visit);
    ceiling.push_back(latest);
  };
  const int end =
      batch + 1 < batches() ? problem.batches[batch + 1].first_task : static_cast<int>(problem.tasks.size());
  for (int task = own.first_task; task < end; ++task) {
    const ProblemStage& stage = problem.stage_of(task);
    const Tick pinned = problem.tasks[task].pinned_load;
    const Tick earliest =
        std::max({now + stage.prepare, task == own.first_task ? own.release : 0, pinned == kNever ? 0 : pinned});
    visit_of_task.push_back(static_cast<int>(blank.size()));
    add({.floor_in = earliest, .task = task, .before = stage.prepare, .after = stage.unload, .stage = &stage}, pinned);
    tied = stage.link == Link::zero_wait || stage.link == Link::in_line;
    if (stage.link == Link::tank && task + 1 < end) {
      add({.floor_in = now,
           .tank = true,
           .task = task,
           .after = (&stage + 1)->load,
           .least = stage.unload,
           .stage = &stage},
          kNever);
    }
  }
  if (edges == nullptr) return;
  blank.back().least = edges->batches[batch].least;
  blank.back().stays_on = edges->batches[batch].stays_on;
}

void Layout::add_vessel(int vessel) {
  const ProblemVessel& own = problem.vessels[vessel];
  const Tick open = own.available_from;
  blank.push_back(
      {.in = -1, .out = -1, .leave = open, .vessel = vessel, .next = closing(vessel), .product = own.last_product});
  blank.push_back({.in = open,
                   .vessel = vessel,
                   .prev = opening(vessel),
                   .leg = legs(),
                   .product = edges != nullptr ? edges->vessels[vessel].product : problem.idle()});
  leg_start.push_back(closing(vessel));
  leg_end.push_back(closing(vessel) + 1);
  frontier.push_back({opening(vessel)});
}

void Layout::add_past(const History& history) {
  std::vector<std::vector<int>> started(vessels());
  const auto start = [&](int index, int vessel, Tick in) -> Visit& {
    Visit& visit = blank[index];
    visit.started = true;
    visit.vessel = vessel;
    visit.in = visit.floor_in = in;
    visit.fixed_in = in < now;
    ceiling[index] = visit.fixed_in ? kNever : in;
    started[vessel].push_back(index);
    return visit;
  };
  const auto fix_out = [](Visit& visit, Tick out) {
    visit.fixed_out = true;
    visit.floor_out = out;
  };
  for (const History::Started& task : history.tasks) {
    Visit& visit = start(visit_of_task[task.task], task.unit, task.load);
    visit.mode = static_cast<int>(visit.stage->mode_on(task.unit) - visit.stage->modes.data());
    visit.busy = task.process_end - task.load;
    if (task.unload != kNever) fix_out(visit, task.unload);
    if (task.tank != kNone && visit.stage->link == Link::tank)
      start(visit_of_task[task.task] + 1, task.tank, task.unload);
  }
  for (int index = 0; index < batch_visits; ++index) {
    if (blank[index].tank && blank[index + 1].fixed_in) fix_out(blank[index], blank[index + 1].in);
  }
  for (int vessel = 0; vessel < vessels(); ++vessel) line_up_past(history, vessel, started[vessel]);
}

void Layout::line_up_past(const History& history, int vessel, std::vector<int>& started) {
  const auto key = [&](int index) { return std::tuple(blank[index].in, blank[index].floor_out, index); };
  std::sort(started.begin(), started.end(), [&](int a, int b) { return key(a) < key(b); });
  auto cleaning = history.cleanings.begin();
  // A cleaning of no length at the instant of a stay of no length follows it, unless it is the one for that stay.
  const auto last_cleaning_by = [&](Tick instant, const Visit* brief_stay) {
    const History::Cleaned* last = nullptr;
    for (; cleaning != history.cleanings.end() && (cleaning->vessel != vessel || cleaning->end <= instant);
         ++cleaning) {
      if (cleaning->vessel != vessel) continue;
      if (brief_stay != nullptr && cleaning->start == instant &&
          (cleaning->to != brief_stay->product || (last != nullptr && last->to == cleaning->to)))
        break;
      last = &*cleaning;
    }
    return last;
  };
  int prev = opening(vessel);
  for (const int index : started) {
    Visit& visit = blank[index];
    const Visit& ahead = blank[prev];
    const bool brief = visit.fixed_out && visit.floor_out + visit.after == visit.in - visit.before;
    const History::Cleaned* cleaned = last_cleaning_by(visit.in - visit.before, brief ? &visit : nullptr);
    const bool stayed =
        ahead.batch == visit.batch && ahead.task + 1 == visit.task && ahead.floor_out >= std::min(now, visit.in);
    visit.returns = !stayed;
    visit.row = cleaned != nullptr ? 1 : ahead.row + (stayed ? 0 : 1);
    if (cleaned != nullptr && cleaned->to == visit.product) visit.option = cleaned->option;
    visit.prev = prev;
    blank[prev].next = index;
    prev = index;
  }
  blank[prev].next = closing(vessel);
  blank[closing(vessel)].prev = prev;
  frontier[vessel] = {prev, last_cleaning_by(kNever, nullptr)};
}

}  // namespace batchwright::search
