#pragma once

#include <string>
#include <vector>

namespace batchwright::report {

/// Plain text throughout; `table_html` escapes it.
struct Table {
  struct Column {
    std::string heading;
    bool numeric = true;
  };
  struct Row {
    std::vector<std::string> cells;
    bool stressed = false;
    std::string follows;  ///< The order or batch that a click on the row picks out in the chart.
  };

  std::string heading;
  std::vector<Column> columns;
  std::vector<Row> rows;
};

inline constexpr std::size_t kMostRows = 2000;

/// Nothing for a table with no rows. Beyond `kMostRows`, a line says how many more there are. A column that is empty in
/// every row is left out.
std::string table_html(const Table& table);
std::string tables_html(const std::vector<Table>& tables);

}  // namespace batchwright::report
