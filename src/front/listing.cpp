#include "front/listing.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "front/outline.hpp"

namespace batchwright::front {
namespace {

// The heat at the end of a run.
constexpr double kCold = 0.01;
constexpr double kColdForOutlines = 0.1;
constexpr double kHeatForOutlines = 1;
// A trial's end is forecast after every stretch of so many batches, from the last few of them.
constexpr std::size_t kStretch = 5;
constexpr int kLastFew = 3;
// A forecast may be too high by so much of one batch's share.
constexpr double kBenefitOfDoubt = 0.1;

/// A point's plan, kept as its genome so that annealing can go on from it.
struct Listed {
  std::shared_ptr<const Dispatcher> dispatcher;
  std::shared_ptr<const Genome> genome;

  Plan operator()() const { return dispatcher->plan_of(*genome); }
};

/// Each product in one campaign, with one method and one rule throughout.
Genome campaigns(const Problem& problem, Scout& scout) {
  Genome genome = random_genome(problem, scout);
  std::vector<double> turns(problem.products.size());
  std::ranges::generate(turns, [&] { return scout.share(); });
  const bool by_date = scout.share() < 0.5;
  std::ranges::sort(genome.order, {}, [&](int index) {
    const ProblemBatch& batch = problem.batches[index];
    const bool dated = by_date && batch.order != kNone;
    const Tick date = dated ? std::min(problem.orders[batch.order].due, problem.orders[batch.order].deadline) : kNever;
    return std::tuple(date, turns[batch.product], index);
  });
  std::ranges::fill(genome.methods, int{genome.methods.back()});
  std::ranges::fill(genome.units, random_rule(scout));
  return genome;
}

/// Changes a genome at random. Each change returns the first place in the order that it touched.
class Mutator {
 public:
  Mutator(const Problem& problem, Scout& scout, Genome& genome)
      : problem_(problem), scout_(scout), genome_(genome), size_(genome.order.size()) {}

  std::size_t mutate() {
    const std::size_t place = scout_.below(size_);
    const double draw = scout_.share();
    if (draw < 0.08 && !problem_.batches[genome_.order[place]].required) {
      genome_.made[genome_.order[place]].flip();
      return place;
    }
    if (draw < 0.35 && problem_.methods.size() > 1) return change_methods(place);
    if (draw > 0.75) return change_units(place);
    return draw > 0.65 ? exchange(place) : shift(place);
  }

 private:
  [[nodiscard]] int product_at(std::size_t place) const { return problem_.batches[genome_.order[place]].product; }

  // One place, the rest of its campaign, or a stretch of any length.
  std::size_t stretch_from(std::size_t place) {
    std::size_t end = place + 1;
    const double draw = scout_.share();
    while (draw < 0.25 && end < size_ && product_at(end) == product_at(place)) ++end;
    return draw > 0.85 ? end + scout_.below(std::min<std::size_t>(size_ - place, 24)) : end;
  }

  std::size_t near(std::size_t place) {
    if (scout_.share() < 0.4) return scout_.below(size_);
    return std::min(size_ - 1, std::max<std::size_t>(place + scout_.below(9), 4) - 4);
  }

  std::size_t change_methods(std::size_t place) {
    const auto method = static_cast<int>(scout_.below(problem_.methods.size()));
    if (scout_.below(size_ + 1) == 0) {
      genome_.methods.back() = method;
      return size_;
    }
    for (std::size_t at = place, end = stretch_from(place); at < end; ++at) genome_.methods[genome_.order[at]] = method;
    return place;
  }

  std::size_t change_units(std::size_t place) {
    const int product = product_at(place);
    const std::vector<ProblemStage>& stages = problem_.products[product].stages;
    const std::size_t stage = scout_.below(stages.size());
    const double draw = scout_.share();
    const int gene =
        draw < 0.3 ? stages[stage].modes[scout_.below(stages[stage].modes.size())].unit : random_rule(scout_);
    for (std::size_t at = place, end = stretch_from(place); at < end; ++at) {
      if (product_at(at) != product) continue;
      const auto first = genome_.units.begin() + problem_.batches[genome_.order[at]].first_task;
      if (draw > 0.7) std::fill_n(first, stages.size(), gene);
      first[static_cast<std::ptrdiff_t>(stage)] = gene;
    }
    return place;
  }

  std::size_t exchange(std::size_t place) {
    const std::size_t other = near(place);
    std::swap(genome_.order[place], genome_.order[other]);
    return std::min(place, other);
  }

  std::size_t shift(std::size_t place) {
    if (scout_.share() < 0.3) {
      while (place > 0 && product_at(place - 1) == product_at(place)) --place;
    }
    const std::size_t end = stretch_from(place);
    std::size_t to = near(place);
    if (scout_.share() < 0.5) {
      while (to > 0 && to < size_ && product_at(to - 1) == product_at(to)) ++to;
    }
    const auto at = [&](std::size_t index) { return genome_.order.begin() + static_cast<std::ptrdiff_t>(index); };
    if (to < place) {
      std::rotate(at(to), at(place), at(end));
    } else {
      std::rotate(at(place), at(end), at(std::min(size_, std::max(to, end + 1))));
    }
    return std::min(place, to);
  }

  const Problem& problem_;
  Scout& scout_;
  Genome& genome_;
  const std::size_t size_;
};

struct Verdict {
  double energy = Board::kInfinity;  ///< Lower is better.
  Totals totals;
  bool valid = false;
};

class ListWalk {
 public:
  ListWalk(const std::shared_ptr<const Dispatcher>& dispatcher, const Survey& survey, Scout& scout,
           const Values& weights)
      : dispatcher_(dispatcher),
        survey_(survey),
        scout_(scout),
        weights_(weights),
        size_(survey.problem.batches.size()),
        per_batch_((weights[0] + weights[1] + weights[2]) / static_cast<double>(size_)),
        trail_(dispatcher->empty_trail()) {
    const Goal goal = survey.tradeoff.together();
    foreseeable_ = !goal.involves(Metric::tardiness) && !goal.involves(Metric::earliness);
  }

  /// Works the trail out from a place on, and keeps the schedule if it is a new point.
  Verdict judge(const Genome& genome, std::size_t first) {
    const Dispatcher::Outcome outcome = dispatcher_->dispatch(genome, first, trail_, desk_);
    if (!outcome.placed) return {};
    double broken = outcome.past > 0 ? outcome.past / outcome.totals.makespan : 0;
    for (const Limit& limit : survey_.tradeoff.limits) {
      const double excess = limit.excess(outcome.totals);
      if (excess > 0) broken += excess / (std::abs(limit.most) + excess);
    }
    const Values values = survey_.tradeoff.values_of(outcome.totals);
    if (broken == 0 && scout_.is_new(values)) {
      scout_.keep({values, Listed{dispatcher_, std::make_shared<const Genome>(genome)}});
    }
    // Most changes leave the makespan as it is, so the units that end sooner have a say too.
    Totals smoothed = outcome.totals;
    smoothed.makespan += 0.2 * (outcome.mean_end - smoothed.makespan);
    // Breaking a deadline or a limit by a hundredth costs about a tenth of the ranges.
    return {energy_of(smoothed) + 10 * broken, smoothed, broken == 0};
  }

  void anneal(Genome start, double heat, std::int64_t moves) {
    current_ = std::move(start);
    cool(heat, kCold, moves, [&](double most) {
      trial_ = current_;
      try_move(Mutator(survey_.problem, scout_, trial_).mutate(), most);
    });
  }

  void anneal(Outline outline, double heat, std::int64_t moves) {
    outline.write(current_);
    Outline changed = outline;
    cool(heat, kColdForOutlines, moves, [&](double most) {
      changed = outline;
      changed.mutate(scout_);
      changed.write(trial_);
      if (try_move(0, most)) std::swap(outline, changed);
    });
  }

 private:
  /// Calls `move` with the most energy that it may accept.
  template <class Move>
  void cool(double heat, double cold, std::int64_t moves, const Move& move) {
    verdict_ = judge(current_, 0);
    kept_ = trail_;
    in_step_ = size_;
    double temperature = heat * per_batch_;
    const double cooling = std::pow(cold / heat, 1 / static_cast<double>(moves));
    for (std::int64_t made = 0; made < moves; ++made, temperature *= cooling) {
      if (made % kMovesPerStep == 0 && !scout_.take_step()) break;
      move(verdict_.energy - temperature * std::log(1 - scout_.share()));
    }
  }

  [[nodiscard]] double energy_of(const Totals& totals) const {
    return survey_.weigh(weights_, survey_.tradeoff.values_of(totals));
  }

  /// Takes the trial, which differs from a place on, if it has at most so much energy. Returns whether it did.
  bool try_move(std::size_t first, double most) {
    while (first < size_ && is_alike(first)) ++first;
    if (first == size_ && current_.methods.back() == trial_.methods.back()) {
      std::swap(current_, trial_);
      return true;
    }
    if (std::isinf(verdict_.energy)) first = 0;
    if (first > in_step_) trail_.copy_from(kept_, in_step_, first);
    in_step_ = first;
    std::size_t reached = first;
    if (foreseeable_ && verdict_.valid && !holds_promise(reached, most)) return false;
    const Verdict verdict = judge(trial_, reached);
    if (verdict.energy > most) return false;
    kept_.copy_from(trail_, first, size_);
    in_step_ = size_;
    verdict_ = verdict;
    std::swap(current_, trial_);
    return true;
  }

  /// Works the trail out in short stretches past the change, for as long as the trial is not clearly behind.
  bool holds_promise(std::size_t& reached, double most) {
    if (reached == size_ || current_.made != trial_.made) return true;
    std::size_t end = size_;
    while (end > reached && is_alike(end - 1)) --end;
    for (end += kStretch; end < size_; end += kStretch) {
      if (!dispatcher_->advance(trial_, reached, end, trail_, desk_)) return false;
      reached = end;
      // As if the rest kept the lead or the lag that the last few batches have.
      Totals forecast = verdict_.totals;
      Tick lag = 0;
      for (std::size_t place = end; place > end - kLastFew; --place)
        lag += trail_.progress[place].end - kept_.progress[place].end;
      forecast.makespan += survey_.problem.clock.time(lag) / kLastFew;
      for (int entry = 0; entry < Burden::kSize; ++entry) {
        forecast.burden[entry] += trail_.progress[end].burden[entry] - kept_.progress[end].burden[entry];
      }
      if (energy_of(forecast) > most + kBenefitOfDoubt * per_batch_) return false;
    }
    return true;
  }

  /// Whether nothing but the name tells apart the batches that the trial and the current genome have at a place.
  [[nodiscard]] bool is_alike(std::size_t place) const {
    const int first = current_.order[place];
    const int second = trial_.order[place];
    const ProblemBatch& batch = survey_.problem.batches[first];
    const ProblemBatch& twin = survey_.problem.batches[second];
    if (current_.made[first] != trial_.made[second]) return false;
    if (batch.product != twin.product || batch.order != twin.order || current_.methods[first] != trial_.methods[second])
      return false;
    const auto units = current_.units.begin() + batch.first_task;
    return std::equal(units, units + std::ssize(survey_.problem.products[batch.product].stages),
                      trial_.units.begin() + twin.first_task);
  }

  const std::shared_ptr<const Dispatcher>& dispatcher_;
  const Survey& survey_;
  Scout& scout_;
  const Values weights_;
  const std::size_t size_;
  const double per_batch_;    // One batch's share of the weighted ranges.
  bool foreseeable_ = false;  // The objectives follow from the burdens and the makespan.
  Genome current_;
  Verdict verdict_;
  Dispatcher::Trail kept_;
  Genome trial_;
  Dispatcher::Trail trail_;
  std::size_t in_step_ = 0;  // The last place at which the two trails agree.
  Dispatcher::Desk desk_;
};

}  // namespace

void list_campaigns(const std::shared_ptr<const Dispatcher>& dispatcher, const Survey& survey, Scout& scout) {
  ListWalk walk(dispatcher, survey, scout, {1, 1, 1});
  for (int count = 0; count < 100 && !scout.exhausted(); ++count) walk.judge(campaigns(survey.problem, scout), 0);
}

void anneal_outline(const std::shared_ptr<const Dispatcher>& dispatcher, const Survey& survey, Scout& scout,
                    const Values& weights, std::int64_t moves) {
  ListWalk(dispatcher, survey, scout, weights).anneal(Outline(survey.problem, scout), kHeatForOutlines, moves);
}

void anneal_list(const std::shared_ptr<const Dispatcher>& dispatcher, const Survey& survey, Scout& scout,
                 const Values& weights, double heat, std::int64_t moves) {
  const Archive::Point* best = scout.best_for([&](const Values& values) { return survey.weigh(weights, values); });
  Genome start;
  if (best == nullptr) {
    start = campaigns(survey.problem, scout);
  } else if (const auto* listed = best->plan.target<Listed>()) {
    start = *listed->genome;
  } else {
    start = genome_of(survey.problem, best->plan());
  }
  ListWalk(dispatcher, survey, scout, weights).anneal(std::move(start), heat, moves);
}

}  // namespace batchwright::front
