#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "plant/defaults.hpp"
#include "plant/validate/parts.hpp"

namespace batchwright::validation {
namespace {

using NumberCheck = bool (Place::*)(std::string_view, std::optional<double>) const;

void validate_pairs(const Place& place, const PairValues& values, const Names& states, NumberCheck check) {
  if (const auto* number = std::get_if<double>(&values)) {
    (place.*check)("", *number);
    return;
  }
  for (const auto& [from, row] : std::get<PairMatrix>(values)) {
    const Place cells = place.at(from);
    cells.known("", from, states);
    for (const auto& [to, value] : row) {
      cells.known(to, to, states);
      (cells.*check)(to, value);
    }
  }
}

bool lists_pair(const PairValues& time, const std::string& from, const std::string& to) {
  const auto* matrix = std::get_if<PairMatrix>(&time);
  if (matrix == nullptr) return from != to && from != kIdle && to != kIdle;
  const auto row = matrix->find(from);
  return row != matrix->end() && row->second.contains(to);
}

bool share_a_pair(const PairValues& a, const PairValues& b) {
  const auto* matrix = std::get_if<PairMatrix>(&a);
  if (matrix == nullptr) return std::holds_alternative<double>(b) || share_a_pair(b, a);
  for (const auto& [from, row] : *matrix) {
    for (const auto& cell : row) {
      if (lists_pair(b, from, cell.first)) return true;
    }
  }
  return false;
}

void warn_of_untimed_pair(const Place& place, const PairValues& values, const Changeover& entry) {
  const auto* matrix = std::get_if<PairMatrix>(&values);
  if (matrix == nullptr || entry.every) return;
  for (const auto& [from, row] : *matrix) {
    for (const auto& [to, value] : row) {
      if (value == 0 || lists_pair(entry.time, from, to)) continue;
      return place.at(from).warn(to, "has no effect, as `time` gives no time for this pair");
    }
  }
}

void validate_changeover(const Place& place, const Changeover& entry, const Names& states) {
  place.all_known("units", entry.units, place.survey().vessels);
  if (entry.units && entry.units->empty()) place.warn("units", "the list is empty, so this entry has no effect");
  if (entry.method && entry.method->empty()) place.error("method", "the method has no name");
  validate_pairs(place.at("time"), entry.time, states, &Place::time);
  for (const auto& [from, to] : entry.forbidden) {
    if (!states.find(from) || !states.find(to)) {
      place.at("time").known(from, from, states);
      place.at("time").at(from).known(to, to, states);
    }
  }
  for (const auto& [key, values] : {std::pair{"cost", &entry.cost}, {"impact", &entry.impact}}) {
    validate_pairs(place.at(key), *values, states, &Place::number);
    warn_of_untimed_pair(place.at(key), *values, entry);
  }
  place.uses(entry.uses);
  place.needs(entry.needs);
  if (entry.every && place.positive("every", entry.every) && !std::holds_alternative<double>(entry.time)) {
    place.error("every", "`every` needs a number as its `time`, not a matrix", "Give it an entry of its own.");
  }
}

/// Each entry is compared with the last few of its method on each vessel, which keeps long lists linear.
void warn_of_replacements(const Place& top) {
  constexpr std::size_t kCompared = 8;
  const std::vector<Changeover>& entries = top.plant().changeovers;
  std::map<std::pair<std::string_view, std::string_view>, std::vector<std::size_t>> by_method_and_vessel;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Changeover& entry = entries[i];
    const std::string_view method = entry.method ? std::string_view(*entry.method) : "";
    std::set<std::size_t> compared{i};
    bool warned = false;
    for (const std::string_view vessel : entry.units
                                             ? std::vector<std::string_view>(entry.units->begin(), entry.units->end())
                                             : top.survey().units.all()) {
      std::vector<std::size_t>& earlier = by_method_and_vessel[{method, vessel}];
      for (const std::size_t other : earlier) {
        if (warned || !compared.insert(other).second || !share_a_pair(entry.time, entries[other].time)) continue;
        warned = true;
        top.at("changeovers", i)
            .warn("",
                  fmt::format("on {}, this replaces changeovers[{}] for the pairs that both list", vessel, other + 1),
                  "To offer both, give each its own `method`.");
      }
      if (earlier.size() == kCompared) earlier.erase(earlier.begin());
      earlier.push_back(i);
    }
  }
}

}  // namespace

void validate_changeovers(const Place& top) {
  const std::vector<Changeover>& entries = top.plant().changeovers;
  if (entries.empty()) return;
  Names states = top.survey().products;
  states.add(kIdle);
  for (std::size_t i = 0; i < entries.size(); ++i) validate_changeover(top.at("changeovers", i), entries[i], states);
  warn_of_replacements(top);
}

}  // namespace batchwright::validation
