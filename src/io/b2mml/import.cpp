#include "io/b2mml/import.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "batchwright/b2mml.hpp"
#include "io/notation.hpp"
#include "io/text.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io::b2mml {
namespace {

/// Adds the units that the recipes name, and turns seconds into hours, or into minutes where hours would be awkward.
void complete(Plant& plant) {
  constexpr double kQuarterHour = 900;
  std::set<std::string> known;
  std::vector<double*> times;
  for (Product& product : plant.products) {
    for (Stage& stage : product.recipe) {
      for (UnitTime& choice : stage.units) {
        if (known.insert(choice.unit).second) plant.units.emplace_back().name = choice.unit;
        times.push_back(&choice.time);
      }
    }
  }
  for (Order& order : plant.orders) {
    times.push_back(&order.release);
    if (order.due) times.push_back(&*order.due);
  }
  const bool round =
      std::ranges::all_of(times, [&](const double* time) { return std::fmod(*time, kQuarterHour) == 0; });
  plant.time_unit = round ? TimeUnit::hours : TimeUnit::minutes;
  for (double* time : times) *time /= seconds_per(plant.time_unit);
}

Plant plant_of(Import& import, std::vector<Diagnostic>* warnings) {
  const Tag& root = import.message.root();
  const std::string& file_name = import.message.file_of(root);
  read_master_recipes(import);
  read_requests(import);
  import.message.stop_on_errors();
  Plant& plant = import.plant;
  if (plant.products.empty()) {
    throw InputError({{file_name, root.line, root.name, "there is no master recipe here, and no request to produce",
                       "Give a file with a MasterRecipe, a ProductionSchedule or an OperationsSchedule."}});
  }
  if (plant.orders.empty()) {
    for (Product& product : plant.products) product.batches = BatchRange{1, 1};
    import.message.warn(root, "there are no orders, so one batch of each product is made",
                        "Add `orders` to the plant file, or use --orders.");
  }
  complete(plant);
  try {
    validate(plant);
  } catch (const InputError& error) {
    std::vector<Diagnostic> faults = error.diagnostics();
    for (Diagnostic& fault : faults) fault.file = file_name;
    throw InputError(std::move(faults));
  }
  if (warnings != nullptr) {
    for (Diagnostic& warning : import.message.warnings()) warnings->push_back(std::move(warning));
  }
  return std::move(plant);
}

}  // namespace

std::size_t Import::add_product(const Tag& source, Product product) {
  const std::size_t position = plant.products.size();
  const std::string wanted = product.name;
  for (std::size_t number = position + 1; !products.emplace(product.name, position).second; ++number) {
    product.name = fmt::format("{} ({})", wanted, number);
  }
  if (product.name != wanted) {
    message.warn(source, fmt::format("{} already has another recipe, so this one is the product {}", in_quotes(wanted),
                                     in_quotes(product.name)));
  }
  plant.products.push_back(std::move(product));
  return position;
}

Stage Import::stage(const Tag& source, const std::string& name, std::vector<std::string> units,
                    std::optional<double> seconds) {
  if (units.empty()) {
    units.push_back(name.empty() ? "unit" : name);
    message.warn(source, in_quotes(name) + " names no equipment, so it has a unit named after it",
                 "Put the real units in the plant file.");
  }
  if (!seconds) {
    message.warn(source, in_quotes(name) + " has no duration, so its time is 0",
                 "Put the real time in the plant file before you solve it.");
  }
  Stage made{name};
  std::set<std::string_view> seen;
  for (const std::string& unit : units) {
    if (seen.insert(unit).second) made.units.push_back({unit, seconds.value_or(0)});
  }
  return made;
}

}  // namespace batchwright::io::b2mml

namespace batchwright {

Plant parse_b2mml(std::string_view text, const std::string& file_name, std::vector<Diagnostic>* warnings) {
  io::b2mml::Import import;
  import.message.add_file(text, file_name);
  return io::b2mml::plant_of(import, warnings);
}

Plant read_b2mml(const std::filesystem::path& path, std::vector<Diagnostic>* warnings) {
  return read_b2mml_files({path}, warnings);
}

Plant read_b2mml_files(const std::vector<std::filesystem::path>& paths, std::vector<Diagnostic>* warnings) {
  if (paths.empty()) throw InputError({Diagnostic{.cause = "no B2MML file was given"}});
  io::b2mml::Import import;
  for (const std::filesystem::path& path : paths) import.message.add_file(io::read_bytes(path), path.string());
  return io::b2mml::plant_of(import, warnings);
}

}  // namespace batchwright
