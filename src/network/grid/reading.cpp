#include <algorithm>

#include "network/grid/formulation.hpp"

namespace batchwright::network::grid {
namespace {

/// An amount below this is the solver's round-off.
constexpr double kTrace = 1e-7;

class Reader {
 public:
  Reader(const Formulation& grid, const std::vector<double>& values)
      : grid_(grid), network_(grid.network), clock_(grid.clock), values_(values) {}

  Plan finish() && {
    read_batches();
    for (const Campaigns& campaigns : grid_.campaigns) read_campaigns(campaigns);
    for (const CleaningSlot& slot : grid_.cleanings) {
      if (on(slot.done)) plan_.changeovers.push_back(slot.changeover);
    }
    for (const Order& order : network_.orders) plan_.shipped.push_back(order.due);
    for (const ShipmentSlot& slot : grid_.shipments) {
      if (on(slot.leaves)) plan_.shipped[slot.order] = slot.at;
    }
    if (!grid_.holds.empty()) read_holds();
    return std::move(plan_);
  }

 private:
  [[nodiscard]] bool on(const Sum& choice) const { return choice.at(values_) > 0.5; }
  [[nodiscard]] static bool pays(const Mode& mode) { return mode.cost.per_run < 0 || mode.impact.per_run < 0; }
  [[nodiscard]] bool serves_nothing(const Mode& mode, double amount) const {
    return amount < kTrace && !pays(mode) && !network_.units[mode.unit].has_changeovers();
  }

  /// In order of their starts, batches always find a twin that is free.
  void read_batches() {
    std::vector<const BatchSlot*> slots;
    for (const BatchSlot& slot : grid_.batches) {
      if (on(slot.count)) slots.push_back(&slot);
    }
    std::ranges::stable_sort(slots, {}, &BatchSlot::point);
    std::vector<int> free_from(network_.units.size());
    for (const BatchSlot* slot : slots) {
      const Mode& mode = network_.modes[slot->mode];
      const auto count = std::lround(slot->count.at(values_));
      const double size = std::clamp(slot->size.at(values_) / static_cast<double>(count), mode.least, mode.most);
      if (serves_nothing(mode, size)) continue;
      const double duration = mode.duration(size);
      const double start =
          slot->ends_on_point ? clock_.time(slot->point + slot->length) - duration : clock_.time(slot->point);
      for (int batch = 0; batch < count; ++batch) {
        const int unit = std::ranges::min(grid_.twins[mode.unit], {},
                                          [&](int twin) { return std::max(free_from[twin], slot->point); });
        free_from[unit] = slot->point + slot->length;
        plan_.runs.push_back({network_.units[unit].modes[mode.state - 1], start, start + duration, size});
      }
    }
  }

  void read_campaigns(const Campaigns& campaigns) {
    const Unit& unit = network_.units[campaigns.vessel];
    const int index = unit.modes[campaigns.state - 1];
    const Mode& mode = network_.modes[index];
    const bool may_join = unit.between(mode.state, mode.state).free() && !pays(mode);
    std::vector<Run> runs;
    for (int period = 0; period < clock_.periods; ++period) {
      if (!on(campaigns.active[period])) continue;
      const bool follows = period > 0 && on(campaigns.active[period - 1]);
      if (!follows || (on(campaigns.begins[period]) && !may_join)) runs.push_back({index, clock_.time(period)});
      Run& run = runs.back();
      run.end = clock_.time(period + 1);
      run.rates.push_back(
          {clock_.time(period), run.end, std::clamp(campaigns.rate[period].at(values_), mode.least, mode.most)});
      run.amount += run.rates.back().rate * clock_.step;
    }
    for (Run& run : runs) {
      if (!serves_nothing(mode, run.amount)) plan_.runs.push_back(std::move(run));
    }
  }

  [[nodiscard]] int tank_of(const Campaigns& holds) const {
    return holds.vessel - static_cast<int>(network_.units.size());
  }
  [[nodiscard]] int material_of(const Campaigns& holds) const {
    return network_.tanks[tank_of(holds)].materials[holds.state - 1];
  }
  [[nodiscard]] double room_needed(int material, int period) const {
    double room = 0;
    for (const Sum& peak : grid_.peaks[material][period]) room = std::max(room, peak.at(values_));
    return room > 10 * kTrace ? room : 0;
  }

  /// By the model's holds, then by period. A tank that is never cleaned is given up when the others are enough, and one
  /// that was in use a period ago is kept before one that was not.
  [[nodiscard]] std::vector<std::vector<bool>> holds_needed() const {
    std::vector kept(grid_.holds.size(), std::vector<bool>(clock_.periods + 1));
    for (int period = 0; period <= clock_.periods; ++period) {
      std::vector<double> room(network_.materials.size());
      for (const bool newcomers : {false, true}) {
        for (std::size_t index = 0; index < grid_.holds.size(); ++index) {
          const Campaigns& holds = grid_.holds[index];
          if (!on(holds.active[period]) || newcomers == (period > 0 && kept[index][period - 1])) continue;
          const int material = material_of(holds);
          if (holds.begins.empty() && room[material] >= room_needed(material, period)) continue;
          kept[index][period] = true;
          room[material] += network_.tanks[tank_of(holds)].capacity;
        }
      }
    }
    return kept;
  }

  /// The last run's end, or the last time that a material in tanks arrives or leaves if that is later.
  [[nodiscard]] double closing_time() const {
    double close = 0;
    const auto moves = [&](int material, double time) {
      if (!network_.materials[material].in_tanks) return;
      const int before = std::clamp(clock_.up(time) - 1, 0, clock_.periods);
      const int after = std::min(clock_.down(time), clock_.periods);
      if (room_needed(material, before) + room_needed(material, after) > 0) close = std::max(close, time);
    };
    for (const Run& run : plan_.runs) {
      close = std::max(close, run.end);
      for (const Share& output : network_.tasks[network_.modes[run.mode].task].makes) {
        if (output.after) moves(output.material, run.start + *output.after);
      }
    }
    for (int material = 0; material < std::ssize(network_.materials); ++material) {
      for (const MaterialDelivery& delivery : network_.materials[material].deliveries) moves(material, delivery.at);
      for (const int order : network_.materials[material].orders) moves(material, plan_.shipped[order]);
    }
    return close;
  }

  /// Nothing moves after the close, so the holds of that moment are the last.
  void read_holds() {
    const double close = closing_time();
    const int last = std::min(clock_.down(close), clock_.periods);
    const std::vector<std::vector<bool>> kept = holds_needed();
    for (std::size_t index = 0; index < grid_.holds.size(); ++index) {
      const Campaigns& holds = grid_.holds[index];
      const bool cleaned = !holds.begins.empty();
      const bool may_join = network_.vessel(holds.vessel).between(holds.state, holds.state).free();
      for (int period = 0; period <= (cleaned ? clock_.periods - 1 : last); ++period) {
        if (!kept[index][period]) continue;
        if (period == 0 || !kept[index][period - 1] || (cleaned && !may_join && on(holds.begins[period]))) {
          plan_.holds.push_back({tank_of(holds), material_of(holds), clock_.time(period)});
        }
        Hold& hold = plan_.holds.back();
        const double end = period + 1 >= clock_.periods && kept[index].back() ? close : clock_.time(period + 1);
        hold.end = std::max(hold.start, std::min(end, close));
      }
    }
    for (Hold& hold : plan_.holds) {
      if (hold.start >= close - kTrace && !network_.tanks[hold.tank].has_changeovers()) begin_sooner(hold);
    }
  }

  /// A hold for what the very last instant brings is given up to a period, so that it can be seen.
  void begin_sooner(Hold& hold) const {
    double start = hold.start - clock_.step;
    for (const Interval& usable : network_.tanks[hold.tank].usable) {
      if (usable.from <= hold.start + kTrace) start = std::max(start, usable.from);
    }
    for (const Hold& other : plan_.holds) {
      if (&other != &hold && other.tank == hold.tank) start = std::max(start, other.end);
    }
    hold.start = std::min(hold.start, start);
  }

  const Formulation& grid_;
  const Network& network_;
  const Clock& clock_;
  const std::vector<double>& values_;
  Plan plan_;
};

}  // namespace

Plan plan_of(const Formulation& grid, const std::vector<double>& values) { return Reader(grid, values).finish(); }

}  // namespace batchwright::network::grid
