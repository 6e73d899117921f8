#pragma once

// The work behind the module's functions. None of it touches Python, so it runs without the GIL.

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "batchwright/error.hpp"
#include "batchwright/solve.hpp"

namespace batchwright::python {

using Path = std::filesystem::path;

/// These two give the plant and its warnings, as JSON.
std::string plant_in_file(const Path& path, const std::optional<Path>& orders);
std::string plant_in_text(const std::string& text);

std::string schedule_in_file(const Path& path, const std::optional<std::string>& plant);
std::string schedule_in_text(const std::string& text, const std::optional<std::string>& plant);

/// As `located_in`, from JSON to JSON.
std::string locate(const Path& plant_file, const std::optional<Path>& orders, const std::string& diagnostics);
std::string diagnostics_of(const InputError& error);

std::string check_report(const std::string& plant, const std::string& schedule);

/// A plant, result, front or replan as the content of a file. `format` is an extension without its point, `set_points`,
/// `summary`, or `tables` for the workbook's tables as JSON.
std::string render(const std::string& subject, const std::string& format);

/// Does one `solve`, `pareto` or `reschedule`. A fault is part of the answer, and is not thrown.
std::string answer(const std::string& request, const std::function<bool(const Update&)>& on_update);

}  // namespace batchwright::python
