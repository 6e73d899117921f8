#include <fmt/core.h>

#include <algorithm>

#include "plant/spelling.hpp"
#include "plant/validate/parts.hpp"

namespace batchwright::validation {
namespace {

void validate_vessel(const Place& place, const Vessel& vessel) {
  place.time("available_from", vessel.available_from);
  place.intervals("downtime", vessel.downtime);
  place.known("last_product", vessel.last_product, place.survey().products);
  place.known("calendar", vessel.calendar, place.survey().calendars);
  place.time("max_dirty_hold", vessel.max_dirty_hold);
  place.time("max_clean_hold", vessel.max_clean_hold);
}

void validate_tank(const Place& place, const Tank& tank) {
  const Survey& survey = place.survey();
  if (survey.units.find(tank.name)) {
    place.error("", fmt::format("{} is also the name of a unit", in_quotes(tank.name)), "Rename one of them.");
  }
  validate_vessel(place, tank);
  place.all_known("from", tank.from, survey.units);
  place.all_known("to", tank.to, survey.units);
  place.all_known("holds", tank.holds, survey.products);
  place.not_negative("capacity", tank.capacity);
}

void validate_calendar(const Place& place, const Calendar& calendar) {
  place.intervals("closed", calendar.closed);
  if (!calendar.open) return;
  if (!place.plant().start) {
    place.error("open", "opening hours need the plant's `start`",
                "Add the date and time of 0 at the top, such as `start: 2026-03-02 06:00`.");
  }
  const auto in_a_day = [](std::chrono::minutes time) { return time.count() >= 0 && time <= std::chrono::days{1}; };
  bool ever_open = false;
  for (std::size_t i = 0; i < calendar.open->size(); ++i) {
    const Shift& shift = (*calendar.open)[i];
    ever_open = ever_open || std::ranges::count(shift.days, true) > 0;
    if (!in_a_day(shift.from) || !in_a_day(shift.to)) {
      place.at("open", i).error("", "`from` and `to` must lie between 00:00 and 24:00");
    }
  }
  if (!ever_open) place.warn("open", "this calendar is never open", "Without `open`, it is always open.");
}

void validate_resource(const Place& place, const Resource& resource) {
  for (std::size_t i = 0; i < resource.capacity.size(); ++i) {
    const Capacity& part = resource.capacity[i];
    if (resource.capacity.size() == 1 && !part.calendar) {
      place.not_negative("capacity", part.amount);
    } else {
      place.at("capacity", i).known("calendar", part.calendar, place.survey().calendars);
      place.at("capacity", i).not_negative("amount", part.amount);
    }
  }
}

template <class Thing, class Validate>
void validate_each(const Place& list, const std::vector<Thing>& things, const Names& names, Validate validate_one) {
  for (std::size_t i = 0; i < things.size(); ++i) {
    const Place place = list.at(things[i].name);
    place.own_name("", i, names);
    validate_one(place, things[i]);
  }
}

}  // namespace

void validate_equipment(const Place& top) {
  const Survey& survey = top.survey();
  const Plant& plant = top.plant();
  if (plant.units.empty()) top.error("units", "the plant has no units", "List them, as in `units: [R1, R2]`.");
  validate_each(top.at("units"), plant.units, survey.units, [&](const Place& place, const Unit& unit) {
    validate_vessel(place, unit);
    place.all_known("feeds", unit.feeds, survey.units);
  });
  validate_each(top.at("tanks"), plant.tanks, survey.tanks, validate_tank);
  validate_each(top.at("calendars"), plant.calendars, survey.calendars, validate_calendar);
  validate_each(top.at("resources"), plant.resources, survey.resources, validate_resource);
}

}  // namespace batchwright::validation
