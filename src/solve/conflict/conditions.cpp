#include "solve/conflict/conditions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "check/review.hpp"
#include "plant/defaults.hpp"

namespace batchwright::conflict {
namespace {

using checking::figure;
using checking::listed;

Vessel& vessel_at(Plant& plant, std::size_t index) {
  if (index < plant.units.size()) return plant.units[index];
  return plant.tanks[index - plant.units.size()];
}

/// Makes every entry name its vessels, and moves the bans to entries of their own, which outlast a vessel's cleaning.
void separate_bans(Plant& plant) {
  std::vector<std::string> all_units;
  all_units.reserve(plant.units.size());
  for (const Unit& unit : plant.units) all_units.push_back(unit.name);
  const std::size_t entries = plant.changeovers.size();
  for (std::size_t index = 0; index < entries; ++index) {
    Changeover& entry = plant.changeovers[index];
    if (!entry.units) entry.units = all_units;
    Changeover bans{.units = entry.units, .time = PairMatrix{}, .forbidden = std::exchange(entry.forbidden, {})};
    plant.changeovers.push_back(std::move(bans));
  }
}

class Lister {
 public:
  explicit Lister(const Terms& terms) : terms_(terms), plant_(terms.plant) {}

  std::vector<Condition> list() && {
    add_limits();
    add_plant_rules();
    for (std::size_t index = 0; index < plant_.changeovers.size(); ++index) add_changeover(index);
    for (std::size_t index = 0; index < plant_.units.size(); ++index) add_vessel(index, plant_.units[index]);
    for (std::size_t index = 0; index < plant_.tanks.size(); ++index) {
      add_vessel(plant_.units.size() + index, plant_.tanks[index]);
    }
    for (int index = 0; index < std::ssize(plant_.resources); ++index) add_resource(index);
    for (std::size_t product = 0; product < plant_.products.size(); ++product) {
      for (std::size_t stage = 0; stage < plant_.products[product].recipe.size(); ++stage) add_stage(product, stage);
    }
    for (const Pin& pin : plant_.pins) add_pin(pin);
    add_demands();
    std::ranges::stable_sort(conditions_, {}, &Condition::kind);
    return std::move(conditions_);
  }

 private:
  [[nodiscard]] std::string at(double instant) const { return checking::instant_text(plant_, instant); }
  [[nodiscard]] std::string length(double time) const { return checking::length_text(plant_, time); }

  void add_rule(std::string sentence, std::string cure, std::function<void(Plant&)> drop) {
    conditions_.push_back({Condition::rule, 0, std::move(sentence), std::move(cure),
                           [change = std::move(drop)](Terms& terms) { change(terms.plant); }});
  }

  void add_limits() {
    for (int index = 0; const MetricLimit& limit : terms_.limits) {
      conditions_.push_back({Condition::limit, index,
                             fmt::format("The {} must be at {} {}.", limit.metric, limit.min ? "least" : "most",
                                         figure(limit.min.value_or(limit.max.value_or(0)))),
                             fmt::format("Drop the limit on {}", limit.metric),
                             [index](Terms& terms) { terms.limits[index] = {}; }});
      ++index;
    }
  }

  void add_plant_rules() {
    if (plant_.horizon) {
      conditions_.push_back({Condition::horizon, 0,
                             fmt::format("Everything must end by the horizon, {}.", at(*plant_.horizon)),
                             "Drop the horizon", [](Terms& terms) { terms.plant.horizon.reset(); }});
    }
    if (plant_.same_sequence) {
      add_rule("Batches keep one order on all the units that they share (sequence: same).", "Set sequence to free",
               [](Plant& plant) { plant.same_sequence = false; });
    }
    if (!plant_.swaps_allowed) {
      add_rule("Vessels cannot swap their batches (swaps: forbidden).", "Allow swaps",
               [](Plant& plant) { plant.swaps_allowed = true; });
    }
    if (plant_.cleaning_per_batch) {
      add_rule("All cleanings ahead of one batch use one method (cleaning: per_batch).", "Set cleaning to per_unit",
               [](Plant& plant) { plant.cleaning_per_batch = false; });
    }
  }

  void add_changeover(std::size_t index) {
    const Changeover& entry = plant_.changeovers[index];
    const std::string where = entry.units ? "on " + listed(*entry.units, "or") : "on any unit";
    for (const auto& pair : entry.forbidden) {
      add_rule(fmt::format("The succession from {} to {} is forbidden {}.", pair.first, pair.second, where),
               fmt::format("Allow the succession from {} to {} {}", pair.first, pair.second, where),
               [pair, own = plant_.changeovers.size() + index](Plant& plant) {
                 std::erase(plant.changeovers[own].forbidden, pair);
               });
    }
    if (entry.every) {
      add_rule(fmt::format("At most {} may run in a row with no cleaning {}.", batches_text(*entry.every), where),
               fmt::format("Drop the cleaning after every {} {}", batches_text(*entry.every), where),
               [index](Plant& plant) { plant.changeovers[index].every = std::numeric_limits<int>::max() / 2; });
    }
  }

  void add_cleaning(const Vessel& vessel, bool is_unit) {
    const auto applies = [&](const Changeover& entry) {
      return entry.units ? std::ranges::count(*entry.units, vessel.name) > 0 : is_unit;
    };
    if (std::ranges::none_of(plant_.changeovers, applies)) return;
    add_rule(fmt::format("{} is cleaned as its changeovers say.", vessel.name),
             fmt::format("Drop the cleaning of {}", vessel.name),
             [&name = vessel.name, entries = plant_.changeovers.size()](Plant& plant) {
               for (std::size_t index = 0; index < entries; ++index) {
                 if (auto& units = plant.changeovers[index].units) std::erase(*units, name);
               }
             });
  }

  void add_vessel(std::size_t index, const Vessel& vessel) {
    const std::string& name = vessel.name;
    const bool is_unit = index < plant_.units.size();
    const auto add = [&](const std::string& sentence, const std::string& cure, auto drop) {
      add_rule(sentence, cure, [index, drop](Plant& plant) { drop(vessel_at(plant, index)); });
    };
    add_cleaning(vessel, is_unit);
    if (vessel.available_from > 0) {
      add(fmt::format("{} is not available until {}.", name, at(vessel.available_from)),
          fmt::format("Make {} available from the start", name), [](Vessel& own) { own.available_from = 0; });
    }
    for (const Interval& down : vessel.downtime) {
      const std::string when = fmt::format("from {} to {}", at(down.from), at(down.to));
      add(fmt::format("{} is down {}.", name, when), fmt::format("Drop the downtime of {} {}", name, when),
          [down](Vessel& own) { std::erase(own.downtime, down); });
    }
    if (vessel.calendar) {
      add(fmt::format("{} {} only while calendar {} is open.", name, is_unit ? "works" : "is cleaned",
                      *vessel.calendar),
          fmt::format("Take calendar {} off {}", *vessel.calendar, name), [](Vessel& own) { own.calendar.reset(); });
    }
    if (vessel.max_dirty_hold) {
      add(fmt::format("{} may stand dirty for at most {}.", name, length(*vessel.max_dirty_hold)),
          fmt::format("Drop the max_dirty_hold of {}", name), [](Vessel& own) { own.max_dirty_hold.reset(); });
    }
    if (vessel.max_clean_hold) {
      add(fmt::format("{} may stand clean for at most {}.", name, length(*vessel.max_clean_hold)),
          fmt::format("Drop the max_clean_hold of {}", name), [](Vessel& own) { own.max_clean_hold.reset(); });
    }
    if (!is_unit) return;
    if (const auto& feeds = plant_.units[index].feeds) {
      add_rule(fmt::format("{} feeds {}.", name, feeds->empty() ? "no unit" : "only " + listed(*feeds)),
               fmt::format("Let {} feed any unit", name), [index](Plant& plant) { plant.units[index].feeds.reset(); });
    }
  }

  void add_resource(int index) {
    const Resource& resource = plant_.resources[index];
    std::vector<std::string> parts;
    for (const Capacity& part : resource.capacity) {
      parts.push_back(figure(part.amount) + (part.calendar ? " while calendar " + *part.calendar + " is open" : ""));
    }
    conditions_.push_back(
        {Condition::resource, index,
         fmt::format("Resource {} has a capacity of {}.", resource.name, parts.empty() ? "0" : listed(parts, "plus")),
         fmt::format("Do without resource {}", resource.name), [&name = resource.name](Terms& terms) {
           for (Changeover& entry : terms.plant.changeovers) entry.needs.erase(name);
           for (Product& product : terms.plant.products) {
             for (Stage& stage : product.recipe) stage.needs.erase(name);
           }
         }});
  }

  [[nodiscard]] bool any_unit(const Stage& stage, bool (*has)(const Unit&)) const {
    return std::ranges::any_of(plant_.units, [&](const Unit& unit) {
      return has(unit) && std::ranges::count(stage.units, unit.name, &UnitTime::unit) > 0;
    });
  }

  void add_stage(std::size_t product, std::size_t index) {
    const std::vector<Stage>& recipe = plant_.products[product].recipe;
    const Stage& stage = recipe[index];
    const std::string name =
        fmt::format("{}{} of product {}", index + 1, stage.name.empty() ? "" : " (" + stage.name + ")",
                    plant_.products[product].name);
    const auto add = [&](const std::string& sentence, const std::string& cure, auto drop) {
      add_rule(sentence, cure, [=](Plant& plant) { drop(plant.products[product].recipe[index]); });
    };
    if (!stage.pausable && any_unit(stage, [](const Unit& unit) { return unit.calendar.has_value(); })) {
      std::vector<std::string> times;
      for (const UnitTime& mode : stage.units) {
        times.push_back((mode.range ? "at least " + length(mode.range->min) : length(mode.time)) + " on " + mode.unit);
      }
      add(fmt::format("Stage {} takes {}, and may not pause.", name, listed(times, "or")),
          fmt::format("Make stage {} pausable", name), [](Stage& own) { own.pausable = true; });
    }
    if (stage.start_in) {
      add(fmt::format("Stage {} must load while calendar {} is open.", name, *stage.start_in),
          fmt::format("Let stage {} load at any time", name), [](Stage& own) { own.start_in.reset(); });
    }
    if (index + 1 == recipe.size()) return;
    if (stage.max_wait) {
      add(fmt::format("A batch may wait for at most {} after stage {}.", length(*stage.max_wait), name),
          fmt::format("Drop the max_wait of stage {}", name), [](Stage& own) { own.max_wait.reset(); });
    }
    const Storage storage = storage_after(plant_, stage);
    // A tank gets round `feeds`, and unlimited storage does not.
    const bool tanks_do_more =
        storage == Storage::tanks && any_unit(stage, [](const Unit& unit) { return unit.feeds.has_value(); });
    if (storage == Storage::unlimited || recipe[index + 1].sync != Sync::unload || tanks_do_more) return;
    const char* rule = storage == Storage::none    ? "has no storage"
                       : storage == Storage::tanks ? "has no storage but the tanks"
                                                   : "may not wait";
    add(fmt::format("A batch {} after stage {}.", rule, name), fmt::format("Give stage {} unlimited storage", name),
        [](Stage& own) { own.storage = Storage::unlimited; });
  }

  void add_pin(const Pin& pin) {
    add_rule(fmt::format("Stage {} of batch {} is pinned{}{}.", pin.stage, pin.batch,
                         pin.unit ? " to " + *pin.unit : "", pin.start ? " at " + at(*pin.start) : ""),
             fmt::format("Drop the pin on stage {} of batch {}", pin.stage, pin.batch),
             [&pin](Plant& plant) { std::erase(plant.pins, pin); });
  }

  void add_demands() {
    std::set<std::string_view> ordered;
    for (int index = 0; const Order& order : plant_.orders) {
      ordered.insert(order.product);
      conditions_.push_back({Condition::order, index, "", "Cancel order " + order.id, [](Terms&) {}});
      if (order.release > 0) {
        conditions_.push_back({Condition::release, index, "", fmt::format("Release order {} from the start", order.id),
                               [index](Terms& terms) { terms.plant.orders[index].release = 0; }});
      }
      if (order.deadline) {
        conditions_.push_back({Condition::deadline, index, "", "Drop the deadline of order " + order.id,
                               [index](Terms& terms) { terms.plant.orders[index].deadline.reset(); }});
      }
      ++index;
    }
    for (int index = 0; index < std::ssize(plant_.products); ++index) {
      const Product& product = plant_.products[index];
      if (ordered.contains(product.name) || fewest_batches(product) == 0) continue;
      conditions_.push_back(
          {Condition::demand, index,
           fmt::format("Product {} needs at least {}.", product.name, batches_text(fewest_batches(product))),
           "Ask for no batch of product " + product.name,
           [index](Terms& terms) { ask_for(terms.plant.products[index], 0); }});
    }
  }

  const Terms& terms_;
  const Plant& plant_;
  std::vector<Condition> conditions_;
};

}  // namespace

std::vector<Condition> conditions_of(const Terms& terms) { return Lister(terms).list(); }

Relaxed keep_only(const Terms& terms, const std::vector<Condition>& conditions, const Chosen& kept) {
  Relaxed relaxed{terms, std::vector<bool>(terms.plant.orders.size(), true)};
  Plant& plant = relaxed.terms.plant;
  separate_bans(plant);
  for (std::size_t index = 0; index < conditions.size(); ++index) {
    if (kept[index]) continue;
    conditions[index].drop(relaxed.terms);
    if (conditions[index].kind == Condition::order) relaxed.wanted[conditions[index].index] = false;
  }
  std::erase_if(relaxed.terms.limits, [](const MetricLimit& limit) { return limit.metric.empty(); });
  std::erase_if(plant.changeovers, [](const Changeover& entry) {
    return (entry.units && entry.units->empty()) || (entry.time == PairValues(PairMatrix{}) && entry.forbidden.empty());
  });
  std::set<std::string_view> unwanted;
  for (std::size_t index = 0; index < plant.orders.size(); ++index) {
    if (!relaxed.wanted[index]) unwanted.insert(plant.orders[index].id);
  }
  std::erase_if(plant.pins,
                [&](const Pin& pin) { return unwanted.contains(pin.batch.substr(0, pin.batch.rfind('-'))); });
  return relaxed;
}

Terms Relaxed::without_unwanted() const {
  Terms fewer = terms;
  fewer.plant.orders.clear();
  std::set<std::string_view> ordered;
  for (std::size_t index = 0; const Order& order : terms.plant.orders) {
    ordered.insert(order.product);
    if (wanted[index++]) fewer.plant.orders.push_back(order);
  }
  // These have no effect on a product with orders, and must not gain one when it has none left.
  for (Product& product : fewer.plant.products) {
    if (!ordered.contains(product.name)) continue;
    product.batches.reset();
    product.demand.reset();
  }
  return fewer;
}

int fewest_batches(const Product& product) {
  const bool binds = product.demand && !product.shortfall_penalty;
  return std::max(product.batches ? product.batches->min : 0,
                  binds ? batches_covering(product.demand->min, product) : 0);
}

void ask_for(Product& product, int count) {
  if (!product.batches) product.batches.emplace();
  product.batches->min = count;
  if (!product.demand || product.shortfall_penalty) return;
  Demand& demand = *product.demand;
  if (demand.cover) demand.max = batches_covering(demand.min, product) * product.batch_size;
  demand.cover = false;
  demand.min = 0;
}

std::string batches_text(int count) { return fmt::format("{} batch{}", count, count == 1 ? "" : "es"); }

}  // namespace batchwright::conflict
