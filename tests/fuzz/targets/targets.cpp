#include "targets.hpp"

#include <array>
#include <map>
#include <stdexcept>
#include <tuple>

#include "batchwright/b2mml.hpp"
#include "batchwright/files.hpp"
#include "batchwright/reschedule.hpp"
#include "plant/expression.hpp"

namespace batchwright::fuzz {
namespace {

using Bytes = std::string_view;

const Plant& known_plant() {
  static const Plant plant = read_plant(kPlantFile);
  return plant;
}

/// A plant that a reader accepts must survive being written.
void write_and_read(const Plant& plant) {
  try {
    parse_plant(to_yaml(plant));
  } catch (const InputError& error) {
    throw std::logic_error(error.what());
  }
}

/// The first byte chooses the layout.
void feed_benchmark(Bytes bytes) {
  constexpr std::array kLayouts{Layout::jobshop, Layout::flowshop, Layout::flowshop_sdst, Layout::fjsp,
                                Layout::hybrid_flowshop};
  if (bytes.empty()) return;
  parse_benchmark(bytes.substr(1), kLayouts[static_cast<unsigned char>(bytes[0]) % kLayouts.size()]);
}

void feed_expression(Bytes bytes) {
  constexpr std::array<std::string_view, 2> kNames{"t", "x"};
  std::ignore = Expression(bytes, kNames).value(std::array{1.5, -2.0});
}

}  // namespace

bool feed(std::string_view target, std::string_view bytes) {
  static const std::map<std::string_view, void (*)(Bytes)> targets{
      {"plant", [](Bytes text) { write_and_read(parse_plant(text, "plant.yaml")); }},
      {"plant_json", [](Bytes text) { write_and_read(parse_plant(text, "plant.json")); }},
      {"workbook", [](Bytes text) { write_and_read(parse_plant(text, "plant.xlsx")); }},
      {"schedule", [](Bytes text) { parse_schedule(text, "plan.json", &known_plant()); }},
      {"csv", [](Bytes text) { parse_schedule(text, "plan.csv", &known_plant()); }},
      {"events", [](Bytes text) { parse_events(text, known_plant()); }},
      {"b2mml", [](Bytes text) { write_and_read(parse_b2mml(text)); }},
      {"benchmark", feed_benchmark},
      {"expression", feed_expression}};
  known_plant();  // If it cannot be read, that must not pass for a refusal.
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
