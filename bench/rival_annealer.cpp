// The baseline: plain simulated annealing on a list of batches. A move takes one batch to another place in the list, or
// swaps two. Each batch then goes behind all earlier ones, on the unit that is done with each stage first.
//
//     rival_annealer PLANT SECONDS THREADS SEED SCHEDULE.json
//
// It prints the seconds and the value of each thread's gains. With 0 seconds it gives the list that it starts from, and
// loads no unit in closed hours: that is PyJobShop's start.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <future>
#include <iomanip>
#include <iostream>
#include <numeric>

#include "batchwright/files.hpp"
#include "problem/goal.hpp"
#include "search/dice.hpp"
#include "search/layout.hpp"

namespace batchwright {
namespace {

/// In typical task times, at the start and at the end.
constexpr double kHot = 0.3;
constexpr double kCold = 0.01;
/// Half of the moves stay within so many places.
constexpr int kNear = 20;

/// Takes changeovers with one method, calendars and tanks; not the phases around processing, nor any other rule.
class Decoder {
 public:
  Decoder(const Problem& problem, bool tardiness, bool loads_when_closed = true)
      : problem_(problem),
        tardiness_(tardiness),
        loads_when_closed_(loads_when_closed),
        plan_{.tasks = std::vector<PlannedTask>(problem.tasks.size())} {}

  /// The makespan or the weighted tardiness, in ticks.
  double decode(const std::vector<int>& list, bool with_cleanings = false) {
    vessels_.clear();
    for (const ProblemVessel& vessel : problem_.vessels)
      vessels_.push_back({vessel.available_from, vessel.last_product});
    completions_.assign(problem_.orders.size(), 0);
    Tick makespan = 0;
    for (const int batch : list) {
      const Tick end = place(problem_.batches[batch]);
      occupy(problem_.batches[batch], with_cleanings);
      makespan = std::max(makespan, end);
      if (const int order = problem_.batches[batch].order; order != kNone)
        completions_[order] = std::max(completions_[order], end);
    }
    if (!tardiness_) return static_cast<double>(makespan);
    double late = 0;
    for (std::size_t order = 0; order < completions_.size(); ++order) {
      const ProblemOrder& own = problem_.orders[order];
      late += own.weight * static_cast<double>(std::max<Tick>(0, completions_[order] - own.due));
    }
    return late;
  }

  [[nodiscard]] const Plan& plan() const { return plan_; }

 private:
  struct Left {
    Tick free = 0;
    int product = 0;
  };

  [[nodiscard]] Tick fit(int vessel, Tick time, Tick length) const {
    const int calendar = problem_.vessels[vessel].calendar;
    return calendar == kNone ? time : problem_.hours[calendar].earliest_fit(time, length);
  }

  [[nodiscard]] PlannedTask task_on(const Mode& mode, const ProblemStage& stage, int product, Tick arrival) const {
    const Succession pair = problem_.succession(mode.unit, vessels_[mode.unit].product, product);
    const Tick cleaning = pair.count == 0 ? 0 : problem_.cleaning_options[pair.first].time;
    const Tick ready = std::max(arrival, fit(mode.unit, vessels_[mode.unit].free, cleaning) + cleaning);
    const int calendar = problem_.vessels[mode.unit].calendar;
    const bool pauses = stage.pausable && calendar != kNone;
    const Tick load = pauses && loads_when_closed_ ? ready : fit(mode.unit, ready, pauses ? 1 : mode.time);
    const Tick end = pauses ? problem_.hours[calendar].finish(load, mode.time) : load + mode.time;
    return {.unit = mode.unit, .load = load, .process_end = end, .unload = end};
  }

  /// Returns when the batch ends. One that may not wait starts later until it need not.
  Tick place(const ProblemBatch& batch) {
    const auto& stages = problem_.products[batch.product].stages;
    PlannedTask* const tasks = &plan_.tasks[batch.first_task];
    for (int at = 0; at < std::ssize(stages); ++at) {
      const Tick arrival = at == 0 ? batch.release : tasks[at - 1].process_end;
      tasks[at].process_end = kNever;
      for (const Mode& mode : stages[at].modes) {
        const PlannedTask task = task_on(mode, stages[at], batch.product, arrival);
        if (task.process_end < tasks[at].process_end) tasks[at] = task;
      }
      if (at > 0 && stages[at - 1].link != Link::store) hand_over(stages[at - 1], tasks[at - 1], tasks[at].load);
    }
    for (int at = static_cast<int>(stages.size()) - 1; at-- > 0;) {
      if (stages[at].link != Link::zero_wait) continue;
      tasks[at].load += tasks[at + 1].load - tasks[at].process_end;
      tasks[at].process_end = tasks[at].unload = tasks[at + 1].load;
    }
    return tasks[stages.size() - 1].process_end;
  }

  void hand_over(const ProblemStage& stage, PlannedTask& task, Tick next_load) const {
    task.unload = next_load;
    for (const int tank : stage.tanks) {
      const Tick move = std::max(task.process_end, vessels_[tank].free);
      if (move >= task.unload || !problem_.vessels[tank].takes_from(task.unit)) continue;
      task.unload = move;
      task.tank = tank;
    }
  }

  void occupy(const ProblemBatch& batch, bool with_cleanings) {
    const int end = batch.first_task + static_cast<int>(problem_.products[batch.product].stages.size());
    for (int index = batch.first_task; index < end; ++index) {
      const PlannedTask& task = plan_.tasks[index];
      Left& unit = vessels_[task.unit];
      const Succession pair =
          with_cleanings ? problem_.succession(task.unit, unit.product, batch.product) : Succession{};
      if (pair.count > 0) {
        const Tick start = fit(task.unit, unit.free, problem_.cleaning_options[pair.first].time);
        plan_.cleanings.push_back({task.unit, unit.product, batch.product, pair.first, start, index});
      }
      unit = {task.unload, batch.product};
      if (task.tank != kNone) vessels_[task.tank] = {plan_.tasks[index + 1].load, batch.product};
    }
  }

  const Problem& problem_;
  bool tardiness_;
  bool loads_when_closed_;
  Plan plan_;
  std::vector<Left> vessels_;
  std::vector<Tick> completions_;
};

struct Annealed {
  double value = 0;
  std::vector<int> list;
  std::vector<std::pair<double, double>> gains;  ///< Seconds, and the value then.
};

/// It starts from the orders by due date, and else as they are listed.
Annealed anneal(const Problem& problem, bool tardiness, double seconds, std::uint64_t seed) {
  const auto began = std::chrono::steady_clock::now();
  search::Dice dice(seed);
  Decoder decoder(problem, tardiness);
  const int size = static_cast<int>(problem.batches.size());
  std::vector<int> list(size);
  std::iota(list.begin(), list.end(), 0);
  std::ranges::stable_sort(list, {}, [&](int batch) {
    const int order = problem.batches[batch].order;
    return std::pair(order == kNone ? kNever : problem.orders[order].due, order);
  });
  double value = decoder.decode(list);
  Annealed best{value, list, {{0, value}}};
  const double scale = search::mean_task_time(problem) * (tardiness ? 10 : 1);
  for (std::vector<int> trial;;) {
    const double spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    if (spent >= seconds) return best;
    trial = list;
    const int from = dice.below(size);
    const int to = dice.chance(0.5) ? dice.below(size) : std::clamp(from - kNear + dice.below(2 * kNear), 0, size - 1);
    if (dice.chance(0.5)) {
      std::swap(trial[from], trial[to]);
    } else {
      trial.erase(trial.begin() + from);
      trial.insert(trial.begin() + to, list[from]);
    }
    const double tried = decoder.decode(trial);
    if (tried - value > scale * kHot * std::pow(kCold / kHot, spent / seconds) * dice.tolerance()) continue;
    list.swap(trial);
    value = tried;
    if (value >= best.value) continue;
    best.value = value;
    best.list = list;
    best.gains.emplace_back(spent, value);
  }
}

void run(const std::vector<std::string>& words) {
  const Plant plant = read_plant(words.at(1));
  const Problem problem = compile(plant, {plant.objective});
  const bool tardiness = plant.objective == "tardiness";
  const double seconds = std::stod(words.at(2));
  std::vector<std::future<Annealed>> runs(std::stoi(words.at(3)));
  for (std::uint64_t seed = 1000 * std::stoull(words.at(4)); auto& run : runs)
    run = std::async(std::launch::async, anneal, std::cref(problem), tardiness, seconds, seed++);
  Annealed best;
  for (auto& run : runs) {
    Annealed own = run.get();
    for (const auto& [spent, value] : own.gains)
      std::cout << spent << ' ' << std::setprecision(12) << value * problem.clock.time(1) << '\n';
    if (best.list.empty() || own.value < best.value) best = std::move(own);
  }

  Decoder decoder(problem, tardiness, seconds > 0);
  const double value = decoder.decode(best.list, true) * problem.clock.time(1);
  Schedule schedule = to_schedule(plant, problem, decoder.plan());
  schedule.status = Status::feasible;
  schedule.objective = {plant.objective, value};
  write_file(words.at(5), to_json(schedule));
}

}  // namespace
}  // namespace batchwright

int main(int count, char** words) {
  try {
    batchwright::run({words, words + count});
    return 0;
  } catch (const std::exception& fault) {
    std::cerr << fault.what() << '\n';
    return 2;
  }
}
