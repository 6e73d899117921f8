// No resource is held beyond its capacity. Where one is, the holders that came last are at fault.

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "check/review.hpp"

namespace batchwright::checking {
namespace {

struct Holder {
  double since = 0;  ///< The start of its task or cleaning.
  double amount = 0;
  Culprit culprit;
  const Wash* wash = nullptr;
  bool reported = false;
};

struct Event {
  enum Kind { release, capacity_rises, capacity_falls, take };
  double time = 0;
  Kind kind = take;
  int holder = 0;
  double amount = 0;  ///< Of a change in capacity.
};

class ResourceReview {
 public:
  ResourceReview(Review& review, const Resource& resource) : review_(review), resource_(resource) {}

  /// A pausable task holds the resource in several pieces.
  void add(const Holder& holder, std::span<const Interval> pieces, Interval within) {
    for (const Interval& piece : pieces) {
      // Taking it a tolerance late forgives rounding against both the last holder and the start of a shift.
      const double from = std::max(piece.from, within.from) + kTolerance;
      const double to = std::min(piece.to, within.to);
      if (to <= from) continue;
      events_.push_back({from, Event::take, static_cast<int>(holders_.size())});
      events_.push_back({to, Event::release, static_cast<int>(holders_.size())});
    }
    holders_.push_back(holder);
  }

  void run() {
    if (events_.empty()) return;
    add_capacity();
    std::ranges::sort(events_, {}, [&](const Event& event) {
      const double since = event.kind == Event::take ? holders_[event.holder].since : 0;
      return std::tuple(event.time, event.kind, since, event.holder);
    });
    for (const Event& event : events_) apply(event);
  }

 private:
  void add_capacity() {
    for (const Capacity& part : resource_.capacity) {
      const OpenHours* hours = review_.hours(part.calendar);
      if (hours == nullptr) {
        capacity_ += part.amount;
        continue;
      }
      for (const Interval& shift : hours->meeting({0, review_.makespan})) {
        events_.push_back({shift.from, Event::capacity_rises, 0, part.amount});
        events_.push_back({shift.to + kTolerance, Event::capacity_falls, 0, part.amount});
      }
    }
  }

  [[nodiscard]] bool exceeds(double amount) const { return amount > capacity_ + 1e-6 + 1e-9 * capacity_; }

  void apply(const Event& event) {
    switch (event.kind) {
      case Event::release:
        held_ -= holders_[event.holder].amount;
        active_.erase({holders_[event.holder].since, event.holder});
        if (active_.empty()) held_ = 0;
        break;
      case Event::take:
        held_ += holders_[event.holder].amount;
        active_.emplace(holders_[event.holder].since, event.holder);
        if (exceeds(held_)) flag(holders_[event.holder], event.time - kTolerance);
        break;
      case Event::capacity_rises:
        capacity_ += event.amount;
        break;
      case Event::capacity_falls:
        capacity_ -= event.amount;
        shed(event.time - kTolerance);
    }
  }

  void shed(double instant) {
    double kept = held_;
    for (auto latest = active_.rbegin(); latest != active_.rend() && exceeds(kept); ++latest) {
      flag(holders_[latest->second], instant);
      kept -= holders_[latest->second].amount;
    }
  }

  [[nodiscard]] std::string others_than(const Holder& holder) const {
    constexpr std::size_t kMostNamed = 4;
    std::vector<std::string> names;
    for (auto next = active_.begin(); next != active_.end() && names.size() < kMostNamed; ++next) {
      const Holder& other = holders_[next->second];
      if (&other == &holder) continue;
      names.push_back(other.wash ? "the cleaning of " + review_.schedule.cleanings[other.wash->cleaning].unit
                                 : review_.task_name(other.culprit));
    }
    if (const std::size_t more = active_.size() - 1 - names.size()) names.push_back(fmt::format("{} more", more));
    return listed(names);
  }

  void flag(Holder& holder, double instant) {
    if (holder.reported) return;
    holder.reported = true;
    const std::string rivals =
        active_.size() > 1 ? fmt::format(", with {} taken by {}", figure(held_ - holder.amount), others_than(holder))
                           : "";
    review_.flag("resource", holder.culprit, resource_.name,
                 fmt::format("{} needs {} of {} at {}, when its capacity is {}{}",
                             holder.wash ? review_.wash_name(*holder.wash) : review_.task_name(holder.culprit),
                             figure(holder.amount), resource_.name, review_.at(instant), figure(capacity_), rivals));
  }

  Review& review_;
  const Resource& resource_;
  std::vector<Holder> holders_;
  std::vector<Event> events_;
  std::set<std::pair<double, int>> active_;  ///< Holders, by `since`.
  double capacity_ = 0;
  double held_ = 0;
};

}  // namespace

void check_resources(Review& review) {
  if (review.plant.resources.empty()) return;
  std::vector<ResourceReview> resources;
  resources.reserve(review.plant.resources.size());
  for (const Resource& resource : review.plant.resources) resources.emplace_back(review, resource);
  const auto hold = [&](const Needs& needs, Holder holder, Interval span, const OpenHours* pauses) {
    for (const auto& [name, amount] : needs) {
      holder.amount = amount;
      if (amount <= 0) continue;
      resources[review.catalogue.resources[name]].add(holder, pauses ? pauses->meeting(span) : std::span(&span, 1),
                                                      span);
    }
  };
  for (int batch = 0; batch < std::ssize(review.batches); ++batch) {
    if (!review.batches[batch].legible()) continue;
    const std::vector<Stage>& recipe = review.product_of(batch).recipe;
    for (int stage = 0; stage < std::ssize(recipe); ++stage) {
      if (recipe[stage].needs.empty()) continue;
      const Task& task = review.schedule.batches[batch].tasks[stage];
      const Unit& unit = review.plant.units[review.task(batch, stage).unit];
      hold(recipe[stage].needs, {.since = task.start, .culprit = {batch, stage}}, {task.process, task.process_end},
           recipe[stage].pausable ? review.hours(unit.calendar) : nullptr);
    }
  }
  for (const VesselLog& log : review.logs) {
    for (const Wash& wash : log.washes) {
      if (wash.entry == nullptr) continue;
      hold(wash.entry->needs, {.since = wash.start, .culprit = Review::soiled_by(log, wash), .wash = &wash},
           {wash.start, wash.end}, nullptr);
    }
  }
  for (ResourceReview& resource : resources) resource.run();
}

}  // namespace batchwright::checking
