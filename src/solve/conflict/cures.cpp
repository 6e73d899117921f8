#include "solve/conflict/cures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "batchwright/check.hpp"
#include "check/review.hpp"
#include "solve/optimise.hpp"

namespace batchwright::conflict {
namespace {

using checking::figure;

constexpr std::int64_t kSteps = 20'000;
/// Of each kind of condition, so many are tried.
constexpr int kMostOfAKind = 4;
constexpr std::size_t kMostCures = 6;
constexpr int kMostExtraCapacity = 1 << 20;
/// Times closer than this are the same to the checker.
constexpr double kSameTime = 1e-6;

/// Up to what `figure` shows, so that the number as printed is enough.
double rounded_up(double value) { return std::ceil(value * 1e6 - 1e-3) / 1e6; }

class Curer {
 public:
  Curer(const Terms& terms, const std::vector<Condition>& conditions, Trials& trials)
      : terms_(terms), plant_(terms.plant), conditions_(conditions), trials_(trials) {}

  /// Empty if changing this condition alone was not seen to be enough.
  std::string cure(int index) {
    const Condition& condition = conditions_[index];
    Chosen kept(conditions_.size(), true);
    kept[index] = false;
    const Terms eased = keep_only(terms_, conditions_, kept).without_unwanted();
    if (condition.kind == Condition::horizon) return longer_horizon(eased);
    if (condition.kind == Condition::deadline) return later_deadlines({condition.index});
    if (condition.kind == Condition::limit) return looser_limit(eased, terms_.limits[condition.index]);
    if (!works(eased)) return "";
    std::string smaller;
    if (condition.kind == Condition::demand) smaller = fewer_batches(condition.index);
    if (condition.kind == Condition::resource) smaller = more_capacity(condition.index);
    if (condition.kind == Condition::release) smaller = earlier_release(condition.index);
    return smaller.empty() ? condition.cure + "." : smaller;
  }

  /// Moves these orders' deadlines by as little in all as it can.
  std::string later_deadlines(const std::vector<int>& orders) {
    Terms eased = terms_;
    std::erase_if(eased.limits,
                  [](const MetricLimit& limit) { return limit.metric == "tardiness" || limit.metric == "earliness"; });
    for (Order& order : eased.plant.orders) order.due.reset();
    for (const int index : orders) {
      Order& order = eased.plant.orders[index];
      order.due = std::exchange(order.deadline, std::nullopt);
      order.weight = 1;
    }
    const std::optional<Schedule> schedule = trials_.best(eased, "tardiness", kSteps);
    if (!schedule) return "";
    std::map<std::string, double> completion;
    for (const Batch& batch : schedule->batches) {
      double& end = completion[batch.order.value_or("")];
      end = std::max(end, batch.tasks.back().end);
    }
    Terms cured = terms_;
    std::vector<std::string> moves;
    for (const int index : orders) {
      Order& order = cured.plant.orders[index];
      const double late = rounded_up(completion[order.id]) - order.deadline.value_or(0);
      if (late < kSameTime) continue;
      order.deadline = rounded_up(completion[order.id]);
      moves.push_back(fmt::format("order {} by {}, to {}", order.id, length(late), at(*order.deadline)));
    }
    if (moves.empty() || !keeps(cured, *schedule)) return "";
    return fmt::format("Move the deadline of {}.", joined(moves, "; and of "));
  }

  /// For a plant with several conflicts: drops everything, and takes back what it can.
  std::string several_changes() {
    Chosen dropped(conditions_.size(), true);
    const auto judge = [&](Chosen kept) {
      kept.flip();
      return works(keep_only(terms_, conditions_, kept).without_unwanted()) ? Verdict::possible : Verdict::unsure;
    };
    // Orders are taken back first, so that a rule goes before an order does.
    std::vector<int> candidates = members(dropped);
    std::ranges::reverse(candidates);
    if (judge(dropped) != Verdict::possible) return "";
    shrink(dropped, candidates, Verdict::possible, trials_, judge);
    std::vector<std::string> changes;
    for (const int index : members(dropped)) changes.push_back(conditions_[index].cure);
    return changes.empty() || trials_.over() ? "" : fmt::format("All of these together: {}.", joined(changes, ". "));
  }

 private:
  [[nodiscard]] std::string at(double instant) const { return checking::instant_text(plant_, instant); }
  [[nodiscard]] std::string length(double time) const { return checking::length_text(plant_, time); }

  static std::string joined(const std::vector<std::string>& parts, std::string_view link) {
    std::string text;
    for (const std::string& part : parts) text.append(text.empty() ? "" : link).append(part);
    return text;
  }

  static bool keeps(const Terms& terms, const Schedule& schedule) {
    const CheckReport report = check(terms.plant, {.batches = schedule.batches, .cleanings = schedule.cleanings});
    return report.violations.empty() && broken_limit(report.metrics, terms.limits).empty();
  }

  bool works(const Terms& terms) { return trials_.any(terms, kSteps).has_value(); }

  /// The least whole number up to `most` that was seen to work, by doubling and then halving; 0 if none was.
  int least_change(int most, const std::function<void(Plant&, int)>& change) {
    const auto enough = [&](int amount) {
      Terms changed = terms_;
      change(changed.plant, amount);
      return works(changed);
    };
    int low = 0;
    int high = 1;
    for (; !enough(high); high = std::min(most, 2 * high)) {
      if (high >= most || trials_.over()) return 0;
      low = high;
    }
    while (high - low > 1 && !trials_.over()) {
      const int middle = low + (high - low) / 2;
      (enough(middle) ? high : low) = middle;
    }
    return high;
  }

  std::string longer_horizon(const Terms& eased) {
    const std::optional<Schedule> schedule = trials_.best(eased, "makespan", kSteps);
    if (!schedule) return "";
    const double end = rounded_up(schedule->metrics.at("makespan"));
    return fmt::format("Lengthen the horizon by {}, to {}.", length(end - plant_.horizon.value_or(0)), at(end));
  }

  std::string looser_limit(const Terms& eased, const MetricLimit& limit) {
    const std::optional<Schedule> schedule = trials_.best(eased, limit.metric, kSteps);
    if (!schedule) return "";
    const double value = schedule->metrics.at(limit.metric);
    return fmt::format("{} the limit on {} to {}.", limit.min ? "Lower" : "Raise", limit.metric,
                       figure(limit.min ? -rounded_up(-value) : rounded_up(value)));
  }

  std::string fewer_batches(int index) {
    const int asked = fewest_batches(plant_.products[index]);
    const int fewer =
        least_change(asked, [&](Plant& plant, int count) { ask_for(plant.products[index], asked - count); });
    if (fewer == 0 || fewer == asked) return "";
    return fmt::format("Ask for {} of product {} instead of {}.", batches_text(asked - fewer),
                       plant_.products[index].name, asked);
  }

  std::string more_capacity(int index) {
    const int more = least_change(kMostExtraCapacity, [&](Plant& plant, int amount) {
      plant.resources[index].capacity.push_back({.amount = static_cast<double>(amount)});
    });
    return more == 0 ? "" : fmt::format("Add {} to the capacity of resource {}.", more, plant_.resources[index].name);
  }

  std::string earlier_release(int index) {
    const Order& order = plant_.orders[index];
    const int most = static_cast<int>(std::min(order.release, 1e9));
    if (most == 0) return "";
    const int sooner = least_change(most, [&](Plant& plant, int time) { plant.orders[index].release -= time; });
    if (sooner == 0) return "";
    return fmt::format("Release order {} {} sooner, at {}.", order.id, length(sooner), at(order.release - sooner));
  }

  const Terms& terms_;
  const Plant& plant_;
  const std::vector<Condition>& conditions_;
  Trials& trials_;
};

}  // namespace

std::vector<std::string> find_cures(const Terms& terms, const std::vector<Condition>& conditions,
                                    const Chosen& conflict, Trials& trials) {
  Curer curer(terms, conditions, trials);
  std::vector<std::string> cures;
  const auto note = [&](std::string cure) {
    if (!cure.empty()) cures.push_back(std::move(cure));
  };
  // A date or a limit moved is less than a rule dropped, and that less than an order.
  for (const Condition::Kind kind : {Condition::deadline, Condition::horizon, Condition::limit, Condition::release,
                                     Condition::resource, Condition::rule, Condition::demand, Condition::order}) {
    int tried = 0;
    for (const int index : members(conflict)) {
      if (conditions[index].kind != kind || cures.size() >= kMostCures || trials.over()) continue;
      if (++tried <= kMostOfAKind || kind == Condition::rule) note(curer.cure(index));
    }
    if (kind != Condition::deadline || tried == 0 || !cures.empty()) continue;
    std::vector<int> orders;
    for (const Condition& condition : conditions) {
      if (condition.kind == Condition::deadline) orders.push_back(condition.index);
    }
    note(curer.later_deadlines(orders));
  }
  if (cures.empty()) note(curer.several_changes());
  return cures;
}

}  // namespace batchwright::conflict
