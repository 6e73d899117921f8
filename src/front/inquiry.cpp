#include "front/inquiry.hpp"

#include <algorithm>
#include <cmath>

#include "front/points.hpp"
#include "plant/objectives.hpp"
#include "solve/elapsed.hpp"

namespace batchwright::front {
namespace {

// What the calls share when the user sets no limit.
constexpr double kOwnSeconds = 60;
constexpr double kShortestCall = 0.01;
// Twice the tolerance of `optimal`.
constexpr double kRelativeMargin = 2e-6;
// A call that ends within this part of its time had no use for more.
constexpr double kEarlyEnd = 0.6;
// The steps that a call took are not known, so one that ends with a proof is charged this part of its allowance.
constexpr double kChargeForProof = 0.1;

std::optional<double> seconds_for(const Effort& effort) {
  if (effort.time_limit || effort.work_limit) return effort.time_limit;
  return kOwnSeconds;
}

}  // namespace

Inquiry::Inquiry(const Solver& solver, const ParetoOptions& options, std::chrono::steady_clock::time_point began)
    : solver_(solver), options_(options), began_(began), all_seconds_(seconds_for(options.effort)) {}

double Inquiry::seconds() const { return seconds_since(began_); }

double Inquiry::seconds_left() const {
  if (!all_seconds_) return HUGE_VAL;
  const auto kept = std::min<std::size_t>(points_.size(), options_.most_points.value_or(points_.size()));
  return *all_seconds_ - seconds() - overrun_ - static_cast<double>(kept) * options_.seconds_per_point;
}

bool Inquiry::over() const {
  if (stopped_ || refusal_) return true;
  return calls_ > 0 && (work_spent_ >= 1 || seconds_left() < 2 * kShortestCall);
}

double Inquiry::margin(int objective) const {
  return kRelativeMargin * std::max(std::abs(extent_.least[objective]), std::abs(extent_.most[objective]));
}

bool Inquiry::covers(const Values& one, const Values& other) const {
  for (int index = 0; index < std::ssize(one); ++index) {
    if (one[index] > other[index] + margin(index) / 2) return false;
  }
  return true;
}

const Inquiry::Point* Inquiry::start_for(const Query& query) const {
  const Point* best = nullptr;
  for (const Point& point : points_) {
    if (!std::ranges::equal(point.values, query.most, std::less_equal{})) continue;
    if (best == nullptr || point.values[query.minimised] < best->values[query.minimised]) best = &point;
  }
  return best;
}

std::vector<MetricLimit> Inquiry::limits_for(const Query& query) const {
  std::vector<MetricLimit> limits = options_.limits;
  for (std::size_t index = 0; index < options_.objectives.size(); ++index) {
    if (std::isinf(query.most[index])) continue;
    const std::string& name = options_.objectives[index];
    auto limit = std::ranges::find(limits, name, &MetricLimit::metric);
    if (limit == limits.end()) limit = limits.insert(limit, {.metric = name});
    if (is_maximised(name)) {
      limit->min = std::max(limit->min.value_or(-HUGE_VAL), -query.most[index]);
    } else {
      limit->max = std::min(limit->max.value_or(HUGE_VAL), query.most[index]);
    }
  }
  return limits;
}

Effort Inquiry::effort_for(const Query& query) {
  Effort effort = options_.effort;
  effort.seed += calls_;
  // With no limit from the user, the solver has as long as it wants to find a first schedule.
  if (all_seconds_ && (limited() || calls_ == 0 || !points_.empty())) {
    effort.time_limit = std::max(std::min(query.share * *all_seconds_, seconds_left() - kShortestCall), kShortestCall);
  }
  if (effort.work_limit) {
    const double steps = std::min(query.share, 1 - work_spent_) * static_cast<double>(*effort.work_limit);
    effort.work_limit = std::max<std::int64_t>(1, static_cast<std::int64_t>(std::min(steps, 1e18)));
  }
  effort.on_update = [this](const Update&) {
    const auto& report = options_.effort.on_update;
    stopped_ = stopped_ || (report && !report({.seconds = seconds(), .points = static_cast<int>(points_.size())}));
    return !stopped_;
  };
  return effort;
}

void Inquiry::keep(Schedule schedule, Reply& reply) {
  const Values values = values_of(schedule.metrics, options_.objectives);
  const auto known = std::ranges::find_if(points_, [&](const Point& point) { return covers(point.values, values); });
  reply.is_new = known == points_.end();
  reply.values = reply.is_new ? values : known->values;
  if (!reply.is_new) return;
  std::erase_if(points_, [&](const Point& point) { return covers(values, point.values); });
  schedule.status = Status::feasible;
  schedule.objective.reset();
  points_.push_back({values, std::move(schedule)});
  extent_ = {values, values};
  for (const Point& point : points_) extent_.include(point.values);
}

Reply Inquiry::ask(const Query& query) {
  SolveOptions options{effort_for(query), options_.objectives[query.minimised], limits_for(query)};
  if (const Point* start = start_for(query)) options.start_from = start->schedule;
  const double asked_at = seconds();
  Result result = solver_(options);
  const double taken = seconds() - asked_at;

  if (calls_++ == 0) notes_ = result.notes;
  std::erase_if(notes_, [&](const std::string& note) { return std::ranges::count(result.notes, note) == 0; });
  const Status status = result.schedule.status;
  const std::optional<double>& allowed = options.effort.time_limit;
  Reply reply{.proven = status == Status::optimal};
  reply.settled = reply.proven || (allowed && !options.effort.work_limit && taken < kEarlyEnd * *allowed);
  if (allowed) overrun_ = std::max(overrun_, taken - *allowed);
  if (options.effort.work_limit) work_spent_ += query.share * (reply.proven ? kChargeForProof : 1);

  if (status == Status::optimal || status == Status::feasible) {
    reply.least = values_of(result.schedule.metrics, options_.objectives)[query.minimised];
    keep(std::move(result.schedule), reply);
  } else if (status == Status::infeasible && points_.empty()) {
    refusal_ = std::move(result.schedule);
  }
  // A quick call may not have reported at all.
  options.effort.on_update({});
  return reply;
}

}  // namespace batchwright::front
