#include "line/outlook.hpp"

#include <algorithm>
#include <utility>

namespace batchwright::line {
namespace {

constexpr Lanes all_lanes(double value) {
  Lanes lanes{};
  lanes.fill(value);
  return lanes;
}

constexpr Lanes kLowest = all_lanes(-Board::kInfinity);
constexpr Lanes kHighest = all_lanes(Board::kInfinity);

/// most = max(most, base + rate * time), lane by lane. Unrolled, it stays in vector registers.
inline void raise(Lanes& most, const Lanes& base, const Lanes& rate, double time) {
#pragma GCC unroll 4
  for (int lane = 0; lane < kLanes; ++lane) {
    const double value = base[lane] + rate[lane] * time;
    most[lane] = most[lane] > value ? most[lane] : value;
  }
}

}  // namespace

Outlook::Outlook(const Model& model, std::span<const Form> forms, Budget& budget)
    : model_(model),
      forms_(forms.begin(), forms.end()),
      per_sum_(label_size(model) - model.most_clocks),
      rows_(std::make_unique_for_overwrite<Lanes[]>(model.rows)) {
  for (std::size_t lane = 0; lane < forms.size(); ++lane) {
    per_tick_[lane] = forms[lane].makespan * model.problem->clock.time(1);
    Burden weights = forms[lane].burden;
    for (std::size_t index = 0; index < model.concerns.tallies.size(); ++index) {
      const Tally& tally = model.concerns.tallies[index];
      per_sum_[index][lane] = std::exchange(weights[tally.entry], 0) / tally.quanta;
    }
    if (model.concerns.tardiness) per_sum_.back()[lane] = forms[lane].tardiness;
  }
  std::vector<std::vector<Lanes>> prices(model.situations.size());
  for (std::size_t index = 0; index < prices.size(); ++index) {
    for (const Move& move : model.situations[index].moves) prices[index].push_back(price_of(move.tallies));
  }

  const std::int64_t work = 1 + model.arcs / model.count_vectors / 2;
  for (int counts = model.count_vectors - 1; counts >= 0 && budget.spend(work); --counts) {
    Lanes production{};
    if ((model.open[counts] & Model::kEnough) != 0) {
      const Totals totals = model.production(counts);
      std::ranges::transform(forms, production.begin(), [&](const Form& form) { return dot(form, totals); });
    }
    for (const bool parked : {false, true}) {
      for (int index = 0; index < std::ssize(model.situations); ++index) {
        if (model.situations[index].parked == parked) fill(counts, index, production, prices[index]);
      }
    }
  }
}

void Outlook::fill(int counts, int situation, const Lanes& production, std::span<const Lanes> prices) {
  const int first = model_.first_row[model_.node(counts, situation)];
  if (first == kNone) return;
  const Situation& from = model_.situations[situation];
  const Lanes per_tick = per_tick_;
  std::fill_n(&rows_[first], from.clocks, kHighest);
  for (std::size_t index = 0; index < from.moves.size(); ++index) {
    const Move& move = from.moves[index];
    if (!model_.allows(counts, move)) continue;
    const Lanes* after = &production;
    if (move.leg != Leg::finish) {
      after = &rows_[model_.first_row[model_.node(model_.counts_after(counts, move), move.target)]];
      if ((*after)[0] == Board::kInfinity) continue;
    }
    const Lanes price = prices[index];
    auto arc = move.arcs.begin();
    for (int clock = 0; clock < from.clocks; ++clock) {
      Lanes longest = kLowest;
      for (; arc != move.arcs.end() && arc->from == clock; ++arc) raise(longest, after[arc->to], per_tick, arc->lag);
      Lanes& least = rows_[first + clock];
      for (int lane = 0; lane < kLanes; ++lane) {
        const double value = longest[lane] + price[lane];
        least[lane] = least[lane] < value ? least[lane] : value;
      }
    }
  }
}

Lanes Outlook::price_of(std::span<const double> sums) const {
  Lanes price{};
  for (std::size_t index = 0; index < sums.size(); ++index) {
    for (int lane = 0; lane < kLanes; ++lane) price[lane] += per_sum_[index][lane] * sums[index];
  }
  return price;
}

Lanes Outlook::bounds(int node, int clocks, Label label) const {
  const Lanes* rows = &rows_[model_.first_row[node]];
  Lanes longest = kLowest;
  for (int clock = 0; clock < clocks; ++clock) raise(longest, rows[clock], per_tick_, label[clock]);
  const Lanes price = price_of(label.subspan(model_.most_clocks));
  for (int lane = 0; lane < kLanes; ++lane) longest[lane] += price[lane];
  return longest;
}

Lanes Outlook::bounds() const { return rows_[model_.first_row[0]]; }

}  // namespace batchwright::line
