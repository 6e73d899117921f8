#include <fmt/core.h>

#include "batchwright/recipe.hpp"
#include "io/csv_table.hpp"
#include "io/stage_text.hpp"

namespace batchwright {

std::string to_yaml(const Recipe& recipe) {
  std::string text;
  if (recipe.batch_size) text = fmt::format("# This goes with `batch_size: {}` on the product.\n", *recipe.batch_size);
  return text + io::stage_yaml(recipe.stage);
}

std::string to_csv(const Recipe& recipe) {
  const bool has_amounts = recipe.batch_size.has_value();
  io::CsvTable table;
  for (const char* name : {"time", "cost", "impact"}) table.text(name);
  if (has_amounts) table.text("amount");
  for (const std::string& name : recipe.conditions) table.text(name);
  table.text("kept");
  table.end_row();
  for (const RecipePoint& point : recipe.points) {
    for (const double value : {point.time, point.cost, point.impact}) table.number(value);
    if (has_amounts) table.number(point.amount);
    for (const double value : point.conditions) table.number(value);
    table.text(point.kept ? "yes" : "no");
    table.end_row();
  }
  return table.finish();
}

}  // namespace batchwright
