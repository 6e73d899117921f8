#include "report/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/escape.hpp"

namespace batchwright::report {
namespace {

std::string cell(std::string_view tag, const Table::Column& column, const std::string& text) {
  return fmt::format("<{0}{1}>{2}</{0}>", tag, column.numeric ? "" : " class='words'", escaped(text));
}

}  // namespace

std::string table_html(const Table& table) {
  if (table.rows.empty()) return "";
  std::string html = fmt::format("<section><h2>{}</h2><table><thead><tr>", escaped(table.heading));
  std::vector<std::size_t> filled;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const auto is_filled = [&](const Table::Row& row) { return !row.cells[i].empty(); };
    if (std::any_of(table.rows.begin(), table.rows.end(), is_filled)) filled.push_back(i);
  }
  for (const std::size_t i : filled) html += cell("th", table.columns[i], table.columns[i].heading);
  html += "</tr></thead><tbody>\n";
  for (std::size_t index = 0; index < std::min(table.rows.size(), kMostRows); ++index) {
    const Table::Row& row = table.rows[index];
    html += row.stressed ? "<tr class='stressed'" : "<tr";
    html += row.follows.empty() ? ">" : fmt::format(" data-batch='{}'>", escaped(row.follows));
    for (const std::size_t i : filled) html += cell("td", table.columns[i], row.cells[i]);
    html += "</tr>\n";
  }
  html += "</tbody></table>";
  if (table.rows.size() > kMostRows) {
    html += fmt::format("<p class='hint'>These are the first {} of {} rows.</p>", kMostRows, table.rows.size());
  }
  return html + "</section>\n";
}

std::string tables_html(const std::vector<Table>& tables) {
  std::string html;
  for (const Table& table : tables) html += table_html(table);
  return html;
}

}  // namespace batchwright::report
