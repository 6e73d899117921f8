#pragma once

// ISA-88 recipes and ISA-95 schedules, as BatchML and B2MML; docs/b2mml.md says what becomes what.

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "batchwright/error.hpp"
#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright {

/// A valid plant from master recipes and production or operations schedules. What was left out, and what had to be
/// assumed, is added to `warnings`. Throws InputError.
Plant read_b2mml(const std::filesystem::path& path, std::vector<Diagnostic>* warnings = nullptr);
Plant parse_b2mml(std::string_view text, const std::string& file_name = "",
                  std::vector<Diagnostic>* warnings = nullptr);
/// As if they were one file: the requests of one may use the master recipes of another.
Plant read_b2mml_files(const std::vector<std::filesystem::path>& paths, std::vector<Diagnostic>* warnings = nullptr);

/// An operations schedule of B2MML V0700. The schedule must have passed `check`. Throws InputError if it is empty, or
/// ends after the year 9999: B2MML can hold neither.
std::string to_b2mml(const Plant& plant, const Schedule& schedule);

}  // namespace batchwright
