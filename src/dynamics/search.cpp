#include "dynamics/search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "dynamics/joint.hpp"
#include "dynamics/refinement.hpp"
#include "dynamics/stand_in.hpp"
#include "flexible/flexible.hpp"
#include "plant/curve.hpp"
#include "solve/sequential.hpp"

namespace batchwright::dynamics {
namespace {

/// The scheduler's steps for each stand-in in the first round, and their growth from round to round.
constexpr std::int64_t kFirstSteps = 200;
constexpr std::int64_t kGrowth = 4;
/// Rounds go on without a gain until they have this many steps for each pair of batches, or the most.
constexpr std::int64_t kStepsPerPair = 30;
constexpr std::int64_t kEnoughSteps = 50'000;
/// A step on fixed times is this many times cheaper.
constexpr std::int64_t kFixedStepsPerStep = 10;
constexpr int kMostRepricings = 4;
/// In each round: the second where the stand-in promises more than its sequence turns out to give.
constexpr int kVariations = 2;
constexpr int kVariationsInDoubt = 12;

// Shares of the objective's size.
constexpr double kLeastGain = 1e-7;
constexpr double kGainWorthARound = 2e-5;
/// How far a stand-in's value may fall short of the truth: with prices it is an upper estimate, but for its tables.
constexpr double kPricedError = 5e-5;
constexpr double kUnpricedError = 0.03;
/// Counts that were further behind than this in the first round are dropped. It halves from round to round.
constexpr double kFirstWindow = 0.04;

/// The program for a run to each batch is kept below this many states at nodes.
constexpr std::size_t kMostPolishedStates = 12'000;

std::string outline_of(const Schedule& schedule) {
  std::map<std::string_view, std::map<double, std::string>> by_unit;
  for (const Batch& batch : schedule.batches) {
    for (const Task& task : batch.tasks) {
      const auto roughly = std::lround(8 * std::log(1e-9 + task.process_end - task.process));
      by_unit[task.unit][task.start] +=
          fmt::format("{} {} {};", batch.order.value_or(batch.product), task.tank.value_or(""), roughly);
    }
  }
  std::string outline;
  for (const auto& [unit, tasks] : by_unit) {
    outline += unit;
    for (const auto& task : tasks) outline += task.second;
  }
  for (const Cleaning& cleaning : schedule.cleanings) outline += cleaning.method.value_or("") + ';';
  return outline;
}

/// Lets each tank of a stand-in take what it takes in the plant, whatever the stand-in's sizes. False if none changes.
bool open_tanks(const Plant& plant, Plant& stand_in) {
  bool changed = false;
  for (std::size_t index = 0; index < plant.tanks.size(); ++index) {
    const Tank& stated = plant.tanks[index];
    if (!stated.capacity) continue;
    Tank& tank = stand_in.tanks[index];
    tank.capacity.reset();
    tank.holds.emplace();
    for (const Product& product : plant.products) {
      const bool listed = !stated.holds || std::ranges::count(*stated.holds, product.name) > 0;
      if (listed && product.batch_size <= *stated.capacity) tank.holds->push_back(product.name);
    }
    changed = true;
  }
  return changed;
}

std::size_t states_in(const Runs& runs) {
  std::size_t states = 0;
  for (const std::shared_ptr<const Run>& run : runs) {
    for (std::size_t stage = 0; run && stage < run->size(); ++stage)
      states += (*run)[stage].states.size() * (*run)[stage].states.front().size();
  }
  return states;
}

/// Nothing if no run has a bend left to follow.
std::optional<Runs> sharpened_runs(const Works& works, const Operation& operation) {
  Runs runs = operation.runs;
  std::map<const Run*, std::shared_ptr<const Run>> done;
  bool changed = false;
  for (std::size_t batch = 0; batch < runs.size(); ++batch) {
    if (!runs[batch]) continue;
    std::shared_ptr<const Run>& finer = done[runs[batch].get()];
    if (!finer) {
      Run run = *runs[batch];
      const Maker& maker = *works.makers[works.product_named(operation.schedule.batches[batch].product)];
      changed = sharpen(maker.model(), run) || changed;
      finer = std::make_shared<const Run>(std::move(run));
    }
    runs[batch] = finer;
  }
  return changed ? std::optional(runs) : std::nullopt;
}

}  // namespace

std::int64_t Search::steps() const { return kFirstSteps * static_cast<std::int64_t>(std::pow(kGrowth, round_)); }

void Search::keep_if_best(const Operation& operation) {
  if (best_ && !operation.beats(*best_, 0)) return;
  best_ = operation;
  if (operation.miss == 0) works_.budget.offer(works_.purpose.sign(), operation.value, operation.schedule);
}

bool Search::offer(const Operation& operation) {
  keep_if_best(operation);
  if (current_ && !operation.beats(*current_, kLeastGain)) return false;
  current_ = operation;

  return true;
}

bool Search::is_priced() const { return works_.purpose.currency() != nullptr && works_.purpose.limits.empty(); }

double Search::estimate_of(const Schedule& sequence) const {
  return works_.purpose.sign() * sequence.metrics.at(works_.purpose.objective);
}

SolveOptions Search::options_from(const Operation* basis) const {
  return {.objective = works_.purpose.objective,
          .limits = works_.purpose.limits,
          .engine = Engine::search,
          .start_from = basis != nullptr ? without_profiles(basis->schedule) : hint_};
}

std::optional<Schedule> Search::scheduled(const Plant& plant, SolveOptions options, std::int64_t most_steps) {
  if (works_.budget.is_over()) return std::nullopt;
  options.effort = works_.budget.effort_for(most_steps);
  const auto now = std::chrono::steady_clock::now();
  if (!has_time_ranges(plant)) *options.effort.work_limit *= kFixedStepsPerStep;
  Result result = has_time_ranges(plant) ? solve_flexible(plant, options, now, Nominal::ignored)
                                         : solve_sequential(plant, options, now);
  const bool found = result.schedule.status == Status::feasible || result.schedule.status == Status::optimal;
  return found ? std::optional(std::move(result.schedule)) : std::nullopt;
}

std::optional<Schedule> Search::sequence_for(const std::vector<Stance>& stances, const Operation* basis) {
  Plant plant = stand_in(works_, stances);
  SolveOptions options = options_from(basis);
  std::optional<Schedule> sequence = scheduled(plant, options, steps());
  if (sequence || (current_ && current_->miss == 0)) return sequence;
  // The joint program may yet keep a limit, at other prices, and make a batch small enough for a tank.
  const bool eased = open_tanks(works_.plant, plant) || !options.limits.empty();
  options.limits.clear();
  return eased ? scheduled(plant, options, steps()) : std::nullopt;
}

std::optional<Operation> Search::operated(const Schedule& sequence, const Runs& starts, const Market& market) {
  std::optional<Operation> operation = operate(works_, sequence, starts, market, {});
  // Moved times can close a ring of transfers.
  if (!operation && has_time_ranges(works_.plant))
    operation = operate(works_, sequence, starts, market, {.times = false});
  return operation;
}

void Search::take_sequence(const Schedule& schedule) {
  take_hint(schedule);
  if (const auto operation = operated(schedule, first_runs(works_, schedule), works_.first_market)) offer(*operation);
}

/// One run for each product needs no joint program, so it gives a schedule soonest.
void Search::try_fixed_recipes(const Counts& counts) {
  const std::optional<std::vector<Stance>> stances = stances_for(works_, counts, nullptr, Recipes::fixed);
  const std::optional<Schedule> sequence = stances ? sequence_for(*stances, nullptr) : std::nullopt;
  if (!sequence) return;
  const Runs runs = runs_near(works_, *stances, *sequence);
  const std::optional<Operation> plain = operation_of(works_, *sequence, runs, works_.first_market);
  if (plain) keep_if_best(*plain);
  // The prices of a schedule that pays penalties are the penalties', and would mislead the next step.
  if (plain && falls_short(works_, *plain) && has_time_ranges(works_.plant)) return;
  if (const auto operation = operated(*sequence, runs, works_.first_market)) offer(*operation);
}

bool Search::try_counts(Counts counts, std::optional<Operation> basis) {
  const double error = is_priced() ? kPricedError : kUnpricedError;
  trials_[counts] = {round_, HUGE_VAL, basis.has_value()};

  // Counts chosen without any prices are seldom worth a second look.
  const int pricings = basis ? kMostRepricings : 1;
  bool gained = false;
  for (int pricing = 0; pricing < pricings; ++pricing) {
    const auto stances = stances_for(works_, counts, basis ? &*basis : nullptr, Recipes::flexible);
    const std::optional<Schedule> sequence = stances ? sequence_for(*stances, basis ? &*basis : nullptr) : std::nullopt;
    if (!sequence) break;
    const Trial& trial = trials_[counts] = {round_, estimate_of(*sequence), basis.has_value()};
    const double lead =
        current_ && current_->miss == 0 ? (current_->value - trial.estimate) / current_->size : HUGE_VAL;
    if (lead < -error || !operated_.insert(outline_of(*sequence)).second) break;
    basis = operated(*sequence, runs_near(works_, *stances, *sequence), basis ? basis->market : works_.first_market);
    if (!basis) break;
    const double before = current_ && current_->miss == 0 ? current_->value : HUGE_VAL;
    const bool better = offer(*basis);
    gained = gained || better;
    // New prices are worth another look if they brought a gain, or if the old ones promised one.
    const bool stale = better ? before - basis->value > kGainWorthARound * basis->size : pricing == 0 && lead > error;
    if (!stale || works_.budget.is_spent()) break;
    counts = counts_of(works_, *basis);
  }
  return gained;
}

bool Search::try_if_promising(const Counts& counts) {
  if (works_.budget.is_spent()) return false;
  if (const auto known = trials_.find(counts); known != trials_.end()) {
    const double behind = (known->second.estimate - current_->value) / current_->size;
    if (known->second.round == round_ && known->second.priced) return false;
    if (current_->miss == 0 && counts != counts_of(works_, *current_) &&
        behind > std::ldexp(kFirstWindow, -known->second.round))
      return false;
  }
  return try_counts(counts, current_);
}

void Search::descend() {
  for (bool gained = true; gained;) {
    // The likeliest change of counts comes ahead of new prices for the present ones.
    std::vector<Counts> moves = counts_near(works_, *current_);
    moves.insert(moves.begin() + (moves.empty() ? 0 : 1), counts_of(works_, *current_));
    moves.emplace_back(works_.makers.size());
    gained = std::ranges::any_of(moves, [&](const Counts& counts) { return try_if_promising(counts); });
  }
}

/// Each sequence has prices of its own, and the best one need not come out on top at any other's. So this draws other
/// prices, or holds each batch to its share instead; and it begins afresh every other time.
bool Search::try_variation(int number) {
  constexpr double kPriceStep = 1.3;
  constexpr int kMostPriceSteps = 2;
  const Counts counts = counts_of(works_, *current_);
  std::optional<std::vector<Stance>> stances = stances_for(works_, counts, &*current_, Recipes::flexible);
  if (!stances) return false;
  bool exact = is_priced();
  for (std::size_t product = 0; product < counts.size() && works_.purpose.currency() != nullptr; ++product) {
    Stance& stance = (*stances)[product];
    if (counts[product].value_or(0) == 0 || stance.prices.amount <= 0) continue;
    if (number % 3 == 0 && current_->market.premiums[product] > 0) {
      stance.prices = current_->market.prices_for(works_.plant.products[product]);
      stance.amount.from = stance.size;
      exact = false;
    } else {
      // On a grid, so that curves serve again.
      const double level = std::round(std::log(stance.prices.amount) / std::log(kPriceStep));
      stance.prices.amount = std::pow(kPriceStep, level + dice_.below(2 * kMostPriceSteps + 1) - kMostPriceSteps);
    }
    stance.curves = works_.makers[product]->book.curves(stance.reference, stance.prices, stance.amount);
  }
  Plant plant = stand_in(works_, *stances);
  SolveOptions options = options_from(&*current_);
  if (number % 2 == 1) options.start_from.reset();
  // One order on all units is a far smaller space, and often holds the best.
  if (number % 4 == 1 && !plant.progress) plant.same_sequence = true;
  const std::optional<Schedule> sequence = scheduled(plant, options, std::max(kFirstSteps, steps() / kGrowth));
  if (!sequence) return false;
  const double lead = (current_->value - estimate_of(*sequence)) / current_->size;
  if (lead < -(exact ? kPricedError : kUnpricedError) || !operated_.insert(outline_of(*sequence)).second) return false;
  const auto operation = operated(*sequence, runs_near(works_, *stances, *sequence), current_->market);
  return operation && offer(*operation);
}

void Search::vary() {
  if (current_->miss > 0 || current_->runs.size() < 2) return;
  const Counts counts = counts_of(works_, *current_);
  const auto own = trials_.find(counts);
  const bool binds = std::ranges::any_of(counts, [](const std::optional<int>& count) { return count > 0; });
  const bool in_doubt =
      binds && (own == trials_.end() || current_->value - own->second.estimate > kPricedError * current_->size);
  bool gained = false;
  for (int left = in_doubt ? kVariationsInDoubt : kVariations; left > 0 && !works_.budget.is_spent(); --left) {
    gained = try_variation(variations_++) || gained;
  }
  if (gained && !works_.budget.is_spent()) try_counts(counts_of(works_, *current_), current_);
}

void Search::begin() {
  constexpr double kRoomy = 0.9;
  constexpr double kTight = 0.999;
  const Counts open(works_.makers.size());
  const auto is_wanting = [&] {
    return (!current_ || current_->miss > 0 || falls_short(works_, *current_)) && !works_.budget.is_over();
  };
  if (round_ == 0 && !current_) try_fixed_recipes(open);
  if (is_wanting()) try_counts(open, std::nullopt);
  for (const double share : {kRoomy, kTight}) {
    if (!is_wanting()) break;
    if (const Counts lean = lean_counts(works_, share); trials_[lean].round < round_) try_counts(lean, std::nullopt);
  }
}

void Search::go_on() {
  for (; !works_.budget.is_spent(); ++round_) {
    const std::optional<Operation> before = current_;
    if (!current_ && round_ > 0) begin();
    if (current_) descend();
    if (current_) vary();
    const std::int64_t batches = current_ ? std::ssize(current_->runs) : kEnoughSteps;
    const bool gained = current_ && (!before || current_->beats(*before, kGainWorthARound));
    if (!gained && steps() >= std::min(kEnoughSteps, kStepsPerPair * batches * batches)) return;
  }
}

void Search::polish() {
  constexpr int kMostSharpenings = 4;
  constexpr double kLeastSharpGain = 5e-6;
  if (!current_) return;
  Operation operation = *current_;
  const auto gain_from = [&](const Runs& runs, bool alone) {
    std::optional<Operation> found = operate(works_, operation.schedule, runs, operation.market, {.alone = alone});
    if (!found || !found->beats(operation, kLeastGain)) return false;
    const bool much = found->beats(operation, kLeastSharpGain);
    keep_if_best(operation = std::move(*found));
    return much;
  };
  const bool shares = std::set(operation.runs.begin(), operation.runs.end()).size() < operation.runs.size();
  if (shares && states_in(operation.runs) <= kMostPolishedStates) gain_from(operation.runs, true);
  for (int round = 0; round < kMostSharpenings; ++round) {
    const std::optional<Runs> finer = sharpened_runs(works_, operation);
    if (!finer || !gain_from(*finer, false)) break;
  }
}

}  // namespace batchwright::dynamics
