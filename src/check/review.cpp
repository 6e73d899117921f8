#include "check/review.hpp"

#include <fmt/core.h>

#include <array>
#include <chrono>
#include <utility>

#include "plant/defaults.hpp"

namespace batchwright::checking {
namespace {

std::string date_and_time(std::chrono::local_seconds clock) {
  constexpr std::array kDays{"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
  const auto day = std::chrono::floor<std::chrono::days>(clock);
  const std::chrono::year_month_day date{day};
  const std::chrono::hh_mm_ss time{clock - day};
  return fmt::format("{} {}-{:02}-{:02} {:02}:{:02}", kDays[std::chrono::weekday{day}.c_encoding()], int{date.year()},
                     unsigned{date.month()}, unsigned{date.day()}, time.hours().count(), time.minutes().count());
}

}  // namespace

Review::Review(const Plant& plant_to_read, const Schedule& schedule_to_read)
    : Reading(plant_to_read, schedule_to_read), violations(illegible) {}

void Review::flag(const char* rule, Culprit culprit, const std::string& subject, std::string message) {
  violations.push_back({rule, culprit.batch == kUnknown ? "" : schedule.batches[culprit.batch].id, culprit.stage + 1,
                        subject, std::move(message)});
}

Culprit Review::soiled_by(const VesselLog& log, const Wash& wash) {
  if (wash.ahead_of == 0) return {};
  const Stay& stay = log.stays[wash.ahead_of - 1];
  return {stay.batch, stay.last_stage};
}

std::string instant_text(const Plant& plant, double instant) {
  constexpr double kFurthestSeconds = 1e11;
  const double seconds = instant * 3600 * hours_per(plant.time_unit);
  if (!plant.start || std::abs(seconds) > kFurthestSeconds) return length_text(plant, instant);
  return fmt::format("{} ({})", date_and_time(*plant.start + std::chrono::seconds{std::llround(seconds)}),
                     length_text(plant, instant));
}

std::string length_text(const Plant& plant, double time) {
  const TimeUnit unit = plant.time_unit;
  return figure(time) + (unit == TimeUnit::minutes ? " min" : unit == TimeUnit::days ? " d" : " h");
}

std::string Review::at(double instant) const { return instant_text(plant, instant); }

std::string Review::length(double time) const { return length_text(plant, time); }

std::string Review::task_name(Culprit task) const {
  const std::string& name = product_of(task.batch).recipe[task.stage].name;
  return fmt::format("{} stage {}{}", schedule.batches[task.batch].id, task.stage + 1,
                     name.empty() ? "" : " (" + name + ")");
}

std::string Review::wash_name(const Wash& wash) const {
  const Cleaning& cleaning = schedule.cleanings[wash.cleaning];
  return fmt::format("The cleaning of {} from {} to {} at {}", cleaning.unit, cleaning.from, cleaning.to,
                     at(cleaning.start));
}

std::string figure(double value) {
  if (!(std::abs(value) < 1e15)) return fmt::format("{}", value);
  std::string text = fmt::format("{:.6f}", value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

std::string listed(const std::vector<std::string>& names, const char* last_link) {
  std::string text;
  for (std::size_t number = 0; number < names.size(); ++number) {
    if (number > 0) text += number + 1 < names.size() ? ", " : fmt::format(" {} ", last_link);
    text += names[number];
  }
  return text;
}

}  // namespace batchwright::checking
