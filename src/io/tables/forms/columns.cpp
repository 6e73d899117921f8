// The columns and levels that several sheets have.

#include "io/tables/forms/parts.hpp"

namespace batchwright::io::tables::forms {

Columns operator+(Columns columns, const Columns& more) {
  columns.insert(columns.end(), more.begin(), more.end());
  return columns;
}

Column own_name(std::string_view heading, std::string_view also) {
  return {heading, "", name, kNeeded, "Its name, as the other sheets give it.", also};
}

Level one_of(std::string_view path, std::string_view heading, std::string_view sheet, std::string_view also) {
  return {named, path, {{heading, "", name, kNeeded, "The one that this row is about.", also, sheet}}, sheet.substr(1)};
}

Level stretches(std::string_view path) {
  return {listed,
          path,
          {{"from", "[1]", instant, kNeeded, "When it begins.", "start|begin"},
           {"to", "[2]", instant, kNeeded, "When it is over. A date alone is the midnight that begins that day.",
            "end|until"}}};
}

Columns flow_columns() {
  return {{"uses", "uses.*.amount", number, kBare, "The amount of this flow that it takes each time."},
          {"uses per hour", "uses.*.per_hour", number, kRare, "The amount of this flow that it takes in each hour."}};
}

Columns demand_columns() {
  return {
      {"demand", "demand", number, kUsual, "The amount to make."},
      {"min demand", "demand.min", number, kRare, "The least amount to make, if the solver may choose.", "demand min"},
      {"max demand", "demand.max", number, kRare, "The most to make.", "demand max"}};
}

Columns cleaning_columns() {
  return {{"unit", "unit", name, kNeeded, "The unit or tank."},
          {"from", "from", name, kNeeded, "What it held, or idle."},
          {"to", "to", name, kNeeded, "What follows, or idle."},
          {"method", "method", name, kUsual, "The way it is cleaned."},
          {"start", "start", instant, kNeeded, "When the cleaning begins."},
          {"end", "end", instant, kNeeded, "When it is over."}};
}

Column order_id() {
  return {"order",
          "id",
          name,
          kNeeded,
          "Its number or name. Its batches are called ORDER-1, ORDER-2 and so on.",
          "id|order id|order no|order number|name"};
}

}  // namespace batchwright::io::tables::forms
