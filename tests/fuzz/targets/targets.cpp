#include "targets.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "batchwright/b2mml.hpp"
#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "batchwright/recipe.hpp"
#include "batchwright/reschedule.hpp"
#include "batchwright/tables.hpp"
#include "bundle.hpp"
#include "plant/expression.hpp"

namespace batchwright::fuzz {
namespace {

using Bytes = std::string_view;

[[noreturn]] void refuse() { throw InputError({Diagnostic{.cause = "the first line is not the target's"}}); }

Bytes take_until(char end, Bytes& bytes) {
  const Bytes taken = bytes.substr(0, bytes.find(end));
  bytes.remove_prefix(std::min(taken.size() + 1, bytes.size()));
  return taken;
}

template <class Map>
const auto& chosen(const Map& map, Bytes name) {
  const auto found = map.find(name);
  if (found == map.end()) refuse();
  return found->second;
}

template <class Read>
void expect_same(const Plant& plant, const std::string& form, Read read) {
  try {
    const Plant again = read();
    if (again != plant) throw std::logic_error(form + " changed\n" + to_yaml(plant) + "into\n" + to_yaml(again));
  } catch (const InputError& error) {
    throw std::logic_error(form + " is not read back: " + error.what() + "\n" + to_yaml(plant));
  }
}

/// A plant that a reader accepts must survive being written. Tables are slow, so only one plant in eight goes through
/// each kind. They may refuse to hold it.
void write_and_read(const Plant& plant) {
  const std::string yaml = to_yaml(plant);
  const std::size_t turn = yaml.size() % 8;
  if (turn == 0) {
    const std::string workbook = to_xlsx(plant);
    expect_same(plant, "the workbook", [&] { return parse_plant(workbook); });
  } else if (turn == 4) {
    const Folder folder;
    write_csv_folder(folder.path(), plant);
    expect_same(plant, "the folder", [&] { return read_plant(folder.path()); });
  } else {
    const std::string text = turn % 2 == 0 ? to_json(plant) : yaml;
    expect_same(plant, "the text", [&] { return parse_plant(text); });
  }
}

/// The checker takes any schedule.
void feed_schedule(Bytes bytes) {
  const Plant& plant = chosen(known_plants(), take_until('\n', bytes)).plant;
  check(plant, parse_schedule(bytes, "plan.json", &plant));
}

void feed_events(Bytes bytes) {
  const KnownPlant& known = known_plants().at("starter");
  parse_events(bytes, known.plant, "events.yaml", &known.schedule);
}

void feed_workbook(Bytes bytes) {
  std::vector<Diagnostic> warnings;
  write_and_read(
      parse_plant(bytes.starts_with("PK") ? std::string(bytes) : zipped(parse_bundle(bytes)), "", &warnings));
}

void feed_tables(Bytes bytes) {
  Bytes plant_name = take_until('\n', bytes);
  const Bytes use = take_until(' ', plant_name);
  const KnownPlant& known = chosen(known_plants(), plant_name.empty() ? "starter" : plant_name);
  const Folder folder(parse_bundle(bytes));
  std::vector<Diagnostic> warnings;
  if (use == "plant") {
    write_and_read(read_plant(folder.path(), &warnings));
  } else if (use == "orders") {
    write_and_read(read_plant_with_orders(known.file, folder.path(), &warnings));
  } else if (use == "plan") {
    check(known.plant, read_schedule(folder.path(), &known.plant));
  } else if (use == "events") {
    read_events(folder.path(), known.plant, &known.schedule);
  } else if (use == "batches") {
    recipe_from_batches(folder.path(), {}, &warnings);
  } else {
    refuse();
  }
}

void feed_b2mml(Bytes bytes) {
  std::vector<Diagnostic> warnings;
  const Folder folder(parse_bundle(bytes));
  std::vector<std::filesystem::path> paths;
  for (const auto& file : folder.files()) paths.push_back(folder.path() / file.first);
  write_and_read(read_b2mml_files(paths, &warnings));
}

void feed_benchmark(Bytes bytes) {
  static const std::map<Bytes, Layout> layouts{{"jobshop", Layout::jobshop},
                                               {"flowshop", Layout::flowshop},
                                               {"sdst", Layout::flowshop_sdst},
                                               {"fjsp", Layout::fjsp},
                                               {"hybrid", Layout::hybrid_flowshop}};
  const Layout layout = chosen(layouts, take_until('\n', bytes));
  const Plant plant = parse_benchmark(bytes, layout, "instance.txt");
  // A few bytes can ask for thousands of machines, and to write those out would take all the time.
  if (plant.units.size() < 50) expect_same(plant, "the text", [&] { return parse_plant(to_yaml(plant)); });
}

void feed_expression(Bytes bytes) {
  constexpr std::array<std::string_view, 2> kNames{"t", "x"};
  std::ignore = Expression(bytes, kNames).value(std::array{1.5, -2.0});
}

}  // namespace

const std::map<std::string, KnownPlant, std::less<>>& known_plants() {
  static const Folder starter(Bundle{{"starter.yaml", starter_yaml()}});
  static const auto plants = [] {
    std::map<std::string, KnownPlant, std::less<>> all;
    for (const std::string name : {"starter", "soup", "dynamic-reactor", "flexible-two-products"}) {
      const std::filesystem::path file = (name == "starter" ? starter.path() : "examples") / (name + ".yaml");
      all[name] = {file, read_plant(file), read_schedule("tests/fuzz/plans/" + name + ".json")};
    }
    return all;
  }();
  return plants;
}

bool feed(std::string_view target, std::string_view bytes) {
  static const std::map<std::string_view, void (*)(Bytes)> targets{
      {"plant", [](Bytes text) { write_and_read(parse_plant(text)); }},
      {"workbook", feed_workbook},
      {"tables", feed_tables},
      {"schedule", feed_schedule},
      {"events", feed_events},
      {"b2mml", feed_b2mml},
      {"benchmark", feed_benchmark},
      {"expression", feed_expression}};
  known_plants();  // If they cannot be read, that must not pass for a refusal.
  try {
    targets.at(target)(bytes);
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const ExpressionError&) {
    return false;
  }
}

}  // namespace batchwright::fuzz
