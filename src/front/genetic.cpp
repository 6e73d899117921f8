#include <algorithm>
#include <utility>

#include "front/genome.hpp"
#include "front/methods.hpp"
#include "front/selection.hpp"

namespace batchwright::front {
namespace {

constexpr int kOffspring = 120;
constexpr std::size_t kPool = 60;
constexpr int kGenerationsPerLocalSearch = 3;
constexpr int kLocalSearches = 12;
// With no limit, it ends when the front has not gained in so many local searches, nor in the later half of the run.
constexpr int kRepeats = 5;

struct Individual {
  Genome genome;
  Values values{};
};

/// The mating pool: the first Pareto fronts of the individuals, the last of them thinned to fit.
std::vector<Individual> mating_pool(std::vector<Individual> individuals) {
  std::vector<Individual> pool;
  std::ranges::stable_sort(individuals, {}, &Individual::values);
  while (!individuals.empty() && pool.size() < kPool) {
    // In this order none dominates one before it.
    Archive front;
    std::vector<Individual> members;
    std::vector<Individual> rest;
    Values previous{Board::kInfinity};
    for (Individual& individual : individuals) {
      if (std::exchange(previous, individual.values) == individual.values) continue;
      const bool covered = front.covers(individual.values);
      if (!covered) front.insert({individual.values});
      (covered ? rest : members).push_back(std::move(individual));
    }
    std::vector<Values> values;
    values.reserve(members.size());
    for (const Individual& member : members) values.push_back(member.values);
    for (const std::size_t index : well_spread(values, kPool - pool.size())) pool.push_back(std::move(members[index]));
    individuals = std::move(rest);
  }
  return pool;
}

class Evolution {
 public:
  explicit Evolution(Survey& survey) : survey_(survey), problem_(survey.problem) {}

  void run() {
    int last_gain = 0;
    for (int generation = 0; !survey_.over(); ++generation) {
      const std::int64_t gains = survey_.gains();
      if (generation % kGenerationsPerLocalSearch == 0) search_locally();
      breed();
      if (survey_.gains() > gains) last_gain = generation;
      const int patience = std::max(kRepeats * kGenerationsPerLocalSearch, last_gain);
      if (!survey_.limited() && generation - last_gain > patience) break;
    }
  }

 private:
  void breed() {
    std::vector<std::optional<Individual>> born(kOffspring);

    survey_.share_out(kOffspring, [&](int index, Scout& scout) {
      Genome genome = random_genome_or_offspring(scout);
      if (const auto values = scout.evaluate(decisions_of(problem_, genome))) {
        born[index] = {std::move(genome), *values};
      }
    });
    for (std::optional<Individual>& individual : born) {
      if (individual) pool_.push_back(std::move(*individual));
    }
    pool_ = mating_pool(std::move(pool_));
  }

  Genome random_genome_or_offspring(Scout& scout) const {
    if (pool_.empty()) return random_genome(problem_, scout);
    const Genome& parent = pool_[scout.below(pool_.size())].genome;
    const Genome& mate = pool_[scout.below(pool_.size())].genome;
    return offspring_of(problem_, parent, mate, scout);
  }

  // The native search stands in for the thesis's local branching. It starts from points of the front, whose plans may
  // hold what no genome does (tanks, an order for each unit), and what it finds joins the pool.
  void search_locally() {
    if (survey_.archive.empty()) return;
    const auto steps = std::clamp<std::int64_t>(5 * std::ssize(problem_.batches), 50, 500);
    survey_.share_out(kLocalSearches, [&](int index, Scout& scout) {
      const Plan from = survey_.archive.points()[scout.below(survey_.archive.size())].plan();
      const int turn = index % (survey_.tradeoff.size() + 1);
      const Values weights =
          turn < survey_.tradeoff.size() ? favouring(turn) : Values{scout.share(), scout.share(), scout.share()};
      scout.pursue(survey_.weighted(weights), &from, steps);
    });
    for (const std::size_t index : well_spread(values_in(survey_.archive), kPool)) {
      const Archive::Point& point = survey_.archive.points()[index];
      pool_.push_back({genome_of(problem_, point.plan()), point.values});
    }
    pool_ = mating_pool(std::move(pool_));
  }

  Survey& survey_;
  const Problem& problem_;
  std::vector<Individual> pool_;
};

}  // namespace

void evolve(Survey& survey) { Evolution(survey).run(); }

}  // namespace batchwright::front
