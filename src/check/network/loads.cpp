// Each resource through time. What a run holds goes by its size or its rate, so it may change on the way.

#include <fmt/core.h>

#include "check/network/instants.hpp"
#include "check/network/network_review.hpp"

namespace batchwright::checking {
namespace {

struct LoadChange {
  double time = 0;
  double held = 0;
  double capacity = 0;
};

struct Claim {
  std::string holder;
  Interval span;
  double amount = 0;
};

std::vector<Claim> claims_on(const NetworkReview& review, const Resource& resource) {
  std::vector<Claim> claims;
  for (const ReadRun& read : review.runs) {
    const auto& needs = review.plant.tasks[read.task].needs;
    const auto need = needs.find(resource.name);
    if (need == needs.end()) continue;
    const auto claim = [&](Interval span, double amount) {
      claims.push_back({review.run_names[read.number], span, need->second.per_run + need->second.per_amount * amount});
    };
    if (read.rates.empty()) claim({read.run->start, read.run->end}, read.run->amount);
    for (const auto& [from, to, rate] : read.rates) claim({from, to}, rate);
  }
  for (const VesselLog& log : review.vessels.logs) {
    for (const Wash& wash : log.washes) {
      if (wash.entry == nullptr || !wash.entry->needs.contains(resource.name)) continue;
      claims.push_back(
          {"the cleaning of " + log.vessel->name, {wash.start, wash.end}, wash.entry->needs.at(resource.name)});
    }
  }
  std::erase_if(claims, [](const Claim& claim) { return claim.amount <= 0 || claim.span.to <= claim.span.from; });
  return claims;
}

std::vector<LoadStep> follow_load(const NetworkReview& review, const Resource& resource) {
  std::vector<LoadChange> changes{LoadChange{}};
  for (const Claim& claim : claims_on(review, resource)) {
    changes.push_back({claim.span.from, claim.amount});
    changes.push_back({claim.span.to, -claim.amount});
  }
  const double makespan = review.vessels.makespan;
  for (const Capacity& part : resource.capacity) {
    if (!part.calendar) {
      changes.front().capacity += part.amount;
      continue;
    }
    for (const Interval& shift : review.vessels.hours(part.calendar)->meeting({0, makespan})) {
      changes.push_back({shift.from, 0, part.amount});
      if (shift.to <= makespan) changes.push_back({shift.to, 0, -part.amount});
    }
  }
  std::vector<LoadStep> steps;
  LoadStep step;
  for_each_instant(changes, [&](std::span<const LoadChange> instant) {
    step.time = instant.front().time;
    for (const LoadChange& change : instant) {
      step.held += change.held;
      step.capacity += change.capacity;
    }
    steps.push_back(step);
  });
  return steps;
}

std::string holders_at(const std::vector<Claim>& claims, double instant) {
  constexpr std::size_t kMostNamed = 4;
  std::vector<std::string> names;
  for (const Claim& claim : claims) {
    if (!before(instant, claim.span.from) && before(instant, claim.span.to)) names.push_back(claim.holder);
  }
  if (const std::size_t count = names.size(); count > kMostNamed + 1) {
    names.resize(kMostNamed);
    names.push_back(fmt::format("{} more", count - kMostNamed));
  }
  return listed(names);
}

bool is_overloaded(const LoadStep& step) { return step.held > step.capacity + 1e-4 + 1e-6 * step.capacity; }

}  // namespace

std::vector<std::vector<LoadStep>> follow_loads(const NetworkReview& review) {
  std::vector<std::vector<LoadStep>> loads;
  loads.reserve(review.plant.resources.size());
  for (const Resource& resource : review.plant.resources) loads.push_back(follow_load(review, resource));
  return loads;
}

void check_loads(NetworkReview& review) {
  for (std::size_t number = 0; number < review.plant.resources.size(); ++number) {
    const Resource& resource = review.plant.resources[number];
    const std::vector<LoadStep>& steps = review.history.loads[number];
    if (std::ranges::none_of(steps, is_overloaded)) continue;
    const std::vector<Claim> claims = claims_on(review, resource);
    for (std::size_t at = 0; at < steps.size(); ++at) {
      if (!is_overloaded(steps[at]) || (at > 0 && is_overloaded(steps[at - 1]))) continue;
      const auto& [time, held, capacity] = steps[at];
      review.flag("resource", "", resource.name,
                  fmt::format("At {}, {} of {} is held by {}, but its capacity is {}", review.vessels.at(time),
                              figure(held), resource.name, holders_at(claims, time), figure(capacity)));
    }
  }
}

}  // namespace batchwright::checking
