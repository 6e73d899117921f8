#include "backends/highs_model.hpp"

#include <algorithm>

namespace batchwright::linear {
namespace {

/// Sums of a plant's decimals that should cancel do so to within this.
constexpr double kRoundOff = 1e-10;

}  // namespace

double Sum::at(const std::vector<double>& values) const {
  double sum = constant;
  for (const auto& [column, factor] : terms) sum += factor * values[column];
  return sum;
}

void Sum::collect() {
  std::ranges::sort(terms);
  std::size_t kept = 0;
  for (std::size_t index = 0; index < terms.size(); ++index) {
    if (kept > 0 && terms[kept - 1].first == terms[index].first) {
      terms[kept - 1].second += terms[index].second;
    } else {
      terms[kept++] = terms[index];
    }
  }
  terms.resize(kept);
  std::erase_if(terms, [](const auto& term) { return term.second == 0; });
}

Sum& Sum::operator+=(const Sum& other) {
  terms.insert(terms.end(), other.terms.begin(), other.terms.end());
  constant += other.constant;
  return *this;
}

Sum Model::continuous(std::string name, double lower, double upper) {
  Sum sum;
  sum.terms.emplace_back(static_cast<int>(columns.size()), 1);
  columns.push_back({std::move(name), lower, upper});
  return sum;
}

Sum Model::binary(std::string name) { return integer(std::move(name), 0, 1); }

Sum Model::integer(std::string name, double lower, double upper) {
  Sum sum = continuous(std::move(name), lower, upper);
  columns.back().integral = true;
  return sum;
}

double Model::least(const Sum& sum) const {
  double least = sum.constant;
  for (const auto& [column, factor] : sum.terms) {
    least += factor * (factor > 0 ? columns[column].lower : columns[column].upper);
  }
  return least;
}

void Model::at_least(std::string name, const Sum& left, const Sum& right) {
  Sum excess = left - right;
  excess.collect();
  if (least(excess) < -kRoundOff) rows.push_back({std::move(name), std::move(excess.terms), false, -excess.constant});
}

void Model::equal(std::string name, const Sum& left, const Sum& right) {
  Sum excess = left - right;
  excess.collect();
  if (!excess.is(0)) rows.push_back({std::move(name), std::move(excess.terms), true, -excess.constant});
}

void Model::at_least_if(std::string name, const Sum& left, const Sum& right, const std::vector<Sum>& when) {
  Sum excess = left - right;
  excess.collect();
  const double big = -least(excess);
  if (big <= kRoundOff) return;
  for (const Sum& condition : when) excess += (1 - condition) * big;
  at_least(std::move(name), excess, 0);
}

}  // namespace batchwright::linear
