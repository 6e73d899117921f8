// Decides in turn the batches, each one's route, each vessel's order and cleanings, and who gives way on a resource.
// A branch ends when its timing has no solution, or when even its best case is no better than a schedule in hand.

#include "support/enumerate.hpp"

#include <algorithm>
#include <stdexcept>

#include "batchwright/check.hpp"
#include "plant/defaults.hpp"
#include "plant/objectives.hpp"
#include "support/candidate.hpp"

namespace batchwright::support {
namespace {

using Scores = std::vector<double>;  ///< By objective; less is better.

bool no_worse(const Scores& a, const Scores& b) {
  return std::ranges::equal(a, b, [](double x, double y) { return x <= y + 1e-9 * (1 + std::abs(y)); });
}

bool wants_latest(const std::vector<std::string>& objectives) {
  const auto has = [&](const char* name) { return std::ranges::count(objectives, name) > 0; };
  if (!has("earliness")) return false;
  if (has("makespan") || has("tardiness") || has("profitability") || has("productivity")) {
    throw std::invalid_argument("earliness against another objective of time has no front of separate points");
  }
  return true;
}

/// A vessel's order so far.
struct Queue {
  int vessel = 0;
  std::vector<int> waiting;  ///< Stays.
  int last = -1;
  int run = 0;  ///< Stays since a cleaning.
};

class Enumeration {
 public:
  Enumeration(const Plant& plant, const std::vector<std::string>& objectives)
      : plant_(plant), objectives_(objectives), ground_(plant, wants_latest(objectives)) {
    if (plant.progress) throw std::invalid_argument("enumeration does not know a plant's progress");
    for (const Product& product : plant.products) routes_[product.name] = routes_of(plant, product);
  }

  std::vector<Schedule> run() {
    for (const std::vector<Batch>& batches : batch_sets(plant_)) {
      batches_ = batches;
      choose_route(Candidate(ground_, batches_), 0, 0);
    }
    std::vector<Schedule> schedules;
    schedules.reserve(front_.size());
    for (auto& [scores, schedule] : front_) schedules.push_back(std::move(schedule));
    return schedules;
  }

 private:
  [[nodiscard]] bool is_like_next(int batch) const {
    return batch + 1 < std::ssize(batches_) && batches_[batch].product == batches_[batch + 1].product &&
           batches_[batch].order == batches_[batch + 1].order &&
           std::ranges::count(plant_.pins, batches_[batch].id, &Pin::batch) == 0;
  }

  void choose_route(const Candidate& candidate, int batch, std::size_t first_route) {
    if (batch == std::ssize(batches_)) return choose_ends(candidate, 0);
    const std::vector<Route>& routes = routes_.at(batches_[batch].product);
    for (std::size_t route = first_route; route < routes.size(); ++route) {
      Candidate next = candidate;
      if (next.add_batch(batch, routes[route]) && next.timing.settle()) {
        choose_route(next, batch + 1, is_like_next(batch) ? route : 0);
      }
    }
  }

  /// A hold time counts from the very end of a stay, or to its very start, so it matters which phase that is.
  void choose_ends(const Candidate& candidate, std::size_t side) {
    if (side == 2 * candidate.stays.size()) return choose_vessel(candidate, 0);
    const TimedStay& stay = candidate.stays[side / 2];
    const Vessel& vessel = vessel_of(plant_, stay.vessel);
    const bool is_start = side % 2 == 0;
    if (!(is_start ? vessel.max_clean_hold : vessel.max_dirty_hold)) return choose_ends(candidate, side + 1);
    for (const Point& point : is_start ? candidate.starts_of(stay) : candidate.ends_of(stay)) {
      Candidate next = candidate;
      next.timing.tie(point, is_start ? stay.period.from : stay.period.to);
      if (is_promising(next)) choose_ends(next, side + 1);
    }
  }

  void choose_vessel(const Candidate& candidate, int vessel) {
    if (vessel == std::ssize(ground_.downtime)) return share_resources(candidate);
    Queue queue{.vessel = vessel};
    for (int stay = 0; stay < std::ssize(candidate.stays); ++stay) {
      if (candidate.stays[stay].vessel == vessel) queue.waiting.push_back(stay);
    }
    if (queue.waiting.empty()) return choose_vessel(candidate, vessel + 1);
    choose_next(candidate, queue);
  }

  void choose_next(const Candidate& candidate, const Queue& queue) {
    if (queue.waiting.empty()) return choose_cleaning(candidate, queue, -1);
    for (const int stay : queue.waiting) {
      Queue rest = queue;
      std::erase(rest.waiting, stay);
      Candidate next = candidate;
      const std::size_t pairs = ahead_.size();
      bool in_sequence = true;
      for (const int later : rest.waiting) {
        next.add_succession(next.stays[stay], next.stays[later]);
        if (!plant_.same_sequence || queue.vessel >= std::ssize(plant_.units)) continue;
        const int first = next.stays[stay].batch;
        const int second = next.stays[later].batch;
        in_sequence = in_sequence && (first == second || std::ranges::count(ahead_, std::pair(second, first)) == 0);
        ahead_.emplace_back(first, second);
      }
      if (in_sequence) choose_cleaning(next, rest, stay);
      ahead_.resize(pairs);
    }
  }

  [[nodiscard]] bool suits_batch(const Candidate& candidate, const TimedCleaning& cleaning) const {
    const std::optional<std::string>& method = cleaning.scrub.entry->method;
    return !plant_.cleaning_per_batch || !method || std::ranges::all_of(candidate.cleanings, [&](const auto& other) {
      return other.ahead_of != cleaning.ahead_of || other.scrub.entry->method.value_or(*method) == *method;
    });
  }

  /// Ahead of the stay, or after the last one if it is -1.
  void choose_cleaning(const Candidate& candidate, const Queue& queue, int stay) {
    const TimedStay* earlier = queue.last < 0 ? nullptr : &candidate.stays[queue.last];
    const TimedStay* later = stay < 0 ? nullptr : &candidate.stays[stay];
    const std::optional<std::string>& left_over = vessel_of(plant_, queue.vessel).last_product;
    const std::string& from = earlier ? batches_[earlier->batch].product : left_over ? *left_over : idle_;
    const std::string& to = later ? batches_[later->batch].product : idle_;
    for (const Scrub& scrub : scrubs_between(plant_, queue.vessel, from, to)) {
      const int run = scrub.entry ? 1 : queue.run + 1;
      if (later && run > cleaning_interval(plant_, queue.vessel).value_or(run)) continue;
      const TimedCleaning cleaning{queue.vessel, &from, &to, scrub, {}, later ? later->batch : -1};
      if (scrub.entry && !suits_batch(candidate, cleaning)) continue;
      Candidate next = candidate;
      if (scrub.entry) next.add_cleaning(cleaning, earlier, later);
      if (!is_promising(next)) continue;
      if (later) {
        choose_next(next, {queue.vessel, queue.waiting, stay, run});
      } else {
        choose_vessel(next, queue.vessel + 1);
      }
    }
  }

  void share_resources(const Candidate& candidate) {
    std::vector<Timing> ways = candidate.timing.ways_out_of_overload();
    if (ways.empty()) return keep(candidate);
    Candidate next = candidate;
    for (Timing& way : ways) {
      next.timing = std::move(way);
      if (is_promising(next)) share_resources(next);
    }
  }

  [[nodiscard]] Scores scores_of(const Candidate& candidate) const {
    Scores scores;
    for (const std::string& objective : objectives_) {
      scores.push_back((is_maximised(objective) ? -1 : 1) * candidate.best_case(objective));
    }
    return scores;
  }

  [[nodiscard]] bool is_beaten(const Scores& scores) const {
    return std::ranges::any_of(front_, [&](const auto& point) { return no_worse(point.first, scores); });
  }

  bool is_promising(Candidate& candidate) const {
    return candidate.timing.settle() && (front_.empty() || !is_beaten(scores_of(candidate)));
  }

  /// The checker has the last word. The two were written apart, so where they differ one of them is wrong.
  void keep(const Candidate& candidate) {
    const Scores scores = scores_of(candidate);
    if (is_beaten(scores)) return;
    Schedule schedule = candidate.schedule();
    for (const std::string& objective : objectives_) schedule.metrics[objective] = candidate.best_case(objective);
    CheckReport report = check(plant_, schedule);
    if (!report.violations.empty()) {
      throw std::logic_error(plant_.name + ": check rejects an enumerated schedule: " + report.violations[0].message);
    }
    schedule.metrics = std::move(report.metrics);
    std::erase_if(front_, [&](const auto& point) { return no_worse(scores, point.first); });
    front_.emplace_back(scores, std::move(schedule));
  }

  const Plant& plant_;
  const std::vector<std::string>& objectives_;
  const Ground ground_;
  const std::string idle_{kIdle};
  std::map<std::string, std::vector<Route>> routes_;  ///< By product.
  std::vector<Batch> batches_;
  std::vector<std::pair<int, int>> ahead_;  ///< Pairs of batches, as the units so far have ordered them.
  std::vector<std::pair<Scores, Schedule>> front_;
};

}  // namespace

std::vector<Schedule> enumerate_front(const Plant& plant, const std::vector<std::string>& objectives) {
  return Enumeration(plant, objectives).run();
}

std::optional<Schedule> enumerate_best(const Plant& plant) {
  std::vector<Schedule> front = enumerate_front(plant, {plant.objective});
  if (front.empty()) return std::nullopt;
  Schedule& best = front.front();
  const double value = best.metrics.at(plant.objective);
  best.status = Status::optimal;
  best.objective = {plant.objective, value, value};
  return std::move(best);
}

}  // namespace batchwright::support
