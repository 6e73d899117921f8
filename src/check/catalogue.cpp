#include "check/catalogue.hpp"

#include <algorithm>
#include <limits>

#include "plant/defaults.hpp"

namespace batchwright::checking {
namespace {

std::optional<double> cell(const PairMatrix& matrix, const std::string& from, const std::string& to) {
  const auto row = matrix.find(from);
  if (row == matrix.end()) return std::nullopt;
  const auto found = row->second.find(to);
  return found == row->second.end() ? std::nullopt : std::optional(found->second);
}

std::optional<double> time_for(const Changeover& entry, const std::string& from, const std::string& to) {
  if (const auto* matrix = std::get_if<PairMatrix>(&entry.time)) return cell(*matrix, from, to);
  if (from == to || from == kIdle || to == kIdle) return std::nullopt;
  return std::get<double>(entry.time);
}

void offer(std::vector<Method>& methods, const Method& method) {
  const auto same =
      std::ranges::find_if(methods, [&](const Method& other) { return other.entry->method == method.entry->method; });
  if (same == methods.end()) {
    methods.push_back(method);
  } else {
    *same = method;
  }
}

double figure_for(const PairValues& values, const std::string& from, const std::string& to) {
  const auto* matrix = std::get_if<PairMatrix>(&values);
  return matrix ? cell(*matrix, from, to).value_or(0) : std::get<double>(values);
}

bool is_free(const Method& method) {
  return method.time == 0 && method.cost == 0 && method.impact == 0 &&
         std::ranges::all_of(method.entry->uses, [](const auto& use) { return use.second.amount == 0; });
}

}  // namespace

const Method* Succession::find(const std::optional<std::string>& name) const {
  if (!name && methods.size() == 1) return methods.data();
  const auto found = std::ranges::find_if(methods, [&](const Method& method) { return method.entry->method == name; });
  return found == methods.end() ? nullptr : &*found;
}

Catalogue::Catalogue(const Plant& plant)
    : entries_(plant.changeovers),
      entries_on_(plant.units.size() + plant.tanks.size()),
      most_in_a_row_(entries_on_.size(), std::numeric_limits<int>::max()),
      successions_(entries_on_.size()) {
  for (const Unit& unit : plant.units) vessels.add(unit.name);
  for (const Tank& tank : plant.tanks) vessels.add(tank.name);
  for (const Product& product : plant.products) products.add(product.name);
  for (const Order& order : plant.orders) orders.add(order.id);
  for (const Calendar& calendar : plant.calendars) calendars.add(calendar.name);
  for (const Resource& resource : plant.resources) resources.add(resource.name);
  for (const Flow& flow : plant.flows) flows.add(flow.name);

  for (int number = 0; number < std::ssize(entries_); ++number) {
    const Changeover& entry = entries_[number];
    forbidden_.emplace_back(entry.forbidden.begin(), entry.forbidden.end());
    const auto apply_to = [&](int vessel) {
      entries_on_[vessel].push_back(number);
      if (entry.every) most_in_a_row_[vessel] = std::min(most_in_a_row_[vessel], *entry.every);
    };
    if (entry.units) {
      for (const std::string& name : *entry.units) apply_to(vessels[name]);
    } else {
      for (int unit = 0; unit < std::ssize(plant.units); ++unit) apply_to(unit);
    }
  }
}

const Succession& Catalogue::between(int vessel, const std::string& from, const std::string& to) const {
  static const Succession nothing;
  const int first = products[from];
  const int second = products[to];
  if ((first == kUnknown && from != kIdle) || (second == kUnknown && to != kIdle)) return nothing;
  const auto [known, is_new] = successions_[vessel].try_emplace((std::int64_t{first + 1} << 32) + second + 1);
  if (is_new) known->second = work_out(vessel, from, to);
  return known->second;
}

Succession Catalogue::work_out(int vessel, const std::string& from, const std::string& to) const {
  Succession succession;
  const auto offer_entry = [&](const Changeover& entry, double time) {
    offer(succession.methods, {&entry, time, figure_for(entry.cost, from, to), figure_for(entry.impact, from, to)});
  };
  for (const int number : entries_on_[vessel]) {
    succession.forbidden = succession.forbidden || forbidden_[number].contains({from, to});
    if (const auto time = time_for(entries_[number], from, to)) offer_entry(entries_[number], *time);
  }
  if (!succession.methods.empty()) {
    succession.needs_cleaning = std::ranges::none_of(succession.methods, is_free);
    return succession;
  }
  for (const int number : entries_on_[vessel]) {
    const double* time = std::get_if<double>(&entries_[number].time);
    if (entries_[number].every && time) offer_entry(entries_[number], *time);
  }
  return succession;
}

}  // namespace batchwright::checking
