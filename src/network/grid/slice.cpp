#include "network/grid/slice.hpp"

#include <map>
#include <utility>

namespace batchwright::network::grid {

Slice::Slice(const linear::Model& whole, const std::vector<Fate>& fates, std::vector<double> values,
             const std::vector<int>& groups)
    : values_(std::move(values)), places_(whole.columns.size(), -1) {
  values_.resize(whole.columns.size());
  for (std::size_t index = 0; index < whole.columns.size(); ++index) {
    const linear::Column& column = whole.columns[index];
    if (column.lower == column.upper) {
      values_[index] = column.lower;
    } else if (fates[index] != Fate::fixed) {
      places_[index] = static_cast<int>(model_.columns.size());
      model_.columns.push_back({"", column.lower, column.upper, column.integral && fates[index] == Fate::free});
    }
  }
  shares_.assign(model_.columns.size(), 1);
  std::map<std::pair<int, bool>, linear::Sum> sums;
  for (std::size_t index = 0; index < whole.rows.size(); ++index) {
    const linear::Row& row = whole.rows[index];
    const bool grouped = index < groups.size() && groups[index] >= 0;
    linear::Sum alone;
    linear::Sum& excess = grouped ? sums[{groups[index], row.equality}] : alone;
    excess.constant -= row.side;
    add_to(excess, row.terms);
    if (!grouped) add_row(std::move(alone), row.equality);
  }
  for (auto& [group, excess] : sums) add_row(std::move(excess), group.second);
  if (!sums.empty()) merge_alike(fates);
}

void Slice::merge_alike(const std::vector<Fate>& fates) {
  std::vector<std::vector<std::pair<int, double>>> entries(model_.columns.size());  // Row and factor.
  for (int row = 0; row < std::ssize(model_.rows); ++row) {
    for (const auto& [column, factor] : model_.rows[row].terms) entries[column].emplace_back(row, factor);
    model_.rows[row].terms.clear();
  }
  const std::vector<linear::Column> columns = std::exchange(model_.columns, {});
  std::map<std::vector<std::pair<int, double>>, int> alike;
  shares_.clear();
  for (std::size_t index = 0; index < places_.size(); ++index) {
    const int old = places_[index];
    if (old < 0) continue;
    const int next = static_cast<int>(model_.columns.size());
    const int place = places_[index] =
        fates[index] == Fate::relaxed ? alike.try_emplace(entries[old], next).first->second : next;
    if (place == next) {
      model_.columns.push_back(columns[old]);
      shares_.push_back(1);
      for (const auto& [row, factor] : entries[old]) model_.rows[row].terms.emplace_back(place, factor);
    } else {
      model_.columns[place].lower += columns[old].lower;
      model_.columns[place].upper += columns[old].upper;
      shares_[place] = 1 / (1 / shares_[place] + 1);
    }
  }
}

void Slice::add_to(linear::Sum& narrow, const std::vector<std::pair<int, double>>& terms) const {
  for (const auto& [column, factor] : terms) {
    if (places_[column] < 0) {
      narrow.constant += factor * values_[column];
    } else {
      narrow.terms.emplace_back(places_[column], factor * shares_[places_[column]]);
    }
  }
}

void Slice::add_row(linear::Sum excess, bool equality) {
  excess.collect();
  if (excess.terms.empty() || (!equality && model_.least(excess) >= 0)) return;
  model_.rows.push_back({"", std::move(excess.terms), equality, -excess.constant});
}

linear::Sum Slice::narrowed(const linear::Sum& sum) const {
  linear::Sum narrow = sum.constant;
  add_to(narrow, sum.terms);
  return narrow;
}

std::vector<std::pair<int, double>> Slice::start() const {
  std::vector<std::pair<int, double>> start;
  for (std::size_t column = 0; column < places_.size(); ++column) {
    if (places_[column] >= 0) start.emplace_back(places_[column], values_[column]);
  }
  return start;
}

std::vector<double> Slice::widened(const std::vector<double>& solution) const {
  std::vector<double> values = values_;
  for (std::size_t column = 0; column < places_.size(); ++column) {
    if (places_[column] >= 0) values[column] = solution[places_[column]] * shares_[places_[column]];
  }
  return values;
}

}  // namespace batchwright::network::grid
