#pragma once

// Excel workbooks and CSV files; docs/excel.md describes their tables. The readers of files.hpp take them as they are.
// A workbook is returned as its bytes, for `write_file`. One that Excel could not hold is refused with InputError.

#include <filesystem>
#include <string>
#include <vector>

#include "batchwright/error.hpp"
#include "batchwright/plant.hpp"

namespace batchwright {

struct Result;  // batchwright/solve.hpp
struct Front;   // batchwright/pareto.hpp

/// As `read_plant`, with the orders of a CSV file or a workbook in place of the plant's own.
Plant read_plant_with_orders(const std::filesystem::path& plant_file, const std::filesystem::path& orders_file,
                             std::vector<Diagnostic>* warnings = nullptr);
std::vector<Diagnostic> located_in(const std::filesystem::path& plant_file, const std::filesystem::path& orders_file,
                                   std::vector<Diagnostic> diagnostics);

/// Reading it back gives the same plant, even after a spreadsheet program has saved it again.
std::string to_xlsx(const Plant& plant);
/// The same tables, a file for each. The folder must be new or empty, and appears whole or not at all.
void write_csv_folder(const std::filesystem::path& folder, const Plant& plant);

/// A small plant to start from, with every part explained.
std::string starter_yaml();
std::string starter_xlsx();

/// The summary, the tasks, work lists, orders, cleanings and a Gantt chart. The schedule must have passed `check`.
std::string plan_xlsx(const Plant& plant, const Result& result);
/// The points, and the plan of the one nearest the utopia.
std::string plan_xlsx(const Plant& plant, const Front& front);

}  // namespace batchwright
