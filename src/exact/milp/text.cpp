#include "exact/milp/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace batchwright::milp {
namespace {

using Terms = std::vector<std::pair<int, double>>;

/// Fourteen digits drop the round-off of sums such as 0.1 + 0.2. Adding 0 turns -0 into 0.
std::string number(double value) { return fmt::format("{:.14g}", value + 0.0); }

/// A user's text, as one short line of a comment.
std::string quoted(const std::string& text) {
  std::string line = text.substr(0, 60);
  std::ranges::replace_if(
      line, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  return '"' + line + '"';
}

/// Readers limit the length of a line.
void append_terms(std::string& text, const linear::Model& model, const Terms& terms) {
  constexpr std::size_t kWidth = 100;
  std::size_t line = text.rfind('\n');
  if (terms.empty()) text += " 0 " + model.columns.front().name;
  for (const auto& [column, factor] : terms) {
    if (text.size() - line > kWidth) {
      line = text.size();
      text += "\n  ";
    }
    text += factor < 0 ? " - " : " + ";
    if (std::abs(factor) != 1) text += number(std::abs(factor)) + ' ';
    text += model.columns[column].name;
  }
}

std::string comments(const Heading& heading, char mark) {
  std::string text;
  for (const std::string& comment : heading.comments) text += fmt::format("{} {}\n", mark, comment);
  return text;
}

std::string mps_columns(const linear::Model& model, const Heading& heading) {
  std::vector<Terms> entries(model.columns.size());  // Row and factor.
  for (int row = 0; row < std::ssize(model.rows); ++row) {
    for (const auto& [column, factor] : model.rows[row].terms) entries[column].emplace_back(row, factor);
  }
  std::vector<double> costs(model.columns.size());
  for (const auto& [column, factor] : heading.objective.terms) costs[column] = factor;

  std::string text;
  for (const bool integral : {false, true}) {
    std::string part;
    for (std::size_t index = 0; index < model.columns.size(); ++index) {
      const linear::Column& column = model.columns[index];
      if (column.integral != integral) continue;
      if (costs[index] != 0 || entries[index].empty()) {
        part += fmt::format("    {} objective {}\n", column.name, number(costs[index]));
      }
      for (const auto& [row, factor] : entries[index]) {
        part += fmt::format("    {} {} {}\n", column.name, model.rows[row].name, number(factor));
      }
    }
    const bool marked = integral && !part.empty();
    if (marked) text += "    MARKER 'MARKER' 'INTORG'\n";
    text += part;
    if (marked) text += "    MARKER 'MARKER' 'INTEND'\n";
  }
  return text;
}

std::string lp_text(const linear::Model& model, const Heading& heading) {
  std::string text = comments(heading, '\\') + (heading.maximise ? "Maximize" : "Minimize") + "\n objective:";
  append_terms(text, model, heading.objective.terms);
  text += "\nSubject To\n";
  for (const linear::Row& row : model.rows) {
    text += fmt::format(" {}:", row.name);
    append_terms(text, model, row.terms);
    text += fmt::format(" {} {}\n", row.equality ? "=" : ">=", number(row.side));
  }
  text += "Bounds\n";
  std::string binaries;
  std::string generals;
  for (const linear::Column& column : model.columns) {
    if (column.integral && column.lower == 0 && column.upper == 1) {
      binaries += fmt::format(" {}\n", column.name);
    } else {
      text += std::isinf(column.upper)
                  ? fmt::format(" {} >= {}\n", column.name, number(column.lower))
                  : fmt::format(" {} <= {} <= {}\n", number(column.lower), column.name, number(column.upper));
      if (column.integral) generals += fmt::format(" {}\n", column.name);
    }
  }
  if (!binaries.empty()) text += "Binaries\n" + binaries;
  if (!generals.empty()) text += "Generals\n" + generals;
  return text + "End\n";
}

std::string mps_text(const linear::Model& model, const Heading& heading) {
  std::string text = comments(heading, '*') + "NAME batchwright\n";
  if (heading.maximise) text += "OBJSENSE\n    MAX\n";
  text += "ROWS\n N  objective\n";
  for (const linear::Row& row : model.rows) text += fmt::format(" {}  {}\n", row.equality ? 'E' : 'G', row.name);
  text += "COLUMNS\n" + mps_columns(model, heading) + "RHS\n";
  for (const linear::Row& row : model.rows) {
    if (row.side != 0) text += fmt::format("    RHS {} {}\n", row.name, number(row.side));
  }
  text += "BOUNDS\n";
  for (const linear::Column& column : model.columns) {
    if (column.lower != 0) text += fmt::format(" LO BOUND {} {}\n", column.name, number(column.lower));
    text += std::isinf(column.upper) ? fmt::format(" PL BOUND {}\n", column.name)
                                     : fmt::format(" UP BOUND {} {}\n", column.name, number(column.upper));
  }
  return text + "ENDATA\n";
}

}  // namespace

std::vector<std::string> opening_comments(const Plant& plant, const std::string& form, const std::string& objective) {
  const char* unit = plant.time_unit == TimeUnit::hours  ? "hours"
                     : plant.time_unit == TimeUnit::days ? "days"
                                                         : "minutes";
  return {fmt::format("The plant {} {}, written by Batchwright.", quoted(plant.name), form),
          fmt::format("The objective is {}, and times are in {}.", quoted(objective), unit)};
}

std::string model_text(linear::Model model, Heading heading, ModelFormat format) {
  heading.objective.collect();
  // Readers disagree on constants in an objective.
  if (heading.objective.constant != 0 || heading.objective.terms.empty()) {
    heading.objective.terms.emplace_back(model.columns.size(), std::exchange(heading.objective.constant, 0));
    model.continuous("one", 1, 1);
  }
  return format == ModelFormat::lp ? lp_text(model, heading) : mps_text(model, heading);
}

}  // namespace batchwright::milp
