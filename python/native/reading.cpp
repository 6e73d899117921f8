#include "batchwright/check.hpp"
#include "batchwright/files.hpp"
#include "batchwright/tables.hpp"
#include "calls.hpp"
#include "codec.hpp"

namespace batchwright::python {
namespace {

std::string with_warnings(const Plant& plant, const std::vector<Diagnostic>& warnings) {
  return text_of({{"plant", json_of(plant)}, {"warnings", warnings}});
}

}  // namespace

std::string plant_in_file(const Path& path, const std::optional<Path>& orders) {
  std::vector<Diagnostic> warnings;
  const Plant plant = orders ? read_plant_with_orders(path, *orders, &warnings) : read_plant(path, &warnings);
  return with_warnings(plant, warnings);
}

std::string plant_in_text(const std::string& text) {
  std::vector<Diagnostic> warnings;
  const Plant plant = parse_plant(text, "", &warnings);
  return with_warnings(plant, warnings);
}

std::string schedule_in_file(const Path& path, const std::optional<std::string>& plant) {
  if (!plant) return to_json(read_schedule(path));
  const Plant parsed = parse_plant(*plant);
  return to_json(read_schedule(path, &parsed));
}

std::string schedule_in_text(const std::string& text, const std::optional<std::string>& plant) {
  if (!plant) return to_json(parse_schedule(text));
  const Plant parsed = parse_plant(*plant);
  return to_json(parse_schedule(text, "", &parsed));
}

std::string locate(const Path& plant_file, const std::optional<Path>& orders, const std::string& diagnostics) {
  const std::vector<Diagnostic> given = Json::parse(diagnostics);
  return text_of(orders ? located_in(plant_file, *orders, given) : located_in(plant_file, given));
}

std::string diagnostics_of(const InputError& error) { return text_of(error.diagnostics()); }

std::string check_report(const std::string& plant, const std::string& schedule) {
  const CheckReport report = check(parse_plant(plant), parse_schedule(schedule));
  return text_of({{"violations", report.violations}, {"waived", report.waived}, {"metrics", report.metrics}});
}

}  // namespace batchwright::python
