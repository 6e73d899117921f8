#include <fmt/core.h>

#include <algorithm>

#include "plant/objectives.hpp"
#include "plant/spelling.hpp"
#include "plant/validate/network.hpp"
#include "plant/validate/parts.hpp"

namespace batchwright::validation {
namespace {

void validate_objective(const Place& top) {
  Names objectives("objective");
  for (const std::string_view name : kObjectives) objectives.add(name);
  for (const ImpactCategory& category : top.plant().categories) objectives.add(category.name);
  top.known("objective", top.plant().objective, objectives);
}

void validate_flows(const Place& top) {
  const Plant& plant = top.plant();
  for (std::size_t i = 0; i < plant.categories.size(); ++i) {
    const ImpactCategory& category = plant.categories[i];
    const Place place = top.at("categories").at(category.name);
    place.own_name("", i, top.survey().categories);
    place.number("weight", category.weight);
    if (is_built_in_metric(category.name)) {
      place.error("", fmt::format("{} is the name of a metric", in_quotes(category.name)), "Rename the category.");
    }
  }
  for (std::size_t i = 0; i < plant.flows.size(); ++i) {
    const Flow& flow = plant.flows[i];
    const Place place = top.at("flows").at(flow.name);
    place.own_name("", i, top.survey().flows);
    place.number("price", flow.price);
    for (const auto& [category, factor] : flow.factors) {
      place.at("impact").known(category, category, top.survey().categories);
      place.at("impact").number(category, factor);
    }
  }
}

void validate_network(const Place& top) {
  validate_materials(top);
  validate_tasks(top);
  validate_changeovers(top);
  validate_shared_keys(top);
}

}  // namespace

void validate_plant(Survey& survey) {
  const Place top(survey);
  top.time("horizon", survey.plant.horizon);
  validate_objective(top);
  validate_equipment(top);
  if (is_meant_as_network(survey.plant)) return validate_network(top);
  if (!survey.plant.materials.empty()) {
    top.error("materials", "`materials` does not apply to a plant with `products`",
              "A plant has `products`, or else `materials` and `tasks`.");
  }
  validate_flows(top);
  validate_products(top);
  validate_models(top);
  validate_changeovers(top);
  validate_batches(top);
}

}  // namespace batchwright::validation

namespace batchwright {

using namespace validation;

std::vector<Diagnostic> validate(const Plant& plant) {
  Survey survey(plant);
  validate_plant(survey);
  if (!survey.errors.empty()) throw InputError(survey.errors.listed());
  return survey.warnings.listed();
}

}  // namespace batchwright
