#include "line/blender.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

namespace batchwright::line {
namespace {

using Table = std::vector<std::vector<double>>;

constexpr int kMostRounds = 12;
constexpr int kMostCuts = 40;
// Of one form against the first, when they are scaled to the same size.
constexpr double kMostWeight = 1000;

double weighed(const Blend& blend, const std::vector<double>& values) {
  return std::inner_product(blend.begin(), blend.end(), values.begin(), 0.0);
}

void pivot(Table& table, std::size_t row, std::size_t column) {
  const double entry = std::exchange(table[row][column], 1);
  for (double& value : table[row]) value /= entry;
  for (std::size_t other = 0; other < table.size(); ++other) {
    if (other == row) continue;
    const double factor = std::exchange(table[other][column], 0);
    for (std::size_t index = 0; index < table[row].size(); ++index) table[other][index] -= factor * table[row][index];
  }
}

/// The weights, the first being 1, whose least product with a cut is greatest, by the simplex method. Any weights give
/// sound bounds, so rounding errors can only cost speed.
Blend best_against(const Table& cuts) {
  const std::size_t size = cuts.front().size();
  const double lowest = std::ranges::min(cuts, {}, [](const auto& cut) { return cut[0]; })[0];
  // Variable 0 is the least product less `lowest`, and the last column is the right-hand side.
  Table table;
  for (const std::vector<double>& cut : cuts) {
    std::vector<double>& row = table.emplace_back(1, 1.0);
    for (std::size_t index = 1; index < size; ++index) row.push_back(-cut[index]);
    row.push_back(cut[0] - lowest);
  }
  for (std::size_t index = 1; index < size; ++index) {
    table.emplace_back(size + 1, 0)[index] = 1;
    table.back().back() = kMostWeight;
  }
  std::vector<std::size_t> in_row(table.size(), 0);
  std::vector<std::size_t> in_column(size);
  std::iota(in_column.begin(), in_column.end(), 0);
  table.emplace_back(size + 1, 0)[0] = -1;

  for (int step = 0; step < 2 * kMostCuts; ++step) {
    const auto column = std::min_element(table.back().begin(), table.back().end() - 1) - table.back().begin();
    const auto room = [column](const auto& row) {
      return row[column] > 1e-12 ? row.back() / row[column] : Board::kInfinity;
    };
    const auto row = std::ranges::min_element(table.begin(), table.end() - 1, {}, room) - table.begin();
    if (table.back()[column] > -1e-12 || std::isinf(room(table[row]))) break;
    pivot(table, row, column);
    std::swap(in_row[row], in_column[column]);
  }
  Blend blend(size, 0);
  for (std::size_t row = 0; row < in_row.size(); ++row) blend[in_row[row]] = std::max(0.0, table[row].back());
  blend[0] = 1;
  return blend;
}

/// The blend that best sets the points apart from the corners, with the columns in `used` alone.
Blend best_blend(const Table& points, const Table& corners, const std::vector<std::size_t>& used) {
  Blend blend(points.front().size(), 0);
  blend[used.front()] = 1;
  const auto weigh = [&blend](const std::vector<double>& values) { return weighed(blend, values); };
  Table cuts;
  for (int round = 0; round < kMostCuts; ++round) {
    const std::vector<double>& point = *std::ranges::min_element(points, {}, weigh);
    const std::vector<double>& corner = *std::ranges::max_element(corners, {}, weigh);
    std::vector<double> cut(used.size());
    std::ranges::transform(used, cut.begin(), [&](std::size_t index) { return point[index] - corner[index]; });
    if (std::ranges::find(cuts, cut) != cuts.end()) break;
    cuts.push_back(std::move(cut));
    const Blend weights = best_against(cuts);
    for (std::size_t index = 0; index < used.size(); ++index) blend[used[index]] = weights[index];
  }
  return blend;
}

}  // namespace

std::vector<Blend> Blender::promising_blends(const Model& model, const Region& region) const {
  const std::size_t size = region.forms.size();
  std::vector<double> sizes(size);
  std::ranges::transform(region.forms, sizes.begin(), [&](const Form& form) { return size_of(model, form); });
  Table points(met_.size());
  for (std::size_t index = 0; index < met_.size(); ++index) {
    for (std::size_t form = 0; form < size; ++form)
      points[index].push_back(dot(region.forms[form], met_[index]) / sizes[form]);
  }
  Table corners = region.corners;
  for (std::vector<double>& corner : corners) std::ranges::transform(corner, sizes, corner.begin(), std::divides{});

  std::vector<std::size_t> all(size);
  std::iota(all.begin(), all.end(), 0);
  std::vector<Blend> blends{best_blend(points, corners, all)};
  // A path that has used up one allowance is held by the blend of the others.
  for (std::size_t left_out = 0; size > 2 && left_out < std::min<std::size_t>(size, kLanes / 2); ++left_out) {
    std::vector<std::size_t> rest = all;
    std::erase(rest, left_out);
    blends.push_back(best_blend(points, corners, rest));
  }
  for (std::size_t turn = 0; blends.size() < kLanes; ++turn) {
    const double factor = std::pow(1.2, 1 << (turn / 2 / (size - 1)));
    blends.emplace_back(Blend(blends.front()))[1 + turn / 2 % (size - 1)] *= turn % 2 == 0 ? factor : 1 / factor;
  }
  for (Blend& blend : blends) std::ranges::transform(blend, sizes, blend.begin(), std::divides{});
  return blends;
}

bool Blender::meet_schedules(const Model& model, const Screen& screen, const Form& first, Budget& budget) {
  const auto least = [&] {
    double value = Board::kInfinity;
    for (const Totals& totals : met_) value = std::min(value, dot(first, totals));
    return value;
  };
  const double before = least();
  for (std::size_t lane = 0; lane < screen.outlook->forms().size(); ++lane) {
    Screen guide{screen.outlook};
    guide.most.fill(Board::kInfinity);
    guide.scale[lane] = 1;
    std::optional<Totals> best;
    const Form& form = screen.outlook->forms()[lane];
    sweep(model, {guide}, {.width = 2, .past_horizon = true}, budget, [&](const Totals& totals, const auto&) {
      if (!best || dot(form, totals) < dot(form, *best)) best = totals;
    });
    const auto as_good = [&](const Totals& totals) { return dot(form, totals) <= dot(form, *best); };
    if (best && std::ranges::none_of(met_, as_good)) met_.push_back(*best);
  }
  return least() < before - 1e-5;
}

void Blender::add_screen(std::vector<Screen>& screens, const Model& model, const Region& region, Budget& budget) {
  if (region.forms.size() < 2 || budget.spent() || std::ranges::any_of(screens, &Screen::shuts_all_out)) return;
  if (met_.empty()) meet_schedules(model, screens.back(), {}, budget);
  for (int round = 1; !met_.empty() && !budget.spent(); ++round) {
    Screen screen = screen_for(model, region, promising_blends(model, region), budget);
    if (budget.spent()) return;
    const bool done = round == kMostRounds || screen.shuts_all_out();
    if (done || !meet_schedules(model, screen, screen.outlook->forms().front(), budget)) {
      screens.insert(screens.begin(), std::move(screen));
      return;
    }
  }
}

}  // namespace batchwright::line
