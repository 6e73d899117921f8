#include <algorithm>

#include "io/notation.hpp"
#include "io/sections.hpp"
#include "plant/defaults.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io {
namespace {

void read_vessel(const Record& record, Vessel& vessel) {
  record.read("available_from", vessel.available_from, &Value::instant_from_zero);
  record.read("downtime", vessel.downtime, &Value::intervals);
  record.read("last_product", vessel.last_product, &Value::text);
  if (vessel.last_product == kIdle) vessel.last_product.reset();
  record.read("calendar", vessel.calendar, &Value::text);
  record.read("max_dirty_hold", vessel.max_dirty_hold, &Value::duration);
  record.read("max_clean_hold", vessel.max_clean_hold, &Value::duration);
}

Unit read_unit(const Value& value) {
  const Record record(
      value, {"available_from", "downtime", "last_product", "feeds", "calendar", "max_dirty_hold", "max_clean_hold"});
  Unit unit;
  unit.name = value.key();
  read_vessel(record, unit);
  record.read("feeds", unit.feeds, &Value::names);
  return unit;
}

Tank read_tank(const Value& value) {
  const Record record(value, {"from", "to", "capacity", "holds", "available_from", "downtime", "last_product",
                              "calendar", "max_dirty_hold", "max_clean_hold"});
  Tank tank;
  tank.name = value.key();
  read_vessel(record, tank);
  record.read("from", tank.from, &Value::names);
  record.read("to", tank.to, &Value::names);
  record.read("holds", tank.holds, &Value::names);
  if (const auto capacity = record.find("capacity"); capacity && !is_unlimited(*capacity)) {
    tank.capacity = capacity->number();
  }
  return tank;
}

/// A list of names, or a map from names to details.
template <class Kind>
std::vector<Kind> read_vessels(const Value& value, Kind (*read_one)(const Value&)) {
  if (value.is_map()) return read_each(value.entries(), read_one);
  std::vector<Kind> vessels;
  for (const Value& item : value.is_scalar() ? std::vector{value} : value.items()) {
    if (item.is_scalar()) {
      vessels.emplace_back().name = item.text();
      continue;
    }
    item.expected("a name", "To give details, write them all as a map of `name: {...}`, with no dashes.");
    if (item.is_map() && !item.node().children.empty()) vessels.emplace_back().name = item.node().children[0].key;
  }
  return vessels;
}

std::optional<std::size_t> weekday_of(std::string_view word) {
  word.remove_prefix(std::min(word.find_first_not_of(' '), word.size()));
  const std::string plain = lower_case(word.substr(0, word.find_last_not_of(' ') + 1));
  for (std::size_t day = 0; day < kWeekdays.size(); ++day) {
    if (plain.size() >= 3 && lower_case(kWeekdays[day]).starts_with(plain)) return day;
  }
  return std::nullopt;
}

std::array<bool, 7> read_days(const Value& value) {
  std::array<bool, 7> days{};
  for (const std::string& name : value.names()) {
    const std::size_t dash = name.find('-');
    const auto first = weekday_of(name.substr(0, dash));
    const auto last = dash == std::string::npos ? first : weekday_of(name.substr(dash + 1));
    if (!first || !last) {
      value.error("unknown day " + in_quotes(name),
                  "Write Mon, Tue, Wed, Thu, Fri, Sat, Sun, or a run such as Mon-Fri.");
      continue;
    }
    for (std::size_t day = *first; day != *last; day = (day + 1) % days.size()) days[day] = true;
    days[*last] = true;
  }
  return days;
}

std::chrono::minutes read_time_of_day(const Value& value) {
  const auto time = parse_time_of_day(value.node().text);
  if (time && time->count() % 60 == 0) return std::chrono::floor<std::chrono::minutes>(*time);
  value.expected("a time of day", "Write hours and minutes, from 00:00 to 24:00.");
  return {};
}

Shift read_shift(const Value& value) {
  const Record record(value, {"days", "from", "to"});
  Shift shift;
  record.read("days", shift.days, read_days);
  if (record.find("from") || record.find("to") || !record.find("days")) {
    record.require("from", shift.from, read_time_of_day);
    record.require("to", shift.to, read_time_of_day);
  }
  return shift;
}

Capacity read_capacity(const Value& value) {
  const Record record(value, {"calendar", "amount"});
  Capacity capacity;
  record.read("calendar", capacity.calendar, &Value::text);
  record.require("amount", capacity.amount, &Value::number);
  return capacity;
}

}  // namespace

std::vector<Unit> read_units(const Value& value) { return read_vessels(value, read_unit); }

std::vector<Tank> read_tanks(const Value& value) { return read_vessels(value, read_tank); }

Calendar read_calendar(const Value& value) {
  const Record record(value, {"open", "closed"});
  Calendar calendar{value.key()};
  record.read("open", calendar.open, list_of(read_shift));
  record.read("closed", calendar.closed, &Value::intervals);
  return calendar;
}

Resource read_resource(const Value& value) {
  Resource resource{value.key()};
  if (value.is_scalar()) {
    value.expected("a map", "Write, for example, `{capacity: 2}`.");
  } else if (const auto capacity = Record(value, {"capacity"}).need("capacity")) {
    resource.capacity = capacity->is_scalar() ? std::vector<Capacity>{{std::nullopt, capacity->number()}}
                                              : read_each(capacity->items(), read_capacity);
  }
  return resource;
}

}  // namespace batchwright::io
