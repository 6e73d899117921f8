#include "front/delivery.hpp"

#include <algorithm>

#include "check/operation.hpp"
#include "front/points.hpp"
#include "front/selection.hpp"
#include "line/parallel.hpp"
#include "solve/optimise.hpp"

namespace batchwright::front {
namespace {

// To convert and check one task or cleaning of one point, on one thread.
constexpr double kSecondsToCheck = 0.5e-6;
// Tasks and cleanings of all the points: what makes a file of a usable size, and what fits in memory.
constexpr double kMostEntries = 1e6;
constexpr double kMostEntriesIfExact = 1e7;
constexpr std::size_t kMostPoints = 2000;
// So many are delivered however late it is: they take some tens of milliseconds.
constexpr double kFewestEntries = 2e4;
constexpr std::chrono::milliseconds kMoment{300};

}  // namespace

Delivery::Delivery(const Plant& plant, const Survey& survey, const ParetoOptions& options, Board::Instant deadline)
    : plant_(plant),
      survey_(survey),
      most_points_(options.most_points),
      seconds_to_write_(options.seconds_per_point),
      deadline_(deadline),
      entries_(20 + static_cast<double>(survey.problem.tasks.size()) * (survey.problem.tables.empty() ? 1 : 2)),
      fewest_(std::max<std::size_t>(3, static_cast<std::size_t>(kFewestEntries / entries_))) {}

std::size_t Delivery::most_wanted(bool complete) const {
  const auto fit = static_cast<std::size_t>((complete || most_points_ ? kMostEntriesIfExact : kMostEntries) / entries_);
  if (most_points_) return std::min<std::size_t>(*most_points_, std::max(fit, fewest_));
  return std::clamp(fit, fewest_, complete ? std::max(fit, fewest_) : kMostPoints);
}

std::chrono::duration<double> Delivery::time_needed() const {
  const auto points = static_cast<double>(std::min(survey_.points(), most_wanted(false)));
  return std::chrono::duration<double>(points * seconds_per_point());
}

double Delivery::seconds_per_point() const { return entries_ * kSecondsToCheck / survey_.threads + seconds_to_write_; }

void Delivery::hurry() { deadline_ = std::min(deadline_.load(), std::chrono::steady_clock::now() + kMoment); }

double Delivery::seconds_left() const {
  return std::chrono::duration<double>(deadline_.load() - std::chrono::steady_clock::now()).count();
}

// The chosen come in order of importance, so whatever beginning of them there is time for is a good choice too.
std::vector<std::optional<Schedule>> Delivery::checked_schedules(const std::vector<std::size_t>& chosen) const {
  std::vector<std::optional<Schedule>> schedules(survey_.archive.size());
  std::atomic<std::size_t> taken = 0;
  const Board::Instant began = std::chrono::steady_clock::now();
  // On a slow or busy machine, writing will be as much slower than expected as checking has been.
  const auto time_to_write = [&](double points) {
    const std::chrono::duration<double> taken_so_far = std::chrono::steady_clock::now() - began;
    const double slowness = taken_so_far.count() / (points * (seconds_per_point() - seconds_to_write_));
    return points * seconds_to_write_ * std::max(1.0, slowness);
  };
  in_parallel(static_cast<int>(std::min<std::size_t>(survey_.threads, chosen.size())), [&](int) {
    for (std::size_t turn = taken++; turn < chosen.size(); turn = taken++) {
      if (turn >= fewest_ && seconds_left() < time_to_write(static_cast<double>(turn))) break;
      Schedule schedule = checked_schedule(plant_, survey_.problem, survey_.archive.points()[chosen[turn]].plan());
      state_conditions(plant_, schedule);
      schedules[chosen[turn]] = std::move(schedule);
    }
  });
  return schedules;
}

void Delivery::deliver(bool complete, Front& front) const {
  const std::vector<Values> values = values_in(survey_.archive);
  const double in_time = seconds_left() / seconds_per_point();
  const auto wanted = static_cast<double>(std::min(most_wanted(complete), values.size()));
  const auto most = static_cast<std::size_t>(std::min(wanted, std::max(1.2 * in_time, static_cast<double>(fewest_))));
  const bool spread = most_points_ || most == values.size();
  std::vector<std::optional<Schedule>> schedules =
      checked_schedules((spread ? well_spread : most_telling)(values, most));

  std::vector<Schedule> made;
  for (std::optional<Schedule>& schedule : schedules) {
    if (schedule) made.push_back(std::move(*schedule));
  }
  set_points(front, std::move(made));
  front.exact = complete && front.points.size() == values.size();
  if (front.points.size() == values.size()) return;

  const char* reason = "as more would make too large a file";
  if (most_points_ && front.points.size() == static_cast<std::size_t>(*most_points_)) reason = "as asked";
  if (static_cast<double>(front.points.size()) < wanted) reason = "as there was no time to check and write more";
  front.notes.push_back(note_on_thinning(complete, values.size(), front.points.size(), reason));
}

}  // namespace batchwright::front
