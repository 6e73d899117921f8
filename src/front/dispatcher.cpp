#include "front/dispatcher.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "line/concerns.hpp"
#include "line/layout.hpp"

namespace batchwright::front {
namespace {

constexpr std::size_t kLargestTable = 500'000;
constexpr std::array<double, kRules> kThrift{0, 0.3, 1, 3, 100};

/// Unrolled, the sum stays in vector registers.
inline void add_burdens(Burden& sum, const Burden& one, const Burden& other) {
#pragma GCC unroll 6
  for (int entry = 0; entry < Burden::kSize; ++entry) sum[entry] += one[entry] + other[entry];
}

bool can_list(const Problem& problem, const ProblemProduct& product) {
  std::vector<bool> visited(problem.units, false);
  for (const ProblemStage& stage : product.stages) {
    if (!stage.needs.empty() || stage.start_in != kNone) return false;
    for (const Mode& mode : stage.modes) {
      const ProblemVessel& unit = problem.vessels[mode.unit];
      const bool has_length = stage.prepare + stage.load + mode.time + stage.unload > 0;
      if (visited[mode.unit] || !has_length || !line::is_plain(unit)) return false;
      visited[mode.unit] = true;
    }
  }
  return true;
}

}  // namespace

std::shared_ptr<const Dispatcher> Dispatcher::make(const Problem& problem, const Tradeoff& tradeoff) {
  const std::size_t states = problem.products.size() + 1;
  const std::size_t per_unit = std::max(states * states * (problem.methods.size() + 1), 4 * problem.batches.size());
  if (problem.batches.empty() || per_unit * problem.units > kLargestTable || line::has_other_rules(problem))
    return nullptr;
  if (!std::ranges::all_of(problem.products, [&](const auto& product) { return can_list(problem, product); }))
    return nullptr;
  return std::make_shared<Dispatcher>(problem, tradeoff);
}

Dispatcher::Dispatcher(const Problem& problem, const Tradeoff& tradeoff)
    : problem_(problem), methods_(std::max(1, static_cast<int>(problem.methods.size()))), states_(problem.idle() + 1) {
  double time = 0;
  Burden sizes;
  const auto count = [&sizes](const Burden& burden, double share) {
    for (int entry = 0; entry < Burden::kSize; ++entry) sizes[entry] += std::abs(burden[entry]) * share;
  };
  for (int task = 0; task < std::ssize(problem.tasks); ++task) {
    const std::vector<Mode>& modes = problem.stage_of(task).modes;
    time += static_cast<double>(modes.front().time);
    Burden difference = modes.front().burden;
    for (int entry = 0; entry < Burden::kSize; ++entry) difference[entry] -= modes.back().burden[entry];
    count(difference, 1);
  }
  const double per_cleaning =
      static_cast<double>(problem.tasks.size()) / static_cast<double>(problem.cleaning_burdens.size());
  for (const Burden& burden : problem.cleaning_burdens) count(burden, per_cleaning);
  for (const Term& term : tradeoff.objectives) {
    const line::Form form = line::numerator_of(term.metric);
    for (int entry = 0; entry < Burden::kSize; ++entry) {
      if (form.burden[entry] != 0 && sizes[entry] > 0) ticks_per_burden_[entry] = time / sizes[entry];
    }
  }

  for (int to = 0; to < states_; ++to) {
    for (int method = 0; method < methods_; ++method) {
      for (int unit = 0; unit < problem.units; ++unit) {
        for (int from = 0; from < states_; ++from) washes_.push_back(resolve(unit, from, to, method));
      }
    }
  }
  for (const ProblemProduct& product : problem.products) {
    std::vector<float>& weights = mode_weights_.emplace_back();
    for (const ProblemStage& stage : product.stages) {
      for (const Mode& mode : stage.modes) weights.push_back(static_cast<float>(weight_of(mode.burden)));
    }
  }
  if (problem.orders.empty() && std::ranges::all_of(problem.batches, &ProblemBatch::required)) {
    Genome all{std::vector<bool>(problem.batches.size(), true), std::vector<int>(problem.batches.size())};
    std::iota(all.order.begin(), all.order.end(), 0);
    Desk desk;
    Totals totals;
    add_up(all, {}, desk, totals);
    fixed_totals_ = totals;
  }
}

double Dispatcher::weight_of(const Burden& burden) const {
  return line::dot({.burden = ticks_per_burden_}, {.burden = burden});
}

Dispatcher::Wash Dispatcher::resolve(int unit, int from, int to, int method) const {
  const Succession succession = problem_.succession(unit, from, to);
  if (succession.forbidden) return {kNever};
  if (succession.skippable) return {};
  const auto options = problem_.options(succession);
  auto option = std::ranges::find(options, method, &CleaningOption::method);
  if (option == options.end()) option = std::ranges::find(options, kNone, &CleaningOption::method);
  if (option == options.end() && !problem_.cleaning_per_batch) option = options.begin();
  if (option == options.end()) return {kNever};
  const Burden& burden = problem_.cleaning_burdens[option->burden];
  return {option->time, static_cast<float>(weight_of(burden)),
          succession.first + static_cast<int>(option - options.begin()), &burden};
}

void Dispatcher::Trail::copy_from(const Trail& other, std::size_t first, std::size_t last) {
  const std::size_t width = units.size() / progress.size();
  std::copy_n(&other.units[first * width], (last + 1 - first) * width, &units[first * width]);
  std::copy_n(&other.progress[first], last + 1 - first, &progress[first]);
}

Dispatcher::Trail Dispatcher::empty_trail() const {
  Trail trail{.progress = std::vector<Progress>(problem_.batches.size() + 1)};
  for (const ProblemVessel& unit : std::span(problem_.vessels).first(problem_.units)) {
    trail.units.push_back({unit.available_from, unit.last_product});
  }
  trail.units.resize(trail.units.size() * trail.progress.size());
  return trail;
}

bool Dispatcher::choose_units(const Genome& genome, int index, int method, const UnitState* units, Desk& desk) const {
  const ProblemBatch& batch = problem_.batches[index];
  const std::vector<ProblemStage>& stages = problem_.products[batch.product].stages;
  const float* mode_weight = mode_weights_[batch.product].data();
  const Wash* washes = &wash(0, 0, batch.product, method);
  const ProblemVessel* sender = nullptr;
  Tick ready = batch.release;
  desk.visits.resize(stages.size());
  for (std::size_t number = 0; number < stages.size(); ++number) {
    const ProblemStage& stage = stages[number];
    const int gene = genome.units[batch.first_task + number];
    const double thrift = gene < 0 ? kThrift[-1 - gene] : 0;
    Desk::Visit best;
    double least = 0.5 * static_cast<double>(kNever);
    for (const Mode& mode : stage.modes) {
      const Wash& cleaning = washes[mode.unit * states_ + units[mode.unit].held];
      const Tick load = std::max(ready, units[mode.unit].free + cleaning.time + stage.prepare);
      double rank = static_cast<double>(load + mode.time) + thrift * (cleaning.weight + *mode_weight++);
      if (mode.unit == gene && cleaning.time != kNever) rank = -Board::kInfinity;
      if (rank < least && (sender == nullptr || sender->sends_to(mode.unit))) {
        least = rank;
        best = {&mode, &cleaning, load, load + stage.load + mode.time};
      }
    }
    if (best.mode == nullptr) return false;
    desk.visits[number] = best;
    sender = &problem_.vessels[best.mode->unit];
    ready = stage.link == Link::in_line ? best.load + stage.in_line_offset : best.unload;
  }
  return true;
}

// From the last stage back, each is held until the next can take the batch, or started later if it may not wait.
void Dispatcher::occupy(int index, UnitState* units, Progress& progress, Desk& desk, Plan* plan) const {
  const ProblemBatch& batch = problem_.batches[index];
  const std::vector<ProblemStage>& stages = problem_.products[batch.product].stages;
  progress.end = desk.visits.back().unload + stages.back().unload;
  if (batch.order != kNone) progress.past += std::max<Tick>(0, progress.end - problem_.orders[batch.order].deadline);
  Tick next = kNever;
  Burden burden = progress.burden;
  for (std::size_t number = stages.size(); number-- > 0;) {
    const ProblemStage& stage = stages[number];
    const Desk::Visit& visit = desk.visits[number];
    Tick delay = 0;
    if (stage.link == Link::in_line) {
      delay = next - stage.in_line_offset - visit.load;
    } else if (stage.link != Link::last) {
      delay = std::max<Tick>(0, next - visit.unload - (stage.link == Link::zero_wait ? 0 : stage.max_wait));
    }
    const Tick unload = stage.link == Link::direct || stage.link == Link::tank ? next : visit.unload + delay;
    next = visit.load + delay;

    UnitState& unit = units[visit.mode->unit];
    add_burdens(burden, visit.mode->burden, *visit.wash->burden);
    if (plan != nullptr) {
      const int task = batch.first_task + static_cast<int>(number);
      plan->tasks[task] = {
          .unit = visit.mode->unit, .load = next, .process_end = visit.unload + delay, .unload = unload};
      if (visit.wash->option != kNone) {
        const Tick latest = next - stage.prepare - visit.wash->time;
        const Tick start = std::max(unit.free, latest - problem_.vessels[visit.mode->unit].max_clean_hold);
        plan->cleanings.push_back({visit.mode->unit, unit.held, batch.product, visit.wash->option, start, task});
      }
    }
    unit = {unload + stage.unload, batch.product, true};
  }
  progress.burden = burden;
}

bool Dispatcher::finish(const Genome& genome, const UnitState* units, Outcome& outcome, Plan* plan) const {
  const auto fits = [&](int method) {
    for (int unit = 0; unit < problem_.units; ++unit) {
      if (units[unit].used && wash(unit, units[unit].held, problem_.idle(), method).time == kNever) return false;
    }
    return true;
  };
  int method = std::max(0, genome.methods.back());
  for (int tried = 1; !fits(method); ++tried, method = (method + 1) % methods_) {
    if (tried == methods_) return false;
  }
  Tick makespan = 0;
  Tick ends = 0;
  for (int unit = 0; unit < problem_.units; ++unit) {
    if (!units[unit].used) continue;
    const Wash& cleaning = wash(unit, units[unit].held, problem_.idle(), method);
    makespan = std::max(makespan, units[unit].free + cleaning.time);
    ends += units[unit].free + cleaning.time;
    if (cleaning.option == kNone) continue;
    outcome.totals.burden += *cleaning.burden;
    if (plan != nullptr)
      plan->cleanings.push_back({unit, units[unit].held, problem_.idle(), cleaning.option, units[unit].free});
  }
  outcome.mean_end = problem_.clock.time(ends) / problem_.units;
  outcome.totals.makespan = problem_.clock.time(makespan);
  outcome.past += problem_.clock.time(std::max<Tick>(0, makespan - problem_.horizon));
  return true;
}

void Dispatcher::add_up(const Genome& genome, const Trail& trail, Desk& desk, Totals& totals) const {
  if (fixed_totals_) return line::add(totals, *fixed_totals_, 1);
  desk.made.assign(problem_.products.size(), 0);
  desk.completions.assign(problem_.orders.size(), 0);
  for (std::size_t place = 0; place < genome.order.size(); ++place) {
    if (!genome.made[genome.order[place]]) continue;
    const ProblemBatch& batch = problem_.batches[genome.order[place]];
    ++desk.made[batch.product];
    if (batch.order == kNone) continue;
    desk.completions[batch.order] = std::max(desk.completions[batch.order], trail.progress[place + 1].end);
  }
  for (std::size_t index = 0; index < desk.made.size(); ++index) {
    const ProblemProduct& product = problem_.products[index];
    line::add(totals, {.amount = product.batch_size, .revenue = product.revenue, .burden = product.burden},
              desk.made[index]);
    totals.burden[Burden::kCost] += product.shortfall_cost(desk.made[index]);
  }
  for (std::size_t index = 0; index < desk.completions.size(); ++index) {
    const ProblemOrder& order = problem_.orders[index];
    if (order.due == kNever || order.batches == 0) continue;
    const double late = order.weight * problem_.clock.time(desk.completions[index] - order.due);
    (late > 0 ? totals.tardiness : totals.earliness) += std::abs(late);
  }
}

bool Dispatcher::advance(const Genome& genome, std::size_t first, std::size_t end, Trail& trail, Desk& desk,
                         Plan* plan) const {
  UnitState* units = &trail.units[first * problem_.units];
  for (std::size_t place = first; place < end; ++place) {
    units = std::copy_n(units, problem_.units, units + problem_.units) - problem_.units;
    trail.progress[place + 1] = trail.progress[place];
    const int batch = genome.order[place];
    if (!genome.made[batch]) continue;
    int method = std::max(0, genome.methods[batch]);
    for (int tried = 1; !choose_units(genome, batch, method, units, desk); ++tried, method = (method + 1) % methods_) {
      if (tried == methods_) return false;
    }
    occupy(batch, units, trail.progress[place + 1], desk, plan);
  }
  return true;
}

Dispatcher::Outcome Dispatcher::dispatch(const Genome& genome, std::size_t first, Trail& trail, Desk& desk,
                                         Plan* plan) const {
  if (!advance(genome, first, genome.order.size(), trail, desk, plan)) return {};
  const UnitState* units = &trail.units[genome.order.size() * problem_.units];
  Outcome outcome{.totals = {.burden = trail.progress.back().burden},
                  .past = problem_.clock.time(trail.progress.back().past)};
  outcome.placed = finish(genome, units, outcome, plan);
  add_up(genome, trail, desk, outcome.totals);
  return outcome;
}

Plan Dispatcher::plan_of(const Genome& genome) const {
  Plan plan{std::vector<PlannedTask>(problem_.tasks.size())};
  Trail trail = empty_trail();
  Desk desk;
  dispatch(genome, 0, trail, desk, &plan);
  return plan;
}

}  // namespace batchwright::front
