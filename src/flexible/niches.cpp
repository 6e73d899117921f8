#include "flexible/niches.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace batchwright::flexible {
namespace {

constexpr std::size_t kMostNiches = 32;
constexpr double kPassOver = 0.35;

}  // namespace

void Niches::note(const Search::Attempt& attempt, double best) {
  const Problem& problem = job_.problem;
  std::vector<int> counts;
  counts.reserve(problem.products.size());
  for (const ProblemProduct& product : problem.products) {
    const auto batches = std::span(problem.batches).subspan(product.first_batch, product.most);
    counts.push_back(
        static_cast<int>(std::ranges::count_if(batches, [&](const auto& batch) { return attempt.plan.makes(batch); })));
  }
  const auto known = niches_.find(counts);
  if (known != niches_.end() && known->second.attempt.rank() <= attempt.rank()) return;
  const double hope = job_.goal.value(totals_of(problem, attempt.plan));
  if (hope >= best && attempt.value > best) return;
  niches_[counts] = {attempt, hope};
  if (niches_.size() > kMostNiches) {
    niches_.erase(std::ranges::max_element(niches_, {}, [](const auto& niche) { return niche.second.attempt.rank(); }));
  }
}

const Plan* Niches::pick(search::Dice& dice, double best) {
  std::erase_if(niches_, [best](const auto& niche) { return niche.second.hope >= best - 1e-9 * std::abs(best); });
  std::vector<const Search::Attempt*> ranked;
  ranked.reserve(niches_.size());
  for (const auto& [counts, niche] : niches_) ranked.push_back(&niche.attempt);
  if (ranked.empty()) return nullptr;
  std::ranges::stable_sort(ranked, {}, [](const Search::Attempt* attempt) { return attempt->rank(); });
  std::size_t place = 0;
  while (place + 1 < ranked.size() && dice.chance(kPassOver)) ++place;
  return &ranked[place]->plan;
}

}  // namespace batchwright::flexible
