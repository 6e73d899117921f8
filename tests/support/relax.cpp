#include "support/relax.hpp"

#include <array>

#include "plant/defaults.hpp"

namespace batchwright::support {
namespace {

template <class Change>
void in_stages(Plant& plant, Change change) {
  for (Product& product : plant.products) {
    for (Stage& stage : product.recipe) change(stage);
  }
}

template <auto Field>
void clear_in_stages(Plant& plant) {
  in_stages(plant, [](Stage& stage) { stage.*Field = {}; });
}

template <auto Field>
void clear_in_vessels(Plant& plant) {
  for (Unit& unit : plant.units) unit.*Field = {};
  for (Tank& tank : plant.tanks) tank.*Field = {};
}

template <auto List, auto Field>
void clear_in(Plant& plant) {
  for (auto& item : plant.*List) item.*Field = {};
}

template <auto Field>
void clear(Plant& plant) {
  plant.*Field = {};
}

template <Storage From, Storage To>
void loosen(Plant& plant) {
  in_stages(plant, [&](Stage& stage) {
    if (storage_after(plant, stage) == From) stage.storage = To;
  });
}

void allow_swaps(Plant& plant) { plant.swaps_allowed = true; }

void connect_tanks(Plant& plant) {
  for (Tank& tank : plant.tanks) tank = {static_cast<const Vessel&>(tank)};
}

void double_resources(Plant& plant) {
  for (Resource& resource : plant.resources) {
    for (Capacity& part : resource.capacity) part.amount *= 2;
  }
}

void clean_less_often(Plant& plant) {
  for (Changeover& entry : plant.changeovers) {
    if (entry.every) *entry.every += 1;
  }
}

constexpr std::array kRelaxations{
    Relaxation{"deadlock", allow_swaps},
    Relaxation{"sequence", clear<&Plant::same_sequence>},
    Relaxation{"per_batch", clear<&Plant::cleaning_per_batch>},
    Relaxation{"pin", clear<&Plant::pins>},
    Relaxation{"horizon",
               [](Plant& plant) {
                 if (plant.horizon) *plant.horizon += 10;
               }},
    Relaxation{"release", clear_in<&Plant::orders, &Order::release>},
    Relaxation{"deadline", clear_in<&Plant::orders, &Order::deadline>},
    Relaxation{"feeds", clear_in<&Plant::units, &Unit::feeds>},
    Relaxation{"forbidden", clear_in<&Plant::changeovers, &Changeover::forbidden>},
    Relaxation{"zero_wait", loosen<Storage::zero_wait, Storage::none>},
    Relaxation{"storage", loosen<Storage::none, Storage::unlimited>},
    Relaxation{"tank", connect_tanks},
    Relaxation{"max_wait", clear_in_stages<&Stage::max_wait>},
    Relaxation{"start_in", clear_in_stages<&Stage::start_in>},
    Relaxation{"available_from", clear_in_vessels<&Vessel::available_from>},
    Relaxation{"downtime", clear_in_vessels<&Vessel::downtime>},
    Relaxation{"max_dirty_hold", clear_in_vessels<&Vessel::max_dirty_hold>},
    Relaxation{"max_clean_hold", clear_in_vessels<&Vessel::max_clean_hold>},
    Relaxation{"resource", double_resources},
    Relaxation{"every", clean_less_often},
};

}  // namespace

std::span<const Relaxation> relaxations() { return kRelaxations; }

}  // namespace batchwright::support
