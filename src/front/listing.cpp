#include "front/listing.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace batchwright::front {
namespace {

// A step of the native search takes about as long as so many moves.
constexpr std::int64_t kMovesPerStep = 32;
// The heat at the end of a run.
constexpr double kCold = 0.01;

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
  std::ranges::fill(genome.units, -1 - static_cast<int>(scout.below(kRules)));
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
    const int gene = draw < 0.3 ? stages[stage].modes[scout_.below(stages[stage].modes.size())].unit
                                : -1 - static_cast<int>(scout_.below(kRules));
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

class ListWalk {
 public:
  ListWalk(const std::shared_ptr<const Dispatcher>& dispatcher, const Survey& survey, Scout& scout,
           const Values& weights)
      : dispatcher_(dispatcher), survey_(survey), scout_(scout), weights_(weights), trail_(dispatcher->empty_trail()) {}

  /// Lower is better. Breaking a deadline or a limit by a hundredth costs about a tenth of the ranges.
  double judge(const Genome& genome, std::size_t first) {
    const Dispatcher::Outcome outcome = dispatcher_->dispatch(genome, first, trail_, desk_);
    if (!outcome.placed) return Board::kInfinity;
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
    return survey_.weigh(weights_, survey_.tradeoff.values_of(smoothed)) + 10 * broken;
  }

  void anneal(Genome current, double heat, std::int64_t moves) {
    const std::size_t size = current.order.size();
    double energy = judge(current, 0);
    Dispatcher::Trail kept = trail_;
    Genome trial;
    double temperature = heat * (weights_[0] + weights_[1] + weights_[2]) / static_cast<double>(size);
    const double cooling = std::pow(kCold / heat, 1 / static_cast<double>(moves));
    for (std::int64_t move = 0; move < moves; ++move, temperature *= cooling) {
      if (move % kMovesPerStep == 0 && !scout_.take_step()) break;
      trial = current;
      std::size_t first = Mutator(survey_.problem, scout_, trial).mutate();
      if (std::isinf(energy)) first = 0;
      const double own = judge(trial, first);
      if (own > energy - temperature * std::log(1 - scout_.share())) {
        trail_.copy_from(kept, first, size);
      } else {
        kept.copy_from(trail_, first, size);
        std::swap(current, trial);
        energy = own;
      }
    }
  }

 private:
  const std::shared_ptr<const Dispatcher>& dispatcher_;
  const Survey& survey_;
  Scout& scout_;
  const Values weights_;
  Dispatcher::Trail trail_;
  Dispatcher::Desk desk_;
};

}  // namespace

void list_campaigns(const std::shared_ptr<const Dispatcher>& dispatcher, const Survey& survey, Scout& scout) {
  ListWalk walk(dispatcher, survey, scout, {1, 1, 1});
  for (int count = 0; count < 100 && !scout.exhausted(); ++count) walk.judge(campaigns(survey.problem, scout), 0);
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
