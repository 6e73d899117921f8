#pragma once

// Each target gives bytes to one reader, and what that accepts to the code that would take it next.
//
//   plant       YAML or JSON
//   workbook    the parts of a workbook as a bundle (bundle.hpp), or the archive itself
//   tables      a line such as `plant`, `orders soup`, `plan starter`, `events` or `batches`; then a bundle of CSV
//   files schedule    a line that names a known plant; then YAML or JSON events      YAML or JSON, for the starter
//   plant b2mml       a bundle of XML files benchmark   a line that names the layout; then the numbers expression  an
//   expression in `t` and `x`

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright::fuzz {

/// False if the bytes were refused as bad input. Any exception is a fault.
bool feed(std::string_view target, std::string_view bytes);

/// What schedules, orders and events are read against.
struct KnownPlant {
  std::filesystem::path file;
  Plant plant;
  Schedule schedule;
};

const std::map<std::string, KnownPlant, std::less<>>& known_plants();

}  // namespace batchwright::fuzz
