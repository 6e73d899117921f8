#pragma once

// Plants, schedules, events and fronts as files. docs/plant-file.md and docs/schedule-file.md describe the formats.
//
// Every reader takes YAML or JSON, in UTF-8 or UTF-16, and throws InputError with all that is wrong in the file. A
// `file_name` serves only to label the messages. Warnings are added to `warnings`, if it is given.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "batchwright/error.hpp"
#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"

namespace batchwright {

struct Events;  // batchwright/reschedule.hpp
struct Front;   // batchwright/pareto.hpp

/// The plant has passed `validate`.
Plant read_plant(const std::filesystem::path& path, std::vector<Diagnostic>* warnings = nullptr);
Plant parse_plant(std::string_view text, const std::string& file_name = "",
                  std::vector<Diagnostic>* warnings = nullptr);

/// A Plant knows nothing of its file, so `solve` and the like name only a key where they object to one. This adds the
/// file and the line to each diagnostic that has no file, and whose key is in that file.
std::vector<Diagnostic> located_in(const std::filesystem::path& plant_file, std::vector<Diagnostic> diagnostics);

/// A storage policy by any of the names that a plant file may give it.
std::optional<Storage> parse_storage(std::string_view word);

/// Takes anyone's schedule, and passes over fields that it does not know. Given a plant with a `start`, instants may be
/// dates. Whether the schedule fits the plant is left to `check`.
Schedule read_schedule(const std::filesystem::path& path, const Plant* plant = nullptr);
Schedule parse_schedule(std::string_view text, const std::string& file_name = "", const Plant* plant = nullptr);

/// The names in the events are checked against the plant, which must be valid, and the delays against `running`.
Events read_events(const std::filesystem::path& path, const Plant& plant, const Schedule* running = nullptr);
Events parse_events(std::string_view text, const Plant& plant, const std::string& file_name = "",
                    const Schedule* running = nullptr);

/// The layouts of the public benchmark sets; docs/commands.md describes them.
enum class Layout { jobshop, flowshop, flowshop_sdst, fjsp, hybrid_flowshop };

/// Job n becomes product `Jn`, made once, and machine n unit `Mn`, both counted from 1.
Plant read_benchmark(const std::filesystem::path& path, Layout layout);
Plant parse_benchmark(std::string_view text, Layout layout, const std::string& file_name = "");

/// Reading the text back gives the same plant, and an equal one if it was itself read from a file. Instants and
/// durations are written as plain numbers.
std::string to_yaml(const Plant& plant);
std::string to_json(const Plant& plant);

std::string to_json(const Schedule& schedule);
/// A row for each task, tank stay and cleaning, with dates if the plant has a `start`.
std::string to_csv(const Plant& plant, const Schedule& schedule);

std::string to_json(const Front& front);
/// A row for each point.
std::string to_csv(const Front& front);

/// Throws InputError if `write_file` could not write there.
void check_writable(const std::filesystem::path& path);
/// Replaces the file in one step: a reader sees the old text or the new, never a part. Throws InputError on failure.
void write_file(const std::filesystem::path& path, std::string_view text);

}  // namespace batchwright
