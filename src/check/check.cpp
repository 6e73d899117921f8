#include "batchwright/check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "check/network/network_review.hpp"
#include "check/review.hpp"
#include "plant/network.hpp"
#include "plant/objectives.hpp"

namespace batchwright {
namespace checking {
namespace {

/// Loose enough for a figure that was written with three decimals.
/// Two integrations of one profile differ a little more.
bool agrees(const Plant& plant, double claimed, double real) {
  const double integration = plant.models.empty() ? 0 : 0.02;
  return std::abs(claimed - real) <= integration + 1e-3 + 1e-5 * std::abs(real);
}

void check_objective(Review& review, const ObjectiveValue& objective, const Metrics& metrics) {
  const auto flag = [&](std::string message) { review.flag("objective", {}, objective.name, std::move(message)); };
  const auto real = metrics.find(objective.name);
  if (real == metrics.end()) return flag(fmt::format("The objective '{}' is not one of the plant's", objective.name));
  const auto& [name, value] = *real;
  if (objective.value && !agrees(review.plant, *objective.value, value)) {
    return flag(
        fmt::format("The schedule's {} is {}, not {} as it says", name, figure(value), figure(*objective.value)));
  }
  if (!objective.bound || agrees(review.plant, *objective.bound, value) || !review.violations.empty()) return;
  if (!(is_maximised(name) ? value < *objective.bound : value > *objective.bound)) {
    flag(fmt::format("The schedule's {} is {}, which beats its own bound of {}", name, figure(value),
                     figure(*objective.bound)));
  }
}

void check_claims(Review& review, const Metrics& metrics) {
  if (!review.illegible.empty()) return;
  if (review.schedule.objective) check_objective(review, *review.schedule.objective, metrics);
  // Any fault above is likely to change several metrics.
  if (!review.violations.empty()) return;
  for (const auto& [name, claimed] : review.schedule.metrics) {
    const auto real = metrics.find(name);
    if (real == metrics.end() || agrees(review.plant, claimed, real->second)) continue;
    review.flag(
        "metric", {}, name,
        fmt::format("The schedule's {} is {}, not {} as its metrics say", name, figure(real->second), figure(claimed)));
  }
}

void check_status(Review& review) {
  const Schedule& schedule = review.schedule;
  const bool infeasible = schedule.status == Status::infeasible;
  if (!infeasible && schedule.status != Status::unknown) return;
  if (schedule.batches.empty() && (infeasible || !review.violations.empty())) {
    review.violations.clear();
    review.flag("status", {}, "",
                fmt::format("There is no schedule to check: its status is {}", infeasible ? "infeasible" : "unknown"));
  } else if (infeasible) {
    review.flag("status", {}, "", "The schedule has batches, but its status is infeasible");
  }
}

std::vector<Violation> take_waived(const Plant& plant, std::vector<Violation>& violations) {
  if (!plant.progress || violations.empty()) return {};
  using Key = std::tuple<std::string_view, std::string_view, int, std::string_view>;
  std::set<Key> waivers;
  for (const Waiver& waiver : plant.progress->waived) {
    waivers.emplace(waiver.rule, waiver.batch, waiver.stage, waiver.subject);
  }
  const auto excused = std::stable_partition(violations.begin(), violations.end(), [&](const Violation& violation) {
    return !waivers.contains({violation.rule, violation.batch, violation.stage, violation.subject});
  });
  std::vector<Violation> waived(excused, violations.end());
  violations.erase(excused, violations.end());
  return waived;
}

void check_kind(Review& review) {
  const Schedule& schedule = review.schedule;
  if (schedule.runs.empty() && schedule.holds.empty() && schedule.shipments.empty()) return;
  review.flag("kind", {}, "", "The schedule has runs, holds or shipments, but the plant is not a network");
}

CheckReport report_on_network(const Plant& plant, const Schedule& schedule) {
  NetworkReview review(plant, schedule);
  check_network(review);
  check_claims(review.vessels, review.history.metrics);
  check_status(review.vessels);
  return {.violations = std::move(review.vessels.violations), .metrics = std::move(review.history.metrics)};
}

}  // namespace
}  // namespace checking

CheckReport check(const Plant& plant, const Schedule& schedule) {
  using namespace checking;
  if (is_network(plant)) return report_on_network(plant, schedule);
  Review review(plant, schedule);
  check_kind(review);
  for (const auto family : {check_batches, check_progress, check_tasks, check_processes, check_vessels, check_sequence,
                            check_cleanings, check_resources, check_moves}) {
    family(review);
  }
  CheckReport report{.waived = take_waived(plant, review.violations), .metrics = metrics_of(review)};
  check_claims(review, report.metrics);
  check_status(review);
  report.violations = std::move(review.violations);
  return report;
}

}  // namespace batchwright
