#pragma once

// What is set for each task, as columns of a CSV file.

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "batchwright/schedule.hpp"
#include "io/csv_table.hpp"

namespace batchwright::io {

/// One column for each name that any task has.
class SettingColumns {
 public:
  /// Conditions and decisions; and controls too, if asked.
  SettingColumns(const Schedule& schedule, bool with_controls);

  void write_headings(CsvTable& table) const;
  /// Controls are taken at that point of the task's profile. With no task, the cells are empty.
  void write_cells(CsvTable& table, const Task* task, std::size_t point = 0) const;

 private:
  std::vector<std::string_view> names_;
  std::map<std::string_view, std::size_t> columns_;
  bool with_controls_;
};

}  // namespace batchwright::io
